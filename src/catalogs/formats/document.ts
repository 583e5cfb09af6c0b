// Turns a document's blocks of prose into messages. Whatever lies between two blocks is the second one's
// `lead`.
import { type Catalog, type Message, type CatalogParseContext, SINGLE, type Syntax } from '../model.ts'
import type { Span } from '../splice.ts'

export interface Block extends Span {
  syntax: Syntax
  note?: string
}

const NO_SYNTAX: Syntax = { parse: () => [] }

/** Adds a last message with no text, whose `lead` is whatever follows the last block. */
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
