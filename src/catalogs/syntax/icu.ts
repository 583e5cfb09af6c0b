// Parses and escapes ICU messages. FormatJS's printer is not used, because it reformats the message.
import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser'
import { messageOf } from '../../errors.ts'
import type { Syntax } from '../model.ts'
import { MASKED_PART } from './tokens.ts'

/** A `plural`, `selectordinal` or `select` argument. */
export interface IcuChoice {
  name: string
  /** Such as `count, plural, offset:1`. */
  head: string
  plural: Intl.PluralRuleType | undefined
  options: Map<string, IcuPart[]>
}

/**
 * A string is text with its escapes resolved. `raw` is a simple argument as written, or `#`, which has no
 * name.
 */
export type IcuPart = string | { raw: string; name?: string } | IcuChoice

const TYPED_ARGUMENT = /\{\s*[\p{L}\p{N}_]+\s*,\s*(?:plural|select|selectordinal|number|date|time)\b/u
/** Syntax that rules ICU out, such as `{{name}}`, `%{name}`, `{0:N}`, and vue-i18n's links and plurals. */
const OTHER_LIBRARIES =
  /\{\{[^{}]*\}\}|[%$]\{|(?<!['{])\{'|(?<![\p{L}\p{N}])@(?:\.\w+)?:\w|\{\d*:|\S \| .*\{/u

export const hasIcuArgument = (text: string): boolean =>
  TYPED_ARGUMENT.test(text) && !/\{\{[^{}]*,/.test(text.replace(/\{\{[^{}]*,\s*(?:plural|select)/g, ''))

/** Guesses from all its texts whether a catalog uses ICU. */
export function detectIcu(texts: string[]): Syntax['icu'] {
  if (texts.some((text) => OTHER_LIBRARIES.test(text) && !hasIcuArgument(text))) return undefined
  if (texts.some(hasIcuArgument)) return 'sure'
  return texts.some((text) => /\{\s*[\p{L}\p{N}_]/u.test(text)) ? 'likely' : undefined
}

function toParts(elements: MessageFormatElement[], text: string): IcuPart[] {
  return elements.map((element): IcuPart => {
    if (element.type === TYPE.literal) return element.value
    if (element.type === TYPE.pound) return { raw: '#' }
    const name = element.value
    if (element.type !== TYPE.plural && element.type !== TYPE.select)
      return {
        name,
        raw: text.slice(element.location?.start.offset, element.location?.end.offset),
      }
    const options = new Map(
      Object.entries(element.options).map(([key, { value }]) => [key, toParts(value, text)]),
    )
    if (element.type === TYPE.select) return { name, head: `${name}, select,`, plural: undefined, options }
    const kind = element.pluralType === 'ordinal' ? 'selectordinal' : 'plural'
    const head = `${name}, ${kind},${element.offset ? ` offset:${element.offset}` : ''}`
    return { name, head, plural: element.pluralType ?? 'cardinal', options }
  })
}

/** Returns a problem if the message is not valid ICU. */
export function parseIcu(text: string): IcuPart[] | { problem: string } {
  try {
    // Without `ignoreTag`, the parser rejects numbered tags such as i18next's <1>.
    return toParts(parse(text, { ignoreTag: true, captureLocation: true, shouldParseSkeletons: false }), text)
  } catch (error) {
    return { problem: messageOf(error).toLowerCase().replaceAll('_', ' ') }
  }
}

export const isChoice = (part: IcuPart): part is IcuChoice => typeof part === 'object' && 'options' in part

/** Returns every part, including those inside choices. */
export const flattenIcu = (parts: IcuPart[]): IcuPart[] =>
  parts.flatMap((part) => (isChoice(part) ? [part, ...flattenIcu([...part.options.values()].flat())] : part))

/**
 * Escapes braces, and the apostrophes that ICU would read as quotes. Such an apostrophe is doubled, unless
 * the catalog may belong to another library, which would show both. It then becomes a typographic one.
 */
export function escapeIcu(text: string, isInPlural: boolean, icu: Syntax['icu']): string {
  const escaped = text.replace(/'+(?=[{}<>#|\ue000]|$)|'{2,}|(?<=[{}#])'/g, (apostrophes, at: number) => {
    if (icu === 'sure') return apostrophes + apostrophes
    const isLastCharacter = at === text.length - 1
    return isLastCharacter ? apostrophes : '’'.repeat(apostrophes.length)
  })
  return escaped.replace(isInPlural ? /[{}#]+/g : /[{}]+/g, "'$&'")
}

/**
 * Makes an apostrophe before a tag or a placeholder typographic. The app may read a catalog as ICU even if it
 * shows no sign of that, and `l'<b>` would then lose its tag.
 */
export const curlApostrophes = (text: string): string =>
  hasIcuArgument(text) ? text : text.replace(/(?<=\p{L})'(?=\{\w|<[a-z][\w-]*>)/gu, '’')

/** Joins the parts, with a numbered stand-in (`MASKED_PART`) for each one that is not text. */
export const maskParts = (parts: IcuPart[]): string =>
  parts.map((part, index) => (typeof part === 'string' ? part : `\ue000${index}\ue001`)).join('')

/** Replaces each stand-in, given the index of its part. */
export const unmaskParts = (text: string, serialize: (index: number) => string): string =>
  text.replace(MASKED_PART, (_, index: string) => serialize(Number(index)))
