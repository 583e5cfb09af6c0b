// Finds the exact shift of a run of phrases, and the evidence for it.
import type { Evidence } from './evidence.ts'
import { logSum, sum } from './log-odds.ts'
import type { Phrase } from './phrases.ts'
import type { Prior } from './prior.ts'
import { addUp, measureChance, weighPhrases } from './support.ts'

/** How many steps are tried on each side of the search's shift. */
const REACH = 16
/** A long run's peak is narrow, so it is tried less widely. */
const LONG_RUN = { phrases: 300, reach: 8 }
/** The shift is the mean of a window that reaches this many steps to each side. */
const WINDOW_REACH = 5
/**
 * With many phrases the peak is narrower than a step. It is flattened as if there were only this many, so that
 * its mean can fall between steps.
 */
const EFFECTIVE_PHRASES = 40

export interface Support {
  /** The best shift, in fractions of a step, and its standard deviation. */
  shift: number
  spread: number
  /** The log-odds against chance that the phrases belong at about that shift, with the prior counted in. */
  odds: number
  /** The log-odds at the likeliest whole step, without the prior, and each phrase's part in them. */
  peakOdds: number
  byPhrase: Float64Array
}

/**
 * The mean index in the window that holds the most weight. Two styles can each have a peak, and a mean of all the
 * weights would then suit neither.
 */
function centreOfPeak(weights: number[]): number {
  const windows = weights.map((_, centre) => {
    const from = Math.max(0, centre - WINDOW_REACH)
    const inside = weights.slice(from, centre + WINDOW_REACH + 1)
    const mass = sum(inside)
    return { mass, mean: sum(inside.map((weight, index) => weight * (from + index))) / mass }
  })
  return windows.reduce((a, b) => (b.mass > a.mass ? b : a)).mean
}

export function weighRun(
  evidence: Evidence,
  phrases: Phrase[],
  around: number,
  prior: Prior,
  reach = phrases.length > LONG_RUN.phrases ? LONG_RUN.reach : REACH,
): Support {
  const chance = measureChance(evidence, phrases, around)
  const tries = Array.from({ length: 2 * reach + 1 }, (_, index) => {
    const shift = around + index - reach
    const byPhrase = weighPhrases(evidence, phrases, shift, chance)
    const { total } = addUp(byPhrase)
    return { byPhrase, total, odds: total + prior(shift) }
  })
  const best = tries.reduce((a, b) => (b.odds > a.odds ? b : a))
  const sharpness = Math.min(1, EFFECTIVE_PHRASES / phrases.length)
  const weights = tries.map(({ odds }) => Math.exp((odds - best.odds) * sharpness))
  const centre = centreOfPeak(weights)
  return {
    shift: around - reach + centre,
    spread: Math.sqrt(sum(weights.map((weight, index) => weight * (index - centre) ** 2)) / sum(weights)),
    odds: logSum(tries.map(({ odds }) => odds)),
    peakOdds: best.total,
    byPhrase: best.byPhrase,
  }
}
