// A catalog's source and translation as one language sees them. They differ from what their two files say where a
// message is skipped, is translated in another file, or has other keys in that language.
import { posix } from 'node:path'
import { withPluralKeysOf } from '../../catalogs/i18next-v3.ts'
import type { Catalog } from '../../catalogs/model.ts'
import { parseCatalog } from '../../catalogs/read.ts'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import type { CatalogRecord } from '../../store/catalog-record.ts'
import { extensionOf } from '../../text/paths.ts'
import { quote } from '../../text/words.ts'
import type { Project } from '../config/project.ts'
import { type LoadedSource, readCatalogText } from './load-catalog.ts'

interface Translation {
  file: string
  locale: string
  /** Undefined if there is none yet. */
  text: string | undefined
  record: CatalogRecord | undefined
}

export interface CatalogView {
  source: Catalog
  target: Catalog | undefined
  /** Reads a text as the translation file. */
  read: (text: string) => Catalog
  warnings: Warning[]
}

/** Android merges all the files of a `values` folder, and rejects a name that two of them have. */
async function listNeighbourIds(
  project: Project,
  source: LoadedSource,
  file: string,
  locale: string,
): Promise<Set<string>> {
  const ids = new Set<string>()
  const folder = posix.dirname(file.replaceAll('\\', '/'))
  if (source.name !== 'android' || !/^values(?:-|$)/.test(posix.basename(folder))) return ids
  for (const name of (await project.files.list(folder)).files) {
    const path = posix.join(folder, name)
    if (
      extensionOf(name) !== 'xml' ||
      name.startsWith('.') ||
      file.endsWith(posix.join(posix.basename(folder), name))
    )
      continue
    const read = await readCatalogText(project, path, locale)
    try {
      for (const { id } of parseCatalog(read?.text ?? '', path, source.format, locale, source.catalog)
        .messages)
        ids.add(id)
    } catch (error) {
      // Android's own tools report a broken neighbour, and so does its build if it is a catalog.
      if (!(error instanceof CuesmithError)) throw error
    }
  }
  return ids
}

export async function openCatalogView(
  project: Project,
  loaded: LoadedSource,
  { file, locale, text, record }: Translation,
): Promise<CatalogView> {
  const parse = (written: string): Catalog =>
    parseCatalog(written, file, loaded.format, locale, loaded.catalog)
  const parsed = text === undefined ? undefined : parse(text)
  const shown = new Map(parsed?.messages.map((message) => [message.id, message]))
  const translated = new Set(record?.entries.flatMap(({ key, by, removed }) => (by && !removed ? key : [])))

  const unused: string[] = []
  // The first release translated these as they are. Other keys would be paid for, so that is left to the user.
  function keepsKeys(id: string): boolean {
    const isKept =
      id.endsWith('_plural') && shown.has(id) && translated.has(id) && !shown.has(id.replace(/plural$/, '0'))
    if (isKept) unused.push(id)
    return isKept
  }
  const source = withPluralKeysOf(
    loaded.catalog,
    { from: loaded.locale, to: locale },
    { has: (id) => shown.has(id), keepsKeys },
  )

  const elsewhere = await listNeighbourIds(project, loaded, file, locale)
  const sourcedElsewhere = await listNeighbourIds(project, loaded, loaded.file, loaded.locale)
  const sourceIds = new Set(source.messages.map(({ id }) => id))
  function toView(target: Catalog): Catalog {
    // A document's messages are matched by their places, and have no keys.
    if (!loaded.format.splicer) return target
    const present = new Set(target.messages.map(({ id }) => id))
    const inherited = source.messages.filter(
      ({ id, isSkipped }) => isSkipped ?? (elsewhere.has(id) && !present.has(id)),
    )
    const hidden = new Set(inherited.map(({ id }) => id))
    const own = target.messages.filter(
      ({ id }) => !hidden.has(id) && (sourceIds.has(id) || !sourcedElsewhere.has(id)),
    )
    return {
      ...target,
      messages: [...own, ...inherited.map((message) => ({ ...message, isInherited: true }))],
    }
  }

  const warnings = unused.slice(0, 1).map((id) => {
    const message = `i18next does not look up keys such as ${quote(id)} in this language. Delete those that end in _plural, and numbered forms are translated in their place.`
    return createWarning('W_PLURAL_KEYS', message, { file, line: shown.get(id)?.line })
  })
  return { source, target: parsed && toView(parsed), read: (written) => toView(parse(written)), warnings }
}
