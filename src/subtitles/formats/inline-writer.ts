import { tidyLines } from '../../text/words.ts'
import { rawText } from '../cues.ts'
import type { Inline, Span, Style } from '../model.ts'

/** How one format writes the parts of a cue's text. */
interface InlineSyntax {
  text(text: string): string
  span(inner: string, style: Style, ruby: Span['ruby']): string
  /** Whether a tag that the text speaks of is left as it was written. */
  keepsMentions?: boolean
  timestamp?(ms: number): string
}

function writeNodes(content: Inline[], isSameFormat: boolean, syntax: InlineSyntax): string {
  let markup = ''
  for (const node of content) {
    if (typeof node === 'string') markup += syntax.text(node)
    else if (node.kind === 'marker') {
      if (isSameFormat)
        markup += (node.atMs === undefined ? undefined : syntax.timestamp?.(node.atMs)) ?? node.native
    } else if (node.isMention && syntax.keepsMentions) markup += rawText(node.children)
    else {
      const inner = writeNodes(node.children, isSameFormat, syntax)
      markup +=
        isSameFormat && node.native
          ? node.native.open + inner + node.native.close
          : syntax.span(inner, node.style, node.ruby)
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
