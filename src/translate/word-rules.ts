// The words that a user wants taken out of sources, or replaced in translations.
import { tidyLines } from '../text/words.ts'
import { createTermFinder, replaceTerms, type TermFinder } from './glossary/find-terms.ts'

export interface WordRule {
  source: string
  target: string
}

/** Stands where a word was, until the punctuation around it is mended. */
const GAP = '\0'

export function createWordRules(rules: [source: string, target: string][]): TermFinder<WordRule> {
  return createTermFinder(rules.map(([source, target]) => ({ source: source.trim(), target })))
}

export function applyWordRules(text: string, find: TermFinder<WordRule>): string {
  // "Uh" is no word of "uh-huh".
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
  const mended = replaced
    .replace(new RegExp(`<(\\d+)>[\\p{P} ]*${GAP}[\\p{P} ${GAP}]*</\\1>`, 'gu'), GAP)
    .replace(new RegExp(`^[-–— ]*${GAP}[\\p{P} ${GAP}]*$`, 'gmu'), '')
    .replace(new RegExp(`((?:^[-–—]?|[.?!]) *(?:<\\d+>)*)(?:${GAP}[,.:…]* *)+`, 'gm'), '$1')
    .replace(new RegExp(`,? *${GAP}(?=[,.?!]|$)`, 'g'), '')
    .replaceAll(GAP, '')
  return tidyLines(mended.replace(/ {2,}/g, ' '))
}
