// Applies a caller's change of text or times to a parsed cue, and keeps as much of its markup as still fits.
import { durationMs, plainText, retimeCue, withContent, withTimes } from '../cues.ts'
import type { Cue, Inline, TimeSpan } from '../model.ts'
import { sharedStyle, styleChanges, toRuns } from '../styles.ts'
import { replaceText } from '../tagged-text.ts'
import type { SubtitleCue } from './types.ts'

/** The tags of ASS that place a cue. SRT files use them too. */
const POSITION_TAGS = /\\(?:an?\d+|(?:pos|move)\([^)]*\))/g

function findPositionTags(content: Inline[]): string[] {
  return content.flatMap((node) => {
    if (typeof node === 'string') return []
    if (node.kind === 'marker') return node.native.match(POSITION_TAGS) ?? []
    const tags = node.native ? node.native.open + node.native.close : ''
    return [...(tags.match(POSITION_TAGS) ?? []), ...findPositionTags(node.children)]
  })
}

/** Markup on a part of the old text is dropped, since nothing says which of the new words it belongs to. */
function withText(cue: Cue, text: string): Cue {
  if (text.trim() === '') return withContent(cue, [])
  let content = replaceText(cue.content, [text])

  // `<i>one</i>\n<i>two</i>` is all in italics, although no tag surrounds the whole of it.
  const style = styleChanges(sharedStyle(toRuns(cue.content)), sharedStyle(toRuns(content)))
  if (style) content = replaceText(cue.content, [{ kind: 'span', style, children: [text] }])

  // In `{\an8\i1}one{\i0} two`, the position shares a block with a style that is dropped.
  const keptTags = findPositionTags(content)
  const lostTags = findPositionTags(cue.content).filter((tag) => !keptTags.includes(tag))
  if (lostTags.length > 0) content = [{ kind: 'marker', native: `{${lostTags.join('')}}` }, ...content]
  return withContent(cue, content)
}

/**
 * Word timestamps follow a cue that is moved or stretched. If only one end changes, they stay put within it.
 */
function withNewTimes(cue: Cue, times: TimeSpan): Cue {
  const isOneEndFixed = times.startMs === cue.startMs || times.endMs === cue.endMs
  const scale = durationMs(cue) > 0 ? durationMs(times) / durationMs(cue) : 1
  function move(ms: number): number {
    if (ms === cue.startMs) return times.startMs
    if (ms === cue.endMs) return times.endMs
    if (isOneEndFixed) return Math.min(Math.max(ms, times.startMs), times.endMs)
    return Math.round(times.startMs + (ms - cue.startMs) * scale)
  }
  // `move` cannot separate the two ends of a cue that has no duration.
  return withTimes(retimeCue(cue, move), times)
}

/** Returns `original` itself if nothing changed, and a new plain cue if there is no original. */
export function editCue(original: Cue | undefined, { startMs, endMs, text }: SubtitleCue): Cue {
  const times = { startMs: Math.round(startMs), endMs: Math.round(endMs) }
  const lines = plainText([text])
  if (!original) return { ...times, content: [lines] }
  return withNewTimes(lines === plainText(original.content) ? original : withText(original, lines), times)
}
