// MicroDVD: "{first frame}{last frame}text", with "|" between lines.
import { fromBgr, toBgr } from '../color.ts'
import { mapText, rawText } from '../cues.ts'
import type { Cue, Feature, Format, Inline, ParseContext, Span, Style, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  endAtNext,
  frameAround,
  isBlank,
  noteStyle,
  quietReading,
  skipCue,
  warnOfStrayText,
} from '../reading.ts'
import { sharedStyle, STYLE_KEYS, type StyledRun, toLines, toRuns } from '../styles.ts'
import { readSrtMarkup, writeSrtMarkup } from './srt-markup.ts'

/** The frame rate that players assume when a file states none. */
export const USUAL_FPS = 23.976
const CUE = /^\s*\{ ?(-?\d{1,9}) ?\} ?\{ ?((?:-?\d{1,9})?) ?\}/
const DEFAULTS = /^\s*\{DEFAULT\}/i
const RATE_LINE = /^\s*\{[01]\}\{[01]?\}\s*(\d{1,3}(?:[.,]\d+)?)\s*$/
/**
 * Codes at the start of a line. `{y:i}` styles that line, `{Y:i}` also those after it, and a slash means
 * italics.
 */
const CODES = /^(?:\s*\{[a-z]:[^{}]{0,100}\})*(?:\/(?![/*]))?/i
const CODE = /\{([a-z]):([^{}]{0,100})\}/gi
const LETTERS = { i: 'italic', b: 'bold', u: 'underline', s: 'strike' } as const
/** A zero-width character that keeps literal text from being parsed as a code. */
const JOINER = '\u2060'
/** "|" is the line break and has no escape, so a literal one is written as this look-alike. */
const BAR = '\u2223'

function readCodes(codes: string, wholeCue: Style, reading: ParseContext): Style {
  const style: Style = codes.endsWith('/') ? { italic: true } : {}
  for (const [, letter = '', value = ''] of codes.matchAll(CODE)) {
    const target = letter === letter.toLowerCase() ? style : wholeCue
    const kind = letter.toLowerCase()
    if (kind === 'y')
      for (const [code, key] of Object.entries(LETTERS))
        Object.assign(target, value.toLowerCase().includes(code) && { [key]: true })
    else if (kind === 'c') target.color = fromBgr(Number.parseInt(value.replace(/^[$#]/, ''), 16))
    else reading.uses.add(kind === 'f' || kind === 's' ? 'fonts' : 'other styling')
  }
  return { ...wholeCue, ...style }
}

function readMarkup(markup: string, reading: ParseContext, line: number): Inline[] {
  const wholeCue: Style = {}
  const quiet = { ...reading, warn() {} }
  if (!/[{/\u2060]/.test(markup.replaceAll('</', '')))
    return readSrtMarkup(markup.replaceAll('|', '\n'), reading, line).content
  return markup.split('|').flatMap((text, index): Inline[] => {
    const leading = CODES.exec(text)?.[0] ?? ''
    const rest = text.slice(leading.length)
    // Some tools put a code after the text that it is meant for.
    const codes = (rest.match(CODE) ?? []).join('') + leading
    const style = readCodes(codes, wholeCue, reading)
    noteStyle(style, reading)
    const children = mapText(readSrtMarkup(rest.replace(CODE, ''), quiet, line).content, (words) =>
      words.replace(/(?<=\{)\u2060|\u2060(?=\/)/g, ''),
    )
    const span: Span = { kind: 'span', style, children, native: { open: codes, close: '' } }
    return [...(index > 0 ? ['\n'] : []), ...(codes || Object.keys(style).length > 0 ? [span] : children)]
  })
}

function read(text: string, reading: ParseContext): Pick<SubtitleDocument, 'cues' | 'frame' | 'fps'> {
  const lines = text.split('\n')
  const rateLine = lines
    .slice(0, 3)
    .findIndex((line) => Number.parseFloat(RATE_LINE.exec(line)?.[1] ?? '') > 3)
  const stated = Number(RATE_LINE.exec(lines[rateLine] ?? '')?.[1]?.replace(',', '.')) || undefined
  if ((stated ?? reading.fps) === undefined) {
    reading.warn(
      'W_FRAME_RATE_ASSUMED',
      1,
      `The file counts in frames and states no frame rate, so ${USUAL_FPS} is assumed. Give another with --fps, or with {1}{1}25 as its first line.`,
    )
  }
  const fps = stated ?? reading.fps ?? USUAL_FPS
  const toMs = (frames: string): number => Math.round((Number(frames) * 1000) / fps)

  const cues: Cue[] = []
  const endless: Cue[] = []
  let header: string | undefined
  let between = ''
  const usual = readCodes(lines.find((line) => DEFAULTS.test(line)) ?? '', {}, reading)
  noteStyle(usual, reading)
  const style = Object.keys(usual).length > 0 ? usual : undefined
  lines.forEach((written, index) => {
    const [timing, first, last] = (index !== rateLine && CUE.exec(written)) || []
    if (timing === undefined || first === undefined) {
      between += `${written}\n`
      if (index === rateLine || isBlank(written) || DEFAULTS.test(written)) return
      if (/^\s*\{[^{}]*\}\{/.test(written)) skipCue(reading, index + 1, written, written.replace(/^.*\}/, ''))
      else warnOfStrayText(reading, index + 1, written)
      return
    }
    const markup = written.slice(timing.length)
    const native = { gap: header === undefined ? '' : between, timing, markup }
    const cue = {
      startMs: toMs(first),
      endMs: toMs(last || first),
      content: readMarkup(markup, reading, index + 1),
      style,
      line: index + 1,
      native,
    }
    checkTimes(cue, index + 1, reading)
    if (!last) {
      reading.warn('W_MISSING_END', index + 1, 'The cue has no end. It lasts until the next one.')
      endless.push(cue)
    }
    cues.push(cue)
    header ??= between
    between = ''
  })
  endAtNext(endless, cues)
  return {
    cues,
    fps,
    frame: frameAround(text, header, between),
  }
}

const protect = (text: string): string =>
  text
    .replaceAll('|', BAR)
    .replace(/\{(?=[a-z]:)/gi, `{${JOINER}`)
    .replace(/^([ \t]*)\//gm, `$1${JOINER}/`)

function writeMarkup(content: Inline[], isOwn: boolean, cueStyle?: Style): string {
  if (isOwn) return writeSrtMarkup(mapText(content, protect), true).replaceAll('\n', '|')
  const lines = toLines(toRuns(content, cueStyle)).map((line) => {
    const style = sharedStyle(line)
    const letters = Object.entries(LETTERS).flatMap(([letter, key]) => (style[key] ? letter : []))
    const text = writeSrtMarkup([protect(line.map((run) => run.text).join(''))], false)
    return `${letters.length > 0 ? `{y:${letters.join(',')}}` : ''}${style.color ? `{c:$${toBgr(style.color)}}` : ''}${text}`
  })
  return lines.join('|')
}

function write({ format, cues, frame, fps = USUAL_FPS }: SubtitleDocument): string {
  const isOwn = format === 'sub'
  const frames = (ms: number): number => Math.max(0, Math.round((ms * fps) / 1000))
  const lines = cues.flatMap((cue) => {
    const native = isOwn ? cue.native : undefined
    const markup = native?.markup ?? writeMarkup(cue.content, isOwn, cue.style)
    return isOwn || markup
      ? `${native?.gap ?? ''}${native?.timing ?? `{${frames(cue.startMs)}}{${frames(cue.endMs)}}`}${markup}`
      : []
  })
  return isOwn
    ? frame.header + lines.join('\n') + frame.footer
    : [`{1}{1}${Math.round(fps * 1000) / 1000}`, ...lines, ''].join('\n')
}

function loses(cues: Cue[]): Feature[] {
  const isPartlyStyled = (line: StyledRun[]): boolean => {
    const shared = sharedStyle(line)
    return line.some(
      ({ text, style }) =>
        text.trim() && STYLE_KEYS.some((key) => key !== 'speaker' && style[key] && !shared[key]),
    )
  }
  return [
    ...(cues.some(({ content, style }) => toLines(toRuns(content, style)).some(isPartlyStyled))
      ? (['styling within a line'] as const)
      : []),
    ...(cues.some(({ content }) => rawText(content).includes('|')) ? (['the character |'] as const) : []),
  ]
}

export const microdvd: Format = {
  title: 'MicroDVD',
  holds: ['italics', 'bold', 'underline', 'strikeout', 'colour'],
  loses,
  tickMs: (fps = USUAL_FPS) => 1000 / fps,
  sniff: (head) => head.split('\n', 20).some((line) => CUE.test(line)),
  read,
  write,
  readMarkup: (markup) => readMarkup(markup, quietReading(), 0),
  writeMarkup,
}
