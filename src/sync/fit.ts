// Chooses the frame-rate ratio and the cuts that fit the audio best.
import type { TimeSpan } from '../subtitles/model.ts'
import { STEP_MS } from './batch-shape.ts'
import type { Evidence, Probe } from './evidence.ts'
import { dropWeakRuns } from './prune.ts'
import { offsetCost, type Path, type SearchBounds, searchPath } from './search.ts'
import { sum, type Support, weighPath } from './support.ts'

export interface TimedCue extends TimeSpan {
  /** False for music and sounds, which no speech will match. */
  isSpeech: boolean
}

interface Fit extends Path {
  rate: number
  probes: Probe[]
}

export interface WeighedFit extends Fit {
  support: Support
  /** How unlikely such a correction is before listening, as a negative logarithm. */
  cost: number
}

const FILM = 24_000 / 1001
/** Ratios among 23.976, 24 and 25 frames a second. Those in one row differ by a thousandth. */
const RATE_FAMILIES = [
  [1, 24 / FILM, FILM / 24],
  [25 / FILM, 25 / 24],
  [FILM / 25, 24 / 25],
] as const
const RATE_COST = 4
const ODD_RATE_COST = 12
/** Five minutes, and a little to spare. */
const MAX_OFFSET_MS = 305_000
/** Breaks may add this much to the largest offset. */
const MAX_BREAKS_MS = 30 * 60_000
/** A step of a staircase that drift leaves is no higher than this. */
const LARGEST_STAIR = 2000 / STEP_MS

function toProbes(cues: TimedCue[], rate: number): Probe[] {
  return cues.map(({ startMs, endMs, isSpeech }, index) => ({
    start: Math.round((startMs * rate) / STEP_MS),
    end: Math.round((Math.max(startMs, endMs) * rate) / STEP_MS),
    isSpeech,
    endWeight: (cues[index + 1]?.startMs ?? Infinity) - endMs < 200 ? 0.6 : 1,
  }))
}

function rateCost(rate: number): number {
  if (rate === 1) return 0
  return RATE_FAMILIES.flat().includes(rate) ? RATE_COST : ODD_RATE_COST
}

/** The rate that levels a staircase of small cuts, which is what the clock of a separate recorder leaves. */
function rateOfStairs({ rate, runs, probes }: Fit): number | undefined {
  const middle = (index: number): number =>
    ((probes[runs[index]?.first ?? 0]?.start ?? 0) +
      (probes[(runs[index + 1]?.first ?? probes.length) - 1]?.start ?? 0)) /
    2
  let [rise, length] = [0, 0]
  runs.forEach(({ shift }, index) => {
    const jump = shift - (runs[index - 1]?.shift ?? Infinity)
    if (Math.abs(jump) > LARGEST_STAIR) return
    rise += jump
    length += middle(index) - middle(index - 1)
  })
  return length > 0 ? Math.round(rate * (1 + rise / length) * 1e6) / 1e6 : undefined
}

const netOdds = ({ support, cost }: WeighedFit): number => support.total - cost
const likelier = (a: WeighedFit, b: WeighedFit): WeighedFit => (netOdds(b) > netOdds(a) ? b : a)

/** `cues` are in order of start. */
export function findFit(evidence: Evidence, cues: TimedCue[]): WeighedFit {
  const search = (rate: number, bounds: (probes: Probe[]) => SearchBounds): Fit => {
    const probes = toProbes(cues, rate)
    const path = searchPath(evidence, probes, bounds(probes))
    return { ...path, rate, probes, score: path.score - rateCost(rate) }
  }
  const searchWidely = (rate: number, trust: number): Fit =>
    search(rate, (probes) => {
      const end = probes.at(-1)?.end ?? 0
      const reach = (excess: number): number =>
        (MAX_OFFSET_MS + Math.min(MAX_BREAKS_MS, Math.max(0, excess * STEP_MS))) / STEP_MS
      const lowest = -Math.min(Math.max(0, end), reach(end - evidence.steps))
      return { lowest, highest: Math.max(0, Math.min(evidence.steps, reach(evidence.steps - end))), trust }
    })
  const searchNear = (fit: Fit, rate: number, trust: number): Fit => {
    const slack =
      LARGEST_STAIR +
      Math.abs(rate - fit.rate) * Math.min(2 * evidence.steps, Math.abs(fit.probes.at(-1)?.end ?? 0))
    const shifts = fit.runs.map(({ shift }) => shift)
    return search(rate, () => ({
      lowest: Math.min(...shifts) - slack,
      highest: Math.max(...shifts) + slack,
      trust,
    }))
  }
  const better = (a: Fit, b: Fit): Fit => (b.score > a.score ? b : a)
  const weigh = (fit: Fit): WeighedFit => ({
    ...fit,
    support: weighPath(evidence, fit.probes, fit.runs),
    cost:
      rateCost(fit.rate) + offsetCost(fit.runs[0]?.shift ?? 0) + sum(fit.runs.map(({ cutCost }) => cutCost)),
  })

  const prune = (found: Fit): WeighedFit => {
    const fit = weigh(found)
    const runs = dropWeakRuns(fit.runs, fit.support, fit.probes)
    return runs.length < fit.runs.length ? prune({ ...fit, runs, margin: Infinity }) : fit
  }

  function fitFamily([rate, ...siblings]: (typeof RATE_FAMILIES)[number], trust: number): WeighedFit {
    const wide = searchWidely(rate, trust)
    const fit = siblings.reduce(
      (winner: Fit, sibling) => better(winner, searchNear(wide, sibling, trust)),
      wide,
    )
    const levelled = rateOfStairs(fit)
    const rival = levelled === undefined ? fit : better(fit, searchNear(fit, levelled, trust))
    return rival === fit ? prune(fit) : likelier(prune(fit), prune(rival))
  }

  function fitAll(trust: number): WeighedFit {
    const [same, ...others] = RATE_FAMILIES
    // No other rate comes close once one fits a long subtitle this well.
    const isSettled = (fit: WeighedFit): boolean =>
      rateCost(fit.rate) <= RATE_COST &&
      fit.runs.length < cues.length / 50 &&
      netOdds(fit) > Math.max(100, cues.length)
    return others.reduce(
      (best, family) => (isSettled(best) ? best : likelier(best, fitFamily(family, trust))),
      fitFamily(same, trust),
    )
  }

  const fit = fitAll(1)
  return fit.support.trust < 1 ? likelier(fit, fitAll(0.5)) : fit
}
