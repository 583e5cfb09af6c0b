// Tracks the files that a task reads and writes, and later checks whether they are unchanged.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { systemCode } from '../errors.ts'
import { fingerprintMedia } from '../media/fingerprint-media.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { type Files, type Listing, toListing } from './project-files.ts'

type Kind = 'file' | 'folder' | 'media'

/**
 * `hash` is empty for a missing file. `stamp` holds the file's size, times and inode: while they match, the
 * file need not be read and hashed again.
 */
export type FileSnapshot = [kind: Kind, file: string, hash: string, stamp?: string]

interface DependencyTracker {
  files: Files
  /** The latest snapshot of each file and folder that was used. */
  dependencies(): FileSnapshot[]
  written: Set<string>
}

/** The resolution of file times, with a margin. Some disks store them only to two seconds. */
const TICK_MS = { fine: 50, coarse: 2100 }

const hashOf = (content: string | Uint8Array | undefined): string =>
  content === undefined ? '' : fingerprint(content, 16)

function hashListing({ files, folders }: Listing): string {
  const names = [...files, ...folders.map((name) => `${name}/`)].filter(
    (name) => !name.startsWith('.') && name !== 'node_modules/',
  )
  return names.length === 0 ? '' : hashOf(names.join('\0'))
}

export function trackDependencies(files: Files): DependencyTracker {
  const snapshots = new Map<string, FileSnapshot>()
  const written = new Set<string>()
  function track(kind: Kind, file: string, hash: string): void {
    snapshots.set(kind + file, [kind, file, hash])
  }
  const tracked =
    <T>(kind: Kind, get: (file: string) => Promise<T>, hash: (value: T) => string) =>
    async (file: string): Promise<T> => {
      const value = await get(file)
      track(kind, file, hash(value))
      return value
    }
  return {
    written,
    dependencies: () => [...snapshots.values()],
    files: {
      read: tracked('file', files.read, hashOf),
      list: tracked('folder', files.list, hashListing),
      fingerprintMedia: tracked('media', files.fingerprintMedia, (hash) => hash ?? ''),
      glob: (patterns, ignore) =>
        files.glob(patterns, ignore, (folder, listing) => track('folder', folder, hashListing(listing))),
      async write(file, content, options) {
        await files.write(file, content, options)
        written.add(file)
        track('file', file, hashOf(content))
      },
      async remove(file) {
        await files.remove(file)
        track('file', file, '')
      },
    },
  }
}

async function hashNow(kind: Kind, path: string): Promise<string> {
  if (kind === 'media') return (await fingerprintMedia(path)) ?? ''
  return kind === 'file'
    ? hashOf(readFileSync(path))
    : hashListing(toListing(readdirSync(path, { withFileTypes: true })))
}

/**
 * Whether the disk still matches all the snapshots. A snapshot whose file had to be read gets a stamp for
 * next time, and `onStamp` is called. It uses synchronous calls, which are several times as fast for
 * thousands of small files.
 */
export async function areUnchanged(
  root: string,
  snapshots: FileSnapshot[],
  onStamp?: () => void,
): Promise<boolean> {
  try {
    for (const snapshot of snapshots) {
      const [kind, file, hash, savedStamp] = snapshot
      const path = file.includes(':') ? resolve(root, file) : `${root}/${file}`
      const stats = statSync(path, { throwIfNoEntry: false })
      if (!stats && hash === '') continue
      if (!stats) return false
      // Include ctime, because editors and archivers can set mtime back.
      const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`
      if (stamp === savedStamp) continue
      // A file that changed within the last tick could change again and keep its stamp, so it gets none.
      const tickMs = stats.ctimeMs % 1000 === 0 || stats.mtimeMs % 1000 === 0 ? TICK_MS.coarse : TICK_MS.fine
      const isStampSafe = Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) > tickMs
      if ((await hashNow(kind, path)) !== hash) return false
      if (!isStampSafe) continue
      snapshot[3] = stamp
      onStamp?.()
    }
    return true
  } catch (error) {
    // On a file system error, let the task run again: it hits the same error and reports it.
    if (systemCode(error) === undefined) throw error
    return false
  }
}
