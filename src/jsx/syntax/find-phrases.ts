// Finds a file's text for people.
import type { JSXAttribute, JSXElement, Node } from 'oxc-parser'
import {
  ancestorsOf,
  calleeOf,
  childrenOf,
  type Code,
  findBinding,
  nameOf,
  sourceOf,
  tagOf,
  unwrap,
} from './ast.ts'
import {
  GAP,
  isCapitalised,
  isForPeople,
  isMarked,
  isTextName,
  isVerbatim,
  isWritten,
  mayBeText,
  testForAttribute,
} from './text-heuristics.ts'
import { marksOf, type Part, type Phrase, wordsOf } from './phrase.ts'
import { cleanAttribute, type Reader, readString, withOneCount } from './parse-parts.ts'
import { findSentences } from './find-sentences.ts'

const SHOWING_CALL = /^(?:window\.)?(?:alert|confirm|prompt|toast|useState|set[A-Z]\w*)\b/
const TRANSLATING_CALL = /^(?:t|translate|formatMessage|defineMessages?|(?:use|get)Translations?)$/

type Test = (text: string) => boolean

export interface Found {
  phrases: Phrase[]
  /** Text that gets to the page through a variable, an object or a call, where other code may depend on it. */
  indirect: Phrase[]
}

/** The offsets of the lines that follow a `cuesmith-ignore` comment. What starts there is passed over. */
function ignoredStarts({ comments, text }: Code): Set<number> {
  return new Set(
    comments
      .filter(({ value }) => /^\W*cuesmith-ignore(?!-)/.test(value))
      .flatMap(({ end }) => {
        const blank = /\s*\}?\s*/y
        blank.lastIndex = end
        return blank.test(text) ? blank.lastIndex : []
      }),
  )
}

/** The expressions that `node` may come out as. */
function outcomesOf(wrapped: Node): Node[] {
  const node = unwrap(wrapped)
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(outcomesOf)
  if (node.type !== 'LogicalExpression') return [node]
  return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(outcomesOf)
}

export function findPhrases(reader: Reader): Found {
  const { code } = reader
  const found: Found = { phrases: [], indirect: [] }
  if (code.comments.some(({ value }) => /^\W*cuesmith-ignore-file/.test(value))) return found
  const ignored = ignoredStarts(code)
  const listed = new Set<Node>()

  function toPhrase(node: Node, test: Test): Phrase | undefined {
    const parts = readString(node, reader)
    if (!parts || !test(wordsOf(parts, () => GAP))) return undefined
    return { start: node.start, end: node.end, parts: withOneCount(parts, reader), node, place: 'expression' }
  }

  function listIndirect(value: Node | null | undefined, test: Test): void {
    for (const node of value ? outcomesOf(value) : []) {
      const isIgnored = [node, ...ancestorsOf(code, node)].some(
        (each) => ignored.has(each.start) || TRANSLATING_CALL.test(calleeOf(each)),
      )
      const phrase = listed.has(node) || isIgnored ? undefined : toPhrase(node, test)
      listed.add(node)
      if (phrase) found.indirect.push(phrase)
    }
  }

  function visitMarks(parts: Part[]): void {
    for (const mark of marksOf(parts)) {
      if (mark.type === 'tag') visitAttributes(mark.node)
      else if (mark.type === 'choice') visit(mark.node)
      else visitShown(mark.node, isForPeople)
    }
  }

  function add(phrase: Phrase): void {
    if (ignored.has(phrase.start)) return
    found.phrases.push(phrase)
    visitMarks(phrase.parts)
  }

  /** An expression whose result people see. */
  function visitShown(wrapped: Node, test: Test): void {
    const node = unwrap(wrapped)
    if (node.type === 'ConditionalExpression') {
      visit(node.test)
      for (const branch of [node.consequent, node.alternate]) visitShown(branch, test)
    } else if (node.type === 'LogicalExpression') {
      if (node.operator === '&&') visit(node.left)
      else visitShown(node.left, test)
      visitShown(node.right, test)
    } else if (node.type === 'Identifier') {
      const binding = findBinding(code, node, node.name)
      const parent = binding && code.parents.get(binding)
      if (parent?.type === 'VariableDeclarator') listIndirect(parent.init, isWritten)
      if (parent?.type === 'AssignmentPattern') listIndirect(parent.right, isWritten)
    } else {
      const phrase = toPhrase(node, test)
      if (phrase) add(phrase)
      else if (node.type === 'TemplateLiteral')
        for (const inner of node.expressions) visitShown(inner, (text) => test(text) && isWritten(text))
      else visit(node)
    }
  }

  function visitAttribute({ name, value }: JSXAttribute, element: JSXElement): void {
    if (!value || isMarked(element)) return
    const own = nameOf(name) ?? 'id'
    const test = testForAttribute(element, own)
    if (value.type === 'JSXExpressionContainer' && test) return visitShown(value.expression, test)
    if (value.type !== 'Literal') return visit(value)
    const text = cleanAttribute(sourceOf(code, value).slice(1, -1))
    const phrase: Phrase = {
      start: value.start,
      end: value.end,
      parts: [text],
      node: value,
      place: 'attribute',
    }
    const isPossible = /^\p{Lu}/u.test(tagOf(element))
      ? mayBeText(own)
      : tagOf(element) !== 'option' && /^(?:value|defaultValue)$/.test(own)
    if (test?.(text)) add(phrase)
    else if (isPossible && isCapitalised(text)) found.indirect.push(phrase)
  }

  /** The strings that code passes around, which may or may not reach the page. */
  function listCarried(node: Node): void {
    if (node.type === 'Property' && mayBeText(nameOf(node.key) ?? 'id'))
      listIndirect(node.value, isTextName(nameOf(node.key) ?? '') ? isWritten : isCapitalised)
    if (node.type === 'ArrayExpression')
      for (const element of node.elements) listIndirect(element, isCapitalised)
    if (node.type === 'ReturnStatement') listIndirect(node.argument, isCapitalised)
    if (node.type === 'CallExpression' && SHOWING_CALL.test(sourceOf(code, node.callee)))
      listIndirect(node.arguments[0], isCapitalised)
  }

  function visitAttributes(element: JSXElement): void {
    for (const item of element.openingElement.attributes) {
      if (item.type !== 'JSXAttribute') visit(item)
      else if (!ignored.has(item.start)) visitAttribute(item, element)
    }
  }

  function visit(node: Node): void {
    if (ignored.has(node.start) && node.type !== 'Program') return
    if (node.type === 'JSXElement') visitAttributes(node)
    if (node.type === 'JSXElement' || node.type === 'JSXFragment') {
      if (node.type === 'JSXElement' && isVerbatim(node)) return
      const sentences = findSentences(node, reader)
      sentences.forEach(add)
      for (const child of node.children) {
        if (
          ignored.has(child.start) ||
          sentences.some(({ start, end }) => child.start < end && start < child.end)
        )
          continue
        if (child.type === 'JSXExpressionContainer') visitShown(child.expression, isForPeople)
        else visit(child)
      }
      return
    }
    listCarried(node)
    childrenOf(node).forEach(visit)
  }

  visit(code.program)
  return found
}
