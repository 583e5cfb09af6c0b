// Writes ICU messages, and calls to next-intl's `t` and `t.rich`.
import type { Node } from 'oxc-parser'
import { escapeIcu, maskParts, unmaskParts } from '../../catalogs/syntax/icu.ts'
import {
  calleeOf,
  type Code,
  contains,
  type FunctionNode,
  hasDirective,
  nameOf,
  nodesIn,
  propertyOf,
  sourceOf,
  stringOf,
} from './ast.ts'
import type { Library, MessageCall, NewCall } from './library.ts'
import { distinctPlaceholders, firstFreeName, namePlaceholders } from './naming.ts'
import {
  type Plural,
  isRich,
  type Placeholder,
  placeholdersIn,
  type Part,
  type Phrase,
  textOf,
} from './phrase.ts'
import { type CodeWriter, type Property, writeObject, writeValue } from './write-code.ts'
import { type PluralName, pluralNamesOf, serializeParts } from './write-message.ts'

/** Files that Next renders outside the layout, and so outside the provider, or not with React at all. */
const OUTSIDE_LAYOUT =
  /(?:^|\/)(?:global-error|global-not-found|_document|(?:opengraph|twitter)-image)\.\w+$|(?:^|\/)app\/(?:.*\/)?(?:apple-)?icon\.\w+$/
/** A comment with a JSON string, after a call's key. A formatter may move the comma in front of it. */
const INLINE_TEXT = /^\s*,?\s*\/\*\s*("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-f]{4})*")\s*\*\//u

/** With `form`, it writes that branch of a plural. */
function toIcu(parts: Part[], names: Map<Placeholder, string>, form?: PluralName): string {
  const pieces = serializeParts(parts, names, form ?? 'other', {
    value: (name) => `{${name}}`,
    slot: (name) => `<${name}></${name}>`,
  })
  const masked = maskParts(pieces)
  // The added space keeps a final apostrophe single. It quotes nothing there, and next-intl would show both
  // if it were doubled.
  const escaped = form ? escapeIcu(masked, true, 'sure') : escapeIcu(`${masked} `, false, 'sure').slice(0, -1)
  return unmaskParts(escaped, (index) => {
    const piece = pieces[index]
    return typeof piece === 'object' ? piece.raw : ''
  })
}

/** Returns the nodes that a rich message moves into callbacks. */
const nodesInCallbacks = ({ parts }: Phrase): Node[] =>
  placeholdersIn(parts).flatMap(({ type, node }) => {
    if (type === 'tag') return nodesIn(node.openingElement)
    return type === 'slot' ? nodesIn(node) : []
  })

/** Returns the conditions that may narrow a type at the phrase. */
const conditionsBefore = (phrase: Phrase, componentNodes: Node[]): Node[] =>
  componentNodes.flatMap((node): Node | [] => {
    if (node.type === 'IfStatement') return node.start < phrase.start ? node.test : []
    if (!contains(node, phrase)) return []
    if (node.type === 'ConditionalExpression') return node.test
    return node.type === 'LogicalExpression' ? node.left : []
  })

/**
 * In a callback, TypeScript drops the narrowing of properties and reassigned variables. Returns the first
 * such.
 */
function findLostNarrowing(
  code: Code,
  component: FunctionNode,
  phrase: Phrase,
  moved: Node[],
): string | undefined {
  const componentNodes = nodesIn(component)
  const reassigned = new Set(
    componentNodes.flatMap((node) => (node.type === 'AssignmentExpression' ? sourceOf(code, node.left) : [])),
  )
  const mutable = new Set(
    moved.flatMap((node) =>
      node.type === 'MemberExpression' || (node.type === 'Identifier' && reassigned.has(node.name))
        ? sourceOf(code, node)
        : [],
    ),
  )
  return conditionsBefore(phrase, componentNodes)
    .flatMap((condition) => nodesIn(condition))
    .map((node) => sourceOf(code, node).replaceAll('?.', '.'))
    .find((source) => mutable.has(source))
}

/** `t.rich` creates each element in a callback. Returns why the phrase's code would break there. */
function findCallbackProblem(code: Code, component: FunctionNode, phrase: Phrase): string | undefined {
  const moved = nodesInCallbacks(phrase)
  if (moved.some((node) => node.type === 'AwaitExpression' || /^use(?:[A-Z]|$)/.test(calleeOf(node))))
    return 'an element in it awaits something or calls a hook, which it cannot do in a callback'
  if (!code.isTypeScript || moved.length === 0) return undefined
  const narrowed = findLostNarrowing(code, component, phrase, moved)
  return narrowed && `TypeScript would forget the check of ${narrowed} in a callback; give it a const first`
}

function findComponentProblem(code: Code, component: FunctionNode, phrase: Phrase): string | undefined {
  const isClient = hasDirective(code.program, /^use client$/)
  if (OUTSIDE_LAYOUT.test(code.file)) return "Next renders this file outside next-intl's provider"
  if (hasDirective(code.program, /^use cache/)) return 'a "use cache" file may not know the language'
  if (component.async && isClient) return 'a client component cannot await its translator'
  const isServer = component.async || (!isClient && /(?:^|\/)layout\.\w+$/.test(code.file))
  if (!isServer && /<(?:NextIntlClient|Intl)Provider\b/.test(sourceOf(code, component)))
    return 'the component renders the provider, and so is outside it'
  return findCallbackProblem(code, component, phrase)
}

/** A count of any other kind is wrapped in `Number()`, which could change how it is shown. */
const isCountShown = ({ kind }: Plural): boolean => kind === 'number' || kind === 'unknown'

function writeArgument(placeholder: Placeholder, writer: CodeWriter): string {
  const { copy, code } = writer
  if (placeholder.type === 'tag') {
    const { openingElement, closingElement } = placeholder.node
    const chunks = firstFreeName(['chunks'], (name) =>
      nodesIn(openingElement).some((node) => nameOf(node) === name),
    )
    return `(${chunks}) => ${copy(openingElement)}{${chunks}}${closingElement ? copy(closingElement) : ''}`
  }
  const value = writeValue(placeholder.node, writer)
  if (placeholder.type === 'slot') return `() => ${value}`
  if (placeholder.type === 'plural') return isCountShown(placeholder) ? value : `Number(${value})`
  if (placeholder.kind === 'text' || placeholder.kind === 'number') return value
  if (placeholder.isInTemplate) return `String(${value})`
  if (!code.isTypeScript) return value
  // next-intl's types reject `undefined`. JSX shows nothing for it, so fall back to an empty string.
  const needsParentheses = /^(?:Conditional|Logical|TSAs)Expression$/.test(placeholder.node.type)
  return `${needsParentheses ? `(${value})` : value} ?? ${writer.quote('')}`
}

function writeCall({ phrase, names, tName, key, texts, isInline }: NewCall, writer: CodeWriter): string {
  const { parts, position } = phrase
  const text = texts[''] ?? ''
  const properties = distinctPlaceholders(names).map(([placeholder, name]): Property => [
    name,
    writeArgument(placeholder, writer),
  ])
  // In JavaScript, a value of unknown kind may be an element, which only `t.rich` can show.
  const mayBeRich =
    position === 'children' &&
    !writer.code.isTypeScript &&
    [...names.keys()].some((each) => each.type === 'value' && each.kind === 'unknown' && !each.isInTemplate)
  // Without a values object next-intl may not parse the message, and would show its escapes.
  const needsValues = properties.length > 0 || text !== textOf(parts, () => '')
  const values = needsValues ? `, ${writeObject(properties, writer.indentsAt(phrase))}` : ''
  const comment = isInline ? ` /* ${JSON.stringify(text).replaceAll('*/', '*\\/')} */` : ''
  return `${tName}${isRich(parts) || mayBeRich ? '.rich' : ''}(${writer.quote(key)}${comment}${values})`
}

function parseInlineCall({ text }: Code, node: Node): MessageCall | undefined {
  if (node.type !== 'CallExpression') return undefined
  const [first] = node.arguments
  const tName = nameOf(node.callee.type === 'MemberExpression' ? node.callee.object : node.callee)
  const key = stringOf(first)
  if (!first || key === undefined || tName === undefined) return undefined
  const json = INLINE_TEXT.exec(text.slice(first.end, node.end))?.[1]
  return json === undefined ? undefined : { tName, key, texts: { '': String(JSON.parse(json)) } }
}

export const nextIntl: Library = {
  namePlaceholders: (code, parts) => namePlaceholders(code, parts, { rename: (name) => name, isCountShown }),

  findTextProblem: (parts) =>
    /<[a-z/]/i.test(textOf(parts, () => ' ')) ? 'next-intl would take its "<" for a tag' : undefined,

  findComponentProblem,

  toTexts(parts, names) {
    const plural = placeholdersIn(parts).find(({ type }) => type === 'plural')
    if (!plural) return { '': toIcu(parts, names) }
    // Each form is the whole sentence, since other languages change more than the noun.
    const forms = pluralNamesOf(parts).map(
      (form) => `${form === 'zero' ? '=0' : form} {${toIcu(parts, names, form)}}`,
    )
    return { '': `{${names.get(plural)}, plural, ${forms.join(' ')}}` }
  },

  parseDeclaration(binding, call) {
    if (!/^(?:use|get)Translations$/.test(calleeOf(call)) || binding.type !== 'Identifier') return undefined
    const [first] = call.arguments
    const namespace = first ? stringOf(propertyOf(first, 'namespace') ?? first) : ''
    return namespace === undefined ? undefined : { binding, namespace }
  },

  // A page stays static only if `setRequestLocale` runs before anything reads the locale.
  isLocaleSetup: (statement) =>
    statement.type === 'ExpressionStatement' && calleeOf(statement.expression).endsWith('setRequestLocale'),

  writeDeclaration(tName, namespace, component, { importName, quote }) {
    const callee = component.async
      ? `await ${importName('getTranslations', 'next-intl/server')}`
      : importName('useTranslations', 'next-intl')
    return `const ${tName} = ${callee}(${quote(namespace)})`
  },

  writeCall: (call, writer) => ({ code: writeCall(call, writer) }),

  parseInlineCall,
}
