// Which file of a set is which track. It goes by names and records alone.
import { serves } from '../../text/language.ts'
import type { Project } from '../config/project.ts'
import { isDelivery, isDependency } from './scope.ts'
import { describeFile, type SubtitleFile, type TrackSet, translationFileOf } from './track-sets.ts'

export interface Assignment {
  /** Another package's subtitles are converted as they are. It is not for us to write beside them. */
  isReadOnly: boolean
  /** One for each configured language. A file that is not `isSupplied` may yet prove to be, by having no record. */
  languages: { locale: string; name: SubtitleFile; isSupplied: boolean }[]
  /** The remaining files. One with a `rival` repeats that file's language, and a recorded one is no track either. */
  rest: { name: SubtitleFile; rival: SubtitleFile | undefined; isRecorded: boolean }[]
}

export function assignTracks(project: Project, { source, others, records }: TrackSet): Assignment {
  const { locales } = project.config
  const first = source ?? others[0]
  const isReadOnly = !first || isDependency(first.file) || isDelivery(project, first.file)
  const isRecorded = (locale: string): boolean => records.some(({ subject }) => subject === locale)

  const languages = (isReadOnly ? [] : locales).flatMap((locale) => {
    if (!source) return []
    const exact = others.filter((other) => other.locale === locale)
    const twin = exact.find(({ extension }) => extension.toLowerCase() === source.extension.toLowerCase())
    const near = others.find(
      (other) => serves(other.locale, locale) && !locales.includes(other.locale) && !isRecorded(other.locale),
    )
    const supplied = twin || isRecorded(locale) ? undefined : (exact[0] ?? near)
    return {
      locale,
      name: twin ?? supplied ?? describeFile(project, translationFileOf(source, locale)),
      isSupplied: supplied !== undefined,
    }
  })

  const tracks = [...(source ? [source] : []), ...languages.map(({ name }) => name)]
  const rest = others
    .filter((name) => !tracks.includes(name))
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
