// Decides among moving a subtitle, confirming that it is in time, and declining. All thresholds are log-odds.
import { STEP_MS } from './batch-shape.ts'
import { type Correction, NO_CORRECTION } from './correction.ts'
import type { Evidence } from './evidence.ts'
import type { Fit, Fits } from './fit.ts'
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
const OVER_CHANCE = { staying: 5, moving: 2 }
/** A move must also beat staying put, by more the larger it is. */
const OVER_STAYING = { least: 1, perLogSecond: 1.5 }
/** And it must beat every different timing. */
const OVER_RIVAL = 1.5
/** A subtitle whose own times fit the speech worse than this is at odds with its media. */
const MISMATCH_ODDS = -8
/** How close to the ends of the speech and the media the ends of a subtitle are when it spans them. */
const SPAN_SLACK_MS = { beforeZero: 300, afterFirstWord: 600, beforeLastWord: 1000, afterEnd: 1300 }

/** With more phrases than this, a right timing has evidence enough without its span. */
const FEW_PHRASES = 8
/** A subtitle outlasts its media if it ends this many steps after it. */
const OUTLAST_STEPS = 800 / STEP_MS

export interface Verdict {
  fit: Fit
  correction: Correction
  /** The fit's log-odds, less those that it needs. */
  surplus: number
  declined?: string
}

/**
 * Whether a short subtitle starts late and outlasts the media, and one offset makes it span the speech exactly, as
 * when an intro was trimmed. Its own times cannot be right then, and no other offset can.
 */
function isOnlyPlace({ steps, spoken }: Evidence, { rate, runs: [run, ...others], phrases }: Fit): boolean {
  if (!run || others.length > 0 || rate !== 1 || phrases.length > FEW_PHRASES) return false
  const spansAt = (shift: number): { start: boolean; end: boolean } => {
    const startMs = ((phrases[0]?.start ?? 0) + shift) * STEP_MS
    const endMs = ((phrases.at(-1)?.end ?? 0) + shift) * STEP_MS
    return {
      start: startMs > -SPAN_SLACK_MS.beforeZero && startMs < spoken.startMs + SPAN_SLACK_MS.afterFirstWord,
      end:
        endMs > spoken.endMs - SPAN_SLACK_MS.beforeLastWord &&
        endMs < steps * STEP_MS + SPAN_SLACK_MS.afterEnd,
    }
  }
  const moved = spansAt(run.shift)
  const outlasts = (phrases.at(-1)?.end ?? 0) > steps + OUTLAST_STEPS
  return moved.start && moved.end && outlasts && !spansAt(0).start
}

export function judge(evidence: Evidence, cues: TimedCue[], { fits, staying }: Fits): Verdict {
  const [fit = staying] = fits
  const correction = toCorrection(cues, fit)
  const rival = fits.find((other) => {
    const distances = distancesMs(cues, correction, toCorrection(cues, other))
    return (distances[Math.floor(cues.length * DIFFERENT_QUANTILE)] ?? 0) > DIFFERENT_MS
  })
  const isClear = fit.odds - (rival?.odds ?? -Infinity) >= OVER_RIVAL
  const isMismatch = (staying.runs[0]?.peakOdds ?? 0) < MISMATCH_ODDS
  const decline = (surplus: number, mismatch = MISMATCH.noFit): Verdict => ({
    fit: staying,
    correction: NO_CORRECTION,
    surplus,
    declined: isMismatch ? mismatch : INCONCLUSIVE.weakFit,
  })

  const farthestMs = distancesMs(cues, correction, NO_CORRECTION).at(-1) ?? 0
  let surplus = fit.odds - OVER_CHANCE.staying
  let needed = 0
  if (farthestMs > DIFFERENT_MS) {
    surplus = fit.odds - OVER_CHANCE.moving
    needed = OVER_STAYING.least + OVER_STAYING.perLogSecond * Math.log1p(farthestMs / 1000)
    if (isOnlyPlace(evidence, fit)) {
      // The offset was not picked for its fit, so it is enough that the speech is more for it than against.
      surplus = Math.max(surplus, fit.runs[0]?.peakOdds ?? 0)
      needed = OVER_STAYING.least
    }
  }
  if (surplus < 0) return decline(surplus)
  if (farthestMs > 0 && fit.odds - staying.odds < needed) {
    const ownSurplus = staying.odds - OVER_CHANCE.staying
    if (ownSurplus < 0) return decline(ownSurplus)
    return { fit: staying, correction: NO_CORRECTION, surplus: ownSurplus }
  }
  return isClear ? { fit, correction, surplus } : decline(surplus, MISMATCH.twoFits)
}
