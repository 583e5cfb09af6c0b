// Kept apart from the formats themselves, so that naming one loads none.
import { extensionOf } from '../text/paths.ts'
import type { CatalogFormatName } from './model.ts'

const FORMAT_OF = new Map<string, CatalogFormatName>([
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

export const CATALOG_EXTENSIONS = [...FORMAT_OF.keys()]
export const CATALOG_FORMAT_NAMES = [...new Set(FORMAT_OF.values())]

export const catalogFormatOf = (path: string): CatalogFormatName | undefined =>
  FORMAT_OF.get(extensionOf(path))

/** Before version 15, Android finds these languages only by the codes that Java once had for them. */
const OLDER_CODES: Record<string, string> = { id: 'in', he: 'iw', yi: 'ji' }

/** The ways in which a language is written in a path, the usual one for the format first. */
export function spellingsOf(tag: string, format: CatalogFormatName): string[] {
  const parts = tag.split('-')
  const android = /^\w+(?:-[A-Z]{2})?$/.test(tag) ? parts.join('-r') : `b+${parts.join('+')}`
  const usual = format === 'android' ? android : format === 'po' || format === 'qt' ? parts.join('_') : tag
  const spellings = [...new Set([usual, tag, parts.join('_'), tag.toLowerCase()])]
  const older =
    format === 'android' && android.replace(/^(?:id|he|yi)\b/, (code) => OLDER_CODES[code] ?? code)
  return older && older !== android ? [older, ...spellings] : spellings
}
