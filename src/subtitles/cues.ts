// Small functions over cues: their text, their times, and changed copies of them.
import { tidyLines } from '../text/words.ts'
import type { Cue, Inline, Span, TimeSpan } from './model.ts'

function textOf(content: Inline[], inside: (span: Span) => Inline[]): string {
  let text = ''
  for (const node of content) {
    if (typeof node === 'string') text += node
    else if (node.kind === 'span') text += textOf(inside(node), inside)
  }
  return text
}

/** The characters of `content`, with all of its spaces and line breaks. */
export function rawText(content: Inline[]): string {
  return textOf(content, ({ children }) => children)
}

/** Removes ruby readings, which take no room in a line and are not translated. The base text stays. */
export function withoutRuby(content: Inline[]): Inline[] {
  if (content.every((node) => typeof node === 'string')) return content
  return content.flatMap((node): Inline[] => {
    if (typeof node === 'string' || node.kind === 'marker') return [node]
    const children = withoutRuby(node.children)
    if (!node.ruby) return [{ ...node, children }]
    if (node.ruby !== 'base') return []
    return Object.keys(node.style).length > 0 ? [{ kind: 'span', style: node.style, children }] : children
  })
}

/**
 * A span's children for a format without ruby. A reading gets parentheses, to set it off from the base text.
 */
export function childrenWithInlineRuby({ ruby, children }: Span): Inline[] {
  if (ruby === 'reading') return ['(', ...children, ')']
  return ruby === 'bracket' ? [] : children
}

/** The text as a viewer reads it, in any format. */
export function plainText(content: Inline[]): string {
  return tidyLines(textOf(content, childrenWithInlineRuby))
}

export function mapText(content: Inline[], change: (text: string) => string): Inline[] {
  return content.map((node) => {
    if (typeof node === 'string') return change(node)
    return node.kind === 'span' ? { ...node, children: mapText(node.children, change) } : node
  })
}

export function showsText({ content }: Cue): boolean {
  return /\S/.test(rawText(content))
}

/** Who speaks, where the file says so. */
export function speakerOf({ style, content }: Cue): string | undefined {
  const voices = content.flatMap(
    (node) => (typeof node === 'object' && node.kind === 'span' && node.style.speaker) || [],
  )
  return voices.join(', then ') || style?.speaker
}

export function hasOverlaps(cues: Cue[]): boolean {
  return cues
    .filter(showsText)
    .sort(byStart)
    .some((cue, index, sorted) => cue.endMs > (sorted[index + 1]?.startMs ?? Infinity))
}

export function withContent(cue: Cue, content: Inline[]): Cue {
  return { ...cue, content, native: cue.native && { ...cue.native, markup: undefined } }
}

export function withTimes(cue: Cue, { startMs, endMs }: TimeSpan): Cue {
  if (startMs === cue.startMs && endMs === cue.endMs) return cue
  return { ...cue, startMs, endMs, native: cue.native && { ...cue.native, timing: undefined } }
}

function hasTimestamps(content: Inline[]): boolean {
  return content.some(
    (node) =>
      typeof node !== 'string' &&
      (node.kind === 'span' ? hasTimestamps(node.children) : node.atMs !== undefined),
  )
}

function moveTimestamps(content: Inline[], move: (ms: number) => number): Inline[] {
  return content.map((node) => {
    if (typeof node === 'string') return node
    if (node.kind === 'span') return { ...node, children: moveTimestamps(node.children, move) }
    return node.atMs === undefined ? node : { ...node, atMs: move(node.atMs) }
  })
}

/** Moves a cue and the timestamps inside it. */
export function retimeCue(cue: Cue, move: (ms: number) => number): Cue {
  const moved = withTimes(cue, { startMs: move(cue.startMs), endMs: move(cue.endMs) })
  return moved !== cue && hasTimestamps(cue.content)
    ? withContent(moved, moveTimestamps(cue.content, move))
    : moved
}

export function byStart(a: TimeSpan, b: TimeSpan): number {
  return a.startMs - b.startMs
}

export const durationMs = ({ startMs, endMs }: TimeSpan): number => endMs - startMs

/** How long two spans overlap. Negative if there is a gap between them. */
export function overlapMs(a: TimeSpan, b: TimeSpan): number {
  return Math.min(a.endMs, b.endMs) - Math.max(a.startMs, b.startMs)
}

/** How many items to check on each side of a start time. Those further away are assumed not to overlap. */
const NEARBY_CUES = 16

/**
 * Returns the item that overlaps `span` longest, among those that pass `isEnough`. `items` are sorted by
 * start.
 */
export function mostOverlapping<T extends TimeSpan>(
  items: T[],
  span: TimeSpan,
  isEnough: (ms: number, item: T) => boolean,
): T | undefined {
  let low = 0
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1
    if ((items[middle]?.startMs ?? 0) < span.startMs) low = middle + 1
    else high = middle
  }
  let best: T | undefined
  for (const item of items.slice(Math.max(0, low - NEARBY_CUES), low + NEARBY_CUES)) {
    const ms = overlapMs(item, span)
    if (ms > 0 && isEnough(ms, item) && (!best || ms > overlapMs(best, span))) best = item
  }
  return best
}
