import { tidyLines } from '../../text/words.ts'
import type { Inline, Style } from '../model.ts'

/** How one format writes the parts of a cue's text. */
export interface Spelling {
  text(text: string): string
  span(inner: string, style: Style): string
  timestamp?(ms: number): string
}

function writeNodes(content: Inline[], isOwn: boolean, spelling: Spelling): string {
  let markup = ''
  for (const node of content) {
    if (typeof node === 'string') markup += spelling.text(node)
    else if (node.kind === 'marker') {
      if (isOwn)
        markup += (node.atMs === undefined ? undefined : spelling.timestamp?.(node.atMs)) ?? node.native
    } else {
      const inner = writeNodes(node.children, isOwn, spelling)
      markup +=
        isOwn && node.native ? node.native.open + inner + node.native.close : spelling.span(inner, node.style)
    }
  }
  return markup
}

/**
 * Writes a cue's text. Lines are trimmed, and blank ones are dropped because in most formats they would end
 * the cue.
 */
export function writeInline(content: Inline[], isOwn: boolean, spelling: Spelling): string {
  return tidyLines(writeNodes(content, isOwn, spelling))
}
