// Pairs the cues of a translation with those of its source, by their times alone.
import { groupBy } from '../text/group-by.ts'
import { byStart, durationMs, mostOverlapping, showsText } from './cues.ts'
import type { Cue } from './model.ts'

export interface Pairing {
  /** The source cue of each translated cue that has one. */
  sourceOf: Map<Cue, Cue>
  /** Source cues during which the translation shows nothing. */
  missing: Cue[]
  /**
   * The share of translated cues that start or end with their source. Below 0.5, the two files were timed
   * separately.
   */
  alignment: number
}

/** Two times this close count as the same. */
const SAME_TIME_MS = 250
/** Two cues are a pair if they overlap for this share of the shorter one. */
const MIN_PAIRED_SHARE = 0.5
/** A source cue is not missing if a translated cue covers this share of it. */
const MIN_COVERED_SHARE = 0.3

export function pairCues(source: Cue[], translation: Cue[]): Pairing {
  const sources = source.filter(showsText).sort(byStart)
  const cues = translation.filter(showsText).sort(byStart)
  // Cues with the same times, such as a sign and a line of dialogue, are paired in file order.
  const keyOf = ({ startMs, endMs }: Cue): string => `${startMs} ${endMs}`
  const sameTime = groupBy(sources, keyOf)

  const sourceOf = new Map<Cue, Cue>()
  for (const cue of cues) {
    const found =
      sameTime.get(keyOf(cue))?.shift() ??
      mostOverlapping(
        sources,
        cue,
        (ms, other) => ms >= MIN_PAIRED_SHARE * Math.min(durationMs(cue), durationMs(other)),
      )
    if (found) sourceOf.set(cue, found)
  }
  const paired = new Set(sourceOf.values())
  const aligned = [...sourceOf].filter(
    ([cue, other]) =>
      Math.min(Math.abs(cue.startMs - other.startMs), Math.abs(cue.endMs - other.endMs)) <= SAME_TIME_MS,
  )
  return {
    sourceOf,
    missing: sources.filter(
      (cue) =>
        !paired.has(cue) && !mostOverlapping(cues, cue, (ms) => ms >= MIN_COVERED_SHARE * durationMs(cue)),
    ),
    alignment: aligned.length / Math.max(1, cues.length),
  }
}
