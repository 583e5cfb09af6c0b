// Removes cuts that have too little evidence. Among thousands of shifts, a few cues always fit somewhere by
// chance, so a cut is kept only if the cues after it have enough evidence of their own.
import { STEP_MS } from './batch-shape.ts'
import type { Probe } from './evidence.ts'
import type { Run } from './search.ts'
import { sum, type Support } from './support.ts'

/** A smaller jump, in steps, is drift or a captioner's inconsistency, and not a cut. */
const SMALLEST_CUT = 450 / STEP_MS

/** A run is kept if its log-odds exceed this share of the cost of its cut. */
const MIN_ODDS_PER_COST = 0.8

interface WeighedRun extends Run {
  /** The index after its last cue. */
  end: number
  odds: number
}

/**
 * Returns the cue at which to cut between two runs: the one after the longest pause that keeps the cues in
 * order. Returns undefined if there is no such pause.
 */
function placeCut(before: WeighedRun, after: WeighedRun, probes: Probe[]): number | undefined {
  let best: { first: number; pause: number } | undefined
  for (let first = before.end; first <= after.first; first++) {
    const last = probes[first - 1]
    const next = probes[first]
    if (!last || !next || next.start + after.shift < last.start + before.shift) continue
    if (!best || next.start - last.end > best.pause) best = { first, pause: next.start - last.end }
  }
  return best?.first
}

/** Appends a run to `kept`. If no cut is possible between it and the last run, only the stronger one stays. */
function appendRun(kept: WeighedRun[], run: WeighedRun, probes: Probe[]): void {
  const last = kept.at(-1)
  if (!last) {
    kept.push({ ...run, first: 0, cutCost: 0 })
    return
  }
  const isSameShift = Math.abs(run.shift - last.shift) < SMALLEST_CUT
  const first = isSameShift ? undefined : placeCut(last, run, probes)
  if (first !== undefined) kept.push({ ...run, first })
  else if (last.odds >= run.odds) {
    if (isSameShift) last.end = run.end
  } else {
    kept.pop()
    appendRun(kept, isSameShift ? { ...run, first: last.first, cutCost: last.cutCost } : run, probes)
  }
}

export function dropWeakRuns(found: Run[], { byCue }: Support, probes: Probe[]): Run[] {
  const weighed = found.map((run, index): WeighedRun => {
    const end = found[index + 1]?.first ?? probes.length
    const odds = sum(byCue.subarray(run.first, end))
    return { ...run, end, odds }
  })
  const strongest = weighed.reduce((a, b) => (b.odds > a.odds ? b : a))
  // The first run has no cut of its own, so it is held to the cost of the cut that ends it.
  const isStrong = (run: WeighedRun): boolean =>
    run === strongest || run.odds > MIN_ODDS_PER_COST * (run.cutCost || (found[1]?.cutCost ?? 0))

  const kept: WeighedRun[] = []
  for (const run of weighed.filter(isStrong)) appendRun(kept, run, probes)
  return kept
}
