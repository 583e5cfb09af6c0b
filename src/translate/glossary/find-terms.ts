import { groupBy } from '../../text/group-by.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import { UNSPACED } from '../../text/scripts.ts'

interface Match<T> {
  term: T
  start: number
  end: number
}

/** Returns the matches in a text, in order. If two overlap, the earlier one wins, then the longer. */
export type TermFinder<T> = (text: string) => Match<T>[]

interface MatchOptions<T> {
  /** Whether a term is case-sensitive. By default none is. */
  isExact?: (term: T) => boolean
  /** Whether case-insensitive terms also match their English plurals. */
  plurals?: boolean
}

/** Scripts in which a term needs no word boundary. Korean has spaces, but attaches particles to a word. */
const needsNoBoundary = (character: string): boolean =>
  UNSPACED.test(character) || /\p{sc=Hangul}/u.test(character)
const isWordCharacter = (character = ' '): boolean =>
  /[\p{L}\p{M}\p{N}]/u.test(character) && !needsNoBoundary(character)
const indexKey = (character: string): string => character.toLowerCase().charAt(0)

function toPattern(source: string, isExact: boolean, plurals: boolean): RegExp {
  const escaped = source
    .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
    .replace(/['’]/g, "['’]")
    .replace(/\s+/g, '\\s+')
  const takesPlural = plurals && !isExact && /[a-z]{3}$/i.test(source)
  const ending = /(?:[sxzo]|[cs]h)$/i.test(source) ? '(?:e?s)?' : 's?'
  const body = takesPlural ? escaped.replace(/(?<=[^aeiou])y$/i, '(?:y|ies)') + ending : escaped
  return new RegExp(body, isExact ? 'y' : 'iy')
}

/** Terms are indexed by their first two characters, so that a large glossary costs little for each cue. */
export function createTermFinder<T extends { source: string }>(
  terms: T[],
  { isExact = () => false, plurals = false }: MatchOptions<T> = {},
): TermFinder<T> {
  if (terms.length === 0) return () => []
  const keyOf = (text: string): string =>
    text
      .split('')
      .map(indexKey)
      .join('')
      .replace(/[\s'’]/, ' ')
  const index = groupBy(
    terms
      .filter(({ source }) => source !== '')
      .sort((a, b) => b.source.length - a.source.length)
      .map((term): { term: T; pattern?: RegExp } => ({ term })),
    ({ term }) => keyOf(term.source.slice(0, 2)),
  )

  function matchAt(text: string, start: number): Match<T> | undefined {
    for (const length of [2, 1]) {
      for (const item of index.get(keyOf(text.slice(start, start + length))) ?? []) {
        const pattern = (item.pattern ??= toPattern(item.term.source, isExact(item.term), plurals))
        pattern.lastIndex = start
        const end = pattern.test(text) ? pattern.lastIndex : start
        if (end > start && !(isWordCharacter(text[end - 1]) && isWordCharacter(text[end])))
          return { term: item.term, start, end }
      }
    }
    return undefined
  }

  return (tagged) => {
    // Replace each tag with as many spaces, so that it cannot match and the offsets stay valid.
    const text = tagged.replace(NUMBERED_TAGS, (tag) => ' '.repeat(tag.length))
    const matches: Match<T>[] = []
    let isInWord = false
    for (let start = 0; start < text.length; start++) {
      const isLetter = isWordCharacter(text[start])
      const match = isInWord && isLetter ? undefined : matchAt(text, start)
      isInWord = isLetter
      if (!match) continue
      matches.push(match)
      start = match.end - 1
      isInWord = false
    }
    return matches
  }
}

/** The distinct terms that occur in `texts`. */
export function termsIn<T>(find: TermFinder<T>, texts: string[]): T[] {
  return [...new Set(texts.flatMap((text) => find(text).map(({ term }) => term)))]
}

/** Replaces each match. Tags that were inside a match are moved to just after it. */
export function replaceTerms<T>(
  text: string,
  matches: Match<T>[],
  replacement: (term: T, found: string) => string,
): string {
  let result = ''
  let from = 0
  for (const { term, start, end } of matches) {
    const found = text.slice(start, end)
    result += text.slice(from, start) + replacement(term, found) + (found.match(NUMBERED_TAGS) ?? []).join('')
    from = end
  }
  return result + text.slice(from)
}
