// Finds translations that a model returned under the wrong id. No reply format can prove that a text belongs
// to its id, so this compares what survives translation: length, names, numbers, tags and final punctuation.
// A false alarm only costs a request, because a cue that is resent alone cannot be displaced.
import { groupBy } from '../../text/group-by.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import { UNSPACED, weightedLength } from '../../text/scripts.ts'
import { letterPairs, diceSimilarity } from '../../text/similarity.ts'
import { type Ending, endingOf, isSentenceEnd, groupSentences } from './sentences.ts'

// A slide is a run of translations that are all off by the same number of cues. A weight is a length
// that is comparable between scripts (see `weightOf`).

/** The offsets that are tried, in cues. 0 is the right place. */
const OFFSETS = [0, 1, -1, 2, -2, 3]
/** The evidence, as a log-likelihood, that is needed to start or end a slide. */
const SLIDE_COST = 3
/** The same after an empty translation, which is how a model that merged two cues gets back in step. */
const SLIDE_COST_AFTER_EMPTY = 0.5
/** A slide of up to this many cues may leave too little evidence to be detected directly. */
const SHORT_SLIDE = 10
/** The ends of a slide are uncertain, so this many cues on each side of it are suspect too. */
const SLIDE_MARGIN = 3

/** The standard deviation of log(translation length / source length), for the right source. */
const OWN_SPREAD = 0.2
/** The same for an unrelated source. */
const OTHER_SPREAD = 0.6
/** The share of correct translations whose length says nothing about their source. */
const OUTLIER_SHARE = 0.1
/** Added to each weight, so that the ratio of two very short texts is not extreme. */
const WEIGHT_SMOOTHING = 5
/** The log-likelihood for each shared anchor, and for final punctuation that agrees or differs. */
const EVIDENCE = { anchor: 2, sameEnding: 0.4, otherEnding: -0.8 }
const MAX_COUNTED_ANCHORS = 3
/** Lengths are evidence only if the translations' vary at least this much, relative to the sources'. */
const MIN_RELATIVE_SPREAD = 0.4

/** Names and cognates keep about this many of their first letters when they are inflected. */
const STEM_LENGTH = 5
/** Two texts are compared by their runs of this many letters. Fewer than `MIN_NGRAMS` prove nothing. */
const NGRAM_LENGTH = 4
const MIN_NGRAMS = 5
/** Texts lighter than this can have the same translation by chance: "Yes" and "Yeah". */
export const MIN_DISTINCTIVE_WEIGHT = 12
/** Two sources that are at least this alike may rightly have the same translation. */
const SIMILAR_SOURCES = 0.7
/** The least weight of a phrase that counts when another text ends with it: as whole words, or as letters. */
const MIN_SUFFIX_WEIGHT = { words: 2, unspaced: 10 }
/** A translation contains the next one if it has most of its letter runs, while the sources share few. */
const CONTAINS_NEXT = { minShare: 0.7, maxSourceShare: 0.4, minSourceWeight: 8 }
/** How far the log of a length ratio must be from the batch's median to show that two cues were merged. */
const MERGE_EXCESS = { containingNext: 0.15, beforeEmpty: 0.1, beforeShort: 0.5, short: -0.9 }
/** Words are taken to move within this many cues. A longer stretch with no full stop is several sentences. */
const MAX_SENTENCE_CUES = 6
/** How far the log of a whole sentence's length ratio may be from the batch's, if only its words have moved. */
const MAX_SENTENCE_EXCESS = 0.35
/** Words that moved can make this many cues in a row look as if they slid. */
const MAX_MOVED_RUN = 3

interface Traits {
  /** Only the letters and digits. */
  words: string
  /** The same, with a space between words. */
  phrase: string
  weight: number
  /** Word stems, numbers and tags, which a translation may share with its source. */
  anchors: Set<string>
  ending: Ending
}

interface Pair {
  source: Traits
  text: Traits
  /** log(translation length / source length). */
  ratio: number
}

function traitsOf(tagged: string): Traits {
  const text = stripTags(tagged).toLowerCase()
  const stems = (text.match(/\p{L}{4,}|\d+/gu) ?? []).map((word) => word.slice(0, STEM_LENGTH))
  return {
    words: text.replace(/[^\p{L}\p{N}]/gu, ''),
    phrase: text.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ').trim(),
    weight: weightedLength(text),
    anchors: new Set([...stems, ...(tagged.match(/<\d+\/?>/g) ?? [])]),
    ending: endingOf(text),
  }
}

const logRatio = (text: Traits, source: Traits): number =>
  Math.log((text.weight + WEIGHT_SMOOTHING) / (source.weight + WEIGHT_SMOOTHING))

/** The log-likelihood that `text` is the translation of `source` and not of some other cue. */
function evidence(text: Traits, source: Traits, usualRatio: number): number {
  const density = (spread: number): number =>
    Math.exp(-0.5 * ((logRatio(text, source) - usualRatio) / spread) ** 2) / spread
  const shared = [...text.anchors].filter((anchor) => source.anchors.has(anchor)).length
  return (
    Math.log(
      OUTLIER_SHARE + ((1 - OUTLIER_SHARE) * density(OWN_SPREAD)) / Math.max(density(OTHER_SPREAD), 1e-9),
    ) +
    EVIDENCE.anchor * Math.min(shared, MAX_COUNTED_ANCHORS) +
    (text.ending === source.ending ? EVIDENCE.sameEnding : EVIDENCE.otherEnding)
  )
}

/** The same for a cue that may have any of the words of its `sentence`, so that its length says nothing. */
function evidenceIfMoved(text: Traits, sentence: Traits[]): number {
  const shared = [...text.anchors].filter((anchor) => sentence.some(({ anchors }) => anchors.has(anchor)))
  return EVIDENCE.anchor * Math.min(shared.length, MAX_COUNTED_ANCHORS) + EVIDENCE.sameEnding
}

/**
 * The likeliest offset of each text, by the Viterbi algorithm. `sentenceOf` has, for each cue of a sentence
 * that is whole in the translation, the indexes of all its cues.
 */
function findOffsets(
  sources: Traits[],
  texts: Traits[],
  usualRatio: number,
  sentenceOf: Map<number, number[]>,
): number[] {
  let paths = OFFSETS.map((offset) => ({ score: offset === 0 ? 0 : -SLIDE_COST, offsets: [] as number[] }))
  texts.forEach((text, index) => {
    const best = paths.reduce((a, b) => (b.score > a.score ? b : a))
    const cost = texts[index - 1]?.weight === 0 ? SLIDE_COST_AFTER_EMPTY : SLIDE_COST
    const sentence = sentenceOf.get(index)?.flatMap((other) => sources[other] ?? [])
    const ifMoved = sentence ? evidenceIfMoved(text, sentence) : -Infinity
    paths = paths.map((stay, state) => {
      const offset = OFFSETS[state] ?? 0
      const from = best.score - cost > stay.score ? { ...best, score: best.score - cost } : stay
      const source = sources[index + offset]
      const ifKept = source && text.weight > 0 ? evidence(text, source, usualRatio) : 0
      const gain = offset === 0 ? Math.max(ifKept, ifMoved) : ifKept
      return { score: from.score + gain, offsets: [...from.offsets, offset] }
    })
  })
  return paths.reduce((a, b) => (b.score > a.score ? b : a)).offsets
}

/** The share of the letter runs of `part` that occur in `whole`. Runs that `other` has too are ignored. */
function containedShare(whole: Traits, part: Traits, other?: Traits): number {
  const ngrams = Array.from({ length: part.words.length - NGRAM_LENGTH + 1 }, (_, at) =>
    part.words.slice(at, at + NGRAM_LENGTH),
  ).filter((ngram) => !other?.words.includes(ngram))
  if (ngrams.length < MIN_NGRAMS) return 0
  return ngrams.filter((ngram) => whole.words.includes(ngram)).length / ngrams.length
}

function endsWith({ phrase }: Traits, end: Traits): boolean {
  const before = UNSPACED.test(end.phrase) && end.weight >= MIN_SUFFIX_WEIGHT.unspaced ? '' : ' '
  return (
    end.weight >= MIN_SUFFIX_WEIGHT.words && phrase !== end.phrase && phrase.endsWith(before + end.phrase)
  )
}

/** The indexes of cues that say different things but got the same translation. Short cues are exempt. */
function findRepeats(pairs: Pair[]): number[] {
  const digits = ({ words }: Traits): string => words.replace(/\D/g, '')
  const differ = (a: Traits, b: Traits): boolean =>
    digits(a) !== digits(b) || diceSimilarity(letterPairs(a.words), letterPairs(b.words)) < SIMILAR_SOURCES
  const isDistinctive = ({ weight }: Traits): boolean => weight >= MIN_DISTINCTIVE_WEIGHT
  const indexed = pairs.map((pair, index) => ({ ...pair, index }))
  return [...groupBy(indexed, ({ text }) => text.words).values()].flatMap((group) => {
    const [first] = group
    const isLongEnough =
      first && (isDistinctive(first.text) || group.filter(({ source }) => isDistinctive(source)).length > 1)
    const isRepeat =
      isLongEnough &&
      group.some(({ source }) => source.words !== first.source.words && differ(source, first.source))
    return isRepeat ? group.map(({ index }) => index) : []
  })
}

interface Comparison {
  pairs: Pair[]
  /** The median of the pairs' ratios. */
  usualRatio: number
  /** One for each translation. Empty if the lengths give too little evidence. */
  offsets: number[]
  /** Whether no sentence ends before the last of these cues, in the source or in the translation. */
  isInOneSentence: (first: number, last: number) => boolean
}

/** How much the texts vary in length. Never 0, so that two spreads can be compared by their ratio. */
function spreadOf(list: Traits[]): number {
  const weights = list.map(({ weight }) => weight + WEIGHT_SMOOTHING)
  return Math.log(Math.max(...weights) / Math.min(...weights)) + 0.1
}

/** An anchor that occurs in more than a third of the cues identifies none of them. */
function removeCommonAnchors(sources: Traits[]): void {
  const all = sources.flatMap(({ anchors }) => [...anchors])
  for (const [anchor, uses] of groupBy(all, (item) => item)) {
    if (uses.length <= Math.max(1, sources.length / 3)) continue
    for (const { anchors } of sources) anchors.delete(anchor)
  }
}

function pairOf(sources: string[], translations: string[], indexes: number[]): Pair {
  const traitsIn = (all: string[]): Traits => traitsOf(indexes.map((index) => all[index] ?? '').join(' '))
  const source = traitsIn(sources)
  const text = traitsIn(translations)
  return { source, text, ratio: logRatio(text, source) }
}

const medianRatio = (pairs: Pair[]): number =>
  pairs.map(({ ratio }) => ratio).sort((a, b) => a - b)[(pairs.length - 1) >> 1] ?? 0

/**
 * The sentences of several cues that are whole in the translation: each starts and ends in the same cues as its
 * source, and has its length. A slide would have moved its full stop.
 */
function findWholeSentences(
  sources: string[],
  translations: string[],
  sentences: number[][],
  cuePairs: Pair[],
): number[][] {
  const pairs = sentences.map((indexes) => {
    const single = indexes.length === 1 ? cuePairs[indexes[0] ?? 0] : undefined
    return single ?? pairOf(sources, translations, indexes)
  })
  const usualRatio = medianRatio(pairs)
  const endsAlike = (index: number): boolean =>
    isSentenceEnd(translations[index] ?? '') === isSentenceEnd(sources[index] ?? '')
  return sentences.filter((indexes, position) => {
    const [first = 0] = indexes
    return (
      indexes.length > 1 &&
      indexes.length <= MAX_SENTENCE_CUES &&
      [first - 1, ...indexes].every(endsAlike) &&
      indexes.every((index) => weightedLength(stripTags(translations[index] ?? '')) > 0) &&
      Math.abs((pairs[position]?.ratio ?? 0) - usualRatio) <= MAX_SENTENCE_EXCESS
    )
  })
}

/** `sentences` groups the indexes of the cues between which words may have moved. */
function compare(sourceTexts: string[], translations: string[], sentences: number[][]): Comparison {
  const pairs = sourceTexts.map((_, index) => pairOf(sourceTexts, translations, [index]))
  const sources = pairs.map(({ source }) => source)
  removeCommonAnchors(sources)
  const usualRatio = medianRatio(pairs)
  const texts = pairs.map(({ text }) => text)
  const whole = findWholeSentences(sourceTexts, translations, sentences, pairs)
  const sentenceOf = new Map(whole.flatMap((indexes) => indexes.map((index) => [index, indexes])))
  // If the translations hardly differ in length, the best offsets would be a matter of chance.
  const variesEnough = spreadOf(texts) > MIN_RELATIVE_SPREAD * spreadOf(sources)
  const offsets = variesEnough ? findOffsets(sources, texts, usualRatio, sentenceOf) : []
  const isInOneSentence = (first: number, last: number): boolean =>
    sentences.some((indexes) => indexes.includes(first) && indexes.includes(last)) &&
    !translations.slice(first, last).some(isSentenceEnd)
  return { pairs, usualRatio, offsets, isInOneSentence }
}

interface Slide {
  start: number
  length: number
  offset: number
}

/**
 * Full stops may be missing from a source, as in a transcript, or from its translation, as in Thai. Words that
 * moved then look like a slide, but only like a short one that stays inside its sentence.
 */
function slidesOf({ offsets, isInOneSentence }: Comparison): Slide[] {
  return offsets.flatMap((offset, start) => {
    if (offset === 0 || offset === offsets[start - 1]) return []
    const length = [...offsets.slice(start), NaN].findIndex((other) => other !== offset)
    const mayBeMovedWords =
      length <= MAX_MOVED_RUN &&
      isInOneSentence(start + Math.min(offset, 0), start + length - 1 + Math.max(offset, 0))
    return mayBeMovedWords ? [] : { start, length, offset }
  })
}

/** Runs of a subtitle's translations that belong to the source `offset` cues further on. */
export function findSlides(sources: string[], translations: string[]): Slide[] {
  const sentences = groupSentences(sources, () => true)
  return slidesOf(compare(sources, translations, sentences))
}

/** Whether the translation at `index` seems to include that of the next cue. */
function isMergedWithNext({ pairs, usualRatio, isInOneSentence }: Comparison, index: number): boolean {
  const pair = pairs[index]
  const next = pairs[index + 1]
  if (!pair || !next) return false
  const { source, text } = pair
  const excess = pair.ratio - usualRatio
  const third = (pairs[index - 1] ?? pairs[index + 2])?.text
  const containsNext =
    containedShare(text, next.text, third) > CONTAINS_NEXT.minShare &&
    containedShare(source, next.source) < CONTAINS_NEXT.maxSourceShare &&
    next.source.weight >= CONTAINS_NEXT.minSourceWeight
  if (containsNext && excess > MERGE_EXCESS.containingNext) return true
  if (endsWith(text, next.text) && !endsWith(source, next.source)) return true
  // The words may have been moved and not copied. This translation is then too long, and the next too short.
  if (next.text.weight === 0) return excess > MERGE_EXCESS.beforeEmpty
  if (isInOneSentence(index, index + 1)) return false
  return excess > MERGE_EXCESS.beforeShort && next.ratio - usualRatio < MERGE_EXCESS.short
}

/**
 * The indexes of translations that slid, were merged with the next, or repeat another cue's. Words may have
 * moved within each of `sentences`.
 */
export function findDisplaced(sources: string[], translations: string[], sentences: number[][]): number[] {
  if (sources.length < 2) return []
  const comparison = compare(sources, translations, sentences)
  const { pairs } = comparison
  const suspects = new Set<number>()
  function suspectRange(first: number, last: number): void {
    for (let index = first; index <= last; index++) suspects.add(index)
  }

  // A model that merged two cues may pad its reply soon after, with a repeat or an empty last cue.
  const padding = findRepeats(pairs)
  if (pairs.at(-1)?.text.weight === 0) padding.push(pairs.length - 1)
  for (const index of padding) suspectRange(index - SHORT_SLIDE, index)
  for (const { start, length } of slidesOf(comparison))
    suspectRange(start - SLIDE_MARGIN, start + length - 1 + SLIDE_MARGIN)
  for (const index of pairs.keys()) if (isMergedWithNext(comparison, index)) suspectRange(index, index + 1)
  return [...suspects].filter((index) => index >= 0 && index < pairs.length)
}
