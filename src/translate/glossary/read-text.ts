import { baseLanguage, tagFromNamePart } from '../../text/language.ts'
import { extensionOf } from '../../text/paths.ts'
import { badGlossary, type GlossaryEntry } from './entries.ts'

/** The likelier a mark is to be part of a term, the later it is tried. */
const SEPARATORS = [/\t/, /\s*(?:-->|=>|->|→)\s*/, /\|/, /\s=(?:\s|$)/, /=/, /:\s|：/]
/** A longer line without a translation is a rule in prose. */
const MOST_WORDS = 8
const HEADINGS = /^(?:source|term|source[_ ]term|original)$/i

function splitQuoted(line: string, delimiter: string): string[] {
  const cell = new RegExp(`${delimiter}(?: *"((?:[^"]|"")*)" *|([^${delimiter}]*))`, 'g')
  return Array.from(
    `${delimiter}${line}`.matchAll(cell),
    (match) => match[1]?.replaceAll('""', '"') ?? match[2] ?? '',
  )
}

/** The cells of a line, or none for a comment. */
export function cellsOf(line: string, file: string): string[] {
  if (/^\s*(?:#|\/\/|sep=.$)/.test(line) || !/[^\s,;"]/.test(line)) return []
  const delimiter = extensionOf(file) === 'csv' ? /[,;\t]/.exec(line.replace(/"[^"]*"/g, ''))?.[0] : undefined
  const separator = SEPARATORS.find((pattern) => pattern.test(line.trim()))
  const cells = delimiter ? splitQuoted(line, delimiter) : separator ? line.trim().split(separator) : [line]
  return cells.map((cell) => cell.trim())
}

/** `tide = marée`, a line for each term. A table may name its columns, by language or as source and target. */
export function readTextGlossary(text: string, file: string, from: string): GlossaryEntry[] {
  let columns: (string | undefined)[] | undefined
  let isFirst = true
  return text.split('\n').flatMap((line, index): GlossaryEntry[] => {
    const cells = cellsOf(line, file)
    const [source, target, ...notes] = cells
    if (source === undefined) return []
    if (target === undefined && source.split(' ').length <= MOST_WORDS) return [{ source, target: source }]
    if (source === '' || target === undefined) {
      const hint =
        'Write "term = translation", or the term alone if it stays as it is. Start a comment with #, and put rules into a style guide.'
      throw badGlossary(file, index + 1, 'the line is not a term with its translation', hint)
    }
    const tags = cells.map((cell) => tagFromNamePart(cell))
    const namesSource =
      HEADINGS.test(source) ||
      (tags[1] && [baseLanguage(tags[0] ?? ''), 'und'].includes(baseLanguage(from)) && tags[0])
    const isHeading =
      isFirst && namesSource && (tags[1] !== undefined || /^(?:target|translation)/i.test(target))
    isFirst = false
    if (isHeading) {
      columns = tags[1] ? tags.slice(1) : undefined
      return []
    }
    const note =
      (columns ? cells.slice(1).filter((_, at) => !columns?.[at]) : notes).filter(Boolean).join(', ') ||
      undefined
    if (!columns) return [{ source, target, note }]
    return columns.flatMap((locale, at) =>
      locale ? { source, target: cells[at + 1] ?? '', locale, note } : [],
    )
  })
}
