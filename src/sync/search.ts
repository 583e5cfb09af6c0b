// Finds the shift of every phrase with the Viterbi algorithm. The shift stays the same from one phrase to the next,
// except at a cut, which has a cost. All costs are negative log probabilities.
import { STEP_MS } from './batch-shape.ts'
import { type Evidence, scoreShifts } from './evidence.ts'
import type { Phrase } from './phrases.ts'
import type { Prior } from './prior.ts'

/** Shifts are tried this many steps apart, about a tenth of a second. */
const STRIDE = 3
const STEPS_PER_SECOND = 1000 / STEP_MS
/** Phrases may overlap by this much across a cut, since the earlier one often outlasts its speech. */
const CUT_SLACK = 0.5 * STEPS_PER_SECOND
/** Peaks within this many states of each other count as the same answer. */
const NEAR_STATES = 8
const PEAKS = 4
/**
 * A stretch of phrases may match no speech, such as a captioned song. It can keep its shift for this cost, plus
 * `UNMATCHED_SCORE` for each phrase. Otherwise the search would cut only to escape the bad fit.
 */
const UNMATCHED_COST = 8
const UNMATCHED_SCORE = -0.3

/** The cost of a cut with no pause at it. A cut that moves phrases earlier gets cheaper as the pause grows. */
const CUT_COST = 15
const EARLIER_CUT = { minCost: 8, discountPerLogSecond: 3 }
const LATER_CUT = { costInPause: 12.5, minPauseSeconds: 0.5 }

/** From the phrase at index `first` on, phrases are shifted by `shift` steps. */
export interface Run {
  first: number
  shift: number
  /** The cost of the cut that starts the run. Zero for the first run. */
  cutCost: number
}

export interface Path {
  runs: Run[]
  /** The phrases' scores less the costs of the offset and the cuts. */
  score: number
  /** The best shifts for all the phrases together, best first. */
  peaks: { shift: number; score: number }[]
}

export interface SearchBounds {
  /** The shifts to try, in steps. */
  lowest: number
  highest: number
}

/**
 * Cuts are likelier in pauses. A break that only the subtitle has leaves a long pause, and moves phrases
 * earlier.
 */
function cutCosts(gap: number): { earlier: number; later: number } {
  const seconds = Math.max(0, gap / STEPS_PER_SECOND)
  return {
    earlier: Math.max(EARLIER_CUT.minCost, CUT_COST - EARLIER_CUT.discountPerLogSecond * Math.log1p(seconds)),
    later: seconds < LATER_CUT.minPauseSeconds ? CUT_COST : LATER_CUT.costInPause,
  }
}

/** A back pointer: the cut that starts a run at phrase `first`, coming from `state`. */
interface Trail {
  first: number
  state: number
  cost: number
  previous: Trail | undefined
}

/** Follows the back pointers from the best final state. State `n` is the shift `base + n * STRIDE`. */
function traceBack(totals: Float64Array, trails: (Trail | undefined)[], base: number): Omit<Path, 'peaks'> {
  const last = totals.reduce((best, total, index) => (total > (totals[best] ?? 0) ? index : best), 0)
  const score = totals[last] ?? 0
  const runs: Run[] = []
  let state = last
  for (let trail = trails[last]; trail; trail = trail.previous) {
    runs.unshift({ first: trail.first, shift: base + state * STRIDE, cutCost: trail.cost })
    state = trail.state
  }
  runs.unshift({ first: 0, shift: base + state * STRIDE, cutCost: 0 })
  return { runs, score }
}

function findPeaks(totals: Float64Array, base: number): Path['peaks'] {
  const peaks: Path['peaks'] = []
  while (peaks.length < PEAKS) {
    let best = 0
    for (let state = 1; state < totals.length; state++)
      if ((totals[state] ?? 0) > (totals[best] ?? 0)) best = state
    const score = totals[best] ?? -Infinity
    if (score === -Infinity) break
    peaks.push({ shift: base + best * STRIDE, score })
    totals.fill(-Infinity, Math.max(0, best - NEAR_STATES), best + NEAR_STATES + 1)
  }
  return peaks
}

/** For each state, the best path so far that ends there. */
interface Paths {
  totals: Float64Array
  /** The cut that began its current run. States that cut from the same state share one. */
  trails: (Trail | undefined)[]
}

/** Lets each state take a better path through a cut before the phrase `first`. */
function tryCuts({ totals, trails }: Paths, first: number, before: Phrase, phrase: Phrase): void {
  const gap = phrase.start - before.end
  const { earlier, later } = cutCosts(gap)
  // Moving earlier by more than the gap would put this phrase before the last one.
  const reach = Math.floor(Math.min(gap + CUT_SLACK, phrase.start - before.start) / STRIDE)
  const above = bestAhead(totals, Math.max(0, reach))
  let fromBelow = -Infinity
  let cutFromBelow: Trail | undefined
  let cutFromAbove: Trail | undefined
  // This works in place: the states above are still unchanged, and the best one below is remembered.
  for (let state = 0; state < totals.length; state++) {
    const stay = totals[state] ?? 0
    const trail = trails[state]
    const ahead = above[state] ?? state
    const fromAbove = (totals[ahead] ?? 0) - earlier
    if (fromBelow > stay && fromBelow > fromAbove) {
      totals[state] = fromBelow
      trails[state] = cutFromBelow
    } else if (fromAbove > stay) {
      if (cutFromAbove?.state !== ahead)
        cutFromAbove = { first, state: ahead, cost: earlier, previous: trails[ahead] }
      totals[state] = fromAbove
      trails[state] = cutFromAbove
    }
    if (stay - later > fromBelow) {
      fromBelow = stay - later
      cutFromBelow = { first, state, cost: later, previous: trail }
    }
  }
}

/** Extends the paths that are inside an unmatched stretch by one phrase, or starts one where that is better. */
function skipPhrase(unmatched: Paths, { totals, trails }: Paths): void {
  for (let state = 0; state < totals.length; state++) {
    let total = unmatched.totals[state] ?? 0
    if ((totals[state] ?? 0) - UNMATCHED_COST > total) {
      total = (totals[state] ?? 0) - UNMATCHED_COST
      unmatched.trails[state] = trails[state]
    }
    unmatched.totals[state] = total + UNMATCHED_SCORE
  }
}

function addScores(
  { totals, trails }: Paths,
  unmatched: Paths,
  uncut: Float64Array,
  scores: Float32Array,
): void {
  for (let state = 0; state < totals.length; state++) {
    const score = scores[state] ?? 0
    const total = (totals[state] ?? 0) + score
    const skipped = unmatched.totals[state] ?? 0
    uncut[state] = (uncut[state] ?? 0) + score
    totals[state] = skipped > total ? skipped : total
    if (skipped > total) trails[state] = unmatched.trails[state]
  }
}

/** `phrases` must be sorted by start. */
export function searchPath(
  evidence: Evidence,
  phrases: Phrase[],
  prior: Prior,
  { lowest, highest }: SearchBounds,
): Path {
  const base = Math.floor(lowest / STRIDE) * STRIDE
  const states = Math.floor((highest - base) / STRIDE) + 1
  const scores = new Float32Array(states)
  const uncut = new Float64Array(states).map((_, state) => prior(base + state * STRIDE))
  const startPaths = (totals: Float64Array): Paths => ({ totals, trails: Array.from({ length: states }) })
  const paths = startPaths(uncut.slice())
  const unmatched = startPaths(new Float64Array(states).fill(-Infinity))

  phrases.forEach((phrase, index) => {
    const before = phrases[index - 1]
    skipPhrase(unmatched, paths)
    if (before) tryCuts(paths, index, before, phrase)
    scoreShifts(evidence, phrase, base, STRIDE, scores)
    addScores(paths, unmatched, uncut, scores)
  })
  return { ...traceBack(paths.totals, paths.trails, base), peaks: findPeaks(uncut, base) }
}

// Reused between calls, since `bestAhead` runs once for every phrase.
let queue = new Int32Array(0)
let windowBest = new Int32Array(0)

/**
 * A sliding-window maximum: for each index, the index of the largest value among it and the next `reach`. The
 * result is valid only until the next call.
 */
function bestAhead(values: Float64Array, reach: number): Int32Array {
  if (queue.length < values.length) {
    queue = new Int32Array(values.length)
    windowBest = new Int32Array(values.length)
  }
  for (let index = values.length - 1, head = 0, tail = 0; index >= 0; index--) {
    while (tail > head && (values[queue[tail - 1] ?? 0] ?? 0) <= (values[index] ?? 0)) tail--
    queue[tail++] = index
    if ((queue[head] ?? 0) > index + reach) head++
    windowBest[index] = queue[head] ?? index
  }
  return windowBest
}
