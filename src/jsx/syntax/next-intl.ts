import type { Node } from 'oxc-parser'
import { escapeIcu, holdParts, releaseParts } from '../../catalogs/syntax/icu.ts'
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
import { firstFree, nameMarks } from './naming.ts'
import {
  distinctMarks,
  type Library,
  type PluralName,
  pluralNamesOf,
  spellParts,
  toObject,
  valueCode,
  type Writing,
} from './library.ts'
import { type Choice, isRich, type Mark, marksOf, type Part, type Phrase, wordsOf } from './phrase.ts'

/** Next renders these without the layout, and so without its provider, or not with React at all. */
const OUTSIDE_LAYOUT =
  /(?:^|\/)(?:global-error|global-not-found|_document|(?:opengraph|twitter)-image)\.\w+$|(?:^|\/)app\/(?:.*\/)?(?:apple-)?icon\.\w+$/

function toIcu(parts: Part[], names: Map<Mark, string>, form?: PluralName): string {
  const pieces = spellParts(parts, names, form ?? 'other', {
    value: (name) => `{${name}}`,
    slot: (name) => `<${name}></${name}>`,
  })
  const held = holdParts(pieces)
  // An apostrophe at the very end quotes nothing, and next-intl would show a doubled one as it is.
  const escaped = form ? escapeIcu(held, true, 'sure') : escapeIcu(`${held} `, false, 'sure').slice(0, -1)
  return releaseParts(escaped, (index) => {
    const piece = pieces[index]
    return typeof piece === 'object' ? piece.raw : ''
  })
}

/** An element of a rich message is made in a callback, where not all code means what it did. */
function problemOfCallbacks(code: Code, component: FunctionNode, phrase: Phrase): string | undefined {
  const moved = marksOf(phrase.parts).flatMap((mark) =>
    mark.type === 'tag' ? nodesIn(mark.node.openingElement) : mark.type === 'slot' ? nodesIn(mark.node) : [],
  )
  if (moved.some((node) => node.type === 'AwaitExpression' || /^use(?:[A-Z]|$)/.test(calleeOf(node))))
    return 'an element in it awaits something or calls a hook, which it cannot do in a callback'
  if (!code.isTyped || moved.length === 0) return undefined
  const around = nodesIn(component)
  const assigned = new Set(
    around.flatMap((node) => (node.type === 'AssignmentExpression' ? sourceOf(code, node.left) : [])),
  )
  const members = new Set(
    moved.flatMap((node) =>
      node.type === 'MemberExpression' || (node.type === 'Identifier' && assigned.has(node.name))
        ? sourceOf(code, node)
        : [],
    ),
  )
  const tests = around.flatMap((node): Node | [] => {
    if (node.type === 'IfStatement') return node.start < phrase.start ? node.test : []
    if (!contains(node, phrase)) return []
    return node.type === 'ConditionalExpression'
      ? node.test
      : node.type === 'LogicalExpression'
        ? node.left
        : []
  })
  const narrowed = tests
    .flatMap((test) => nodesIn(test))
    .map((node) => sourceOf(code, node).replaceAll('?.', '.'))
    .find((source) => members.has(source))
  return narrowed && `TypeScript would forget the check of ${narrowed} in a callback; give it a const first`
}

/** Whatever else it is, its types take, and it shows as JSX does. */
const isCountShown = ({ kind }: Choice): boolean => kind === 'number' || kind === 'unknown'

function argumentFor(mark: Mark, writing: Writing): string {
  const { slice, code } = writing
  if (mark.type === 'tag') {
    const { openingElement, closingElement } = mark.node
    const chunks = firstFree(['chunks'], (name) =>
      nodesIn(openingElement).some((node) => nameOf(node) === name),
    )
    return `(${chunks}) => ${slice(openingElement)}{${chunks}}${closingElement ? slice(closingElement) : ''}`
  }
  const value = valueCode(mark.node, writing)
  if (mark.type === 'slot') return `() => ${value}`
  if (mark.type === 'choice') return isCountShown(mark) ? value : `Number(${value})`
  if (mark.kind === 'text' || mark.kind === 'number') return value
  if (mark.isInTemplate) return `String(${value})`
  if (!code.isTyped) return value
  // Its types refuse `undefined`, for which JSX shows nothing.
  return `${/^(?:Conditional|Logical|TSAs)Expression$/.test(mark.node.type) ? `(${value})` : value} ?? ${writing.quote('')}`
}

export const nextIntl: Library = {
  nameMarks: (code, parts) => nameMarks(code, parts, { rename: (name) => name, isCountShown }),

  problemOfText: (parts) =>
    /<[a-z/]/i.test(wordsOf(parts, () => ' ')) ? 'next-intl would take its "<" for a tag' : undefined,

  problemOfPlace(code, component, phrase) {
    const isClient = hasDirective(code.program, /^use client$/)
    if (OUTSIDE_LAYOUT.test(code.file)) return "Next renders this file outside next-intl's provider"
    if (hasDirective(code.program, /^use cache/)) return 'a "use cache" file may not know the language'
    if (component.async && isClient) return 'a client component cannot await its translator'
    const isServer = component.async || (!isClient && /(?:^|\/)layout\.\w+$/.test(code.file))
    if (!isServer && /<(?:NextIntlClient|Intl)Provider\b/.test(sourceOf(code, component)))
      return 'the component renders the provider, and so is outside it'
    return problemOfCallbacks(code, component, phrase)
  },

  toTexts(parts, names) {
    const choice = marksOf(parts).find(({ type }) => type === 'choice')
    if (!choice) return { '': toIcu(parts, names) }
    // Each form is the whole sentence, since other languages change more than the noun.
    const forms = pluralNamesOf(parts).map(
      (form) => `${form === 'zero' ? '=0' : form} {${toIcu(parts, names, form)}}`,
    )
    return { '': `{${names.get(choice)}, plural, ${forms.join(' ')}}` }
  },

  readDeclaration(binding, call) {
    if (!/^(?:use|get)Translations$/.test(calleeOf(call)) || binding.type !== 'Identifier') return undefined
    const [first] = call.arguments
    const namespace = first ? stringOf(propertyOf(first, 'namespace') ?? first) : ''
    return namespace === undefined ? undefined : { binding, namespace }
  },

  // A page stays static only if the language is set before anything asks for it.
  mustFollow: (statement) =>
    statement.type === 'ExpressionStatement' && calleeOf(statement.expression).endsWith('setRequestLocale'),

  declare: (name, namespace, component, { use, quote }) =>
    `const ${name} = ${component.async ? `await ${use('getTranslations', 'next-intl/server')}` : use('useTranslations', 'next-intl')}(${quote(namespace)})`,

  call({ phrase, names, translator, key, texts: { '': text = '' }, isInline }, writing) {
    const { parts, place } = phrase
    const entries = distinctMarks(names).map(([mark, name]): [string, string] => [
      name,
      argumentFor(mark, writing),
    ])
    // With no types to say otherwise a value may be an element, which only `rich` can show.
    const mayBeRich =
      place === 'children' &&
      !writing.code.isTyped &&
      [...names.keys()].some((mark) => mark.type === 'value' && mark.kind === 'unknown' && !mark.isInTemplate)
    // Without values, next-intl may skip reading the message, and with that its escapes.
    const values =
      entries.length > 0 || text !== wordsOf(parts, () => '')
        ? `, ${toObject(entries, writing.marginsAt(phrase))}`
        : ''
    const shown = isInline ? ` /* ${JSON.stringify(text).replaceAll('*/', '*\\/')} */` : ''
    return {
      code: `${translator}${isRich(parts) || mayBeRich ? '.rich' : ''}(${writing.quote(key)}${shown}${values})`,
    }
  },

  readInline({ text }, node) {
    if (node.type !== 'CallExpression') return undefined
    const [first] = node.arguments
    const translator = nameOf(node.callee.type === 'MemberExpression' ? node.callee.object : node.callee)
    const key = stringOf(first)
    if (!first || key === undefined || translator === undefined) return undefined
    // A formatter may put the comma before the comment.
    const [, shown] =
      /^\s*,?\s*\/\*\s*("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-f]{4})*")\s*\*\//u.exec(
        text.slice(first.end, node.end),
      ) ?? []
    return shown === undefined ? undefined : { translator, key, texts: { '': String(JSON.parse(shown)) } }
  },
}
