// Compares the words of two texts, whatever an editor did to their spacing, line breaks or Unicode form.
import { stripBidi } from './bidi.ts'
import { UNSPACED } from './scripts.ts'

const SPACED_LETTER = String.raw`(?!${UNSPACED.source})[\p{L}\p{M}\p{N}]`
/** Only a space between two words tells anything: "a part" is not "apart". */
const IDLE_SPACE = new RegExp(`(?<!${SPACED_LETTER}) | (?!${SPACED_LETTER})`, 'gu')
const WORD = new RegExp(String.raw`(?:${SPACED_LETTER})+|\p{L}`, 'gu')
/** Words that start with so many equal letters count as two forms of one word. */
const STEM_LETTERS = 4
/** Comparing takes quadratic time, so a longer text is judged by its start. */
const MOST_WORDS = 1000

/** Equal for two texts that differ only in layout. */
export function wordingOf(text: string): string {
  return stripBidi(text).normalize().replace(/\s+/g, ' ').replace(IDLE_SPACE, '')
}

/** In a script without spaces, each character counts as a word. */
export function wordsIn(text: string): string[] {
  return text.normalize().toLowerCase().match(WORD)?.slice(0, MOST_WORDS) ?? []
}

function substitutionCost(a: string, b = ''): number {
  if (a === b) return 0
  return a.length >= STEM_LETTERS && b.startsWith(a.slice(0, STEM_LETTERS)) ? 0.5 : 1
}

export interface Comparison {
  /** The Levenshtein distance, counted in words. */
  distance: number
  /** From 0 for nothing in common to 1 for the same words. */
  likeness: number
}

/** Ignores case and punctuation. */
export function compareWords(a: string, b: string): Comparison {
  const left = wordsIn(a)
  const right = wordsIn(b)
  let row = Array.from({ length: right.length + 1 }, (_, index) => index)
  for (const [index, word] of left.entries()) {
    const next = [index + 1]
    for (let at = 0; at < right.length; at++) {
      const substituted = (row[at] ?? 0) + substitutionCost(word, right[at])
      next.push(Math.min(substituted, (row[at + 1] ?? 0) + 1, (next[at] ?? 0) + 1))
    }
    row = next
  }
  const distance = row.at(-1) ?? 0
  return { distance, likeness: 1 - distance / Math.max(1, left.length, right.length) }
}

/** The starts of a text's longer words, and its numbers. Short words say little of what a text is about. */
export function keywordsOf(text = ''): Set<string> {
  const telling = wordsIn(text).filter(
    (word) => word.length >= STEM_LETTERS || /\d/.test(word) || /\p{sc=Han}|\p{sc=Hangul}/u.test(word),
  )
  return new Set(telling.map((word) => (/\d/.test(word) ? word : word.slice(0, STEM_LETTERS + 1))))
}
