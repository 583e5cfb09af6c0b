// Notices that a file which would be taken for a source is in another language.
import { isPlainlyEnglish } from '../../text/english.ts'
import {
  findLanguageSpans,
  isUnmistakable,
  type LanguageSpan,
  LOCALE,
  standsApart,
} from '../../text/language-in-path.ts'
import { baseLanguage, englishName } from '../../text/language.ts'
import { weightOf } from '../../text/scripts.ts'
import type { Project } from '../config/project.ts'
import type { SubtitleFile } from '../discover/subtitle-file.ts'

/** A file in another language than `sourceLocale`, which no name or rule accounts for. */
export interface ForeignFile {
  file: string
  locale: string
  /** Where its path names the language. Absent if only its text shows it. */
  span?: LanguageSpan
  /** The file that it seems to be a translation of. */
  source?: string
}

/** A stretch of a path that may name another language, and what speaks for that. */
interface Clue {
  span: LanguageSpan
  /** The existing file that differs only in this stretch. */
  source: string | undefined
  /** Whether that file names the source language there. */
  hasTaggedSource: boolean
  /** Whether the spelling can hardly be a word of a title. */
  isPlain: boolean
  /** Whether it stands where people put a language, in a path that does not name the source language. */
  isApart: boolean
  mayBeBilingual: boolean
}

/** Where a code may as well be a word (`it`, `no`), the text must have this many letters to confirm it. */
const ENOUGH_LETTERS = 80

const replaceSpan = (file: string, { start, end }: LanguageSpan, text: string): string =>
  file.slice(0, start) + text + file.slice(end)

/** The path with every mention of the span's language replaced, since a folder and a name may both have one. */
function replaceLanguage(file: string, spans: LanguageSpan[], span: LanguageSpan, text: string): string[] {
  const twins = spans.filter(({ spelling }) => spelling === span.spelling)
  const everywhere = twins.reduceRight((path, twin) => replaceSpan(path, twin, text), file)
  return [...new Set([everywhere, replaceSpan(file, span, text)])]
}

/** The path without the span and its separator: `talk.srt` for `talk-fr.srt` and for `fr/talk.srt`. */
function withoutSpan(file: string, { start, end }: LanguageSpan): string {
  const before = file.slice(0, start)
  const after = file.slice(end)
  if (/[[(]$/.test(before) && /^[\])]/.test(after)) return before.replace(/[-_. ]*[[(]$/, '') + after.slice(1)
  return /(?:^|\/)$/.test(before)
    ? before + after.replace(/^(?:[-_ ]+|\/|\.(?=.*\.))/, '')
    : before.replace(/[-_. ]+$/, '') + after
}

function spellingsOf(tag: string, { placeholder }: LanguageSpan): string[] {
  const name = englishName(baseLanguage(tag))
  if (placeholder !== LOCALE) return [name.toLowerCase(), name]
  const { language, region } = new Intl.Locale(tag).maximize()
  return [
    ...new Set([tag, language, language.toUpperCase(), `${language}-${region}`, `${language}_${region}`]),
  ]
}

async function findExisting({ files }: Project, candidates: string[]): Promise<string | undefined> {
  for (const file of candidates) {
    // One that is too large to read is not the concern of the file that asks.
    if (await files.read(file).catch(() => undefined)) return file
  }
  return undefined
}

/**
 * `texts` are the file's cues. `isTranslatedFrom` says that records have it as a source, which then takes
 * more evidence to overturn.
 */
export async function findOtherLanguage(
  project: Project,
  file: string,
  texts: string[],
  isTranslatedFrom: boolean,
): Promise<ForeignFile | undefined> {
  const { sourceLocale, locales } = project.config
  const isSourceLanguage = ({ tag }: LanguageSpan): boolean =>
    baseLanguage(tag) === baseLanguage(sourceLocale)
  const isEnglish = baseLanguage(sourceLocale) === 'en' && isPlainlyEnglish(texts)
  const all = findLanguageSpans(file, [...locales, sourceLocale])
  const isTagged = all.some((span) => isSourceLanguage(span) && standsApart(file, span))
  // `pt-BR` before `pt`, and the name before its folders.
  const spans = all
    .filter((span) => !isSourceLanguage(span))
    .sort((a, b) => b.end - a.end || a.start - b.start)

  const clues: Clue[] = []
  for (const span of spans) {
    const isPlain = span.placeholder === LOCALE && isUnmistakable(span.spelling)
    const isApart = standsApart(file, span) && !isTagged
    // Some teams keep the source under each line of a translation, and the text then passes for English.
    const mayBeBilingual = isApart && !isTranslatedFrom && (isPlain || span.placeholder !== LOCALE)
    if (isEnglish && !isPlain && !mayBeBilingual) continue
    const tagged = await findExisting(
      project,
      spellingsOf(sourceLocale, span).flatMap((text) => replaceLanguage(file, all, span, text)),
    )
    const source = tagged ?? (await findExisting(project, [withoutSpan(file, span)]))
    clues.push({ span, source, isPlain, isApart, mayBeBilingual, hasTaggedSource: tagged !== undefined })
  }
  // In `es/do-it.srt`, the folder is the better clue.
  const strengthOf = ({ source, isPlain }: Clue): number => 2 * Number(source !== undefined) + Number(isPlain)
  clues.sort((a, b) => strengthOf(b) - strengthOf(a))

  for (const { span, source, isPlain, isApart, mayBeBilingual, hasTaggedSource } of clues) {
    const stray = { file, locale: span.tag, span, source }
    // `fr/talk.srt` beside `en/talk.srt` is the French file, even while it is an untranslated copy.
    if (isPlain && hasTaggedSource) return stray
    if (isEnglish && !mayBeBilingual) continue

    const { isHardlyIn, isPartlyIn, isRatherIn } = await import('../../text/detect-language.ts')
    if (mayBeBilingual && isPartlyIn(texts, span.tag, sourceLocale)) return stray
    if (isEnglish || (source === undefined && !isApart)) continue
    const isLong = weightOf(texts.join(' ')) >= ENOUGH_LETTERS
    const isInNamed = isRatherIn(texts, span.tag, sourceLocale)
    if (isInNamed && (isLong || isPlain || source !== undefined)) return stray
    // The detector lacks many small languages, but can still tell that their text is not the source's.
    if (isInNamed === undefined && isLong && isHardlyIn(texts, sourceLocale)) return stray
    const isUndecided = isRatherIn(texts, sourceLocale, span.tag) !== true
    if (isUndecided && !isTranslatedFrom && (isPlain || hasTaggedSource)) return stray
  }

  if (isEnglish) return undefined
  const locale = (await import('../../text/detect-language.ts')).detectOtherLanguage(texts, sourceLocale)
  if (locale === undefined) return undefined
  const span = spans.find(({ tag }) => baseLanguage(tag) === baseLanguage(locale))
  return { file, locale: span?.tag ?? locale, span }
}

/** The files that would be the translations of `file` if a rule said so: `fr/talk.srt` for `en/talk.srt`. */
export async function findUnclaimed(
  project: Project,
  { file, isTagged }: SubtitleFile,
  locales: string[],
): Promise<ForeignFile[]> {
  const { sourceLocale } = project.config
  const all = findLanguageSpans(file, [sourceLocale])
  // The translations of `talk.en.srt` in its own folder are found by their names.
  const limit = isTagged ? file.lastIndexOf('/') : file.length
  const own = all.findLast(({ tag, end }) => end <= limit && baseLanguage(tag) === baseLanguage(sourceLocale))
  if (!own) return []
  const strays: ForeignFile[] = []
  for (const locale of locales) {
    const candidates = spellingsOf(locale, own).flatMap((text) => replaceLanguage(file, all, own, text))
    const found = await findExisting(project, candidates)
    if (found === undefined) continue
    const span = findLanguageSpans(found, [locale]).findLast(
      ({ tag }) => baseLanguage(tag) === baseLanguage(locale),
    )
    strays.push({ file: found, locale, span, source: file })
  }
  return strays
}
