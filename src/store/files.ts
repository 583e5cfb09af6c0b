import { randomBytes } from 'node:crypto'
import { mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { systemCode } from '../errors.ts'

/** Gives `undefined` where the file or its folder does not exist; any other failure stands. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined
    throw error
  }
}

export async function exists(path: string): Promise<boolean> {
  return (await unlessMissing(stat(path))) !== undefined
}

/** Windows refuses to replace a file while an editor, indexer or scanner has it open, usually briefly. */
async function replace(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to)
    } catch (error) {
      const isBusy =
        process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(systemCode(error) ?? '')
      if (!isBusy || attempt === 10) throw error
      await sleep(attempt * 20)
    }
  }
}

interface WriteOptions {
  /** Flush to the disk first, so that a power cut cannot leave an empty file. For what cannot be made again. */
  durable?: boolean
}

/** A reader sees the old content or the new, never a part. A link is followed, and permissions stay. */
export async function writeAtomic(
  path: string,
  content: string | Uint8Array,
  { durable }: WriteOptions = {},
): Promise<void> {
  const existing = await unlessMissing(stat(path))
  const target = existing ? await realpath(path) : path
  if (!existing) await mkdir(dirname(target), { recursive: true })
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 40)}.${randomBytes(4).toString('hex')}.tmp`,
  )
  try {
    const handle = await open(temporary, 'wx', existing?.mode)
    try {
      await handle.writeFile(content)
      if (durable) await handle.datasync()
    } finally {
      await handle.close()
    }
    await replace(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true })
    throw error
  }
}
