// Reads a project's catalogs.
import { type CatalogText, decodeCatalog } from '../../catalogs/catalog-text.ts'
import type { Catalog, CatalogFormat, CatalogFormatName } from '../../catalogs/model.ts'
import { loadFormat, parseCatalog } from '../../catalogs/read.ts'
import { CuesmithError, notFound, toCuesmithError } from '../../errors.ts'
import type { Project } from '../config/project.ts'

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
  return { ...read, name, format, locale, catalog: parseCatalog(read.text, file, format, locale) }
}
