// Plain text. Each line is a message, except where a paragraph was wrapped to fit a page.
import type { Catalog, CatalogFormat, CatalogParseContext, Syntax } from '../model.ts'
import { createTokeniser, marksWith } from '../syntax/tokens.ts'
import { type Block, toDocument } from './document.ts'

const tokenise = createTokeniser(marksWith(String.raw`\{\{[^{}]{1,80}\}\}|[%$]?\{\w+\}`))
const SYNTAX: Syntax = {
  parse: (text) => tokenise(text.replace(/\n[ \t]*/g, ' ')),
  finish: (text) => text.replaceAll('\n', ' '),
}
/** Pages are wrapped between these widths. */
const [NARROWEST, WIDEST] = [50, 120]

function read(text: string, reading: CatalogParseContext, source?: Catalog): Catalog {
  const lines = Array.from(
    text.matchAll(/^([ \t]*(?:(?:[-*•]|\d{1,3}[.)])[ \t]+)?)(.*)$/gm),
    ({ 1: margin = '', 2: words = '', index }) => ({
      start: index + margin.length,
      words: words.trimEnd(),
      width: margin.length + words.length,
      isItem: margin.trim() !== '',
    }),
  )
  const toBlocks = (joinsLines: boolean): Block[] => {
    const blocks: Block[] = []
    lines.forEach(({ start, words, isItem }, index) => {
      const { words: above = '', width = 0 } = lines[index - 1] ?? {}
      const runsOn = /^\p{Ll}/u.test(words)
        ? !/[.!?]$/.test(above) || width > NARROWEST + 15
        : /[\p{Ll},]$/u.test(above)
      const last = blocks.at(-1)
      if (words === '') return
      if (joinsLines && last && !isItem && runsOn && width >= NARROWEST && width <= WIDEST)
        last.end = start + words.length
      else blocks.push({ start, end: start + words.length, syntax: SYNTAX })
    })
    return blocks
  }
  // Our own translations have a line for each message. A person's may be wrapped as the source is.
  const joined = toBlocks(true)
  return toDocument(
    text,
    !source || joined.length === source.messages.length - 1 ? joined : toBlocks(false),
    reading,
  )
}

export const plainText: CatalogFormat = { read }
