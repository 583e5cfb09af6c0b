// Finds the shift of every cue with Viterbi's algorithm: shifts stay the same from cue to cue, except
// at a cut, which has a price.
import { STEP_MS } from './batch-shape.ts'
import { type Evidence, type Probe, scoreShifts } from './evidence.ts'

/** Shifts are tried this many steps apart, about a tenth of a second. */
const STRIDE = 3
const PER_SECOND = 1000 / STEP_MS
/** Cues may overlap by this much across a cut, since the one before it often lingers. */
const CUT_SLACK = 0.5 * PER_SECOND
/** Shifts this close are one answer. */
const NEAR_STATES = 8
/**
 * A stretch of cues may match nothing, as where a song is captioned. It keeps its shift at this price
 * and a little for each cue; otherwise the search would cut merely to get away from the bad fit.
 */
export const UNMATCHED_COST = 8
const UNMATCHED_SCORE = -0.3

/** From the cue at index `first` on, cues are shifted by `shift` steps. */
export interface Run {
  first: number
  shift: number
  /** How unlikely the cut that starts it is, as a negative logarithm. Zero for the first. */
  cutCost: number
}

export interface Path {
  runs: Run[]
  /** The cues' scores less the costs of the offset and the cuts. */
  score: number
  /** By how much it beats the best path that ends clearly elsewhere. */
  margin: number
}

export interface SearchBounds {
  /** The shifts to try, in steps. */
  lowest: number
  highest: number
  /** How far the scores can be trusted, up to 1. Loosely timed cues need more of them to show a cut. */
  trust: number
}

/** Small offsets are far more common than large ones, so they need less evidence. */
export function offsetCost(shift: number): number {
  return 1.2 * Math.log1p(Math.abs(shift) / (0.25 * PER_SECOND))
}

/** Cuts are made in pauses. A break that the subtitle has and the video lacks shows as a long one. */
function cutCosts(gap: number): { earlier: number; later: number } {
  const seconds = Math.max(0, gap / PER_SECOND)
  return { earlier: Math.max(8, 15 - 3 * Math.log1p(seconds)), later: seconds < 0.5 ? 15 : 12.5 }
}

interface Trail {
  first: number
  state: number
  cost: number
  previous: Trail | undefined
}

/** `probes` are in order of start. */
export function searchPath(
  evidence: Evidence,
  probes: Probe[],
  { lowest, highest, trust }: SearchBounds,
): Path {
  const base = Math.floor(lowest / STRIDE) * STRIDE
  const states = Math.floor((highest - base) / STRIDE) + 1
  const scores = new Float32Array(states)
  let totals = Float64Array.from({ length: states }, (_, state) => -offsetCost(base + state * STRIDE))
  let next = new Float64Array(states)
  // For each state, the cut that began its present run. All states that cut to the same place share it.
  let trails = Array.from<Trail | undefined>({ length: states })
  let nextTrails = [...trails]
  const unmatched = new Float64Array(states).fill(-Infinity)
  const unmatchedTrails = [...trails]
  let previous: Probe | undefined

  probes.forEach((probe, index) => {
    scoreShifts(evidence, probe, base, STRIDE, scores)
    const gap = previous ? probe.start - previous.end : 0
    const costs = previous ? cutCosts(gap) : { earlier: Infinity, later: Infinity }
    // Moving earlier by more than the gap would put this cue before the last one.
    const reach = previous
      ? Math.max(0, Math.floor(Math.min(gap + CUT_SLACK, probe.start - previous.start) / STRIDE))
      : 0
    const above = bestAhead(totals, reach)
    const passedOver = probe.isSpeech ? trust * UNMATCHED_SCORE : 0
    let below = 0
    let cut: Trail | undefined
    for (let state = 0; state < states; state++) {
      const stay = totals[state] ?? 0
      const ahead = above?.[state] ?? state
      const fromBelow = (totals[below] ?? 0) - costs.later
      const fromAbove = (totals[ahead] ?? 0) - costs.earlier
      if (stay >= fromBelow && stay >= fromAbove) {
        next[state] = stay + trust * (scores[state] ?? 0)
        nextTrails[state] = trails[state]
      } else {
        const from = fromBelow > fromAbove ? below : ahead
        const cost = fromBelow > fromAbove ? costs.later : costs.earlier
        if (cut?.state !== from || cut.cost !== cost)
          cut = { first: index, state: from, cost, previous: trails[from] }
        next[state] = (totals[from] ?? 0) - cost + trust * (scores[state] ?? 0)
        nextTrails[state] = cut
      }
      if (stay - UNMATCHED_COST > (unmatched[state] ?? 0)) {
        unmatched[state] = stay - UNMATCHED_COST
        unmatchedTrails[state] = trails[state]
      }
      const idle = (unmatched[state] = (unmatched[state] ?? 0) + passedOver)
      if (idle > (next[state] ?? 0)) {
        next[state] = idle
        nextTrails[state] = unmatchedTrails[state]
      }
      if (stay > (totals[below] ?? 0)) below = state
    }
    ;[totals, next] = [next, totals]
    ;[trails, nextTrails] = [nextTrails, trails]
    previous = probe
  })

  let state = totals.reduce((best, total, index) => (total > (totals[best] ?? 0) ? index : best), 0)
  const score = totals[state] ?? 0
  const runs: Run[] = []
  const last = state
  const rival = totals.reduce(
    (best, total, index) => (Math.abs(index - last) > NEAR_STATES ? Math.max(best, total) : best),
    -Infinity,
  )
  for (let trail = trails[state]; trail; trail = trail.previous) {
    runs.unshift({ first: trail.first, shift: base + state * STRIDE, cutCost: trail.cost })
    state = trail.state
  }
  runs.unshift({ first: 0, shift: base + state * STRIDE, cutCost: 0 })
  return { runs, score, margin: score - rival }
}

let queue = new Int32Array(0)
let windowBest = new Int32Array(0)

/** For each index, where the largest value is among it and the `reach` after it. Valid until the next call. */
function bestAhead(values: Float64Array, reach: number): Int32Array | undefined {
  if (reach === 0) return undefined
  if (queue.length < values.length)
    [queue, windowBest] = [new Int32Array(values.length), new Int32Array(values.length)]
  for (let index = values.length - 1, head = 0, tail = 0; index >= 0; index--) {
    while (tail > head && (values[queue[tail - 1] ?? 0] ?? 0) <= (values[index] ?? 0)) tail--
    queue[tail++] = index
    if ((queue[head] ?? 0) > index + reach) head++
    windowBest[index] = queue[head] ?? index
  }
  return windowBest
}
