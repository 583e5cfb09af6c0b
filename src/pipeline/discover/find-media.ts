// Which media a subtitle of the project is synced with.
import { posix, resolve } from 'node:path'
import glob from 'fast-glob'
import { createWarning, type Warning } from '../../errors.ts'
import { isMediaFile } from '../../media/media-files.ts'
import { mediaStemsOf, nearestByFolder, stemOf } from '../../media/same-stem.ts'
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

/** `files` is the view that the media's fingerprint is taken through. */
export type MediaFinder = (set: TrackSet, files: Files) => Promise<{ media: Media[]; warnings: Warning[] }>

/** The media under `sync.mediaDir`. */
export async function listMediaLibrary({ root, files, config: { sync } }: Project): Promise<string[]> {
  if (typeof sync !== 'object' || sync.mediaDir === undefined) return []
  const found = await files.glob(
    [posix.join(glob.escapePath(toProjectFile(root, sync.mediaDir) || '.'), '**')],
    [],
  )
  return found.filter(isMediaFile).sort()
}

/** The media that a source names; else that beside it; else that with its stem under `sync.mediaDir`. */
export function createMediaFinder(project: Project): MediaFinder {
  const { root, config } = project
  let library: Promise<Map<string, string[]>> | undefined

  return async (set, view) => {
    const { file } = set.source ?? set.others[0] ?? { file: '' }
    const { media: named, audioTrack } = syncSettingsOf(project, file) || {}
    const warnings: Warning[] = []
    let files = named === undefined ? set.media : [toProjectFile(root, named)]
    if (files.length === 0 && typeof config.sync === 'object') {
      const byStem = await (library ??= listMediaLibrary(project).then((found) => groupBy(found, stemOf)))
      const namesakes =
        mediaStemsOf(file, [config.sourceLocale, ...config.locales])
          .map((stem) => byStem.get(stem))
          .find(Boolean) ?? []
      files = nearestByFolder(file, namesakes)
      if (files.length === 0 && namesakes.length > 0) {
        warnings.push(
          createWarning(
            'W_SYNC_MEDIA_AMBIGUOUS',
            `Its media could be any of ${namesakes.slice(0, 3).join(', ')}. Name one in sync.sources.`,
            { file },
          ),
        )
      }
    }
    const media: Media[] = []
    for (const candidate of files) {
      const path = resolve(root, candidate)
      const fingerprint = await view.fingerprintMedia(candidate)
      if (fingerprint !== undefined) media.push({ path, file: candidate, fingerprint, audioTrack })
    }
    return { media, warnings }
  }
}
