// A glossary that a spreadsheet saved, as CSV or TSV.
import { tagOfLanguage } from '../../text/language-names.ts'
import { baseLanguage } from '../../text/language.ts'
import type { GlossaryEntry } from './entries.ts'

/** Titles may stand above the headings. */
const ROWS_SEARCHED = 5

interface Columns {
  source: number
  targets: { at: number; locale?: string }[]
  note: number
}

function toRows(text: string): string[][] {
  const bare = text.replace(/"[^"]*"/g, '')
  const [delimiter = ','] = ['\t', ';', ',', '|'].sort((a, b) => bare.split(b).length - bare.split(a).length)
  const rows: string[][] = [[]]
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}\\n]*))([${delimiter}\\n]|$)`, 'g')
  for (const [, quoted, plain = '', end] of text.matchAll(cell)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).trim())
    if (end !== delimiter) rows.push([])
  }
  return rows.filter((row) => row.some(Boolean) && !/^(?:#|```|sep=)/.test(row[0] ?? ''))
}

/** Columns are named as source and target, or by their languages. */
function readHeadings(row: string[], from: string): Columns | undefined {
  const tags = row.map((cell) => (cell.length > 1 && cell.length < 30 ? tagOfLanguage(cell) : undefined))
  const named = row.findIndex((cell) => /^(?:source|term|source[_ ]term|original)$/i.test(cell))
  const own = tags.findIndex((tag) => tag && (from === 'und' || baseLanguage(tag) === baseLanguage(from)))
  const source = named < 0 ? own : named
  const targets = row.flatMap((cell, at) => {
    // "id" names a column of keys far more often than Indonesian, unless it stands after the terms.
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
