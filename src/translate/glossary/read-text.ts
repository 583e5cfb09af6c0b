import { badGlossary, type GlossaryEntry } from './entries.ts'

/** Tried in order. Those that could be part of a term come last. */
const SEPARATORS = [/\t/, /\s*(?:-->|=>|->|→)\s*/, /\|/, /\s=(?:\s|$)/, /=/, /:\s|：/]
/** A longer line with no separator is prose, and is an error rather than a do-not-translate term. */
const MAX_TERM_WORDS = 8

/** Splits a line into the term, its translation and notes. Returns no cells for a comment or a blank line. */
export function cellsOf(line: string): string[] {
  const text = line.trim()
  if (/^(?:#|\/\/|```|$)/.test(text)) return []
  const separator = SEPARATORS.find((pattern) => pattern.test(text))
  return (separator ? text.split(separator) : [text]).map((cell) => cell.trim())
}

/** Reads one term from each line: `tide = marée`. */
export function readTextGlossary(text: string, file: string): GlossaryEntry[] {
  return text.split('\n').flatMap((line, index) => {
    const [source, target, ...notes] = cellsOf(line)
    if (source === undefined) return []
    if (target === undefined && source.split(' ').length <= MAX_TERM_WORDS) return { source, target: source }
    if (source !== '' && target !== undefined)
      return { source, target, note: notes.filter(Boolean).join(', ') }
    const hint =
      'Write "term = translation", or the term alone if it stays as it is. Start a comment with #, and put rules into a style guide.'
    throw badGlossary(file, index + 1, 'the line is not a term with its translation', hint)
  })
}
