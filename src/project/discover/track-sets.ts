// Groups subtitle files into track sets, and picks each set's source.
import { isTranslationRecord, type RecordId } from '../../store/record-files.ts'
import { SUBTITLE_EXTENSIONS, writtenExtensionOf } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { matchesLocale } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { extensionOf } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import type { ForeignFile } from '../read/other-language.ts'
import { createFolders, type Folders } from './folders.ts'
import { isSubtitleOf } from './json-sources.ts'
import { formatVariantsOf, matchSources, rulesOf } from './layout.ts'
import { createMediaPairing, type PairedMedia } from './pair-media.ts'
import { createPlacements, type Placements } from './placements.ts'
import { describeName, nameKey, type SubtitleFile, translationFileOf } from './subtitle-file.ts'
import { createTargetFiles, type TargetFiles } from './target-files.ts'

/** The subtitles of one video: the files that differ only in language and format. */
export interface TrackSet extends PairedMedia {
  /** The same key results from any file of the set, whether or not that file exists. */
  key: string
  /** The one file that is translated from. */
  source: SubtitleFile | undefined
  /** The other files. One that has `targets` is the source in another format, which a rule translates too. */
  others: SubtitleFile[]
  /** The records of the set's files, including files that no longer exist. */
  records: RecordId[]
  /** Whether `inspectSet` has checked the kinds and languages against the files' content. */
  isInspected?: boolean
  /** Set if the file that would be the source, by its path, is in another language. */
  otherLanguage?: ForeignFile
}

export const membersOf = ({ source, others }: TrackSet): SubtitleFile[] =>
  source ? [source, ...others] : others

/**
 * Picks the source among the files in the source language. `rank` lists the criteria in order, and lower
 * wins. The first keeps a file that already has translations as the source.
 */
function pickSource(
  { config }: Project,
  files: SubtitleFile[],
  records: RecordId[],
  requested: Set<string>,
): SubtitleFile | undefined {
  const rank = (candidate: SubtitleFile): number[] => [
    records.some((id) => id.source === candidate.file && isTranslationRecord(id)) ? 0 : 1,
    candidate.isPlaced ? 0 : 1,
    candidate.isPlaced || requested.has(candidate.file) ? 0 : 1,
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

/** The project, with the caches that one discovery shares. */
interface Context {
  project: Project
  folders: Folders
  placements: Placements
  targetFiles: TargetFiles
  pairMedia: (subtitle: SubtitleFile) => Promise<PairedMedia>
  describe: (file: string) => SubtitleFile
}

/** The files and records beside `file` whose names differ from it only in language and format. */
async function findNamedAlike(
  { project, folders, describe }: Context,
  file: string,
): Promise<{ files: string[]; records: RecordId[] }> {
  const isAlike = (other: string): boolean =>
    isSubtitleOf(project.config, other) && nameKey(describe(other)) === nameKey(describe(file))
  const [files, records] = await Promise.all([folders.namesakes(file), folders.namesakeRecords(file)])
  return { files: files.filter(isAlike), records: records.filter(({ source }) => isAlike(source)) }
}

/**
 * The anchors of a file's set: the paths, existing or not, that rules match as its source. If no rule
 * does, the file is its own anchor.
 */
async function findAnchors(context: Context, file: string): Promise<string[]> {
  const { project, placements, describe } = context
  const { config } = project
  const start = (await placements.of(file))?.source ?? file
  if (rulesOf(config).length === 0) return [start]
  const { files, records } = await findNamedAlike(context, start)
  const anchors = new Set<string>()
  for (const other of [start, ...files, ...records.map(({ source }) => source)]) {
    if (!isInSourceLanguage(config, describe(other)) || (await placements.of(other))) continue
    for (const variant of formatVariantsOf(config, other)) anchors.add(variant)
  }
  return anchors.size > 0 ? [...anchors].sort() : [start]
}

/** The existing files that rules match as translations of the anchors. */
async function findPlaced({ placements, describe }: Context, anchors: string[]): Promise<SubtitleFile[]> {
  const placed: SubtitleFile[] = []
  for (const anchor of anchors) {
    for (const { file, match } of await placements.translationsOf(anchor)) {
      const { flags } = describe(anchor)
      placed.push({ ...describe(file), flags, locale: match.locale, isTagged: true, isPlaced: true })
    }
  }
  return placed
}

/** If a rule matches the file as a source, adds the rule's kind and the paths of its translations. */
async function withRule(
  { project: { config }, targetFiles }: Context,
  name: SubtitleFile,
  translations: SubtitleFile[],
): Promise<SubtitleFile> {
  const matches = isInSourceLanguage(config, name) ? matchSources(config, name.file) : []
  if (matches.length === 0) return name
  const targets = new Map<string, string>()
  for (const locale of config.locales) {
    const existing = translations.find(
      (other) => other.locale === locale && extensionOf(other.file) === writtenExtensionOf(name.file),
    )
    const file = existing?.file ?? (await targetFiles.fileFor(name.file, locale))
    if (file !== undefined) targets.set(locale, file)
  }
  return { ...name, isPlaced: true, kind: matches.find(({ rule }) => rule.kind)?.rule.kind, targets }
}

/** A file that a rule makes a translation is never translated from, so its translation records are skipped. */
async function collectRecords(
  { folders, placements }: Context,
  namedAlike: RecordId[],
  placed: SubtitleFile[],
): Promise<RecordId[]> {
  const records = new Set<RecordId>()
  for (const id of namedAlike) if (!(await placements.of(id.source))) records.add(id)
  for (const { file } of placed) {
    for (const id of await folders.namesakeRecords(file))
      if (id.source === file && !isTranslationRecord(id)) records.add(id)
  }
  return [...records]
}

async function findSet(
  context: Context,
  key: string,
  anchors: string[],
  requested: Set<string>,
): Promise<TrackSet | undefined> {
  const { project, placements, targetFiles, describe } = context
  const { config } = project
  const placed = await findPlaced(context, anchors)
  const alike = await Promise.all(anchors.map((anchor) => findNamedAlike(context, anchor)))
  const named: SubtitleFile[] = []
  for (const file of new Set(alike.flatMap(({ files }) => files)))
    if (!(await placements.of(file))) named.push(await withRule(context, describe(file), placed))
  const alikeRecords = alike.flatMap((group) => group.records)
  const records = await collectRecords(context, alikeRecords, placed)

  const source = pickSource(project, named, records, requested)
  const others = [...named.filter((name) => name !== source), ...placed]
  const first = source ?? others[0]
  if (!first) return undefined
  if (source && rulesOf(config).length > 0) {
    const sources = [source, ...named].map(({ file }) => file)
    for (const locale of config.locales)
      await targetFiles.requireFree(translationFileOf(source, locale), sources)
  }
  return { key, source, others, records, ...(await context.pairMedia(first)) }
}

/**
 * Returns a function that finds the sets that some files belong to. It caches folder listings, so create
 * a new one for each run.
 */
export function createDiscovery(project: Project): Discovery {
  const folders = createFolders(project.files)
  const placements = createPlacements(project, folders)
  const describe = memoise((file) => describeName(project.config, file))
  const context: Context = {
    project,
    folders,
    placements,
    targetFiles: createTargetFiles(project, folders, placements),
    pairMedia: createMediaPairing(project, folders),
    describe,
  }
  return async (files) => {
    const located = await Promise.all(
      files.map(async (file) => ({ file, anchors: await findAnchors(context, file) })),
    )
    const sets: TrackSet[] = []
    for (const [key, group] of groupBy(located, ({ file, anchors }) =>
      nameKey(describe(anchors[0] ?? file)),
    )) {
      const anchors = [...new Set(group.flatMap((each) => each.anchors))]
      const set = await findSet(context, key, anchors, new Set(group.map(({ file }) => file)))
      if (set) sets.push(set)
    }
    return sets
  }
}
