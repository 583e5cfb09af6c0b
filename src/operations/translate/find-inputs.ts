// Finds the files and videos to translate. It yields them as it goes, so that the first video of a large
// library need not wait until the last folder has been listed.
import { stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { createWarning, CuesmithError } from '../../errors.ts'
import { fileNamesIn } from '../../fs/files.ts'
import { failedInput, pathKey, type InputFile, onDisk } from '../../inputs/collect.ts'
import { isVideoFile } from '../../inputs/media-files.ts'
import { type Folder, walkFolders } from '../../inputs/walk.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { withoutExtension } from '../../text/paths.ts'
import type { FileContext } from '../file-context.ts'
import { canMux } from '../video-library/file-types.ts'
import { findSidecars, type Sidecar } from '../video-library/sidecars.ts'
import type { JobPlanner } from './plan-outputs.ts'
import type { Job, TranslatePathsOptions } from './types.ts'

/** The jobs of one file, or a video whose jobs are not planned yet. */
export type Task = { jobs: Job[] } | VideoTask

export interface VideoTask {
  video: string
  /** The folder that the user named, or else the video's own. */
  top: string
  sidecars: Sidecar[]
}

/** A glob, an archive and a path that does not exist are all `other`. */
async function classifyPath(path: string): Promise<'folder' | 'video' | 'other'> {
  const stats = await stat(path).catch(() => undefined)
  if (!stats) return 'other'
  if (stats.isDirectory()) return 'folder'
  return isVideoFile(path) ? 'video' : 'other'
}

/** Returns a folder's videos with their subtitles, and the subtitles that belong to no video. */
function sortFolder(
  { path, names, error }: Folder,
  top: string,
  { replace }: TranslatePathsOptions,
): { videos: VideoTask[]; loose: InputFile[] } {
  if (error) return { videos: [], loose: [failedInput(path, error)] }
  // With `replace`, every subtitle is an input of its own, even if it belongs to a video.
  const videoFiles = replace ? [] : names.filter(isVideoFile).map((name) => join(path, name))
  const sidecarsOf = findSidecars(path, names)
  // `film.mp4` and `film.mkv` would write the same sidecar. The MKV is chosen, since it can be muxed.
  const videos = [...groupBy(videoFiles, withoutExtension).values()].map((containers) => {
    const video = containers.find(canMux) ?? containers[0] ?? ''
    return { video, top, sidecars: sidecarsOf(video) }
  })
  const sidecarPaths = new Set(videoFiles.flatMap(sidecarsOf).map((sidecar) => sidecar.path))
  const loose = names
    .filter(isSubtitleFile)
    .map((name) => join(path, name))
    .filter((file) => !sidecarPaths.has(file))
  return { videos, loose: loose.map((file) => onDisk(file, 'found', top)) }
}

/** Yields each file and video once, even if several paths lead to it. */
export async function* findTasks(
  paths: string[],
  options: TranslatePathsOptions,
  plan: JobPlanner,
  context: FileContext,
): AsyncGenerator<Task> {
  const unique = [...new Set(paths)]
  const kinds = await Promise.all(unique.map(classifyPath))
  const folders = unique.filter((_, index) => kinds[index] === 'folder')
  const videos = unique.filter((_, index) => kinds[index] === 'video')
  const others = unique.filter((_, index) => kinds[index] === 'other')
  if (options.replace && videos.length > 0)
    throw new CuesmithError('E_ARGUMENT_PARSING', '--replace takes subtitles, not videos.')

  const visited = new Set<string>()
  async function isFirstVisit(path: string): Promise<boolean> {
    const key = await pathKey(path)
    if (visited.has(key)) return false
    visited.add(key)
    return true
  }

  async function* planFiles(inputs: InputFile[]): AsyncGenerator<Task> {
    const unvisited: InputFile[] = []
    for (const input of inputs) if (await isFirstVisit(input.name)) unvisited.push(input)
    for (const jobs of groupBy(await plan(unvisited), ({ input }) => input).values()) yield { jobs }
  }

  // With no paths at all, `collect` throws the error that says so.
  if (others.length > 0 || unique.length === 0)
    yield* planFiles(await context.collect(others, isSubtitleFile))
  for (const video of videos) {
    const top = dirname(video)
    if (await isFirstVisit(video))
      yield { video, top, sidecars: findSidecars(top, await fileNamesIn(top))(video) }
  }
  for (const top of folders) {
    const visitedBefore = visited.size
    for await (const folder of walkFolders(top, options.recursive ?? false)) {
      const found = sortFolder(folder, top, options)
      for (const task of found.videos) if (await isFirstVisit(task.video)) yield task
      yield* planFiles(found.loose)
    }
    if (visited.size === visitedBefore) {
      const hint = options.recursive ? '' : ' With -r, folders inside are searched too.'
      context.onWarning(createWarning('W_NO_INPUTS', `No subtitle or video was found in ${top}.${hint}`))
    }
  }
}
