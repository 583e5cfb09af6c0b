// Android's string resources: strings, plurals and arrays.
import { groupBy } from '../../text/group-by.ts'
import {
  type Catalog,
  type CatalogFormat,
  type Forms,
  type Message,
  type CatalogParseContext,
  SINGLE,
} from '../model.ts'
import { CATEGORIES } from '../plural-forms.ts'
import { applySplices, deleteSpan, findInsertions, indentBefore, insertAt, type Splice } from '../splice.ts'
import { ANDROID_SYNTAX } from './android-syntax.ts'
import {
  childrenOf,
  commentsIn,
  contentOf,
  insertChildren,
  openingTagOf,
  prologOf,
  readRoot,
  setContent,
  type XmlElement,
} from './xml.ts'

interface AndroidMessage extends Message {
  /** The element that holds each form's text. */
  formElements: Map<string, XmlElement>
}

interface Resource {
  key: string
  element: XmlElement
  messages: AndroidMessage[]
}

interface Android extends Catalog {
  messages: AndroidMessage[]
  resources: Resource[]
  root: XmlElement
}

/** A value such as `@string/name`, which points to another resource. */
const REFERENCE = /^\s*[@?][\w.:+]*[/\w.]*\s*$/
const DEFAULT_INDENT = '    '
/** Resources of different types may share a name, so their ids get a prefix. */
const ID_PREFIXES: Record<string, string> = { plurals: 'plurals/', 'string-array': 'array/' }

const isString = ({ name, attributes }: XmlElement): boolean =>
  name === 'string' || (name === 'item' && attributes.type === 'string')

const isText = (element: XmlElement): boolean => !REFERENCE.test(element.text)

/** Returns undefined for a resource that is not to be translated. */
function keyOf(element: XmlElement): string | undefined {
  const { name, product, translatable } = element.attributes
  const prefix = isString(element) ? '' : ID_PREFIXES[element.name]
  if (name === undefined || prefix === undefined || translatable === 'false') return undefined
  return `${prefix}${name}${product ? `@${product}` : ''}`
}

function read(text: string, context: CatalogParseContext, source?: Android): Android {
  const root = readRoot(text, context, 'resources', 'an Android resource file')
  const comments = commentsIn(root)
  const rawContentOf = (element: XmlElement): string => {
    const { start, end } = contentOf(text, element)
    return text.slice(start, end)
  }

  /** A string or a plural is one message, and an array has one for each item. */
  function messagesOf(element: XmlElement, key: string): AndroidMessage[] {
    const toMessage = (
      id: string,
      formElements: [string, XmlElement][],
      plural?: 'cardinal',
    ): AndroidMessage => ({
      id,
      plural,
      formElements: new Map(formElements),
      forms: Object.fromEntries(formElements.map(([form, formElement]) => [form, rawContentOf(formElement)])),
      line: context.lineAt(element.start),
      note: comments.get(element),
      syntax: ANDROID_SYNTAX,
      isUntranslatable: !plural && !formElements.every(([, formElement]) => isText(formElement)),
    })
    if (isString(element)) return [toMessage(key, [[SINGLE, element]])]
    const items = childrenOf(element, 'item')
    if (element.name === 'string-array')
      return items.map((item, index) => toMessage(`${key}.${index}`, [[SINGLE, item]]))
    const byQuantity = items.map((item): [string, XmlElement] => [item.attributes.quantity ?? 'other', item])
    return [toMessage(key, byQuantity, 'cardinal')]
  }

  const resources = childrenOf(root).flatMap((element): Resource[] => {
    const key = keyOf(element)
    if (key === undefined) return []
    const hasText = isString(element) ? isText(element) : childrenOf(element, 'item').some(isText)
    return source || hasText ? [{ key, element, messages: messagesOf(element, key) }] : []
  })
  return { text, root, resources, messages: resources.flatMap(({ messages }) => messages) }
}

const serializeItem = (form: string, value: string): string =>
  `<item${form === SINGLE ? '' : ` quantity="${form}"`}>${value}</item>`

/**
 * aapt rejects a string with several percent signs that are not all numbered, unless it has
 * `formatted="false"`.
 */
function serializeString(text: string, element: XmlElement, value: string): string {
  const signs = value.replace(/%[%n]|%$/g, '').match(/%(?:\d+\$)?/g) ?? []
  const isRejected =
    signs.length > 1 && signs.some((sign) => sign === '%') && !('formatted' in element.attributes)
  return `${openingTagOf(text, element).slice(0, -1)}${isRejected ? ' formatted="false"' : ''}>${value}</${element.name}>`
}

/**
 * Returns the changed texts as `[form, text]`. An array stops at its first gap, since later items would get
 * the wrong index.
 */
function changedItemsOf(messages: Message[], changes: Map<string, Forms>): [string, string][] {
  const gap = messages.findIndex(({ id }) => !changes.has(id))
  return messages
    .slice(0, gap < 0 ? undefined : gap)
    .flatMap(({ id }) => Object.entries(changes.get(id) ?? {}))
}

function updateResource(
  text: string,
  existing: Resource,
  sourceResource: Resource,
  changes: Map<string, Forms>,
  indentUnit: string,
): Splice[] {
  const splices = existing.messages.flatMap(({ id, formElements }) => {
    const forms = changes.get(id) ?? {}
    const replaced = [...formElements].flatMap(([form, formElement]): Splice | [] => {
      const value = forms[form]
      if (value === undefined) return []
      return isString(formElement)
        ? { start: formElement.start, end: formElement.end, text: serializeString(text, formElement, value) }
        : setContent(text, formElement, value)
    })
    const added = findInsertions(CATEGORIES, (form) => formElements.get(form)).filter(
      ({ item }) => item in forms,
    )
    const inserted = [...groupBy(added, ({ after }) => after)].map(([after, group]) => {
      const children = group.map(
        ({ item }) =>
          () =>
            serializeItem(item, forms[item] ?? ''),
      )
      return insertChildren(text, existing.element, after, indentUnit, children)
    })
    return [...replaced, ...inserted]
  })
  const items = changedItemsOf(sourceResource.messages.slice(existing.messages.length), changes).map(
    (item) => () => serializeItem(...item),
  )
  return items.length === 0
    ? splices
    : [
        ...splices,
        insertChildren(text, existing.element, childrenOf(existing.element).at(-1), indentUnit, items),
      ]
}

/** Declares any XML namespace, such as `xliff`, that a new string uses and the target lacks. */
function declareNamespaces({ root }: Android, source: Android, changes: Map<string, Forms>): Splice[] {
  const written =
    [...changes.values()].flatMap((forms) => Object.values(forms)).join('') +
    source.resources
      .map(({ key, element }) => (changes.has(key) ? openingTagOf(source.text, element) : ''))
      .join('')
  return Object.entries(source.root.attributes)
    .filter(
      ([name]) =>
        name.startsWith('xmlns:') &&
        !(name in root.attributes) &&
        written.includes(`${name.slice('xmlns:'.length)}:`),
    )
    .map(([name, url]) => insertAt(root.start + '<resources'.length, ` ${name}="${url}"`))
}

function update(target: Android, source: Android, changes: Map<string, Forms>): string {
  const { text, root } = target
  const targetById = new Map(target.resources.map((resource) => [resource.key, resource]))
  const indentUnit = indentBefore(source.text, childrenOf(source.root)[0]?.start ?? 0) ?? DEFAULT_INDENT
  const splices = source.resources.flatMap((resource) => {
    const existing = targetById.get(resource.key)
    return existing ? updateResource(text, existing, resource, changes, indentUnit) : []
  })
  const added = findInsertions(source.resources, ({ key }) => targetById.get(key)).filter(
    ({ item }) => changedItemsOf(item.messages, changes).length > 0,
  )
  for (const [after, group] of groupBy(added, (addition) => addition.after)) {
    const children = group.map(({ item: { element, messages } }) => (indent: string) => {
      const items = changedItemsOf(messages, changes)
      if (isString(element)) return serializeString(source.text, element, items[0]?.[1] ?? '')
      const lines = items.map((item) => `\n${indent}${indentUnit}${serializeItem(...item)}`).join('')
      return `${openingTagOf(source.text, element)}${lines}\n${indent}</${element.name}>`
    })
    splices.push(insertChildren(text, root, after?.element, indentUnit, children))
  }
  // A self-closing root is replaced as a whole, so nothing can be spliced into its tag.
  const isRootRewritten = splices.some(({ start }) => start === root.start)
  return applySplices(text, [
    ...splices,
    ...(isRootRewritten ? [] : declareNamespaces(target, source, changes)),
  ])
}

export const android: CatalogFormat<Android> = {
  read,
  splicer: {
    createEmpty: ({ text, root }) => `${prologOf(text, root)}${openingTagOf(text, root)}\n</resources>\n`,
    update,
    remove({ text, resources }, places) {
      const removedById = groupBy(places, ({ id }) => id)
      const splices = resources.flatMap(({ element, messages }) => {
        const isRemoved = (id: string, form?: string): boolean =>
          removedById.get(id)?.some((place) => (place.form ?? form) === form) ?? false
        if (messages.length > 0 && messages.every(({ id }) => isRemoved(id))) return deleteSpan(text, element)
        return messages.flatMap(({ id, formElements }) =>
          [...formElements].flatMap(([form, formElement]) =>
            isRemoved(id, form) ? deleteSpan(text, formElement) : [],
          ),
        )
      })
      return applySplices(text, splices)
    },
  },
}
