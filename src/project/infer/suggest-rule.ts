// Suggests the `subtitles` rule that would make a file in another language a translation.
import { findLanguageSpans, LOCALE, spellName } from '../../text/language-in-path.ts'
import type { SubtitleOptions } from '../config/define.ts'
import type { ForeignFile } from '../read/other-language.ts'
import { generalise } from './generalise-paths.ts'

export function suggestRule(
  { file, span, source }: ForeignFile,
  sourceLocale: string,
): SubtitleOptions | undefined {
  if (!span) return undefined
  const mentions = findLanguageSpans(file, [span.tag]).filter(({ spelling }) => spelling === span.spelling)
  const replace = (text: string): string =>
    mentions.reduceRight((path, { start, end }) => path.slice(0, start) + text + path.slice(end), file)
  const sourceSpelling = span.placeholder === LOCALE ? sourceLocale : spellName(sourceLocale, [span.spelling])
  return generalise({ source: source ?? replace(sourceSpelling), target: replace(span.placeholder) })
}
