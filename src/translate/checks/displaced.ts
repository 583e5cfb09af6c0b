// Finds translations that stand under the wrong id. No format proves that a text belongs to its id, so
// this goes by what survives translation: length, names, numbers, tags and final punctuation. A false
// alarm costs a request and nothing else, since a cue sent alone cannot be displaced.
import { groupBy } from '../../text/group-by.ts'
import { letterPairs, likeness } from '../../text/likeness.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import { UNSPACED, weightOf } from '../../text/scripts.ts'

/** How many cues a text may have slid by. The first is the right place. */
const OFFSETS = [0, 1, -1, 2, -2, 3]
/** The evidence, as a log-likelihood, that starting or ending a slide has to outweigh. */
const SLIDE_COST = 3
/** A slide of up to so many cues may leave too little evidence of its own. */
const SHORT_SLIDE = 10
/** The spread of the log of a translation's length over its source's, and of that over another cue's. */
const [OWN_SPREAD, OTHER_SPREAD] = [0.2, 0.6]

interface Traits {
  /** Its letters and digits, and the same with spaces between words. */
  words: string
  phrase: string
  weight: number
  anchors: Set<string>
  ending: string
}

function traitsOf(tagged: string): Traits {
  const text = stripTags(tagged).toLowerCase()
  // Names and cognates keep their first letters through inflection.
  const stems = (text.match(/\p{L}{4,}|\d+/gu) ?? []).map((word) => word.slice(0, 5))
  const last = text.replace(/[\p{Pe}\p{Pf}\p{Cf}"'\s]+$/u, '').slice(-1)
  return {
    words: text.replace(/[^\p{L}\p{N}]/gu, ''),
    phrase: text.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ').trim(),
    weight: weightOf(text),
    anchors: new Set([...stems, ...(tagged.match(/<\d+\/?>/g) ?? [])]),
    ending: /[?？؟]/.test(last) ? 'question' : /[.!。！।]/.test(last) ? 'stop' : 'open',
  }
}

const logRatio = (text: Traits, source: Traits): number => Math.log((text.weight + 5) / (source.weight + 5))

/** How much likelier it is that a text translates a source cue than that it translates some other. */
function evidence(text: Traits, source: Traits, usualRatio: number): number {
  const density = (spread: number): number =>
    Math.exp(-0.5 * ((logRatio(text, source) - usualRatio) / spread) ** 2) / spread
  const shared = [...text.anchors].filter((anchor) => source.anchors.has(anchor)).length
  return (
    Math.log(0.1 + (0.9 * density(OWN_SPREAD)) / Math.max(density(OTHER_SPREAD), 1e-9)) +
    2 * Math.min(shared, 3) +
    (text.ending === source.ending ? 0.4 : -0.8)
  )
}

/** The likeliest offset of each text, by the Viterbi algorithm. */
function findOffsets(sources: Traits[], texts: Traits[], usualRatio: number): number[] {
  let paths = OFFSETS.map((offset) => ({ score: offset === 0 ? 0 : -SLIDE_COST, offsets: [] as number[] }))
  texts.forEach((text, index) => {
    const best = paths.reduce((a, b) => (b.score > a.score ? b : a))
    // An empty cue is where a model that has merged two gets back in step.
    const cost = texts[index - 1]?.weight === 0 ? 0.5 : SLIDE_COST
    paths = paths.map((stay, state) => {
      const offset = OFFSETS[state] ?? 0
      const from = best.score - cost > stay.score ? { ...best, score: best.score - cost } : stay
      const source = sources[index + offset]
      const gain = source && text.weight > 0 ? evidence(text, source, usualRatio) : 0
      return { score: from.score + gain, offsets: [...from.offsets, offset] }
    })
  })
  return paths.reduce((a, b) => (b.score > a.score ? b : a)).offsets
}

/** The share of `part` that `whole` holds, by runs of four letters. Those that `other` has too prove nothing. */
function heldShare(whole: Traits, part: Traits, other?: Traits): number {
  const runs = Array.from({ length: part.words.length - 3 }, (_, at) => part.words.slice(at, at + 4)).filter(
    (run) => !other?.words.includes(run),
  )
  return runs.length < 5 ? 0 : runs.filter((run) => whole.words.includes(run)).length / runs.length
}

function endsWith({ phrase }: Traits, end: Traits): boolean {
  const before = UNSPACED.test(end.phrase) && end.weight >= 10 ? '' : ' '
  return end.weight >= 2 && phrase !== end.phrase && phrase.endsWith(before + end.phrase)
}

/** Cues that say different things and got the same translation. Short ones may well. */
function findRepeats(pairs: { source: Traits; text: Traits }[]): number[] {
  const digits = ({ words }: Traits): string => words.replace(/\D/g, '')
  const differ = (a: Traits, b: Traits): boolean =>
    digits(a) !== digits(b) || likeness(letterPairs(a.words), letterPairs(b.words)) < 0.7
  const placed = pairs.map((pair, index) => ({ ...pair, index }))
  return [...groupBy(placed, ({ text }) => text.words).values()].flatMap((group) => {
    const [first] = group
    const isTelling =
      first && (first.text.weight >= 12 || group.filter(({ source }) => source.weight >= 12).length > 1)
    const isRepeat =
      isTelling &&
      group.some(({ source }) => source.words !== first.source.words && differ(source, first.source))
    return isRepeat ? group.map(({ index }) => index) : []
  })
}

interface Compared {
  pairs: { source: Traits; text: Traits; ratio: number }[]
  usualRatio: number
  offsets: number[]
}

function spreadOf(list: Traits[]): number {
  const weights = list.map(({ weight }) => weight + 5)
  return Math.log(Math.max(...weights) / Math.min(...weights)) + 0.1
}

function compare(sourceTexts: string[], translations: string[]): Compared {
  const pairs = sourceTexts.map((tagged, index) => {
    const [source, text] = [traitsOf(tagged), traitsOf(translations[index] ?? '')]
    return { source, text, ratio: logRatio(text, source) }
  })
  const sources = pairs.map(({ source }) => source)
  // What most cues hold tells none of them apart.
  for (const [anchor, { length }] of groupBy(
    sources.flatMap(({ anchors }) => [...anchors]),
    (held) => held,
  ))
    if (length > Math.max(1, sources.length / 3)) for (const { anchors } of sources) anchors.delete(anchor)
  const usualRatio = pairs.map(({ ratio }) => ratio).sort((a, b) => a - b)[(pairs.length - 1) >> 1] ?? 0
  const texts = pairs.map(({ text }) => text)
  // Where the translations hardly differ in length, the best fit would be found by chance.
  const isTelling = spreadOf(texts) > 0.4 * spreadOf(sources)
  return { pairs, usualRatio, offsets: isTelling ? findOffsets(sources, texts, usualRatio) : [] }
}

/** Runs of translations that belong to the source `offset` cues further on. */
export function findSlides(
  sources: string[],
  translations: string[],
): { start: number; length: number; offset: number }[] {
  const { offsets } = compare(sources, translations)
  return offsets.flatMap((offset, start) => {
    if (offset === 0 || offset === offsets[start - 1]) return []
    const length = [...offsets.slice(start), NaN].findIndex((other) => other !== offset)
    return { start, length, offset }
  })
}

/** The indexes of translations that slid, that took in the next cue, or that repeat another cue's. */
export function findDisplaced(sources: string[], translations: string[]): number[] {
  if (sources.length < 2) return []
  const { pairs, usualRatio, offsets } = compare(sources, translations)
  const suspects = new Set<number>()
  // A repeated cue, or an empty last one, may pad out a reply that has merged two cues a little earlier.
  const padding = [...findRepeats(pairs), ...(pairs.at(-1)?.text.weight === 0 ? [pairs.length - 1] : [])]
  for (const index of padding) for (let near = index - SHORT_SLIDE; near <= index; near++) suspects.add(near)
  // The cues at a slide's ends are the merged and the split one, and its ends are not known exactly.
  offsets.forEach((offset, index) => {
    for (let near = index - 3; offset !== 0 && near <= index + 3; near++) suspects.add(near)
  })

  pairs.forEach(({ source, text, ratio }, index) => {
    const next = pairs[index + 1]
    if (!next) return
    const third = (pairs[index - 1] ?? pairs[index + 2])?.text
    const holdsNext =
      heldShare(text, next.text, third) > 0.7 &&
      heldShare(source, next.source) < 0.4 &&
      next.source.weight >= 8
    const hasAbsorbed =
      (holdsNext && ratio - usualRatio > 0.15) ||
      (endsWith(text, next.text) && !endsWith(source, next.source))
    // Without the next one's words, a cue that is twice its due beside one that is half shows a merge.
    const hasDrained =
      next.text.weight === 0
        ? ratio - usualRatio > 0.1
        : ratio - usualRatio > 0.5 && next.ratio - usualRatio < -0.9
    if (hasAbsorbed || hasDrained) suspects.add(index).add(index + 1)
  })
  return [...suspects].filter((index) => index >= 0 && index < pairs.length)
}
