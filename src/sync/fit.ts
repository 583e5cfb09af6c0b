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
  /** The negative log of this correction's prior probability. */
  cost: number
}

const NTSC_FILM_FPS = 24_000 / 1001
/** Ratios among 23.976, 24 and 25 frames a second. Those in one row differ by a thousandth. */
const RATE_FAMILIES = [
  [1, 24 / NTSC_FILM_FPS, NTSC_FILM_FPS / 24],
  [25 / NTSC_FILM_FPS, 25 / 24],
  [NTSC_FILM_FPS / 25, 24 / 25],
] as const
/** The cost of one of those ratios, and of any other rate, as negative log probabilities. */
const RATE_COST = 4
const ODD_RATE_COST = 12
/** Five minutes, plus a margin. */
const MAX_OFFSET_MS = 305_000
/** Advertising breaks that only one side has may add this much to the largest offset. */
const MAX_BREAKS_MS = 30 * 60_000
/** Clock drift shows up as a staircase of small cuts. A larger jump than this, in steps, is a real cut. */
const LARGEST_STAIR = 2000 / STEP_MS
/** A cue that ends this close to the next one was probably cut short by it, so its end counts for less. */
const CROWDED_END = { gapMs: 200, weight: 0.6 }
/** A fit with this much evidence and this few cuts cannot be beaten, so no other rates are tried. */
const DECISIVE = { minOdds: 100, cuesPerRun: 50 }
/** The trust for a second search, if the cues prove to be loosely timed. */
const LOOSE_TRUST = 0.5

function toProbes(cues: TimedCue[], rate: number): Probe[] {
  return cues.map(({ startMs, endMs, isSpeech }, index) => ({
    start: Math.round((startMs * rate) / STEP_MS),
    end: Math.round((Math.max(startMs, endMs) * rate) / STEP_MS),
    isSpeech,
    endWeight: (cues[index + 1]?.startMs ?? Infinity) - endMs < CROWDED_END.gapMs ? CROWDED_END.weight : 1,
  }))
}

function rateCost(rate: number): number {
  if (rate === 1) return 0
  return RATE_FAMILIES.flat().includes(rate) ? RATE_COST : ODD_RATE_COST
}

/**
 * The rate that would flatten a staircase of small cuts, such as a separate audio recorder's drift causes.
 */
function rateOfStairs({ rate, runs, probes }: Fit): number | undefined {
  const middle = (index: number): number =>
    ((probes[runs[index]?.first ?? 0]?.start ?? 0) +
      (probes[(runs[index + 1]?.first ?? probes.length) - 1]?.start ?? 0)) /
    2
  let rise = 0
  let length = 0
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

const higherScore = (a: Fit, b: Fit): Fit => (b.score > a.score ? b : a)

interface FitInput {
  evidence: Evidence
  cues: TimedCue[]
  trust: number
}

function search(
  { evidence, trust }: FitInput,
  rate: number,
  probes: Probe[],
  range: Omit<SearchBounds, 'trust'>,
): Fit {
  const path = searchPath(evidence, probes, { ...range, trust })
  return { ...path, rate, probes, score: path.score - rateCost(rate) }
}

/** Searches every plausible offset. */
function searchWidely(input: FitInput, rate: number): Fit {
  const { steps } = input.evidence
  const probes = toProbes(input.cues, rate)
  const end = probes.at(-1)?.end ?? 0
  const reach = (excess: number): number =>
    (MAX_OFFSET_MS + Math.min(MAX_BREAKS_MS, Math.max(0, excess * STEP_MS))) / STEP_MS
  return search(input, rate, probes, {
    lowest: -Math.min(Math.max(0, end), reach(end - steps)),
    highest: Math.max(0, Math.min(steps, reach(steps - end))),
  })
}

/** Searches at a slightly different rate, only around the offsets of `fit`. */
function searchNear(input: FitInput, fit: Fit, rate: number): Fit {
  const length = Math.min(2 * input.evidence.steps, Math.abs(fit.probes.at(-1)?.end ?? 0))
  const slack = LARGEST_STAIR + Math.abs(rate - fit.rate) * length
  const shifts = fit.runs.map(({ shift }) => shift)
  return search(input, rate, toProbes(input.cues, rate), {
    lowest: Math.min(...shifts) - slack,
    highest: Math.max(...shifts) + slack,
  })
}

/** Weighs a fit against chance, and drops weak runs until none is left. */
function weighAndPrune(evidence: Evidence, fit: Fit): WeighedFit {
  const support = weighPath(evidence, fit.probes, fit.runs)
  const runs = dropWeakRuns(fit.runs, support, fit.probes)
  if (runs.length < fit.runs.length) return weighAndPrune(evidence, { ...fit, runs, margin: Infinity })
  const cost =
    rateCost(fit.rate) + offsetCost(fit.runs[0]?.shift ?? 0) + sum(fit.runs.map(({ cutCost }) => cutCost))
  return { ...fit, support, cost }
}

function fitFamily(input: FitInput, [rate, ...siblings]: (typeof RATE_FAMILIES)[number]): WeighedFit {
  const wide = searchWidely(input, rate)
  let fit = wide
  for (const sibling of siblings) fit = higherScore(fit, searchNear(input, wide, sibling))
  const driftRate = rateOfStairs(fit)
  const rival = driftRate === undefined ? fit : higherScore(fit, searchNear(input, fit, driftRate))
  const weighed = weighAndPrune(input.evidence, fit)
  return rival === fit ? weighed : likelier(weighed, weighAndPrune(input.evidence, rival))
}

function isDecisive(fit: WeighedFit, cueCount: number): boolean {
  return (
    rateCost(fit.rate) <= RATE_COST &&
    fit.runs.length < cueCount / DECISIVE.cuesPerRun &&
    netOdds(fit) > Math.max(DECISIVE.minOdds, cueCount)
  )
}

function fitAllRates(input: FitInput): WeighedFit {
  const [nearOne, ...others] = RATE_FAMILIES
  let best = fitFamily(input, nearOne)
  for (const family of others) {
    if (isDecisive(best, input.cues.length)) break
    best = likelier(best, fitFamily(input, family))
  }
  return best
}

/** `cues` must be sorted by start. */
export function findFit(evidence: Evidence, cues: TimedCue[]): WeighedFit {
  const fit = fitAllRates({ evidence, cues, trust: 1 })
  return fit.support.trust < 1 ? likelier(fit, fitAllRates({ evidence, cues, trust: LOOSE_TRUST })) : fit
}
