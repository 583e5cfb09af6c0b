import type { Feature, Reading, Style, TimeSpan } from './model.ts'

/** The warning for a cue that could not be read at all. A build treats it as an error. */
export const CUE_SKIPPED = 'W_CUE_SKIPPED'

/** For text that was read, and reported on, before. */
export function quietReading(): Reading {
  return { warn() {}, uses: new Set() }
}

const STYLE_FEATURES: [keyof Style, Feature][] = [
  ['italic', 'italics'],
  ['bold', 'bold'],
  ['underline', 'underline'],
  ['strike', 'strikeout'],
  ['color', 'colour'],
  ['speaker', 'speakers'],
]

export function noteStyle(style: Style, reading: Reading): void {
  for (const [key, feature] of STYLE_FEATURES) if (style[key]) reading.uses.add(feature)
}

export function checkTimes({ startMs, endMs }: TimeSpan, line: number, reading: Reading): void {
  if (startMs < 0)
    reading.warn('W_NEGATIVE_TIME', line, 'The time is negative. Subtitle formats get zero for it.')
  if (endMs < startMs)
    reading.warn('W_REVERSED_TIME', line, 'The cue ends before it starts, so players will not show it.')
}

export function isBlank(line: string | undefined): boolean {
  return line === undefined || line.trim() === ''
}
