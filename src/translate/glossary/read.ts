import { extensionOf } from '../../text/paths.ts'
import type { GlossaryEntry } from './entries.ts'
import { readJsonGlossary } from './read-json.ts'
import { readPoGlossary } from './read-po.ts'
import { readTableGlossary } from './read-table.ts'
import { readTextGlossary } from './read-text.ts'

export const GLOSSARY_EXTENSIONS = ['json', 'txt', 'csv', 'tsv', 'po', 'tbx']
/** A note goes along with every batch that holds its term. */
const NOTE_CHARACTERS = 200

export function glossaryFormatOf(file: string): 'json' | 'po' | 'tbx' | 'table' | 'text' {
  const extension = extensionOf(file)
  if (extension === 'xml') return 'tbx'
  if (extension === 'csv' || extension === 'tsv') return 'table'
  return extension === 'json' || extension === 'po' || extension === 'tbx' ? extension : 'text'
}

/** `text` has `\n` line ends, and `from` is the language of the terms. A term with an empty translation still waits for one, and is left out. */
export async function readGlossary(text: string, file: string, from: string): Promise<GlossaryEntry[]> {
  const format = glossaryFormatOf(file)
  const read =
    format === 'tbx'
      ? (await import('./read-tbx.ts')).readTbxGlossary
      : { json: readJsonGlossary, po: readPoGlossary, table: readTableGlossary, text: readTextGlossary }[
          format
        ]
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
      note: tidy(note ?? '').slice(0, NOTE_CHARACTERS) || undefined,
    }))
    .filter(({ source, target }) => source !== '' && target !== '')
}
