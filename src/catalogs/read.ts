// Loads a format on demand, and parses a catalog with it.
import { CuesmithError } from '../errors.ts'
import { findConflictMarker } from '../text/conflict-markers.ts'
import { createLineFinder, toLineFeeds } from './catalog-text.ts'
import { localeInPath } from './file-names.ts'
import { CATALOG_EXTENSIONS, catalogFormatOf } from './format-names.ts'
import type { Catalog, CatalogFormat, CatalogFormatName } from './model.ts'

const FORMATS: Record<CatalogFormatName, () => Promise<CatalogFormat>> = {
  json: async () => (await import('./formats/json.ts')).json,
  yaml: async () => (await import('./formats/yaml.ts')).yaml,
  po: async () => (await import('./formats/po.ts')).po,
  qt: async () => (await import('./formats/qt.ts')).qt,
  resx: async () => (await import('./formats/resx.ts')).resx,
  strings: async () => (await import('./formats/apple-strings.ts')).appleStrings,
  android: async () => (await import('./formats/android.ts')).android,
  markdown: async () => (await import('./formats/markdown.ts')).markdown,
  mdx: async () => (await import('./formats/mdx.ts')).mdx,
  text: async () => (await import('./formats/plain-text.ts')).plainText,
}

export async function loadFormat(file: string): Promise<{ name: CatalogFormatName; format: CatalogFormat }> {
  const name = catalogFormatOf(file)
  if (name) return { name, format: await FORMATS[name]() }
  throw new CuesmithError('E_CATALOG_FORMAT', 'This is no kind of catalog that cuesmith reads.', {
    file,
    hint: `Their extensions are ${CATALOG_EXTENSIONS.join(', ')}.`,
  })
}

/** Pass `source` if the text is a translation of that catalog into `locale`. */
export function parseCatalog<C extends Catalog>(
  raw: string,
  file: string,
  format: CatalogFormat<C>,
  locale: string,
  source?: C,
): C {
  const text = toLineFeeds(raw)
  function fail(line: number, message: string, hint = 'Correct that line.'): never {
    throw new CuesmithError('E_CATALOG_FORMAT', message, { file, line, hint })
  }
  // A document may show conflict markers in a code block, so ignore them there.
  const conflict = findConflictMarker(
    format.splicer ? text : text.replace(/^(```|~~~)[^]*?^\1/gm, (code) => code.replace(/[<>]/g, '')),
  )
  if (conflict !== undefined)
    fail(conflict, 'The file has git conflict markers.', 'Resolve the conflict, then try again.')
  const lineAt = createLineFinder(text)
  if (text.includes('\0'))
    fail(lineAt(text.indexOf('\0')), 'The file is not text.', 'Check that it is the right one.')
  try {
    return format.read(text, { file, locale, pathLocale: localeInPath(file)?.locale, lineAt, fail }, source)
  } catch (error) {
    // A stack overflow.
    if (error instanceof RangeError)
      fail(1, 'It is nested too deeply to be read.', 'Check for brackets or tags that are never closed.')
    throw error
  }
}
