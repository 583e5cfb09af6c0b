// Recognises the `start --> end` line of SRT and WebVTT, also when it is damaged.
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
/**
 * Tells a time from a version, a date or a large number, which also have three fields and appear around
 * arrows.
 */
const UNLIKE_A_NUMBER = /[:：]|\d\d\D\d\d\D\d\d\D\d{3}/
const BROKEN_TIMING_LINE = new RegExp(String.raw`^\s*-?\w{1,3}:\w{1,3}[:.,]\S{1,12} *${ARROW}`)
const WITHOUT_ARROW = /^\s*(?:\d\d?:\d\d:\d\d[.,]\d{1,3}[\s,;-]*){2}$/

export interface TimingLine extends TimeSpan {
  /** What follows the end time. */
  rest: string
}

/**
 * A tool that damages one arrow damages all, so after a cue with an intact `-->`, a line with another arrow
 * is text.
 */
export const hasIntactArrow = (line: string): boolean => line.includes('-->')

/** Parses a timing line, however loosely it is written. Returns undefined for any other line. */
export function readTimingLine(line: string): TimingLine | undefined {
  const [, start, end, rest] = TIMING_LINE.exec(line) ?? []
  if (start === undefined || end === undefined || rest === undefined) return undefined
  // "08:15 --> 09:45" is more likely dialogue than a timing line.
  if (!FULL_CLOCK.test(start) && !FULL_CLOCK.test(end)) return undefined
  if (!hasIntactArrow(line) && !UNLIKE_A_NUMBER.test(start)) return undefined
  return { startMs: parseClock(start), endMs: parseClock(end), rest }
}

/** Whether a line that `readTimingLine` refuses was still meant as a timing line. */
export function isBrokenTimingLine(line: string): boolean {
  return BROKEN_TIMING_LINE.test(line) || WITHOUT_ARROW.test(line)
}

/** Cues get deleted without the rest being renumbered, so a number may be this far past the one before. */
const MAX_ID_STEP = 10

/** Whether `line` follows `id` as 8 does 7, or `cue-8` does `cue-7`. */
export function isNextId(id: string, line: string): boolean {
  const [before, after] = [id, line].map((text) => /^(\D{0,40})(\d{1,10})$/.exec(text.trim()))
  const step = Number(after?.[2]) - Number(before?.[2])
  return before?.[1] === after?.[1] && step >= 1 && step <= MAX_ID_STEP
}
