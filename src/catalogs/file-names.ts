// Reads the locale from a catalog's path, and makes the path of a translation.
import { posix } from 'node:path'
import { tagFromNamePart } from '../text/language.ts'
import { catalogFormatOf, spellingsOf } from './format-names.ts'

/** Tried in this order on a path without its extension. */
const LOCALE_PATTERNS = [
  // fr.json
  /(?<=^|\/)[^/]+$/,
  // app_fr.ts
  /(?<=[._-])[a-z]{2,3}(?:[-_][A-Z]\w{1,3})?$/,
  // fr.lproj/Localizable.strings and fr/LC_MESSAGES/app.po
  /(?<=^|\/)(?!values)[\w-]+(?=(?:\.lproj|\/LC_MESSAGES)\/[^/]+$)/,
  // values-fr/strings.xml
  /(?<=(?:^|\/)values-)[\w-]+(?=\/[^/]+$)/,
  // fr/common.json
  /(?<=^|\/)[\w-]+(?=\/[^/]+$)/,
]

/** Returns the locale that a path names, and its offsets in the path. */
export function localeInPath(file: string): { locale: string; start: number; end: number } | undefined {
  const stem = file.replaceAll('\\', '/').slice(0, file.length - posix.extname(file).length)
  for (const pattern of LOCALE_PATTERNS) {
    const { 0: part = '', index = 0 } = pattern.exec(stem) ?? {}
    // Skip most three-letter codes, since names such as "msg" and "nav" are language codes too.
    if (/^(?!fil|yue|ckb)[a-z]{3}$/i.test(part)) continue
    // Android writes pt-BR as pt-rBR.
    const locale = tagFromNamePart(part.replace(/-r(?=[A-Z]{2}$)/, '-'))
    if (locale) return { locale, start: index, end: index + part.length }
  }
  return undefined
}

/** Returns the path where the format's own tools look for a catalog's translation. */
export function translationPathOf(file: string, locale: string): string {
  const format = catalogFormatOf(file) ?? 'json'
  const [tag = locale] = spellingsOf(locale, format)
  const found = localeInPath(file)
  if (found) {
    const isSameLanguage = found.locale.replace(/-.*/, '') === locale
    return isSameLanguage ? file : file.slice(0, found.start) + tag + file.slice(found.end)
  }
  // Android's `values` and Apple's `Base.lproj` hold the source language without naming it.
  const inLocaleFolder = file.replace(/(?<=^|[\\/])(values|Base)(?=(?:\.lproj)?[\\/][^\\/]+$)/, (folder) =>
    folder === 'Base' ? tag : `values-${tag}`,
  )
  if (inLocaleFolder !== file) return inLocaleFolder
  const separator = format === 'qt' ? '_' : '.'
  return file.replace(
    /\.(\w+)$/,
    (_, extension: string) => `${separator}${tag}.${extension.replace(/^pot$/, 'po')}`,
  )
}
