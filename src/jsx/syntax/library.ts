// What differs between the libraries that code can be rewritten for.
import type { CallExpression, Node } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'
import type { Code, FunctionNode } from './ast.ts'
import { type Choice, type Mark, marksOf, type Part, type Phrase, type Slot } from './phrase.ts'

/** A message's texts by what follows its key: nothing, or i18next's `_one` and the like. */
export type Texts = Record<string, string>

export const ENDINGS = ['', '_zero', '_one', '_other']

/** A translator that the code declares. */
export interface Translator {
  name: string
  /** Where its keys start in the catalog. */
  path: string[]
  /** The offset from which it can be used. */
  from: number
}

/** The indentation of a line, and of one inside it. */
interface Margins {
  outer: string
  inner: string
}

export interface Writing {
  code: Code
  /** The code of a span, with the phrases inside it rewritten. */
  slice: (span: Span) => string
  quote: (text: string) => string
  marginsAt: (span: Span) => Margins
  /** Gives the local name of an export, which is imported if need be. */
  use: (name: string, module: string) => string
}

export interface Call {
  phrase: Phrase
  names: Map<Mark, string>
  translator: string
  key: string
  texts: Texts
  isInline: boolean
}

export interface Library {
  nameMarks(code: Code, parts: Part[]): Map<Mark, string>
  /** Why these words cannot be a message of this library. */
  problemOfText(parts: Part[]): string | undefined
  /** Why this component cannot show the phrase through a call. */
  problemOfPlace(code: Code, component: FunctionNode, phrase: Phrase): string | undefined
  toTexts(parts: Part[], names: Map<Mark, string>): Texts
  /** The name that a declaration gives to a translator of our catalog, and its namespace. */
  readDeclaration(pattern: Node, call: CallExpression): { binding: Node; namespace: string } | undefined
  /** The statement after which a translator may be declared, if not first. */
  mustFollow?(statement: Node): boolean
  declare(name: string, namespace: string, component: FunctionNode, writing: Writing): string
  /** An expression, or an element that needs no braces among children. */
  call(call: Call, writing: Writing): { code: string; isElement?: boolean }
  /** The texts that inline mode has left in a call or an element, with its translator's name. */
  readInline(code: Code, node: Node): { translator: string; key: string; texts: Texts } | undefined
}

export type PluralName = keyof Choice['words']

/** Nothing for a phrase without a plural. */
export function pluralNamesOf(parts: Part[]): PluralName[] {
  const choices = marksOf(parts).filter((mark) => mark.type === 'choice')
  if (choices.length === 0) return []
  return choices.some(({ words }) => words.zero !== undefined) ? ['zero', 'one', 'other'] : ['one', 'other']
}

export interface Spelling {
  value(name: string): string
  slot(name: string, slot: Slot): string
}

/** One plural form of a phrase: its words, and its marks as `{ raw }`. */
export function spellParts(
  parts: Part[],
  names: Map<Mark, string>,
  form: PluralName,
  spelling: Spelling,
): (string | { raw: string })[] {
  return parts.flatMap((part) => {
    if (typeof part === 'string') return part
    if (part.type === 'choice') return part.words[form] ?? part.words.other
    const name = names.get(part) ?? ''
    return part.type === 'tag'
      ? [{ raw: `<${name}>` }, ...spellParts(part.parts, names, form, spelling), { raw: `</${name}>` }]
      : { raw: part.type === 'slot' ? spelling.slot(name, part) : spelling.value(name) }
  })
}

/** Each name once, with the first mark that has it. */
export const distinctMarks = (names: Map<Mark, string>): [Mark, string][] =>
  [...names].filter(([, name], index, all) => all.findIndex(([, other]) => other === name) === index)

const MAX_ON_ONE_LINE = 70

/** The items between two brackets, with the blank space around them. */
export function layOut(items: string[], separator: string, margins?: Margins): string {
  const line = items.join(`${separator} `)
  if (!margins || (line.length <= MAX_ON_ONE_LINE && !line.includes('\n'))) return ` ${line} `
  return `${items.map((item) => `\n${margins.inner}${item}${separator}`).join('')}\n${margins.outer}`
}

export function toObject(entries: [name: string, code: string][], margins?: Margins): string {
  const items = entries.map(([name, code]) => (name === code ? name : `${name}: ${code}`))
  return items.length === 0 ? '{}' : `{${layOut(items, ',', margins)}}`
}

/** A comma would end the property that the value is written in. */
export const valueCode = (node: Node, { slice }: Writing): string =>
  node.type === 'SequenceExpression' ? `(${slice(node)})` : slice(node)
