// What can be wrong with the translations in a reply whose ids are right.
import { baseLanguage } from '../../text/language.ts'
import { hasSameTags, stripTags } from '../../text/numbered-tags.ts'
import { countMatches, lettersOf, weightOf } from '../../text/scripts.ts'
import { tidyLines } from '../../text/words.ts'
import type { Neighbour } from '../engine.ts'
import { findDisplaced } from './displaced.ts'
import { isRefusal } from './refusal.ts'

/** This many sentences in a row left as they were is a model that stopped translating. */
const UNTRANSLATED_RUN = 3
const LOOP = /(.{1,60}?)\1{4,}/gsu

export const FAULT_WORDS = {
  empty: 'the translation was empty',
  tags: 'the translation lost or changed its markup',
  refusal: 'the model refused it',
  loop: 'the translation repeated itself over and over',
  partial: 'only a part of it was translated',
  long: 'the translation was many times too long',
  script: "the translation was not in the language's script",
  displaced: 'translations stood under the ids of other cues',
  unchanged: 'it came back untranslated',
  untranslated: 'it came back untranslated',
}

export type Fault = keyof typeof FAULT_WORDS

export interface Checked {
  from: string
  to: string
  sources: string[]
  texts: string[]
  /** A rule-based engine keeps the words that it does not know, and cannot lose its place. */
  isDraft: boolean
  /** What was shown as context. */
  neighbours?: Neighbour[]
}

/** Without control characters and blank lines, which would break the file. */
export function tidyReply(text: string): string {
  return tidyLines(text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]|\ufeff/gu, ''))
}

const letters = (text: string): string => stripTags(text).replace(/\P{L}/gu, '')

/** Names, titles and numbers rightly stay as they are; a sentence has words without capitals, or in broadcast captions only capitals. */
function isSentence(text: string): boolean {
  const words = stripTags(text).match(/(?<![\p{L}'’])\p{Ll}+/gu) ?? []
  const isShouted = !/\p{Ll}/u.test(text) && /\p{Lu}{2,}\W+\p{Lu}+\W+\p{Lu}{2,}/u.test(text)
  const isShort = words.length === 1 && /[.?!]$/.test(stripTags(text)) && /\p{L} +\p{L}/u.test(text)
  return words.length >= 2 || isShouted || isShort || countMatches(text, /\p{Lo}/gu) >= 8
}

export function isLeftUntranslated(source: string, text: string): boolean {
  return letters(source) === letters(text) && isSentence(source)
}

function isFirstLineOnly(source: string, text: string): boolean {
  const isCutOff = /[.?!]$/.test(source) && /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek},]$/u.test(text)
  const hasLostSpeaker = /^-.*\n-/.test(source) && !/\s[-–—]/.test(text)
  return (
    source.includes('\n') &&
    !text.includes('\n') &&
    (isCutOff || hasLostSpeaker) &&
    weightOf(text) < 0.75 * weightOf(source)
  )
}

function loops(source: string, text: string): boolean {
  const looped = (of: string): number => (`${of.slice(0, 2000)} `.match(LOOP) ?? []).join('').length
  return text.length > 1.5 * source.length && looped(text) > 24 + 3 * looped(source)
}

/** Names and code are copied from the source in any script, so only the translator's own words count. */
function isInOtherScript(source: string, text: string, own: RegExp): boolean {
  const right = countMatches(text, own)
  const foreign = text.replace(own, ' ').match(/\p{L}+/gu) ?? []
  if (right === 0 && isSentence(source) && foreign.length > 0) return true
  const written = foreign.filter((word) => !source.includes(word) && !/^[A-Z]/.test(word))
  return weightOf(written.join('')) >= Math.max(4, 4 * right)
}

/** Short cues between unchanged sentences belong to the run, though alone they would prove nothing. */
function markRuns(
  faults: (Fault | undefined)[],
  sources: string[],
  isCopy: (index: number) => boolean,
): void {
  const hasWords = (first: number, end: number): boolean =>
    sources.slice(first, end).every((source) => /\p{L}/u.test(source))
  for (let first = 0; first < faults.length; first++) {
    let end = first
    while (end < faults.length && isCopy(end)) end++
    const run = faults.slice(first, end)
    const sentences = run.filter((fault) => fault === 'unchanged').length
    if (sentences >= UNTRANSLATED_RUN || (end - first >= 2 * UNTRANSLATED_RUN && hasWords(first, end))) {
      run.forEach((fault, index) => {
        faults[first + index] =
          fault === 'unchanged' && sentences >= UNTRANSLATED_RUN ? 'untranslated' : (fault ?? 'unchanged')
      })
    }
    first = end
  }
}

/** What is wrong with each translation, if anything. */
export function findFaults({
  from,
  to,
  sources,
  texts,
  isDraft,
  neighbours = [],
}: Checked): (Fault | undefined)[] {
  const expectsChange = !isDraft && baseLanguage(from) !== baseLanguage(to)
  const own = isDraft ? undefined : lettersOf(to)
  const isCopy = (index: number): boolean => letters(sources[index] ?? '') === letters(texts[index] ?? '')
  const faults = sources.map((tagged, index): Fault | undefined => {
    const [source, text] = [stripTags(tagged), stripTags(texts[index] ?? '')]
    if (text.trim() === '' || (weightOf(text) === 0 && weightOf(source) > 8)) return 'empty'
    if (!hasSameTags(tagged, texts[index] ?? '')) return 'tags'
    if (isCopy(index)) return expectsChange && isSentence(source) ? 'unchanged' : undefined
    if (!isDraft && isRefusal(source, text, to)) return 'refusal'
    if (!isDraft && isFirstLineOnly(source, text)) return 'partial'
    const isNeighbours = ({ text: other, translation = '' }: Neighbour): boolean =>
      letters(translation) === letters(text) && letters(other) !== letters(source)
    if (weightOf(text) >= 12 && neighbours.some(isNeighbours)) return 'displaced'
    if (loops(source, text)) return 'loop'
    if (weightOf(text) > 5 * weightOf(source) + 100) return 'long'
    return own && isInOtherScript(source, text, own) ? 'script' : undefined
  })
  if (expectsChange) markRuns(faults, sources, isCopy)
  for (const index of isDraft ? [] : findDisplaced(sources, texts)) faults[index] ??= 'displaced'
  return faults
}
