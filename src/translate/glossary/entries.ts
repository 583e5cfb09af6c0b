import { CuesmithError } from '../../errors.ts'
import { baseLanguage, matchesLocale } from '../../text/language.ts'
import type { Term } from '../guidance.ts'

/** A term as a glossary file states it. */
export interface GlossaryEntry extends Term {
  /** Undefined if the entry applies to every language. */
  locale?: string
}

export function badGlossary(file: string, line: number, problem: string, hint: string): CuesmithError {
  return new CuesmithError('E_CONFIG', `The glossary cannot be read: ${problem}.`, { file, line, hint })
}

const FIT = { exact: 3, broader: 2, narrower: 1, anyLanguage: 0.5, none: 0 }

/**
 * Ranks how well something written for `tag` suits `wanted`: higher is better, and 0 is not at all. `fr`
 * suits `fr-CA` better than `fr-FR` suits `fr`.
 */
export function localeMatchRank(tag: string, wanted: string): number {
  if (tag === wanted) return FIT.exact
  if (baseLanguage(tag) !== baseLanguage(wanted)) return FIT.none
  if (matchesLocale(wanted, tag)) return FIT.broader
  return matchesLocale(tag, wanted) ? FIT.narrower : FIT.none
}

/**
 * The terms for one language. If a term has several entries, the closest language wins, then the last entry.
 */
export function termsFor(entries: GlossaryEntry[], wanted: string): Term[] {
  const rank = ({ locale }: GlossaryEntry): number =>
    locale === undefined ? FIT.anyLanguage : localeMatchRank(locale, wanted)
  const fitting = entries.filter(rank).sort((a, b) => rank(a) - rank(b))
  const byTerm = new Map(
    fitting.map(({ source, target, note }) => [source.toLowerCase(), { source, target, note }]),
  )
  // Do-not-translate terms match case-sensitively, so spellings that differ only in case must all be kept.
  const otherSpellings = fitting.filter(
    ({ source, target }) => source === target && byTerm.get(source.toLowerCase())?.source !== source,
  )
  return [...otherSpellings.map(({ source }) => ({ source, target: source })), ...byTerm.values()]
}
