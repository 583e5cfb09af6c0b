// Tokenises and escapes the inline content of a Markdown block.
import type { Nodes, PhrasingContent } from 'mdast'
import type { Syntax, Token } from '../model.ts'
import type { Span } from '../splice.ts'
import { createTokeniser, joinTokens, pairTags } from '../syntax/tokens.ts'

/**
 * Escapes and entities, and what site generators add: directives, templates, heading ids, alerts, maths,
 * emoji.
 */
const MARKUP = [
  String.raw`\\[!-\/:-@\[-\x60{-~]`,
  String.raw`&(?:[a-zA-Z]\w{1,30}|#\d{1,7}|#x[\da-fA-F]{1,6});`,
  String.raw`(?:^|\n[ \t>]*):{3,}(?: ?[\w-]+)?(?:\n[ \t>]*)?`,
  String.raw`\{\{[^]{1,300}?\}\}|\{%[^]{1,300}?%\}| ?\{[#:.][^{}]{1,100}\}|\{\w+\}`,
  String.raw`^\[![A-Za-z]+\](?:\n[ \t>]*)?|\[\[[^\[\]]{1,200}\]\]`,
  String.raw`\$\$[^$]+\$\$|\$(?=[^\s\d])[^$\n]{1,200}(?<=\S)\$|(?<!\w):[a-z][a-z_\d+-]+:(?!\w)`,
].join('|')
/** Markup that works only at the start or end of a block: a directive, a heading id, an alert. */
const PINNED_MARKUP = /^[\s>]*(?::::|\{[#:.]|\[!)/
const tokenise = createTokeniser(MARKUP, (plain) => plain.replace(/[ \t]*\n[ \t>]*/g, ' '))

export const spanOf = ({ position }: Nodes): Span => ({
  start: position?.start.offset ?? 0,
  end: position?.end.offset ?? 0,
})

export function toTokens(nodes: PhrasingContent[], text: string): Token[] {
  const tokens = nodes.flatMap((node, index): Token[] => {
    const { start, end } = spanOf(node)
    // A hard break includes the indentation of the next line.
    const next = nodes[index + 1]
    const raw = text.slice(start, node.type === 'break' && next ? spanOf(next).start : end)
    if (node.type === 'text')
      return tokenise(raw).map((token) =>
        typeof token === 'object' && PINNED_MARKUP.test(token.open) ? { ...token, isPinned: true } : token,
      )
    if (node.type === 'image' && node.alt && raw.startsWith(`![${node.alt}]`))
      return [{ open: '![', children: [node.alt], close: raw.slice(2 + node.alt.length) }]
    const children = 'children' in node && (node.type !== 'link' || raw.startsWith('[')) ? node.children : []
    const first = children[0]
    const last = children.at(-1)
    if (!first || !last || /^<(?:code|kbd)\b/.test(raw)) return [{ open: raw }]
    // `[text]` and `[text][]` use their text as the label, so once translated they need the label written
    // out.
    const close =
      node.type === 'linkReference' && node.referenceType !== 'full'
        ? `][${node.label}]`
        : text.slice(spanOf(last).end, end)
    return [{ open: text.slice(start, spanOf(first).start), children: toTokens(children, text), close }]
  })
  return pairTags(tokens).map((token) =>
    typeof token === 'object' && /^<(?:code|kbd)\b/.test(token.open) && token.children
      ? { open: joinTokens([token]) }
      : token,
  )
}

export const INLINE_SYNTAX: Omit<Syntax, 'parse'> = {
  escape: (plain) =>
    plain.replace(/[\\`*[\]<{}|]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&').replaceAll('\n', ' '),
  // At the start of a line, these would begin a heading, a quote or a list.
  finish: (text) =>
    text.replace(/^(?:[#>+-](?= )|\d+(?=[.)] ))/, (start) =>
      /\d/.test(start) ? `${start}\\` : `\\${start}`,
    ),
}
