// YouTube's SBV, and SubViewer 2 from which it derives: a "start,end" line and then the text.
import { formatShortClock, parseClock } from '../clock.ts'
import { plainText } from '../cues.ts'
import type { Cue, Format, Frame, Inline, ParseContext, SubtitleDocument } from '../model.ts'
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
import { readSrtMarkup, writeSrtMarkup } from './srt-markup.ts'

const CLOCK = String.raw`-?\d{1,4}:\d{1,2}(?::\d{1,2}(?:[.,:]\d{1,20})?|\.\d{1,20})`
const FULL_CLOCK = String.raw`\d{1,4}:\d\d:\d\d[.,]\d{2,20}`
const SPACE = String.raw`[\s\u200b-\u200f\u202a-\u202e]`
const TIMING_LINE = new RegExp(`^${SPACE}*(${CLOCK})${SPACE}*[,，]${SPACE}*(${CLOCK})${SPACE}*$`)
/** Two times to the millisecond are a timing line, whatever stands between or after them. */
const LOOSE_TIMING_LINE = new RegExp(
  String.raw`^${SPACE}*(${FULL_CLOCK})[^\w:]{1,9}?(${FULL_CLOCK})(?![\w:])[\s,;]*(.*)$`,
  's',
)
const BROKEN_TIMING_LINE = /^\s*\w{1,2}:\w{1,2}:[\w.]{1,24}(?:,[\w:.]{0,32})?\s*$/
const BREAK = /\[br\]/gi
const SUBVIEWER_HEADER =
  '[INFORMATION]\n[TITLE]\n[AUTHOR]\n[SOURCE]\n[PRG]\n[FILEPATH]\n[DELAY]0\n[CD TRACK]0\n[COMMENT]\n[END INFORMATION]\n[SUBTITLE]\n'

interface Dialect {
  name: 'sbv' | 'subviewer'
  hourDigits: number
  fractionDigits: 2 | 3
  lineBreak: string
  header: string
}

const SBV: Dialect = { name: 'sbv', hourDigits: 1, fractionDigits: 3, lineBreak: '\n', header: '' }
const SUBVIEWER: Dialect = {
  name: 'subviewer',
  hourDigits: 2,
  fractionDigits: 2,
  lineBreak: '[br]',
  header: SUBVIEWER_HEADER,
}

const isTimingLine = (line: string): boolean => TIMING_LINE.test(line) || LOOSE_TIMING_LINE.test(line)

function writeTiming(
  { startMs, endMs }: Pick<Cue, 'startMs' | 'endMs'>,
  { hourDigits, fractionDigits }: Dialect,
): string {
  return [startMs, endMs].map((ms) => formatShortClock(ms, hourDigits, fractionDigits)).join(',')
}

function read(text: string, context: ParseContext, dialect: Dialect): { cues: Cue[]; frame: Frame } {
  const lines = text.split('\n')
  const standard = new RegExp(`^\\d+:[0-5]\\d:[0-5]\\d\\.\\d{${dialect.fractionDigits}}$`)
  const starts = lines.flatMap((line, at) =>
    isTimingLine(line) || (isBlank(lines[at - 1]) && BROKEN_TIMING_LINE.test(line)) ? at : [],
  )
  const before = lines.slice(0, starts[0] ?? lines.length)
  const otherLanguage = before.findIndex((line) => !isBlank(line) && !line.startsWith('['))
  if (otherLanguage >= 0) warnOfStrayText(context, otherLanguage + 1, before[otherLanguage] ?? '')
  if (before.some((line) => /^\[(?:TITLE|AUTHOR|SOURCE|COMMENT)\]./.test(line))) context.uses.add('metadata')

  const cues: Cue[] = []
  let gap = '\n'
  starts.forEach((at, index) => {
    const next = starts[index + 1] ?? lines.length
    let end = next
    while (end > at + 1 && isBlank(lines[end - 1])) end--
    const written = lines[at] ?? ''
    const [, from, to, rest] = TIMING_LINE.exec(written) ?? LOOSE_TIMING_LINE.exec(written) ?? []
    const textLines = [...(rest ? [rest] : []), ...lines.slice(at + 1, end)]
    if (from === undefined || to === undefined) skipCue(context, at + 1, written, textLines.join(' '))
    else {
      const times = { startMs: parseClock(from), endMs: parseClock(to) }
      const isStandard = standard.test(from) && standard.test(to) && TIMING_LINE.test(written)
      if (!isStandard && times.startMs >= 0)
        warnOfTiming(context, at + 1, written, writeTiming(times, dialect))
      checkTimes(times, at + 1, context)
      const blank = textLines.findIndex(isBlank)
      if (blank >= 0) warnOfBlankLine(context, at + 2 + blank)
      const markup = textLines.filter((line) => !isBlank(line)).join('\n')
      const { content, position } = readSrtMarkup(markup.replace(BREAK, '\n'), context, at + 2)
      cues.push({
        ...times,
        content,
        position,
        line: at + 1,
        native: { gap, timing: isStandard ? written : undefined, markup },
      })
    }
    gap = lines
      .slice(end, next)
      .map((line) => `${line}\n`)
      .join('')
  })
  const header = starts.length > 0 ? before.map((line) => `${line}\n`).join('') : undefined
  return { cues, frame: frameAround(text, header, gap) }
}

function writeMarkup(content: Inline[], isSameFormat: boolean, { lineBreak }: Dialect): string {
  const lines = writeSrtMarkup(isSameFormat ? content : [plainText(content)], isSameFormat)
    .replace(BREAK, (tag) => `&#91;${tag.slice(1)}`)
    .split('\n')
  // Text that looks like a timing line would start a cue of its own.
  return lines.map((line) => (isTimingLine(line) ? line.replace(':', '&#58;') : line)).join(lineBreak)
}

function write({ format, cues, frame }: SubtitleDocument, dialect: Dialect): string {
  const isSameFormat = format === dialect.name
  let text = ''
  for (const cue of cues) {
    const native = isSameFormat ? cue.native : undefined
    const markup = native?.markup ?? writeMarkup(cue.content, isSameFormat, dialect)
    if (!isSameFormat && !markup) continue
    text += `${text && `\n${native?.gap || '\n'}`}${native?.timing ?? writeTiming(cue, dialect)}${markup && `\n${markup}`}`
  }
  return isSameFormat ? frame.header + text + frame.footer : dialect.header + (text && `${text}\n`)
}

function detect(head: string): Dialect | undefined {
  if (/^\s*\[INFORMATION\]/i.test(head)) return SUBVIEWER
  const first = head.split('\n').find((line) => TIMING_LINE.test(line) || line.includes('-->'))
  if (first === undefined || first.includes('-->')) return undefined
  return /\.\d\d\s*$/.test(first) ? SUBVIEWER : SBV
}

function createFormat(dialect: Dialect): Omit<Format, 'title'> {
  return {
    supports: [],
    sniff: (head) => detect(head) === dialect,
    read: (text, context) => read(text, context, dialect),
    write: (document) => write(document, dialect),
    readMarkup: (markup, context = silentContext()) =>
      readSrtMarkup(markup.replace(BREAK, '\n'), context).content,
    writeMarkup: (content, isSameFormat) => writeMarkup(content, isSameFormat, dialect),
  }
}

export const sbv: Format = { ...createFormat(SBV), title: 'SBV' }
export const subviewer: Format = { ...createFormat(SUBVIEWER), title: 'SubViewer', tickMs: () => 10 }
