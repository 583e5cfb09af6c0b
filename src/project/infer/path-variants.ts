// Lists the ways in which a path can be read as naming a language. `fr/learn-french.srt` has three variants:
// the language is the folder, the last word, or both.
import { posix } from 'node:path'
import { isTrackWord, KIND_WORDS, wordsOf } from '../../media/titles.ts'
import { isFlag } from '../../subtitles/file-name.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { groupBy } from '../../text/group-by.ts'
import { EXPORTERS_SUFFIX, findLanguageSpans, type LanguageSpan } from '../../text/language-in-path.ts'
import { baseLanguage } from '../../text/language.ts'
import { withoutExtension } from '../../text/paths.ts'

export interface Variant {
  /** The parts of the path that name the language. */
  spans: LanguageSpan[]
  locale: string
  /** The path with a placeholder for each span. */
  template: string
}

/** A path names its language at most in a folder, in the file name, and once more in the title. */
const MAX_MENTIONS = 3

function toTemplate(file: string, spans: LanguageSpan[]): string {
  return spans.reduceRight(
    (path, { start, end, placeholder }) => path.slice(0, start) + placeholder + path.slice(end),
    file,
  )
}

/** Like `toTemplate`, but keeps an exporter's suffix: `talk.[locale]-orig.vtt`. */
export function toLiteralTemplate(file: string, spans: LanguageSpan[]): string {
  const trim = (span: LanguageSpan): LanguageSpan => ({
    ...span,
    end: span.start + span.spelling.replace(EXPORTERS_SUFFIX, '').length,
  })
  return toTemplate(file, spans.map(trim))
}

/** The non-empty subsets, largest first. */
function subsetsOf<T>(items: T[]): T[][] {
  const all = items.reduce<T[][]>((sets, item) => [...sets, ...sets.map((set) => [...set, item])], [[]])
  return all
    .slice(1)
    .toReversed()
    .sort((a, b) => b.length - a.length)
}

/** Within one language, variants with more spans come first. */
export function variantsOf(file: string, knownLocales: string[]): Variant[] {
  const all = findLanguageSpans(file, knownLocales)
  // Prefer `pt-BR` as a whole to the `pt` and `BR` inside it.
  const isInside = (span: LanguageSpan): boolean =>
    all.some((other) => other !== span && other.start <= span.start && other.end >= span.end)
  const byLanguage = groupBy(
    all.filter((span) => !isInside(span)),
    ({ tag }) => baseLanguage(tag),
  )
  const whole = [...byLanguage.values()]
    .toReversed()
    .flatMap((spans) => subsetsOf(spans.slice(-MAX_MENTIONS)))
  // Keep the inner spans as a last resort: in `intro_to_de`, `de` is German, and `to_de` is not Tongan.
  const parts = all.filter(isInside).map((span) => [span])
  return [...whole, ...parts].map((spans) => ({
    spans,
    locale: spans.map(({ tag }) => tag).sort((a, b) => b.length - a.length)[0] ?? '',
    template: toTemplate(file, spans),
  }))
}

/**
 * A key that is equal for all files of one track, whatever their author and layout. It is the words of the
 * template, without the language and without words such as "subtitles".
 */
export function identityOf(template: string): string {
  const words = wordsOf(withoutExtension(template).replace(/\[locale\]|\[language\]/g, ' '))
  const identifiesTrack = (word: string): boolean =>
    !isTrackWord(word) || isFlag(word) || !isSpeech(KIND_WORDS.get(word))
  return words
    .filter(identifiesTrack)
    .map((word) => KIND_WORDS.get(word) ?? word)
    .join(' ')
}

const AUTOMATIC_WORD = /(?<![a-z])(?:auto|autogen|generated|orig|whisper)(?![a-z])/i
/** How yt-dlp names YouTube's automatic translation from English: `talk.fr-en.vtt`. */
const AUTOMATIC_TRANSLATION = /\.(?:[a-z]{2,3}(?:-[A-Z][A-Za-z]+)?|\[locale\])-en\.\w+$/

/** Whether the file name marks it as machine-made captions. */
export function isAutomatic(path: string): boolean {
  const name = posix.basename(path)
  return AUTOMATIC_WORD.test(name) || AUTOMATIC_TRANSLATION.test(name)
}
