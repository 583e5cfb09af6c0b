// Heuristics that tell user-facing text from class names, URLs and code.
import type { JSXElement } from 'oxc-parser'
import { attributeOf, stringOf, tagOf } from './ast.ts'

/** Replaces each placeholder in a text that is passed to these tests. It is the `\ufffc` in the patterns. */
export const PLACEHOLDER_CHARACTER = '\ufffc'

const ADDRESS = /^(?:[a-z][\w+.-]*:\/\/|mailto:|tel:|www\.|\.{0,2}\/|~\/|[#@.]\w|--?\w)\S*$|^\S+@\S+\.\w+$/i
/** camelCase, snake_case, `file.ext`, `a/b/c`, `call()`, `v1.2`, `a=b`. */
const IDENTIFIER =
  /^(?:[a-z]+[A-Z]\w*|\S*_\S*|\S*[\w\ufffc]{2}\.[a-z\d]{2,}\S*|\S+\/\S+\/\S*|\S+\(\)|v\d\S*|\S+=\S+)$/
/** A unit or a prefix attached to a value, as in `{width}px` or `row-{id}`. */
const AFFIX = /(?<=[\ufffc\d])[a-z]{1,4}\b|\b[a-z]+[-:](?=\ufffc)|(?<=\ufffc)-[a-z]+/g
/** As in `$9/month`. It would otherwise be taken for a path. */
const PRICE_UNIT = /^\/(?:mo|month|yr|year|week|day|hour|user|seat)$/

/** The loosest test, for positions that are known to be displayed. */
export function isUserText(text: string): boolean {
  const trimmed = text.trim()
  if (PRICE_UNIT.test(trimmed)) return true
  if (ADDRESS.test(trimmed) || IDENTIFIER.test(trimmed)) return false
  const words = trimmed.replace(/\b[a-z]+:\/\/\S+/g, '').replace(AFFIX, '')
  // Two letters in a row, or one character of a script in which that can be a word.
  return /\p{L}\p{M}*\p{L}|[\p{sc=Han}\p{sc=Hangul}]/u.test(words)
}

/** For a prop that could also hold a setting: `text="center"` fails, and `text="Centre"` passes. */
export const isProse = (text: string): boolean =>
  isUserText(text) && (/^[a-z]+(?: [a-z\ufffc]+)+$/.test(text) || !/^[\sa-z\d\ufffc:/.[\]-]*$/.test(text))

/** For a prop whose name is no hint: the text must start with a capital and have several words. */
const isSentence = (text: string): boolean =>
  /^(?:\ufffc )?\p{Lu}[\p{Ll}'’]*[,:]? (?:.* )?\p{Ll}{2}/u.test(text) && isUserText(text)

/** For a string that may or may not be displayed, such as an array's item. */
export const isCapitalised = (text: string): boolean =>
  /^\p{Lu}\p{Ll}+(?:[\s.,:!?…'’]|$)/u.test(text) && isUserText(text)

const VERBATIM_TAG =
  /^(?:code|pre|kbd|samp|var|script|style|math|textarea|Code|CodeBlock|InlineCode|Pre|Kbd|Script|SyntaxHighlighter|Icon|Latex|Math|InlineMath|BlockMath)$/
/** Components of i18n libraries, whose content is already translated. */
const TRANSLATED_TAG = /^(?:Trans|Translate|T|FormattedMessage)$/

export function isMarkedUntranslatable(element: JSXElement): boolean {
  const classes = stringOf(attributeOf(element, 'className')) ?? ''
  return (
    TRANSLATED_TAG.test(tagOf(element)) ||
    stringOf(attributeOf(element, 'translate')) === 'no' ||
    // An icon font draws the word as a glyph.
    /\b(?:notranslate|material-(?:icons|symbols))\b/.test(classes)
  )
}

/** Whether the element's content must not be translated. */
export const isVerbatim = (element: JSXElement): boolean =>
  VERBATIM_TAG.test(tagOf(element)) || isMarkedUntranslatable(element)

const ALWAYS_TEXT =
  /^(?:alt|title|placeholder|label|children|aria-(?:label|description|placeholder|roledescription|valuetext)|accessibility(?:Label|Hint))$/
const TEXT_SUFFIX =
  /(?:^|_)(?:label|title|subtitle|text|placeholder|description|message|caption|heading|headline|header|tooltip|hint|alt|summary|legend|tagline|question|answer|cta|content|error)$/
const NEVER_TEXT =
  /^(?:key|id|name|type|role|d|as|to|sx|css|tw)$|^data-|^(?:event|tracking|analytics|test|ga|gtm)_|(?:^|_)(?:prompt|class|classes|class_name|style|href|src|url|path|value|family|font|format|pattern|query|code|command|event|id|key|zone)$/
const META_TEXT = /(?:^|:)(?:description|title|alt)$/

const toSnakeCase = (name: string): string => name.replace(/[A-Z]/g, '_$&').toLowerCase()

export const isTextName = (name: string): boolean => TEXT_SUFFIX.test(toSnakeCase(name))

/** Whether a prop or property could hold text, and so is worth reporting. */
export const mayBeText = (name: string): boolean =>
  /^(?:name|value|defaultValue)$/.test(name) || !NEVER_TEXT.test(toSnakeCase(name))

/**
 * Returns the test that an attribute's string must pass to be extracted, or undefined if it is never text.
 */
export function testForAttribute(element: JSXElement, name: string): ((text: string) => boolean) | undefined {
  const tag = tagOf(element)
  const valueOf = (attribute: string): string => stringOf(attributeOf(element, attribute)) ?? ''
  if (ALWAYS_TEXT.test(name)) return isUserText
  // A button with a `name` submits its value to the server, so the value must not change.
  if (tag === 'input' && name === 'value')
    return /^(?:submit|button|reset)$/.test(valueOf('type')) && !attributeOf(element, 'name')
      ? isUserText
      : undefined
  if (tag === 'meta')
    return name === 'content' && META_TEXT.test(valueOf('name') || valueOf('property'))
      ? isUserText
      : undefined
  if (!/^\p{Lu}/u.test(tag) || NEVER_TEXT.test(toSnakeCase(name))) return undefined
  return isTextName(name) ? isProse : isSentence
}
