// Video editors start a timeline at 01:00:00, and broadcasters at 10:00:00. Captions that are exported from one
// keep those times, while the video starts at zero.
import { createWarning, type Warning } from '../errors.ts'
import { showsText } from './cues.ts'
import type { Cue } from './model.ts'

const HOUR_MS = 3_600_000
const LAST_HOUR = 23
/** How long before the timeline's start a title card may come, and how long after it the first words. */
const FIRST_CUE_MS = { before: 60_000, after: 600_000 }

export interface TimelineStart {
  hour: number
  ms: number
  /** The line of the first cue. */
  line: number | undefined
}

/** Returns undefined unless the first cue comes about at a whole hour. */
export function findTimelineStart(cues: Cue[]): TimelineStart | undefined {
  let first: Cue | undefined
  for (const cue of cues) if (cue.startMs < (first?.startMs ?? Infinity) && showsText(cue)) first = cue
  if (!first) return undefined
  const { startMs, line, timecodeHourMs = HOUR_MS } = first
  const hour = Math.floor((startMs + FIRST_CUE_MS.before) / timecodeHourMs)
  const ms = hour * timecodeHourMs
  return hour >= 1 && hour <= LAST_HOUR && startMs - ms <= FIRST_CUE_MS.after ? { hour, ms, line } : undefined
}

/** `advise` says how to add an offset, which is negative. */
export function warnOfTimelineStart(
  cues: Cue[],
  file: string,
  advise: (offsetMs: number) => string,
): Warning[] {
  const start = findTimelineStart(cues)
  if (!start) return []
  const clock = `${String(start.hour).padStart(2, '0')}:00:00`
  const message = `The times seem to count from ${clock}, as an editor's timeline does, so nothing is shown before then. ${advise(-start.ms)}`
  return [createWarning('W_TIMELINE_START', message, { file, line: start.line })]
}
