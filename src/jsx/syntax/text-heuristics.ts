// Tells the text that people read from class names, addresses and code.
import type { JSXElement } from 'oxc-parser'
import { attributeOf, stringOf, tagOf } from './ast.ts'

/** Stands for a value while the words around it are judged. */
export const GAP = '\ufffc'

const ADDRESS = /^(?:[a-z][\w+.-]*:\/\/|mailto:|tel:|www\.|\.{0,2}\/|~\/|[#@.]\w|--?\w)\S*$|^\S+@\S+\.\w+$/i
/** camelCase, snake_case, `file.ext`, `a/b/c`, `call()`, `v1.2`, `a=b`. */
const IDENTIFIER =
  /^(?:[a-z]+[A-Z]\w*|\S*_\S*|\S*[\w\ufffc]{2}\.[a-z\d]{2,}\S*|\S+\/\S+\/\S*|\S+\(\)|v\d\S*|\S+=\S+)$/
/** A unit or a prefix that hangs on a value, as in `{width}px` or `row-{id}`. */
const AFFIX = /(?<=[\ufffc\d])[a-z]{1,4}\b|\b[a-z]+[-:](?=\ufffc)|(?<=\ufffc)-[a-z]+/g

export function isForPeople(text: string): boolean {
  const trimmed = text.trim()
  if (/^\/(?:mo|month|yr|year|week|day|hour|user|seat)$/.test(trimmed)) return true
  if (ADDRESS.test(trimmed) || IDENTIFIER.test(trimmed)) return false
  const words = trimmed.replace(/\b[a-z]+:\/\/\S+/g, '').replace(AFFIX, '')
  return /\p{L}\p{M}*\p{L}|[\p{sc=Han}\p{sc=Hangul}]/u.test(words)
}

/** For a place that could as well hold a setting: `text="center"` is one, and `text="Centre"` is not. */
export const isWritten = (text: string): boolean =>
  isForPeople(text) && (/^[a-z]+(?: [a-z\ufffc]+)+$/.test(text) || !/^[\sa-z\d\ufffc:/.[\]-]*$/.test(text))

export const isSentence = (text: string): boolean =>
  /^(?:\ufffc )?\p{Lu}[\p{Ll}'’]*[,:]? (?:.* )?\p{Ll}{2}/u.test(text) && isForPeople(text)

/** For a place that gives no sign either way. */
export const isCapitalised = (text: string): boolean =>
  /^\p{Lu}\p{Ll}+(?:[\s.,:!?…'’]|$)/u.test(text) && isForPeople(text)

const VERBATIM =
  /^(?:code|pre|kbd|samp|var|script|style|math|textarea|Code|CodeBlock|InlineCode|Pre|Kbd|Script|SyntaxHighlighter|Icon|Latex|Math|InlineMath|BlockMath)$/
/** Other libraries' messages. */
const TRANSLATED = /^(?:Trans|Translate|T|FormattedMessage)$/

export function isMarked(element: JSXElement): boolean {
  const classes = stringOf(attributeOf(element, 'className')) ?? ''
  return (
    TRANSLATED.test(tagOf(element)) ||
    stringOf(attributeOf(element, 'translate')) === 'no' ||
    // An icon font draws the word as a picture.
    /\b(?:notranslate|material-(?:icons|symbols))\b/.test(classes)
  )
}

/** Whether what stands inside it stays as it is. */
export const isVerbatim = (element: JSXElement): boolean => VERBATIM.test(tagOf(element)) || isMarked(element)

const ALWAYS_TEXT =
  /^(?:alt|title|placeholder|label|children|aria-(?:label|description|placeholder|roledescription|valuetext)|accessibility(?:Label|Hint))$/
const TEXT_ENDING =
  /(?:^|_)(?:label|title|subtitle|text|placeholder|description|message|caption|heading|headline|header|tooltip|hint|alt|summary|legend|tagline|question|answer|cta|content|error)$/
const NEVER_TEXT =
  /^(?:key|id|name|type|role|d|as|to|sx|css|tw)$|^data-|^(?:event|tracking|analytics|test|ga|gtm)_|(?:^|_)(?:prompt|class|classes|class_name|style|href|src|url|path|value|family|font|format|pattern|query|code|command|event|id|key|zone)$/
const META_TEXT = /(?:^|:)(?:description|title|alt)$/

const toWords = (name: string): string => name.replace(/[A-Z]/g, '_$&').toLowerCase()

export const isTextName = (name: string): boolean => TEXT_ENDING.test(toWords(name))

/** Whether a prop or property that is not plainly text is worth a person's look. */
export const mayBeText = (name: string): boolean =>
  /^(?:name|value|defaultValue)$/.test(name) || !NEVER_TEXT.test(toWords(name))

/** What a string in that attribute must pass to count as text. Nothing if none does. */
export function testForAttribute(element: JSXElement, name: string): ((text: string) => boolean) | undefined {
  const tag = tagOf(element)
  const own = (attribute: string): string => stringOf(attributeOf(element, attribute)) ?? ''
  if (ALWAYS_TEXT.test(name)) return isForPeople
  // A button with a name sends its value to the server.
  if (tag === 'input' && name === 'value')
    return /^(?:submit|button|reset)$/.test(own('type')) && !attributeOf(element, 'name')
      ? isForPeople
      : undefined
  if (tag === 'meta')
    return name === 'content' && META_TEXT.test(own('name') || own('property')) ? isForPeople : undefined
  if (!/^\p{Lu}/u.test(tag) || NEVER_TEXT.test(toWords(name))) return undefined
  return isTextName(name) ? isWritten : isSentence
}
