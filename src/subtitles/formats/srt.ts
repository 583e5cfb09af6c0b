import { quote } from '../../text/words.ts'
import { formatClock } from '../clock.ts'
import { styledContent } from '../styles.ts'
import type { Cue, Format, Frame, Reading, SubtitleDocument } from '../model.ts'
import { isUsualPlace, nearestPlace, toKeypad } from '../position.ts'
import { checkTimes, isBlank, quietReading, skipCue, warnOfStrayText } from '../reading.ts'
import { readSrtMarkup, writeSrtMarkup } from './srt-markup.ts'
import { isBrokenTimingLine, readTimingLine, type TimingLine } from './timing-line.ts'

const STANDARD_TIMING = /^\d\d:[0-5]\d:[0-5]\d,\d{3} --> \d\d:[0-5]\d:[0-5]\d,\d{3}(?:\s|$)/
const NUMBER = /^[\s\u200e\u200f]*\d{1,10}[\s\u200e\u200f]*$/
const SETTINGS = /^(?:\s+\w+: ?\S+)*\s*$/

interface CueStart {
  /** Index of the timing line. */
  at: number
  /** Index of the cue's first line, which is its number if it has one. */
  from: number
  /** Absent where the line is unreadable. */
  timing: TimingLine | undefined
}

/** Tells a cue's number from text that happens to be a number at the end of the cue before. */
function findNumber(lines: string[], at: number, previous: CueStart | undefined): number {
  const floor = previous ? previous.at + 1 : 0
  let index = at - 1
  while (index >= floor && isBlank(lines[index])) index--
  if (index < floor || !NUMBER.test(lines[index] ?? '')) return at
  if (!previous) return index
  const wasNumbered = previous.from < previous.at
  const touchesTiming = index === at - 1
  const startsBlock = isBlank(lines[index - 1])
  if (touchesTiming) return startsBlock || wasNumbered ? index : at
  return startsBlock && wasNumbered && Number(lines[index]) === Number(lines[previous.from]) + 1 ? index : at
}

function findCueStarts(lines: string[]): CueStart[] {
  const starts: CueStart[] = []
  lines.forEach((line, at) => {
    const timing = readTimingLine(line)
    if (!timing && !/^\s*-?\w{1,3}:/.test(line)) return
    const followsNumber = NUMBER.test(lines[at - 1] ?? '')
    const opensBlock = followsNumber || isBlank(lines[at - 1])
    const isStart = timing
      ? opensBlock || SETTINGS.test(timing.rest)
      : (opensBlock && isBrokenTimingLine(line)) ||
        (followsNumber && isBlank(lines[at - 2]) && /^\s*\d\d?:\d/.test(line))
    if (isStart) starts.push({ at, from: findNumber(lines, at, starts.at(-1)), timing })
  })
  return starts
}

function readCue(
  lines: string[],
  { at, from }: CueStart,
  timing: TimingLine,
  end: number,
  reading: Reading,
): Cue {
  const line = at + 1
  const written = lines[at] ?? ''
  const hasSettings = SETTINGS.test(timing.rest)
  const isStandard = hasSettings && STANDARD_TIMING.test(written)
  if (!isStandard) {
    const meant = `${formatClock(timing.startMs, ',')} --> ${formatClock(timing.endMs, ',')}`
    if (timing.startMs >= 0) reading.warn('W_IRREGULAR_TIMING', line, `Read ${quote(written)} as ${meant}.`)
  }
  checkTimes(timing, line, reading)
  if (from === at) reading.warn('W_MISSING_NUMBER', line, 'The cue has no number. It is given one.')

  const textLines = lines.slice(at + 1, end)
  if (!hasSettings) textLines.unshift(timing.rest.trim())
  const blank = textLines.findIndex(isBlank)
  if (blank >= 0)
    reading.warn(
      'W_BLANK_LINE',
      line + 1 + blank,
      'A blank line inside a cue. The text after it is kept in the cue.',
    )
  const markup = (blank < 0 ? textLines : textLines.filter((text) => !isBlank(text))).join('\n')
  const settings = hasSettings ? timing.rest.trim() : ''
  if (settings) reading.uses.add('exact positions')

  const { content, position } = readSrtMarkup(markup, reading, line + 1)
  const native = {
    id: from < at ? lines[from] : undefined,
    settings: settings || undefined,
    timing: isStandard ? written : undefined,
    markup,
  }
  return { startMs: timing.startMs, endMs: timing.endMs, content, position, line, native }
}

function read(text: string, reading: Reading): { cues: Cue[]; frame: Frame } {
  const lines = text.split('\n')
  const starts = findCueStarts(lines)
  const before = lines.slice(0, starts[0]?.from ?? lines.length)
  const stray = before.findIndex((line) => !isBlank(line))
  if (stray >= 0) warnOfStrayText(reading, stray + 1, before[stray] ?? '')

  const cues: Cue[] = []
  let gap = '\n'
  starts.forEach((start, index) => {
    const next = starts[index + 1]?.from ?? lines.length
    let end = next
    while (end > start.at + 1 && isBlank(lines[end - 1])) end--
    if (start.timing) {
      const cue = readCue(lines, start, start.timing, end, reading)
      if (gap === '')
        reading.warn('W_MISSING_BLANK_LINE', start.from + 1, 'No blank line stands before this cue.')
      else if (gap !== '\n' && cue.native) cue.native.gap = gap
      cues.push(cue)
    } else {
      skipCue(reading, start.at + 1, lines[start.at] ?? '', lines.slice(start.at + 1, end).join(' '))
    }
    gap =
      next === end + 1 && lines[end] === ''
        ? '\n'
        : lines
            .slice(end, next)
            .map((line) => `${line}\n`)
            .join('')
  })
  const header = starts.length > 0 ? before.map((line) => `${line}\n`).join('') : text
  // The last gap was counted as if the file's last line had a line end.
  const footer = starts.length === 0 || gap === '' ? '' : `\n${gap.slice(0, -1)}`
  return { cues, frame: { header, footer } }
}

function foreignMarkup(cue: Cue): string {
  const markup = writeSrtMarkup(styledContent(cue), false)
  const place = cue.position && nearestPlace(cue.position)
  return markup && place && !isUsualPlace(place) ? `{\\an${toKeypad(place)}}${markup}` : markup
}

function write({ format, cues, frame }: SubtitleDocument): string {
  const isOwn = format === 'srt'
  const keepsNumbers = isOwn && cues.every((cue) => cue.native?.id !== undefined)
  let text = isOwn ? frame.header : ''
  let number = 0
  for (const cue of cues) {
    const native = isOwn ? cue.native : undefined
    const markup = isOwn ? (native?.markup ?? writeSrtMarkup(cue.content, true)) : foreignMarkup(cue)
    if (!markup && !isOwn) continue
    if (number++ > 0) text += `\n${native?.gap ?? '\n'}`
    const timing =
      native?.timing ??
      `${formatClock(cue.startMs, ',')} --> ${formatClock(cue.endMs, ',')}${native?.settings ? ` ${native.settings}` : ''}`
    text += `${keepsNumbers ? native?.id : number}\n${timing}${markup && `\n${markup}`}`
  }
  return text + (isOwn ? frame.footer : number > 0 ? '\n' : '')
}

export const srt: Format = {
  title: 'SubRip',
  holds: ['italics', 'bold', 'underline', 'strikeout', 'colour', 'alignment'],
  sniff: (head) =>
    head.split('\n').some((line) => readTimingLine(line) !== undefined || isBrokenTimingLine(line)),
  read,
  write,
  readMarkup: (markup) => readSrtMarkup(markup, quietReading()).content,
  writeMarkup: writeSrtMarkup,
}
