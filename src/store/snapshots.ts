// What some work has read and written, and whether all that is still as it was.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { systemCode } from '../errors.ts'
import { fingerprintMedia } from '../media/fingerprint-media.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { type Files, type Listing, toListing } from './project-files.ts'

type Kind = 'file' | 'folder' | 'media'

/** `hash` is empty for what does not exist. While the file has `stamp`, it need not be read. */
export type FileSnapshot = [kind: Kind, file: string, hash: string, stamp?: string]

export interface DependencyTracker {
  files: Files
  /** The last state seen of each. */
  dependencies(): FileSnapshot[]
  written: Set<string>
}

/** A second change within one tick of the file system's clock leaves the same stamp. Some disks tick every two seconds. */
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
  const seen = new Map<string, FileSnapshot>()
  const written = new Set<string>()
  const note = (kind: Kind, file: string, hash: string): void =>
    void seen.set(kind + file, [kind, file, hash])
  const noting =
    <T>(kind: Kind, get: (file: string) => Promise<T>, hash: (value: T) => string) =>
    async (file: string): Promise<T> => {
      const value = await get(file)
      note(kind, file, hash(value))
      return value
    }
  return {
    written,
    dependencies: () => [...seen.values()],
    files: {
      read: noting('file', files.read, hashOf),
      list: noting('folder', files.list, hashListing),
      fingerprintMedia: noting('media', files.fingerprintMedia, (print) => print ?? ''),
      glob: (patterns, ignore) =>
        files.glob(patterns, ignore, (folder, listing) => note('folder', folder, hashListing(listing))),
      async write(file, content, options) {
        await files.write(file, content, options)
        written.add(file)
        note('file', file, hashOf(content))
      },
      async remove(file) {
        await files.remove(file)
        note('file', file, '')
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
 * Whether the disk still shows all of `observations`. Those that had to be read get a stamp for the next
 * time, and `onStamp` is called. The calls are synchronous, which for thousands of small files is several
 * times as fast.
 */
export async function areUnchanged(
  root: string,
  observations: FileSnapshot[],
  onStamp?: () => void,
): Promise<boolean> {
  try {
    for (const observation of observations) {
      const [kind, file, hash, known] = observation
      const path = file.includes(':') ? resolve(root, file) : `${root}/${file}`
      const stats = statSync(path, { throwIfNoEntry: false })
      if (!stats && hash === '') continue
      if (!stats) return false
      // No program can set ctime back, as an editor or an archiver may the other time.
      const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`
      if (stamp === known) continue
      const tickMs = stats.ctimeMs % 1000 === 0 || stats.mtimeMs % 1000 === 0 ? TICK_MS.coarse : TICK_MS.fine
      const isSettled = Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) > tickMs
      if ((await hashNow(kind, path)) !== hash) return false
      if (!isSettled) continue
      observation[3] = stamp
      onStamp?.()
    }
    return true
  } catch (error) {
    // The work itself will meet this failure, and name it.
    if (systemCode(error) === undefined) throw error
    return false
  }
}
