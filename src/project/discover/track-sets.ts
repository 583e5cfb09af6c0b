import { isTranslationRecord, type RecordId } from '../../store/record-files.ts'
import { isSubtitleFile, SUBTITLE_EXTENSIONS } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { matchesLocale } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { extensionOf } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import type { ForeignFile } from '../read/other-language.ts'
import { createFolders } from './folders.ts'
import { formatVariantsOf, matchSources, rulesOf } from './layout.ts'
import { createMediaPairing, type PairedMedia } from './pair-media.ts'
import { createPlacements } from './placements.ts'
import { describeName, nameKey, type SubtitleFile, translationFileOf } from './subtitle-file.ts'
import { createTargetFiles } from './target-files.ts'

/** The subtitles of one video: the files that differ only in language and format. */
export interface TrackSet extends PairedMedia {
  /** The same for any file of the set, whether or not that file exists. */
  key: string
  /** The one file that is translated from. */
  source: SubtitleFile | undefined
  /** One that has `targets` is the source in another format, which a rule asks for translations in too. */
  others: SubtitleFile[]
  /** The records of any of these names, also of files that are gone. */
  records: RecordId[]
  /** Whether the kinds and languages of its files go by their content too, and not only by their paths. */
  isInspected?: boolean
  /** Where the file that its path makes the source is in another language. */
  stray?: ForeignFile
}

export const membersOf = ({ source, others }: TrackSet): SubtitleFile[] =>
  source ? [source, ...others] : others

/** Of several files in the source language, the one already translated from stays the source. */
function pickSource(
  { config }: Project,
  files: SubtitleFile[],
  records: RecordId[],
  asked: Set<string>,
): SubtitleFile | undefined {
  const rank = (candidate: SubtitleFile): number[] => [
    records.some((id) => id.source === candidate.file && isTranslationRecord(id)) ? 0 : 1,
    candidate.isPlaced ? 0 : 1,
    candidate.isPlaced || asked.has(candidate.file) ? 0 : 1,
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
  return files.filter((name) => isInSourceLanguage(config, name)).sort(compare)[0]
}

const isInSourceLanguage = (config: Project['config'], { locale }: SubtitleFile): boolean =>
  matchesLocale(locale, config.sourceLocale) && !config.locales.includes(locale)

export type Discovery = (files: string[]) => Promise<TrackSet[]>

/** Finds the sets that some files belong to. Each folder is listed once, so make a new one for each run. */
export function createDiscovery(project: Project): Discovery {
  const { config } = project
  const folders = createFolders(project.files)
  const placements = createPlacements(project, folders)
  const targetFiles = createTargetFiles(project, folders, placements)
  const pairMedia = createMediaPairing(project, folders)
  const describe = memoise((file) => describeName(config, file))
  const keyOf = (file: string): string => nameKey(describe(file))

  /** The files and records beside `file` whose names differ from it only in language and format. */
  async function findNamedAlike(file: string): Promise<{ files: string[]; records: RecordId[] }> {
    const isAlike = (other: string): boolean => isSubtitleFile(other) && keyOf(other) === keyOf(file)
    const [files, records] = await Promise.all([folders.namesakes(file), folders.namesakeRecords(file)])
    return { files: files.filter(isAlike), records: records.filter(({ source }) => isAlike(source)) }
  }

  /** The paths, existing or not, that rules name as the source of `file`'s set. Without a rule, its own. */
  async function findAnchors(file: string): Promise<string[]> {
    const own = (await placements.of(file))?.source ?? file
    if (rulesOf(config).length === 0) return [own]
    const { files, records } = await findNamedAlike(own)
    const anchors = new Set<string>()
    for (const other of [own, ...files, ...records.map(({ source }) => source)]) {
      if (!isInSourceLanguage(config, describe(other)) || (await placements.of(other))) continue
      for (const variant of formatVariantsOf(config, other)) anchors.add(variant)
    }
    return anchors.size > 0 ? [...anchors].sort() : [own]
  }

  /** Adds what a rule says of a source. */
  async function withRule(name: SubtitleFile, translations: SubtitleFile[]): Promise<SubtitleFile> {
    const matches = isInSourceLanguage(config, name) ? matchSources(config, name.file) : []
    if (matches.length === 0) return name
    const targets = new Map<string, string>()
    for (const locale of config.locales) {
      const existing = translations.find(
        (other) => other.locale === locale && extensionOf(other.file) === extensionOf(name.file),
      )
      const file = existing?.file ?? (await targetFiles.fileFor(name.file, locale))
      if (file !== undefined) targets.set(locale, file)
    }
    return { ...name, isPlaced: true, kind: matches.find(({ rule }) => rule.kind)?.rule.kind, targets }
  }

  async function findSet(key: string, anchors: string[], asked: Set<string>): Promise<TrackSet | undefined> {
    const placed: SubtitleFile[] = []
    for (const anchor of anchors) {
      for (const { file, match } of await placements.translationsOf(anchor)) {
        const { flags } = describe(anchor)
        placed.push({ ...describe(file), flags, locale: match.locale, isTagged: true, isPlaced: true })
      }
    }
    const alike = await Promise.all(anchors.map(findNamedAlike))
    const named: SubtitleFile[] = []
    for (const file of new Set(alike.flatMap(({ files }) => files)))
      if (!(await placements.of(file))) named.push(await withRule(describe(file), placed))
    const records = new Set<RecordId>()
    for (const id of alike.flatMap((group) => group.records))
      if (!(await placements.of(id.source))) records.add(id)
    for (const { file } of placed)
      for (const id of await folders.namesakeRecords(file))
        if (id.source === file && !isTranslationRecord(id)) records.add(id)

    const source = pickSource(project, named, [...records], asked)
    const others = [...named.filter((name) => name !== source), ...placed]
    const first = source ?? others[0]
    if (!first) return undefined
    if (source && rulesOf(config).length > 0) {
      const sources = [source, ...named].map(({ file }) => file)
      for (const locale of config.locales)
        await targetFiles.requireFree(translationFileOf(source, locale), sources)
    }
    return { key, source, others, records: [...records], ...(await pairMedia(first)) }
  }

  return async (files) => {
    const located = await Promise.all(files.map(async (file) => ({ file, anchors: await findAnchors(file) })))
    const sets: TrackSet[] = []
    for (const [key, group] of groupBy(located, ({ file, anchors }) => keyOf(anchors[0] ?? file))) {
      const anchors = [...new Set(group.flatMap((each) => each.anchors))]
      const set = await findSet(key, anchors, new Set(group.map(({ file }) => file)))
      if (set) sets.push(set)
    }
    return sets
  }
}
