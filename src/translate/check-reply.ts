import { baseLanguage } from '../text/language.ts'
import type { Batch } from './engine.ts'

const TAGS = /<(\/?)(\d+)(\/?)>/g
/** This many sentences in a row left as they were is a model that stopped translating. */
const UNTRANSLATED_RUN = 3

export type Fault = 'empty' | 'tags' | 'unchanged' | 'untranslated'

export const FAULT_WORDS: Record<Fault, string> = {
  empty: 'the translation was empty',
  tags: 'the translation lost or changed its markup',
  unchanged: 'it came back untranslated',
  untranslated: 'it came back untranslated',
}

export function stripTags(text: string): string {
  return text.replace(TAGS, '')
}

export function hasSameTags(source: string, translation: string): boolean {
  const open: string[] = []
  for (const [, closing, number = '', selfClosing] of translation.matchAll(TAGS)) {
    if (closing && open.pop() !== number) return false
    if (!closing && !selfClosing) open.push(number)
  }
  const list = (text: string): string => (text.match(TAGS) ?? []).sort().join('')
  return list(source) === list(translation)
}

const letters = (text: string): string => stripTags(text).replace(/\P{L}/gu, '')

/** Names, titles and numbers rightly stay as they are; a sentence has words without capitals, or in broadcast captions only capitals. */
function isSentence(text: string): boolean {
  const words = stripTags(text).match(/(?<![\p{L}'’])\p{Ll}+/gu) ?? []
  const isShouted = !/\p{Ll}/u.test(text) && /\p{Lu}{2,}\W+\p{Lu}+\W+\p{Lu}{2,}/u.test(text)
  const isShort = words.length === 1 && /[.?!]$/.test(stripTags(text)) && /\p{L} +\p{L}/u.test(text)
  return words.length >= 2 || isShouted || isShort || (text.match(/\p{Lo}/gu) ?? []).length >= 8
}

/** What is wrong with each translation, if anything. */
export function findFaults(
  { units, from, to }: Batch,
  texts: string[],
  isDraft: boolean,
): (Fault | undefined)[] {
  const expectsChange = !isDraft && baseLanguage(from) !== baseLanguage(to)
  const faults = units.map(({ text: source }, index): Fault | undefined => {
    const text = texts[index] ?? ''
    if (stripTags(text).trim() === '') return 'empty'
    if (!hasSameTags(source, text)) return 'tags'
    return expectsChange && isSentence(source) && letters(source) === letters(text) ? 'unchanged' : undefined
  })
  // Short cues between unchanged sentences belong to the run, though alone they would prove nothing.
  const isCopy = (index: number): boolean => letters(units[index]?.text ?? '') === letters(texts[index] ?? '')
  for (let first = 0; first < units.length; first++) {
    let end = first
    while (end < units.length && isCopy(end)) end++
    const run = faults.slice(first, end)
    if (run.filter((fault) => fault === 'unchanged').length >= UNTRANSLATED_RUN) {
      run.forEach(
        (fault, index) =>
          (faults[first + index] = fault === 'unchanged' ? 'untranslated' : (fault ?? 'unchanged')),
      )
    }
    first = end
  }
  return faults
}
