// Which media a subtitle of the project is synced with.
import { join, posix, resolve } from 'node:path'
import glob from 'fast-glob'
import { createWarning, type Warning } from '../errors.ts'
import { fingerprintMedia } from '../media/fingerprint-media.ts'
import { isMediaFile } from '../media/media-files.ts'
import { mediaStemsOf, nearestByFolder, stemOf } from '../media/same-stem.ts'
import { unlessMissing } from '../store/files.ts'
import type { Media } from '../sync/listen.ts'
import { groupBy } from '../text/group-by.ts'
import type { SourceSync } from './config/define.ts'
import type { TrackSet } from './discover.ts'
import { type Project, toProjectFile } from './project.ts'

/** What the configuration says of one subtitle's timing. `false` is not to sync it. */
export function syncSettingsOf({ root, config: { sync } }: Project, file: string): SourceSync | false {
  if (typeof sync === 'boolean') return sync && {}
  return Object.entries(sync.sources ?? {}).find(([key]) => toProjectFile(root, key) === file)?.[1] ?? {}
}

export type MediaFinder = (set: TrackSet) => Promise<{ media: Media[]; warnings: Warning[] }>

/** The media that a source names; else that beside it; else that with its stem under `sync.mediaDir`. */
export function createMediaFinder(project: Project): MediaFinder {
  const { root, config } = project
  const mediaDir = typeof config.sync === 'object' ? config.sync.mediaDir : undefined
  let library: Promise<Map<string, string[]>> | undefined

  async function listLibrary(folder: string): Promise<Map<string, string[]>> {
    const found = await glob('**', {
      cwd: resolve(root, folder),
      followSymbolicLinks: false,
      onlyFiles: false,
      ignore: ['**/node_modules/**'],
    })
    return groupBy(
      found.filter(isMediaFile).map((file) => posix.join(toProjectFile(root, folder), file)),
      stemOf,
    )
  }

  return async (set) => {
    const { file } = set.source ?? set.others[0] ?? { file: '' }
    const { media: named, audioTrack } = syncSettingsOf(project, file) || {}
    const warnings: Warning[] = []
    let files = named === undefined ? set.media : [toProjectFile(root, named)]
    if (files.length === 0 && mediaDir !== undefined) {
      const byStem = await (library ??= listLibrary(mediaDir))
      const namesakes =
        mediaStemsOf(file, [config.sourceLocale, ...config.locales])
          .map((stem) => byStem.get(stem))
          .find(Boolean) ?? []
      files = nearestByFolder(file, namesakes)
      if (files.length === 0 && namesakes.length > 0) {
        warnings.push(
          createWarning(
            'W_SYNC_MEDIA',
            `Its media could be any of ${namesakes.slice(0, 3).join(', ')}. Name one in sync.sources.`,
            { file },
          ),
        )
      }
    }
    const media: Media[] = []
    for (const candidate of files) {
      const path = join(root, candidate)
      const fingerprint = await unlessMissing(fingerprintMedia(path))
      if (fingerprint !== undefined) media.push({ path, file: candidate, fingerprint, audioTrack })
    }
    return { media, warnings }
  }
}
