// A phrase is a piece of text in the code that becomes one message: a list of strings and placeholders.
import type { JSXElement, Node } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'
import type { ValueKind } from './value-kinds.ts'

/** An expression that is shown as text, such as `{name}`. */
interface Value {
  type: 'value'
  node: Node
  kind: ValueKind
  /** A template literal or `+` prints `null` as "null", while JSX prints nothing. */
  isInTemplate: boolean
}

/** An element around part of the text, such as `<b>…</b>`. */
interface Tag {
  type: 'tag'
  node: JSXElement
  parts: Part[]
}

/** An element or other React node that a translation can move but not change. */
export interface Slot {
  type: 'slot'
  node: Node
}

/** Text that depends on a number, as in `n === 1 ? 'file' : 'files'`. Its `node` is the number. */
export interface Plural {
  type: 'plural'
  node: Node
  kind: ValueKind
  forms: { zero?: string; one: string; other: string }
}

export type Placeholder = Value | Tag | Slot | Plural
export type Part = string | Placeholder

export interface Phrase extends Span {
  parts: Part[]
  /** The innermost node that contains the whole phrase. */
  node: Node
  /** A call needs braces around it in the first two positions. */
  position: 'children' | 'attribute' | 'expression'
}

const flatten = (parts: Part[]): Part[] =>
  parts.flatMap((part) =>
    typeof part !== 'string' && part.type === 'tag' ? [part, ...flatten(part.parts)] : part,
  )

/** Includes those nested in tags. */
export const placeholdersIn = (parts: Part[]): Placeholder[] =>
  flatten(parts).filter((part) => typeof part !== 'string')

/** Whether the message contains elements, and so needs `t.rich` or `<Trans>`. */
export const isRich = (parts: Part[]): boolean =>
  placeholdersIn(parts).some(({ type }) => type === 'tag' || type === 'slot')

/**
 * Returns the plain text: tags are dropped, plurals take their `other` form, and `fill` replaces the rest.
 */
export function textOf(parts: Part[], fill: (placeholder: Placeholder) => string): string {
  return flatten(parts)
    .map((part) => {
      if (typeof part === 'string') return part
      if (part.type === 'plural') return part.forms.other
      return part.type === 'tag' ? '' : fill(part)
    })
    .join('')
}
