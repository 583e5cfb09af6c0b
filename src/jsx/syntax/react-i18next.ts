import type { Node } from 'oxc-parser'
import {
  attributeOf,
  calleeOf,
  type Code,
  hasDirective,
  nameOf,
  propertyOf,
  sourceOf,
  stringOf,
  tagOf,
} from './ast.ts'
import { nameMarks } from './naming.ts'
import {
  distinctMarks,
  ENDINGS,
  layOut,
  type Library,
  type PluralName,
  pluralNamesOf,
  spellParts,
  type Texts,
  toObject,
  valueCode,
  type Writing,
} from './library.ts'
import { isRich, type Mark, wordsOf } from './phrase.ts'

/** Values are passed among i18next's own options. */
const OPTIONS =
  /^(?:ns|lngs?|context|ordinal|replace|format|formatParams|defaultValue|fallbackLng|interpolation|keyPrefix|joinArrays|postProcess|return[A-Z]\w+|\w+Separator)$/
/** `<Trans>` reads these as HTML does, with no content. */
const VOID_ELEMENTS = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/

interface I18nextSetup {
  /** i18next's name for the catalog, where it has one for each file. */
  ns: string | undefined
  /** Whether components are Next's server components unless they say otherwise. */
  hasServerComponents: boolean
}

/** As `<name/>`, `<Trans>` would drop its content or mount it anew on every render. In a fragment and as a pair, it stays. */
const hasContent = ({ node }: Mark): boolean => node.type === 'JSXElement' && node.children.length > 0

function rename(name: string, mark: Mark, { isTyped }: Code): string {
  if (mark.type === 'choice') return 'count'
  if (mark.type === 'tag' || hasContent(mark)) return VOID_ELEMENTS.test(name) ? `${name}Text` : name
  const isCount = name === 'count' && isTyped && !(mark.type === 'value' && mark.kind === 'number')
  return mark.type === 'value' && (isCount || OPTIONS.test(name)) ? `${name}Value` : name
}

function componentFor(mark: Mark, { slice }: Writing): string {
  if (mark.type === 'tag')
    return slice(mark.node.openingElement).replace(/(\s?)>$/, (_, blank: string) => `${blank || ' '}/>`)
  if (hasContent(mark)) return `<>${slice(mark.node)}</>`
  return mark.node.type === 'JSXElement' ? slice(mark.node) : `<>{${slice(mark.node)}}</>`
}

const spell = (...args: Parameters<typeof spellParts>): string =>
  spellParts(...args)
    .map((piece) => (typeof piece === 'string' ? piece : piece.raw))
    .join('')

function defaultsIn(single: Node | undefined, options: Node | undefined): Texts {
  const entries = ENDINGS.map(
    (ending) =>
      [
        ending,
        (ending === '' ? stringOf(single) : undefined) ??
          stringOf(propertyOf(options, `defaultValue${ending}`)),
      ] as const,
  )
  return Object.fromEntries(entries.flatMap(([ending, text]) => (text === undefined ? [] : [[ending, text]])))
}

export const createReactI18next = ({ ns, hasServerComponents }: I18nextSetup): Library => ({
  nameMarks: (code, parts) =>
    nameMarks(code, parts, {
      rename: (name, mark) => rename(name, mark, code),
      isCountShown: ({ kind }) => kind === 'number',
    }),

  problemOfText(parts) {
    const words = wordsOf(parts, ({ type }) => (type === 'value' ? '{}' : ' '))
    const [found] = /\{\{|\}\}|\$t\(/.exec(words) ?? (isRich(parts) ? /<|&#?\w+;/.exec(words) : null) ?? []
    if (found) return `i18next would take its "${found}" for markup`
    const between = spell(parts, new Map(), 'other', { value: () => 'x', slot: () => '<>' }).split(/<\/?>/)
    const isLost = isRich(parts) && between.some((text) => /^\s+$/.test(text) && text !== ' ')
    return isLost ? '<Trans> would make a plain space of the blank between its elements' : undefined
  },

  problemOfPlace(code, component) {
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
  },

  toTexts(parts, names) {
    const textOf = (form: PluralName): string =>
      spell(parts, names, form, {
        value: (name) => `{{${name}}}`,
        slot: (name, slot) => (hasContent(slot) ? `<${name}></${name}>` : `<${name}/>`),
      })
    const forms = pluralNamesOf(parts)
    return forms.length === 0
      ? { '': textOf('other') }
      : Object.fromEntries(forms.map((form) => [`_${form}`, textOf(form)]))
  },

  readDeclaration(pattern, call) {
    if (calleeOf(call) !== 'useTranslation' || pattern.type !== 'ObjectPattern') return undefined
    const [own, options] = call.arguments
    const isOurs =
      !own || nameOf(own) === 'undefined'
        ? ns === undefined || ns === 'translation'
        : stringOf(own) === (ns ?? 'translation')
    const binding = propertyOf(pattern, 't')
    const namespace = options ? stringOf(propertyOf(options, 'keyPrefix')) : ''
    return isOurs && binding && namespace !== undefined ? { binding, namespace } : undefined
  },

  declare: (name, namespace, _, { use, quote }) =>
    `const ${toObject([['t', name]])} = ${use('useTranslation', 'react-i18next')}(${ns === undefined ? 'undefined' : quote(ns)}, { keyPrefix: ${quote(namespace)} })`,

  call({ phrase, names, translator, key, texts, isInline }, writing) {
    const { quote, use } = writing
    const marks = distinctMarks(names)
    const values = marks.flatMap(([mark, name]): [string, string][] => {
      if (mark.type !== 'value' && mark.type !== 'choice') return []
      const value = valueCode(mark.node, writing)
      // With anything but a number, i18next looks for no plural, and shows the key.
      if (mark.type === 'choice') return [[name, mark.kind === 'number' ? value : `Number(${value})`]]
      return [
        [
          name,
          mark.isInTemplate && mark.kind !== 'text' && mark.kind !== 'number' ? `String(${value})` : value,
        ],
      ]
    })
    const { '': single, ...forms } = isInline ? texts : {}
    const defaults = Object.entries(forms).map(([ending, text]): [string, string] => [
      `defaultValue${ending}`,
      quote(text),
    ])
    if (!isRich(phrase.parts)) {
      const options = [...values, ...defaults]
      return {
        code: `${translator}(${[quote(key), ...(single === undefined ? [] : [quote(single)]), ...(options.length > 0 ? [toObject(options)] : [])].join(', ')})`,
      }
    }
    const components = marks.flatMap(([mark, name]): [string, string][] =>
      mark.type === 'tag' || mark.type === 'slot' ? [[name, componentFor(mark, writing)]] : [],
    )
    const margins = writing.marginsAt(phrase)
    const attributes = [
      `t={${translator}}`,
      `i18nKey="${key}"`,
      single !== undefined && `defaults={${quote(single)}}`,
      defaults.length > 0 && `tOptions={${toObject(defaults)}}`,
      values.length > 0 && `values={${toObject(values)}}`,
      `components={${toObject(components, { outer: margins.inner, inner: margins.inner + margins.inner.slice(margins.outer.length) })}}`,
    ].filter((attribute) => attribute !== false)
    return {
      code: `<${use('Trans', 'react-i18next')}${layOut(attributes, '', margins)}/>`,
      isElement: true,
    }
  },

  readInline(_, node) {
    const own = node.type === 'JSXElement' && tagOf(node) === 'Trans' ? attributeOf(node, 't') : undefined
    const [translator, key, texts] =
      node.type === 'JSXElement' && own?.type === 'JSXExpressionContainer'
        ? [
            nameOf(own.expression),
            stringOf(attributeOf(node, 'i18nKey')),
            defaultsIn(attributeOf(node, 'defaults'), attributeOf(node, 'tOptions')),
          ]
        : node.type === 'CallExpression' && node.callee.type === 'Identifier'
          ? [node.callee.name, stringOf(node.arguments[0]), defaultsIn(node.arguments[1], node.arguments[1])]
          : []
    return translator !== undefined &&
      key !== undefined &&
      !key.includes(':') &&
      texts &&
      Object.keys(texts).length > 0
      ? { translator, key, texts }
      : undefined
  },
})
