import { badGlossary, type GlossaryEntry } from './entries.ts'

/** The likelier a mark is to be part of a term, the later it is tried. */
const SEPARATORS = [/\t/, /\s*(?:-->|=>|->|→)\s*/, /\|/, /\s=(?:\s|$)/, /=/, /:\s|：/]
/** A longer line without a translation is a rule in prose. */
const MOST_WORDS = 8

/** The term, its translation and notes, or nothing for a comment. */
export function cellsOf(line: string): string[] {
  const text = line.trim()
  if (/^(?:#|\/\/|```|$)/.test(text)) return []
  const separator = SEPARATORS.find((pattern) => pattern.test(text))
  return (separator ? text.split(separator) : [text]).map((cell) => cell.trim())
}

/** `tide = marée`, a line for each term. */
export function readTextGlossary(text: string, file: string): GlossaryEntry[] {
  return text.split('\n').flatMap((line, index) => {
    const [source, target, ...notes] = cellsOf(line)
    if (source === undefined) return []
    if (target === undefined && source.split(' ').length <= MOST_WORDS) return { source, target: source }
    if (source !== '' && target !== undefined)
      return { source, target, note: notes.filter(Boolean).join(', ') }
    const hint =
      'Write "term = translation", or the term alone if it stays as it is. Start a comment with #, and put rules into a style guide.'
    throw badGlossary(file, index + 1, 'the line is not a term with its translation', hint)
  })
}
