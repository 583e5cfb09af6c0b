// Detects that a file which would be treated as a source is in another language, from its path and its text.
import { isPlainlyEnglish } from '../../text/english.ts'
import {
  findLanguageSpans,
  isUnmistakable,
  type LanguageSpan,
  LOCALE,
  standsApart,
} from '../../text/language-in-path.ts'
import { baseLanguage, englishName } from '../../text/language.ts'
import { weightedLength } from '../../text/scripts.ts'
import type { Project } from '../config/project.ts'
import type { SubtitleFile } from '../discover/subtitle-file.ts'

/** A file that is not in `sourceLocale`, although neither its name nor a rule marks it as a translation. */
export interface ForeignFile {
  file: string
  locale: string
  /** The part of its path that names the language. Undefined if only its text shows the language. */
  span?: LanguageSpan
  /** The file that it seems to be a translation of. */
  source?: string
}

/** The file under examination. */
interface Subject {
  project: Project
  file: string
  texts: string[]
  isTranslatedFrom: boolean
  /** The source language is English, and a quick check shows that the text is. No detector is needed. */
  isEnglish: boolean
  /** Every part of the path that may name a language. */
  allSpans: LanguageSpan[]
}

/** A part of the path that may name another language, with the evidence that it does. */
interface Clue {
  span: LanguageSpan
  /** An existing file whose path differs only in this span. */
  source: string | undefined
  /** Whether that file names the source language there. */
  hasTaggedSource: boolean
  /** Whether it is a language code that can hardly be a word of a title. */
  isClearCode: boolean
  /** Whether it is where people put a language, in a path that does not name the source language. */
  isApart: boolean
  /** Some teams keep the source under each translated line, and such a text can pass for English. */
  mayBeBilingual: boolean
}

/** A code that is also a word (`it`, `no`) needs a text of this many letters to confirm it. */
const ENOUGH_LETTERS = 80

const isSameLanguage = (a: string, b: string): boolean => baseLanguage(a) === baseLanguage(b)

const replaceSpan = (file: string, { start, end }: LanguageSpan, text: string): string =>
  file.slice(0, start) + text + file.slice(end)

/**
 * Two versions of the path: with the span's spelling replaced everywhere, since a folder and the name may
 * both have it, and with only the span replaced.
 */
function replaceLanguage(file: string, spans: LanguageSpan[], span: LanguageSpan, text: string): string[] {
  const mentions = spans.filter(({ spelling }) => spelling === span.spelling)
  const everywhere = mentions.reduceRight((path, mention) => replaceSpan(path, mention, text), file)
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

/** The likely ways to write `tag` in place of the span: as a code or as a name, like the span. */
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
    // Skip a candidate that cannot be read. Its error does not belong to the file being examined.
    if (await files.read(file).catch(() => undefined)) return file
  }
  return undefined
}

/**
 * Collects the evidence for each span, and returns the strongest clue first: in `es/do-it.srt`, the
 * folder comes before `it`.
 */
async function findClues(subject: Subject, spans: LanguageSpan[]): Promise<Clue[]> {
  const { project, file, allSpans, isEnglish, isTranslatedFrom } = subject
  const { sourceLocale } = project.config
  const namesSourceLanguage = allSpans.some(
    (span) => isSameLanguage(span.tag, sourceLocale) && standsApart(file, span),
  )
  // As in `talk.chs&eng.srt` and `talk.zh-en.srt`.
  const isJoinedToSourceCode = (span: LanguageSpan): boolean =>
    span.placeholder === LOCALE &&
    allSpans.some(
      ({ tag, start, end }) =>
        isSameLanguage(tag, sourceLocale) &&
        /^[-_.&+]$/.test(file.slice(span.end, start) || file.slice(end, span.start)),
    )
  const clues: Clue[] = []
  for (const span of spans) {
    const isClearCode = span.placeholder === LOCALE && isUnmistakable(span.spelling)
    const isApart = standsApart(file, span) && !namesSourceLanguage
    const isClearlyApart = isApart && (isClearCode || span.placeholder !== LOCALE)
    const mayBeBilingual = !isTranslatedFrom && (isClearlyApart || isJoinedToSourceCode(span))
    if (isEnglish && !isClearCode && !mayBeBilingual) continue
    const tagged = await findExisting(
      project,
      spellingsOf(sourceLocale, span).flatMap((text) => replaceLanguage(file, allSpans, span, text)),
    )
    const source = tagged ?? (await findExisting(project, [withoutSpan(file, span)]))
    clues.push({ span, source, isClearCode, isApart, mayBeBilingual, hasTaggedSource: tagged !== undefined })
  }
  const hasSource = ({ source }: Clue): number => Number(source !== undefined)
  return clues.sort((a, b) => hasSource(b) - hasSource(a) || Number(b.isClearCode) - Number(a.isClearCode))
}

/** Whether the file is in the clue's language. The weaker the clue, the more the text has to show. */
async function isConfirmed(
  { project, texts, isEnglish, isTranslatedFrom }: Subject,
  clue: Clue,
): Promise<boolean> {
  const { sourceLocale } = project.config
  const { span, source, isClearCode, isApart, mayBeBilingual, hasTaggedSource } = clue
  // `fr/talk.srt` beside `en/talk.srt` is the French file, even while it is an untranslated copy.
  if (isClearCode && hasTaggedSource) return true
  if (isEnglish && !mayBeBilingual) return false

  const { isHardlyIn, isPartlyIn, isRatherIn } = await import('../../text/detect-language.ts')
  if (mayBeBilingual && isPartlyIn(texts, span.tag, sourceLocale)) return true
  if (isEnglish || (source === undefined && !isApart)) return false

  const isLong = weightedLength(texts.join(' ')) >= ENOUGH_LETTERS
  const isInNamedLanguage = isRatherIn(texts, span.tag, sourceLocale)
  if (isInNamedLanguage && (isLong || isClearCode || source !== undefined)) return true
  // The detector lacks many small languages, but can still tell that a text is not in the source language.
  if (isInNamedLanguage === undefined && isLong && isHardlyIn(texts, sourceLocale)) return true

  // If the text is inconclusive, a strong clue is enough, unless the file already has translations.
  const isInconclusive = isRatherIn(texts, sourceLocale, span.tag) !== true
  return isInconclusive && !isTranslatedFrom && (isClearCode || hasTaggedSource)
}

/**
 * Returns undefined if the file seems to be in the source language. `texts` are its cues. If records
 * have it as a source, set `isTranslatedFrom`, and more evidence is needed.
 */
export async function findOtherLanguage(
  project: Project,
  file: string,
  texts: string[],
  isTranslatedFrom: boolean,
): Promise<ForeignFile | undefined> {
  const { sourceLocale, locales } = project.config
  const isEnglish = baseLanguage(sourceLocale) === 'en' && isPlainlyEnglish(texts)
  const allSpans = findLanguageSpans(file, [...locales, sourceLocale])
  const subject: Subject = { project, file, texts, isTranslatedFrom, isEnglish, allSpans }
  // The file name comes before its folders, and `pt-BR` before `pt`.
  const spans = allSpans
    .filter(({ tag }) => !isSameLanguage(tag, sourceLocale))
    .sort((a, b) => b.end - a.end || a.start - b.start)

  for (const clue of await findClues(subject, spans)) {
    const { span, source } = clue
    if (await isConfirmed(subject, clue)) return { file, locale: span.tag, span, source }
  }

  // No clue in the path was confirmed, so go by the text alone.
  if (isEnglish) return undefined
  const locale = (await import('../../text/detect-language.ts')).detectOtherLanguage(texts, sourceLocale)
  if (locale === undefined) return undefined
  const span = spans.find(({ tag }) => isSameLanguage(tag, locale))
  return { file, locale: span?.tag ?? locale, span }
}

/** Finds existing files that look like translations of `file`, such as `fr/talk.srt` for `en/talk.srt`. */
export async function findLookalikeTranslations(
  project: Project,
  { file, isTagged }: SubtitleFile,
  locales: string[],
): Promise<ForeignFile[]> {
  const { sourceLocale } = project.config
  const all = findLanguageSpans(file, [sourceLocale])
  // For `talk.en.srt`, look only at the folders. Translations beside it are already found by name.
  const limit = isTagged ? file.lastIndexOf('/') : file.length
  const sourceSpan = all.findLast(({ tag, end }) => end <= limit && isSameLanguage(tag, sourceLocale))
  if (!sourceSpan) return []
  const unclaimed: ForeignFile[] = []
  for (const locale of locales) {
    const candidates = spellingsOf(locale, sourceSpan).flatMap((text) =>
      replaceLanguage(file, all, sourceSpan, text),
    )
    const found = await findExisting(project, candidates)
    if (found === undefined) continue
    const span = findLanguageSpans(found, [locale]).findLast(({ tag }) => isSameLanguage(tag, locale))
    unclaimed.push({ file: found, locale, span, source: file })
  }
  return unclaimed
}
