// Decides the role of each file in a track set, from names and records alone.
import { isTranslationRecord, type RecordId } from '../../store/record-files.ts'
import { writtenExtensionOf } from '../../subtitles/format-names.ts'
import { baseLanguage, matchesLocale } from '../../text/language.ts'
import { extensionOf } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import { isDelivery, isDependency } from './scope.ts'
import {
  defaultTranslationFile,
  describeName,
  type SubtitleFile,
  translationFileOf,
} from './subtitle-file.ts'
import type { TrackSet } from './track-sets.ts'

export interface LanguageAssignment {
  locale: string
  name: SubtitleFile
  /**
   * Whether a person supplied the file. This goes by its name only: a file that turns out to have no record
   * counts as supplied too.
   */
  isSupplied: boolean
  /** If rules name the source in more formats: each of those sources, with its translation. */
  copies: { source: SubtitleFile; name: SubtitleFile }[]
}

export interface Assignment {
  /**
   * True for files in `node_modules` or in build output. They are converted, but nothing is written beside
   * them.
   */
  isReadOnly: boolean
  /** One for each configured language. */
  languages: LanguageAssignment[]
  /**
   * The remaining files. Each is a track of its own, unless another file (`rival`) already has its language,
   * or it is a recorded translation into a language that is not configured.
   */
  rest: { name: SubtitleFile; rival: SubtitleFile | undefined; isRecorded: boolean }[]
}

/** Repositories write Simplified Chinese as `zh`, `zh-Hans` or `zh-CN`, and Traditional as `zh-Hant` or `zh-TW`. */
const isSameChinese = (tag: string, wanted: string): boolean =>
  baseLanguage(tag) === 'zh' &&
  new Intl.Locale(tag).maximize().baseName === new Intl.Locale(wanted).maximize().baseName

const isSameFormat = (a: SubtitleFile, b: SubtitleFile): boolean =>
  writtenExtensionOf(a.file) === writtenExtensionOf(b.file)

function describeTranslation({ config }: Project, source: SubtitleFile, locale: string): SubtitleFile {
  const file = translationFileOf(source, locale)
  const isPlaced = source.isPlaced === true || file !== defaultTranslationFile(source, locale)
  return {
    ...describeName(config, file),
    flags: source.flags,
    kind: source.kind,
    locale,
    isTagged: true,
    isPlaced,
  }
}

/**
 * A shared package with no configuration is built with the options of each app that imports from it. An app also
 * gets the languages that the others added, as it would a person's.
 */
function localesOf(project: Project, source: SubtitleFile | undefined, records: RecordId[]): string[] {
  const { config, configFile, isBorrowed } = project
  if (!isBorrowed || configFile !== undefined || source?.isPlaced) return config.locales
  const recorded = records.filter((id) => id.source === source?.file && isTranslationRecord(id))
  return [...new Set([...config.locales, ...recorded.map(({ suffix }) => suffix)])]
}

export function assignTracks(
  project: Project,
  { source, others, records, otherLanguage }: TrackSet,
): Assignment {
  const locales = localesOf(project, source, records)
  const first = source ?? others[0]
  const isReadOnly = !first || isDependency(first.file) || isDelivery(project, first.file)
  const isRecorded = (locale: string): boolean => records.some(({ suffix }) => suffix === locale)
  const translationOf = (from: SubtitleFile, locale: string): SubtitleFile | undefined =>
    others.find(
      (other) => other.locale === locale && extensionOf(other.file) === writtenExtensionOf(from.file),
    )

  function assign(from: SubtitleFile, locale: string): LanguageAssignment {
    const sameFormat = translationOf(from, locale)
    const exact = others.find((other) => other.locale === locale)
    const near = others.find(
      (other) =>
        (matchesLocale(other.locale, locale) || isSameChinese(other.locale, locale)) &&
        !locales.includes(other.locale) &&
        !isRecorded(other.locale),
    )
    const supplied = sameFormat || isRecorded(locale) ? undefined : (exact ?? near)
    const copies = others
      .filter((other) => other.targets?.has(locale) && !isSameFormat(other, from) && !supplied)
      .map((other) => ({
        source: other,
        name: translationOf(other, locale) ?? describeTranslation(project, other, locale),
      }))
    const name = sameFormat ?? supplied ?? describeTranslation(project, from, locale)
    return { locale, name, isSupplied: supplied !== undefined, copies }
  }

  const isTranslated = source !== undefined && !isReadOnly && source.kind !== 'metadata'
  // A source that is in the wrong language keeps its recorded translations, and gets no new ones.
  const wanted = locales.filter(
    (locale) => !otherLanguage || (isRecorded(locale) && locale !== otherLanguage.locale),
  )
  const languages = isTranslated ? wanted.map((locale) => assign(source, locale)) : []

  const tracks = [...(source ? [source] : []), ...languages.map(({ name }) => name)]
  const copies = languages.flatMap((language) => language.copies.map(({ name }) => name))
  const rest = others
    .filter((name) => !tracks.includes(name) && !copies.includes(name))
    .map((name) => {
      const rival = tracks.find(({ locale }) => locale === name.locale)
      if (!rival && !isRecorded(name.locale)) tracks.push(name)
      return { name, rival, isRecorded: isRecorded(name.locale) }
    })
  return { isReadOnly, languages, rest }
}

/** The tracks that a set has once it is built, in their order. */
export function expectedTracks(project: Project, set: TrackSet): SubtitleFile[] {
  const { languages, rest } = assignTracks(project, set)
  const siblings = rest.filter(({ rival, isRecorded }) => !rival && !isRecorded)
  return [...(set.source ? [set.source] : []), ...[...languages, ...siblings].map(({ name }) => name)]
}
