// Recognises a language in a path: `fr`, `pt_BR`, `fre`, `french`, `Français`, or a country code used by mistake.
import {
  isCommonVariant,
  listedNativeName,
  tagOfEnglishName,
  tagOfNativeName,
  toNameKey,
} from './language-names.ts'
import { baseLanguage, canonicalTag, englishName, knownName, tagFromNamePart } from './language.ts'
import { memoise } from './memoise.ts'

export const LOCALE = '[locale]'
export const LANGUAGE = '[language]'
export type Placeholder = typeof LOCALE | typeof LANGUAGE

export const isPlaceholder = (wildcard: string): wildcard is Placeholder =>
  wildcard === LOCALE || wildcard === LANGUAGE

const CODE = /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?$/i
/**
 * Country codes and abbreviations that people write for a language. `kr` and `tw` override Kanuri and Twi.
 */
const MISTAKEN_CODES = new Map(
  Object.entries({
    chs: 'zh-Hans',
    cht: 'zh-Hant',
    cn: 'zh',
    cz: 'cs',
    dk: 'da',
    du: 'nl',
    ge: 'de',
    gr: 'el',
    jp: 'ja',
    kr: 'ko',
    sp: 'es',
    tw: 'zh-TW',
    ua: 'uk',
    vn: 'vi',
  }),
)
/**
 * Codes that people use for either of two languages, each with the one that `tagOfSpelling` does not return.
 */
const SECOND_MEANINGS = new Map(Object.entries({ br: 'pt-BR', ge: 'ka', gr: 'de', se: 'sv' }))
export const secondMeaningOf = (spelling: string): string | undefined =>
  SECOND_MEANINGS.get(spelling.toLowerCase())

/** Codes of small languages that are far more often the names of folders and versions. */
const NEVER_CODES = new Set('alt app bak bin dev doc lib min new pro raw src sub srt tmp'.split(' '))
/**
 * Codes that are safe to recognise in a title, unlike `it`, `no`, `hr`, `cs` and `ml`, which are also words.
 */
const UNAMBIGUOUS_CODES = new Set(
  'bg da de el en es fa fi fr hu ja ko nb nl pl pt ro ru sk sl sv th tr vi zh'.split(' '),
)
/** What yt-dlp and Vimeo add to the language of automatic captions. */
export const EXPORTERS_SUFFIX = /-(?:orig|x-autogen)$/
/**
 * The most words in a language's spelling, as in `zh-Hant-TW`, `en-x-autogen` and `Latin American Spanish`.
 */
const MAX_WORDS = 3

const isKnownSubtag = memoise((subtag): boolean => {
  const type = subtag.length === 4 ? 'script' : 'region'
  const code = new Intl.Locale(`und-${subtag}`)[type] ?? subtag
  return new Intl.DisplayNames('en', { type, fallback: 'none' }).of(code) !== undefined
})

const tagOfCode = memoise((spelling): string | undefined => {
  const [, written, script, region] = CODE.exec(spelling) ?? []
  const language = written?.toLowerCase()
  if (language === undefined || NEVER_CODES.has(language)) return undefined
  const subtags = [script, region].filter((subtag) => subtag !== undefined)
  const meant = MISTAKEN_CODES.get(language) ?? language
  const tag = canonicalTag([subtags.length > 0 ? baseLanguage(meant) : meant, ...subtags].join('-'))
  if (tag === undefined || knownName(baseLanguage(tag)) === undefined) return undefined
  return subtags.every(isKnownSubtag) ? tag : undefined
})

/**
 * Returns the tag that `spelling` means. Tags in `known` match even if they would not otherwise be
 * recognised.
 */
export function tagOfSpelling(
  placeholder: Placeholder,
  spelling: string,
  known: string[],
): string | undefined {
  if (placeholder === LANGUAGE) {
    const key = toNameKey(spelling)
    return (
      known.find((tag) => toNameKey(englishName(tag)) === key) ??
      tagOfEnglishName(spelling) ??
      tagOfNativeName(spelling)
    )
  }
  const code = spelling.toLowerCase().replaceAll('_', '-')
  return known.find((tag) => tag.toLowerCase() === code) ?? tagOfCode(spelling)
}

/** Whether a spelling is surely a language code, and not a word of a title. */
export function isUnmistakable(spelling: string): boolean {
  const [, language = '', script, region] = CODE.exec(spelling) ?? []
  const hasSubtag = script !== undefined || /^[A-Z\d]+$/.test(region ?? '')
  return hasSubtag || UNAMBIGUOUS_CODES.has(language.toLowerCase())
}

/** A three-letter code of a small language, such as `kok`. Many words are one too: `car`, `hit`, `war`. */
export const isRareCode = (spelling: string): boolean =>
  /^[a-z]{3}$/i.test(spelling) && tagFromNamePart(spelling) === undefined

/** A substring of a path that may name a language. */
export interface LanguageSpan {
  start: number
  end: number
  spelling: string
  placeholder: Placeholder
  tag: string
}

/**
 * Whether an apparent language and region are really two words, one of them the title's: `en_ai-basics` is
 * not the English of Anguilla, and `do-it-es` is not the Italian of Spain.
 */
function isTwoWords(spelling: string, tag: string, isFollowed: boolean): boolean {
  if (!/[-_][a-z]{2}$/.test(spelling) || isCommonVariant(tag)) return false
  const { language, region } = new Intl.Locale(tag)
  const isUsualRegion = new Intl.Locale(language).maximize().region === region
  return !isUsualRegion && (isFollowed || !UNAMBIGUOUS_CODES.has(language))
}

/**
 * Returns every substring of a path that may name a language, including overlapping ones. The extension is
 * skipped.
 */
export function findLanguageSpans(file: string, known: string[]): LanguageSpan[] {
  const words = [...file.replace(/\.[^./]*$/, '').matchAll(/[\p{L}\p{M}\d]+/gu)]
  const spans: LanguageSpan[] = []
  for (const [index, { index: start }] of words.entries()) {
    for (const last of words.slice(index, index + MAX_WORDS)) {
      let spelling = file.slice(start, last.index + last[0].length)
      if (/[/.]/.test(spelling)) break
      // As in `Portuguese (Brazil)`.
      if (spelling.includes('(') && file[start + spelling.length] === ')') spelling += ')'
      const code = tagOfSpelling(LOCALE, spelling.replace(EXPORTERS_SUFFIX, ''), known)
      const tag = code ?? tagOfSpelling(LANGUAGE, spelling, known)
      if (tag === undefined) continue
      const isFollowed = /[-_ ]/.test(file[start + spelling.length] ?? '')
      if (code && !known.includes(code) && isTwoWords(spelling, code, isFollowed)) continue
      spans.push({
        start,
        end: start + spelling.length,
        spelling,
        placeholder: code ? LOCALE : LANGUAGE,
        tag,
      })
    }
  }
  return spans
}

/**
 * Whether the span is a whole folder or part of the name, stands in brackets, or is a code that ends the
 * name.
 */
export function standsApart(file: string, { start, end, placeholder }: LanguageSpan): boolean {
  const before = file[start - 1] ?? '/'
  const after = file.slice(end)
  if (before === '/' || before === '.') return /^[/.]/.test(after)
  if (/[[(]/.test(before)) return /^[\])]/.test(after)
  return placeholder === LOCALE && /^\.[^/]*$/.test(after)
}

/** Writes a language's name as `examples` write others': `french`, `French`, `FRENCH` or `Français`. */
export function spellName(tag: string, examples: string[]): string {
  const native = examples.some(tagOfNativeName) ? listedNativeName(tag) : undefined
  const name = native ?? englishName(tag)
  // Chinese and Arabic names have no case to follow.
  const example = examples.find((other) => other.toLowerCase() !== other.toUpperCase()) ?? name
  if (example === example.toLowerCase())
    return (name.match(/[\p{L}\p{M}\d]+/gu) ?? []).join('-').toLowerCase()
  return example === example.toUpperCase()
    ? name.toUpperCase()
    : name.replace(/^./u, (first) => first.toUpperCase())
}

/** Writes a tag in the style of `examples`: `pt-BR`, `pt_BR`, `pt-br`, `PT-BR` or `por`. */
export async function spellCode(tag: string, examples: string[]): Promise<string> {
  const isEvery = (pattern: RegExp): boolean =>
    examples.length > 0 && examples.every((example) => pattern.test(example))
  const regional = examples.find((example) => /[-_]/.test(example)) ?? ''
  let code = regional.includes('_') ? tag.replaceAll('-', '_') : tag
  if (isEvery(/^[a-z]{3}$/i) && !examples.every(isRareCode)) {
    const { iso6392 } = await import('iso-639-2')
    const isTerminological = iso6392.some(({ iso6392T }) => iso6392T && examples.includes(iso6392T))
    const entry = iso6392.find(({ iso6391 }) => iso6391 === tag)
    code = (isTerminological && entry?.iso6392T) || entry?.iso6392B || code
  }
  if (isEvery(/^[^a-z]+$/)) return code.toUpperCase()
  return /^[a-z]+[-_][a-z]+$/.test(regional) ? code.toLowerCase() : code
}
