// ICU messages. The library reads them, and we write them: its printer rewrites what it is given.
import { type MessageFormatElement, parse, TYPE } from '@formatjs/icu-messageformat-parser'
import { messageOf } from '../../errors.ts'
import type { Syntax } from '../model.ts'
import { HELD } from './tokens.ts'

export interface Choice {
  name: string
  /** Such as `count, plural, offset:1`. */
  head: string
  plural: Intl.PluralRuleType | undefined
  options: Map<string, IcuPart[]>
}

/** A string is text with its escapes resolved. `#` has no name. */
export type IcuPart = string | { raw: string; name?: string } | Choice

const TYPED_ARGUMENT = /\{\s*[\p{L}\p{N}_]+\s*,\s*(?:plural|select|selectordinal|number|date|time)\b/u
const OTHER_LIBRARIES =
  /\{\{[^{}]*\}\}|[%$]\{|(?<!['{])\{'|(?<![\p{L}\p{N}])@(?:\.\w+)?:\w|\{\d*:|\S \| .*\{/u

export const hasIcuArgument = (text: string): boolean =>
  TYPED_ARGUMENT.test(text) && !/\{\{[^{}]*,/.test(text.replace(/\{\{[^{}]*,\s*(?:plural|select)/g, ''))

/** Whether a catalog with these texts is ICU's. */
export function detectIcu(texts: string[]): Syntax['icu'] {
  if (texts.some((text) => OTHER_LIBRARIES.test(text) && !hasIcuArgument(text))) return undefined
  return texts.some(hasIcuArgument)
    ? 'sure'
    : texts.some((text) => /\{\s*[\p{L}\p{N}_]/u.test(text))
      ? 'likely'
      : undefined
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

/** Gives what is wrong with a message that is not valid. */
export function parseIcu(text: string): IcuPart[] | { problem: string } {
  try {
    // It would refuse i18next's <1> as a tag.
    return toParts(parse(text, { ignoreTag: true, captureLocation: true, shouldParseSkeletons: false }), text)
  } catch (error) {
    return { problem: messageOf(error).toLowerCase().replaceAll('_', ' ') }
  }
}

export const isChoice = (part: IcuPart): part is Choice => typeof part === 'object' && 'options' in part

/** Every part, also those inside choices. */
export const flattenIcu = (parts: IcuPart[]): IcuPart[] =>
  parts.flatMap((part) => (isChoice(part) ? [part, ...flattenIcu([...part.options.values()].flat())] : part))

/**
 * An apostrophe before a brace would turn the placeholder into text. Where the catalog may be another
 * library's, which would show a doubled one, it becomes the typographic one.
 */
export function escapeIcu(text: string, isInPlural: boolean, icu: Syntax['icu']): string {
  const apostrophes = text.replace(/'+(?=[{}<>#|\ue000]|$)|'{2,}|(?<=[{}#])'/g, (run, at: number) =>
    icu === 'sure'
      ? run + run
      : at + run.length === text.length && run.length === 1
        ? run
        : '’'.repeat(run.length),
  )
  return apostrophes.replace(isInPlural ? /[{}#]+/g : /[{}]+/g, "'$&'")
}

/** A catalog that shows no sign of ICU may still be read as that, and `l'<b>` would then lose its tag. */
export const disarmApostrophes = (text: string): string =>
  hasIcuArgument(text) ? text : text.replace(/(?<=\p{L})'(?=\{\w|<[a-z][\w-]*>)/gu, '’')

/** The text with a stand-in for each part that is none. */
export const holdParts = (parts: IcuPart[]): string =>
  parts.map((part, index) => (typeof part === 'string' ? part : `\ue000${index}\ue001`)).join('')

export const releaseParts = (text: string, spell: (index: number) => string): string =>
  text.replace(HELD, (_, index: string) => spell(Number(index)))
