// Helpers that the formats' parsers share: common warnings, missing end times and line numbers.
import { CuesmithError } from '../errors.ts'
import { quote } from '../text/words.ts'
import { showsText } from './cues.ts'
import type { Cue, Feature, Frame, ParseContext, Style, TimeSpan } from './model.ts'

/** The warning for a cue that could not be read at all. A build treats it as an error. */
export const CUE_SKIPPED = 'W_CUE_SKIPPED'

/** The limit for XML and JSON. Real files nest under ten deep, and parsers recurse. */
export const MAX_NESTING = 100

/** A context that discards warnings, for text whose faults were reported when it was first parsed. */
export function silentContext(): ParseContext {
  return {
    uses: new Set(),
    warn() {},
    fail(_line, message, hint) {
      throw new CuesmithError('E_SUBTITLE_FORMAT', message, { hint })
    },
  }
}

export const STYLE_FEATURES: [keyof Style, Feature][] = [
  ['italic', 'italics'],
  ['bold', 'bold'],
  ['underline', 'underline'],
  ['strike', 'strikeout'],
  ['color', 'colour'],
  ['speaker', 'speakers'],
]

/** Adds the features that `style` uses to the context. */
export function addStyleFeatures(style: Style, context: ParseContext): void {
  for (const [key, feature] of STYLE_FEATURES) if (style[key]) context.uses.add(feature)
}

export function checkTimes({ startMs, endMs }: TimeSpan, line: number, context: ParseContext): void {
  if (startMs < 0)
    context.warn('W_NEGATIVE_TIME', line, 'The time is negative. Subtitle formats get zero for it.')
  if (endMs < startMs)
    context.warn('W_REVERSED_TIME', line, 'The cue ends before it starts, so players will not show it.')
}

export function isBlank(line: string | undefined): boolean {
  return line === undefined || line.trim() === ''
}

/** The duration of a last cue that has no end time. */
export const LAST_CUE_MS = 5000

export function skipCue(context: ParseContext, line: number, timing: string, text: string): void {
  context.warn(
    CUE_SKIPPED,
    line,
    `${quote(timing)} is not a time range, so the cue ${quote(text)} cannot be shown.`,
  )
}

export function warnOfStrayText(context: ParseContext, line: number, text: string): void {
  context.warn('W_STRAY_TEXT', line, `${quote(text)} belongs to no cue and is not shown.`)
}

export function warnOfTiming(context: ParseContext, line: number, written: string, meant: string): void {
  context.warn('W_IRREGULAR_TIMING', line, `Read ${quote(written)} as ${meant}.`)
}

export function warnOfBlankLine(context: ParseContext, line: number): void {
  context.warn('W_BLANK_LINE', line, 'A blank line inside a cue. The text after it is kept in the cue.')
}

/** Sets the end of each cue in `open` to the next later start in `all`. */
export function endAtNext(open: TimeSpan[], all: TimeSpan[]): void {
  const starts = [...new Set(all.map(({ startMs }) => startMs))].sort((a, b) => a - b)
  const next = new Map(starts.map((startMs, index) => [startMs, starts[index + 1]]))
  for (const cue of open) cue.endMs = next.get(cue.startMs) ?? cue.startMs + LAST_CUE_MS
}

/** Ends each cue whose end is `Infinity` at the next one, with a warning. */
export function endOpenCues(cues: Cue[], context: ParseContext): void {
  const open = cues.filter(({ endMs }) => !Number.isSafeInteger(endMs))
  endAtNext(open, cues)
  for (const { line = 1 } of open.filter(showsText))
    context.warn('W_MISSING_END', line, 'The cue has no end. It lasts until the next one.')
}

/** Returns a function from an offset in `text` to its line. It is fastest when offsets increase. */
export function createLineCounter(text: string): (offset: number) => number {
  let line = 1
  let lineEnd = text.indexOf('\n')
  let last = 0
  return (offset) => {
    if (offset < last) {
      line = 1
      lineEnd = text.indexOf('\n')
    }
    last = offset
    for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf('\n', lineEnd + 1)) line++
    return line
  }
}

/**
 * `header` is undefined if the file has no cues. `after` is the lines after the last cue, each with its line
 * end.
 */
export function frameAround(text: string, header: string | undefined, after: string): Frame {
  return header === undefined
    ? { header: text, footer: '' }
    : { header, footer: after && `\n${after.slice(0, -1)}` }
}
