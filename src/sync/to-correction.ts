// Turns a fit of phrases into a correction of cues.
import { STEP_MS } from './batch-shape.ts'
import { type Correction, moverFor, NO_CORRECTION, type Segment } from './correction.ts'
import type { Fit } from './fit.ts'
import { LEAD_MS } from './landmarks.ts'
import type { TimedCue } from './phrases.ts'

/** Viewers do not notice a smaller error, and captioners differ from each other by as much. */
export const UNNOTICED_MS = 150

/** The cue after the longest pause, from `from` to `to`. Between two phrases there may be cues of sounds. */
function afterLongestPause(cues: TimedCue[], from: number, to: number): number {
  const pauseBefore = (index: number): number => (cues[index]?.startMs ?? 0) - (cues[index - 1]?.endMs ?? 0)
  let best = to
  for (let index = from; index < to; index++) if (pauseBefore(index) > pauseBefore(best)) best = index
  return best
}

/** How far apart two corrections put each cue, least first. */
export function distancesMs(cues: TimedCue[], a: Correction, b: Correction): Float64Array {
  return Float64Array.from(cues, ({ startMs }) =>
    Math.abs(moverFor(a, startMs)(startMs) - moverFor(b, startMs)(startMs)),
  ).sort()
}

export function toCorrection(cues: TimedCue[], { rate, runs, phrases }: Fit): Correction {
  const firstCues = runs.map(({ first }) => {
    const before = phrases[first - 1]
    return before ? afterLongestPause(cues, before.lastCue + 1, phrases[first]?.firstCue ?? 0) : 0
  })
  const segments: Segment[] = []
  let lastStartMs = -Infinity
  runs.forEach(({ shift, spread }, index) => {
    const first = firstCues[index] ?? 0
    const end = firstCues[index + 1] ?? cues.length
    let offsetMs = Math.round(shift * STEP_MS)
    // The part of a file before its first cut is often in time already, and is then left alone too.
    const ignoredMs = runs.length === 1 ? UNNOTICED_MS + spread * STEP_MS : LEAD_MS
    if (rate === 1 && Math.abs(offsetMs) < ignoredMs) offsetMs = 0

    const before = cues[first - 1]
    const startMs = cues[first]?.startMs ?? 0
    // Never move a run before the last cue of the previous one.
    offsetMs = Math.max(offsetMs, Math.ceil(lastStartMs - startMs * rate))
    lastStartMs = (cues[end - 1]?.startMs ?? 0) * rate + offsetMs
    // Cut in the middle of the pause, so that a cue that is later retimed a little stays on its side.
    const fromMs = before
      ? Math.ceil((Math.max(before.startMs, before.endMs < startMs ? before.endMs : 0) + startMs) / 2)
      : 0
    if (offsetMs !== segments.at(-1)?.offsetMs) segments.push({ fromMs, offsetMs })
  })
  const correction = { rate, segments }
  const farthestMs = distancesMs(cues, correction, NO_CORRECTION).at(-1) ?? 0
  return farthestMs < UNNOTICED_MS ? NO_CORRECTION : correction
}
