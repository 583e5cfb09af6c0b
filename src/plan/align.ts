// Pairs the items of two versions of a sequence, as a diff does.
import { groupBy } from '../text/group-by.ts'

/** Indexes into an earlier and a later sequence. */
export type Pair = [before: number, after: number]

/** Past this, the quadratic search would take seconds. */
const MAX_CELLS = 4_000_000

function longestOrderedRun(pairs: Pair[]): Pair[] {
  interface Link {
    pair: Pair
    previous: Link | undefined
  }
  const tails: Link[] = []
  for (const pair of pairs) {
    let low = 0
    for (let high = tails.length; low < high;) {
      const middle = (low + high) >> 1
      if ((tails[middle]?.pair[1] ?? 0) < pair[1]) low = middle + 1
      else high = middle
    }
    tails[low] = { pair, previous: tails[low - 1] }
  }
  const run: Pair[] = []
  for (let link = tails.at(-1); link; link = link.previous) run.push(link.pair)
  return run.reverse()
}

/** Pairs, in order, of keys that stand once in each sequence: the anchors of a patience diff. */
export function uniqueAnchors(before: string[], after: string[]): Pair[] {
  const earlier = groupBy(before.keys(), (index) => before[index])
  const later = groupBy(after.keys(), (index) => after[index])
  const pairs: Pair[] = []
  for (const [key, [from, ...twins]] of earlier) {
    const [to, ...others] = later.get(key) ?? []
    if (from !== undefined && to !== undefined && twins.length + others.length === 0) pairs.push([from, to])
  }
  // Crossing pairs mean that something moved. They are left to the full search, which also weighs repeated lines.
  let latest = -1
  let earliest = Infinity
  const uncrossed = pairs
    .map((pair) => ({ pair, isInOrder: (latest = Math.max(latest, pair[1])) === pair[1] }))
    .reverse()
    .filter(({ pair, isInOrder }) => (earliest = Math.min(earliest, pair[1])) === pair[1] && isInOrder)
    .map(({ pair }) => pair)
    .reverse()
  const isAffordable = (before.length - uncrossed.length) * (after.length - uncrossed.length) <= MAX_CELLS
  return isAffordable ? uncrossed : longestOrderedRun(pairs)
}

/** The unpaired indexes between two neighbouring pairs. */
export interface Gap {
  before: number[]
  after: number[]
  /** The pairs on either side; fewer at the ends. */
  edges: Pair[]
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, index) => from + index)

/** Returns `pairs` and what `fill` finds between them, in order. A gap with one empty side is skipped. */
export function fillGaps(
  pairs: Pair[],
  [beforeLength, afterLength]: Pair,
  fill: (gap: Gap) => Pair[],
): Pair[] {
  const filled: Pair[] = []
  for (let index = 0; index <= pairs.length; index++) {
    const left = pairs[index - 1]
    const right = pairs[index]
    const [fromBefore, fromAfter] = left ?? [-1, -1]
    const [toBefore, toAfter] = right ?? [beforeLength, afterLength]
    if (toBefore - fromBefore > 1 && toAfter - fromAfter > 1) {
      const edges = [left, right].filter((pair) => pair !== undefined)
      const gap = { before: range(fromBefore + 1, toBefore), after: range(fromAfter + 1, toAfter), edges }
      for (const pair of fill(gap)) filled.push(pair)
    }
    if (right) filled.push(right)
  }
  return filled
}

/** The pairs, in order, with the highest total score. A score of zero forbids a pair. */
export function bestPairs(
  before: number[],
  after: number[],
  score: (from: number, to: number) => number,
): Pair[] {
  if (before.length * after.length > MAX_CELLS) {
    const a = before.length >> 1
    const b = after.length >> 1
    return [
      ...bestPairs(before.slice(0, a), after.slice(0, b), score),
      ...bestPairs(before.slice(a), after.slice(b), score),
    ]
  }
  const width = after.length + 1
  const best = new Float64Array((before.length + 1) * width)
  const at = (i: number, j: number): number => best[i * width + j] ?? 0
  const gain = (i: number, j: number): number => score(before[i] ?? 0, after[j] ?? 0)
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      best[i * width + j] = Math.max(at(i + 1, j), at(i, j + 1), gain(i, j) + at(i + 1, j + 1))
    }
  }
  const pairs: Pair[] = []
  for (let i = 0, j = 0; i < before.length && j < after.length;) {
    const value = gain(i, j)
    if (value > 0 && at(i, j) === value + at(i + 1, j + 1)) pairs.push([before[i++] ?? 0, after[j++] ?? 0])
    else if (at(i, j) === at(i + 1, j)) i++
    else j++
  }
  return pairs
}
