import { count } from '../text/words.ts'

/** Adds `offsetMs` to the cues that start at or after `fromMs`, in the subtitle's original times. */
export interface Segment {
  fromMs: number
  offsetMs: number
}

/** A time `t` becomes `t * rate` plus the offset of the segment in which its cue starts. */
export interface Correction {
  rate: number
  /** In order. The first one also covers what comes before it. */
  segments: Segment[]
}

export const NO_CORRECTION: Correction = { rate: 1, segments: [] }

export function constantCorrection(offsetMs: number, rate = 1): Correction {
  return { rate, segments: offsetMs === 0 ? [] : [{ fromMs: 0, offsetMs }] }
}

export function shiftCorrection({ rate, segments }: Correction, byMs: number): Correction {
  if (segments.length === 0) return constantCorrection(byMs, rate)
  return { rate, segments: segments.map(({ fromMs, offsetMs }) => ({ fromMs, offsetMs: offsetMs + byMs })) }
}

export function changesTimes({ rate, segments }: Correction): boolean {
  return rate !== 1 || segments.some(({ offsetMs }) => offsetMs !== 0)
}

/** Returns the function that corrects the times of a cue that starts at `startMs`. */
export function moverFor({ rate, segments }: Correction, startMs: number): (ms: number) => number {
  const offsetMs = (segments.findLast(({ fromMs }) => fromMs <= startMs) ?? segments[0])?.offsetMs ?? 0
  return (ms) => Math.round(ms * rate + offsetMs)
}

/** Such as `2.40 s earlier, 4.27% slower, 2 cuts`. */
export function describeCorrection({ rate, segments }: Correction): string {
  const offsetMs = segments[0]?.offsetMs ?? 0
  const parts = [
    offsetMs !== 0 && `${(Math.abs(offsetMs) / 1000).toFixed(2)} s ${offsetMs < 0 ? 'earlier' : 'later'}`,
    rate !== 1 && `${(Math.abs(rate - 1) * 100).toFixed(2)}% ${rate > 1 ? 'slower' : 'faster'}`,
    segments.length > 1 && count(segments.length - 1, 'cut'),
  ]
  return parts.filter(Boolean).join(', ') || 'in time'
}
