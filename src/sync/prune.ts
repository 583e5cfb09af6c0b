// Removes cuts that have too little evidence. Among thousands of shifts, a few phrases always fit somewhere by
// chance, so a run is kept only if it fits clearly better than at its neighbours' shifts.
import { STEP_MS } from './batch-shape.ts'
import type { Evidence } from './evidence.ts'
import type { Phrase } from './phrases.ts'
import type { Run } from './search.ts'
import { weighRun } from './weigh-run.ts'

/** A smaller jump, in steps, is drift or a change of style, and not a cut. */
const SMALLEST_CUT = 450 / STEP_MS
/** The log-odds that a run needs over chance and over a neighbour's shift. They grow with the jump. */
const NEEDED = { least: 7, perLogSecond: 1.5 }
/** The search's shifts are at most this many steps from the best ones. */
const REACH = 3

interface SizedRun extends Run {
  /** The index after its last phrase. */
  end: number
}

type OddsAt = (run: SizedRun, shift: number) => number

const isSameShift = (a: number, b: number): boolean => Math.abs(a - b) < SMALLEST_CUT

/**
 * Returns the phrase at which to cut between two runs: the one after the longest pause that keeps the phrases in
 * order. Returns undefined if there is no such pause.
 */
function placeCut(before: SizedRun, after: SizedRun, phrases: Phrase[]): number | undefined {
  let best: { first: number; pause: number } | undefined
  for (let first = before.end; first <= after.first; first++) {
    const last = phrases[first - 1]
    const next = phrases[first]
    if (!last || !next || next.start + after.shift < last.start + before.shift) continue
    if (!best || next.start - last.end > best.pause) best = { first, pause: next.start - last.end }
  }
  return best?.first
}

/** Whether `run` has the evidence to keep a shift of its own beside `other`. */
function standsBeside(run: SizedRun, other: SizedRun, phrases: Phrase[], oddsAt: OddsAt): boolean {
  const own = oddsAt(run, run.shift)
  const cut = other.first < run.first ? placeCut(other, run, phrases) : placeCut(run, other, phrases)
  if (cut === undefined || isSameShift(run.shift, other.shift)) return own > oddsAt(other, other.shift)
  // Staying put was not picked from thousands of shifts, so it has only the neighbour's shift to beat.
  if (isSameShift(run.shift, 0)) return own > Math.max(0, oddsAt(run, other.shift))
  const jumpSeconds = (Math.abs(run.shift - other.shift) * STEP_MS) / 1000
  const needed = NEEDED.least + NEEDED.perLogSecond * Math.log1p(jumpSeconds)
  return own - needed > Math.max(0, oddsAt(run, other.shift), oddsAt(run, 0))
}

/** Removes a run. A neighbour at the same shift takes its phrases over, and with them their evidence. */
function dropRun(runs: SizedRun[], run: SizedRun): void {
  const index = runs.indexOf(run)
  const before = runs[index - 1]
  const after = runs[index + 1]
  if (before && isSameShift(run.shift, before.shift)) before.end = run.end
  else if (after && isSameShift(run.shift, after.shift))
    Object.assign(after, { first: run.first, cutCost: run.cutCost })
  runs.splice(index, 1)
}

export function dropWeakRuns(evidence: Evidence, phrases: Phrase[], found: Run[]): Run[] {
  const known = new Map<string, number>()
  const oddsAt: OddsAt = ({ first, end }, shift) => {
    const key = `${first} ${end} ${shift}`
    const odds =
      known.get(key) ?? weighRun(evidence, phrases.slice(first, end), shift, () => 0, REACH).peakOdds
    known.set(key, odds)
    return odds
  }
  const runs = found.map((run, index): SizedRun => ({
    ...run,
    end: found[index + 1]?.first ?? phrases.length,
  }))
  const isWeak = (run: SizedRun, index: number): boolean =>
    [runs[index - 1], runs[index + 1]].some((other) => other && !standsBeside(run, other, phrases, oddsAt))
  // The weakest goes first, since a run may be weak only beside one that should not be there.
  for (let weak = runs.filter(isWeak); weak.length > 0; weak = runs.filter(isWeak))
    dropRun(
      runs,
      weak.reduce((a, b) => (oddsAt(b, b.shift) < oddsAt(a, a.shift) ? b : a)),
    )

  return runs.map((run, index) => {
    const before = runs[index - 1]
    if (!before) return { first: 0, shift: run.shift, cutCost: 0 }
    return { first: placeCut(before, run, phrases) ?? run.first, shift: run.shift, cutCost: run.cutCost }
  })
}
