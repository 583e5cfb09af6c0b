// Reduces cues to phrases, whose edges say where the speaker may have paused. After this step a file with a word
// in each cue, or with rolling cues that overlap, looks like any other.
import type { TimeSpan } from '../subtitles/model.ts'
import { STEP_MS } from './batch-shape.ts'

export interface TimedCue extends TimeSpan {
  /** False for music and sounds, which no speech will match. */
  isSpeech: boolean
  /** Whether its text ends a sentence or a clause. */
  endsClause?: boolean
  /** How many letters and digits are spoken. */
  letters?: number
}

/** What comes before a phrase: a gap, or else a cue that ends a clause, or one that does not. */
export type Opening = 'afterGap' | 'afterClause' | 'midClause'

/** One or more spoken cues, with times in detector steps. */
export interface Phrase {
  start: number
  end: number
  opening: Opening
  /** From 0 to 1. The shorter the gap after it, the less its end says that the next start does not. */
  endWeight: number
  /** Its first cue lasts whole seconds, so its edges are loose. */
  isRound: boolean
  letters: number
  /** How many steps of speech its text should take. */
  expected: number
  /** Indexes into the cues. */
  firstCue: number
  lastCue: number
}

/** Captioners leave a frame or two between cues, which says nothing of the speech. */
const MIN_GAP_MS = 200
/** An end counts in full before a gap of this length. */
const FULL_GAP_MS = 1000
/** The end of the last phrase also counts towards how well the subtitle spans the speech. */
const LAST_END_WEIGHT = 0.5
/** A shorter cue in mid-clause is a word or two, after which a pause is unlikely. */
const WORD_MS = 1000
/** Cues that start this close together are shown together, as two languages or speakers are. */
const TOGETHER_MS = 200

/** Among this many phrases on each side, the one at this quantile of time for each letter is speech for this share. */
const PACE = { neighbours: 8, quantile: 0.3, spokenShare: 0.9 }
const MAX_SPOKEN_SHARE = 0.95

/** To within the rounding of times that were rescaled. */
const isWholeSeconds = (ms: number): boolean => Math.abs(ms - 1000 * Math.round(ms / 1000)) < 2

/** Returns undefined if `cue` goes on with the phrase that `before` is in. */
function openingOf(before: TimedCue | undefined, cue: TimedCue): Opening | undefined {
  // Many tools start the first cue at zero wherever the speech starts, so it says as little as any.
  if (!before) return 'midClause'
  const sinceMs = cue.startMs - before.startMs
  if (cue.startMs - before.endMs >= MIN_GAP_MS) return 'afterGap'
  if (before.endsClause && sinceMs >= TOGETHER_MS) return 'afterClause'
  return sinceMs < WORD_MS ? undefined : 'midClause'
}

/**
 * The pace of the speaker shows in the phrases nearby that have the most text for their length, since those hold
 * no pause. A phrase with less text must hold one, which places it even if both its edges are in mid-speech.
 */
function setExpectedSpeech(phrases: Phrase[]): void {
  const paces = Float64Array.from(phrases, ({ start, end, letters }) => (end - start) / Math.max(1, letters))
  phrases.forEach((phrase, index) => {
    const nearby = paces.slice(Math.max(0, index - PACE.neighbours), index + PACE.neighbours + 1).sort()
    const pace = PACE.spokenShare * (nearby[Math.floor(nearby.length * PACE.quantile)] ?? 0)
    phrase.expected = Math.min(pace * phrase.letters, MAX_SPOKEN_SHARE * (phrase.end - phrase.start))
  })
}

/** `cues` must be sorted by start. Their times are multiplied by `rate`. */
export function toPhrases(cues: TimedCue[], rate: number): Phrase[] {
  const toSteps = (ms: number): number => Math.round((ms * rate) / STEP_MS)
  const phrases: Phrase[] = []
  let before: TimedCue | undefined
  let overlap = 0
  cues.forEach((cue, index) => {
    if (!cue.isSpeech) return
    const opening = openingOf(before, cue)
    const start = toSteps(cue.startMs)
    const end = Math.max(start + 1, toSteps(cue.endMs))
    const letters = cue.letters ?? end - start
    const last = phrases.at(-1)
    if (opening) {
      if (last && before) {
        overlap = Math.max(0, last.end - start)
        last.end = Math.max(last.start + 1, Math.min(last.end, start))
        last.endWeight = opening === 'afterGap' ? Math.min(1, (cue.startMs - before.endMs) / FULL_GAP_MS) : 0
      }
      const lengthMs = cue.endMs - cue.startMs
      const isRound = isWholeSeconds(lengthMs) || isWholeSeconds(lengthMs * rate)
      const place = { firstCue: index, lastCue: index }
      phrases.push({
        start,
        end,
        opening,
        endWeight: LAST_END_WEIGHT,
        isRound,
        letters,
        expected: 0,
        ...place,
      })
    } else if (last) {
      last.end = Math.max(last.end, end)
      last.letters += letters
      last.lastCue = index
    }
    before = cue
  })
  // Rolling cues stay on screen through the next one. The last has no next one to show where its speech ends.
  const last = phrases.at(-1)
  if (last) last.end = Math.max(last.start + Math.ceil((last.end - last.start) / 2), last.end - overlap)
  setExpectedSpeech(phrases)
  return phrases
}
