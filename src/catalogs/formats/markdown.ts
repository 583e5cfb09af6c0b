// Markdown. Its parser says where the prose stands; all else is copied from the source.
import type { Nodes, Root } from 'mdast'
import { fromMarkdown, type Options } from 'mdast-util-from-markdown'
import { gfmFromMarkdown } from 'mdast-util-gfm'
import { gfm } from 'micromark-extension-gfm'
import { isMap, isScalar, parse, parseDocument } from 'yaml'
import { messageOf } from '../../errors.ts'
import type { CatalogFormat, CatalogParseContext, Token } from '../model.ts'
import type { Span } from '../splice.ts'
import { COMMON_SYNTAX, wordsIn } from '../syntax/tokens.ts'
import { type Block, toDocument } from './document.ts'
import { maskDirectives } from './markdown-directives.ts'
import { INLINE, spanOf, toTokens } from './markdown-inline.ts'
import { spellScalar } from './yaml-scalar.ts'

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n((?:[^]*?\n)??)\1[ \t]*$/m
/** Other values may be slugs, layouts or tags, which a site finds by their spelling. */
const SHOWN_KEY =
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
      !SHOWN_KEY.test(String(key.value)) ||
      !isScalar(value) ||
      typeof value.value !== 'string'
    )
      return []
    const [start, end] = value.range
    const syntax = {
      parse: (text: string) => COMMON_SYNTAX.parse(String(parse(text, { logLevel: 'silent' })).trimEnd()),
      finish: (text: string) => spellScalar(text, value.type, '  '),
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

const spansOfCode = (node: Nodes): Span[] =>
  /^(?:code|html|mdxFlowExpression)$/.test(node.type)
    ? [spanOf(node)]
    : 'children' in node
      ? node.children.flatMap(spansOfCode)
      : []

export function createMarkdownFormat({ extensions = [], mdastExtensions = [] }: Options): CatalogFormat {
  const options = {
    extensions: [gfm(), ...(extensions ?? [])],
    mdastExtensions: [gfmFromMarkdown(), ...(mdastExtensions ?? [])],
  }

  function findBlocks(node: Nodes, text: string): (Block & { tokens: Token[] })[] {
    if (node.type !== 'paragraph' && node.type !== 'heading' && node.type !== 'tableCell')
      return 'children' in node ? node.children.flatMap((child) => findBlocks(child, text)) : []
    const [first, last, tokens] = [node.children[0], node.children.at(-1), toTokens(node.children, text)]
    if (!first || !last || !/\p{L}/u.test(wordsIn(tokens))) return []
    const [start, end] = [spanOf(first).start, spanOf(last).end]
    // By itself, a block would not know the links that the document defines.
    const parseText = (other: string): Token[] =>
      other === text.slice(start, end) ? tokens : parseAlone(other)
    return [
      {
        start,
        end,
        tokens,
        syntax: { ...INLINE, parse: parseText },
        note: node.type === 'heading' ? 'a heading' : undefined,
      },
    ]
  }

  function parseAlone(text: string): Token[] {
    try {
      // Behind a word, an element or expression of MDX stays in its paragraph.
      const [block] = findBlocks(fromMarkdown(`A ${text}`, options), `A ${text}`)
      const [first = '', ...rest] = block?.tokens ?? []
      return typeof first === 'string' ? [first.slice(2), ...rest] : rest
    } catch {
      // Malformed MDX has none of the source's marks, which is what gets it refused.
      return [text]
    }
  }

  function parseBody(body: string, { fail }: CatalogParseContext): Root {
    try {
      return fromMarkdown(body, options)
    } catch (error) {
      const { line = 1 } = error as { line?: number }
      return fail(line, `The MDX cannot be read: ${messageOf(error)}.`)
    }
  }

  return {
    read(text, reading) {
      const found = FRONT_MATTER.exec(text)
      const [head = '', fence, yaml = ''] = found?.index === 0 ? found : []
      const titles = fence === '---' ? readFrontMatter(yaml, head.indexOf('\n') + 1, reading) : []
      // Blanked out, the front matter keeps every offset as it is.
      const masked = maskDirectives(head.replace(/[^\n]/g, ' ') + text.slice(head.length))
      const root = parseBody(masked.text, reading)
      const code = spansOfCode(root)
      const labels = masked.titles
        .filter(({ start }) => !code.some((span) => span.start <= start && start < span.end))
        .map((title): Block => ({
          ...title,
          note: 'the title of a box',
          syntax: { ...INLINE, parse: parseAlone, finish: title.finish },
        }))
      const blocks = [...titles, ...labels, ...findBlocks(root, text)]
      return toDocument(
        text,
        blocks.sort((a, b) => a.start - b.start),
        reading,
      )
    },
  }
}

export const markdown = createMarkdownFormat({})
