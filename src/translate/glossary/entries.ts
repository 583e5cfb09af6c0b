import { CuesmithError } from '../../errors.ts'
import { baseLanguage, matchesLocale } from '../../text/language.ts'
import type { Term } from '../guidance.ts'

/** A term as a glossary file states it. */
export interface GlossaryEntry extends Term {
  /** Absent where it holds for every language. */
  locale?: string
}

export function badGlossary(file: string, line: number, problem: string, hint: string): CuesmithError {
  return new CuesmithError('E_CONFIG', `The glossary cannot be read: ${problem}.`, { file, line, hint })
}

/** How closely something written for `tag` fits `wanted`: 3 exactly, 0 not at all. `fr` serves `fr-CA`, and `fr-FR` serves `fr`. */
export function fitOf(tag: string, wanted: string): number {
  if (tag === wanted) return 3
  if (baseLanguage(tag) !== baseLanguage(wanted)) return 0
  return matchesLocale(wanted, tag) ? 2 : matchesLocale(tag, wanted) ? 1 : 0
}

/** The terms for one language. Of two entries for a term, the one for the closer language wins, and then the later. */
export function termsFor(entries: GlossaryEntry[], wanted: string): Term[] {
  const rank = ({ locale }: GlossaryEntry): number => (locale === undefined ? 0.5 : fitOf(locale, wanted))
  const fitting = entries.filter(rank).sort((a, b) => rank(a) - rank(b))
  const byTerm = new Map(
    fitting.map(({ source, target, note }) => [source.toLowerCase(), { source, target, note }]),
  )
  // A name that stays matches in one spelling only, so its other spellings are terms of their own.
  const otherSpellings = fitting.filter(
    ({ source, target }) => source === target && byTerm.get(source.toLowerCase())?.source !== source,
  )
  return [...otherSpellings.map(({ source }) => ({ source, target: source })), ...byTerm.values()]
}
