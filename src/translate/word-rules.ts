// Applies the user's rules for words to remove from sources, or to replace in translations.
import { tidyLines } from '../text/words.ts'
import { createTermFinder, replaceTerms, type TermFinder } from './glossary/find-terms.ts'

export interface WordRule {
  source: string
  target: string
}

/** Marks the place of a removed word until the punctuation around it is cleaned up. */
const GAP = '\0'

export function createWordRules(rules: [source: string, target: string][]): TermFinder<WordRule> {
  return createTermFinder(rules.map(([source, target]) => ({ source: source.trim(), target })))
}

export function applyWordRules(text: string, find: TermFinder<WordRule>): string {
  // Skip parts of hyphenated words: a rule for "uh" must not change "uh-huh".
  const matches = find(text).filter(
    ({ start, end }) => !/\p{L}-$/u.test(text.slice(0, start)) && !/^-\p{L}/u.test(text.slice(end)),
  )
  if (matches.length === 0) return text
  const replaced = replaceTerms(text, matches, ({ source, target }, found) => {
    if (target === '') return GAP
    const startsSentence = /^\p{Lu}/u.test(found) && !/^\p{Lu}/u.test(source)
    return startsSentence ? target.charAt(0).toUpperCase() + target.slice(1) : target
  })
  if (!replaced.includes(GAP)) return replaced
  // Remove, in order: tags around nothing but a gap, lines with nothing but a gap, the punctuation after a
  // gap that starts a sentence, and the comma before a gap that ends a clause.
  const cleaned = replaced
    .replace(new RegExp(`<(\\d+)>[\\p{P} ]*${GAP}[\\p{P} ${GAP}]*</\\1>`, 'gu'), GAP)
    .replace(new RegExp(`^[-–— ]*${GAP}[\\p{P} ${GAP}]*$`, 'gmu'), '')
    .replace(new RegExp(`((?:^[-–—]?|[.?!]) *(?:<\\d+>)*)(?:${GAP}[,.:…]* *)+`, 'gm'), '$1')
    .replace(new RegExp(`,? *${GAP}(?=[,.?!]|$)`, 'g'), '')
    .replaceAll(GAP, '')
  return tidyLines(cleaned.replace(/ {2,}/g, ' '))
}
