// Helpers that the libraries share to write the code of a call.
import type { Node } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'
import type { Code } from './ast.ts'

/** The indentation of a line, and of a line nested in it. */
interface Indents {
  outer: string
  inner: string
}

export interface CodeWriter {
  code: Code
  /** Returns the source of a span, with the phrases inside it replaced. */
  copy: (span: Span) => string
  /** Writes a string literal in the file's style. */
  quote: (text: string) => string
  indentsAt: (span: Span) => Indents
  /** Returns the local name of a module's export, and imports it if the file does not yet. */
  importName: (name: string, module: string) => string
}

export type Property = [name: string, code: string]

/** In characters. A longer list gets a line for each item. */
const MAX_ONE_LINE_LIST = 70

/** Writes what goes between two brackets, including the padding. Without `indents`, it never wraps. */
export function writeList(items: string[], separator: string, indents?: Indents): string {
  const line = items.join(`${separator} `)
  if (!indents || (line.length <= MAX_ONE_LINE_LIST && !line.includes('\n'))) return ` ${line} `
  return `${items.map((item) => `\n${indents.inner}${item}${separator}`).join('')}\n${indents.outer}`
}

export function writeObject(properties: Property[], indents?: Indents): string {
  const items = properties.map(([name, code]) => (name === code ? name : `${name}: ${code}`))
  return items.length === 0 ? '{}' : `{${writeList(items, ',', indents)}}`
}

/** Copies an expression for use as a property's value, where a comma expression needs parentheses. */
export const writeValue = (node: Node, { copy }: CodeWriter): string =>
  node.type === 'SequenceExpression' ? `(${copy(node)})` : copy(node)
