// File structure: https://www.w3.org/TR/webvtt1/#file-parsing
import { formatClock } from '../clock.ts'
import { parseColor } from '../color.ts'
import { byStart } from '../cues.ts'
import type { Cue, Format, Frame, Inline, NativeCue, ParseContext, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  isBlank,
  silentContext,
  skipCue,
  warnOfBlankLine,
  warnOfStrayText,
  warnOfTiming,
} from '../parse-helpers.ts'
import { hasRuby, styledContent, styledWithRuby } from '../styles.ts'
import {
  hasIntactArrow,
  isBrokenTimingLine,
  isNextId,
  readTimingLine,
  type TimingLine,
} from './timing-line.ts'
import { colorClass, readVttMarkup, writeVttMarkup } from './vtt-markup.ts'
import { readSettings, writeSettings } from './vtt-settings.ts'

const CLOCK = String.raw`(?:\d{2,}:)?[0-5]\d:[0-5]\d\.\d{3}`
const STANDARD_TIMING = new RegExp(`^${CLOCK}[ \\t]+-->[ \\t]+${CLOCK}(?:[ \\t]|$)`)
/** Browsers accept more than the syntax allows, and start a cue at such a line even inside a comment. */
const BROWSER_TIMING = /^\s*(?:\d+:)?[0-5]\d:[0-5]\d\.\d{3}\s*-->\s*(?:\d+:)?[0-5]\d:[0-5]\d\.\d{3}(?!\d)/
const SIGNATURE = /^WEBVTT(?:[ \t\n]|$)/
const OTHER_BLOCK = /^(?:NOTE(?:[ \t]|$)|(?:STYLE|REGION)[ \t]*$|Region:|WEBVTT(?:[ \t]|$))/
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\S*\s*$/i
const CLASS_COLOR = /::cue\(\w{0,4}\.([\w-]{1,60})\)\s*\{(?:[^{}]{0,300}[\s;])?color\s*:([^;}]{1,40})/g

interface CueStart {
  /** Index of the timing line. */
  at: number
  /** Index of the cue's first line, which is its id if it has one. */
  from: number
  /** Undefined if the timing line is malformed. */
  timing: TimingLine | undefined
}

/** Whether a line that no blank line sets off is a cue's id, and not the last line of the `previous` cue. */
function continuesIds(lines: string[], previous: CueStart | undefined, line: string): boolean {
  if (!previous) return /^\d+$/.test(line.trim())
  if (previous.from === previous.at) return false
  const id = lines[previous.from] ?? ''
  return isNextId(id, line) || (UUID.test(id) && UUID.test(line))
}

function findCueStarts(lines: string[]): CueStart[] {
  const starts: CueStart[] = []
  let block: 'comment' | 'cue' | 'other' = 'other'
  lines.forEach((line, at) => {
    const above = lines[at - 1] ?? ''
    const followsCue = starts.at(-1)?.at === at - 1
    // A line of spaces right after the times is padding. Later in a cue, it was meant as a blank line.
    const endsCue = block === 'cue' && isBlank(above) && starts.at(-1)?.at !== at - 2
    if (above === '' || endsCue) block = line.startsWith('NOTE') ? 'comment' : 'other'
    const hasArrow = hasIntactArrow(line)
    // An escaped arrow is how WebVTT writes one in text.
    if (!hasArrow && (block === 'cue' || line.includes('&gt;'))) return
    if (block === 'comment' && !BROWSER_TIMING.test(line)) return
    const timing = readTimingLine(line)
    const isBroken = isBrokenTimingLine(line) || (block !== 'cue' && hasArrow && /^\s*\d+:\d/.test(line))
    if (!timing && !isBroken) return
    block = hasArrow ? 'cue' : 'other'
    const twoAbove = lines[at - 2]
    const hasId =
      !isBlank(above) &&
      !followsCue &&
      !SIGNATURE.test(above) &&
      (twoAbove === '' ||
        (isBlank(twoAbove) && /^\d+$/.test(above)) ||
        continuesIds(lines, starts.at(-1), above))
    starts.push({ at, from: hasId ? at - 1 : at, timing })
  })
  return starts
}

/**
 * Returns the index at which a cue's text ends, and the blank lines or comments before the next cue begin.
 */
function findTextEnd(lines: string[], from: number, to: number): number {
  let end = from
  for (let index = from; index < to; index++) {
    const line = lines[index] ?? ''
    if (lines[index - 1] === '' && OTHER_BLOCK.test(line)) break
    // A line of spaces belongs to the cue that it touches; automatic captions use it as padding.
    if (!isBlank(line) || (line !== '' && index === end)) end = index + 1
  }
  return end
}

function readCue(
  lines: string[],
  { at, from }: CueStart,
  timing: TimingLine,
  end: number,
  context: ParseContext,
  colors: Map<string, string>,
): Cue {
  const line = at + 1
  const written = lines[at] ?? ''
  const isStandard = STANDARD_TIMING.test(written)
  if (!isStandard && timing.startMs >= 0) {
    const meant = `${formatClock(timing.startMs, '.')} --> ${formatClock(timing.endMs, '.')}`
    warnOfTiming(context, line, written, meant)
  }
  checkTimes(timing, line, context)
  const textLines = lines.slice(at + 1, end)
  const blank = textLines.indexOf('')
  if (blank >= 0) warnOfBlankLine(context, line + 1 + blank)
  const markup = (blank < 0 ? textLines : textLines.filter(Boolean)).join('\n')
  const { content, isWellFormed } = readVttMarkup(markup, context, line + 1, colors)
  const settings = timing.rest.trim()
  const id = from < at ? lines[from] : undefined
  const native: NativeCue = {
    id: id?.includes('-->') ? undefined : id,
    settings: settings || undefined,
    timing: isStandard ? written : undefined,
    markup: isWellFormed ? markup : undefined,
  }
  const position = settings ? readSettings(settings, content, context) : undefined
  return { startMs: timing.startMs, endMs: timing.endMs, content, position, line, native }
}

function addBlockFeatures(blocks: string, context: ParseContext): void {
  if (/^NOTE\b/m.test(blocks)) context.uses.add('comments')
  if (/^STYLE\b/im.test(blocks)) context.uses.add('other styling')
  if (/^REGION\b/im.test(blocks)) context.uses.add('regions')
}

function readHeader(lines: string[], context: ParseContext): string {
  let header = lines.join('\n')
  if (!SIGNATURE.test(header)) {
    context.warn(
      'W_MISSING_HEADER',
      1,
      'Browsers need "WEBVTT" as the very first word of the file. It is put there.',
    )
    header = `WEBVTT\n${header.replace(/^\s*WEBVTT\n?/i, '')}`
  }
  const otherLanguage = lines.findIndex(
    (line, at) =>
      lines[at - 1] === '' && !isBlank(line) && !OTHER_BLOCK.test(line) && !/^\s*WEBVTT/i.test(line),
  )
  if (otherLanguage >= 0) warnOfStrayText(context, otherLanguage + 1, lines[otherLanguage] ?? '')
  addBlockFeatures(header, context)
  if (/^WEBVTT.*\n./.test(header)) context.uses.add('metadata')
  return header.replace(/\n+$/, '')
}

function read(text: string, context: ParseContext): { cues: Cue[]; frame: Frame } {
  const lines = text.split('\n')
  const starts = findCueStarts(lines)
  let end = starts[0]?.from ?? lines.length
  while (end > 0 && isBlank(lines[end - 1])) end--
  const header = readHeader(lines.slice(0, end), context)
  const colors = new Map<string, string>()
  for (const [, name = '', value = ''] of header.matchAll(CLASS_COLOR)) {
    const color = parseColor(value)
    if (color) colors.set(name, color)
  }

  const cues: Cue[] = []
  starts.forEach((start, index) => {
    const between = lines.slice(end, start.from)
    end = findTextEnd(lines, start.at + 1, starts[index + 1]?.from ?? lines.length)
    if (!start.timing) {
      skipCue(context, start.at + 1, lines[start.at] ?? '', lines.slice(start.at + 1, end).join(' '))
      return
    }
    const cue = readCue(lines, start, start.timing, end, context, colors)
    cues.push(cue)
    if (!cue.native || (between.length === 1 && between[0] === '')) return
    const last = between.findLastIndex((line) => !isBlank(line))
    const gap = between.slice(last + 1).filter((line) => line === '')
    if (gap.length === 0)
      context.warn('W_MISSING_BLANK_LINE', start.from + 1, 'No blank line stands before this cue.')
    if (gap.length > 1) cue.native.gap = '\n'.repeat(gap.length)
    if (last >= 0) cue.native.comments = between.slice(1, last + 1).join('\n')
    addBlockFeatures(cue.native.comments ?? '', context)
  })
  const footer = lines
    .slice(end)
    .map((line) => `\n${line}`)
    .join('')
  addBlockFeatures(footer, context)
  return { cues, frame: { header, footer } }
}

function convertedContent(cue: Cue): Inline[] {
  return hasRuby(cue.content) ? styledWithRuby(cue.content, cue.style) : styledContent(cue)
}

function writeCue(cue: Cue, isSameFormat: boolean, colors: Set<string>): string {
  const native = isSameFormat ? cue.native : undefined
  const markup =
    native?.markup ?? writeVttMarkup(isSameFormat ? cue.content : convertedContent(cue), isSameFormat, colors)
  if (!markup && !isSameFormat) return ''
  const settings = isSameFormat ? native?.settings : cue.position && writeSettings(cue.position, cue.content)
  const timing =
    native?.timing ??
    `${formatClock(cue.startMs, '.')} --> ${formatClock(cue.endMs, '.')}${settings ? ` ${settings}` : ''}`
  const comments = native?.comments === undefined ? '' : `\n\n${native.comments}`
  const id = native?.id === undefined ? '' : `${native.id}\n`
  return `${comments}\n${native?.gap ?? '\n'}${id}${timing}${markup && `\n${markup}`}`
}

function withColorRules(header: string, colors: Set<string>): string {
  // Chromium does not know the default colour classes, so each colour gets a rule.
  const missing = [...colors]
    .map((color) => `::cue(.${colorClass(color)}) { color: ${color}; }`)
    .filter((rule) => !header.includes(rule))
  return missing.length > 0 ? `${header}\n\nSTYLE\n${missing.join('\n')}` : header
}

function write({ format, cues, frame }: SubtitleDocument): string {
  const isSameFormat = format === 'vtt'
  const colors = new Set<string>()
  // WebVTT wants cues in order of start time; other formats do not.
  const body = (isSameFormat ? cues : cues.toSorted(byStart))
    .map((cue) => writeCue(cue, isSameFormat, colors))
    .join('')
  return (
    withColorRules(isSameFormat ? frame.header : 'WEBVTT', colors) +
    body +
    (isSameFormat ? frame.footer : '\n')
  )
}

export const vtt: Format = {
  title: 'WebVTT',
  supports: ['italics', 'bold', 'underline', 'colour', 'speakers', 'alignment', 'exact positions', 'ruby'],
  relabel: ({ frame, ...document }, language) => ({
    ...document,
    readFrom: undefined,
    frame: { ...frame, header: frame.header.replace(/^Language: .*$/m, `Language: ${language}`) },
  }),
  sniff: (head) => /^\s*WEBVTT/i.test(head),
  read,
  write,
  readMarkup: (markup) => readVttMarkup(markup, silentContext()).content,
  writeMarkup: writeVttMarkup,
}
