// The ways to read one path as a file in some language. `fr/learn-french.srt` has three.
import { posix } from 'node:path'
import { isTrackWord, KIND_WORDS, wordsOf } from '../../media/titles.ts'
import { isFlag } from '../../subtitles/file-name.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { groupBy } from '../../text/group-by.ts'
import { EXPORTERS_SUFFIX, findLanguageSpans, type LanguageSpan } from '../../text/language-in-path.ts'
import { baseLanguage } from '../../text/language.ts'
import { withoutExtension } from '../../text/paths.ts'

export interface Variant {
  /** The stretches that are taken to name the language. */
  spans: LanguageSpan[]
  locale: string
  /** The path with placeholders in their place. */
  template: string
}

/** A language stands in a folder and in the name at most, and once more in a title. */
const MOST_MENTIONS = 3

export function toTemplate(file: string, spans: LanguageSpan[]): string {
  return spans.reduceRight(
    (path, { start, end, placeholder }) => path.slice(0, start) + placeholder + path.slice(end),
    file,
  )
}

/** The same template with an exporter's suffix kept: `talk.[locale]-orig.vtt`. */
export function toLiteralTemplate(file: string, spans: LanguageSpan[]): string {
  const trim = (span: LanguageSpan): LanguageSpan => ({
    ...span,
    end: span.start + span.spelling.replace(EXPORTERS_SUFFIX, '').length,
  })
  return toTemplate(file, spans.map(trim))
}

function subsetsOf<T>(items: T[]): T[][] {
  const all = items.reduce<T[][]>((sets, item) => [...sets, ...sets.map((set) => [...set, item])], [[]])
  return all
    .slice(1)
    .toReversed()
    .sort((a, b) => b.length - a.length)
}

/** Those that take more of the path for the language come first. */
export function variantsOf(file: string, known: string[]): Variant[] {
  const all = findLanguageSpans(file, known)
  // In `pt-BR`, neither `pt` nor `BR` is a language of its own.
  const isInside = (span: LanguageSpan): boolean =>
    all.some((other) => other !== span && other.start <= span.start && other.end >= span.end)
  const byLanguage = groupBy(
    all.filter((span) => !isInside(span)),
    ({ tag }) => baseLanguage(tag),
  )
  const whole = [...byLanguage.values()]
    .toReversed()
    .flatMap((spans) => subsetsOf(spans.slice(-MOST_MENTIONS)))
  // But `what_is_it` may be a title that ends as a region would, and `intro_to_de` is German and no Tongan.
  const parts = all.filter(isInside).map((span) => [span])
  return [...whole, ...parts].map((spans) => ({
    spans,
    locale: spans.map(({ tag }) => tag).sort((a, b) => b.length - a.length)[0] ?? '',
    template: toTemplate(file, spans),
  }))
}

/**
 * Equal for the files of one track, whoever made them and however they are laid out: the words of the template,
 * without those for the language and for subtitles.
 */
export function identityOf(template: string): string {
  const words = wordsOf(withoutExtension(template).replace(/\[locale\]|\[language\]/g, ' '))
  const isTelling = (word: string): boolean =>
    !isTrackWord(word) || isFlag(word) || !isSpeech(KIND_WORDS.get(word))
  return words
    .filter(isTelling)
    .map((word) => KIND_WORDS.get(word) ?? word)
    .join(' ')
}

export const isAutomatic = (path: string): boolean =>
  /(?<![a-z])(?:auto|autogen|generated|orig|whisper)(?![a-z])/i.test(path.replace(/^.*\//s, ''))

/** Whether the name says who made the file. A new translation is neither the community's nor an exporter's. */
export const namesMaker = (path: string): boolean =>
  isAutomatic(path) || wordsOf(posix.basename(path)).includes('community')
