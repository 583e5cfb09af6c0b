// A piece of text in the code that becomes one message.
import type { JSXElement, Node } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'
import type { ValueKind } from './value-kinds.ts'

/** Shown as text. A template turns whatever it is given into that, and JSX shows nothing for `null`. */
export interface Value {
  type: 'value'
  node: Node
  kind: ValueKind
  isInTemplate: boolean
}

/** An element around some of the words. */
export interface Tag {
  type: 'tag'
  node: JSXElement
  parts: Part[]
}

/** Anything that React renders, and that a translation may only move. */
export interface Slot {
  type: 'slot'
  node: Node
}

/** Words that depend on a number, as in `n === 1 ? 'file' : 'files'`. Its `node` is the number. */
export interface Choice {
  type: 'choice'
  node: Node
  kind: ValueKind
  words: { zero?: string; one: string; other: string }
}

export type Mark = Value | Tag | Slot | Choice
export type Part = string | Mark

export interface Phrase extends Span {
  parts: Part[]
  /** The innermost node that holds all of it. */
  node: Node
  /** Among an element's children and as an attribute's string, a call needs braces around it. */
  place: 'children' | 'attribute' | 'expression'
}

const flatten = (parts: Part[]): Part[] =>
  parts.flatMap((part) =>
    typeof part !== 'string' && part.type === 'tag' ? [part, ...flatten(part.parts)] : part,
  )

export const marksOf = (parts: Part[]): Mark[] => flatten(parts).filter((part) => typeof part !== 'string')

export const isRich = (parts: Part[]): boolean =>
  marksOf(parts).some(({ type }) => type === 'tag' || type === 'slot')

/** Its words, with `spell`'s for each value and slot. */
export function wordsOf(parts: Part[], spell: (mark: Mark) => string): string {
  return flatten(parts)
    .map((part) =>
      typeof part === 'string'
        ? part
        : part.type === 'choice'
          ? part.words.other
          : part.type === 'tag'
            ? ''
            : spell(part),
    )
    .join('')
}
