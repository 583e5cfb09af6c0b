import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { systemCode } from '../errors.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { writeAtomic } from './files.ts'
import { RECORDS_FOLDER } from './record-files.ts'

const CHECKSUM_LENGTH = 16

export function cacheFolder(root: string): string {
  return join(root, 'node_modules', '.cache', 'cuesmith')
}

/** For commands that need no project: outside one, they must not leave a `node_modules` among people's videos. */
export function nearestCacheFolder(root: string): string {
  if (['node_modules', 'package.json', RECORDS_FOLDER].some((name) => existsSync(join(root, name))))
    return cacheFolder(root)
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'cuesmith')
}

/** The cache holds only what can be made again, so a disk that refuses it is no failure. */
function ignoreDiskError(error: unknown): undefined {
  if (systemCode(error) === undefined) throw error
}

/** The bytes stored under `name`, or those that `compute` gives. A damaged entry counts as missing. */
export async function cached(
  folder: string,
  name: string,
  compute: () => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const path = join(folder, name)
  const stored = await readFile(path).catch(ignoreDiskError)
  const body = stored?.subarray(CHECKSUM_LENGTH)
  if (body && stored?.toString('latin1', 0, CHECKSUM_LENGTH) === fingerprint(body, CHECKSUM_LENGTH))
    return body
  const fresh = await compute()
  await writeAtomic(path, Buffer.concat([Buffer.from(fingerprint(fresh, CHECKSUM_LENGTH)), fresh])).catch(
    ignoreDiskError,
  )
  return fresh
}
