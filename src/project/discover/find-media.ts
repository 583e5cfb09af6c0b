// Which media a subtitle of the project is synced with.
import { posix, resolve } from 'node:path'
import glob from 'fast-glob'
import { createWarning, type Warning } from '../../errors.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { mediaStemsOf, nearestByFolder, stemOf } from '../../media/same-stem.ts'
import { titlesOfMedia, titlesOfSubtitle, wordsOf } from '../../media/titles.ts'
import type { Files } from '../../store/project-files.ts'
import type { Media } from '../../sync/listen.ts'
import { groupBy } from '../../text/group-by.ts'
import type { SourceSync } from '../config/define.ts'
import { type Project, toProjectFile } from '../config/project.ts'
import type { TrackSet } from './track-sets.ts'

/** What the configuration says of one subtitle's timing. `false` is not to sync it. */
export function syncSettingsOf({ root, config: { sync } }: Project, file: string): SourceSync | false {
  if (typeof sync === 'boolean') return sync && {}
  return Object.entries(sync.sources ?? {}).find(([key]) => toProjectFile(root, key) === file)?.[1] ?? {}
}

export interface FoundMedia {
  media: Media[]
  /** Whether only a like name paired it. */
  isInferred: boolean
  warnings: Warning[]
}

/** `files` is the view that the media's fingerprint is taken through. */
export type MediaFinder = (set: TrackSet, files: Files) => Promise<FoundMedia>

interface Choice {
  files: string[]
  isInferred: boolean
  /** Where several fit equally well. */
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

/** The media that the configuration names; else that with its stem, beside it or under `sync.mediaDir`; else that with a like name. */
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
    const alike =
      set.media.length > 0 ? [] : titlesOfSubtitle(file, locale).map((title) => byTitle.get(title))
    const namesakes = exact ?? alike.find(Boolean) ?? []
    const files = nearestByFolder(file, namesakes)
    if (files.length > 0) return { files, isInferred: !exact }
    return set.media.length > 0 ? paired : { files, isInferred: false, ambiguous: namesakes }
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
    const message = `Its media could be any of ${ambiguous.slice(0, 3).join(', ')}. Name one in sync.sources.`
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
