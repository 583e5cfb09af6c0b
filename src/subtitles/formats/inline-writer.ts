import { tidyLines } from '../../text/words.ts'
import type { Inline, Style } from '../model.ts'

/** How one format writes the parts of a cue's text. */
interface InlineSyntax {
  text(text: string): string
  span(inner: string, style: Style): string
  timestamp?(ms: number): string
}

function writeNodes(content: Inline[], isSameFormat: boolean, syntax: InlineSyntax): string {
  let markup = ''
  for (const node of content) {
    if (typeof node === 'string') markup += syntax.text(node)
    else if (node.kind === 'marker') {
      if (isSameFormat)
        markup += (node.atMs === undefined ? undefined : syntax.timestamp?.(node.atMs)) ?? node.native
    } else {
      const inner = writeNodes(node.children, isSameFormat, syntax)
      markup +=
        isSameFormat && node.native
          ? node.native.open + inner + node.native.close
          : syntax.span(inner, node.style)
    }
  }
  return markup
}

/**
 * Writes a cue's text. Lines are trimmed, and blank ones are dropped because in most formats they would end
 * the cue.
 */
export function writeInline(content: Inline[], isSameFormat: boolean, syntax: InlineSyntax): string {
  return tidyLines(writeNodes(content, isSameFormat, syntax))
}
