// LRC: "[mm:ss.xx]text". A line lasts until the next time stamp, so an empty line ends the one before.
import { byStart, hasOverlaps, plainText, showsText } from '../cues.ts'
import type { Cue, Feature, Format, Frame, Inline, ParseContext, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  endAtNext,
  frameAround,
  isBlank,
  LAST_CUE_MS,
  quietReading,
  skipCue,
  warnOfStrayText,
} from '../reading.ts'
import { writeInline } from './inline-writer.ts'

const TIME = String.raw`-?\d{1,5}:\d{1,2}(?::\d{1,2}(?=[.,]))?(?:[.:,]\d{1,3})?`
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
  const [minutes, seconds, rest] = [
    Math.floor(hundredths / 6000),
    Math.floor(hundredths / 100) % 60,
    hundredths % 100,
  ].map((field) => String(field).padStart(2, '0'))
  return `${minutes}:${seconds}.${rest}`
}

/** A positive offset shows the lines earlier. */
const offsetOf = (text: string): number =>
  Number(/^[ \t]*\[offset: *([+-]?\d{1,8}) *\]/im.exec(text)?.[1] ?? 0)

function readMarkup(markup: string, reading: ParseContext): Inline[] {
  return markup.split(WORD_STAMP).flatMap((part, index): Inline[] => {
    if (index % 2 === 0) return part ? [part.replace(/(?<=[[<])\u2060/g, '')] : []
    reading.uses.add('karaoke timing')
    return [{ kind: 'marker', native: `<${part}>`, atMs: parseStamp(part), isKaraoke: true }]
  })
}

function read(text: string, reading: ParseContext): { cues: Cue[]; frame: Frame } {
  const offsetMs = offsetOf(text)
  const cues: Cue[] = []
  let header: string | undefined
  let between = ''
  text.split('\n').forEach((written, index) => {
    const line = index + 1
    const stamps = [...written.matchAll(STAMPS)]
    if (stamps.length === 0) {
      between += `${written}\n`
      if (INFORMATION.test(written)) reading.uses.add('metadata')
      else if (/^\s*\[\d+:/.test(written)) skipCue(reading, line, written, written.replace(/^.*?\]/, ''))
      else if (!isBlank(written)) warnOfStrayText(reading, line, written)
      return
    }
    const markup = written.slice(stamps.reduce((length, [stamp]) => length + stamp.length, 0))
    const content = readMarkup(markup, reading)
    // A chorus has several stamps on one line. An empty `gap` marks a cue that shares the previous cue's
    // line.
    stamps.forEach(([timing, time = ''], position) => {
      const startMs = parseStamp(time) - offsetMs
      const gap = position > 0 || header === undefined ? '' : `\n${between}`
      cues.push({ startMs, endMs: startMs, content, line, native: { gap, timing, markup } })
      checkTimes({ startMs, endMs: startMs }, line, reading)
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

function writeMarkup(content: Inline[], isOwn: boolean): string {
  const text = (words: string): string => words.replace(LOOKS_LIKE_STAMP, `$&${JOINER}`)
  return writeInline(isOwn ? content : [plainText(content)], isOwn, {
    text,
    span: (inner) => inner,
    timestamp: (ms) => `<${formatStamp(ms)}>`,
  }).replaceAll('\n', ' ')
}

function write({ format, cues, frame }: SubtitleDocument): string {
  const isOwn = format === 'lrc'
  const offsetMs = isOwn
    ? offsetOf(frame.header + frame.footer + cues.map((cue) => cue.native?.gap ?? '').join(''))
    : 0
  const stamp = (ms: number): string => `[${formatStamp(ms + offsetMs)}]`
  const markupOf = (cue: Cue): string =>
    (isOwn ? cue.native?.markup : undefined) ?? writeMarkup(cue.content, isOwn)
  let body = ''
  if (isOwn && cues.every((cue) => cue.native?.gap !== undefined)) {
    cues.forEach((cue, index) => {
      body += `${cue.native?.gap}${cue.native?.timing ?? stamp(cue.startMs)}${cues[index + 1]?.native?.gap === '' ? '' : markupOf(cue)}`
    })
  } else {
    const lines = cues
      .filter(showsText)
      .sort(byStart)
      .flatMap((cue, index, shown) => {
        const nextMs = shown[index + 1]?.startMs
        const endsByItself =
          nextMs === undefined
            ? cue.endMs === cue.startMs + LAST_CUE_MS
            : cue.endMs >= nextMs || stamp(cue.endMs) === stamp(nextMs)
        return [
          stamp(cue.startMs) + markupOf(cue),
          ...(endsByItself || stamp(cue.endMs) === stamp(cue.startMs) ? [] : [stamp(cue.endMs)]),
        ]
      })
    body = lines.join('\n')
  }
  return isOwn ? frame.header + body + frame.footer : body && `${body}\n`
}

function loses(cues: Cue[]): Feature[] {
  const hasBreaks = cues.some(({ content }) => plainText(content).includes('\n'))
  return [
    ...(hasBreaks ? (['line breaks'] as const) : []),
    ...(hasOverlaps(cues) ? (['overlapping times'] as const) : []),
  ]
}

export const lrc: Format = {
  title: 'LRC',
  holds: [],
  loses,
  tickMs: () => 10,
  // "[00:01:02]" alone is not enough: it is more often a time in a transcript or in SubViewer 1.
  sniff: (head) =>
    /^[ \t]*\[\d{1,5}:\d\d(?:(?::\d\d)?[.,]\d{1,3})?\]/m.test(head) ||
    (/^\[(?:ti|ar|al|by):/im.test(head) && /^\[\d+:\d/m.test(head)),
  read,
  write,
  readMarkup: (markup) => readMarkup(markup, quietReading()),
  writeMarkup,
}
