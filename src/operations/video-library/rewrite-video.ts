// Replaces a video with a remuxed version. If anything fails, the original is left untouched.
import { chmod, chown, mkdir, open, readdir, realpath, stat, statfs } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { removeFolder, replaceFile } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import type { Journal } from '../../fs/journal.ts'
import { withLock } from '../../fs/lock.ts'
import { FfmpegFailure } from '../../media/ffmpeg.ts'
import { openVideo, type Video } from '../../media/probe.ts'
import { hashStreamList, type Part, remux } from '../../media/remux.ts'
import { locksFolder } from '../../store/record-files.ts'
import { fingerprint } from '../../text/fingerprint.ts'

interface Rewrite {
  parts: Part[]
  /** Called with the new file's `layoutOf`, after it is verified and before it replaces the original. */
  beforeReplacing?: (hash: string) => Promise<void>
}

/** Room for the added tracks, on top of the original's size. */
const MARGIN_BYTES = 16 * 2 ** 20
const formatMebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`

/** Opens a video under a lock, so that no other cuesmith process changes it during `work`. Follows links. */
export async function withLockedVideo<T>(
  file: string,
  signal: AbortSignal,
  work: (video: Video) => Promise<T>,
): Promise<T> {
  const path = await realpath(file)
  return withLock(locksFolder(userStateDir()), path, async () => work(await openVideo(file, signal, path)), {
    signal,
  })
}

/** Returns Infinity for a network disk that reports no size. If that is full, the write fails instead. */
async function freeBytes(folder: string): Promise<number> {
  const disk = await statfs(folder).catch(() => undefined)
  return disk?.blocks ? disk.bavail * disk.bsize : Infinity
}

async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r+')
  await handle.datasync().finally(() => handle.close())
}

/** Call it inside `withVideo`. `prepare` gets a temporary folder beside the video, which is removed afterwards. */
export async function rewriteVideo(
  video: Video,
  { journal, signal }: { journal?: Journal; signal: AbortSignal },
  prepare: (scratch: string) => Promise<Rewrite>,
): Promise<void> {
  const { path, file } = video
  const folder = dirname(path)
  const failure = (problem: string, hint: string, cause?: unknown): CuesmithError =>
    new CuesmithError('E_FILE_OPERATION_FAILED', `It is left as it is: ${problem}.`, { file, hint, cause })

  // The temporary folder of a killed run is removed first, since it takes up the space that this run needs.
  const prefix = `.cuesmith-${fingerprint(basename(path))}-`
  for (const name of await readdir(folder))
    if (name.startsWith(prefix)) await removeFolder(join(folder, name))
  const [before, free] = await Promise.all([stat(path), freeBytes(folder)])
  if (free < before.size + MARGIN_BYTES)
    throw failure(
      `the new file needs ${formatMebibytes(before.size + MARGIN_BYTES)} beside it, and ${formatMebibytes(free)} are free`,
      'Free some space there.',
    )

  const scratch = join(folder, `${prefix}${process.pid}`)
  await journal?.record({ op: 'scratch', path: scratch })
  await mkdir(scratch)
  try {
    const { parts, beforeReplacing } = await prepare(scratch)
    // The name has no extension, so that media servers do not index the unfinished file.
    const output = join(scratch, 'new')
    const outputProbe = await remux({ base: video, parts, output, scratch, signal })
    await flush(output)
    // Failures are ignored: some file systems have no owners or permissions, and only root can change an owner.
    await Promise.allSettled([chmod(output, before.mode), chown(output, before.uid, before.gid)])
    await beforeReplacing?.(hashStreamList(outputProbe))
    const now = await stat(path)
    if (now.size !== before.size || now.mtimeMs !== before.mtimeMs)
      throw failure('another program changed it meanwhile', 'Try again.')
    signal.throwIfAborted()
    await replaceFile(output, path)
  } catch (error) {
    if (!(error instanceof FfmpegFailure)) throw error
    throw failure(
      error.errorLine('first'),
      /space|too large/i.test(error.message)
        ? 'Free some space there.'
        : 'It is damaged, or holds something that ffmpeg cannot copy. Its subtitles can stay beside it.',
      error,
    )
  } finally {
    await removeFolder(scratch)
  }
}
