// Checks each translation in a reply, once the reply is known to have the right ids.
import { baseLanguage } from '../../text/language.ts'
import { hasSameTags, stripTags } from '../../text/numbered-tags.ts'
import { countMatches, lettersOf, weightedLength } from '../../text/scripts.ts'
import { tidyLines } from '../../text/words.ts'
import type { Genre, Method, Neighbour } from '../engine.ts'
import { findDisplaced, MIN_DISTINCTIVE_WEIGHT } from './displaced.ts'
import { isRefusal } from './refusal.ts'
import { groupSentences } from './sentences.ts'
import { containsSource, createLanguageCheck, type LanguageCheck } from './source-language.ts'

/** This many unchanged sentences in a row mean that the model stopped translating. */
const UNTRANSLATED_RUN = 3
/** A phrase that occurs five times or more in a row. */
const LOOP = /(.{1,60}?)\1{4,}/gsu
/** `LOOP` is slow on long texts, so only this many characters are searched. */
const LOOP_SEARCH_LENGTH = 2000
/** A looping translation is this much longer than its source, and has this many more repeated characters. */
const LOOPING = { lengthFactor: 1.5, repeatFactor: 3, repeatSlack: 24 }
/** In a script without case, a text of this many letters counts as a sentence. */
const MIN_CASELESS_SENTENCE = 8

// A weight is a length that is comparable between scripts (see `weightOf`).

/** A translation that lost a line weighs less than this share of its source. */
const PARTIAL_SHARE = 0.75
/** A source up to this weight, such as an interjection, may be translated by punctuation alone. */
const MAX_WORDLESS_WEIGHT = 8
/** A translation is too long above `factor` times the weight of its source, plus `slack`. */
const TOO_LONG = { factor: 5, slack: 100 }
/** Words in the wrong script are a fault from this weight, and this multiple of the letters in the right one. */
const WRONG_SCRIPT = { minWeight: 4, factor: 4 }

export const FAULT_MESSAGES = {
  empty: 'the translation was empty',
  tags: 'the translation lost or changed its markup',
  refusal: 'the model refused it',
  loop: 'the translation repeated itself over and over',
  partial: 'only a part of it was translated',
  long: 'the translation was many times too long',
  script: "the translation was not in the language's script",
  language: 'the reply was not in the language asked for',
  displaced: 'translations stood under the ids of other cues',
  // One sentence equals its source, which may be right.
  unchanged: 'it came back untranslated',
  // It is one of a run of such sentences, which is never accepted.
  untranslated: 'it came back untranslated',
}

export type Fault = keyof typeof FAULT_MESSAGES

interface FaultCheck {
  from: string
  to: string
  sources: string[]
  texts: string[]
  method: Method
  mayKeepLanguage?: boolean
  /** The texts that were sent as context. */
  neighbours?: Neighbour[]
  genre?: Genre
  /** Whether the source at an index directly follows the one before it in its file. By default, each does. */
  isAdjacent?: (index: number) => boolean
  /** The engine has mostly failed so far, and has answered in the source's language. */
  isEchoing?: boolean
}

/** A text and its translation, without their tags. */
interface Pair {
  source: string
  text: string
}

/** Removes control characters and blank lines, which would break the file. */
export function tidyReply(text: string): string {
  return tidyLines(text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]|\ufeff/gu, ''))
}

const letters = (text: string): string => stripTags(text).replace(/\P{L}/gu, '')

/**
 * Tells a sentence from a name, a title or a number, which may rightly stay unchanged. A sentence has
 * lower-case words, or is all capitals, as broadcast captions are.
 */
function isSentence(text: string): boolean {
  const words = stripTags(text).match(/(?<![\p{L}'’])\p{Ll}+/gu) ?? []
  const isAllCapitals = !/\p{Ll}/u.test(text) && /\p{Lu}{2,}\W+\p{Lu}+\W+\p{Lu}{2,}/u.test(text)
  const isShort = words.length === 1 && /[.?!]$/.test(stripTags(text)) && /\p{L} +\p{L}/u.test(text)
  return (
    words.length >= 2 || isAllCapitals || isShort || countMatches(text, /\p{Lo}/gu) >= MIN_CASELESS_SENTENCE
  )
}

export const isCopy = (source: string, text: string): boolean => letters(source) === letters(text)

/** A text that is all capitals is not counted: no model writes that by a slip. */
function isCopyInAnyCase(source: string, text: string): boolean {
  return isCopy(source, text) || (/\p{Ll}/u.test(text) && isCopy(source.toLowerCase(), text.toLowerCase()))
}

export function isLeftUntranslated(source: string, text: string): boolean {
  return isCopy(source, text) && isSentence(source)
}

function isFirstLineOnly(source: string, text: string): boolean {
  const isCutOff = /[.?!]$/.test(source) && /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek},]$/u.test(text)
  const hasLostSpeaker = /^-.*\n-/.test(source) && !/\s[-–—]/.test(text)
  return (
    source.includes('\n') &&
    !text.includes('\n') &&
    (isCutOff || hasLostSpeaker) &&
    weightedLength(text) < PARTIAL_SHARE * weightedLength(source)
  )
}

function isLooping(source: string, text: string): boolean {
  const repeatedLength = (of: string): number =>
    (`${of.slice(0, LOOP_SEARCH_LENGTH)} `.match(LOOP) ?? []).join('').length
  return (
    text.length > LOOPING.lengthFactor * source.length &&
    repeatedLength(text) > LOOPING.repeatSlack + LOOPING.repeatFactor * repeatedLength(source)
  )
}

/** Names and code may be in any script, so capitalised words and words copied from the source are ignored. */
function isInOtherScript(source: string, text: string, targetLetters: RegExp): boolean {
  const targetCount = countMatches(text, targetLetters)
  const foreign = text.replace(targetLetters, ' ').match(/\p{L}+/gu) ?? []
  if (targetCount === 0 && isSentence(source) && foreign.length > 0) return true
  const written = foreign.filter((word) => !source.includes(word) && !/^[A-Z]/.test(word))
  return (
    weightedLength(written.join('')) >= Math.max(WRONG_SCRIPT.minWeight, WRONG_SCRIPT.factor * targetCount)
  )
}

/** Words that move between cues may leave one of them with only a name from its `sentence`. */
function isMovedName(text: string, sentence: Pair, targetLetters: RegExp): boolean {
  const words = text.match(/\p{L}+/gu) ?? []
  return (
    !isSentence(text) &&
    countMatches(sentence.text, targetLetters) > 0 &&
    words.every((word) => sentence.source.includes(word))
  )
}

/** A pseudo-translation keeps its source's words, which may have moved between the cues of their `sentence`. */
function isInSourceLanguage({ source, text }: Pair, sentence: Pair, check: LanguageCheck): boolean {
  if (!check.isUntranslated(text, source)) return false
  const isMarkedCopy =
    containsSource(sentence.text, sentence.source) && !isCopy(sentence.source, sentence.text)
  return !isMarkedCopy || check.isUntranslated(sentence.text, sentence.source)
}

/**
 * Updates `faults` for runs of unchanged texts. A short text such as "Yes" is no fault on its own, but is one
 * inside a long run.
 */
function markUnchangedRuns(
  faults: (Fault | undefined)[],
  sources: string[],
  isCopyAt: (index: number) => boolean,
): void {
  const hasWords = (first: number, end: number): boolean =>
    sources.slice(first, end).every((source) => /\p{L}/u.test(source))
  for (let first = 0; first < faults.length; first++) {
    let end = first
    while (end < faults.length && isCopyAt(end)) end++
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

/** Returns a fault, or undefined, for each translation. */
export function findFaults({
  from,
  to,
  sources,
  texts,
  method,
  mayKeepLanguage = false,
  neighbours = [],
  genre = 'subtitles',
  isAdjacent = () => true,
  isEchoing = false,
}: FaultCheck): (Fault | undefined)[] {
  const expectsChange = method !== 'rules' && baseLanguage(from) !== baseLanguage(to)
  const targetLetters = method === 'rules' ? undefined : lettersOf(to)
  const languageCheck = expectsChange && !mayKeepLanguage ? createLanguageCheck(from, to, sources) : undefined
  // A change of case may be a pseudo-translation, but not if it comes from a model that copies other texts.
  const ignoresCase =
    isEchoing || sources.some((source, index) => isLeftUntranslated(source, texts[index] ?? ''))
  const isCopyAt = (index: number): boolean =>
    (ignoresCase ? isCopyInAnyCase : isCopy)(sources[index] ?? '', texts[index] ?? '')
  const mayMoveWords = method === 'chat' && genre === 'subtitles'
  const sentences = groupSentences(sources, (index) => mayMoveWords && isAdjacent(index))
  const sentenceAt = sentences.flatMap((indexes) => {
    const join = (all: string[]): string => stripTags(indexes.map((index) => all[index]).join('\n'))
    const sentence = { source: join(sources), text: join(texts) }
    return indexes.map(() => sentence)
  })
  const faults = sources.map((tagged, index): Fault | undefined => {
    const source = stripTags(tagged)
    const text = stripTags(texts[index] ?? '')
    if (text.trim() === '' || (weightedLength(text) === 0 && weightedLength(source) > MAX_WORDLESS_WEIGHT))
      return 'empty'
    if (!hasSameTags(tagged, texts[index] ?? '')) return 'tags'
    if (isCopyAt(index)) return expectsChange && isSentence(source) ? 'unchanged' : undefined
    if (method === 'chat' && isRefusal(source, text, to)) return 'refusal'
    if (method === 'chat' && isFirstLineOnly(source, text)) return 'partial'
    const copiesNeighbour = ({ text: other, translation = '' }: Neighbour): boolean =>
      letters(translation) === letters(text) && letters(other) !== letters(source)
    if (
      method === 'chat' &&
      weightedLength(text) >= MIN_DISTINCTIVE_WEIGHT &&
      neighbours.some(copiesNeighbour)
    )
      return 'displaced'
    if (isLooping(source, text)) return 'loop'
    if (weightedLength(text) > TOO_LONG.factor * weightedLength(source) + TOO_LONG.slack) return 'long'
    const sentence = sentenceAt[index] ?? { source, text }
    if (
      targetLetters &&
      isInOtherScript(source, text, targetLetters) &&
      !isMovedName(text, sentence, targetLetters)
    )
      return 'script'
    return languageCheck && isInSourceLanguage({ source, text }, sentence, languageCheck)
      ? 'language'
      : undefined
  })
  if (expectsChange) markUnchangedRuns(faults, sources, isCopyAt)
  if (method === 'chat') {
    for (const index of findDisplaced(sources, texts, sentences)) faults[index] ??= 'displaced'
  }
  return faults
}
