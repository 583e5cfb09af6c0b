import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { systemCode } from '../errors.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { writeAtomic } from './files.ts'

const CHECKSUM_LENGTH = 16

export function cacheFolder(root: string): string {
  return join(root, 'node_modules', '.cache', 'cuesmith')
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
