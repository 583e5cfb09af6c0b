// Markdown. The parser only locates the prose, and everything else is copied from the source.
import type { Nodes, Root } from 'mdast'
import { fromMarkdown, type Options } from 'mdast-util-from-markdown'
import { gfmFromMarkdown } from 'mdast-util-gfm'
import { gfm } from 'micromark-extension-gfm'
import { isMap, isScalar, parse, parseDocument } from 'yaml'
import { messageOf } from '../../errors.ts'
import type { Catalog, CatalogFormat, CatalogParseContext, Token } from '../model.ts'
import type { Span } from '../splice.ts'
import { COMMON_SYNTAX, plainTextOf } from '../syntax/tokens.ts'
import { type Block, toDocument } from './document.ts'
import { maskDirectives } from './markdown-directives.ts'
import { INLINE_SYNTAX, spanOf, toTokens } from './markdown-inline.ts'
import { serializeScalar } from './yaml-scalar.ts'

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n((?:[^]*?\n)??)\1[ \t]*$/m
/**
 * The front matter keys to translate. Others may be slugs, layouts or tags, which the site looks up by value.
 */
const TEXT_KEY =
  /^(?:title|subtitle|description|summary|excerpt|tagline|sidebar_?label|link_?title|caption|alt)$/i

function readFrontMatter(yaml: string, offset: number, { fail, lineAt }: CatalogParseContext): Block[] {
  const {
    contents,
    errors: [error],
  } = parseDocument(yaml, { prettyErrors: false, uniqueKeys: false })
  if (error) fail(lineAt(offset + error.pos[0]), `The front matter is not YAML: ${error.message}.`)
  return (isMap(contents) ? contents.items : []).flatMap(({ key, value }): Block[] => {
    if (
      !isScalar(key) ||
      !TEXT_KEY.test(String(key.value)) ||
      !isScalar(value) ||
      typeof value.value !== 'string'
    )
      return []
    const [start, end] = value.range
    const syntax = {
      parse: (text: string) => COMMON_SYNTAX.parse(String(parse(text, { logLevel: 'silent' })).trimEnd()),
      finish: (text: string) => serializeScalar(text, value.type, '  '),
    }
    return [
      {
        start: offset + start,
        end: offset + start + yaml.slice(start, end).trimEnd().length,
        syntax,
        note: `the page's ${String(key.value)}`,
      },
    ]
  })
}

function spansOfCode(node: Nodes): Span[] {
  if (/^(?:code|html|mdxFlowExpression)$/.test(node.type)) return [spanOf(node)]
  return 'children' in node ? node.children.flatMap(spansOfCode) : []
}

function findBlocks(node: Nodes, text: string, options: Options): (Block & { tokens: Token[] })[] {
  if (node.type !== 'paragraph' && node.type !== 'heading' && node.type !== 'tableCell')
    return 'children' in node ? node.children.flatMap((child) => findBlocks(child, text, options)) : []
  const first = node.children[0]
  const last = node.children.at(-1)
  const tokens = toTokens(node.children, text)
  if (!first || !last || !/\p{L}/u.test(plainTextOf(tokens))) return []
  const { start } = spanOf(first)
  const { end } = spanOf(last)
  // Reuse the tokens for the block's own text: parsed alone, it would miss the document's link definitions.
  const parseText = (other: string): Token[] =>
    other === text.slice(start, end) ? tokens : parseInline(other, options)
  const note = node.type === 'heading' ? 'a heading' : undefined
  return [{ start, end, tokens, syntax: { ...INLINE_SYNTAX, parse: parseText }, note }]
}

/** Tokenises one block's text outside its document. */
function parseInline(text: string, options: Options): Token[] {
  // After a word, an MDX element or expression is parsed as inline content, and not as a block of its own.
  const prefix = 'A '
  try {
    const [block] = findBlocks(fromMarkdown(prefix + text, options), prefix + text, options)
    const [first = '', ...rest] = block?.tokens ?? []
    return typeof first === 'string' ? [first.slice(prefix.length), ...rest] : rest
  } catch {
    // Malformed MDX is returned as plain text. It then lacks the source's markup, and fails that check.
    return [text]
  }
}

function parseBody(body: string, options: Options, { fail }: CatalogParseContext): Root {
  try {
    return fromMarkdown(body, options)
  } catch (error) {
    const { line = 1 } = error as { line?: number }
    return fail(line, `The MDX cannot be read: ${messageOf(error)}.`)
  }
}

function read(text: string, context: CatalogParseContext, options: Options): Catalog {
  const match = FRONT_MATTER.exec(text)
  const [frontMatter = '', fence, yaml = ''] = match?.index === 0 ? match : []
  const metadata = fence === '---' ? readFrontMatter(yaml, frontMatter.indexOf('\n') + 1, context) : []
  // Blank the front matter out instead of cutting it off, so that offsets stay the same.
  const masked = maskDirectives(frontMatter.replace(/[^\n]/g, ' ') + text.slice(frontMatter.length))
  const root = parseBody(masked.text, options, context)
  const code = spansOfCode(root)
  const titles = masked.titles
    .filter(({ start }) => !code.some((span) => span.start <= start && start < span.end))
    .map((title): Block => ({
      ...title,
      note: 'the title of a box',
      syntax: { ...INLINE_SYNTAX, parse: (other) => parseInline(other, options), finish: title.finish },
    }))
  const blocks = [...metadata, ...titles, ...findBlocks(root, text, options)].sort(
    (a, b) => a.start - b.start,
  )
  return toDocument(text, blocks, context)
}

export function createMarkdownFormat({ extensions, mdastExtensions }: Options): CatalogFormat {
  const options = {
    extensions: [gfm(), ...(extensions ?? [])],
    mdastExtensions: [gfmFromMarkdown(), ...(mdastExtensions ?? [])],
  }
  return { read: (text, context) => read(text, context, options) }
}

export const markdown = createMarkdownFormat({})
