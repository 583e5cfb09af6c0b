// TTML, DFXP, IMSC and iTT. A cue is one <p>. Timing: https://www.w3.org/TR/ttml2/#semantics-timing
import { escapeAttribute } from '../../text/escape-xml.ts'
import { DEFAULT_COLOR } from '../color.ts'
import type { Cue, Format, ParseContext } from '../model.ts'
import {
  checkTimes,
  createLineCounter,
  endOpenCues,
  addStyleFeatures,
  skipCue,
  warnOfStrayText,
} from '../parse-helpers.ts'
import { styleChanges } from '../styles.ts'
import {
  keepsSpace,
  readInline,
  readTtmlMarkup,
  TIMING_ATTRIBUTES,
  writeAttributes,
  writeTtmlMarkup,
} from './ttml-markup.ts'
import {
  createStyleSheet,
  type Properties,
  type StyleSheet,
  toPosition,
  topOf,
  toStyle,
} from './ttml-styles.ts'
import { createTimeReader } from './ttml-time.ts'
import { relabelTtml, writeTtml } from './ttml-write.ts'
import { attributeOf, isElement, localName, parseXml, type XmlElement } from './xml.ts'

/** A start tag, whose attribute values may hold `>`. */
const START_TAG = /^<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/
/** Bounds the search for the end of a start tag, in characters. */
const MAX_TAG_LENGTH = 20_000
/** A start tag with two times that both count frames. */
const TIMECODE_TIMES = /(?:\s(?:begin|end|dur)\s*=\s*["'](?:\d+:){2}\d+[:;]\d+["'][^]*?){2}/
const NOT_SETTINGS = [...TIMING_ATTRIBUTES, 'xml:id']

interface Interval {
  beginMs: number
  endMs: number
}

/** The state of one pass through the body. */
interface Walk {
  /** The XML that the elements' offsets refer to. */
  text: string
  context: ParseContext
  sheet: StyleSheet
  pictureExtent: string | undefined
  readTime: (expression: string) => number
  lineAt: (offset: number) => number
  cues: Cue[]
  /** The offset after the last paragraph that became a cue. */
  lastCueEnd: number
}

/** What an element inherits from its ancestors. */
interface Inherited extends Interval {
  properties: Properties
  /** The merged attributes of the enclosing `div` elements. */
  attributes: Record<string, string>
  region: string | undefined
  agent: string | undefined
  isPreserved: boolean
}

const childrenNamed = (parent: XmlElement, ...names: string[]): XmlElement[] =>
  parent.children.filter(isElement).filter(({ name }) => names.includes(localName(name)))

function startTagEnd(text: string, { start }: XmlElement): number {
  return start + (START_TAG.exec(text.slice(start, start + MAX_TAG_LENGTH))?.[0].length ?? 0)
}

function endTagStart(text: string, element: XmlElement): number {
  return Math.max(startTagEnd(text, element), text.lastIndexOf('<', element.end - 1))
}

/** The file is written back as UTF-8, whatever its encoding was. */
function declareUtf8(header: string): string {
  return header.replace(/^(<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[^"']*/i, '$1UTF-8')
}

/** An element's times are relative to `fromMs`, and its end is cut to `limitMs`. */
function timesOf({ attributes }: XmlElement, fromMs: number, limitMs: number, { readTime }: Walk): Interval {
  const { begin, end, dur } = attributes
  const beginMs = fromMs + (begin === undefined ? 0 : readTime(begin))
  const endMs = Math.min(
    limitMs,
    end === undefined ? Infinity : fromMs + readTime(end),
    dur === undefined ? Infinity : beginMs + readTime(dur),
  )
  return { beginMs, endMs }
}

/**
 * A paragraph with no start of its own lasts as long as its timed spans. Their attributes are then rewritten
 * to count from the cue's start, so that they move with it.
 */
function timesOfParagraph(element: XmlElement, own: Interval, walk: Walk): Interval {
  const timedSpans = childrenNamed(element, 'span').filter(({ attributes }) => attributes.begin !== undefined)
  if (timedSpans.length === 0 || element.attributes.begin !== undefined) return own
  const spans = timedSpans.map((span) => ({
    attributes: span.attributes,
    ...timesOf(span, own.beginMs, own.endMs, walk),
  }))
  const beginMs = spans.reduce((least, span) => Math.min(least, span.beginMs), Infinity)
  const endMs = spans.reduce((most, span) => Math.max(most, span.endMs), -Infinity)
  for (const { attributes, ...span } of spans) {
    attributes.begin = `${Math.round(span.beginMs - beginMs)}ms`
    if (attributes.end !== undefined) attributes.end = `${Math.round(span.endMs - beginMs)}ms`
  }
  return { beginMs, endMs }
}

const isSequence = ({ attributes }: XmlElement): boolean => attributes.timeContainer === 'seq'

/**
 * In a sequence each span starts when the one before ends, and bare text lasts no time. Returns when any of it is
 * shown.
 */
function timesOfSequence(element: XmlElement, own: Interval, walk: Walk): Interval {
  let beginMs: number | undefined
  let endMs = own.beginMs
  for (const child of childrenNamed(element, 'span')) {
    const span = timesOf(child, endMs, own.endMs, walk)
    const shown = isSequence(child) ? timesOfSequence(child, span, walk) : span
    if (shown.endMs > shown.beginMs) beginMs ??= shown.beginMs
    endMs = (child.attributes.end ?? child.attributes.dur) === undefined ? shown.endMs : span.endMs
    if (endMs === Infinity) break
  }
  return { beginMs: beginMs ?? own.beginMs, endMs: beginMs === undefined ? own.beginMs : endMs }
}

/** Returns the time at which its text ends. */
function readParagraph(element: XmlElement, own: Inherited, walk: Walk): number {
  const { text, sheet, context } = walk
  const line = walk.lineAt(element.start)
  const { beginMs, endMs } = (isSequence(element) ? timesOfSequence : timesOfParagraph)(element, own, walk)
  const tagEnd = startTagEnd(text, element)
  const timing = text.slice(element.start, tagEnd)
  if (!Number.isSafeInteger(Math.round(beginMs)) || Number.isNaN(endMs)) {
    skipCue(context, line, timing, element.text)
    return own.endMs
  }
  if (isSequence(element) && endMs === beginMs && element.text.trim())
    context.warn(
      'W_NEVER_SHOWN',
      line,
      'Bare text in a "seq" container lasts no time, so players do not show it.',
    )

  const properties = { ...sheet.region(own.region), ...own.properties }
  const speaker = own.agent && sheet.speaker(own.agent)
  const style = styleChanges({ ...toStyle(properties), speaker }, { color: DEFAULT_COLOR })
  addStyleFeatures(style ?? {}, context)
  const position = toPosition(properties, walk.pictureExtent)
  if (position) context.uses.add('alignment')
  const id = element.attributes['xml:id']
  const native = {
    gap: text.slice(walk.lastCueEnd, element.start),
    id: id && escapeAttribute(id),
    settings: writeAttributes(element.attributes, NOT_SETTINGS) || undefined,
    group: writeAttributes(own.attributes, [...NOT_SETTINGS, 'xml:lang']) || undefined,
    timing,
    markup: text.slice(tagEnd, endTagStart(text, element)),
  }
  const cue = {
    startMs: Math.round(beginMs),
    endMs: Math.round(endMs),
    content: readInline(element, sheet, context, own.isPreserved, line),
    style,
    position,
    topPercent: topOf(properties, walk.pictureExtent),
    language: own.attributes['xml:lang'],
    line,
    native,
  }
  checkTimes(cue, line, context)
  walk.cues.push(cue)
  walk.lastCueEnd = element.end
  return endMs
}

function inherit(element: XmlElement, fromMs: number, outer: Inherited, walk: Walk): Inherited {
  const { beginMs, endMs } = timesOf(element, fromMs, outer.endMs, walk)
  const styles = [outer.attributes.style, element.attributes.style].filter(Boolean).join(' ')
  return {
    beginMs,
    endMs,
    properties: { ...outer.properties, ...walk.sheet.propertiesOf(element) },
    attributes:
      localName(element.name) === 'div'
        ? { ...outer.attributes, ...element.attributes, ...(styles && { style: styles }) }
        : outer.attributes,
    region: element.attributes.region ?? outer.region,
    agent: attributeOf(element, 'agent') ?? outer.agent,
    isPreserved: keepsSpace(element, outer.isPreserved),
  }
}

/** Reads the cues in an element. Returns its end time, at which the next element of a sequence starts. */
function visit(element: XmlElement, fromMs: number, outer: Inherited, walk: Walk): number {
  const { context, lineAt } = walk
  const own = inherit(element, fromMs, outer, walk)
  const hasOwnEnd = (element.attributes.end ?? element.attributes.dur) !== undefined
  if (localName(element.name) === 'p') {
    const textEndMs = readParagraph(element, own, walk)
    const endMs = hasOwnEnd ? own.endMs : textEndMs
    return endMs === Infinity ? own.beginMs : endMs
  }
  if (attributeOf(element, 'backgroundImage') ?? childrenNamed(element, 'image')[0]) {
    context.fail(
      lineAt(element.start),
      'The subtitles are pictures, not text.',
      'Turn them into text with an OCR tool first.',
    )
  }
  let lastMs = own.beginMs
  for (const child of element.children) {
    if (isElement(child) && /^(?:div|p)$/.test(localName(child.name))) {
      const childFromMs = isSequence(element) ? lastMs : own.beginMs
      lastMs = Math.max(lastMs, visit(child, childFromMs, own, walk) || 0)
    } else if (
      'text' in child &&
      child.text.trim() &&
      (!isElement(child) || localName(child.name) === 'span')
    ) {
      warnOfStrayText(context, lineAt(child.start), child.text)
    }
  }
  return hasOwnEnd ? own.endMs : lastMs
}

function read(xml: string, context: ParseContext): ReturnType<Format['read']> {
  const { root, text } = parseXml(xml, context)
  const [body] = childrenNamed(root, 'body')
  const sheet = createStyleSheet(childrenNamed(root, 'head')[0], context)
  if (!body) return { cues: [], frame: { header: declareUtf8(text), footer: '' } }

  const cues: Cue[] = []
  const bodyStart = startTagEnd(text, body)
  const walk: Walk = {
    text,
    context,
    sheet,
    pictureExtent: attributeOf(root, 'extent'),
    readTime: createTimeReader(root, context.fps),
    lineAt: createLineCounter(text),
    cues,
    lastCueEnd: bodyStart,
  }
  const fromRoot: Inherited = {
    beginMs: 0,
    endMs: Infinity,
    properties: {},
    attributes: {},
    region: undefined,
    agent: undefined,
    isPreserved: keepsSpace(root, false),
  }
  visit(body, 0, fromRoot, walk)

  const usesTimecode =
    attributeOf(root, 'timeBase') === 'smpte' &&
    cues.every(({ native, endMs }) => TIMECODE_TIMES.test(native?.timing ?? '') && Number.isFinite(endMs))
  if (usesTimecode) for (const cue of cues) cue.timecodeHourMs = Math.round(walk.readTime('01:00:00:00'))
  endOpenCues(cues, context)
  const bodyEnd = endTagStart(text, body)
  return {
    cues,
    usesTimecode,
    frame: {
      header: declareUtf8(text.slice(0, bodyStart)),
      closing: text.slice(walk.lastCueEnd, bodyEnd),
      footer: text.slice(bodyEnd),
    },
  }
}

export const ttml: Format = {
  title: 'TTML',
  supports: ['italics', 'bold', 'underline', 'strikeout', 'colour', 'speakers', 'alignment'],
  relabel: relabelTtml,
  sniff: (head) => /^\s*</.test(head) && /<(?:\w+:)?tt[\s>]/.test(head),
  read,
  write: writeTtml,
  readMarkup: readTtmlMarkup,
  writeMarkup: writeTtmlMarkup,
}
