// Pairs the cues of a source with those of its earlier version.
import { durationMs, overlapMs } from '../../subtitles/cues.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'
import { letterPairs, diceSimilarity } from '../../text/similarity.ts'
import { bestPairs, fillGaps, type Gap, type Pair, uniqueAnchors } from '../align.ts'

interface KeyedCue extends TimeSpan {
  key: string
}

/** Scores for pairing equal texts. A unique line can be found again wherever it went, so it yields to repeated ones. */
const SCORE = { unique: 2.5, repeated: 3, sameTime: 4 }
/** A reworded cue shares this much of its time, or this much of its text, with its earlier version. */
const LEAST_OVERLAP = 0.3
const LEAST_LIKENESS = 0.5
const TEXT_WEIGHT = 2

const NO_CUE: KeyedCue = { key: '', startMs: 0, endMs: 0 }

/** How far the cues on either side of a gap have moved. */
function shiftsAround({ edges }: Gap, before: KeyedCue[], after: KeyedCue[]): number[] {
  return edges.map(([from, to]) => (after[to] ?? NO_CUE).startMs - (before[from] ?? NO_CUE).startMs)
}

/** Pairs cues that have the same text. Times only choose between equal lines. */
export function matchEqual(before: KeyedCue[], after: KeyedCue[]): Pair[] {
  const anchors = uniqueAnchors(
    before.map(({ key }) => key),
    after.map(({ key }) => key),
  )
  const repeated = new Set(
    [before, after].flatMap((cues) =>
      [...groupBy(cues, ({ key }) => key)].flatMap(([key, { length }]) => (length > 1 ? key : [])),
    ),
  )
  const present = new Set(after.map(({ key }) => key))
  return fillGaps(anchors, [before.length, after.length], (gap) => {
    const shifts = shiftsAround(gap, before, after)
    if (shifts.length === 0) {
      const isSame =
        before.length === after.length && before.every(({ key }, index) => key === after[index]?.key)
      if (isSame) return gap.before.map((index): Pair => [index, index])
      // With no unique line to anchor on, equal lines are paired by their unchanged times.
      if (before.every(({ key }) => repeated.has(key) || !present.has(key))) shifts.push(0)
    }
    return bestPairs(gap.before, gap.after, (from, to) => {
      const a = before[from] ?? NO_CUE
      const b = after[to] ?? NO_CUE
      if (a.key !== b.key) return 0
      if (!repeated.has(a.key)) return SCORE.unique
      const hasNeighbour = (step: number): boolean =>
        before[from + step]?.key === after[to + step]?.key && before[from + step]?.key !== a.key
      const hasTime = shifts.includes(b.startMs - a.startMs)
      return (
        SCORE.repeated +
        (hasTime ? SCORE.sameTime : 0) +
        Number(durationMs(a) === durationMs(b)) +
        Number(hasNeighbour(-1)) +
        Number(hasNeighbour(1))
      )
    })
  })
}

/** Past this many candidate pairs the file was replaced, not edited, and times alone pair its cues. */
const MAX_COMPARISONS = 40_000

/** Takes the indexes of the cues that are gone and of those that are new, and returns those of each that were re-cut. */
type RecutFinder = (gone: number[], come: number[]) => [before: Set<number>, after: Set<number>]

/**
 * Pairs equal texts in order first, and then the cues that were reworded in place. A cue that moved past others is
 * left unpaired, and so is one that was re-cut; the caller finds its translation by its text.
 */
export function matchSource(before: KeyedCue[], after: KeyedCue[], findRecut?: RecutFinder): Pair[] {
  const equal = matchEqual(before, after)
  const unpaired = (cues: KeyedCue[], side: 0 | 1): number[] => {
    const paired = new Set(equal.map((pair) => pair[side]))
    return [...cues.keys()].filter((index) => !paired.has(index))
  }
  const left = unpaired(before, 0)
  const arrived = unpaired(after, 1)
  const leftKeys = new Set(left.map((index) => before[index]?.key))
  const arrivedKeys = new Set(arrived.map((index) => after[index]?.key))
  const gone = new Set(left.filter((index) => !arrivedKeys.has(before[index]?.key)))
  const come = new Set(arrived.filter((index) => !leftKeys.has(after[index]?.key)))
  const [cutBefore, cutAfter] = (gone.size > 0 && come.size > 0 && findRecut?.([...gone], [...come])) || []

  return fillGaps(equal, [before.length, after.length], (gap) => {
    const old = gap.before.filter((index) => gone.has(index) && !cutBefore?.has(index))
    const fresh = gap.after.filter((index) => come.has(index) && !cutAfter?.has(index))
    const shifts = [...shiftsAround(gap, before, after), ...(gap.edges.length < 2 ? [0] : [])]
    const comparesText = old.length * fresh.length <= MAX_COMPARISONS
    const lettersOf = (indexes: number[], cues: KeyedCue[]): Map<number, Set<string>> =>
      new Map(comparesText ? indexes.map((index) => [index, letterPairs((cues[index] ?? NO_CUE).key)]) : [])
    const oldLetters = lettersOf(old, before)
    const freshLetters = lettersOf(fresh, after)
    return bestPairs(old, fresh, (from, to) => {
      const a = before[from] ?? NO_CUE
      const b = after[to] ?? NO_CUE
      let overlap = 0
      for (const shift of shifts) {
        const shared = overlapMs({ startMs: a.startMs + shift, endMs: a.endMs + shift }, b)
        overlap = Math.max(overlap, shared / Math.max(durationMs(a), durationMs(b), 1))
      }
      const text = diceSimilarity(oldLetters.get(from), freshLetters.get(to))
      return overlap >= LEAST_OVERLAP || text >= LEAST_LIKENESS ? overlap + TEXT_WEIGHT * text : 0
    })
  })
}
