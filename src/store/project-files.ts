// The interface through which the pipeline reads and writes a project's files, and its implementation for the
// disk. The git hook implements it for git's index, and snapshots.ts wraps it to track dependencies.
import { type Dirent, readdir as readdirWithCallback } from 'node:fs'
import { readdir, readFile } from 'node:fs/promises'
import { posix, relative, resolve, sep } from 'node:path'
import { removeFile, unlessMissing, writeAtomic } from '../fs/files.ts'
import { fingerprintMedia } from '../media/fingerprint-media.ts'
import { isJsonFile, isSubtitleFile } from '../subtitles/format-names.ts'
import { readSubtitleBytes } from '../subtitles/read-bytes.ts'
import { memoise } from '../text/memoise.ts'

/** The sorted names in a folder. A symbolic link counts as a file. */
export interface Listing {
  files: string[]
  folders: string[]
}

/**
 * Paths are relative to the project's root, with forward slashes. For a missing path, a method returns
 * undefined or an empty listing.
 */
export interface Files {
  read: (file: string) => Promise<Buffer | undefined>
  fingerprintMedia: (file: string) => Promise<string | undefined>
  list: (folder: string) => Promise<Listing>
  /**
   * The matching files outside `node_modules`. Calls `onFolder` for each folder that the result depends on.
   */
  glob(
    patterns: string[],
    ignore: string[],
    onFolder?: (folder: string, listing: Listing) => void,
  ): Promise<string[]>
  /** Set `durable` for content that cannot be regenerated, so that it is flushed to the disk. */
  write(file: string, content: string | Buffer, options?: { durable?: boolean }): Promise<void>
  remove(file: string): Promise<void>
}

export function toListing(entries: Dirent[]): Listing {
  const names = (isFolder: boolean): string[] =>
    entries
      .filter((entry) => entry.isDirectory() === isFolder)
      .map(({ name }) => name)
      .sort()
  return { files: names(false), folders: names(true) }
}

export function diskFiles(root: string): Files {
  const list = async (folder: string): Promise<Listing> =>
    toListing((await unlessMissing(readdir(resolve(root, folder), { withFileTypes: true }))) ?? [])

  async function glob(
    patterns: string[],
    ignore: string[],
    onFolder?: Parameters<Files['glob']>[2],
  ): Promise<string[]> {
    const { default: fastGlob } = await import('fast-glob')
    type Done = (error: NodeJS.ErrnoException | null, entries: Dirent[]) => void
    const readdirAndReport = (path: string, options: { withFileTypes: true }, done: Done): void =>
      readdirWithCallback(path, options, (error, entries) => {
        onFolder?.(relative(root, path).replaceAll(sep, '/') || '.', toListing(error ? [] : entries))
        done(error, entries)
      })
    if (onFolder) {
      // fast-glob looks up a pattern with no wildcard directly, without reading its folder.
      for (const pattern of patterns) {
        if (fastGlob.isDynamicPattern(pattern) && !pattern.includes('\\')) continue
        const folder = posix.dirname(pattern.replace(/\\(.)/g, '$1'))
        onFolder(folder, await list(folder))
      }
    }
    const found = await fastGlob(patterns, {
      cwd: root,
      ignore: [...ignore, '**/node_modules/**'],
      // Links to folders can form a loop, or give one file two names.
      followSymbolicLinks: false,
      onlyFiles: false,
      markDirectories: true,
      fs: { readdir: readdirAndReport as typeof readdirWithCallback },
    })
    return found.filter((file) => !file.endsWith('/'))
  }

  return {
    read: (file) =>
      unlessMissing(
        isSubtitleFile(file) || isJsonFile(file)
          ? readSubtitleBytes(resolve(root, file), file)
          : readFile(resolve(root, file)),
      ),
    fingerprintMedia: (file) => unlessMissing(fingerprintMedia(resolve(root, file))),
    list,
    glob,
    write: (file, content, options) => writeAtomic(resolve(root, file), content, options),
    remove: (file) => removeFile(resolve(root, file)),
  }
}

/** Returns a function that tells whether a file exists. It lists each folder only once. */
export function createExistsCheck(files: Files): (file: string) => Promise<boolean> {
  const namesIn = memoise(
    async (folder) => new Set((await files.list(folder)).files.map((name) => name.normalize())),
  )
  return async (file) => (await namesIn(posix.dirname(file))).has(posix.basename(file).normalize())
}

/** Lists the files under a folder recursively, with paths relative to that folder. */
export async function listUnder(
  files: Files,
  folder: string,
  isSkipped: (name: string) => boolean,
): Promise<string[]> {
  const listing = await files.list(folder)
  const inner = listing.folders
    .filter((name) => !isSkipped(name))
    .map(async (name) =>
      (await listUnder(files, posix.join(folder, name), isSkipped)).map((file) => `${name}/${file}`),
    )
  return [...listing.files.filter((name) => !isSkipped(name)), ...(await Promise.all(inner)).flat()]
}
