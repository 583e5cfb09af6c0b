// Walks a file's syntax tree, and collects its user-facing text.
import type { JSXAttribute, JSXElement, JSXFragment, Node } from 'oxc-parser'
import {
  ancestorsOf,
  calleeOf,
  childrenOf,
  type Code,
  findBinding,
  nameOf,
  sourceOf,
  tagOf,
  skipParentheses,
} from './ast.ts'
import { findSentences } from './find-sentences.ts'
import { decodeAttribute, type FileContext, parseString, keepOnePlural } from './parse-parts.ts'
import { placeholdersIn, type Phrase, textOf } from './phrase.ts'
import {
  PLACEHOLDER_CHARACTER,
  isCapitalised,
  isUserText,
  isMarkedUntranslatable,
  isTextName,
  isVerbatim,
  isProse,
  mayBeText,
  testForAttribute,
} from './text-heuristics.ts'

/** Calls whose first argument is often displayed. */
const DISPLAYING_CALL = /^(?:window\.)?(?:alert|confirm|prompt|toast|useState|set[A-Z]\w*)\b/
const TRANSLATING_CALL = /^(?:t|translate|formatMessage|defineMessages?|(?:use|get)Translations?)$/

type TextTest = (text: string) => boolean

interface FoundPhrases {
  phrases: Phrase[]
  /**
   * Text that reaches the page through a variable, an object or a call. It is reported but never replaced,
   * since other code may depend on its value.
   */
  indirect: Phrase[]
}

interface Walk extends FileContext, FoundPhrases {
  ignoredOffsets: Set<number>
  /** The nodes already considered for `indirect`, which several references may lead to. */
  checkedIndirect: Set<Node>
}

/** Returns the offset of the code that follows each `cuesmith-ignore` comment. */
function findIgnoredOffsets({ comments, text }: Code): Set<number> {
  return new Set(
    comments
      .filter(({ value }) => /^\W*cuesmith-ignore(?!-)/.test(value))
      .flatMap(({ end }) => {
        // Among JSX children, a comment is followed by its closing brace.
        const gap = /\s*\}?\s*/y
        gap.lastIndex = end
        return gap.test(text) ? gap.lastIndex : []
      }),
  )
}

/** Returns the branches that an expression can evaluate to: `b` and `c` for `a ? b : c`. */
function branchesOf(expression: Node): Node[] {
  const node = skipParentheses(expression)
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(branchesOf)
  if (node.type !== 'LogicalExpression') return [node]
  return (node.operator === '&&' ? [node.right] : [node.left, node.right]).flatMap(branchesOf)
}

function toPhrase(node: Node, test: TextTest, context: FileContext): Phrase | undefined {
  const parts = parseString(node, context)
  if (!parts || !test(textOf(parts, () => PLACEHOLDER_CHARACTER))) return undefined
  return {
    start: node.start,
    end: node.end,
    parts: keepOnePlural(parts, context),
    node,
    position: 'expression',
  }
}

function addIndirect(value: Node | null | undefined, test: TextTest, walk: Walk): void {
  if (!value) return
  for (const node of branchesOf(value)) {
    if (walk.checkedIndirect.has(node)) continue
    walk.checkedIndirect.add(node)
    const isIgnored = [node, ...ancestorsOf(walk.code, node)].some(
      (each) => walk.ignoredOffsets.has(each.start) || TRANSLATING_CALL.test(calleeOf(each)),
    )
    const phrase = isIgnored ? undefined : toPhrase(node, test, walk)
    if (phrase) walk.indirect.push(phrase)
  }
}

/** Adds a phrase, then looks for more inside its placeholders. */
function addPhrase(phrase: Phrase, walk: Walk): void {
  if (walk.ignoredOffsets.has(phrase.start)) return
  walk.phrases.push(phrase)
  for (const placeholder of placeholdersIn(phrase.parts)) {
    if (placeholder.type === 'tag') visitAttributes(placeholder.node, walk)
    else if (placeholder.type === 'plural') visit(placeholder.node, walk)
    else visitDisplayed(placeholder.node, isUserText, walk)
  }
}

/** Visits an expression whose result is displayed. */
function visitDisplayed(expression: Node, test: TextTest, walk: Walk): void {
  const node = skipParentheses(expression)
  if (node.type === 'ConditionalExpression') {
    visit(node.test, walk)
    visitDisplayed(node.consequent, test, walk)
    visitDisplayed(node.alternate, test, walk)
  } else if (node.type === 'LogicalExpression') {
    if (node.operator === '&&') visit(node.left, walk)
    else visitDisplayed(node.left, test, walk)
    visitDisplayed(node.right, test, walk)
  } else if (node.type === 'Identifier') {
    const binding = findBinding(walk.code, node, node.name)
    const parent = binding && walk.code.parents.get(binding)
    if (parent?.type === 'VariableDeclarator') addIndirect(parent.init, isProse, walk)
    if (parent?.type === 'AssignmentPattern') addIndirect(parent.right, isProse, walk)
  } else {
    const phrase = toPhrase(node, test, walk)
    if (phrase) addPhrase(phrase, walk)
    else if (node.type === 'TemplateLiteral')
      for (const inner of node.expressions) visitDisplayed(inner, (text) => test(text) && isProse(text), walk)
    else visit(node, walk)
  }
}

function mayBeTextAttribute(element: JSXElement, name: string): boolean {
  const tag = tagOf(element)
  const isComponent = /^\p{Lu}/u.test(tag)
  return isComponent ? mayBeText(name) : tag !== 'option' && /^(?:value|defaultValue)$/.test(name)
}

function visitAttribute(attribute: JSXAttribute, element: JSXElement, walk: Walk): void {
  const { value } = attribute
  if (!value || isMarkedUntranslatable(element)) return
  // A namespaced name such as `xlink:href` is treated like `id`, which is never text.
  const name = nameOf(attribute.name) ?? 'id'
  const test = testForAttribute(element, name)
  if (value.type === 'JSXExpressionContainer' && test) return visitDisplayed(value.expression, test, walk)
  if (value.type !== 'Literal') return visit(value, walk)
  const text = decodeAttribute(sourceOf(walk.code, value).slice(1, -1))
  const phrase: Phrase = {
    start: value.start,
    end: value.end,
    parts: [text],
    node: value,
    position: 'attribute',
  }
  if (test?.(text)) addPhrase(phrase, walk)
  else if (mayBeTextAttribute(element, name) && isCapitalised(text)) walk.indirect.push(phrase)
}

function visitAttributes(element: JSXElement, walk: Walk): void {
  for (const attribute of element.openingElement.attributes) {
    if (attribute.type !== 'JSXAttribute') visit(attribute, walk)
    else if (!walk.ignoredOffsets.has(attribute.start)) visitAttribute(attribute, element, walk)
  }
}

function visitChildren(parent: JSXElement | JSXFragment, walk: Walk): void {
  const sentences = findSentences(parent, walk)
  for (const sentence of sentences) addPhrase(sentence, walk)
  for (const child of parent.children) {
    const isInSentence = sentences.some(({ start, end }) => child.start < end && start < child.end)
    if (isInSentence || walk.ignoredOffsets.has(child.start)) continue
    if (child.type === 'JSXExpressionContainer') visitDisplayed(child.expression, isUserText, walk)
    else visit(child, walk)
  }
}

/** Checks the strings in objects, arrays, returns and calls, which may or may not reach the page. */
function checkPassedStrings(node: Node, walk: Walk): void {
  if (node.type === 'Property' && mayBeText(nameOf(node.key) ?? 'id'))
    addIndirect(node.value, isTextName(nameOf(node.key) ?? '') ? isProse : isCapitalised, walk)
  if (node.type === 'ArrayExpression')
    for (const element of node.elements) addIndirect(element, isCapitalised, walk)
  if (node.type === 'ReturnStatement') addIndirect(node.argument, isCapitalised, walk)
  if (node.type === 'CallExpression' && DISPLAYING_CALL.test(sourceOf(walk.code, node.callee)))
    addIndirect(node.arguments[0], isCapitalised, walk)
}

function visit(node: Node, walk: Walk): void {
  if (walk.ignoredOffsets.has(node.start) && node.type !== 'Program') return
  if (node.type === 'JSXElement') {
    visitAttributes(node, walk)
    if (!isVerbatim(node)) visitChildren(node, walk)
  } else if (node.type === 'JSXFragment') {
    visitChildren(node, walk)
  } else {
    checkPassedStrings(node, walk)
    for (const child of childrenOf(node)) visit(child, walk)
  }
}

export function findPhrases(context: FileContext): FoundPhrases {
  const { code } = context
  const found: FoundPhrases = { phrases: [], indirect: [] }
  if (code.comments.some(({ value }) => /^\W*cuesmith-ignore-file/.test(value))) return found
  visit(code.program, {
    ...context,
    ...found,
    ignoredOffsets: findIgnoredOffsets(code),
    checkedIndirect: new Set(),
  })
  return found
}
