// The text inside a block of Markdown.
import type { Nodes, PhrasingContent } from 'mdast'
import type { Syntax, Token } from '../model.ts'
import type { Span } from '../splice.ts'
import { createTokeniser, joinTokens, pairTags } from '../syntax/tokens.ts'

/** Escapes, and what site generators add: directives, templates, ids of headings, alerts, maths and emoji. */
const MARKS = [
  String.raw`\\[!-\/:-@\[-\x60{-~]`,
  String.raw`&(?:[a-zA-Z]\w{1,30}|#\d{1,7}|#x[\da-fA-F]{1,6});`,
  String.raw`(?:^|\n[ \t>]*):{3,}(?: ?[\w-]+)?(?:\n[ \t>]*)?`,
  String.raw`\{\{[^]{1,300}?\}\}|\{%[^]{1,300}?%\}| ?\{[#:.][^{}]{1,100}\}|\{\w+\}`,
  String.raw`^\[![A-Za-z]+\](?:\n[ \t>]*)?|\[\[[^\[\]]{1,200}\]\]`,
  String.raw`\$\$[^$]+\$\$|\$(?=[^\s\d])[^$\n]{1,200}(?<=\S)\$|(?<!\w):[a-z][a-z_\d+-]+:(?!\w)`,
].join('|')
const STRUCTURE = /^[\s>]*(?::::|\{[#:.]|\[!)/
const tokenise = createTokeniser(MARKS, (words) => words.replace(/[ \t]*\n[ \t>]*/g, ' '))

export const spanOf = ({ position }: Nodes): Span => ({
  start: position?.start.offset ?? 0,
  end: position?.end.offset ?? 0,
})

export function toTokens(nodes: PhrasingContent[], text: string): Token[] {
  const tokens = nodes.flatMap((node, index): Token[] => {
    const { start, end } = spanOf(node)
    // After a hard break comes the margin of the next line.
    const next = nodes[index + 1]
    const raw = text.slice(start, node.type === 'break' && next ? spanOf(next).start : end)
    if (node.type === 'text')
      return tokenise(raw).map((token) =>
        typeof token === 'object' && STRUCTURE.test(token.open) ? { ...token, isPinned: true } : token,
      )
    if (node.type === 'image' && node.alt && raw.startsWith(`![${node.alt}]`))
      return [{ open: '![', children: [node.alt], close: raw.slice(2 + node.alt.length) }]
    const children = 'children' in node && (node.type !== 'link' || raw.startsWith('[')) ? node.children : []
    const [first, last] = [children[0], children.at(-1)]
    if (!first || !last || /^<(?:code|kbd)\b/.test(raw)) return [{ open: raw }]
    // A reference that goes by its own words needs them as its label once they are translated.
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

export const INLINE: Omit<Syntax, 'parse'> = {
  escape: (words) =>
    words.replace(/[\\`*[\]<{}|]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&').replaceAll('\n', ' '),
  // At the start of a line, these would begin another kind of block.
  finish: (text) =>
    text.replace(/^(?:[#>+-](?= )|\d+(?=[.)] ))/, (start) =>
      /\d/.test(start) ? `${start}\\` : `\\${start}`,
    ),
}
