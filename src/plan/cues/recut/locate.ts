// Finds the words of a source's earlier cues among its present ones, where the boundaries between cues have moved.
import type { Segment } from '../../../subtitles/segments.ts'
import { groupBy } from '../../../text/group-by.ts'
import { stripTags } from '../../../text/numbered-tags.ts'
import { UNSPACED } from '../../../text/scripts.ts'

/** Offsets into the text of the present cues, which has no spaces. */
export interface Range {
  from: number
  to: number
}

/** One segment of a cue. */
export interface Stretch<C> extends Range {
  cue: C
  index: number
  segment: Segment
}

export interface Recut<B, A> {
  /** The segments of earlier cues that were found, in the order of the present text. */
  earlier: Stretch<B>[]
  /** The segments of the present cues. */
  present: Stretch<A>[]
}

/** So many characters tell a place apart. A shorter segment is found through its neighbours. */
const PROBE_LENGTH = 12
/** In characters. A short segment such as "Yes." that lies further away is another one. */
const NEARBY = 300
/** Bounds the work in a text that repeats itself. */
const MOST_CANDIDATES = 50

/** Dots that say that a sentence goes on, and the dashes and notes that start a line, come and go with the cuts. */
const CUT_MARKS = /\.\.\.|…|(?<=^|\s)(?:[-–—‐]+|>>+)|[♪♫]/g

const wordsOf = ({ lead, text }: Segment): string[] =>
  text === ''
    ? []
    : stripTags(lead + text)
        .replace(CUT_MARKS, ' ')
        .split(/\s+/)

export const lettersOf = (segment: Segment): string => wordsOf(segment).join('')

interface Text<A> {
  letters: string
  wordStarts: Set<number>
  stretches: Stretch<A>[]
}

function joinCues<A>(cues: Map<A, Segment[]>): Text<A> {
  let letters = ''
  const wordStarts = new Set([0])
  const stretches: Stretch<A>[] = []
  for (const [cue, segments] of cues) {
    for (const [index, segment] of segments.entries()) {
      const from = letters.length
      for (const word of wordsOf(segment)) wordStarts.add((letters += word).length)
      if (letters.length > from) stretches.push({ cue, index, segment, from, to: letters.length })
    }
  }
  for (const { index } of letters.matchAll(new RegExp(`${UNSPACED.source}|[-–—]`, 'gu')))
    wordStarts.add(index).add(index + 1)
  return { letters, wordStarts, stretches }
}

/** Returns the offset of each of `wanted`, or undefined. No two overlap. */
function findAll(
  wanted: string[],
  { letters, wordStarts, stretches }: Text<unknown>,
): (number | undefined)[] {
  const byProbe = groupBy(wordStarts, (at) => letters.slice(at, at + PROBE_LENGTH))
  const taken = new Uint8Array(letters.length)
  const offsets: (number | undefined)[] = wanted.map(() => undefined)
  const fits = (text: string, at: number): boolean =>
    wordStarts.has(at) &&
    wordStarts.has(at + text.length) &&
    letters.startsWith(text, at) &&
    !taken.subarray(at, at + text.length).includes(1)
  function take(index: number, at: number | undefined): boolean {
    const text = wanted[index] ?? ''
    if (at === undefined || !fits(text, at)) return false
    taken.fill(1, at, at + text.length)
    offsets[index] = at
    return true
  }
  function search(index: number, near: number): number | undefined {
    let probe = ''
    for (let next = index; probe.length < PROBE_LENGTH && next < wanted.length; next++) probe += wanted[next]
    return (byProbe.get(probe.slice(0, PROBE_LENGTH)) ?? [])
      .toSorted((a, b) => Math.abs(a - near) - Math.abs(b - near))
      .slice(0, MOST_CANDIDATES)
      .find((at) => fits(probe, at))
  }

  let expected = 0
  for (const [index, text] of wanted.entries())
    if (take(index, expected) || take(index, search(index, expected)))
      expected = (offsets[index] ?? 0) + text.length
  for (let index = wanted.length - 1; index >= 0; index--) {
    const end = index === wanted.length - 1 ? letters.length : offsets[index + 1]
    if (offsets[index] === undefined && end !== undefined) take(index, end - (wanted[index]?.length ?? 0))
  }
  // A short segment between two changed ones is found only as a whole segment, near the last one that was found.
  const bySegment = groupBy(stretches, ({ from, to }) => letters.slice(from, to))
  let near = 0
  for (const [index, text] of wanted.entries()) {
    const isNear = ({ from }: Range): boolean => from >= near && from - near <= NEARBY && fits(text, from)
    if (offsets[index] === undefined) take(index, bySegment.get(text)?.find(isNear)?.from)
    near = offsets[index] ?? near
  }
  return offsets
}

/** For each of `earlier`, the stretches of `present` that it overlaps. Both are in order. */
export function findOverlaps<E extends Range, P extends Range>(earlier: E[], present: P[]): Map<E, P[]> {
  let first = 0
  return new Map(
    earlier.map((range) => {
      while ((present[first]?.to ?? Infinity) <= range.from) first++
      let end = first
      while ((present[end]?.from ?? Infinity) < range.to) end++
      return [range, present.slice(first, end)]
    }),
  )
}

/** `before` has the cues that are gone and `after` those that are new, each in order. */
export function locateSegments<B, A>(before: Map<B, Segment[]>, after: Map<A, Segment[]>): Recut<B, A> {
  const text = joinCues(after)
  const { stretches, letters } = joinCues(before)
  const offsets = findAll(
    stretches.map(({ from, to }) => letters.slice(from, to)),
    text,
  )
  const found = stretches
    .flatMap((stretch, index) => {
      const from = offsets[index]
      return from === undefined ? [] : { ...stretch, from, to: from + stretch.to - stretch.from }
    })
    .sort((a, b) => a.from - b.from)
  return { earlier: found, present: text.stretches }
}

/** Leaves out the cues that have only gained or lost words, which were reworded and not re-cut. */
export function onlyRecut<B, A>({ earlier: found, present: stretches }: Recut<B, A>): Recut<B, A> {
  const links = [...findOverlaps(found, stretches)].flatMap(([{ cue }, overlapped]) =>
    overlapped.map((other) => ({ earlier: cue, present: other.cue })),
  )
  const ofEarlier = groupBy(links, ({ earlier }) => earlier)
  const ofPresent = groupBy(links, ({ present }) => present)
  const moved = links.filter(
    ({ earlier, present }) =>
      ofEarlier.get(earlier)?.some((link) => link.present !== present) ||
      ofPresent.get(present)?.some((link) => link.earlier !== earlier),
  )
  const earlierCues = new Set(moved.map(({ earlier }) => earlier))
  const presentCues = new Set(moved.map(({ present }) => present))
  return {
    earlier: found.filter(({ cue }) => earlierCues.has(cue)),
    present: stretches.filter(({ cue }) => presentCues.has(cue)),
  }
}
