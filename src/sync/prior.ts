// How likely each correction is before any cue is compared with the speech. A cost is a negative log probability.
import { STEP_MS } from './batch-shape.ts'
import type { Evidence } from './evidence.ts'
import { LEAD_MS } from './landmarks.ts'
import type { Phrase } from './phrases.ts'

/** The share of subtitles that are in time, and how far their timing strays from the usual. */
const IN_TIME = { share: 0.6, spreadMs: 120 }
/** The chance of an offset falls with this power of its size, beyond about `scaleMs`. */
const OFFSET = { power: 1.5, scaleMs: 1500 }
/** The share of subtitles that cover only a part of the speech, as a forced track does. */
const PARTIAL_SHARE = 0.3
/** Where the first cue of any other starts. Gapless captions, as Whisper's, mostly start at zero. */
const START = { atZero: 0.15, ifGapless: 0.62, zeroSpreadMs: 40, wordSpreadMs: 250, anywhere: 0.1 }
/** Where its last cue ends: with the last word, after the time that its text takes, with the media, or anywhere. */
const END = {
  atWord: { share: 0.4, delayMs: -50, spreadMs: 400 },
  afterText: { share: 0.25, delayMs: -300, spreadMs: 600 },
  atEnd: { share: 0.2, delayMs: 0, spreadMs: 300 },
  anywhere: 0.15,
}
/** A last cue may outlast the media a little. Any more is rare, though media does get cut off. */
const OVERRUN = { freeMs: 1200, msPerCost: 300, maxCost: 4 }
/** Longer media is taken to be this long, which bounds what its two ends can prove. */
const LONGEST_SPAN_MS = 45_000

const bell = (ms: number, spreadMs: number): number =>
  Math.exp(-0.5 * (ms / spreadMs) ** 2) / (spreadMs * Math.sqrt(2 * Math.PI))

/** How much less likely an offset of this many steps is than a tiny one. */
function sizeCost(shift: number): number {
  return OFFSET.power * Math.log1p((Math.abs(shift) * STEP_MS) / OFFSET.scaleMs)
}

/** The probability that a mistimed subtitle is off by exactly this many steps. */
function chanceOfMove(shift: number): number {
  return ((OFFSET.power - 1) * STEP_MS * Math.exp(-sizeCost(shift))) / (2 * OFFSET.scaleMs)
}

function chanceOfShift(shift: number): number {
  const inTime = STEP_MS * bell(shift * STEP_MS, IN_TIME.spreadMs)
  return IN_TIME.share * inTime + (1 - IN_TIME.share) * chanceOfMove(shift)
}

/** The log probability of each shift for a whole subtitle. */
export type Prior = (shift: number) => number

export const PLAIN_PRIOR: Prior = (shift) => Math.log(chanceOfShift(shift))

/**
 * Favours a shift at which the subtitle starts and ends with the speech or the media. On a clip of a few cues,
 * that is much of what there is to go by. Any subtitle's start can be moved onto the first word, so the start only
 * shares the probability out among the shifts, and it is the end that adds evidence.
 */
export function spanPrior({ steps, spoken }: Evidence, phrases: Phrase[], startMs: number): Prior {
  const { start = 0, end = 0, expected = 0 } = phrases.at(-1) ?? {}
  const endMs = end * STEP_MS
  const unspokenMs = (end - start - expected) * STEP_MS
  const gaplessShare = phrases.filter(({ opening }) => opening !== 'afterGap').length / phrases.length
  const audioMs = steps * STEP_MS
  const rangeMs = Math.min(audioMs, LONGEST_SPAN_MS)
  const firstWordMs = spoken.startMs - LEAD_MS
  const zeroShare = START.atZero + START.ifGapless * gaplessShare
  const startOdds = (shift: number): number => {
    const ms = startMs + shift * STEP_MS
    const atWord = (1 - START.anywhere - zeroShare) * bell(ms - firstWordMs, START.wordSpreadMs)
    return START.anywhere + rangeMs * (zeroShare * bell(ms, START.zeroSpreadMs) + atWord)
  }
  const endOdds = (shift: number): number => {
    const after = (ms: number, { share, delayMs, spreadMs }: typeof END.atWord): number =>
      share * bell(endMs + shift * STEP_MS - ms - delayMs, spreadMs)
    const density =
      after(spoken.endMs, END.atWord) +
      after(spoken.endMs + unspokenMs, END.afterText) +
      after(audioMs, END.atEnd)
    return END.anywhere + rangeMs * density
  }
  let total = PARTIAL_SHARE + (1 - PARTIAL_SHARE) * START.anywhere
  const lowest = Math.floor((-startMs - 4 * START.wordSpreadMs) / STEP_MS)
  const highest = Math.ceil((firstWordMs - startMs + 4 * START.wordSpreadMs) / STEP_MS)
  for (let shift = lowest; shift <= highest; shift++)
    total += (1 - PARTIAL_SHARE) * chanceOfShift(shift) * (startOdds(shift) - START.anywhere)
  return (shift) => {
    const spanOdds = PARTIAL_SHARE + (1 - PARTIAL_SHARE) * startOdds(shift) * endOdds(shift)
    const overrunMs = endMs + shift * STEP_MS - audioMs
    const overrunCost = Math.min(
      OVERRUN.maxCost,
      Math.max(0, (overrunMs - OVERRUN.freeMs) / OVERRUN.msPerCost),
    )
    return Math.log((chanceOfShift(shift) * spanOdds) / total) - overrunCost
  }
}
