// ASS and its predecessor SSA. They share a layout, and differ in their fields and alignment numbers.
import { quote } from '../../text/words.ts'
import { formatShortClock, LOOSE_CLOCK, parseClock } from '../clock.ts'
import type { Cue, Format, Frame, Position, ParseContext, SubtitleDocument, TimeSpan } from '../model.ts'
import {
  checkTimes,
  isBlank,
  addStyleFeatures,
  silentContext,
  skipCue,
  warnOfStrayText,
  warnOfTiming,
} from '../parse-helpers.ts'
import { isDefaultPosition, nearestAlignment, toKeypad, toSsaAlignment } from '../position.ts'
import { speakersOf, styledContent } from '../styles.ts'
import { readAssMarkup, writeAssMarkup } from './ass-markup.ts'
import {
  type Dialect,
  eventFields,
  forEachEntry,
  newHeader,
  PICTURE,
  readScript,
  type Script,
  splitFields,
  upgradeHeader,
} from './ass-script.ts'

const CLOCK = new RegExp(`^\\s*${LOOSE_CLOCK}\\s*$`)
const STANDARD_CLOCK = /^\d+:[0-5]\d:[0-5]\d\.\d\d$/
/** A plausible Effect field: empty, a renderer's effect, or a karaoke template's keyword. */
const EFFECT = /^(?:\s*$|karaoke|scroll|banner|fx|template|code|!)/i
const COMMENT_TIMES = /^(Comment:[^,\n]*,)(\d+:\d\d:\d\d\.\d\d),(\d+:\d\d:\d\d\.\d\d)/gm
const OTHER_EVENTS = new Set(['comment', 'picture', 'sound', 'movie', 'command'])
/** A cue's `settings` are its Dialogue line, with these placeholders for its times and text. */
const PLACEHOLDERS: Record<string, string> = { start: '{start}', end: '{end}', text: '{text}' }

const placeholderOf = (field = ''): string | undefined =>
  Object.hasOwn(PLACEHOLDERS, field) ? PLACEHOLDERS[field] : undefined

/**
 * Splits a Dialogue line into its fields. Extra commas belong to the text. Returns undefined if there are too
 * few.
 */
function splitEvent(event: string, fields: string[]): string[] | undefined {
  const values = event.split(',')
  const text = fields.indexOf('text')
  const extra = values.length - fields.length
  return extra < 0 || text < 0
    ? undefined
    : [
        ...values.slice(0, text),
        values.slice(text, text + extra + 1).join(','),
        ...values.slice(text + extra + 1),
      ]
}

interface EventFields {
  field: (name: string) => string
  /** The line with placeholders for its times and text. Undefined if it does not follow the Format line. */
  settings: string | undefined
}

/**
 * For a line that does not follow the Format line. Tools that omit fields still keep the times together and
 * the text last.
 */
function guessFields(event: string, context: ParseContext, line: number): EventFields | undefined {
  const parts = event.split(',')
  const start = parts.findIndex((part, index) => CLOCK.test(part) && CLOCK.test(parts[index + 1] ?? ''))
  if (start < 0 || parts.length < start + 3) {
    skipCue(context, line, event, parts.at(-1) ?? '')
    return undefined
  }
  const rest = parts.slice(start + 2)
  const textAt = rest.findIndex(
    (part, index) => index === rest.length - 1 || (index > 0 && /\S\s+\S|[{.!?]/.test(part)),
  )
  const text = rest.slice(textAt).join(',')
  const values: Record<string, string | undefined> = {
    start: parts[start],
    end: parts[start + 1],
    style: textAt > 0 ? rest[0] : '',
    text,
  }
  context.warn(
    'W_MISSING_FIELD',
    line,
    `The line does not have the fields that "Format" lists. Its text is taken to be ${quote(text)}.`,
  )
  return { field: (name) => values[name] ?? '', settings: undefined }
}

/** `names` are the fields of the Format line. Returns undefined for a line that has no times. */
function readFields(
  event: string,
  names: string[],
  context: ParseContext,
  line: number,
): EventFields | undefined {
  const values = splitEvent(event, names) ?? []
  const field = (name: string): string => values[names.indexOf(name)] ?? ''
  if (!CLOCK.test(field('start')) || !CLOCK.test(field('end'))) return guessFields(event, context, line)
  // If one field is missing and the text has a comma, the text's first words land in the Effect field.
  if (names.at(-2) === 'effect' && field('text').startsWith(' ') && !EFFECT.test(field('effect'))) {
    values.splice(-2, 2, '', `${field('effect')},${field('text')}`)
    context.warn(
      'W_MISSING_FIELD',
      line,
      `A field seems to be missing, so the text is taken to be ${quote(field('text'))}.`,
    )
  }
  return { field, settings: values.map((value, index) => placeholderOf(names[index]) ?? value).join(',') }
}

function readEvent(
  { field, settings }: EventFields,
  script: Script,
  context: ParseContext,
  line: number,
): Cue {
  const times = { startMs: parseClock(field('start').trim()), endMs: parseClock(field('end').trim()) }
  const isStandard = STANDARD_CLOCK.test(field('start')) && STANDARD_CLOCK.test(field('end'))
  if (!isStandard && times.startMs >= 0)
    warnOfTiming(context, line, `${field('start')},${field('end')}`, writeTimes(times).join(','))
  checkTimes(times, line, context)

  const named = script.styleNamed(field('style')) ?? script.styleNamed('Default')
  const base = named?.style ?? {}
  const { content, alignment, point } = readAssMarkup(field('text'), {
    context,
    line,
    base,
    styleNamed: (name) => script.styleNamed(name)?.style,
  })
  const speaker = (field('name') || field('actor')).trim()
  const style = speaker ? { ...base, speaker } : base
  addStyleFeatures(style, context)
  const position: Position = { row: 'bottom', column: 'center', ...(alignment ?? named?.position) }
  if (!isDefaultPosition(position)) context.uses.add('alignment')
  if (point) {
    position.point = { xPercent: (100 * point[0]) / script.width, yPercent: (100 * point[1]) / script.height }
    context.uses.add('exact positions')
  }
  return {
    ...times,
    content,
    style: Object.keys(style).length > 0 ? style : undefined,
    position: isDefaultPosition(position) ? undefined : position,
    line,
    native: {
      settings,
      timing: isStandard ? `${field('start')},${field('end')}` : undefined,
      markup: field('text'),
    },
  }
}

function read(text: string, context: ParseContext, dialect: Dialect): { cues: Cue[]; frame: Frame } {
  const lines = text.split('\n')
  const script = readScript(lines, dialect)
  const cues: Cue[] = []
  let fields = splitFields(eventFields(dialect))
  let header: string | undefined
  let next = 0
  forEachEntry(lines, (section, key, value, index) => {
    if (section === 'fonts' || section === 'graphics') context.uses.add('attachments')
    if (key === 'style' && !newHeader(dialect).includes(`Style: ${value}\n`)) context.uses.add('fonts')
    if (key === 'dialogue') {
      const event = readFields(value, fields, context, index + 1)
      const cue = event && readEvent(event, script, context, index + 1)
      if (!cue?.native) return
      const between = lines
        .slice(next, index)
        .map((line) => `${line}\n`)
        .join('')
      if (header === undefined) header = between
      else if (between) cue.native.comments = between
      cues.push(cue)
      next = index + 1
    } else if (section === 'events') {
      if (key === 'format') fields = splitFields(value)
      else if (OTHER_EVENTS.has(key) || /^\s*[;!]/.test(value)) context.uses.add('comments')
      else if (!isBlank(lines[index])) warnOfStrayText(context, index + 1, lines[index] ?? '')
    }
  })
  const footer =
    header === undefined
      ? ''
      : lines
          .slice(next)
          .map((line) => `\n${line}`)
          .join('')
  return { cues, frame: { header: header ?? text, footer } }
}

function writeTimes({ startMs, endMs }: TimeSpan): string[] {
  return [formatShortClock(startMs, 1, 2), formatShortClock(endMs, 1, 2)]
}

function plainSettings(fields: string[], speaker: string): string {
  const values = new Map([
    ['layer', '0'],
    ['marked', 'Marked=0'],
    ['style', 'Default'],
    ['name', speaker],
    ['actor', speaker],
    ['effect', ''],
  ])
  return fields.map((field) => placeholderOf(field) ?? values.get(field) ?? '0').join(',')
}

function writePosition(position: Position | undefined, dialect: Dialect): string {
  if (!position || isDefaultPosition(position)) return ''
  if (dialect === 'ssa') return `{\\a${toSsaAlignment(nearestAlignment(position))}}`
  const { point } = position
  const pos = point
    ? `\\pos(${Math.round((point.xPercent * PICTURE.width) / 100)},${Math.round((point.yPercent * PICTURE.height) / 100)})`
    : ''
  return `{\\an${toKeypad(position)}${pos}}`
}

function write({ format, cues, frame }: SubtitleDocument, dialect: Dialect): string {
  const isSameFormat = format === dialect
  const header = isSameFormat ? frame.header : newHeader(dialect)
  const fields = splitFields(/^\[Events\]\s+Format:(.*)/im.exec(header)?.[1] ?? eventFields(dialect))
  const events: string[] = []
  for (const cue of cues) {
    const native = isSameFormat ? cue.native : undefined
    let markup =
      native?.markup ?? writeAssMarkup(isSameFormat ? cue.content : styledContent(cue), isSameFormat)
    if (!isSameFormat && !markup) continue
    if (!isSameFormat) markup = writePosition(cue.position, dialect) + markup
    const [start = '', end = ''] = native?.timing?.split(',') ?? writeTimes(cue)
    const settings =
      native?.settings ??
      plainSettings(
        fields,
        speakersOf(cue)
          .join(' & ')
          .replace(/[,{}\n]/g, ' '),
      )
    const values = settings.split(',').map((value) => {
      if (value === PLACEHOLDERS.start) return start
      if (value === PLACEHOLDERS.end) return end
      return value === PLACEHOLDERS.text ? markup : value
    })
    events.push(`${native?.comments ?? ''}Dialogue: ${values.join(',')}`)
  }
  if (events.length === 0) return header
  return `${header}${header === '' || header.endsWith('\n') ? '' : '\n'}${events.join('\n')}${isSameFormat ? frame.footer : '\n'}`
}

/** Karaoke templates keep their source lines as comments, whose times must move with the dialogue. */
function retimeComments(document: SubtitleDocument, move: (span: TimeSpan) => TimeSpan): SubtitleDocument {
  const retime = (lines: string): string =>
    lines.replace(COMMENT_TIMES, (line, before: string, start: string, end: string) =>
      parseClock(end) === 0
        ? line
        : before + writeTimes(move({ startMs: parseClock(start), endMs: parseClock(end) })).join(','),
    )
  const cues = document.cues.map((cue) =>
    cue.native?.comments ? { ...cue, native: { ...cue.native, comments: retime(cue.native.comments) } } : cue,
  )
  return {
    ...document,
    cues,
    frame: { header: retime(document.frame.header), footer: retime(document.frame.footer) },
  }
}

function upgrade(document: SubtitleDocument): SubtitleDocument | undefined {
  if (document.format !== 'ssa') return undefined
  const replaceMarked = (lines: string): string => lines.replace(/(?<=^|,|^Comment: )Marked=\d+/gim, '0')
  const cues = document.cues.map(({ native, ...cue }) => ({
    ...cue,
    native: native && {
      ...native,
      settings: native.settings && replaceMarked(native.settings),
      comments: native.comments && replaceMarked(native.comments),
    },
  }))
  return {
    ...document,
    format: 'ass',
    cues,
    frame: {
      header: replaceMarked(upgradeHeader(document.frame.header)),
      footer: replaceMarked(document.frame.footer),
    },
  }
}

const isScript = (head: string): boolean =>
  /^\s{0,9}(?:\[(?:Script Info|V4\+? Styles|Events)\]|Dialogue: ?(?:Marked=)?\d+,\d+:\d)/im.test(head)
const isOldScript = (head: string): boolean =>
  /^(?:\[V4 Styles\]|Dialogue: ?Marked|ScriptType: ?v4\.00\s*$)/im.test(head) &&
  !/^\[V4\+ Styles\]/im.test(head)

function createFormat(dialect: Dialect): Omit<Format, 'title' | 'supports'> {
  return {
    tickMs: () => 10,
    retimeComments: retimeComments,
    sniff: (head) => isScript(head) && isOldScript(head) === (dialect === 'ssa'),
    read: (text, context) => read(text, context, dialect),
    write: (document) => write(document, dialect),
    readMarkup: (markup) =>
      readAssMarkup(markup, { context: silentContext(), line: 0, base: {}, styleNamed: () => undefined })
        .content,
    writeMarkup: writeAssMarkup,
  }
}

// SSA's specification has no underline or strikeout, but players accept the tags of both dialects.
const SUPPORTED_FEATURES: Format['supports'] = [
  'italics',
  'bold',
  'underline',
  'strikeout',
  'colour',
  'speakers',
  'alignment',
]

export const ass: Format = {
  ...createFormat('ass'),
  title: 'ASS',
  supports: [...SUPPORTED_FEATURES, 'exact positions'],
  upgrade,
}
export const ssa: Format = { ...createFormat('ssa'), title: 'SSA', supports: SUPPORTED_FEATURES }
