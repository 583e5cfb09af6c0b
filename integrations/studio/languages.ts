import { directionOf, englishName } from '../../src/text/language.ts'
import type { Language } from './protocol.ts'

export const toLanguage = (locale: string): Language => ({
  locale,
  name: englishName(locale),
  dir: directionOf(locale),
})
