import { link, lstat, readFile, stat, utimes } from 'node:fs/promises'
import { systemCode } from '../errors.ts'
import { foldName } from '../text/paths.ts'
import { removeFile, replaceFile, unlessMissing, writeAtomic } from './files.ts'

/** Whether two paths are one file whose name is spelled in two ways, on a disk that ignores case. */
export async function isSameEntry(a: string, b: string): Promise<boolean> {
  if (foldName(a) !== foldName(b)) return false
  const [one, other] = await Promise.all([unlessMissing(lstat(a)), unlessMissing(lstat(b))])
  return one !== undefined && one.ino === other?.ino && one.nlink === 1
}

/** Moves a file, and fails with `EEXIST` if `to` exists. A crash may leave both copies, but never neither. */
export async function moveWithoutReplacing(from: string, to: string): Promise<void> {
  if (await isSameEntry(from, to)) return replaceFile(from, to)
  try {
    await link(from, to)
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || systemCode(error) === 'ENOENT') throw error
    // `to` is on another disk, or the disk has no hard links, so copy the file.
    const { mode, atime, mtime } = await stat(from)
    await writeAtomic(to, await readFile(from), { exclusive: true, durable: true, mode })
    await utimes(to, atime, mtime)
  }
  try {
    await removeFile(from)
  } catch (error) {
    await removeFile(to)
    throw error
  }
}
