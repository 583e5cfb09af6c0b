// SubRip (SRT). It has no specification, so the parser accepts what players accept and warns of the rest.
import { formatClock } from '../clock.ts'
import type { Cue, Format, Frame, NativeCue, ParseContext, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  frameAround,
  isBlank,
  silentContext,
  skipCue,
  warnOfBlankLine,
  warnOfStrayText,
  warnOfTiming,
} from '../parse-helpers.ts'
import { isDefaultPosition, nearestAlignment, toKeypad } from '../position.ts'
import { styledContent } from '../styles.ts'
import { Lines } from './lines.ts'
import { readSrtMarkup, writeSrtMarkup } from './srt-markup.ts'
import {
  hasIntactArrow,
  isBrokenTimingLine,
  isNextId,
  readTimingLine,
  type TimingLine,
} from './timing-line.ts'

const CLOCK = String.raw`\d{2,6}:[0-5]\d:[0-5]\d,\d{3}`
const STANDARD_TIMING = new RegExp(String.raw`${CLOCK} --> ${CLOCK}(?!\S)`, 'y')
/** The fast path for nearly every timing line: two-digit hours, and nothing after the end time. */
const USUAL_TIMING = /\d\d:[0-5]\d:[0-5]\d,\d{3} --> \d\d:[0-5]\d:[0-5]\d,\d{3}(?=\n|$)/y
const END_TIME_OFFSET = '00:00:00,000 --> '.length
/** Rules out ordinary text at its first few characters. */
const MAY_BE_TIMING = /(?:[^\S\n]|[\u200b-\u200f\u202a-\u202e])*-?(?:\d{1,6} ?[:：.,，;]|\w{1,3}:)/y
const NUMBER = /(?:[^\S\n]|[\u200e\u200f])*\d{1,10}(?:[^\S\n]|[\u200e\u200f])*(?=\n|$)/y
/** A clock, or the bare seconds that a script prints. */
const STARTS_LIKE_TIMING = /^\s*(?:\d\d?:\d|\d{1,6}[.,]\d{1,20} ?--> ?\d)/
const SETTINGS = /^(?:\s+\w+: ?\S+)*\s*$/

interface CueStart {
  /** Index of the timing line. */
  at: number
  /** Index of the cue's first line, which is its number if it has one. */
  from: number
  /** Undefined if the timing line is malformed. */
  timing: TimingLine | undefined
}

function readUsualClock(text: string, at: number): number {
  const digit = (offset: number): number => text.charCodeAt(at + offset) - 48
  const seconds =
    (digit(0) * 10 + digit(1)) * 3600 + (digit(3) * 10 + digit(4)) * 60 + digit(6) * 10 + digit(7)
  return seconds * 1000 + digit(9) * 100 + digit(10) * 10 + digit(11)
}

/**
 * Returns the index of the number of the cue whose timing line is `at`, or `at` if it has none. A number just
 * above may instead be the last line of the previous cue's text.
 */
function findNumber(lines: Lines, at: number, previous: CueStart | undefined): number {
  const floor = previous ? previous.at + 1 : 0
  let index = at - 1
  while (index >= floor && lines.isBlank(index)) index--
  if (index < floor || !lines.startsWith(index, NUMBER)) return at
  const startsBlock = lines.isBlank(index - 1)
  if (!previous || (startsBlock && index === at - 1)) return index
  if (previous.from === previous.at) return at
  const id = lines.at(previous.from)
  const isNext = Number(lines.at(index)) === Number(id) + 1
  // A cue's only line is more likely its text than a number that skips some.
  const isLater = index === at - 1 && index > floor && isNextId(id, lines.at(index))
  return isLater || (isNext && (startsBlock || index === at - 1)) ? index : at
}

function findNextStart(lines: Lines, previous: CueStart | undefined): CueStart | undefined {
  for (let at = previous ? previous.at + 1 : 0; at < lines.count; at++) {
    if (lines.length(at) < 3 || !lines.startsWith(at, MAY_BE_TIMING)) continue
    if (lines.startsWith(at, USUAL_TIMING)) {
      const offset = lines.start(at)
      const timing = {
        startMs: readUsualClock(lines.text, offset),
        endMs: readUsualClock(lines.text, offset + END_TIME_OFFSET),
        rest: '',
      }
      return { at, from: findNumber(lines, at, previous), timing }
    }
    const line = lines.at(at)
    const timing = readTimingLine(line)
    const followsNumber = lines.startsWith(at - 1, NUMBER)
    const opensBlock = followsNumber || lines.isBlank(at - 1)
    const isDialogue =
      previous !== undefined && !hasIntactArrow(line) && hasIntactArrow(lines.at(previous.at))
    const isStart = timing
      ? opensBlock || (!isDialogue && SETTINGS.test(timing.rest))
      : (opensBlock && isBrokenTimingLine(line)) ||
        (followsNumber && lines.isBlank(at - 2) && STARTS_LIKE_TIMING.test(line))
    if (isStart) return { at, from: findNumber(lines, at, previous), timing }
  }
  return undefined
}

function readText(lines: Lines, from: number, to: number, context: ParseContext): string {
  let blank = from
  while (blank < to && !lines.isBlank(blank)) blank++
  if (blank === to) return lines.join(from, to)
  warnOfBlankLine(context, blank + 1)
  return lines
    .join(from, to)
    .split('\n')
    .filter((line) => !isBlank(line))
    .join('\n')
}

function readCue(
  lines: Lines,
  { at, from }: CueStart,
  timing: TimingLine,
  end: number,
  context: ParseContext,
): Cue & { native: NativeCue } {
  const line = at + 1
  const hasSettings = timing.rest === '' || SETTINGS.test(timing.rest)
  const isStandard = hasSettings && lines.startsWith(at, STANDARD_TIMING)
  if (!isStandard && timing.startMs >= 0) {
    const meant = `${formatClock(timing.startMs, ',')} --> ${formatClock(timing.endMs, ',')}`
    warnOfTiming(context, line, lines.at(at), meant)
  }
  checkTimes(timing, line, context)
  if (from === at) context.warn('W_MISSING_NUMBER', line, 'The cue has no number. It is given one.')

  const text = readText(lines, at + 1, end, context)
  const markup = hasSettings ? text : `${timing.rest.trim()}${text && '\n'}${text}`
  const settings = (hasSettings && timing.rest.trim()) || undefined
  if (settings) context.uses.add('exact positions')
  const { content, position } = readSrtMarkup(markup, context, line + 1)
  const native = {
    id: from < at ? lines.at(from) : undefined,
    settings,
    timing: isStandard ? lines.at(at) : undefined,
    markup,
  }
  return { startMs: timing.startMs, endMs: timing.endMs, content, position, line, native }
}

function read(text: string, context: ParseContext): { cues: Cue[]; frame: Frame } {
  const lines = new Lines(text)
  const first = findNextStart(lines, undefined)
  let otherLanguage = 0
  while (otherLanguage < lines.count && lines.isBlank(otherLanguage)) otherLanguage++
  if (otherLanguage < (first?.from ?? lines.count))
    warnOfStrayText(context, otherLanguage + 1, lines.at(otherLanguage))
  if (!first) return { cues: [], frame: { header: text, footer: '' } }

  const cues: Cue[] = []
  let gap = '\n'
  for (let start: CueStart | undefined = first, next; start; start = next) {
    next = findNextStart(lines, start)
    const limit = next?.from ?? lines.count
    let end = limit
    while (end > start.at + 1 && lines.isBlank(end - 1)) end--
    if (start.timing) {
      const cue = readCue(lines, start, start.timing, end, context)
      if (gap === '')
        context.warn('W_MISSING_BLANK_LINE', start.from + 1, 'No blank line stands before this cue.')
      else if (gap !== '\n') cue.native.gap = gap
      cues.push(cue)
    } else skipCue(context, start.at + 1, lines.at(start.at), lines.join(start.at + 1, end))
    gap = lines.block(end, limit)
  }
  // `gap` is what follows the last cue here, with one line end too many, which `frameAround` removes.
  return { cues, frame: frameAround(text, lines.block(0, first.from), gap) }
}

function convertedMarkup(cue: Cue): string {
  const markup = writeSrtMarkup(styledContent(cue), false)
  const place = cue.position && nearestAlignment(cue.position)
  return markup && place && !isDefaultPosition(place) ? `{\\an${toKeypad(place)}}${markup}` : markup
}

function write({ format, cues, frame }: SubtitleDocument): string {
  const isSameFormat = format === 'srt'
  const keepsNumbers = isSameFormat && cues.every((cue) => cue.native?.id !== undefined)
  let text = isSameFormat ? frame.header : ''
  let number = 0
  for (const cue of cues) {
    const native = isSameFormat ? cue.native : undefined
    const markup = isSameFormat ? (native?.markup ?? writeSrtMarkup(cue.content, true)) : convertedMarkup(cue)
    if (!markup && !isSameFormat) continue
    if (number++ > 0) text += `\n${native?.gap ?? '\n'}`
    const timing =
      native?.timing ??
      `${formatClock(cue.startMs, ',')} --> ${formatClock(cue.endMs, ',')}${native?.settings ? ` ${native.settings}` : ''}`
    text += `${keepsNumbers ? native?.id : number}\n${timing}${markup && `\n${markup}`}`
  }
  if (isSameFormat) return text + frame.footer
  return number > 0 ? `${text}\n` : text
}

export const srt: Format = {
  title: 'SubRip',
  supports: ['italics', 'bold', 'underline', 'strikeout', 'colour', 'alignment'],
  sniff: (head) =>
    head.split('\n').some((line) => readTimingLine(line) !== undefined || isBrokenTimingLine(line)),
  read,
  write,
  readMarkup: (markup, context = silentContext()) => readSrtMarkup(markup, context).content,
  writeMarkup: writeSrtMarkup,
}
