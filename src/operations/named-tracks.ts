// The subtitles that a user names to a command that works on a project, and what each was translated from.
import { stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import picomatch from 'picomatch'
import { notFound } from '../errors.ts'
import { unlessMissing } from '../fs/files.ts'
import type { Run } from '../pipeline/run.ts'
import { withRecordedSteps } from '../plan/cues/recorded-steps.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { filesOf } from '../project/discover/assets.ts'
import { type CatalogSet, findCatalogs } from '../project/discover/find-catalogs.ts'
import { recordedFileOf } from '../project/discover/recorded-file.ts'
import { createScope, projectScope } from '../project/discover/scope.ts'
import { describeFile, type SubtitleFile } from '../project/discover/subtitle-file.ts'
import { membersOf, type TrackSet } from '../project/discover/track-sets.ts'
import { type LoadedSubtitle, requireSubtitle } from '../project/read/load-files.ts'
import { loadRecord } from '../project/read/records.ts'
import { writtenExtensionOf } from '../subtitles/format-names.ts'
import { guessLanguage } from '../subtitles/guess-language.ts'
import type { SubtitleDocument } from '../subtitles/model.ts'
import { pairCues, type Pairing } from '../subtitles/pairing.ts'
import { collapseRepeats } from '../subtitles/simplify.ts'
import type { TrackKind } from '../subtitles/track-kinds.ts'
import { extensionOf } from '../text/paths.ts'
import type { FileSummary } from '../translate/guidance.ts'

/** With fewer than this share of the cues at the same times, two files are not compared cue by cue. */
const LEAST_ALIGNMENT = 0.5

/** Files, folders and globs as files from the root. With none, the project's own. In a folder, only configured catalogs count. */
export async function listNamed(
  project: Project,
  cwd: string,
  paths: string[],
  known?: CatalogSet[],
): Promise<string[]> {
  const catalogs = known ?? (await findCatalogs(project))
  if (paths.length === 0)
    return [...(await projectScope(project).list()), ...catalogs.map(({ source }) => source)]
  const lists = paths.map(async (path) => {
    const file = toProjectFile(project.root, resolve(cwd, path))
    const stats = await unlessMissing(stat(resolve(cwd, path)))
    const isInside = stats ? (other: string) => file === '' || other.startsWith(`${file}/`) : picomatch(file)
    const files = stats?.isFile()
      ? [file]
      : [
          ...(await createScope(project, [file || '.']).list()),
          ...catalogs.flatMap(filesOf).filter((other) => isInside(other)),
        ]
    if (!stats && files.length === 0) throw notFound(path)
    return files
  })
  return [...new Set((await Promise.all(lists)).flat())]
}

export interface OpenTrack {
  file: string
  loaded: LoadedSubtitle
  locale: string
  kind: TrackKind | undefined
  /** Whether it is a translation that a build keeps. */
  isRecorded: boolean
  summary: FileSummary | undefined
  /** `pairing` is absent where the two are timed apart, so that their cues cannot be compared. */
  source?: { file: string; document: SubtitleDocument; locale: string; pairing: Pairing | undefined }
}

export interface TrackHints {
  /** The file that it was translated from, in place of the one that its name leads to. */
  source?: string
  language?: string
}

export async function openTrack(
  { project }: Run,
  file: string,
  set: TrackSet | undefined,
  hints: TrackHints,
): Promise<OpenTrack> {
  const loaded = await requireSubtitle(project, file)
  const members = set ? membersOf(set) : []
  const describe = (path: string): SubtitleFile =>
    members.find((member) => member.file === path) ?? describeFile(project, path)
  const name = describe(file)
  // Of a source in several formats, the one in this file's own has the same cues.
  const twin = set?.others.find(
    (other) =>
      other.locale === set.source?.locale &&
      other.extension === name.extension &&
      other.extension !== set.source.extension,
  )
  const sourceFile = hints.source ?? (twin ?? set?.source)?.file
  // A file with no language in its name is in the source language, unless it is said to have a source.
  const guess = name.isTagged || hints.source === undefined ? undefined : await guessLanguage(loaded.document)
  const locale = hints.language ?? guess ?? name.locale
  const isOwn =
    file !== set?.source?.file && extensionOf(file) === writtenExtensionOf(set?.source?.file ?? '')
  const id = isOwn
    ? set?.records.find(({ source, suffix }) => source === set.source?.file && suffix === locale)
    : undefined
  const record = id && (await loadRecord(project.files, id))?.record
  // Rules may name several files for one language, and a record is about one of them.
  const isRecorded = id !== undefined && (!name.isPlaced || recordedFileOf(project, id, record) === file)
  const track = { file, loaded, locale, kind: name.kind, isRecorded, summary: record?.summary }
  if (sourceFile === undefined || sourceFile === file) return track
  const document = withRecordedSteps(
    collapseRepeats((await requireSubtitle(project, sourceFile)).document),
    record,
  )
  const pairing = pairCues(document.cues, loaded.document.cues)
  const source = { file: sourceFile, document, locale: describe(sourceFile).locale }
  return {
    ...track,
    source: { ...source, pairing: pairing.alignment >= LEAST_ALIGNMENT ? pairing : undefined },
  }
}
