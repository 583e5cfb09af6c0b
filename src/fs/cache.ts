// A cache on disk, for results that can be computed again. Each entry starts with a checksum.
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { systemCode } from '../errors.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { writeAtomic } from './files.ts'
import { RECORDS_FOLDER } from './folders.ts'

const CHECKSUM_LENGTH = 16

export function cacheFolder(root: string): string {
  return join(root, 'node_modules', '.cache', 'cuesmith')
}

/** The cache that all of a user's projects share. */
export function userCacheFolder(env: Readonly<Record<string, string | undefined>>): string {
  return join(env.XDG_CACHE_HOME || env.LOCALAPPDATA || join(homedir(), '.cache'), 'cuesmith')
}

/**
 * The project's cache folder, or the user's if `root` is no project, so that no `node_modules` appears among
 * videos.
 */
export function nearestCacheFolder(root: string): string {
  if (['node_modules', 'package.json', RECORDS_FOLDER].some((name) => existsSync(join(root, name))))
    return cacheFolder(root)
  return userCacheFolder(process.env)
}

/** Anything in the cache can be computed again, so a disk error is not a failure. */
function ignoreDiskError(error: unknown): undefined {
  if (systemCode(error) === undefined) throw error
}

/** A damaged entry counts as missing. */
async function readEntry(path: string): Promise<Buffer | undefined> {
  const stored = await readFile(path).catch(ignoreDiskError)
  const body = stored?.subarray(CHECKSUM_LENGTH)
  return body && stored?.toString('latin1', 0, CHECKSUM_LENGTH) === fingerprint(body, CHECKSUM_LENGTH)
    ? body
    : undefined
}

async function writeEntry(folder: string, name: string, content: Uint8Array): Promise<void> {
  await writeAtomic(
    join(folder, name),
    Buffer.concat([Buffer.from(fingerprint(content, CHECKSUM_LENGTH)), content]),
  ).catch(ignoreDiskError)
  // A project with no packages of its own may not ignore node_modules.
  if (!existsSync(join(folder, '.gitignore')))
    await writeAtomic(join(folder, '.gitignore'), '*\n').catch(ignoreDiskError)
}

export function readCached(root: string, name: string): Promise<Buffer | undefined> {
  return readEntry(join(cacheFolder(root), name))
}

export function writeCached(root: string, name: string, content: string): Promise<void> {
  return writeEntry(cacheFolder(root), name, Buffer.from(content))
}

/** Returns the bytes cached under `name`. On a miss, computes and stores them. */
export async function cached(
  folder: string,
  name: string,
  compute: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const stored = await readEntry(join(folder, name))
  if (stored) return stored
  const fresh = await compute()
  await writeEntry(folder, name, fresh)
  return fresh
}
