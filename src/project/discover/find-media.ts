// Chooses the media that a subtitle is synced with. It adds the `sync` option to what pair-media.ts found.
import { posix, resolve } from 'node:path'
import glob from 'fast-glob'
import { createWarning, type Warning } from '../../errors.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { mediaStemsOf, nearestByFolder, stemOf } from '../../media/same-stem.ts'
import { titlesOfMedia, titlesOfSubtitle, wordsOf } from '../../media/titles.ts'
import type { Files } from '../../store/project-files.ts'
import type { Media } from '../../sync/speech-cache.ts'
import { groupBy } from '../../text/group-by.ts'
import type { SourceSync } from '../config/define.ts'
import { type Project, toProjectFile } from '../config/project.ts'
import type { TrackSet } from './track-sets.ts'

/** The sync settings of one subtitle, or `false` if it is not synced. */
export function syncSettingsOf({ root, config: { sync } }: Project, file: string): SourceSync | false {
  if (typeof sync === 'boolean') return sync && {}
  return Object.entries(sync.sources ?? {}).find(([key]) => toProjectFile(root, key) === file)?.[1] ?? {}
}

export interface FoundMedia {
  media: Media[]
  /** Whether it was paired only by a similar name. */
  isInferred: boolean
  warnings: Warning[]
}

/** The media is fingerprinted through `files`. */
export type MediaFinder = (set: TrackSet, files: Files) => Promise<FoundMedia>

/** How many candidates a warning about ambiguous media names. */
const MAX_LISTED = 3

interface Choice {
  files: string[]
  isInferred: boolean
  /** The candidates, if several match equally well and none was chosen. */
  ambiguous?: string[]
}

/** The media under `sync.mediaDir`. */
export async function listMediaLibrary({ root, files, config: { sync } }: Project): Promise<string[]> {
  if (typeof sync !== 'object' || sync.mediaDir === undefined) return []
  const found = await files.glob(
    [posix.join(glob.escapePath(toProjectFile(root, sync.mediaDir) || '.'), '**')],
    [],
  )
  return found.filter(isMediaFile).sort()
}

/**
 * Prefers, in order: the media that the config names, media with the same stem beside the subtitle or under
 * `sync.mediaDir`, and media with a similar name.
 */
export function createMediaFinder(project: Project): MediaFinder {
  const { root, config } = project
  let library: Promise<Record<'byStem' | 'byTitle', Map<string, string[]>>> | undefined

  async function indexLibrary(): NonNullable<typeof library> {
    const found = await listMediaLibrary(project)
    const titleOf = (file: string): string =>
      titlesOfMedia(file).at(-1) || wordsOf(posix.basename(posix.dirname(file))).join(' ')
    return { byStem: groupBy(found, stemOf), byTitle: groupBy(found, titleOf) }
  }

  async function choose(set: TrackSet, file: string, locale: string): Promise<Choice> {
    const paired = { files: set.media, isInferred: set.isMediaInferred === true }
    if ((set.media.length > 0 && !paired.isInferred) || typeof config.sync !== 'object') return paired
    const { byStem, byTitle } = await (library ??= indexLibrary())
    const stems = mediaStemsOf(file, [config.sourceLocale, ...config.locales])
    const exact = stems.map((stem) => byStem.get(stem)).find(Boolean)
    const similar =
      set.media.length > 0 ? [] : titlesOfSubtitle(file, locale).map((title) => byTitle.get(title))
    const candidates = exact ?? similar.find(Boolean) ?? []
    const files = nearestByFolder(file, candidates)
    if (files.length > 0) return { files, isInferred: !exact }
    return set.media.length > 0 ? paired : { files, isInferred: false, ambiguous: candidates }
  }

  return async (set, view) => {
    const { file, locale } = set.source ?? set.others[0] ?? { file: '', locale: config.sourceLocale }
    const { media: named, audioTrack } = syncSettingsOf(project, file) || {}
    const {
      files,
      isInferred,
      ambiguous = [],
    }: Choice = named === undefined
      ? await choose(set, file, locale)
      : { files: [toProjectFile(root, named)], isInferred: false }
    const message = `Its media could be any of ${ambiguous.slice(0, MAX_LISTED).join(', ')}. Name one in sync.sources.`
    const warnings = ambiguous.length > 0 ? [createWarning('W_SYNC_MEDIA_AMBIGUOUS', message, { file })] : []
    const media: Media[] = []
    for (const candidate of files) {
      const path = resolve(root, candidate)
      const fingerprint = await view.fingerprintMedia(candidate)
      if (fingerprint !== undefined) media.push({ path, file: candidate, fingerprint, audioTrack })
    }
    return { media, isInferred, warnings }
  }
}
