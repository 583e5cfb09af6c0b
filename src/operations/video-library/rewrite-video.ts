// Puts a new version in the place of a video, or else leaves the original whole.
import { chmod, chown, mkdir, open, readdir, realpath, stat, statfs } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { removeFolder, replaceFile } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import type { Journal } from '../../fs/journal.ts'
import { withLock } from '../../fs/lock.ts'
import { FfmpegFailure } from '../../media/ffmpeg.ts'
import { openVideo, type Video } from '../../media/probe.ts'
import { layoutOf, type Part, remux } from '../../media/remux.ts'
import { locksFolder } from '../../store/record-files.ts'
import { fingerprint } from '../../text/fingerprint.ts'

interface Rewrite {
  parts: Part[]
  /** Called once the new file is verified, with its layout, and before it replaces the original. */
  beforeReplacing?: (hash: string) => Promise<void>
}

const MARGIN_BYTES = 16 * 2 ** 20
const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`

/** Reads a video with no other run of ours changing it meanwhile. A link is followed. */
export async function withVideo<T>(
  file: string,
  signal: AbortSignal,
  work: (video: Video) => Promise<T>,
): Promise<T> {
  const path = await realpath(file)
  return withLock(locksFolder(userStateDir()), path, async () => work(await openVideo(file, signal, path)), {
    signal,
  })
}

/** Some network disks do not say, or claim to have no size. There a write that fails has to tell. */
async function freeBytes(folder: string): Promise<number> {
  const disk = await statfs(folder).catch(() => undefined)
  return disk?.blocks ? disk.bavail * disk.bsize : Infinity
}

async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r+')
  await handle.datasync().finally(() => handle.close())
}

/** Call it inside `withVideo`. `prepare` gets a folder beside the video, which is removed afterwards. */
export async function rewriteVideo(
  video: Video,
  { journal, signal }: { journal?: Journal; signal: AbortSignal },
  prepare: (scratch: string) => Promise<Rewrite>,
): Promise<void> {
  const { path, file } = video
  const folder = dirname(path)
  const whole = (problem: string, hint: string, cause?: unknown): CuesmithError =>
    new CuesmithError('E_FILE_OPERATION_FAILED', `It is left as it is: ${problem}.`, { file, hint, cause })

  // What a killed run left is removed first, since it takes up the room that this one needs.
  const prefix = `.cuesmith-${fingerprint(basename(path))}-`
  for (const name of await readdir(folder))
    if (name.startsWith(prefix)) await removeFolder(join(folder, name))
  const [before, free] = await Promise.all([stat(path), freeBytes(folder)])
  if (free < before.size + MARGIN_BYTES)
    throw whole(
      `the new file needs ${megabytes(before.size + MARGIN_BYTES)} beside it, and ${megabytes(free)} are free`,
      'Free some space there.',
    )

  const scratch = join(folder, `${prefix}${process.pid}`)
  await journal?.record({ op: 'scratch', path: scratch })
  await mkdir(scratch)
  try {
    const { parts, beforeReplacing } = await prepare(scratch)
    // Its name has no extension, so that no media server takes it for a film.
    const output = join(scratch, 'new')
    const made = await remux({ base: video, parts, output, scratch, signal })
    await flush(output)
    // Some disks know no owners or permissions, and only root may give a file away.
    await Promise.allSettled([chmod(output, before.mode), chown(output, before.uid, before.gid)])
    await beforeReplacing?.(layoutOf(made))
    const now = await stat(path)
    if (now.size !== before.size || now.mtimeMs !== before.mtimeMs)
      throw whole('another program changed it meanwhile', 'Try again.')
    signal.throwIfAborted()
    await replaceFile(output, path)
  } catch (error) {
    if (!(error instanceof FfmpegFailure)) throw error
    throw whole(
      error.said('first'),
      /space|too large/i.test(error.message)
        ? 'Free some space there.'
        : 'It is damaged, or holds something that ffmpeg cannot copy. Its subtitles can stay beside it.',
      error,
    )
  } finally {
    await removeFolder(scratch)
  }
}
