// File operations that tolerate missing files, retry on Windows, and write atomically.
import { fdatasync } from 'node:fs'
import { link, open, readdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { systemCode } from '../errors.ts'
import { makeFolder, writing } from './write-errors.ts'

/** The waits grow by one step each time, and add up to about a second. */
const BUSY_ATTEMPTS = 10
const BUSY_STEP_MS = 20
/** How much of a file's name goes into its temporary name, which must stay within the limit of 255 bytes. */
const TEMPORARY_NAME_CHARACTERS = 40

/** Yarn Plug'n'Play replaces Node's file handles with its own, whose `datasync` only throws. */
const flush = promisify(fdatasync)

/** Returns undefined if the file or its folder does not exist, and rethrows any other error. */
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

/**
 * The sorted names of a folder's files. Dotfiles are skipped: editors and macOS create them beside the real
 * files.
 */
export async function fileNamesIn(folder: string): Promise<string[]> {
  const entries = (await unlessMissing(readdir(folder, { withFileTypes: true }))) ?? []
  return entries
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => name)
    .sort()
}

/** Windows refuses to replace or delete what an editor, indexer or scanner has open, usually briefly. */
export async function retryWhileBusy(operation: () => Promise<void>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await operation()
    } catch (error) {
      const isBusy =
        process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(systemCode(error) ?? '')
      if (!isBusy || attempt === BUSY_ATTEMPTS) throw error
      await sleep(attempt * BUSY_STEP_MS)
    }
  }
}

export function replaceFile(from: string, to: string): Promise<void> {
  return retryWhileBusy(() => rename(from, to))
}

/** Succeeds if the file does not exist. */
export function removeFile(path: string): Promise<void> {
  return retryWhileBusy(() => rm(path, { force: true }))
}

export function removeFolder(path: string): Promise<void> {
  return retryWhileBusy(() => rm(path, { recursive: true, force: true }))
}

/** Makes the content of `from` appear at `to`, and fails with `EEXIST` if `to` exists. */
async function createExclusive(from: string, to: string): Promise<void> {
  try {
    await link(from, to)
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw error
    // FAT and many network disks have no hard links. Reserve the name with an empty file, then replace that.
    await (await open(to, 'wx')).close()
    await replaceFile(from, to)
  }
}

interface WriteOptions {
  /**
   * Flush to disk before renaming, so that a power cut cannot leave an empty file. For data that cannot be
   * rebuilt.
   */
  durable?: boolean
  /** Fail with `EEXIST` if the file exists, even if another process has only just created it. */
  exclusive?: boolean
  /** The permissions of a new file. */
  mode?: number
}

/**
 * Writes a file so that readers see the old content or the new, never a part. Follows links and keeps
 * permissions.
 */
export async function writeAtomic(
  path: string,
  content: string | Uint8Array,
  { durable, exclusive, mode }: WriteOptions = {},
): Promise<void> {
  const existing = await writing(path, unlessMissing(stat(path)))
  // Renaming over /dev/null or a pipe would put a file in its place.
  if (existing && !existing.isFile()) return writeFile(path, content)
  const target = existing ? await realpath(path) : path
  const folder = dirname(target)
  if (!existing) await writing(target, makeFolder(folder))
  const temporary = join(
    folder,
    `.${basename(target).slice(0, TEMPORARY_NAME_CHARACTERS)}.${process.pid}-${Math.random().toString(36).slice(2, 10)}.tmp`,
  )
  const handle = await writing(target, open(temporary, 'wx', existing?.mode ?? mode))
  try {
    try {
      await writing(target, handle.writeFile(content))
      if (durable) await writing(target, flush(handle.fd))
    } finally {
      await handle.close()
    }
    await (exclusive ? createExclusive(temporary, target) : replaceFile(temporary, target))
  } finally {
    await removeFile(temporary)
  }
}
