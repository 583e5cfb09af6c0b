import { extensionOf } from '../../text/paths.ts'
import type { GlossaryEntry } from './entries.ts'
import { readJsonGlossary } from './read-json.ts'
import { readPoGlossary } from './read-po.ts'
import { readTableGlossary } from './read-table.ts'
import { readTextGlossary } from './read-text.ts'

export const GLOSSARY_EXTENSIONS = ['json', 'txt', 'csv', 'tsv', 'po', 'tbx']
/** Notes are cut to this length, because each is sent with every batch that contains its term. */
const MAX_NOTE_LENGTH = 200

export function glossaryFormatOf(file: string): 'json' | 'po' | 'tbx' | 'table' | 'text' {
  const extension = extensionOf(file)
  if (extension === 'xml') return 'tbx'
  if (extension === 'csv' || extension === 'tsv') return 'table'
  return extension === 'json' || extension === 'po' || extension === 'tbx' ? extension : 'text'
}

const READERS = {
  json: readJsonGlossary,
  po: readPoGlossary,
  table: readTableGlossary,
  text: readTextGlossary,
}

/**
 * Parses a glossary in any format. `text` must have `\n` line ends, and `from` is the source language.
 * Terms that have no translation yet are skipped.
 */
export async function readGlossary(text: string, file: string, from: string): Promise<GlossaryEntry[]> {
  const format = glossaryFormatOf(file)
  const read = format === 'tbx' ? (await import('./read-tbx.ts')).readTbxGlossary : READERS[format]
  const tidy = (words: string): string =>
    words
      .normalize()
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
  return read(text, file, from)
    .map(({ source, target, locale, note }) => ({
      source: tidy(source),
      target: tidy(target),
      locale,
      note: tidy(note ?? '').slice(0, MAX_NOTE_LENGTH) || undefined,
    }))
    .filter(({ source, target }) => source !== '' && target !== '')
}
