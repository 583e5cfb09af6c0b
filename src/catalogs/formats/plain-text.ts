// Plain text. Each line is a message, except that the lines of a hard-wrapped paragraph are joined.
import type { Catalog, CatalogFormat, CatalogParseContext, Syntax } from '../model.ts'
import { createTokeniser, withCommonMarkup } from '../syntax/tokens.ts'
import { type Block, toDocument } from './document.ts'

const tokenise = createTokeniser(withCommonMarkup(String.raw`\{\{[^{}]{1,80}\}\}|[%$]?\{\w+\}`))
const SYNTAX: Syntax = {
  parse: (text) => tokenise(text.replace(/\n[ \t]*/g, ' ')),
  finish: (text) => text.replaceAll('\n', ' '),
}
/** In characters. A line whose width is outside this range was not ended by wrapping. */
const MIN_WRAP_WIDTH = 50
const MAX_WRAP_WIDTH = 120
/** A line wider than this is taken as wrapped even if it ends like a sentence, as it may after "e.g.". */
const LIKELY_WRAP_WIDTH = 65

interface Line {
  /** The offset of `content`. */
  start: number
  /** Without the indentation and any list marker. */
  content: string
  width: number
  isListItem: boolean
}

function splitLines(text: string): Line[] {
  return Array.from(
    text.matchAll(/^([ \t]*(?:(?:[-*•]|\d{1,3}[.)])[ \t]+)?)(.*)$/gm),
    ({ 1: prefix = '', 2: content = '', index }) => ({
      start: index + prefix.length,
      content: content.trimEnd(),
      width: prefix.length + content.length,
      isListItem: prefix.trim() !== '',
    }),
  )
}

function isContinuation(line: Line, above: Line | undefined): boolean {
  if (!above || line.isListItem || above.width < MIN_WRAP_WIDTH || above.width > MAX_WRAP_WIDTH) return false
  const startsInLowerCase = /^\p{Ll}/u.test(line.content)
  if (startsInLowerCase) return !/[.!?]$/.test(above.content) || above.width > LIKELY_WRAP_WIDTH
  return /[\p{Ll},]$/u.test(above.content)
}

function toBlocks(lines: Line[], joinsLines: boolean): Block[] {
  const blocks: Block[] = []
  for (const [index, line] of lines.entries()) {
    if (line.content === '') continue
    const end = line.start + line.content.length
    const last = blocks.at(-1)
    if (joinsLines && last && isContinuation(line, lines[index - 1])) last.end = end
    else blocks.push({ start: line.start, end, syntax: SYNTAX })
  }
  return blocks
}

function read(text: string, context: CatalogParseContext, source?: Catalog): Catalog {
  const lines = splitLines(text)
  const joined = toBlocks(lines, true)
  // We write one line for each message, but a person may wrap a translation like its source. So join its
  // lines only if that gives the source's number of blocks, which is one less than its messages.
  const isWrapped = !source || joined.length === source.messages.length - 1
  return toDocument(text, isWrapped ? joined : toBlocks(lines, false), context)
}

export const plainText: CatalogFormat = { read }
