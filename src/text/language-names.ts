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

/** Listed, because asking Intl for each language's own name would load the data of every locale. */
const NATIVE_NAMES = {
  ar: 'العربية, عربي',
  bg: 'български',
  bn: 'বাংলা',
  ca: 'català',
  cs: 'čeština',
  da: 'dansk',
  de: 'Deutsch',
  el: 'Ελληνικά',
  en: '英文, 英文字幕, 英语',
  es: 'español, castellano',
  fa: 'فارسی',
  fi: 'suomi',
  fr: 'français',
  he: 'עברית',
  hi: 'हिन्दी, हिंदी',
  hr: 'hrvatski',
  hu: 'magyar',
  id: 'Bahasa Indonesia',
  it: 'italiano',
  ja: '日本語',
  ko: '한국어',
  nl: 'Nederlands',
  no: 'norsk',
  pl: 'polski',
  pt: 'português',
  'pt-BR': 'português (Brasil)',
  ro: 'română',
  ru: 'русский',
  sk: 'slovenčina',
  sr: 'српски, srpski',
  sv: 'svenska',
  th: 'ไทย',
  tr: 'Türkçe',
  uk: 'українська',
  vi: 'Tiếng Việt',
  zh: '中文, 中文字幕',
  'zh-Hans': '简体中文, 简体',
  'zh-Hant': '繁體中文, 繁体中文, 繁體, 繁体',
}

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

let byNativeName: Map<string, string> | undefined

/** For the larger languages, by what they call themselves. */
export function tagOfNativeName(name: string): string | undefined {
  byNativeName ??= new Map(
    Object.entries(NATIVE_NAMES).flatMap(([tag, names]) =>
      names.split(', ').map((own) => [toNameKey(own), tag] as const),
    ),
  )
  return byNativeName.get(toNameKey(name))
}

/** The name that `tagOfNativeName` knows a language by, if any. */
export function listedNativeName(tag: string): string | undefined {
  const names = Object.entries(NATIVE_NAMES).find(([other]) => other === tag && tag !== 'en')?.[1]
  return names?.split(', ')[0]
}

export function tagOfLanguage(name: string): string | undefined {
  const tag = canonicalTag(name)
  if (tag !== undefined && knownName(baseLanguage(tag)) !== undefined) return tag
  return tagOfEnglishName(name) ?? allTags().find((other) => toNameKey(nativeName(other)) === toNameKey(name))
}
