// Says what a failed write was about. The system's message names a temporary file that the user has never seen,
// or no file at all. The errors keep their codes, by which the cache knows to go on without its folder.
import { existsSync } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import { systemCode } from '../errors.ts'

const WHY_UNWRITABLE = new Map([
  ['EACCES', 'permission denied'],
  ['EPERM', 'operation not permitted'],
  ['EROFS', 'read-only file system'],
])
const WHY_FULL = new Map([
  ['ENOSPC', 'no space is left on the disk'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'it would be larger than files may be'],
])

function nearestExisting(folder: string): string {
  return existsSync(folder) || dirname(folder) === folder ? folder : nearestExisting(dirname(folder))
}

/** Awaits an operation that creates or writes `path`. */
export async function writing<T>(path: string, operation: Promise<T>): Promise<T> {
  try {
    return await operation
  } catch (error) {
    const code = systemCode(error) ?? ''
    const reason = WHY_UNWRITABLE.get(code) ?? WHY_FULL.get(code)
    if (reason === undefined) throw error
    const culprit = WHY_FULL.has(code) ? resolve(path) : nearestExisting(dirname(resolve(path)))
    const problem = WHY_FULL.has(code)
      ? `${culprit} cannot be saved`
      : `The folder ${culprit} cannot be written to`
    const named = new Error(`${problem}: ${reason} (${code})`, { cause: error })
    throw Object.assign(named, { code, syscall: 'write', path: culprit })
  }
}

/** Node's recursive `mkdir` reports a read-only or full disk as `ENOENT`, so that case is tried again level by level. */
export async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true })
  } catch (error) {
    if (systemCode(error) !== 'ENOENT' || dirname(folder) === folder) throw error
    await makeFolder(dirname(folder))
    await mkdir(folder)
  }
}
