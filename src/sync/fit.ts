// Proposes the frame-rate ratios, offsets and cuts that fit the audio best, and weighs each against chance.
import { STEP_MS } from './batch-shape.ts'
import { type Evidence, scoreShifts } from './evidence.ts'
import { sum } from './log-odds.ts'
import { type Phrase, type TimedCue, toPhrases } from './phrases.ts'
import { PLAIN_PRIOR, type Prior, spanPrior } from './prior.ts'
import { dropWeakRuns } from './prune.ts'
import { type Path, type Run, type SearchBounds, searchPath } from './search.ts'
import { type Support, weighRun } from './weigh-run.ts'

/** One way to correct the subtitle. */
export interface Fit {
  rate: number
  phrases: Phrase[]
  /** `first` is the index of a run's first phrase. */
  runs: (Support & { first: number })[]
  /** The log-odds against chance, less the costs of the rate, the offset and the cuts. */
  odds: number
}

export interface Fits {
  /** Best first. */
  fits: Fit[]
  /** The fit of the subtitle as it stands. */
  staying: Fit
}

/** The subtitle at one rate. */
interface Scaled {
  rate: number
  phrases: Phrase[]
  prior: Prior
}

type Search = Scaled & Path

const NTSC_FILM_FPS = 24_000 / 1001
/** Ratios among 23.976, 24 and 25 frames a second. Those in one row differ by a thousandth. */
const RATE_FAMILIES = [
  [1, 24 / NTSC_FILM_FPS, NTSC_FILM_FPS / 24],
  [25 / NTSC_FILM_FPS, 25 / 24],
  [NTSC_FILM_FPS / 25, 24 / 25],
] as const
/** The cost of one of those ratios, and of any other rate, as negative log probabilities. */
const RATE_COST = 5
const ODD_RATE_COST = 12
/** Five minutes, plus a margin. */
const MAX_OFFSET_MS = 305_000
/** Advertising breaks that only one side has may add this much to the largest offset. */
const MAX_BREAKS_MS = 30 * 60_000
/** Clock drift shows up as a staircase of small cuts. A larger jump than this, in steps, is a real cut. */
const LARGEST_STAIR = 2000 / STEP_MS
/** A fit with this much evidence and this few cuts cannot be beaten, so no other rates are tried. */
const DECISIVE = { minOdds: 100, perPhrase: 0.5, phrasesPerRun: 50 }
/** A proposal that the search scores this far under the best is not weighed. */
const HOPELESS = { by: 12, share: 0.2 }
/**
 * A sample has this many phrases, and is taken only if it leaves out most. A stretch whose scores fall under
 * `leastScore` by `maxShortfall` in all may need a cut.
 */
const SAMPLE = { phrases: 40, leastEvery: 4, leastScore: 1, maxShortfall: 5 }
/** Shifts within this many steps count as staying put. */
const STAY_REACH = 6

function rateCost(rate: number): number {
  if (rate === 1) return 0
  return RATE_FAMILIES.flat().includes(rate) ? RATE_COST : ODD_RATE_COST
}

/**
 * The rate that would flatten a staircase of small cuts, such as a separate audio recorder's drift causes.
 */
function rateOfStairs({ rate, runs, phrases }: Search): number | undefined {
  const middle = (index: number): number =>
    ((phrases[runs[index]?.first ?? 0]?.start ?? 0) +
      (phrases[(runs[index + 1]?.first ?? phrases.length) - 1]?.start ?? 0)) /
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

interface FitInput {
  evidence: Evidence
  cues: TimedCue[]
}

function scale({ evidence, cues }: FitInput, rate: number): Scaled {
  const phrases = toPhrases(cues, rate)
  const startMs = rate * (cues[phrases[0]?.firstCue ?? 0]?.startMs ?? 0)
  return { rate, phrases, prior: spanPrior(evidence, phrases, startMs) }
}

function search({ evidence }: FitInput, scaled: Scaled, bounds: SearchBounds): Search {
  return { ...scaled, ...searchPath(evidence, scaled.phrases, scaled.prior, bounds) }
}

/** Whether no stretch of phrases fits so badly at `shift` that a cut could pay for itself there. */
function fitsThroughout(evidence: Evidence, phrases: Phrase[], shift: number): boolean {
  const score = new Float32Array(1)
  let shortfall = 0
  return phrases.every((phrase) => {
    scoreShifts(evidence, phrase, shift, 1, score)
    shortfall = Math.max(0, shortfall + SAMPLE.leastScore - (score[0] ?? 0))
    return shortfall < SAMPLE.maxShortfall
  })
}

/**
 * Most long subtitles need one offset. A sample of the phrases finds it in a fraction of the time. Returns
 * undefined unless all of them then fit it.
 */
function searchBySample(input: FitInput, scaled: Scaled, bounds: SearchBounds): Search | undefined {
  const every = Math.floor(scaled.phrases.length / SAMPLE.phrases)
  if (every < SAMPLE.leastEvery) return undefined
  const sample = scaled.phrases.filter((_, index) => index % every === 0)
  const shift = search(input, { ...scaled, phrases: sample }, bounds).peaks[0]?.shift ?? 0
  const found = search(input, scaled, { lowest: shift - LARGEST_STAIR, highest: shift + LARGEST_STAIR })
  const [run, ...others] = found.runs
  return run && others.length === 0 && fitsThroughout(input.evidence, scaled.phrases, run.shift)
    ? found
    : undefined
}

/** Searches every plausible offset. */
function searchWidely(input: FitInput, rate: number): Search {
  const { steps } = input.evidence
  const scaled = scale(input, rate)
  const end = scaled.phrases.at(-1)?.end ?? 0
  const reach = (excess: number): number =>
    (MAX_OFFSET_MS + Math.min(MAX_BREAKS_MS, Math.max(0, excess * STEP_MS))) / STEP_MS
  const bounds = {
    lowest: -Math.min(Math.max(0, end), reach(end - steps)),
    highest: Math.max(0, Math.min(steps, reach(steps - end))),
  }
  return searchBySample(input, scaled, bounds) ?? search(input, scaled, bounds)
}

/** Searches at a slightly different rate, only around the offsets that were found. */
function searchNear(input: FitInput, found: Search, rate: number): Search {
  const length = Math.min(2 * input.evidence.steps, Math.abs(found.phrases.at(-1)?.end ?? 0))
  const slack = LARGEST_STAIR + Math.abs(rate - found.rate) * length
  const shifts = found.runs.map(({ shift }) => shift)
  return search(input, scale(input, rate), {
    lowest: Math.min(...shifts) - slack,
    highest: Math.max(...shifts) + slack,
  })
}

function weigh(evidence: Evidence, { rate, phrases, prior }: Scaled, runs: Run[], reach?: number): Fit {
  const weighed = runs.map(({ first, shift, cutCost }, index) => {
    const part = phrases.slice(first, runs[index + 1]?.first)
    const firstPrior = runs.length === 1 ? prior : PLAIN_PRIOR
    return { first, ...weighRun(evidence, part, shift, index === 0 ? firstPrior : () => -cutCost, reach) }
  })
  return { rate, phrases, runs: weighed, odds: sum(weighed.map(({ odds }) => odds)) - rateCost(rate) }
}

const uncut = (shift: number): Run[] => [{ first: 0, shift, cutCost: 0 }]
const netScore = ({ score, rate }: Search): number => score - rateCost(rate)
const higherScore = (a: Search, b: Search): Search => (netScore(b) > netScore(a) ? b : a)

function searchFamily(input: FitInput, [rate, ...siblings]: (typeof RATE_FAMILIES)[number]): Search[] {
  const wide = searchWidely(input, rate)
  const best = siblings.map((sibling) => searchNear(input, wide, sibling)).reduce(higherScore, wide)
  const driftRate = rateOfStairs(best)
  const drifting = driftRate === undefined ? best : higherScore(best, searchNear(input, best, driftRate))
  return [...new Set([wide, best, drifting])]
}

function isDecisive(found: Search): boolean {
  const { length } = found.phrases
  return (
    rateCost(found.rate) <= RATE_COST &&
    found.runs.length < length / DECISIVE.phrasesPerRun &&
    found.score > Math.max(DECISIVE.minOdds, DECISIVE.perPhrase * length)
  )
}

/** `cues` must be sorted by start. */
export function findFits(evidence: Evidence, cues: TimedCue[]): Fits {
  const input = { evidence, cues }
  const searches: Search[] = []
  for (const family of RATE_FAMILIES)
    if (!searches.some(isDecisive)) searches.push(...searchFamily(input, family))

  const top = Math.max(...searches.map(netScore))
  const least = top - HOPELESS.by - HOPELESS.share * Math.abs(top)
  const fits = searches.flatMap((found) => {
    const proposals = found.peaks
      .filter(({ score }) => score - rateCost(found.rate) >= least)
      .map(({ shift }) => uncut(shift))
    if (netScore(found) >= least) {
      const runs = dropWeakRuns(evidence, found.phrases, found.runs)
      if (runs.length > 1 || !proposals.some(([run]) => run?.shift === runs[0]?.shift)) proposals.push(runs)
    }
    return proposals.map((runs) => weigh(evidence, found, runs))
  })
  return {
    fits: fits.sort((a, b) => b.odds - a.odds),
    staying: weigh(evidence, scale(input, 1), uncut(0), STAY_REACH),
  }
}
