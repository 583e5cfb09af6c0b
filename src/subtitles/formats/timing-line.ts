import { LOOSE_CLOCK, parseClock } from '../clock.ts'
import type { TimeSpan } from '../model.ts'

/** Word processors turn `-->` into a dash or an arrow, and careless tools escape it. */
const ARROW = String.raw`(?:[-–—][-–— ]{0,3}(?:>{1,2}|&gt;)|→)`
const INVISIBLE = String.raw`[\s\u200b-\u200f\u202a-\u202e]`
const TIMING_LINE = new RegExp(
  `^${INVISIBLE}*(${LOOSE_CLOCK})${INVISIBLE}*${ARROW}${INVISIBLE}*(${LOOSE_CLOCK})(?![\\w:])(.*)$`,
  's',
)
const FULL_CLOCK = /\d\D+\d+\D+\d/
/** Versions, dates and large numbers have three fields too, and stand on both sides of arrows in ordinary text. */
const UNLIKE_A_NUMBER = /[:：]|\d\d\D\d\d\D\d\d\D\d{3}/
const BROKEN_TIMING_LINE = new RegExp(String.raw`^\s*-?\w{1,3}:\w{1,3}[:.,]\S{1,12} *${ARROW}`)

export interface TimingLine extends TimeSpan {
  /** What follows the end time. */
  rest: string
}

/** What mangles one arrow of a file mangles all. So inside a cue whose own is proper, a line with another is text. */
export const hasProperArrow = (line: string): boolean => line.includes('-->')

/** Reads `start --> end` as SRT and WebVTT have it, however loosely it is written. */
export function readTimingLine(line: string): TimingLine | undefined {
  const [, start, end, rest] = TIMING_LINE.exec(line) ?? []
  if (start === undefined || end === undefined || rest === undefined) return undefined
  // "08:15 --> 09:45" is more likely something said than a timing line.
  if (!FULL_CLOCK.test(start) && !FULL_CLOCK.test(end)) return undefined
  if (!hasProperArrow(line) && !UNLIKE_A_NUMBER.test(start)) return undefined
  return { startMs: parseClock(start), endMs: parseClock(end), rest }
}

/** Whether a line that `readTimingLine` refuses was still meant as a timing line. */
export function isBrokenTimingLine(line: string): boolean {
  return BROKEN_TIMING_LINE.test(line)
}
