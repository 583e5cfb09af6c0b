// Writes i18next messages, and uses of react-i18next's `t` and `<Trans>`.
import type { Node } from 'oxc-parser'
import {
  attributeOf,
  calleeOf,
  type Code,
  type FunctionNode,
  hasDirective,
  nameOf,
  propertyOf,
  sourceOf,
  stringOf,
  tagOf,
} from './ast.ts'
import { KEY_SUFFIXES, type Library, type MessageCall, type MessageTexts, type NewCall } from './library.ts'
import { distinctPlaceholders, namePlaceholders } from './naming.ts'
import { isRich, type Part, type Placeholder, textOf } from './phrase.ts'
import { type CodeWriter, type Property, writeList, writeObject, writeValue } from './write-code.ts'
import { type PluralName, pluralNamesOf, serializeParts } from './write-message.ts'

/** i18next's options. Values are passed in the same object, so they must not have these names. */
const OPTIONS =
  /^(?:ns|lngs?|context|ordinal|replace|format|formatParams|defaultValue|fallbackLng|interpolation|keyPrefix|joinArrays|postProcess|return[A-Z]\w+|\w+Separator)$/
/** `<Trans>` parses tags of these names as HTML does, with no content. */
const VOID_ELEMENTS = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/
const DEFAULT_NS = 'translation'

interface I18nextSetup {
  /** The catalog's i18next namespace, if each language has several files. */
  ns: string | undefined
  /** Whether the app uses Next's App Router, where components run on the server by default. */
  hasServerComponents: boolean
}

/**
 * Whether a slot is an element with children. Written as `<name/>`, `<Trans>` would drop them or remount them
 * on every render, so it is wrapped in a fragment and written as `<name></name>`.
 */
const hasContent = ({ node }: Placeholder): boolean => node.type === 'JSXElement' && node.children.length > 0

function avoidReservedName(name: string, placeholder: Placeholder, { isTypeScript }: Code): string {
  if (placeholder.type === 'plural') return 'count'
  if (placeholder.type === 'tag' || hasContent(placeholder))
    return VOID_ELEMENTS.test(name) ? `${name}Text` : name
  if (placeholder.type !== 'value') return name
  // i18next's types allow only a number for `count`.
  const isInvalidCount = name === 'count' && isTypeScript && placeholder.kind !== 'number'
  return isInvalidCount || OPTIONS.test(name) ? `${name}Value` : name
}

const serialize = (...args: Parameters<typeof serializeParts>): string =>
  serializeParts(...args)
    .map((piece) => (typeof piece === 'string' ? piece : piece.raw))
    .join('')

function findTextProblem(parts: Part[]): string | undefined {
  const text = textOf(parts, ({ type }) => (type === 'value' ? '{}' : ' '))
  const [markup] = /\{\{|\}\}|\$t\(/.exec(text) ?? (isRich(parts) ? /<|&#?\w+;/.exec(text) : null) ?? []
  if (markup) return `i18next would take its "${markup}" for markup`
  // Without names every tag is `<>` or `</>`, which makes it easy to split at them.
  const betweenTags = serialize(parts, new Map(), 'other', { value: () => 'x', slot: () => '<>' }).split(
    /<\/?>/,
  )
  const losesWhitespace = isRich(parts) && betweenTags.some((each) => /^\s+$/.test(each) && each !== ' ')
  return losesWhitespace ? '<Trans> would make a plain space of the blank between its elements' : undefined
}

function findComponentProblem(
  code: Code,
  component: FunctionNode,
  hasServerComponents: boolean,
): string | undefined {
  const source = sourceOf(code, component)
  if (component.async) return 'an async component cannot call a hook'
  if (
    hasServerComponents &&
    !hasDirective(code.program, /^use client$/) &&
    !/\buse(?:State|Effect|Context|Ref|Translation)\b/.test(source)
  )
    return 'it may be a server component, which react-i18next cannot serve without "use client"'
  return /<I18nextProvider\b/.test(source)
    ? 'the component renders the provider, and so is outside it'
    : undefined
}

function writeValues(names: Map<Placeholder, string>, writer: CodeWriter): Property[] {
  return distinctPlaceholders(names).flatMap(([placeholder, name]): Property[] => {
    if (placeholder.type !== 'value' && placeholder.type !== 'plural') return []
    const value = writeValue(placeholder.node, writer)
    if (placeholder.kind === 'number') return [[name, value]]
    // If `count` is not a number, i18next does not look for a plural, and shows the key.
    if (placeholder.type === 'plural') return [[name, `Number(${value})`]]
    return [[name, placeholder.isInTemplate && placeholder.kind !== 'text' ? `String(${value})` : value]]
  })
}

/** Writes a tag or a slot as an entry of the `components` prop. */
function writeComponent(placeholder: Placeholder, { copy }: CodeWriter): string {
  const { type, node } = placeholder
  if (type === 'tag')
    return copy(node.openingElement).replace(/(\s?)>$/, (_, space: string) => `${space || ' '}/>`)
  if (hasContent(placeholder)) return `<>${copy(node)}</>`
  return node.type === 'JSXElement' ? copy(node) : `<>{${copy(node)}}</>`
}

/** Writes the source texts for inline mode: one string, or an option for each plural form. */
function writeDefaults(
  { texts, isInline }: NewCall,
  { quote }: CodeWriter,
): { single?: string; plurals: Property[] } {
  if (!isInline) return { plurals: [] }
  const { '': single, ...forms } = texts
  return {
    single: single === undefined ? undefined : quote(single),
    plurals: Object.entries(forms).map(([suffix, text]) => [`defaultValue${suffix}`, quote(text)]),
  }
}

function writeTCall(call: NewCall, writer: CodeWriter): string {
  const { single, plurals } = writeDefaults(call, writer)
  const options = [...writeValues(call.names, writer), ...plurals]
  const args = [writer.quote(call.key)]
  if (single !== undefined) args.push(single)
  if (options.length > 0) args.push(writeObject(options))
  return `${call.tName}(${args.join(', ')})`
}

function writeTransElement(call: NewCall, writer: CodeWriter): string {
  const { phrase, names, tName, key } = call
  const { single, plurals } = writeDefaults(call, writer)
  const values = writeValues(names, writer)
  const components = distinctPlaceholders(names).flatMap(([placeholder, name]): Property[] =>
    placeholder.type === 'tag' || placeholder.type === 'slot'
      ? [[name, writeComponent(placeholder, writer)]]
      : [],
  )
  const indents = writer.indentsAt(phrase)
  const indentUnit = indents.inner.slice(indents.outer.length)
  const attributes = [
    `t={${tName}}`,
    `i18nKey="${key}"`,
    single !== undefined && `defaults={${single}}`,
    plurals.length > 0 && `tOptions={${writeObject(plurals)}}`,
    values.length > 0 && `values={${writeObject(values)}}`,
    `components={${writeObject(components, { outer: indents.inner, inner: indents.inner + indentUnit })}}`,
  ].filter((attribute) => attribute !== false)
  return `<${writer.importName('Trans', 'react-i18next')}${writeList(attributes, '', indents)}/>`
}

/** Reads the source texts from a default string, and from the `defaultValue` options. */
function parseDefaults(single: Node | undefined, options: Node | undefined): MessageTexts {
  const texts: MessageTexts = {}
  for (const suffix of KEY_SUFFIXES) {
    const text =
      (suffix === '' ? stringOf(single) : undefined) ?? stringOf(propertyOf(options, `defaultValue${suffix}`))
    if (text !== undefined) texts[suffix] = text
  }
  return texts
}

/** Parses `t('key', …)` or `<Trans t={t} i18nKey="key" … />`. */
function parseCall(node: Node): Partial<MessageCall> {
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
    const [key, second] = node.arguments
    return { tName: node.callee.name, key: stringOf(key), texts: parseDefaults(second, second) }
  }
  if (node.type !== 'JSXElement' || tagOf(node) !== 'Trans') return {}
  const t = attributeOf(node, 't')
  if (t?.type !== 'JSXExpressionContainer') return {}
  return {
    tName: nameOf(t.expression),
    key: stringOf(attributeOf(node, 'i18nKey')),
    texts: parseDefaults(attributeOf(node, 'defaults'), attributeOf(node, 'tOptions')),
  }
}

export const createReactI18next = ({ ns, hasServerComponents }: I18nextSetup): Library => ({
  namePlaceholders: (code, parts) =>
    namePlaceholders(code, parts, {
      rename: (name, placeholder) => avoidReservedName(name, placeholder, code),
      isCountShown: ({ kind }) => kind === 'number',
    }),

  findTextProblem,

  findComponentProblem: (code, component) => findComponentProblem(code, component, hasServerComponents),

  toTexts(parts, names) {
    const serializeForm = (form: PluralName): string =>
      serialize(parts, names, form, {
        value: (name) => `{{${name}}}`,
        slot: (name, slot) => (hasContent(slot) ? `<${name}></${name}>` : `<${name}/>`),
      })
    const forms = pluralNamesOf(parts)
    return forms.length === 0
      ? { '': serializeForm('other') }
      : Object.fromEntries(forms.map((form) => [`_${form}`, serializeForm(form)]))
  },

  parseDeclaration(pattern, call) {
    if (calleeOf(call) !== 'useTranslation' || pattern.type !== 'ObjectPattern') return undefined
    const [nsArgument, options] = call.arguments
    const calledNs = !nsArgument || nameOf(nsArgument) === 'undefined' ? DEFAULT_NS : stringOf(nsArgument)
    const binding = propertyOf(pattern, 't')
    const namespace = options ? stringOf(propertyOf(options, 'keyPrefix')) : ''
    return calledNs === (ns ?? DEFAULT_NS) && binding && namespace !== undefined
      ? { binding, namespace }
      : undefined
  },

  writeDeclaration(tName, namespace, _, { importName, quote }) {
    const hook = importName('useTranslation', 'react-i18next')
    const nsArgument = ns === undefined ? 'undefined' : quote(ns)
    return `const ${writeObject([['t', tName]])} = ${hook}(${nsArgument}, { keyPrefix: ${quote(namespace)} })`
  },

  writeCall: (call, writer) =>
    isRich(call.phrase.parts)
      ? { code: writeTransElement(call, writer), isElement: true }
      : { code: writeTCall(call, writer) },

  parseInlineCall(_, node) {
    const { tName, key, texts = {} } = parseCall(node)
    // A key such as `shop:title` names its own namespace, which may be another file.
    if (tName === undefined || key === undefined || key.includes(':')) return undefined
    return Object.keys(texts).length > 0 ? { tName, key, texts } : undefined
  },
})
