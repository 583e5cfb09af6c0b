// BCP 47 language tags: their canonical form, names and direction.
import { memoise } from './memoise.ts'

const TAG_SHAPE = /^([a-z]{2,3})((?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?)$/i
const RIGHT_TO_LEFT_SCRIPTS = new Set(['Adlm', 'Arab', 'Hebr', 'Mand', 'Nkoo', 'Rohg', 'Syrc', 'Thaa'])
/** Languages with no two-letter code. Most other such codes are also words: `new`, `alt`, `raw`. */
export const THREE_LETTER_LANGUAGES = new Set(['ast', 'ceb', 'ckb', 'fil', 'gsw', 'haw', 'hmn', 'kab', 'yue'])
/** Codes that mean something else far more often when they end a file's name. */
const FILE_NAME_WORDS = new Set(['bak', 'sub', 'run', 'sun', 'her', 'div', 'bin', 'arg', 'mac', 'ven', 'ton'])

let englishNames: Intl.DisplayNames | undefined

/**
 * Undoes ICU's aliasing of small languages (`mnk` to `man`), which varies between versions of Node. Tags are
 * part of file names, so they must be the same everywhere.
 */
function keepSmallLanguage(written: string, canonical: string): string {
  const from = baseLanguage(written).toLowerCase()
  const to = baseLanguage(canonical)
  // Aliases to large languages are stable, except that only recent versions map Classical Sanskrit to `sa`.
  const isStable = (to.length === 2 || to === 'fil') && from !== 'cls'
  return isStable ? canonical : from + canonical.slice(to.length)
}

/**
 * Returns the canonical form of a tag (`pt-BR` for `pt_br`, `en` for `eng`), or undefined if it is malformed.
 */
export function canonicalTag(tag: string): string | undefined {
  if (!/^[a-z]{2,3}(?:[-_]|$)/i.test(tag)) return undefined
  const written = tag.replaceAll('_', '-')
  try {
    return keepSmallLanguage(written, Intl.getCanonicalLocales(written)[0] ?? written)
  } catch (error) {
    if (error instanceof RangeError) return undefined
    throw error
  }
}

export function baseLanguage(tag: string): string {
  const end = tag.indexOf('-')
  return end < 0 ? tag : tag.slice(0, end)
}

export function knownName(tag: string): string | undefined {
  englishNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })
  return englishNames.of(tag)
}

/** The language that one dot-separated part of a file name stands for, if any. */
export const tagFromNamePart = memoise((part): string | undefined => {
  const [, language, rest] = TAG_SHAPE.exec(part) ?? []
  const tag = language === undefined ? undefined : canonicalTag(part)
  if (tag === undefined || FILE_NAME_WORDS.has(part.toLowerCase())) return undefined
  // `gr_GR` is a common mistake for Greek. Accept any tag of that form, so that the file is not taken for the
  // source.
  if (language?.length === 2 && /^[-_][A-Z]{2}$/.test(rest ?? '')) return tag
  const base = baseLanguage(tag)
  return (base.length === 2 && knownName(tag) !== undefined) || THREE_LETTER_LANGUAGES.has(base)
    ? tag
    : undefined
})

export function englishName(tag: string): string {
  return knownName(tag) ?? tag
}

/** The language's name for itself, as a menu shows it: `Español`. */
export const nativeName = memoise((tag): string => {
  const name = new Intl.DisplayNames([tag, 'en'], { type: 'language' }).of(tag) ?? tag
  // Georgian has capitals, but a word never starts with one.
  return name.replace(/^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]/u, (first) =>
    first.toLocaleUpperCase(tag),
  )
})

export const directionOf = memoise((tag): 'ltr' | 'rtl' =>
  RIGHT_TO_LEFT_SCRIPTS.has(new Intl.Locale(tag).maximize().script ?? '') ? 'rtl' : 'ltr',
)

/**
 * Whether a file tagged `tag` suits readers of `wanted`: `fr-FR` matches `fr`, but `zh-Hant` does not match
 * `zh`.
 */
export function matchesLocale(tag: string, wanted: string): boolean {
  if (tag === wanted) return true
  const have = new Intl.Locale(tag)
  const want = new Intl.Locale(wanted)
  const fitsRegion = want.region === undefined || want.region === have.region
  return have.language === want.language && have.maximize().script === want.maximize().script && fitsRegion
}
