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
import { applySplices, cutOut, findAnchors, indentAt, insertAt, type Splice } from '../splice.ts'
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
} from './xml-catalog.ts'

interface AndroidMessage extends Message {
  /** The elements that hold its texts, by form. */
  holders: Map<string, XmlElement>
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

const REFERENCE = /^\s*[@?][\w.:+]*[/\w.]*\s*$/
const PREFIXES: Record<string, string> = { plurals: 'plurals/', 'string-array': 'array/' }

const isString = ({ name, attributes }: XmlElement): boolean =>
  name === 'string' || (name === 'item' && attributes.type === 'string')

function read(text: string, reading: CatalogParseContext, source?: Android): Android {
  const root = readRoot(text, reading, 'resources', 'an Android resource file')
  const comments = commentsIn(root)
  const rawOf = (element: XmlElement): string => {
    const { start, end } = contentOf(text, element)
    return text.slice(start, end)
  }
  const resources = childrenOf(root).flatMap((element): Resource[] => {
    const { name, product, translatable } = element.attributes
    const prefix = isString(element) ? '' : PREFIXES[element.name]
    const items = childrenOf(element, 'item')
    const isText = (holder: XmlElement): boolean => !REFERENCE.test(holder.text)
    const hasText = source !== undefined || (isString(element) ? isText(element) : items.some(isText))
    if (name === undefined || prefix === undefined || translatable === 'false' || !hasText) return []
    const key = `${prefix}${name}${product ? `@${product}` : ''}`
    const toMessage = (id: string, holders: [string, XmlElement][], plural?: 'cardinal'): AndroidMessage => ({
      id,
      plural,
      holders: new Map(holders),
      forms: Object.fromEntries(holders.map(([form, holder]) => [form, rawOf(holder)])),
      line: reading.lineAt(element.start),
      note: comments.get(element),
      syntax: ANDROID_SYNTAX,
      isFixed: !plural && !holders.every(([, holder]) => isText(holder)),
    })
    if (isString(element)) return [{ key, element, messages: [toMessage(key, [[SINGLE, element]])] }]
    if (element.name === 'string-array')
      return [
        {
          key,
          element,
          messages: items.map((item, index) => toMessage(`${key}.${index}`, [[SINGLE, item]])),
        },
      ]
    return [
      {
        key,
        element,
        messages: [
          toMessage(
            key,
            items.map((item) => [item.attributes.quantity ?? 'other', item]),
            'cardinal',
          ),
        ],
      },
    ]
  })
  return { text, root, resources, messages: resources.flatMap(({ messages }) => messages) }
}

const spellItem = (form: string, value: string): string =>
  `<item${form === SINGLE ? '' : ` quantity="${form}"`}>${value}</item>`

/** aapt refuses a string with several percent signs that are not all numbered, unless it is marked as no format. */
function spellString(text: string, element: XmlElement, value: string): string {
  const signs = value.replace(/%[%n]|%$/g, '').match(/%(?:\d+\$)?/g) ?? []
  const isRefused =
    signs.length > 1 && signs.some((sign) => sign === '%') && !('formatted' in element.attributes)
  return `${openingTagOf(text, element).slice(0, -1)}${isRefused ? ' formatted="false"' : ''}>${value}</${element.name}>`
}

/** Those of an array up to its first gap, since an item after that would take another's place. */
function itemsOf(messages: Message[], changes: Map<string, Forms>): [string, string][] {
  const gap = messages.findIndex(({ id }) => !changes.has(id))
  return messages
    .slice(0, gap < 0 ? undefined : gap)
    .flatMap(({ id }) => Object.entries(changes.get(id) ?? {}))
}

function updateResource(
  text: string,
  own: Resource,
  original: Resource,
  changes: Map<string, Forms>,
  step: string,
): Splice[] {
  const splices = own.messages.flatMap(({ id, holders }) => {
    const forms = changes.get(id) ?? {}
    const set = [...holders].flatMap(([form, holder]): Splice | [] => {
      const value = forms[form]
      if (value === undefined) return []
      return isString(holder)
        ? { start: holder.start, end: holder.end, text: spellString(text, holder, value) }
        : setContent(text, holder, value)
    })
    const added = findAnchors(CATEGORIES, (form) => holders.get(form)).filter(({ item }) => item in forms)
    const inserted = [...groupBy(added, ({ after }) => after)].map(([after, group]) =>
      insertChildren(
        text,
        own.element,
        after,
        step,
        group.map(
          ({ item }) =>
            () =>
              spellItem(item, forms[item] ?? ''),
        ),
      ),
    )
    return [...set, ...inserted]
  })
  const items = itemsOf(original.messages.slice(own.messages.length), changes).map(
    (item) => () => spellItem(...item),
  )
  return items.length === 0
    ? splices
    : [...splices, insertChildren(text, own.element, childrenOf(own.element).at(-1), step, items)]
}

/** A new string may use a prefix, such as xliff, that the target has had no need to declare. */
function declarePrefixes({ root }: Android, source: Android, changes: Map<string, Forms>): Splice[] {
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
  const present = new Map(target.resources.map((resource) => [resource.key, resource]))
  const step = indentAt(source.text, childrenOf(source.root)[0]?.start ?? 0) ?? '    '
  const splices = source.resources.flatMap((resource) => {
    const own = present.get(resource.key)
    return own ? updateResource(text, own, resource, changes, step) : []
  })
  const added = findAnchors(source.resources, ({ key }) => present.get(key)).filter(
    ({ item }) => itemsOf(item.messages, changes).length > 0,
  )
  for (const [after, group] of groupBy(added, (addition) => addition.after)) {
    const children = group.map(({ item: { element, messages } }) => (margin: string) => {
      const items = itemsOf(messages, changes)
      if (isString(element)) return spellString(source.text, element, items[0]?.[1] ?? '')
      const lines = items.map((item) => `\n${margin}${step}${spellItem(...item)}`).join('')
      return `${openingTagOf(source.text, element)}${lines}\n${margin}</${element.name}>`
    })
    splices.push(insertChildren(text, root, after?.element, step, children))
  }
  const isRootRewritten = splices.some(({ start }) => start === root.start)
  return applySplices(text, [
    ...splices,
    ...(isRootRewritten ? [] : declarePrefixes(target, source, changes)),
  ])
}

export const android: CatalogFormat<Android> = {
  read,
  splicer: {
    blank: ({ text, root }) => `${prologOf(text, root)}${openingTagOf(text, root)}\n</resources>\n`,
    update,
    remove({ text, resources }, places) {
      const gone = groupBy(places, ({ id }) => id)
      const splices = resources.flatMap(({ element, messages }) => {
        const isGone = (id: string, form?: string): boolean =>
          gone.get(id)?.some((place) => (place.form ?? form) === form) ?? false
        if (messages.length > 0 && messages.every(({ id }) => isGone(id))) return cutOut(text, element)
        return messages.flatMap(({ id, holders }) =>
          [...holders].flatMap(([form, holder]) => (isGone(id, form) ? cutOut(text, holder) : [])),
        )
      })
      return applySplices(text, splices)
    },
  },
}
