// DeepL's codes for language tags. There is no list of its languages here: it adds some every few months, and
// says so when it lacks one.
import { baseLanguage } from '../../text/language.ts'

/** The languages that DeepL knows by another code. */
const OTHER_CODES: Record<string, string> = { no: 'nb', fil: 'tl', ku: 'kmr', kok: 'gom' }
/** Where English is spelled the American way, or nearly. */
const AMERICAN_REGIONS = new Set(['US', 'CA', 'PH', 'PR'])
/** Where Spanish is the European kind. */
const EUROPEAN_SPANISH_REGIONS = new Set(['ES', 'EA', 'IC', 'GQ', 'PH'])

/** The code without a variant, as sources and glossaries need it. Undefined lets DeepL detect the language. */
export function languageCodeOf(tag: string): string | undefined {
  const language = baseLanguage(tag)
  if (language === 'und') return undefined
  return (OTHER_CODES[language] ?? language).toUpperCase()
}

/** The codes to try for a target, best first. The newer variants are not open to every account. */
export function targetCodesOf(tag: string): string[] {
  const language = languageCodeOf(tag) ?? tag
  const { script, region = '' } = new Intl.Locale(tag).maximize()
  if (language === 'ZH') return [script === 'Hant' ? 'ZH-HANT' : 'ZH-HANS']
  if (language === 'EN') return [AMERICAN_REGIONS.has(region) ? 'EN-US' : 'EN-GB']
  if (language === 'PT') return [region === 'BR' ? 'PT-BR' : 'PT-PT']
  if (language === 'ES' && !EUROPEAN_SPANISH_REGIONS.has(region)) return ['ES-419', language]
  const variant = `${language}-${region}`
  return variant === 'FR-CA' || variant === 'DE-CH' ? [variant, language] : [language]
}
