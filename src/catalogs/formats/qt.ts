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
import { applySplices, deleteSpan, findInsertions, indentBefore, insertAt, type Splice } from '../splice.ts'
import { createTokeniser, withCommonMarkup, QT_ARGUMENT } from '../syntax/tokens.ts'
import {
  childrenOf,
  escapeText,
  insertChildren,
  openingTagOf,
  prologOf,
  readRoot,
  setContent,
  type XmlElement,
} from './xml.ts'

interface QtMessage extends Message {
  contextName: string
  element: XmlElement
  translation: XmlElement | undefined
}

interface Qt extends Catalog {
  messages: QtMessage[]
  contexts: Map<string, XmlElement>
  root: XmlElement
}

const SYNTAX: Syntax = {
  parse: createTokeniser(withCommonMarkup(String.raw`${QT_ARGUMENT}|%[sd]\b|\{\w*\}`)),
  accelerators: '&',
}
const INDENT = '    '

const textOf = (parent: XmlElement, name: string): string | undefined => childrenOf(parent, name)[0]?.text
const languageOf = (text: string): string | undefined =>
  canonicalTag(/<TS\b[^>]*\slanguage=["']([\w-]+)/.exec(text)?.[1] ?? '')
const escapeQt = (text = ''): string => escapeText(text).replaceAll('"', '&quot;').replaceAll("'", '&apos;')

/** Without an explicit id, a message is identified by its context, source text and comment, as in Qt. */
const idOf = (element: XmlElement, contextName: string): string =>
  element.attributes.id ??
  [contextName, textOf(element, 'source') ?? '', textOf(element, 'comment')]
    .filter((part) => part !== undefined)
    .join('\x04')

function formsOf(element: XmlElement, isTranslation: boolean, isInSourceLanguage: boolean): Forms {
  const [translation] = childrenOf(element, 'translation')
  const isPlural = element.attributes.numerus === 'yes'
  const translated = isPlural
    ? childrenOf(translation, 'numerusform').map((form, index) => [String(index), form.text] as const)
    : [[SINGLE, translation?.text ?? ''] as const]
  // A catalog in the source language may have its real text in <translation>, such as English plurals.
  const hasSourceInTranslation =
    isInSourceLanguage &&
    translation?.attributes.type === undefined &&
    translated.length > 0 &&
    translated.every(([, value]) => value !== '')
  if (isTranslation || hasSourceInTranslation) return Object.fromEntries(translated)
  return { [isPlural ? '0' : SINGLE]: textOf(element, 'source') ?? '' }
}

function noteOf(element: XmlElement, contextName: string): string | undefined {
  const comments = ['comment', 'extracomment', 'translatorcomment'].map((name) => textOf(element, name))
  return [contextName, ...comments].filter(Boolean).join('; ') || undefined
}

function read(text: string, context: CatalogParseContext, source?: Qt): Qt {
  if (!text.trimStart().startsWith('<'))
    context.fail(
      1,
      'This is not a Qt translation file, which is XML.',
      'Messages in TypeScript cannot be read. Move them to JSON.',
    )
  const root = readRoot(text, context, 'TS', 'a Qt translation file')
  const isInSourceLanguage = baseLanguage(languageOf(text) ?? '') === baseLanguage(context.locale)
  const contexts = childrenOf(root, 'context').map(
    (element) => [textOf(element, 'name') ?? '', element] as const,
  )
  const ids = new Set<string>()
  const messages = contexts.flatMap(([contextName, parent]) =>
    childrenOf(parent, 'message').flatMap((element): QtMessage | [] => {
      const [translation] = childrenOf(element, 'translation')
      const type = translation?.attributes.type
      if (type === 'vanished' || type === 'obsolete') return []
      let id = idOf(element, contextName)
      while (ids.has(id)) id += '+'
      ids.add(id)
      return {
        id,
        contextName,
        element,
        translation,
        forms: formsOf(element, source !== undefined, isInSourceLanguage),
        line: context.lineAt(element.start),
        syntax: SYNTAX,
        note: noteOf(element, contextName),
        plural: element.attributes.numerus === 'yes' ? 'cardinal' : undefined,
        isUnfinished: type === 'unfinished',
      }
    }),
  )
  return { text, root, messages, contexts: new Map(contexts) }
}

function serializeTranslation(forms: Forms, indent: string): string {
  const numerus = Object.values(forms).map(
    (value) => `\n${indent}${INDENT}<numerusform>${escapeQt(value)}</numerusform>`,
  )
  return `<translation>${SINGLE in forms ? escapeQt(forms[SINGLE]) : `${numerus.join('')}\n${indent}`}</translation>`
}

function updateMessage(
  text: string,
  { element, translation, isUnfinished, plural, forms: currentForms }: QtMessage,
  forms: Forms,
): Splice[] {
  const last = childrenOf(element).at(-1)
  if (!translation)
    return [insertChildren(text, element, last, INDENT, [(indent) => serializeTranslation(forms, indent)])]
  if (isUnfinished || !plural || Object.values(currentForms).every((value) => value === ''))
    return [
      {
        start: translation.start,
        end: translation.end,
        text: serializeTranslation(forms, indentBefore(text, translation.start) ?? ''),
      },
    ]
  const formElements = childrenOf(translation, 'numerusform')
  return Object.entries(forms).map(([form, value]) => {
    const formElement = formElements[Number(form)]
    return formElement
      ? setContent(text, formElement, escapeQt(value))
      : insertChildren(text, translation, formElements.at(-1), INDENT, [
          () => `<numerusform>${escapeQt(value)}</numerusform>`,
        ])
  })
}

/**
 * Copies a source message with these translations. It drops the source file's own translation and its
 * history, and relative locations, which depend on the previous message.
 */
function copyMessage({ text }: Qt, { element }: QtMessage, forms: Forms, indent: string): string {
  const kept = childrenOf(element).filter(
    ({ name, attributes }) => !/^(?:translat|old)/.test(name) && !/^[+-]/.test(attributes.line ?? ''),
  )
  const lines = [
    ...kept.map(({ start, end }) => text.slice(start, end)),
    serializeTranslation(forms, indent + INDENT),
  ]
  return `${openingTagOf(text, element)}${lines.map((line) => `\n${indent}${INDENT}${line}`).join('')}\n${indent}</message>`
}

function update(target: Qt, source: Qt, changes: Map<string, Forms>): string {
  const { text, root, contexts } = target
  const targetById = new Map(target.messages.map((message) => [message.id, message]))
  const splices = target.messages.flatMap((message) => {
    const forms = changes.get(message.id)
    return forms ? updateMessage(text, message, forms) : []
  })
  const isAdded = ({ id }: QtMessage): boolean => changes.has(id) && !targetById.has(id)
  const copy = (message: QtMessage) => (indent: string) =>
    copyMessage(source, message, changes.get(message.id) ?? {}, indent)
  const byContext = groupBy(source.messages, ({ contextName }) => contextName)
  // New messages in the contexts that the target has.
  for (const [name, messages] of byContext) {
    const parent = contexts.get(name)
    if (!parent) continue
    const added = findInsertions(messages, ({ id }) => targetById.get(id)?.element).filter(({ item }) =>
      isAdded(item),
    )
    for (const [after, group] of groupBy(added, (addition) => addition.after)) {
      const children = group.map(({ item }) => copy(item))
      splices.push(insertChildren(text, parent, after ?? childrenOf(parent, 'name')[0], INDENT, children))
    }
  }
  // New contexts.
  const added = findInsertions([...byContext], ([name]) => contexts.get(name)).filter(
    ({ item: [, messages] }) => messages.some(isAdded),
  )
  for (const [after, group] of groupBy(added, (addition) => addition.after)) {
    const children = group.map(({ item: [name, messages] }) => (indent: string) => {
      const lines = [
        `<name>${escapeQt(name)}</name>`,
        ...messages.filter(isAdded).map((message) => copy(message)(indent + INDENT)),
      ]
      return `<context>${lines.map((line) => `\n${indent}${INDENT}${line}`).join('')}\n${indent}</context>`
    })
    splices.push(insertChildren(text, root, after, '', children))
  }
  return applySplices(text, splices)
}

export const qt: CatalogFormat<Qt> = {
  read,
  languageOf,
  splicer: {
    createEmpty({ text, root }, locale) {
      const tag = openingTagOf(text, root).replace(/\s+language=(["']).*?\1/, '')
      return `${prologOf(text, root)}${applySplices(tag, [insertAt(tag.length - 1, ` language="${locale.replaceAll('-', '_')}"`)])}\n</TS>\n`
    },
    update,
    remove({ text, messages }, places) {
      const byId = new Map(messages.map((message) => [message.id, message]))
      const splices = places.flatMap(({ id, form }) => {
        const element =
          form === undefined
            ? byId.get(id)?.element
            : childrenOf(byId.get(id)?.translation, 'numerusform')[Number(form)]
        return element ? deleteSpan(text, element) : []
      })
      return applySplices(text, splices)
    },
    pluralForms: (_, locale) => qtForms(locale),
  },
}
