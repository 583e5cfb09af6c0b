// Applies a glossary to one text: finds its terms, and checks their use.
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import type { Unit } from '../engine.ts'
import type { Term } from '../guidance.ts'
import { createTermFinder, type TermFinder } from './find-terms.ts'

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

/** Undoes `createProtector`. */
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
