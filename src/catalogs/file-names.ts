// The language in a catalog's path.
import { posix } from 'node:path'
import { tagFromNamePart } from '../text/language.ts'
import { catalogFormatOf, spellingsOf } from './format-names.ts'

const PLACES = [
  /(?<=^|\/)[^/]+$/,
  /(?<=[._-])[a-z]{2,3}(?:[-_][A-Z]\w{1,3})?$/,
  /(?<=^|\/)(?!values)[\w-]+(?=(?:\.lproj|\/LC_MESSAGES)\/[^/]+$)/,
  /(?<=(?:^|\/)values-)[\w-]+(?=\/[^/]+$)/,
  /(?<=^|\/)[\w-]+(?=\/[^/]+$)/,
]

/** `fr.json`, `app_fr.ts`, `fr/LC_MESSAGES/app.po`, `fr.lproj/…`, `values-fr/…` and `fr/common.json`. */
export function localeInPath(file: string): { locale: string; start: number; end: number } | undefined {
  const stem = file.replaceAll('\\', '/').slice(0, file.length - posix.extname(file).length)
  for (const place of PLACES) {
    const { 0: part = '', index = 0 } = place.exec(stem) ?? {}
    // Most codes of three letters are also words, such as "msg" or "nav".
    const locale = /^(?!fil|yue|ckb)[a-z]{3}$/i.test(part)
      ? undefined
      : tagFromNamePart(part.replace(/-r(?=[A-Z]{2}$)/, '-'))
    if (locale) return { locale, start: index, end: index + part.length }
  }
  return undefined
}

/** Where the tools of its format look for a catalog's translation. */
export function translationPathOf(file: string, locale: string): string {
  const format = catalogFormatOf(file) ?? 'json'
  const [tag = locale] = spellingsOf(locale, format)
  const found = localeInPath(file)
  if (found)
    return (
      file.slice(0, found.start) +
      (found.locale.replace(/-.*/, '') === locale ? file.slice(found.start, found.end) : tag) +
      file.slice(found.end)
    )
  const moved = file.replace(/(?<=^|[\\/])(values|Base)(?=(?:\.lproj)?[\\/][^\\/]+$)/, (folder) =>
    folder === 'Base' ? tag : `values-${tag}`,
  )
  return moved === file
    ? file.replace(
        /\.(\w+)$/,
        (_, extension: string) => `${format === 'qt' ? '_' : '.'}${tag}.${extension.replace(/^pot$/, 'po')}`,
      )
    : moved
}
