// Finds the cues of one track that are on screen during a cue of another, when the two split their text
// differently.
import { byStart, durationMs, overlapMs, showsText } from './cues.ts'
import type { Cue, TimeSpan } from './model.ts'

/** An overlap below this share of the shorter cue is imprecise timing, and does not mean shared words. */
const MIN_OVERLAP_SHARE = 0.25

export function createCoverFinder(all: Cue[]): (span: TimeSpan) => Cue[] {
  const cues = all.filter(showsText).sort(byStart)
  let latest = -Infinity
  const latestEnds = cues.map(({ endMs }) => (latest = Math.max(latest, endMs)))
  return (span) => {
    let low = 0
    for (let high = cues.length; low < high;) {
      const middle = (low + high) >> 1
      if ((latestEnds[middle] ?? 0) <= span.startMs) low = middle + 1
      else high = middle
    }
    const touching: Cue[] = []
    for (let cue = cues[low]; cue && cue.startMs < span.endMs; cue = cues[++low])
      if (overlapMs(cue, span) > 0) touching.push(cue)
    const covering = touching.filter(
      (cue) => overlapMs(cue, span) >= MIN_OVERLAP_SHARE * Math.min(durationMs(cue), durationMs(span)),
    )
    return covering.length > 0 ? covering : touching
  }
}
