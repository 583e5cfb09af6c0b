// LRC: "[mm:ss.xx]text". A line lasts until the next time stamp, so an empty line ends the one before.
import { byStart, hasOverlaps, plainText, showsText } from '../cues.ts'
import type { Cue, Feature, Format, Frame, Inline, ParseContext, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  endAtNext,
  frameAround,
  isBlank,
  LAST_CUE_MS,
  silentContext,
  skipCue,
  warnOfStrayText,
} from '../parse-helpers.ts'
import { writeInline } from './inline-writer.ts'

const TIME = String.raw`-?\d{1,5}:\d{1,2}(?::\d{1,2}(?=[.,]))?(?:[.:,]\d{1,20})?`
const STAMPS = new RegExp(String.raw`\s*\[(${TIME})\]`, 'gy')
const WORD_STAMP = new RegExp(`<(${TIME})>`, 'g')
const LOOKS_LIKE_STAMP = new RegExp(`[[<](?=${TIME}[\\]>])`, 'g')
const INFORMATION = /^\s*\[[a-z#]{1,20}:.*\]\s*$/i
/** A zero-width character that keeps literal text from being parsed as a time stamp. */
const JOINER = '\u2060'

function parseStamp(stamp: string): number {
  const fields = stamp.match(/\d+/g) ?? []
  const fraction = fields.length > 2 ? Number(`0.${fields.pop()}`) : 0
  const ms = Math.round((fields.reduce((sum, field) => sum * 60 + Number(field), 0) + fraction) * 1000)
  return stamp.startsWith('-') ? -ms : ms
}

function formatStamp(ms: number): string {
  const hundredths = Math.max(0, Math.round(ms / 10))
  const pad = (field: number): string => String(Math.floor(field)).padStart(2, '0')
  return `${pad(hundredths / 6000)}:${pad((hundredths / 100) % 60)}.${pad(hundredths % 100)}`
}

/** A positive offset shows the lines earlier. */
const offsetOf = (text: string): number =>
  Number(/^[ \t]*\[offset: *([+-]?\d{1,8}) *\]/im.exec(text)?.[1] ?? 0)

function readMarkup(markup: string, context: ParseContext): Inline[] {
  return markup.split(WORD_STAMP).flatMap((part, index): Inline[] => {
    if (index % 2 === 0) return part ? [part.replace(/(?<=[[<])\u2060/g, '')] : []
    context.uses.add('karaoke timing')
    return [{ kind: 'marker', native: `<${part}>`, atMs: parseStamp(part), isKaraoke: true }]
  })
}

function read(text: string, context: ParseContext): { cues: Cue[]; frame: Frame } {
  const offsetMs = offsetOf(text)
  const cues: Cue[] = []
  let header: string | undefined
  let between = ''
  text.split('\n').forEach((written, index) => {
    const line = index + 1
    const stamps = [...written.matchAll(STAMPS)]
    if (stamps.length === 0) {
      between += `${written}\n`
      if (INFORMATION.test(written)) context.uses.add('metadata')
      else if (/^\s*\[\d+:/.test(written)) skipCue(context, line, written, written.replace(/^.*?\]/, ''))
      else if (!isBlank(written)) warnOfStrayText(context, line, written)
      return
    }
    const markup = written.slice(stamps.reduce((length, [stamp]) => length + stamp.length, 0))
    const content = readMarkup(markup, context)
    // A chorus has several stamps on one line. An empty `gap` marks a cue that shares the previous cue's
    // line.
    stamps.forEach(([timing, time = ''], position) => {
      const startMs = parseStamp(time) - offsetMs
      const gap = position > 0 || header === undefined ? '' : `\n${between}`
      cues.push({ startMs, endMs: startMs, content, line, native: { gap, timing, markup } })
      checkTimes({ startMs, endMs: startMs }, line, context)
    })
    header ??= between
    between = ''
  })
  endAtNext(cues, cues)
  return {
    cues,
    frame: frameAround(text, header, between),
  }
}

function writeMarkup(content: Inline[], isSameFormat: boolean): string {
  const text = (words: string): string => words.replace(LOOKS_LIKE_STAMP, `$&${JOINER}`)
  return writeInline(isSameFormat ? content : [plainText(content)], isSameFormat, {
    text,
    span: (inner) => inner,
    timestamp: (ms) => `<${formatStamp(ms)}>`,
  }).replaceAll('\n', ' ')
}

/** The cues in order of time, each followed by a blank line that ends it unless the next cue does. */
function writeSortedLines(
  cues: Cue[],
  stamp: (ms: number) => string,
  markupOf: (cue: Cue) => string,
): string[] {
  return cues
    .filter(showsText)
    .sort(byStart)
    .flatMap((cue, index, shown) => {
      const line = stamp(cue.startMs) + markupOf(cue)
      const end = stamp(cue.endMs)
      const nextMs = shown[index + 1]?.startMs
      const endsByItself =
        nextMs === undefined
          ? cue.endMs === cue.startMs + LAST_CUE_MS
          : cue.endMs >= nextMs || end === stamp(nextMs)
      return endsByItself || end === stamp(cue.startMs) ? [line] : [line, end]
    })
}

function write({ format, cues, frame }: SubtitleDocument): string {
  const isSameFormat = format === 'lrc'
  const offsetMs = isSameFormat
    ? offsetOf(frame.header + frame.footer + cues.map((cue) => cue.native?.gap ?? '').join(''))
    : 0
  const stamp = (ms: number): string => `[${formatStamp(ms + offsetMs)}]`
  const markupOf = (cue: Cue): string =>
    (isSameFormat ? cue.native?.markup : undefined) ?? writeMarkup(cue.content, isSameFormat)
  if (isSameFormat && cues.every((cue) => cue.native?.gap !== undefined)) {
    const parts = cues.map((cue, index) => {
      const sharesLineWithNext = cues[index + 1]?.native?.gap === ''
      return `${cue.native?.gap}${cue.native?.timing ?? stamp(cue.startMs)}${sharesLineWithNext ? '' : markupOf(cue)}`
    })
    return frame.header + parts.join('') + frame.footer
  }
  const body = writeSortedLines(cues, stamp, markupOf).join('\n')
  return isSameFormat ? frame.header + body + frame.footer : body && `${body}\n`
}

function findLosses(cues: Cue[]): Feature[] {
  const lost: Feature[] = []
  if (cues.some(({ content }) => plainText(content).includes('\n'))) lost.push('line breaks')
  if (hasOverlaps(cues)) lost.push('overlapping times')
  return lost
}

export const lrc: Format = {
  title: 'LRC',
  supports: [],
  findLosses,
  tickMs: () => 10,
  // "[00:01:02]" alone is not enough: it is more often a time in a transcript or in SubViewer 1.
  sniff: (head) =>
    /^[ \t]*\[\d{1,5}:\d\d(?:(?::\d\d)?[.,]\d{1,20})?\]/m.test(head) ||
    (/^\[(?:ti|ar|al|by):/im.test(head) && /^\[\d+:\d/m.test(head)),
  read,
  write,
  readMarkup: (markup) => readMarkup(markup, silentContext()),
  writeMarkup,
}
