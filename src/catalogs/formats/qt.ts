// Qt Linguist's TS files, which hold each message's source beside its translation.
import { groupBy } from '../../text/group-by.ts'
import { baseLanguage, canonicalTag } from '../../text/language.ts'
import { qtForms } from '../gettext-plurals.ts'
import {
  type Catalog,
  type CatalogFormat,
  type Forms,
  type Message,
  type CatalogParseContext,
  SINGLE,
  type Syntax,
} from '../model.ts'
import { applySplices, cutOut, findAnchors, indentAt, insertAt, type Splice } from '../splice.ts'
import { createTokeniser, marksWith, QT_ARGUMENT } from '../syntax/tokens.ts'
import {
  childrenOf,
  escapeText,
  insertChildren,
  openingTagOf,
  prologOf,
  readRoot,
  setContent,
  type XmlElement,
} from './xml-catalog.ts'

interface QtMessage extends Message {
  context: string
  element: XmlElement
  translation: XmlElement | undefined
}

interface Qt extends Catalog {
  messages: QtMessage[]
  contexts: Map<string, XmlElement>
  root: XmlElement
}

const SYNTAX: Syntax = {
  parse: createTokeniser(marksWith(String.raw`${QT_ARGUMENT}|%[sd]\b|\{\w*\}`)),
  accelerators: '&',
}
const STEP = '    '

const textOf = (parent: XmlElement, name: string): string | undefined => childrenOf(parent, name)[0]?.text
const languageOf = (text: string): string | undefined =>
  canonicalTag(/<TS\b[^>]*\slanguage=["']([\w-]+)/.exec(text)?.[1] ?? '')
const spell = (text = ''): string => escapeText(text).replaceAll('"', '&quot;').replaceAll("'", '&apos;')

function read(text: string, reading: CatalogParseContext, source?: Qt): Qt {
  if (!text.trimStart().startsWith('<'))
    reading.fail(
      1,
      'This is not a Qt translation file, which is XML.',
      'Messages in TypeScript cannot be read. Move them to JSON.',
    )
  const root = readRoot(text, reading, 'TS', 'a Qt translation file')
  const isInSourceLanguage = baseLanguage(languageOf(text) ?? '') === baseLanguage(reading.locale)
  const contexts = childrenOf(root, 'context').map(
    (element) => [textOf(element, 'name') ?? '', element] as const,
  )
  const ids = new Set<string>()
  const messages = contexts.flatMap(([context, parent]) =>
    childrenOf(parent, 'message').flatMap((element): QtMessage[] => {
      const [translation] = childrenOf(element, 'translation')
      const { type } = translation?.attributes ?? {}
      if (type === 'vanished' || type === 'obsolete') return []
      const [words = '', comment] = [textOf(element, 'source'), textOf(element, 'comment')]
      const isPlural = element.attributes.numerus === 'yes'
      const given = isPlural
        ? childrenOf(translation, 'numerusform').map((form, index) => [String(index), form.text] as const)
        : [[SINGLE, translation?.text ?? ''] as const]
      const hasOwnWords =
        isInSourceLanguage &&
        type === undefined &&
        given.length > 0 &&
        given.every(([, value]) => value !== '')
      let id =
        element.attributes.id ?? [context, words, comment].filter((part) => part !== undefined).join('\x04')
      while (ids.has(id)) id += '+'
      ids.add(id)
      return [
        {
          id,
          context,
          element,
          translation,
          forms: source || hasOwnWords ? Object.fromEntries(given) : { [isPlural ? '0' : SINGLE]: words },
          line: reading.lineAt(element.start),
          syntax: SYNTAX,
          note:
            [context, comment, textOf(element, 'extracomment'), textOf(element, 'translatorcomment')]
              .filter(Boolean)
              .join('; ') || undefined,
          plural: isPlural ? 'cardinal' : undefined,
          isUnfinished: type === 'unfinished',
        },
      ]
    }),
  )
  return { text, root, messages, contexts: new Map(contexts) }
}

function spellTranslation(forms: Forms, margin: string): string {
  const numerus = Object.values(forms).map(
    (value) => `\n${margin}${STEP}<numerusform>${spell(value)}</numerusform>`,
  )
  return `<translation>${SINGLE in forms ? spell(forms[SINGLE]) : `${numerus.join('')}\n${margin}`}</translation>`
}

function updateMessage(
  text: string,
  { element, translation, isUnfinished, plural, forms: own }: QtMessage,
  forms: Forms,
): Splice[] {
  const last = childrenOf(element).at(-1)
  if (!translation)
    return [insertChildren(text, element, last, STEP, [(margin) => spellTranslation(forms, margin)])]
  if (isUnfinished || !plural || Object.values(own).every((value) => value === ''))
    return [
      {
        start: translation.start,
        end: translation.end,
        text: spellTranslation(forms, indentAt(text, translation.start) ?? ''),
      },
    ]
  const holders = childrenOf(translation, 'numerusform')
  return Object.entries(forms).map(([form, value]) => {
    const holder = holders[Number(form)]
    return holder
      ? setContent(text, holder, spell(value))
      : insertChildren(text, translation, holders.at(-1), STEP, [
          () => `<numerusform>${spell(value)}</numerusform>`,
        ])
  })
}

/** Without what was said of the source file's own translation, and without locations that count from the last message's. */
function copyMessage({ text }: Qt, { element }: QtMessage, forms: Forms, margin: string): string {
  const kept = childrenOf(element).filter(
    ({ name, attributes }) => !/^(?:translat|old)/.test(name) && !/^[+-]/.test(attributes.line ?? ''),
  )
  const lines = [
    ...kept.map(({ start, end }) => text.slice(start, end)),
    spellTranslation(forms, margin + STEP),
  ]
  return `${openingTagOf(text, element)}${lines.map((line) => `\n${margin}${STEP}${line}`).join('')}\n${margin}</message>`
}

function update(target: Qt, source: Qt, changes: Map<string, Forms>): string {
  const { text, root, contexts } = target
  const present = new Map(target.messages.map((message) => [message.id, message]))
  const splices = target.messages.flatMap((message) => {
    const forms = changes.get(message.id)
    return forms ? updateMessage(text, message, forms) : []
  })
  const isAdded = ({ id }: QtMessage): boolean => changes.has(id) && !present.has(id)
  const copy = (message: QtMessage) => (margin: string) =>
    copyMessage(source, message, changes.get(message.id) ?? {}, margin)
  const byContext = groupBy(source.messages, ({ context }) => context)
  for (const [name, messages] of byContext) {
    const parent = contexts.get(name)
    const added = findAnchors(messages, ({ id }) => present.get(id)?.element).filter(({ item }) =>
      isAdded(item),
    )
    for (const [after, group] of groupBy(added, (addition) => addition.after))
      if (parent)
        splices.push(
          insertChildren(
            text,
            parent,
            after ?? childrenOf(parent, 'name')[0],
            STEP,
            group.map(({ item }) => copy(item)),
          ),
        )
  }
  const added = findAnchors([...byContext], ([name]) => contexts.get(name)).filter(({ item: [, messages] }) =>
    messages.some(isAdded),
  )
  for (const [after, group] of groupBy(added, (addition) => addition.after)) {
    const children = group.map(({ item: [name, messages] }) => (margin: string) => {
      const lines = [
        `<name>${spell(name)}</name>`,
        ...messages.filter(isAdded).map((message) => copy(message)(margin + STEP)),
      ]
      return `<context>${lines.map((line) => `\n${margin}${STEP}${line}`).join('')}\n${margin}</context>`
    })
    splices.push(insertChildren(text, root, after, '', children))
  }
  return applySplices(text, splices)
}

export const qt: CatalogFormat<Qt> = {
  read,
  languageOf,
  splicer: {
    blank({ text, root }, locale) {
      const tag = openingTagOf(text, root).replace(/\s+language=(["']).*?\1/, '')
      return `${prologOf(text, root)}${applySplices(tag, [insertAt(tag.length - 1, ` language="${locale.replaceAll('-', '_')}"`)])}\n</TS>\n`
    },
    update,
    remove({ text, messages }, places) {
      const known = new Map(messages.map((message) => [message.id, message]))
      const splices = places.flatMap(({ id, form }) => {
        const element =
          form === undefined
            ? known.get(id)?.element
            : childrenOf(known.get(id)?.translation, 'numerusform')[Number(form)]
        return element ? cutOut(text, element) : []
      })
      return applySplices(text, splices)
    },
    pluralForms: (_, locale) => qtForms(locale),
  },
}
