// Applies a glossary to one text: finds its terms, protects do-not-translate terms, and checks their use.
import { NUMBERED_TAGS, stripTags } from '../../text/numbered-tags.ts'
import type { Unit } from '../engine.ts'
import type { Term } from '../guidance.ts'
import { createTermFinder, replaceTerms, type TermFinder } from './find-terms.ts'

/** To allow for inflection, only this share of a word, from its start, has to occur in a translation. */
const STEM_SHARE = 0.7
const MIN_STEM_LENGTH = 3

/** Whether it is a do-not-translate term. */
export const isDoNotTranslate = ({ source, target }: Term): boolean => source === target

/** Do-not-translate terms and acronyms are case-sensitive, to tell "Go" from "go" and "IT" from "it". */
export function createGlossary(terms: Term[]): TermFinder<Term> {
  const isExact = (term: Term): boolean => isDoNotTranslate(term) || /^\p{Lu}{2,5}$/u.test(term.source)
  return createTermFinder(terms, { isExact, plurals: true })
}

/** Replaces do-not-translate terms with numbered tags. A reply that loses a tag fails its checks. */
export function protectTerms(unit: Unit, find: TermFinder<Term>): Unit {
  const { text } = unit
  const matches = find(text).filter(
    ({ term, start, end }) =>
      isDoNotTranslate(term) && stripTags(text.slice(start, end)).length === end - start,
  )
  if (matches.length === 0) return unit
  let number = Math.max(0, ...Array.from(text.matchAll(NUMBERED_TAGS), (tag) => Number(tag[2])))
  const kept: Unit['kept'] = []
  const hidden = replaceTerms(text, matches, (_, found) => {
    const tag = `<${++number}/>`
    kept.push({ tag, text: found.replace(/\s+/g, ' ') })
    return tag
  })
  return { ...unit, text: hidden, kept }
}

export function restoreTerms(unit: Unit | undefined, translation: string): string {
  return translation.replace(
    NUMBERED_TAGS,
    (tag) => unit?.kept?.find((term) => term.tag === tag)?.text ?? tag,
  )
}

const fold = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase()
    .replaceAll('’', "'")

/** Whether a translation uses a term. The term's words may be inflected, and in any order. */
export function usesTerm(translation: string, term: Term): boolean {
  if (isDoNotTranslate(term)) return translation.replace(/\s+/g, ' ').includes(term.target)
  const text = fold(translation)
  const stemOf = (word: string): string =>
    word.slice(0, Math.max(MIN_STEM_LENGTH, Math.ceil(word.length * STEM_SHARE)))
  return fold(term.target)
    .split(/\s+/)
    .every((word) => text.includes(stemOf(word)))
}
