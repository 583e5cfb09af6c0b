// Reads a glossary that was saved from a spreadsheet, as CSV or TSV.
import { tagOfLanguage } from '../../text/language-names.ts'
import { baseLanguage } from '../../text/language.ts'
import type { GlossaryEntry } from './entries.ts'

/** How many rows are searched for the column headings, since a title may come before them. */
const ROWS_SEARCHED = 5

/** A heading that is this long is not looked up as the name of a language. */
const TOO_LONG_FOR_LANGUAGE = 30

interface Columns {
  source: number
  targets: { at: number; locale?: string }[]
  note: number
}

function toRows(text: string): string[][] {
  const unquoted = text.replace(/"[^"]*"/g, '')
  const [delimiter = ','] = ['\t', ';', ',', '|'].sort(
    (a, b) => unquoted.split(b).length - unquoted.split(a).length,
  )
  const rows: string[][] = [[]]
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}\\n]*))([${delimiter}\\n]|$)`, 'g')
  for (const [, quoted, plain = '', end] of text.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).trim())
    if (end !== delimiter) rows.push([])
  }
  return rows.filter((row) => row.some(Boolean) && !/^(?:#|```|sep=)/.test(row[0] ?? ''))
}

/**
 * Headings are either "source" and "target" or the names of languages. Returns undefined for any other row.
 */
function readHeadings(row: string[], from: string): Columns | undefined {
  const tags = row.map((cell) =>
    cell.length > 1 && cell.length < TOO_LONG_FOR_LANGUAGE ? tagOfLanguage(cell) : undefined,
  )
  const byName = row.findIndex((cell) => /^(?:source|term|source[_ ]term|original)$/i.test(cell))
  const bySourceLanguage = tags.findIndex(
    (tag) => tag && (from === 'und' || baseLanguage(tag) === baseLanguage(from)),
  )
  const source = byName < 0 ? bySourceLanguage : byName
  const targets = row.flatMap((cell, at) => {
    // Before the source column, "id" and "no" mean an identifier and a number, not Indonesian and Norwegian.
    const isLanguage = tags[at] !== undefined && (at > source || !/^(?:id|no)$/i.test(cell))
    return at !== source && (isLanguage || /^(?:target|translation)/i.test(cell))
      ? { at, locale: tags[at] }
      : []
  })
  const note = row.findIndex((cell) => /^(?:note|comment|context|description|definition)s?$/i.test(cell))
  return source >= 0 && targets.length > 0 ? { source, targets, note } : undefined
}

export function readTableGlossary(text: string, _file: string, from: string): GlossaryEntry[] {
  const rows = toRows(text)
  const headings = rows.slice(0, ROWS_SEARCHED).map((row) => readHeadings(row, from))
  const first = headings.findIndex(Boolean)
  const { source, targets, note } = headings[first] ?? { source: 0, targets: [{ at: 1 }], note: 2 }
  return rows.slice(first + 1).flatMap((row) =>
    targets.map(({ at, locale }) => ({
      source: row[source] ?? '',
      target: row[at] ?? '',
      locale,
      note: row[note],
    })),
  )
}
