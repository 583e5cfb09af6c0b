// YouTube's timed text. srv3 (XML) and json3 are two spellings of one model: events of styled segments, in windows.
import { DEFAULT_COLOR, parseColor } from '../color.ts'
import { byStart, rawText, showsText } from '../cues.ts'
import type { Cue, Inline, ParseContext, Position, Span, Style } from '../model.ts'
import { addStyleFeatures, checkTimes, createLineCounter, endOpenCues, skipCue } from '../parse-helpers.ts'
import { columnAt, isDefaultPosition, rowAt } from '../position.ts'
import { isJsonObject, type JsonObject } from './json-text.ts'
import { isElement, parseXml, type XmlElement, type XmlNode } from './xml.ts'

interface Pen {
  style: Style
  ruby?: Span['ruby']
}

interface TextEvent {
  /** As written. */
  start: unknown
  duration: unknown
  /** Automatic captions are written into a window that scrolls, and shows two events at once. */
  window: unknown
  /** It continues the window's last event. */
  isAppended: boolean
  segments: { text: string; pen: Pen | undefined }[]
  position: Position | undefined
  line: number
}

/** A pen's `rb`. 4 and 5 are a reading above and below. */
const RUBY_ROLES = new Map<number, Span['ruby']>([
  [1, 'base'],
  [2, 'bracket'],
  [4, 'reading'],
  [5, 'reading'],
])
/** YouTube ignores a pen in pure white, so tools write the nearest colour. */
const NEARLY_WHITE = '#fefefe'

function toPen(isOn: Record<'italic' | 'bold' | 'underline', unknown>, color = '', ruby: unknown): Pen {
  const style: Style = {}
  for (const key of ['italic', 'bold', 'underline'] as const) if (Number(isOn[key]) === 1) style[key] = true
  const hex = color && parseColor(color)
  if (hex && hex !== DEFAULT_COLOR && hex !== NEARLY_WHITE) style.color = hex
  return { style, ruby: RUBY_ROLES.get(Number(ruby)) }
}

function toPosition(xPercent: unknown = 50, yPercent: unknown = 100): Position | undefined {
  const position = { row: rowAt(Number(yPercent)), column: columnAt(Number(xPercent)) }
  return isDefaultPosition(position) || Number.isNaN(Number(xPercent) + Number(yPercent))
    ? undefined
    : position
}

function toContent({ segments }: TextEvent, context: ParseContext): Inline[] {
  const content: Inline[] = []
  let base: Span | undefined
  for (const { text: written, pen = { style: {} } } of segments) {
    // Tools put zero-width spaces between segments, to keep YouTube from dropping their pens.
    const text = written.replaceAll('\u200b', '')
    const { style, ruby } = pen
    if (text === '') continue
    addStyleFeatures(style, context)
    const span: Span = { kind: 'span', style, children: [text] }
    if (ruby === 'base') {
      context.uses.add('ruby')
      content.push((base = { ...span, ruby }))
    } else if (ruby && base) base.children.push({ ...span, ruby })
    else {
      base = undefined
      content.push(span)
    }
  }
  return content
}

const toMs = (time: unknown): number =>
  typeof time === 'number' || (typeof time === 'string' && time.trim() !== '')
    ? Math.round(Number(time))
    : NaN

/** Each line of a scrolling window is shown once, until the next one starts. */
function endAtNextLine(lines: Cue[]): void {
  const sorted = lines.filter(showsText).sort(byStart)
  for (const [index, cue] of sorted.entries()) {
    const nextMs = sorted[index + 1]?.startMs ?? Infinity
    if (nextMs > cue.startMs) cue.endMs = Math.min(cue.endMs, nextMs)
  }
}

function toCues(events: TextEvent[], context: ParseContext): Cue[] {
  const cues: Cue[] = []
  const windows = new Map<unknown, { lines: Cue[]; isLineOpen: boolean }>()
  // Styled files draw a shadow or an outline by repeating an event with another pen.
  const layers = new Map<string, Cue>()
  for (const event of events) {
    const { line, position } = event
    const content = toContent(event, context)
    const text = rawText(content)
    const startMs = toMs(event.start ?? 0)
    const endMs = event.duration === undefined ? Infinity : startMs + toMs(event.duration)
    if (!Number.isSafeInteger(startMs) || !(endMs === Infinity || Number.isSafeInteger(endMs))) {
      if (text.trim()) skipCue(context, line, JSON.stringify([event.start, event.duration]), text)
      continue
    }
    const window = windows.get(event.window) ?? { lines: [], isLineOpen: false }
    windows.set(event.window, window)
    const last = window.lines.at(-1)
    const continues = event.isAppended && window.isLineOpen && !text.startsWith('\n')
    window.isLineOpen = !text.endsWith('\n') && text !== ''
    if (text.trim() === '') continue
    if (last && continues) {
      for (const node of content) last.content.push(node)
      if (endMs !== Infinity) last.endMs = Math.max(last.endMs, endMs)
      continue
    }
    const key = JSON.stringify([startMs, endMs, position, text])
    const below = layers.get(key)
    if (below) {
      below.content = content
      continue
    }
    const cue = { startMs, endMs, content, position, line }
    checkTimes(cue, line, context)
    if (position) context.uses.add('alignment')
    layers.set(key, cue)
    window.lines.push(cue)
    cues.push(cue)
  }
  for (const [id, { lines }] of windows) if (id !== undefined) endAtNextLine(lines)
  endOpenCues(cues, context)
  return cues
}

/** Reads a field that should be a number, and ignores lists and objects. */
const scalar = (value: unknown): unknown => (typeof value === 'object' ? undefined : value)

export function readJson3(
  root: JsonObject,
  events: JsonObject[],
  lines: number[],
  context: ParseContext,
): Cue[] {
  const objectsOf = (list: unknown): JsonObject[] =>
    Array.isArray(list) ? list.map((item) => (isJsonObject(item) ? item : {})) : []
  const pens = objectsOf(root.pens).map(({ iAttr, bAttr, uAttr, fcForeColor: color, rbRuby }) =>
    toPen(
      { italic: scalar(iAttr), bold: scalar(bAttr), underline: scalar(uAttr) },
      typeof color === 'number' ? `#${color.toString(16).padStart(6, '0')}` : undefined,
      scalar(rbRuby),
    ),
  )
  const positions = objectsOf(root.wpWinPositions).map(({ ahHorPos, avVerPos }) =>
    toPosition(scalar(ahHorPos), scalar(avVerPos)),
  )
  const toEvent = (event: JsonObject, index: number): TextEvent => ({
    start: event.tStartMs,
    duration: event.dDurationMs,
    window: scalar(event.wWinId),
    isAppended: Boolean(event.aAppend),
    segments: objectsOf(event.segs).map(({ utf8, pPenId = event.pPenId }) => ({
      text: typeof utf8 === 'string' ? utf8 : '',
      pen: pens[Number(scalar(pPenId))],
    })),
    position: positions[Number(scalar(event.wpWinPosId))],
    line: lines[index] ?? 1,
  })
  return toCues(events.map(toEvent), context)
}

export const isSrv3 = (head: string): boolean =>
  /^\s*</.test(head) &&
  /<timedtext\b/.test(head) &&
  /<timedtext\s[^<>]{0,200}format\s*=\s*["']3|<body\b/.test(head)

export function readSrv3(xml: string, context: ParseContext): Cue[] {
  const { root, text } = parseXml(xml, context)
  const lineAt = createLineCounter(text)
  const elements = root.children.filter(isElement).flatMap(({ children }) => children.filter(isElement))
  const named = (name: string): XmlElement[] => elements.filter((element) => element.name === name)
  const pens = new Map(
    named('pen').map(({ attributes: { id, i, b, u, fc, rb } }) => [
      id,
      toPen({ italic: i, bold: b, underline: u }, fc, rb),
    ]),
  )
  const positions = new Map(named('wp').map(({ attributes: { id, ah, av } }) => [id, toPosition(ah, av)]))

  function segmentsOf(node: XmlNode, outer: Pen | undefined): TextEvent['segments'] {
    if (!isElement(node)) return 'text' in node ? [{ text: String(node.text), pen: outer }] : []
    if (node.name === 'br') return [{ text: '\n', pen: outer }]
    return node.children.flatMap((child) => segmentsOf(child, pens.get(node.attributes.p ?? '') ?? outer))
  }
  const toEvent = (element: XmlElement): TextEvent => {
    const { t, d, w, a, wp = '' } = element.attributes
    return {
      start: t,
      duration: d,
      window: w,
      isAppended: a === '1',
      segments: segmentsOf(element, undefined),
      position: positions.get(wp),
      line: lineAt(element.start),
    }
  }
  return toCues(named('p').map(toEvent), context)
}
