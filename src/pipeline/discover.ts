import { join, posix } from 'node:path'
import { isMediaFile } from '../media/media-files.ts'
import { byPreference, mediaStemsOf, stemOf } from '../media/same-stem.ts'
import { fileNamesIn } from '../store/files.ts'
import { listRecordsBeside, type RecordId, SYNC } from '../store/record-files.ts'
import { parseSubtitleName, type SubtitleName } from '../subtitles/file-name.ts'
import { isSubtitleFile, SUBTITLE_EXTENSIONS } from '../subtitles/format-names.ts'
import { extensionOf } from '../text/paths.ts'
import { serves } from '../text/language.ts'
import { groupBy } from '../text/group-by.ts'
import type { Project } from './project.ts'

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

interface Listing {
  subtitles: Map<string, SubtitleFile[]>
  records: Map<string, RecordId[]>
  /** By stem. */
  media: Map<string, string[]>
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

async function listFolder(project: Project, folder: string): Promise<Listing> {
  const [names, records] = await Promise.all([
    fileNamesIn(join(project.root, folder)),
    listRecordsBeside(project.root, folder),
  ])
  const files = names.map((name) => posix.join(folder, name))
  const media = files.filter(isMediaFile).sort(byPreference)
  return {
    subtitles: groupBy(
      files.filter(isSubtitleFile).map((file) => describeFile(project, file)),
      setKey,
    ),
    records: groupBy(records, ({ source }) => setKey(describeFile(project, source))),
    media: groupBy(media, stemOf),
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
  const listings = new Map<string, Promise<Listing>>()
  return async (files) => {
    const sets: TrackSet[] = []
    for (const [key, named] of groupBy(
      files.map((file) => describeFile(project, file)),
      setKey,
    )) {
      const folder = posix.dirname(named[0]?.file ?? '')
      const listing = listings.get(folder) ?? listFolder(project, folder)
      listings.set(folder, listing)
      const { subtitles, records: allRecords, media: allMedia } = await listing
      const members = subtitles.get(key) ?? []
      const records = allRecords.get(key) ?? []
      const source = pickSource(project, members, records, new Set(named.map(({ file }) => file)))
      const first = source ?? members[0]
      if (!first) continue
      const stems = mediaStemsOf(first.file, [first.locale])
      const media = stems.flatMap((stem) => allMedia.get(stem) ?? [])
      sets.push({ key, source, others: members.filter((member) => member !== source), records, media })
    }
    return sets
  }
}
