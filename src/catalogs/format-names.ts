// What can be known of a format from a file's name. It imports no format, so that using it loads no parser.
import { extensionOf } from '../text/paths.ts'
import type { CatalogFormatName } from './model.ts'

const FORMAT_BY_EXTENSION = new Map<string, CatalogFormatName>([
  ['json', 'json'],
  ['jsonc', 'json'],
  ['yaml', 'yaml'],
  ['yml', 'yaml'],
  ['po', 'po'],
  ['pot', 'po'],
  ['ts', 'qt'],
  ['resx', 'resx'],
  ['resw', 'resx'],
  ['strings', 'strings'],
  ['xml', 'android'],
  ['md', 'markdown'],
  ['markdown', 'markdown'],
  ['mdx', 'mdx'],
  ['txt', 'text'],
])

export const CATALOG_EXTENSIONS = [...FORMAT_BY_EXTENSION.keys()]
export const CATALOG_FORMAT_NAMES = [...new Set(FORMAT_BY_EXTENSION.values())]

export const catalogFormatOf = (path: string): CatalogFormatName | undefined =>
  FORMAT_BY_EXTENSION.get(extensionOf(path))

/** Before version 15, Android finds these languages only by Java's legacy codes. */
const LEGACY_ANDROID_CODES: Record<string, string> = { id: 'in', he: 'iw', yi: 'ji' }

function preferredSpellingsOf(tag: string, format: CatalogFormatName): string[] {
  const parts = tag.split('-')
  if (format === 'po' || format === 'qt') return [parts.join('_')]
  if (format !== 'android') return [tag]
  const qualifier = /^\w+(?:-[A-Z]{2})?$/.test(tag) ? parts.join('-r') : `b+${parts.join('+')}`
  return [qualifier.replace(/^(?:id|he|yi)\b/, (code) => LEGACY_ANDROID_CODES[code] ?? code), qualifier]
}

/**
 * Returns the ways to write a locale in a path, such as `pt-BR` and `pt_BR`. The format's usual one is first.
 */
export function spellingsOf(tag: string, format: CatalogFormatName): string[] {
  return [
    ...new Set([...preferredSpellingsOf(tag, format), tag, tag.replaceAll('-', '_'), tag.toLowerCase()]),
  ]
}
