// Reads a project's catalogs.
import { type CatalogText, decodeCatalog } from '../../catalogs/catalog-text.ts'
import { matchesKey } from '../../catalogs/key-patterns.ts'
import type { Catalog, CatalogFormat, CatalogFormatName } from '../../catalogs/model.ts'
import { loadFormat, parseCatalog } from '../../catalogs/read.ts'
import { createWarning, CuesmithError, notFound, toCuesmithError, type Warning } from '../../errors.ts'
import { quote } from '../../text/words.ts'
import { sourcePatternOf } from '../config/catalog-rules.ts'
import { matchPattern } from '../config/path-patterns.ts'
import { type Project, toProjectFile } from '../config/project.ts'

export interface LoadedSource extends CatalogText {
  name: CatalogFormatName
  format: CatalogFormat
  locale: string
  catalog: Catalog
}

export async function readCatalogText(
  { files, config }: Project,
  file: string,
  language: string,
): Promise<CatalogText | undefined> {
  const bytes = await files.read(file).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  return bytes && decodeCatalog(bytes, file, { encoding: config.encoding, language })
}

/** Marks the messages that are locked or skipped. A key that one named file lacks is probably misspelt. */
function markConfiguredKeys({ root, config }: Project, file: string, { messages }: Catalog): Warning[] {
  const path = toProjectFile(root, file)
  const rule = config.catalogs?.find((options) => matchPattern(sourcePatternOf(options, config), path))
  if (!rule) return []
  const mark = (patterns: string[] = [], flag: 'isLocked' | 'isSkipped'): Warning[] =>
    patterns.flatMap((pattern) => {
      const matching = messages.filter(({ id }) => matchesKey(pattern, id))
      for (const message of matching) Object.assign(message, { isUntranslatable: true, [flag]: true })
      const isMisspelt = matching.length === 0 && sourcePatternOf(rule, config).wildcards.length === 0
      return isMisspelt
        ? createWarning('W_CONFIG', `No key matches ${quote(pattern)}, which "catalogs" names.`, { file })
        : []
    })
  return [...mark(rule.lockedKeys, 'isLocked'), ...mark(rule.skippedKeys, 'isSkipped')]
}

/** Loads and parses a source catalog. Returns `previous` if the file has not changed since. */
export async function loadSourceCatalog(
  project: Project,
  file: string,
  locale: string,
  previous?: LoadedSource,
): Promise<LoadedSource> {
  const read = await readCatalogText(project, file, locale)
  if (!read) throw notFound(file)
  if (previous?.bytes.equals(read.bytes)) return previous
  const { name, format } = await loadFormat(file)
  if (format.splicer && name !== 'strings' && read.text.trim() === '')
    throw new CuesmithError('E_CATALOG_FORMAT', 'The file is empty.', {
      file,
      line: 1,
      hint: 'Add its messages, or delete it.',
    })
  const catalog = parseCatalog(read.text, file, format, locale)
  const warnings = [...read.warnings, ...markConfiguredKeys(project, file, catalog)]
  return { ...read, warnings, name, format, locale, catalog }
}
