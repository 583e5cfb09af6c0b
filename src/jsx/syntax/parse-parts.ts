// Parses JSX text and string expressions into the parts of a phrase.
import { decodeHTMLStrict } from 'entities'
import type { Node } from 'oxc-parser'
import { type Code, sourceOf, stringOf, skipParentheses } from './ast.ts'
import { type Plural, placeholdersIn, type Part } from './phrase.ts'
import type { ProjectIndex } from './project-index.ts'
import { kindOfValue } from './value-kinds.ts'

export interface FileContext {
  code: Code
  projectIndex: ProjectIndex
  /** Whether the source language has English's plural forms, so that `n === 1` chooses between them. */
  hasEnglishPlurals: boolean
}

/**
 * Follows JSX's rules: whitespace with a line break becomes one space between words, and is dropped at either
 * end. Entities are decoded.
 */
export function decodeJsxText(raw: string): string {
  const lines = raw.split('\n')
  const kept = lines.map((line, index) => {
    const start = index === 0 ? 0 : line.search(/[^ \t]|$/)
    let end = line.length
    while (index < lines.length - 1 && /[ \t]/.test(line[end - 1] ?? '')) end--
    return line.slice(start, Math.max(start, end))
  })
  return decodeHTMLStrict(kept.filter(Boolean).join(' '))
}

export const decodeAttribute = (raw: string): string => decodeHTMLStrict(raw.replace(/\n\s+/g, ' '))

/** Matches `test ? 'a' : 'b'`, and `test && 'a'` except in a template, which would print "false". */
function parseStringCondition(
  node: Node,
  isInTemplate: boolean,
): { test: Node; ifTrue: string | undefined; ifFalse: string | undefined } | undefined {
  if (node.type === 'ConditionalExpression')
    return {
      test: skipParentheses(node.test),
      ifTrue: stringOf(node.consequent),
      ifFalse: stringOf(node.alternate),
    }
  if (node.type === 'LogicalExpression' && node.operator === '&&' && !isInTemplate)
    return { test: skipParentheses(node.left), ifTrue: stringOf(node.right), ifFalse: '' }
  return undefined
}

/**
 * `step === 1 ? 'Next' : 'Done'` is no plural. Real forms are a suffix, start alike, or are in lower case.
 */
const looksLikePlural = (first: string, second: string): boolean =>
  first === '' || second === '' || first.slice(0, 2) === second.slice(0, 2) || /^\p{Ll}/u.test(first)

/** Parses a choice between two strings by `n === 1`, `n !== 1` or `n > 1`. */
export function parsePlural(node: Node, context: FileContext, isInTemplate: boolean): Plural | undefined {
  const condition = parseStringCondition(node, isInTemplate)
  if (!context.hasEnglishPlurals || !condition) return undefined
  const { test, ifTrue, ifFalse } = condition
  if (ifTrue === undefined || ifFalse === undefined || test.type !== 'BinaryExpression') return undefined
  if (test.right.type !== 'Literal' || test.right.value !== 1) return undefined
  if (!looksLikePlural(ifTrue, ifFalse)) return undefined
  const plural = { type: 'plural', node: test.left, kind: kindOfValue(test.left, context) } as const
  if (/^===?$/.test(test.operator)) return { ...plural, forms: { one: ifTrue, other: ifFalse } }
  if (/^!==?$/.test(test.operator)) return { ...plural, forms: { one: ifFalse, other: ifTrue } }
  if (test.operator === '>') return { ...plural, forms: { zero: ifFalse, one: ifFalse, other: ifTrue } }
  return undefined
}

function parseTemplateValue(node: Node, context: FileContext): Part {
  return (
    stringOf(node) ??
    parsePlural(skipParentheses(node), context, true) ?? {
      type: 'value',
      node,
      kind: kindOfValue(node, context),
      isInTemplate: true,
    }
  )
}

/** Parses a string, a template literal, or a `+` with either in it. Returns undefined for anything else. */
export function parseString(expression: Node, context: FileContext): Part[] | undefined {
  const node = skipParentheses(expression)
  const whole = stringOf(node)
  if (whole !== undefined) return [whole]
  if (node.type === 'TemplateLiteral')
    return node.quasis.flatMap(({ value }, index) => {
      const next = node.expressions[index]
      return [value.cooked ?? '', ...(next ? [parseTemplateValue(next, context)] : [])]
    })
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined
  // In `a + b + ' left'`, the first two are added as numbers, and so stay one value.
  const left = parseString(node.left, context)
  const right = parseString(node.right, context)
  return (
    (left ?? right) && [
      ...(left ?? [parseTemplateValue(node.left, context)]),
      ...(right ?? [parseTemplateValue(node.right, context)]),
    ]
  )
}

/** A message can vary by only one number. Plurals on any other number become ordinary placeholders. */
export function keepOnePlural(parts: Part[], { code }: FileContext): Part[] {
  const first = placeholdersIn(parts).find(({ type }) => type === 'plural')
  const visit = (part: Part): Part => {
    if (typeof part === 'string') return part
    if (part.type === 'tag') return { ...part, parts: part.parts.map(visit) }
    if (part.type !== 'plural' || !first || sourceOf(code, part.node) === sourceOf(code, first.node))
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
