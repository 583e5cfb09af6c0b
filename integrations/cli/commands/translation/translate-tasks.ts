// Finds the work of `translate` while it is being done: a library's first video need not wait for its last folder.
import { stat } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { createWarning, CuesmithError } from '../../../../src/errors.ts'
import { fileNamesIn } from '../../../../src/fs/files.ts'
import { identify, type InputFile, onDisk, failing } from '../../../../src/inputs/collect.ts'
import { isVideoFile } from '../../../../src/inputs/media-files.ts'
import { type Folder, walkFolders } from '../../../../src/inputs/walk.ts'
import { findSidecars, type Sidecar } from '../../../../src/operations/video-library/sidecars.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { groupBy } from '../../../../src/text/group-by.ts'
import { withoutExtension } from '../../../../src/text/paths.ts'
import { gatherInputs } from '../../batch.ts'
import type { CommandContext } from '../../command.ts'
import type { Job, JobPlanner, TranslateFlags } from './translate-jobs.ts'

/** The translations of one subtitle, or a video whose subtitles are yet to be looked at. `top` is the folder that the user named. */
export type Task = { jobs: Job[] } | VideoTask

export interface VideoTask {
  video: string
  top: string
  sidecars: Sidecar[]
}

export async function* findTasks(
  paths: string[],
  flags: TranslateFlags,
  plan: JobPlanner,
  context: CommandContext,
): AsyncGenerator<Task> {
  const args = [...new Set([...paths, ...(flags.input ?? [])])]
  const kinds = await Promise.all(
    args.map((path) =>
      stat(path).then(
        (stats) => (stats.isDirectory() ? 'folder' : isVideoFile(path) ? 'video' : 'other'),
        () => 'other',
      ),
    ),
  )
  const [folders = [], videos = [], others = []] = ['folder', 'video', 'other'].map((kind) =>
    args.filter((_, at) => kinds[at] === kind),
  )
  const seen = new Set<string>()
  const isNew = async (path: string): Promise<boolean> => {
    const key = await identify(path)
    return !seen.has(key) && Boolean(seen.add(key))
  }
  async function* ofInputs(inputs: InputFile[]): AsyncGenerator<Task> {
    const fresh: InputFile[] = []
    for (const input of inputs) if (await isNew(input.name)) fresh.push(input)
    for (const jobs of groupBy(await plan(fresh), ({ input }) => input).values()) yield { jobs }
  }

  async function* ofFolder({ path, names, error }: Folder, top: string): AsyncGenerator<Task> {
    if (error) return yield* ofInputs([failing(path, error)])
    // A subtitle that is to be replaced is an input of its own, whichever video it belongs to.
    const own = flags.replace ? [] : names.filter(isVideoFile).map((name) => join(path, name))
    const sidecarsOf = findSidecars(path, names)
    const taken = new Set(own.flatMap(sidecarsOf).map((sidecar) => sidecar.path))
    // Two containers of one video would write the same sidecar. The MKV is the one that can hold it.
    for (const containers of groupBy(own, withoutExtension).values()) {
      const [video = ''] = containers.toSorted(
        (a, b) => Number(/\.mkv$/i.test(b)) - Number(/\.mkv$/i.test(a)),
      )
      if (await isNew(video)) yield { video, top, sidecars: sidecarsOf(video) }
    }
    const loose = names.filter(isSubtitleFile).map((name) => join(path, name))
    yield* ofInputs(loose.filter((file) => !taken.has(file)).map((file) => onDisk(file, 'found', top)))
  }

  if (flags.replace && videos.length > 0)
    throw new CuesmithError('E_ARGUMENT_PARSING', '--replace takes subtitles, not videos.')
  if (others.length > 0 || args.length === 0)
    yield* ofInputs(await gatherInputs(others, { ...flags, input: [] }, isSubtitleFile, context))
  for (const video of videos) {
    const top = dirname(video)
    if (await isNew(video)) yield { video, top, sidecars: findSidecars(top, await fileNamesIn(top))(video) }
  }
  for (const top of folders) {
    const before = seen.size
    for await (const folder of walkFolders(top, flags.recursive ?? false)) yield* ofFolder(folder, top)
    const hint = flags.recursive ? '' : ' With -r, folders inside are searched too.'
    if (seen.size === before)
      context.warn(createWarning('W_NO_INPUTS', `No subtitle or video was found in ${top}.${hint}`))
  }
}
