// TTML, DFXP and IMSC. A cue is one <p>. Timing: https://www.w3.org/TR/ttml2/#semantics-timing
import { escapeAttribute } from '../../text/escape-xml.ts'
import { USUAL_COLOR } from '../color.ts'
import { showsText } from '../cues.ts'
import type { Cue, Format, Frame, ParseContext } from '../model.ts'
import { checkTimes, createLineCounter, endAtNext, noteStyle, skipCue, warnOfStrayText } from '../reading.ts'
import { styleChanges } from '../styles.ts'
import {
  keepsSpace,
  readInline,
  readTtmlMarkup,
  TIMING_ATTRIBUTES,
  writeAttributes,
  writeTtmlMarkup,
} from './ttml-markup.ts'
import { createStyleSheet, type Properties, toPosition, toStyle } from './ttml-styles.ts'
import { createTimeReader } from './ttml-time.ts'
import { relabelTtml, writeTtml } from './ttml-write.ts'
import { attributeOf, isElement, localName, parseXml, type XmlElement } from './xml.ts'

/** A start tag, whose attribute values may hold `>`. */
const START_TAG = /^<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/
const NOT_SETTINGS = [...TIMING_ATTRIBUTES, 'xml:id']

/** What an element gets from those around it. */
interface Inherited {
  beginMs: number
  endMs: number
  properties: Properties
  /** Those of the divisions, merged. */
  attributes: Record<string, string>
  region: string | undefined
  agent: string | undefined
  isPreserved: boolean
}

const childrenNamed = (parent: XmlElement, ...names: string[]): XmlElement[] =>
  parent.children.filter(isElement).filter(({ name }) => names.includes(localName(name)))

function read(xml: string, reading: ParseContext): { cues: Cue[]; frame: Frame } {
  const { root, text } = parseXml(xml, reading)
  const [body] = childrenNamed(root, 'body')
  const sheet = createStyleSheet(childrenNamed(root, 'head')[0], reading)
  const readTime = createTimeReader(root, reading.fps)
  const lineAt = createLineCounter(text)
  const startTagEnd = ({ start }: XmlElement): number =>
    start + (START_TAG.exec(text.slice(start, start + 20_000))?.[0].length ?? 0)
  const endTagStart = (element: XmlElement): number =>
    Math.max(startTagEnd(element), text.lastIndexOf('<', element.end - 1))
  // It is written back as UTF-8, whatever it was read from.
  const declare = (header: string): string =>
    header.replace(/^(<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[^"']*/i, '$1UTF-8')
  if (!body) return { cues: [], frame: { header: declare(text), footer: '' } }

  const cues: Cue[] = []
  let written = startTagEnd(body)

  /** An element's own times count from `fromMs`, and are cut to its parent's. */
  function timesOf(
    { attributes: { begin, end, dur } }: XmlElement,
    fromMs: number,
    limitMs: number,
  ): [number, number] {
    const beginMs = fromMs + (begin === undefined ? 0 : readTime(begin))
    return [
      beginMs,
      Math.min(
        limitMs,
        end === undefined ? Infinity : fromMs + readTime(end),
        dur === undefined ? Infinity : beginMs + readTime(dur),
      ),
    ]
  }

  function readParagraph(element: XmlElement, own: Inherited, group: string): void {
    const line = lineAt(element.start)
    let { beginMs, endMs } = own
    const timedSpans = childrenNamed(element, 'span').filter(
      ({ attributes }) => attributes.begin !== undefined,
    )
    if (timedSpans.length > 0 && element.attributes.begin === undefined) {
      const times = timedSpans.map((span) => timesOf(span, own.beginMs, own.endMs))
      beginMs = times.reduce((least, [from]) => Math.min(least, from), Infinity)
      endMs = times.reduce((most, [, to]) => Math.max(most, to), -Infinity)
      // From here on they count from the cue's start, so that they move with it.
      timedSpans.forEach(({ attributes }, index) => {
        const [from = 0, to = 0] = times[index] ?? []
        attributes.begin = `${Math.round(from - beginMs)}ms`
        if (attributes.end !== undefined) attributes.end = `${Math.round(to - beginMs)}ms`
      })
    }
    const [tagEnd, markupEnd] = [startTagEnd(element), endTagStart(element)]
    const timing = text.slice(element.start, tagEnd)
    if (!Number.isSafeInteger(Math.round(beginMs)) || Number.isNaN(endMs))
      return skipCue(reading, line, timing, element.text)

    const properties = { ...sheet.region(own.region), ...own.properties }
    const speaker = own.agent && sheet.speaker(own.agent)
    const style = styleChanges({ ...toStyle(properties), speaker }, { color: USUAL_COLOR })
    noteStyle(style ?? {}, reading)
    const position = toPosition(properties, attributeOf(root, 'extent'))
    if (position) reading.uses.add('alignment')
    const id = element.attributes['xml:id']
    const native = {
      gap: text.slice(written, element.start),
      id: id && escapeAttribute(id),
      settings: writeAttributes(element.attributes, NOT_SETTINGS) || undefined,
      group: group || undefined,
      timing,
      markup: text.slice(tagEnd, markupEnd),
    }
    const content = readInline(element, sheet, reading, own.isPreserved, line)
    const cue = {
      startMs: Math.round(beginMs),
      endMs: Math.round(endMs),
      content,
      style,
      position,
      language: own.attributes['xml:lang'],
      line,
      native,
    }
    checkTimes(cue, line, reading)
    cues.push(cue)
    written = element.end
  }

  /** Gives the time at which the element ends, where the next one of a sequence starts. */
  function visit(element: XmlElement, fromMs: number, outer: Inherited): number {
    const [beginMs, endMs] = timesOf(element, fromMs, outer.endMs)
    const name = localName(element.name)
    const styles = [outer.attributes.style, element.attributes.style].filter(Boolean).join(' ')
    const own: Inherited = {
      beginMs,
      endMs,
      properties: { ...outer.properties, ...sheet.propertiesOf(element) },
      attributes:
        name === 'div'
          ? { ...outer.attributes, ...element.attributes, ...(styles && { style: styles }) }
          : outer.attributes,
      region: element.attributes.region ?? outer.region,
      agent: attributeOf(element, 'agent') ?? outer.agent,
      isPreserved: keepsSpace(element, outer.isPreserved),
    }
    if (name === 'p') {
      readParagraph(element, own, writeAttributes(own.attributes, [...NOT_SETTINGS, 'xml:lang']))
      return endMs === Infinity ? beginMs : endMs
    }
    if (attributeOf(element, 'backgroundImage') ?? childrenNamed(element, 'image')[0]) {
      reading.fail(
        lineAt(element.start),
        'The subtitles are pictures, not text.',
        'Turn them into text with an OCR tool first.',
      )
    }
    let lastMs = beginMs
    for (const child of element.children) {
      if (isElement(child) && /^(?:div|p)$/.test(localName(child.name))) {
        lastMs = Math.max(
          lastMs,
          visit(child, element.attributes.timeContainer === 'seq' ? lastMs : beginMs, own) || 0,
        )
      } else if (
        'text' in child &&
        child.text.trim() &&
        (!isElement(child) || localName(child.name) === 'span')
      ) {
        warnOfStrayText(reading, lineAt(child.start), child.text)
      }
    }
    return (element.attributes.end ?? element.attributes.dur) === undefined ? lastMs : endMs
  }

  const isPreserved = keepsSpace(root, false)
  visit(body, 0, {
    beginMs: 0,
    endMs: Infinity,
    properties: {},
    attributes: {},
    region: undefined,
    agent: undefined,
    isPreserved,
  })
  const endless = cues.filter(({ endMs }) => !Number.isSafeInteger(endMs))
  endAtNext(endless, cues)
  for (const { line = 1 } of endless.filter(showsText))
    reading.warn('W_MISSING_END', line, 'The cue has no end. It lasts until the next one.')
  const bodyEnd = endTagStart(body)
  return {
    cues,
    frame: {
      header: declare(text.slice(0, startTagEnd(body))),
      closing: text.slice(written, bodyEnd),
      footer: text.slice(bodyEnd),
    },
  }
}

export const ttml: Format = {
  title: 'TTML',
  holds: ['italics', 'bold', 'underline', 'strikeout', 'colour', 'speakers', 'alignment'],
  relabel: relabelTtml,
  sniff: (head) => /^\s*</.test(head) && /<(?:\w+:)?tt[\s>]/.test(head),
  read,
  write: writeTtml,
  readMarkup: readTtmlMarkup,
  writeMarkup: writeTtmlMarkup,
}
