// Decides among moving a subtitle, confirming that it is in time, and declining. All thresholds are log-odds.
import { STEP_MS } from './batch-shape.ts'
import { type Correction, NO_CORRECTION } from './correction.ts'
import { weighAsDescriptions } from './descriptions.ts'
import type { Evidence } from './evidence.ts'
import type { Fit, Fits } from './fit.ts'
import { sum } from './log-odds.ts'
import type { TimedCue } from './phrases.ts'
import { INCONCLUSIVE, MISMATCH } from './refusals.ts'
import { distancesMs, toCorrection } from './to-correction.ts'

/** Timings that differ by less are the same answer, and a smaller move is only a touch-up. */
const DIFFERENT_MS = 700
/** Two timings differ if the cue at this quantile of their distances does. */
const DIFFERENT_QUANTILE = 0.75
/**
 * The odds over chance that a fit needs. Those of a move are what is left after its cost, which grows with its
 * size from about 5, so in all it needs more than a subtitle that stays.
 */
const OVER_CHANCE = { staying: 5, moving: 1.5 }
/** How the subtitle spans the speech counts towards those odds, but this much must come from the speech itself. */
const FROM_SPEECH = { offset: 3, rate: 8 }
/** A move must also beat staying put, by more the larger it is. */
const OVER_STAYING = { least: 1, perLogSecond: 1.5 }
/** And it must beat every different timing. */
const OVER_RIVAL = 2
/** A subtitle whose own times fit the speech worse than this is at odds with its media. */
const MISMATCH_ODDS = -8
/** A subtitle spans the speech if each of its ends is in one of these ranges around an end of the speech or media. */
const SPANS_MS = {
  zero: { from: -300, to: 300 },
  firstWord: { from: -600, to: 600 },
  lastWord: { from: -1000, to: 2000 },
  mediaEnd: { from: -600, to: 1300 },
}
/** A subtitle outlasts its media if it ends this long after it. */
const OUTLAST_MS = 800
/** Where only one offset is possible, the speech need only not oppose it. More phrases should show more. */
const ONLY_PLACE = { freePhrases: 6, perPhrase: 0.15 }

export interface Verdict {
  fit: Fit
  correction: Correction
  /** The fit's log-odds, less those that it needs. */
  surplus: number
  declined?: string
}

const isIn = (ms: number, { from, to }: typeof SPANS_MS.zero): boolean => ms > from && ms < to

/**
 * Whether the subtitle outlasts the media, and one offset makes it span the speech exactly, as when an intro was
 * trimmed. Its own times are then unlikely, and so is any other offset.
 */
function isOnlyPlace({ steps, spoken }: Evidence, { rate, runs: [run, ...others], phrases }: Fit): boolean {
  if (!run || others.length > 0 || rate !== 1) return false
  const startMs = (phrases[0]?.start ?? 0) * STEP_MS
  const endMs = (phrases.at(-1)?.end ?? 0) * STEP_MS
  const audioMs = steps * STEP_MS
  const offsetMs = run.shift * STEP_MS
  const isStart = (ms: number): boolean =>
    isIn(ms, SPANS_MS.zero) || isIn(ms - spoken.startMs, SPANS_MS.firstWord)
  const isEnd = (ms: number): boolean =>
    isIn(ms - spoken.endMs, SPANS_MS.lastWord) || isIn(ms - audioMs, SPANS_MS.mediaEnd)
  return endMs > audioMs + OUTLAST_MS && isStart(startMs + offsetMs) && isEnd(endMs + offsetMs)
}

/** What a fit has to spare over chance, and the margins that it needs over staying put and over a rival. */
function demandsOn(
  evidence: Evidence,
  fit: Fit,
  farthestMs: number,
): { surplus: number; overStaying: number; overRival: number } {
  if (farthestMs <= DIFFERENT_MS)
    return { surplus: fit.odds - OVER_CHANCE.staying, overStaying: 0, overRival: OVER_RIVAL }
  const speechOdds = sum(fit.runs.map(({ peakOdds }) => peakOdds))
  if (isOnlyPlace(evidence, fit)) {
    const needed = ONLY_PLACE.perPhrase * Math.max(0, fit.phrases.length - ONLY_PLACE.freePhrases)
    return { surplus: speechOdds - needed, overStaying: OVER_STAYING.least, overRival: OVER_STAYING.least }
  }
  const fromSpeech = fit.rate === 1 ? FROM_SPEECH.offset : FROM_SPEECH.rate
  return {
    surplus: Math.min(fit.odds - OVER_CHANCE.moving, speechOdds - fromSpeech),
    overStaying: OVER_STAYING.least + OVER_STAYING.perLogSecond * Math.log1p(farthestMs / 1000),
    overRival: OVER_RIVAL,
  }
}

export function judge(evidence: Evidence, cues: TimedCue[], { fits, staying }: Fits): Verdict {
  const asDescriptions = weighAsDescriptions(evidence, staying.phrases)
  const isMismatch = (staying.runs[0]?.peakOdds ?? 0) < MISMATCH_ODDS && asDescriptions < 0
  const stay = (surplus: number): Verdict => ({ fit: staying, correction: NO_CORRECTION, surplus })
  const decline = (surplus: number, mismatch = MISMATCH.noFit): Verdict => ({
    ...stay(surplus),
    declined: isMismatch ? mismatch : INCONCLUSIVE.weakFit,
  })

  const [fit = staying] = fits
  const correction = toCorrection(cues, fit)
  const farthestMs = distancesMs(cues, correction, NO_CORRECTION).at(-1) ?? 0
  const { surplus, overStaying, overRival } = demandsOn(evidence, fit, farthestMs)
  const rival = fits.find((other) => {
    const distances = distancesMs(cues, correction, toCorrection(cues, other))
    return (distances[Math.floor(cues.length * DIFFERENT_QUANTILE)] ?? 0) > DIFFERENT_MS
  })
  if (surplus < 0) return decline(surplus)
  if (farthestMs > 0 && fit.odds - Math.max(staying.odds, asDescriptions) < overStaying) {
    const ownSurplus = staying.odds - OVER_CHANCE.staying
    return ownSurplus < 0 ? decline(ownSurplus) : stay(ownSurplus)
  }
  if (rival && fit.odds - rival.odds < overRival) return decline(surplus, MISMATCH.twoFits)
  return { fit, correction, surplus }
}
