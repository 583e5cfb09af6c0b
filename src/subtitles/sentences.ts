// Joins the segments of consecutive cues into sentences.
import { baseLanguage } from '../text/language.ts'
import { stripTags } from '../text/numbered-tags.ts'
import { weightedLength } from '../text/scripts.ts'
import { endsSentence } from '../text/sentences.ts'
import { breakCost, joinLines } from './break-points.ts'
import { durationMs, speakerOf } from './cues.ts'
import { isFunctionWord, roleOf } from './function-words.ts'
import type { Cue } from './model.ts'
import type { Segment } from './segments.ts'

export interface SegmentedCue {
  cue: Cue
  segments: Segment[]
  /** Overrules the text on whether the cue's last sentence goes on in the next cue. */
  joinsNext?: boolean
}

/** One segment of a sentence. */
export interface Part {
  /** Indexes of its cue, and of the segment in that cue. */
  cue: number
  index: number
  segment: Segment
  /** Its share of its cue's time. */
  durationMs: number
}

/** A sentence does not go on over a pause of `pauseMs`. A longer one than `letters` is cut at its best break. */
const LIMITS = {
  // Netflix's guide ends a sentence at two seconds. Small models drop clauses from longer sentences.
  punctuated: { pauseMs: 2000, letters: 260 },
  // Pauses are all that automatic captions show of their sentences.
  unpunctuated: { pauseMs: 500, letters: 130 },
}
/** Text counts as punctuated if it has a sentence's end in every so many letters. */
const LETTERS_PER_END = 500
/** Where full stops are written, no more than this share of the cues that go on start with a name. */
const MOST_NAMES = 0.25
/** A sentence that is too long is not cut before this share of the limit. */
const LEAST_FILL = 0.3
/** In choosing where to cut, a second of silence outweighs the difference between any two breaks in the text. */
const PAUSE_GAIN_PER_MS = 0.001
/** Cues that share more than this part of the shorter one's time are on screen together. */
const MOST_OVERLAP = 0.5

const ELLIPSIS_AFTER = /\s*(?:\.\.\.|…)$/
const ELLIPSIS_BEFORE = /^(?:\.\.\.|…)\s*/
/** A first word with a capital, in text that has small letters. English writes "I" so anywhere. */
const CAPITALISED =
  /^[^\p{L}\p{N}]*(?!I\b)(\p{Lu}[\p{Ll}\p{M}'’]*)(?![\p{L}\p{N}])(?<=\p{Ll}|\p{Lu}(?=.*\p{Ll}))/u
const INNER_WORD = /(?<=[\p{Ll},] )\p{L}[\p{L}\p{M}'’]*/gu
/** Japanese subtitles have no full stops, but a sentence goes on only after a particle or a linking form. */
const JAPANESE_CONNECTIVE = /(?:[はがをにでともへのてしやばり]|から|けど|なら|たら|まで|[…―─—-])$/

/** How a file uses punctuation and capitals, which tells where its sentences end when no mark does. */
interface Habits {
  isPunctuated: boolean
  /** It often starts a cue with a capital after no mark. */
  omitsFullStops: boolean
  /** For each word: how much more often it has a capital inside a sentence than not. Names score above zero. */
  capitals: Map<string, number>
}

function findHabits(cues: SegmentedCue[], language: string): Habits {
  const texts = cues.flatMap(({ segments }) =>
    segments.flatMap(({ text, isLabel }) => (isLabel ? [] : stripTags(text))),
  )
  const capitals = new Map<string, number>()
  for (const [word] of texts.join('\n').matchAll(INNER_WORD)) {
    const key = word.toLowerCase()
    capitals.set(key, (capitals.get(key) ?? 0) + (word === key ? -1 : 1))
  }
  const countEnds = (pattern: RegExp): number => texts.filter((text) => pattern.test(text)).length
  // Many subtitles have question marks and no full stops, so those count only in a short text.
  const ends = countEnds(/(?<!\.)[.。।۔]\p{Pe}?["”’»]?$/u) + Math.min(1, countEnds(/[?!？！؟]\p{P}*$/u))
  const afterNoMark = texts.filter((_, index) => /[\p{L}\p{N}]$/u.test(texts[index - 1] ?? ''))
  const capitalised = afterNoMark.filter((text) => CAPITALISED.test(text)).length
  return {
    isPunctuated: ends * LETTERS_PER_END >= weightedLength(texts.join('')),
    // German capitalises its nouns.
    omitsFullStops:
      capitalised > Math.max(1, MOST_NAMES * afterNoMark.length) && baseLanguage(language) !== 'de',
    capitals,
  }
}

/** Whether `next` starts a sentence, although no mark has ended the one `before`. */
function startsAfresh(before: string, next: string, habits: Habits, language: string): boolean {
  // Dots that pick up none lead into speech that was already under way, as in a series of clips.
  if (ELLIPSIS_BEFORE.test(next)) return !ELLIPSIS_AFTER.test(before)
  if (/[,;:，、]$/.test(before)) return false
  if (!habits.isPunctuated && baseLanguage(language) === 'ja') return !JAPANESE_CONNECTIVE.test(before)
  const word = CAPITALISED.exec(next)?.[1]
  if (word === undefined) return false
  const score = habits.capitals.get(word.toLowerCase()) ?? 0
  const lastRole = roleOf(/[\p{L}'’]*$/u.exec(before)?.[0] ?? '', language)
  if (lastRole === 'bound' || lastRole === 'link') return false
  if (score < 0 || (score === 0 && isFunctionWord(word, language))) return true
  if (lastRole === 'clause' || lastRole === 'phrase') return false
  return habits.omitsFullStops || (!habits.isPunctuated && score === 0)
}

/** Whether two cues are one speaker's, one after the other and in one place. Signs are placed at a point. */
function isOneVoice(cue: Cue, next: Cue): boolean {
  const overlapMs = cue.endMs - next.startMs
  return (
    overlapMs <= MOST_OVERLAP * Math.min(durationMs(cue), durationMs(next)) &&
    cue.position?.point === undefined &&
    next.position?.point === undefined &&
    cue.language === next.language &&
    cue.style?.color === next.style?.color &&
    // A voice is often named only on its first cue.
    [undefined, speakerOf(cue)?.split(', then ').at(-1)].includes(speakerOf(next)?.split(', then ')[0])
  )
}

function goesOn(current: SegmentedCue, next: SegmentedCue, habits: Habits, language: string): boolean {
  const last = current.segments.at(-1)
  const [first] = next.segments
  if (!last || !first) return false
  if (current.joinsNext !== undefined) return current.joinsNext
  const { pauseMs } = LIMITS[habits.isPunctuated ? 'punctuated' : 'unpunctuated']
  return (
    !(last.isLabel || last.trail || first.isLabel || first.startsTurn) &&
    next.cue.startMs - current.cue.endMs < pauseMs &&
    isOneVoice(current.cue, next.cue) &&
    !endsSentence(last.text, first.text, language) &&
    !startsAfresh(stripTags(last.text), stripTags(first.text), habits, language)
  )
}

/** Cuts a sentence that is too long, between cues: at a pause, or else where a clause ends. */
function cutToLength(parts: Part[], cues: SegmentedCue[], limit: number, language: string): Part[][] {
  const lengths = parts.map(({ segment }) => weightedLength(stripTags(segment.text)))
  const costAfter = (index: number): number => {
    const [part, next] = parts.slice(index, index + 2)
    const { cue, joinsNext } = cues[part?.cue ?? -1] ?? {}
    if (!part || !next || !cue || joinsNext) return Infinity
    const pauseMs = (cues[next.cue]?.cue.startMs ?? 0) - cue.endMs
    const cost = breakCost(stripTags(part.segment.text), stripTags(next.segment.text), true, language)
    return cost - PAUSE_GAIN_PER_MS * Math.max(0, pauseMs)
  }
  const sentences: Part[][] = []
  let left = lengths.reduce((sum, length) => sum + length, 0)
  let start = 0
  while (left > limit) {
    let best = { cost: Infinity, end: parts.length, length: left }
    for (let index = start, length = 0; index < parts.length - 1; index++) {
      length += lengths[index] ?? 0
      if (length > limit && best.cost < Infinity) break
      const isBalanced = Math.min(length, left - length) >= LEAST_FILL * limit
      const cost = costAfter(index) + (isBalanced ? 0 : 1)
      if (cost < Infinity && cost <= best.cost) best = { cost, end: index + 1, length }
    }
    sentences.push(parts.slice(start, best.end))
    start = best.end
    left -= best.length
  }
  return start < parts.length ? [...sentences, parts.slice(start)] : sentences
}

function partsOf({ cue, segments }: SegmentedCue, cueIndex: number): Part[] {
  const weights = segments.map(({ text }) => weightedLength(stripTags(text)) + 1)
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  return segments.map((segment, index) => ({
    cue: cueIndex,
    index,
    segment,
    durationMs: (Math.max(0, durationMs(cue)) * (weights[index] ?? 0)) / total,
  }))
}

/** Every segment is in one sentence, and a sentence has at most one segment of each cue. */
export function joinIntoSentences(cues: SegmentedCue[], language: string): Part[][] {
  const habits = findHabits(cues, language)
  const runs: Part[][] = []
  cues.forEach((cue, cueIndex) => {
    const previous = cues[cueIndex - 1]
    for (const part of partsOf(cue, cueIndex)) {
      if (part.index === 0 && previous && goesOn(previous, cue, habits, language)) runs.at(-1)?.push(part)
      else runs.push([part])
    }
  })
  const { letters } = LIMITS[habits.isPunctuated ? 'punctuated' : 'unpunctuated']
  return runs.flatMap((parts) => cutToLength(parts, cues, letters, language))
}

/** Joins the texts of a sentence's parts. The dots and hyphens that only say that it goes on are left out. */
export function joinParts(texts: string[]): string {
  return texts.reduce((joined, text) => {
    if (/\p{L}-$/u.test(joined)) return joined + text
    return joinLines([joined.replace(ELLIPSIS_AFTER, ''), text.replace(ELLIPSIS_BEFORE, '')])
  })
}
