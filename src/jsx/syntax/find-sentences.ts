// Groups an element's children into sentences, each with the inline elements that stand in it.
import type { JSXChild, JSXElement, JSXFragment } from 'oxc-parser'
import type { Span } from '../../catalogs/splice.ts'
import { attributeOf, nameOf, sourceOf, tagOf, unwrap } from './ast.ts'
import { GAP, isForPeople, isVerbatim } from './text-heuristics.ts'
import { marksOf, type Part, type Phrase, wordsOf } from './phrase.ts'
import { cleanText, readChoice, type Reader, readString, withOneCount } from './parse-parts.ts'
import { kindOfValue } from './value-kinds.ts'

const INLINE =
  /^(?:a|abbr|b|bdi|bdo|br|button|cite|code|data|del|dfn|em|i|img|input|ins|kbd|label|mark|q|s|samp|select|small|span|strong|sub|sup|svg|time|u|var|wbr|\p{Lu}.*)$/u

/** Any other component may want a string or one element, and a rich message gives it a list. It is moved whole. */
const TAKES_ANY_CHILDREN =
  /^(?:[a-z]+|\w*Link|A|Anchor|B|Bold|Box|Button|Em|Mark|Span|Strong|Text|Typography)$/

interface Item {
  child: JSXChild
  parts: Part[]
}

/** Nothing for a child that no sentence reaches across: a block, a comment, a function. */
function readChild(child: JSXChild, reader: Reader): Part[] | undefined {
  if (child.type === 'JSXText') return [cleanText(sourceOf(reader.code, child))]
  if (child.type === 'JSXElement') {
    if (!INLINE.test(tagOf(child))) return undefined
    const isWhole =
      isVerbatim(child) ||
      !TAKES_ANY_CHILDREN.test(tagOf(child)) ||
      ['asChild', 'legacyBehavior'].some((name) => attributeOf(child, name))
    const inner = isWhole ? [] : child.children.map((each) => readChild(each, reader))
    const parts = inner.flatMap((each) => each ?? [])
    const hasText =
      inner.every(Boolean) && wordsOf(parts, ({ type }) => (type === 'slot' ? '' : GAP)).trim() !== ''
    return [hasText ? { type: 'tag', node: child, parts } : { type: 'slot', node: child }]
  }
  if (child.type !== 'JSXExpressionContainer') return undefined
  const node = unwrap(child.expression)
  if (/^(?:JSXEmpty|ArrowFunction|Function)Expression$/.test(node.type)) return undefined
  const parts = readString(node, reader) ?? readChoice(node, reader, false)
  if (parts) return [parts].flat()
  const kind = kindOfValue(reader.code, node, reader.surroundings)
  return [
    kind === 'node'
      ? { type: 'slot', node: child.expression }
      : { type: 'value', node: child.expression, kind, isInTemplate: false },
  ]
}

const textOf = (item: Item | undefined): string => wordsOf(item?.parts ?? [], () => GAP)

function isElement(item: Item | undefined): boolean {
  const [part] = item?.parts ?? []
  if (typeof part !== 'object' || (item?.child.type === 'JSXElement' && tagOf(item.child) === 'br'))
    return false
  return part.type === 'tag' || part.type === 'slot'
}

/** A label on one line and a button on the next have no space between them, and are no sentence. */
function isApart(before: Item, after: Item, { code: { text } }: Reader): boolean {
  if (!isElement(before) && !isElement(after)) return false
  let from = before.child.end
  while (/\s/.test(text[from - 1] ?? '')) from--
  const isOnNextLine = /^[ \t]*\n/.test(text.slice(from, after.child.start + 200))
  return (
    isOnNextLine && !/[\s\p{Ps}\p{Pi}\p{Sc}"'/-]$/u.test(textOf(before)) && !/^[\s\p{P}]/u.test(textOf(after))
  )
}

/** What a sentence does not start or end with: blank space, an icon, a field, something optional. */
function isTrimming(item: Item | undefined): boolean {
  const [part] = item?.parts ?? []
  if (typeof part !== 'object') return item !== undefined && /^[ \t\n]*$/.test(textOf(item))
  return (
    part.type === 'slot' &&
    (part.node.type === 'JSXElement'
      ? part.node.children.length === 0 ||
        /Icon|^(?:i|select|svg)$/.test(tagOf(part.node)) ||
        (/^[a-z]/.test(tagOf(part.node)) && !isVerbatim(part.node))
      : /^$|children|icon/i.test(nameOf(part.node) ?? ''))
  )
}

/** The blank space at either end stays in the code, where it means what it did. */
function trim(items: Item[], { code }: Reader): (Span & { parts: Part[] }) | undefined {
  const kept = items.slice(
    items.findIndex((item) => !isTrimming(item)),
    items.findLastIndex((item) => !isTrimming(item)) + 1,
  )
  const [first, last] = [kept[0], kept.at(-1)]
  if (!first || !last) return undefined
  let { start } = first.child
  let { end } = last.child
  while (/[ \t\n]/.test(code.text[start] ?? '')) start++
  while (/[ \t\n]/.test(code.text[end - 1] ?? '')) end--
  const parts = kept.flatMap(({ child, parts: own }) =>
    child.type === 'JSXText'
      ? cleanText(code.text.slice(Math.max(start, child.start), Math.min(end, child.end)))
      : own,
  )
  return { start, end, parts }
}

export function findSentences(parent: JSXElement | JSXFragment, reader: Reader): Phrase[] {
  const runs: Item[][] = [[]]
  for (const child of parent.children) {
    const parts = readChild(child, reader)
    if (parts?.every((part) => part === '')) continue
    const before = runs.at(-1)?.at(-1)
    if (!parts || (before && isApart(before, { child, parts }, reader))) runs.push([])
    if (parts) runs.at(-1)?.push({ child, parts })
  }
  return runs.flatMap((items): Phrase | [] => {
    const found = trim(items, reader)
    if (!found) return []
    const parts = withOneCount(found.parts, reader)
    // Links side by side, with no words between them, are each a message of their own.
    const own = wordsOf(
      parts.map((part) => (typeof part === 'object' && part.type === 'tag' ? ' ' : part)),
      () => GAP,
    )
    const hasOwnWords =
      isForPeople(own) ||
      (/\p{L}/u.test(own) && marksOf(parts).length > 0 && isForPeople(wordsOf(parts, () => GAP)))
    return hasOwnWords ? { ...found, parts, node: parent, place: 'children' } : []
  })
}
