// Finds the tag for a language's name: "fr", "French", "français", "Brazilian Portuguese".
import {
  baseLanguage,
  canonicalTag,
  englishName,
  knownName,
  nativeName,
  THREE_LETTER_LANGUAGES,
} from './language.ts'
import { memoise } from './memoise.ts'

const VARIANTS =
  'zh-Hans zh-Hant zh-CN zh-TW zh-HK pt-BR pt-PT es-419 es-ES es-MX es-AR fr-CA fr-FR fr-CH en-US en-GB en-AU de-CH de-AT nl-BE sr-Latn sr-Cyrl'
const OTHER_NAMES: [string, string][] = [
  ['farsi', 'fa'],
  ['mandarin', 'zh'],
  ['tagalog', 'fil'],
  ['bengali', 'bn'],
  ['slovene', 'sl'],
  ['castilian', 'es-ES'],
]

/** A key for comparing names, so that "Chinese (Traditional)" equals "traditional chinese". */
export const toNameKey = memoise((name): string => {
  const words = name
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .match(/[\p{L}\p{M}\d]+/gu)
  return (words ?? []).sort().join(' ')
})

export const isCommonVariant = (tag: string): boolean => VARIANTS.split(' ').includes(tag)

export function allTags(): string[] {
  const letters = 'abcdefghijklmnopqrstuvwxyz'.split('')
  const codes = letters.flatMap((first) => letters.map((second) => first + second))
  const languages = codes.filter((code) => canonicalTag(code) === code && knownName(code) !== undefined)
  return [...languages, ...THREE_LETTER_LANGUAGES, ...VARIANTS.split(' ')]
}

let byEnglishName: Map<string, string> | undefined

function indexEnglishNames(): Map<string, string> {
  const standard = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' })
  const named = allTags().flatMap((tag) =>
    [englishName(tag), standard.of(tag) ?? tag].map((name): [string, string] => [toNameKey(name), tag]),
  )
  // Reversed so that the first of two tags with one name wins, since a Map keeps the last.
  return new Map([...OTHER_NAMES, ...named].reverse())
}

export function tagOfEnglishName(name: string): string | undefined {
  return (byEnglishName ??= indexEnglishNames()).get(toNameKey(name))
}

export function tagOfLanguage(name: string): string | undefined {
  const tag = canonicalTag(name)
  if (tag !== undefined && knownName(baseLanguage(tag)) !== undefined) return tag
  return tagOfEnglishName(name) ?? allTags().find((other) => toNameKey(nativeName(other)) === toNameKey(name))
}
