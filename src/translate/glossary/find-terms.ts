import { groupBy } from '../../text/group-by.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import { UNSPACED } from '../../text/scripts.ts'

export interface Match<T> {
  term: T
  start: number
  end: number
}

/** Where a text holds terms, in order. Of two that overlap, the earlier and then the longer counts. */
export type TermFinder<T> = (text: string) => Match<T>[]

interface Matching<T> {
  /** Whether the term matches only as it is written. Otherwise any case does. */
  isExact?: (term: T) => boolean
  /** Whether the others match their English plurals too. */
  plurals?: boolean
}

/** In these scripts a term may stand inside a run of letters. Korean attaches its particles to the word. */
const joins = (character: string): boolean => UNSPACED.test(character) || /\p{sc=Hangul}/u.test(character)
const isWordy = (character = ' '): boolean => /[\p{L}\p{M}\p{N}]/u.test(character) && !joins(character)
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
  { isExact = () => false, plurals = false }: Matching<T> = {},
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
        if (end > start && !(isWordy(text[end - 1]) && isWordy(text[end])))
          return { term: item.term, start, end }
      }
    }
    return undefined
  }

  return (tagged) => {
    // Tags become spaces of their own length: they are no part of a term, and offsets stay true.
    const text = tagged.replace(NUMBERED_TAGS, (tag) => ' '.repeat(tag.length))
    const matches: Match<T>[] = []
    let isInWord = false
    for (let start = 0; start < text.length; start++) {
      const isLetter = isWordy(text[start])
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

/** Each term once. */
export function termsIn<T>(find: TermFinder<T>, texts: string[]): T[] {
  return [...new Set(texts.flatMap((text) => find(text).map(({ term }) => term)))]
}

/** Puts `replacement` in the place of each match. Tags inside a match stay, after it. */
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
