// Takes an editor's timeline start, such as 01:00:00, off a subtitle before it is aligned.
import { retimeCue } from '../subtitles/cues.ts'
import type { Cue } from '../subtitles/model.ts'
import { findTimelineStart } from '../subtitles/timeline-start.ts'
import type { Alignment } from './align.ts'
import { constantCorrection } from './correction.ts'

/** Cues may run this far past the end of their media and still be meant for it. */
const OVERRUN_MS = 120_000

/** Restates an alignment of the shifted cues for the original ones. */
function addStart(alignment: Alignment, startMs: number): Alignment {
  const { rate, segments } = alignment.correction
  const shifted = (segments.length > 0 ? segments : [{ fromMs: 0, offsetMs: 0 }]).map((segment, index) => ({
    ...segment,
    fromMs: index === 0 ? 0 : segment.fromMs + startMs,
    offsetMs: Math.round(segment.offsetMs - startMs * rate),
  }))
  return {
    ...alignment,
    correction: { ...alignment.correction, segments: shifted },
    doubtful: alignment.doubtful.map((span) => ({
      startMs: span.startMs + startMs,
      endMs: span.endMs + startMs,
    })),
  }
}

/** `lengthMs` is the length of what `align` measures against. */
export async function alignFromTimelineStart(
  cues: Cue[],
  lengthMs: number,
  align: (cues: Cue[]) => Promise<Alignment>,
): Promise<Alignment> {
  const startMs = findTimelineStart(cues)?.ms
  if (startMs === undefined) return align(cues)
  const endMs = cues.reduce((latest, cue) => Math.max(latest, cue.endMs), 0)
  // In long media, the first cue may really come after an hour.
  const asWritten = endMs <= lengthMs + OVERRUN_MS ? await align(cues) : undefined
  if (asWritten && asWritten.declined === undefined) return asWritten

  const alignment = await align(cues.map((cue) => retimeCue(cue, (ms) => ms - startMs)))
  if (alignment.declined === undefined) return addStart(alignment, startMs)
  // Whatever the speech says, cues that start after their media has ended were not meant to.
  const isCertain = startMs >= lengthMs && endMs - startMs <= lengthMs + OVERRUN_MS
  if (!isCertain) return asWritten ?? alignment
  return { ...alignment, declined: undefined, correction: constantCorrection(-startMs), doubtful: [] }
}
