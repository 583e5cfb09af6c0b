// Among thousands of shifts, a few cues always fit somewhere. A cut stands only if the audio speaks
// for the cues after it by themselves.
import { STEP_MS } from './batch-shape.ts'
import type { Probe } from './evidence.ts'
import type { Run } from './search.ts'
import { sum, type Support } from './support.ts'

/** A smaller jump is a captioner's changing habit, or drift, and not a cut. */
const SMALLEST_CUT = 450 / STEP_MS

interface WeighedRun extends Run {
  end: number
  odds: number
}

/** Where to cut between two runs that stand: at the longest pause that keeps the cues in order. */
function placeCut(before: WeighedRun, after: WeighedRun, probes: Probe[]): number | undefined {
  let best: { first: number; pause: number } | undefined
  for (let first = before.end; first <= after.first; first++) {
    const [last, next] = [probes[first - 1], probes[first]]
    if (!last || !next || next.start + after.shift < last.start + before.shift) continue
    if (!best || next.start - last.end > best.pause) best = { first, pause: next.start - last.end }
  }
  return best?.first
}

export function dropWeakRuns(found: Run[], { byCue }: Support, probes: Probe[]): Run[] {
  const weighed = found.map((run, index): WeighedRun => {
    const end = found[index + 1]?.first ?? probes.length
    const odds = sum(byCue.subarray(run.first, end))
    return { ...run, end, odds }
  })
  const strongest = weighed.reduce((a, b) => (b.odds > a.odds ? b : a))
  const stands = (run: WeighedRun): boolean =>
    run === strongest || run.odds > 0.8 * (run.cutCost || (found[1]?.cutCost ?? 0))

  const kept: WeighedRun[] = []
  for (const run of weighed.filter(stands)) {
    for (let last = kept.at(-1); ; last = kept.at(-1)) {
      const first =
        last && Math.abs(run.shift - last.shift) >= SMALLEST_CUT ? placeCut(last, run, probes) : undefined
      if (!last) kept.push({ ...run, first: 0, cutCost: 0 })
      else if (first !== undefined) kept.push({ ...run, first })
      else if (last.odds >= run.odds) {
        if (Math.abs(run.shift - last.shift) < SMALLEST_CUT) last.end = run.end
      } else {
        // The two cannot both stand, so this one takes the other's place and meets the run before that.
        if (Math.abs(run.shift - last.shift) < SMALLEST_CUT)
          Object.assign(run, { first: last.first, cutCost: last.cutCost })
        kept.pop()
        continue
      }
      break
    }
  }
  return kept
}
