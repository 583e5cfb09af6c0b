// Groups an element's children into sentences, each with the inline elements inside it.
import type { JSXChild, JSXElement, JSXFragment } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'
import { attributeOf, nameOf, sourceOf, tagOf, skipParentheses } from './ast.ts'
import { decodeJsxText, parsePlural, type FileContext, parseString, keepOnePlural } from './parse-parts.ts'
import { placeholdersIn, type Part, type Phrase, textOf } from './phrase.ts'
import { PLACEHOLDER_CHARACTER, isUserText, isVerbatim } from './text-heuristics.ts'
import { kindOfValue } from './value-kinds.ts'

const INLINE_TAG =
  /^(?:a|abbr|b|bdi|bdo|br|button|cite|code|data|del|dfn|em|i|img|input|ins|kbd|label|mark|q|s|samp|select|small|span|strong|sub|sup|svg|time|u|var|wbr|\p{Lu}.*)$/u

/**
 * Elements whose content can be part of the message. Others may require a string or a single child, while a
 * rich message passes an array, so they become slots.
 */
const TAKES_ANY_CHILDREN =
  /^(?:[a-z]+|\w*Link|A|Anchor|B|Bold|Box|Button|Em|Mark|Span|Strong|Text|Typography)$/

/** How many characters into the next child to look for a line break. */
const LINE_BREAK_LOOKAHEAD = 200

interface ParsedChild {
  child: JSXChild
  parts: Part[]
}

/** Returns a tag if the element's content belongs to the sentence, and otherwise a slot. */
function parseInlineElement(element: JSXElement, context: FileContext): Part {
  const isOpaque =
    isVerbatim(element) ||
    !TAKES_ANY_CHILDREN.test(tagOf(element)) ||
    ['asChild', 'legacyBehavior'].some((name) => attributeOf(element, name))
  if (isOpaque) return { type: 'slot', node: element }
  const children = element.children.map((child) => parseChild(child, context))
  const parts = children.flatMap((child) => child ?? [])
  const hasText =
    children.every(Boolean) &&
    textOf(parts, ({ type }) => (type === 'slot' ? '' : PLACEHOLDER_CHARACTER)).trim() !== ''
  return hasText ? { type: 'tag', node: element, parts } : { type: 'slot', node: element }
}

/** Returns undefined for a child that ends a sentence: a block element, a comment or a function. */
function parseChild(child: JSXChild, context: FileContext): Part[] | undefined {
  if (child.type === 'JSXText') return [decodeJsxText(sourceOf(context.code, child))]
  if (child.type === 'JSXElement')
    return INLINE_TAG.test(tagOf(child)) ? [parseInlineElement(child, context)] : undefined
  if (child.type !== 'JSXExpressionContainer') return undefined
  const node = skipParentheses(child.expression)
  if (/^(?:JSXEmpty|ArrowFunction|Function)Expression$/.test(node.type)) return undefined
  const parts = parseString(node, context) ?? parsePlural(node, context, false)
  if (parts) return [parts].flat()
  const kind = kindOfValue(node, context)
  return [
    kind === 'node'
      ? { type: 'slot', node: child.expression }
      : { type: 'value', node: child.expression, kind, isInTemplate: false },
  ]
}

const textOfItem = (item: ParsedChild | undefined): string =>
  textOf(item?.parts ?? [], () => PLACEHOLDER_CHARACTER)

function isElement(item: ParsedChild | undefined): boolean {
  const [part] = item?.parts ?? []
  if (typeof part !== 'object' || (item?.child.type === 'JSXElement' && tagOf(item.child) === 'br'))
    return false
  return part.type === 'tag' || part.type === 'slot'
}

/**
 * Whether a sentence ends between two children. A label with a button on the next line renders with no space
 * between them, so they are not one sentence.
 */
function isSentenceBreak(before: ParsedChild, after: ParsedChild, { code: { text } }: FileContext): boolean {
  if (!isElement(before) && !isElement(after)) return false
  let from = before.child.end
  while (/\s/.test(text[from - 1] ?? '')) from--
  const isOnNextLine = /^[ \t]*\n/.test(text.slice(from, after.child.start + LINE_BREAK_LOOKAHEAD))
  return (
    isOnNextLine &&
    !/[\s\p{Ps}\p{Pi}\p{Sc}"'/-]$/u.test(textOfItem(before)) &&
    !/^[\s\p{P}]/u.test(textOfItem(after))
  )
}

/**
 * Whether to leave a child out at either end of a sentence: whitespace, an icon, a field, optional content.
 */
function isTrimmable(item: ParsedChild | undefined): boolean {
  const [part] = item?.parts ?? []
  if (typeof part !== 'object') return item !== undefined && /^[ \t\n]*$/.test(textOfItem(item))
  if (part.type !== 'slot') return false
  const { node } = part
  if (node.type !== 'JSXElement') return /^$|children|icon/i.test(nameOf(node) ?? '')
  return (
    node.children.length === 0 ||
    /Icon|^(?:i|select|svg)$/.test(tagOf(node)) ||
    (/^[a-z]/.test(tagOf(node)) && !isVerbatim(node))
  )
}

/** Whitespace at either end stays in the code, so that it renders as before. */
function trim(items: ParsedChild[], { code }: FileContext): (Span & { parts: Part[] }) | undefined {
  const kept = items.slice(
    items.findIndex((item) => !isTrimmable(item)),
    items.findLastIndex((item) => !isTrimmable(item)) + 1,
  )
  const first = kept[0]
  const last = kept.at(-1)
  if (!first || !last) return undefined
  let { start } = first.child
  let { end } = last.child
  while (/[ \t\n]/.test(code.text[start] ?? '')) start++
  while (/[ \t\n]/.test(code.text[end - 1] ?? '')) end--
  const parts = kept.flatMap(({ child, parts: childParts }) =>
    child.type === 'JSXText'
      ? decodeJsxText(code.text.slice(Math.max(start, child.start), Math.min(end, child.end)))
      : childParts,
  )
  return { start, end, parts }
}

/** Whether there is text outside the tags. Links side by side have none, and each becomes its own message. */
function hasOwnText(parts: Part[]): boolean {
  const outsideTags = textOf(
    parts.map((part) => (typeof part === 'object' && part.type === 'tag' ? ' ' : part)),
    () => PLACEHOLDER_CHARACTER,
  )
  return (
    isUserText(outsideTags) ||
    (/\p{L}/u.test(outsideTags) &&
      placeholdersIn(parts).length > 0 &&
      isUserText(textOf(parts, () => PLACEHOLDER_CHARACTER)))
  )
}

export function findSentences(parent: JSXElement | JSXFragment, context: FileContext): Phrase[] {
  const groups: ParsedChild[][] = [[]]
  for (const child of parent.children) {
    const parts = parseChild(child, context)
    if (parts?.every((part) => part === '')) continue
    const previous = groups.at(-1)?.at(-1)
    if (!parts || (previous && isSentenceBreak(previous, { child, parts }, context))) groups.push([])
    if (parts) groups.at(-1)?.push({ child, parts })
  }
  return groups.flatMap((items): Phrase | [] => {
    const trimmed = trim(items, context)
    if (!trimmed) return []
    const parts = keepOnePlural(trimmed.parts, context)
    return hasOwnText(parts) ? { ...trimmed, parts, node: parent, position: 'children' } : []
  })
}
