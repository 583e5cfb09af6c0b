// Reads JSX text and string expressions as the parts of a sentence.
import { decodeHTMLStrict } from 'entities'
import type { Node } from 'oxc-parser'
import { type Code, sourceOf, stringOf, unwrap } from './ast.ts'
import { type Choice, marksOf, type Part } from './phrase.ts'
import { kindOfValue, type Surroundings } from './value-kinds.ts'

export interface Reader {
  code: Code
  surroundings: Surroundings
  /** Whether the source language has English's two plural forms, so that `n === 1` tells them apart. */
  hasTwoPlurals: boolean
}

/** As JSX compilers read it: blank space with a line break in it is a space between words, and nothing at either end. */
export function cleanText(raw: string): string {
  const lines = raw.split('\n')
  const kept = lines.map((line, index) => {
    const start = index === 0 ? 0 : line.search(/[^ \t]|$/)
    let end = line.length
    while (index < lines.length - 1 && /[ \t]/.test(line[end - 1] ?? '')) end--
    return line.slice(start, Math.max(start, end))
  })
  return decodeHTMLStrict(kept.filter(Boolean).join(' '))
}

export const cleanAttribute = (raw: string): string => decodeHTMLStrict(raw.replace(/\n\s+/g, ' '))

export function readChoice(
  node: Node,
  { code, surroundings, hasTwoPlurals }: Reader,
  isInTemplate: boolean,
): Choice | undefined {
  const [condition, yes, no] =
    node.type === 'ConditionalExpression'
      ? [node.test, stringOf(node.consequent), stringOf(node.alternate)]
      : node.type === 'LogicalExpression' && node.operator === '&&' && !isInTemplate
        ? [node.left, stringOf(node.right), '']
        : []
  const test = condition && unwrap(condition)
  if (!hasTwoPlurals || yes === undefined || no === undefined || test?.type !== 'BinaryExpression')
    return undefined
  if (test.right.type !== 'Literal' || test.right.value !== 1) return undefined
  // `step === 1 ? 'Next' : 'Done'` counts nothing. A plural's forms share their stem, or follow the number.
  const isAlike = yes === '' || no === '' || yes.slice(0, 2) === no.slice(0, 2) || /^\p{Ll}/u.test(yes)
  if (!isAlike) return undefined
  const choice = {
    type: 'choice',
    node: test.left,
    kind: kindOfValue(code, test.left, surroundings),
  } as const
  if (/^===?$/.test(test.operator)) return { ...choice, words: { one: yes, other: no } }
  if (/^!==?$/.test(test.operator)) return { ...choice, words: { one: no, other: yes } }
  return test.operator === '>' ? { ...choice, words: { zero: no, one: no, other: yes } } : undefined
}

function readValue(node: Node, reader: Reader): Part {
  return (
    stringOf(node) ??
    readChoice(unwrap(node), reader, true) ?? {
      type: 'value',
      node,
      kind: kindOfValue(reader.code, node, reader.surroundings),
      isInTemplate: true,
    }
  )
}

/** A string, a template, or a sum with either in it. */
export function readString(wrapped: Node, reader: Reader): Part[] | undefined {
  const node = unwrap(wrapped)
  const whole = stringOf(node)
  if (whole !== undefined) return [whole]
  if (node.type === 'TemplateLiteral')
    return node.quasis.flatMap(({ value }, index) => {
      const next = node.expressions[index]
      return [value.cooked ?? '', ...(next ? [readValue(next, reader)] : [])]
    })
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined
  // In `a + b + ' left'`, the first two are added as numbers, and so stay one value.
  const [left, right] = [readString(node.left, reader), readString(node.right, reader)]
  return (
    (left ?? right) && [
      ...(left ?? [readValue(node.left, reader)]),
      ...(right ?? [readValue(node.right, reader)]),
    ]
  )
}

/** A message has one set of plural forms, so a choice by any other number is a value like the rest. */
export function withOneCount(parts: Part[], { code }: Reader): Part[] {
  const first = marksOf(parts).find(({ type }) => type === 'choice')
  const visit = (part: Part): Part => {
    if (typeof part === 'string') return part
    if (part.type === 'tag') return { ...part, parts: part.parts.map(visit) }
    if (part.type !== 'choice' || !first || sourceOf(code, part.node) === sourceOf(code, first.node))
      return part
    let node = part.node
    while (node.type !== 'ConditionalExpression' && node.type !== 'LogicalExpression')
      node = code.parents.get(node) ?? node
    return node.type === 'LogicalExpression'
      ? { type: 'slot', node }
      : { type: 'value', node, kind: 'text', isInTemplate: false }
  }
  return parts.map(visit)
}
