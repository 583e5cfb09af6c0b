// A document is its blocks of prose, each with all that leads up to it.
import { type Catalog, type Message, type CatalogParseContext, SINGLE, type Syntax } from '../model.ts'
import type { Span } from '../splice.ts'

export interface Block extends Span {
  syntax: Syntax
  note?: string
}

const NO_SYNTAX: Syntax = { parse: () => [] }

/** Its last message has no text, and holds what follows the last block. */
export function toDocument(text: string, blocks: Block[], { lineAt }: CatalogParseContext): Catalog {
  let from = 0
  const messages = [...blocks, { start: text.length, end: text.length, syntax: NO_SYNTAX }].map(
    ({ start, end, ...block }, index): Message => {
      const lead = text.slice(from, start)
      from = end
      return {
        ...block,
        id: String(index),
        lead,
        forms: { [SINGLE]: text.slice(start, end) },
        line: lineAt(start),
      }
    },
  )
  return { text, messages }
}
