// MicroDVD: "{first frame}{last frame}text", with "|" between lines.
import { fromBgr, toBgr } from '../color.ts'
import { mapText, rawText } from '../cues.ts'
import type { Cue, Feature, Format, Inline, ParseContext, Span, Style, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  endAtNext,
  frameAround,
  isBlank,
  addStyleFeatures,
  silentContext,
  skipCue,
  warnOfStrayText,
} from '../parse-helpers.ts'
import { sharedStyle, STYLE_KEYS, type StyledRun, toLines, toRuns } from '../styles.ts'
import { readSrtMarkup, writeSrtMarkup } from './srt-markup.ts'

/** The frame rate that players assume when a file states none. */
export const DEFAULT_FPS = 23.976
/** A line such as `{1}{1}25` states the frame rate, if it is among this many at the top. */
const RATE_LINES = 3
/** With a number up to this, such a line is a cue of a countdown and not a frame rate. */
const MAX_COUNTDOWN = 3
const SNIFFED_LINES = 20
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

function readCodes(codes: string, wholeCue: Style, context: ParseContext): Style {
  const style: Style = codes.endsWith('/') ? { italic: true } : {}
  for (const [, letter = '', value = ''] of codes.matchAll(CODE)) {
    const target = letter === letter.toLowerCase() ? style : wholeCue
    const kind = letter.toLowerCase()
    if (kind === 'y') {
      for (const [code, key] of Object.entries(LETTERS))
        if (value.toLowerCase().includes(code)) target[key] = true
    } else if (kind === 'c') target.color = fromBgr(Number.parseInt(value.replace(/^[$#]/, ''), 16))
    else context.uses.add(kind === 'f' || kind === 's' ? 'fonts' : 'other styling')
  }
  return { ...wholeCue, ...style }
}

function readMarkup(markup: string, context: ParseContext, line: number): Inline[] {
  const wholeCue: Style = {}
  const silent = { ...context, warn() {} }
  if (!/[{/\u2060]/.test(markup.replaceAll('</', '')))
    return readSrtMarkup(markup.replaceAll('|', '\n'), context, line).content
  return markup.split('|').flatMap((text, index): Inline[] => {
    const leading = CODES.exec(text)?.[0] ?? ''
    const rest = text.slice(leading.length)
    // Some tools put a code after the text that it is meant for.
    const codes = (rest.match(CODE) ?? []).join('') + leading
    const style = readCodes(codes, wholeCue, context)
    addStyleFeatures(style, context)
    const children = mapText(readSrtMarkup(rest.replace(CODE, ''), silent, line).content, (words) =>
      words.replace(/(?<=\{)\u2060|\u2060(?=\/)/g, ''),
    )
    const span: Span = { kind: 'span', style, children, native: { open: codes, close: '' } }
    return [...(index > 0 ? ['\n'] : []), ...(codes || Object.keys(style).length > 0 ? [span] : children)]
  })
}

function read(text: string, context: ParseContext): Pick<SubtitleDocument, 'cues' | 'frame' | 'fps'> {
  const lines = text.split('\n')
  const rateLine = lines
    .slice(0, RATE_LINES)
    .findIndex((line) => Number.parseFloat(RATE_LINE.exec(line)?.[1] ?? '') > MAX_COUNTDOWN)
  const stated = Number(RATE_LINE.exec(lines[rateLine] ?? '')?.[1]?.replace(',', '.')) || undefined
  if ((stated ?? context.fps) === undefined) {
    context.warn(
      'W_FRAME_RATE_ASSUMED',
      1,
      `The file counts in frames and states no frame rate, so ${DEFAULT_FPS} is assumed. Give another with --fps, or with {1}{1}25 as its first line.`,
    )
  }
  const fps = stated ?? context.fps ?? DEFAULT_FPS
  const toMs = (frames: string): number => Math.round((Number(frames) * 1000) / fps)

  const cues: Cue[] = []
  const endless: Cue[] = []
  let header: string | undefined
  let between = ''
  const defaults = readCodes(lines.find((line) => DEFAULTS.test(line)) ?? '', {}, context)
  addStyleFeatures(defaults, context)
  const style = Object.keys(defaults).length > 0 ? defaults : undefined
  lines.forEach((written, index) => {
    const [timing, first, last] = (index !== rateLine && CUE.exec(written)) || []
    if (timing === undefined || first === undefined) {
      between += `${written}\n`
      if (index === rateLine || isBlank(written) || DEFAULTS.test(written)) return
      if (/^\s*\{[^{}]*\}\{/.test(written)) skipCue(context, index + 1, written, written.replace(/^.*\}/, ''))
      else warnOfStrayText(context, index + 1, written)
      return
    }
    const markup = written.slice(timing.length)
    const native = { gap: header === undefined ? '' : between, timing, markup }
    const cue = {
      startMs: toMs(first),
      endMs: toMs(last || first),
      content: readMarkup(markup, context, index + 1),
      style,
      line: index + 1,
      native,
    }
    checkTimes(cue, index + 1, context)
    if (!last) {
      context.warn('W_MISSING_END', index + 1, 'The cue has no end. It lasts until the next one.')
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

const escapeText = (text: string): string =>
  text
    .replaceAll('|', BAR)
    .replace(/\{(?=[a-z]:)/gi, `{${JOINER}`)
    .replace(/^([ \t]*)\//gm, `$1${JOINER}/`)

function writeMarkup(content: Inline[], isSameFormat: boolean, cueStyle?: Style): string {
  if (isSameFormat) return writeSrtMarkup(mapText(content, escapeText), true).replaceAll('\n', '|')
  const lines = toLines(toRuns(content, cueStyle)).map((line) => {
    const style = sharedStyle(line)
    const letters = Object.entries(LETTERS).flatMap(([letter, key]) => (style[key] ? letter : []))
    const text = writeSrtMarkup([escapeText(line.map((run) => run.text).join(''))], false)
    return `${letters.length > 0 ? `{y:${letters.join(',')}}` : ''}${style.color ? `{c:$${toBgr(style.color)}}` : ''}${text}`
  })
  return lines.join('|')
}

function write({ format, cues, frame, fps = DEFAULT_FPS }: SubtitleDocument): string {
  const isSameFormat = format === 'sub'
  const frames = (ms: number): number => Math.max(0, Math.round((ms * fps) / 1000))
  const lines = cues.flatMap((cue) => {
    const native = isSameFormat ? cue.native : undefined
    const markup = native?.markup ?? writeMarkup(cue.content, isSameFormat, cue.style)
    return isSameFormat || markup
      ? `${native?.gap ?? ''}${native?.timing ?? `{${frames(cue.startMs)}}{${frames(cue.endMs)}}`}${markup}`
      : []
  })
  return isSameFormat
    ? frame.header + lines.join('\n') + frame.footer
    : [`{1}{1}${Math.round(fps * 1000) / 1000}`, ...lines, ''].join('\n')
}

function findLosses(cues: Cue[]): Feature[] {
  const isPartlyStyled = (line: StyledRun[]): boolean => {
    const shared = sharedStyle(line)
    return line.some(
      ({ text, style }) =>
        text.trim() && STYLE_KEYS.some((key) => key !== 'speaker' && style[key] && !shared[key]),
    )
  }
  const lost: Feature[] = []
  if (cues.some(({ content, style }) => toLines(toRuns(content, style)).some(isPartlyStyled)))
    lost.push('styling within a line')
  if (cues.some(({ content }) => rawText(content).includes('|'))) lost.push('the character |')
  return lost
}

export const microdvd: Format = {
  title: 'MicroDVD',
  supports: ['italics', 'bold', 'underline', 'strikeout', 'colour'],
  findLosses,
  tickMs: (fps = DEFAULT_FPS) => 1000 / fps,
  sniff: (head) => head.split('\n', SNIFFED_LINES).some((line) => CUE.test(line)),
  read,
  write,
  readMarkup: (markup, context = silentContext()) => readMarkup(markup, context, 0),
  writeMarkup,
}
