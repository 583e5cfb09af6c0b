// The catalogs that a user names to `check` or `revise`, and what each was translated from.
import { localeInPath } from '../catalogs/file-names.ts'
import { catalogFormatOf, spellingsOf } from '../catalogs/format-names.ts'
import { loadFormat } from '../catalogs/read.ts'
import { CuesmithError, notFound } from '../errors.ts'
import type { CatalogTarget } from '../pipeline/execute/catalog-adapter.ts'
import type { Run } from '../pipeline/run.ts'
import type { CatalogSet } from '../project/discover/find-catalogs.ts'
import { loadSourceCatalog, readCatalogText } from '../project/read/load-catalog.ts'
import { matchesLocale } from '../text/language.ts'
import type { TrackHints } from './named-tracks.ts'

/**
 * Finds a catalog's source by the configuration, the flags, or the names (`fr.json` beside `en.json`). Returns
 * undefined for a file that seems to be no translation.
 */
export async function openNamedCatalog(
  run: Run,
  catalogs: CatalogSet[],
  file: string,
  hints: TrackHints,
): Promise<CatalogTarget | undefined> {
  const { project } = run
  const { sourceLocale } = project.config
  const open = async (
    source: string,
    locale: string,
    externalRecord?: CatalogTarget['externalRecord'],
  ): Promise<CatalogTarget> => {
    const from =
      source === file || !externalRecord ? sourceLocale : (localeInPath(source)?.locale ?? sourceLocale)
    return {
      source: await loadSourceCatalog(project, source, from),
      locale,
      file,
      settings: await run.localeSettings(from, locale),
      externalRecord,
    }
  }
  for (const { source, targets } of catalogs) {
    const target = targets.find((candidate) => candidate.file === file)
    if (target && (hints.source ?? source) === source) return open(source, target.locale)
  }

  const unrecorded = {
    store: { root: project.root, files: { ...project.files, read: async () => undefined } },
    id: { source: file, suffix: 'none' },
  }
  const { name, format } = await loadFormat(file)
  const read = await readCatalogText(project, file, sourceLocale)
  if (!read) throw notFound(file)
  const named = localeInPath(file)
  const locale = hints.language ?? format.languageOf?.(read.text) ?? named?.locale
  if (locale === undefined && hints.source !== undefined)
    throw new CuesmithError('E_CONFIG', 'Its name does not say which language it is in.', {
      file,
      hint: 'Name that with --language.',
    })
  if (locale === undefined || (hints.source === undefined && matchesLocale(locale, sourceLocale)))
    return undefined
  const beside = named
    ? [
        ...spellingsOf(sourceLocale, name).map(
          (tag) => file.slice(0, named.start) + tag + file.slice(named.end),
        ),
        file.slice(0, Math.max(0, named.start - 1)) + file.slice(named.end),
      ]
    : []
  let source = hints.source ?? (format.languageOf ? file : undefined)
  for (const candidate of beside)
    if (source === undefined && catalogFormatOf(candidate) && (await project.files.read(candidate)))
      source = candidate
  return source === undefined ? undefined : open(source, locale, unrecorded)
}
