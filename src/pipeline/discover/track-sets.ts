import { posix } from 'node:path'
import { isMediaFile } from '../../media/media-files.ts'
import { byPreference, mediaStemsOf, stemOf } from '../../media/same-stem.ts'
import { listRecordsBeside, type RecordId, SYNC } from '../../store/record-files.ts'
import { formatSubtitleName, parseSubtitleName, type SubtitleName } from '../../subtitles/file-name.ts'
import { isSubtitleFile, SUBTITLE_EXTENSIONS } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { serves } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { extensionOf } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'

export interface SubtitleFile extends SubtitleName {
  file: string
  /** The name's language, or else the source language. */
  locale: string
  isTagged: boolean
}

/** The subtitles of one video: the files in a folder that differ only in language and format. */
export interface TrackSet {
  /** The same for any file of the set, whether or not that file exists. */
  key: string
  /** The one file that is translated from. */
  source: SubtitleFile | undefined
  others: SubtitleFile[]
  /** The records of any of these names, also of files that are gone. */
  records: RecordId[]
  /** In order of preference. */
  media: string[]
}

/** The names in a folder, by what stands before their first dot. Only a group that is asked for is taken apart. */
interface Listing {
  files: Map<string, string[]>
  records: Map<string, RecordId[]>
}

const groupOf = (file: string): string => (posix.basename(file).split('.', 1)[0] ?? '').normalize()

export const membersOf = ({ source, others }: TrackSet): SubtitleFile[] =>
  source ? [source, ...others] : others

/** Where the translation of `source` goes. */
export function translationFileOf(source: SubtitleFile, locale: string): string {
  return posix.join(posix.dirname(source.file), formatSubtitleName({ ...source, locale }))
}

export function describeFile({ config }: Project, file: string): SubtitleFile {
  const name = parseSubtitleName(posix.basename(file), [config.sourceLocale, ...config.locales])
  return { ...name, file, locale: name.locale ?? config.sourceLocale, isTagged: name.locale !== undefined }
}

export function setKey({ file, stem, flags }: SubtitleFile): string {
  return [posix.join(posix.dirname(file), stem), ...flags.map((flag) => flag.toLowerCase()).sort()]
    .join('\0')
    .normalize()
}

async function listFolder({ files }: Project, folder: string): Promise<Listing> {
  const [{ files: names }, records] = await Promise.all([
    files.list(folder),
    listRecordsBeside(files, folder),
  ])
  // Names that start with a dot are editors' and macOS's shadows of the real files.
  return {
    files: groupBy(
      names.filter((name) => !name.startsWith('.')),
      groupOf,
    ),
    records: groupBy(records, ({ source }) => groupOf(source)),
  }
}

/** Of several files in the source language, the one already translated from stays the source. */
function pickSource(
  { config }: Project,
  files: SubtitleFile[],
  records: RecordId[],
  asked: Set<string>,
): SubtitleFile | undefined {
  const rank = (candidate: SubtitleFile): number[] => [
    records.some(({ source, subject }) => source === candidate.file && subject !== SYNC) ? 0 : 1,
    asked.has(candidate.file) ? 0 : 1,
    candidate.locale === config.sourceLocale ? 0 : 1,
    candidate.isTagged ? 0 : 1,
    SUBTITLE_EXTENSIONS.indexOf(extensionOf(candidate.file)),
  ]
  const compare = (a: SubtitleFile, b: SubtitleFile): number => {
    const other = rank(b)
    return (
      rank(a)
        .map((value, index) => value - (other[index] ?? 0))
        .find(Boolean) ?? 0
    )
  }
  return files
    .filter(({ locale }) => serves(locale, config.sourceLocale) && !config.locales.includes(locale))
    .sort(compare)[0]
}

export type Discovery = (files: string[]) => Promise<TrackSet[]>

/** Finds the sets that some files belong to. Each folder is listed once, so make a new one for each run. */
export function createDiscovery(project: Project): Discovery {
  const listings = memoise((folder) => listFolder(project, folder))
  const groups = memoise(async (path) => {
    const [folder, group] = [posix.dirname(path), posix.basename(path)]
    const { files, records } = await listings(folder)
    const near = (files.get(group) ?? []).map((name) => posix.join(folder, name))
    return {
      subtitles: groupBy(
        near.filter(isSubtitleFile).map((file) => describeFile(project, file)),
        setKey,
      ),
      records: groupBy(records.get(group) ?? [], ({ source }) => setKey(describeFile(project, source))),
      media: groupBy(near.filter(isMediaFile).sort(byPreference), stemOf),
    }
  })
  return async (files) => {
    const sets: TrackSet[] = []
    for (const [key, named] of groupBy(
      files.map((file) => describeFile(project, file)),
      setKey,
    )) {
      const { file = '' } = named[0] ?? {}
      const group = await groups(posix.join(posix.dirname(file), groupOf(file)))
      const members = group.subtitles.get(key) ?? []
      const records = group.records.get(key) ?? []
      const source = pickSource(project, members, records, new Set(named.map((name) => name.file)))
      const first = source ?? members[0]
      if (!first) continue
      const media = mediaStemsOf(first.file, [first.locale]).flatMap((stem) => group.media.get(stem) ?? [])
      sets.push({ key, source, others: members.filter((member) => member !== source), records, media })
    }
    return sets
  }
}
