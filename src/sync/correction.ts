/** From `fromMs` of the subtitle's own timeline on, add `offsetMs`. */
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

export function changesTimes({ rate, segments }: Correction): boolean {
  return rate !== 1 || segments.some(({ offsetMs }) => offsetMs !== 0)
}

/** How the times of a cue that starts at `startMs` move. */
export function moverFor({ rate, segments }: Correction, startMs: number): (ms: number) => number {
  const offsetMs = (segments.findLast(({ fromMs }) => fromMs <= startMs) ?? segments[0])?.offsetMs ?? 0
  return (ms) => Math.round(ms * rate + offsetMs)
}
