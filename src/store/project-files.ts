// How the pipeline reaches a project's files. The disk is one view of them; the hook has git's index as
// another, and a build that watches what it reads a third.
import { type Dirent, readdir as readdirThen } from 'node:fs'
import { readdir, readFile } from 'node:fs/promises'
import { posix, relative, resolve, sep } from 'node:path'
import { removeFile, unlessMissing, writeAtomic } from '../fs/files.ts'
import { fingerprintMedia } from '../media/fingerprint-media.ts'
import { isSubtitleFile } from '../subtitles/format-names.ts'
import { readSubtitleBytes } from '../subtitles/read-bytes.ts'
import { memoise } from '../text/memoise.ts'

/** Names, sorted. A link counts as a file. */
export interface Listing {
  files: string[]
  folders: string[]
}

/** Paths are from the project's root, with forward slashes. What does not exist gives nothing, or an empty list. */
export interface Files {
  read: (file: string) => Promise<Buffer | undefined>
  fingerprintMedia: (file: string) => Promise<string | undefined>
  list: (folder: string) => Promise<Listing>
  /** The files that match, outside `node_modules`. `onFolder` is told of each folder that the result depends on. */
  glob(
    patterns: string[],
    ignore: string[],
    onFolder?: (folder: string, listing: Listing) => void,
  ): Promise<string[]>
  /** `durable` is for what cannot be made again. */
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
    const reporting = (path: string, options: { withFileTypes: true }, done: Done): void =>
      readdirThen(path, options, (error, entries) => {
        onFolder?.(relative(root, path).replaceAll(sep, '/') || '.', toListing(error ? [] : entries))
        done(error, entries)
      })
    // A pattern with no wildcard is looked up without reading its folder.
    for (const pattern of onFolder
      ? patterns.filter((each) => !fastGlob.isDynamicPattern(each) || each.includes('\\'))
      : []) {
      const folder = posix.dirname(pattern.replace(/\\(.)/g, '$1'))
      onFolder?.(folder, await list(folder))
    }
    const found = await fastGlob(patterns, {
      cwd: root,
      ignore: [...ignore, '**/node_modules/**'],
      // Links to folders are not followed: they can form a loop, and lead to a file by two names.
      followSymbolicLinks: false,
      onlyFiles: false,
      markDirectories: true,
      fs: { readdir: reporting as typeof readdirThen },
    })
    return found.filter((file) => !file.endsWith('/'))
  }

  return {
    read: (file) =>
      unlessMissing(
        isSubtitleFile(file) ? readSubtitleBytes(resolve(root, file), file) : readFile(resolve(root, file)),
      ),
    fingerprintMedia: (file) => unlessMissing(fingerprintMedia(resolve(root, file))),
    list,
    glob,
    write: (file, content, options) => writeAtomic(resolve(root, file), content, options),
    remove: (file) => removeFile(resolve(root, file)),
  }
}

/** Says whether files exist, reading each folder once. */
export function createPresence(files: Files): (file: string) => Promise<boolean> {
  const namesIn = memoise(
    async (folder) => new Set((await files.list(folder)).files.map((name) => name.normalize())),
  )
  return async (file) => (await namesIn(posix.dirname(file))).has(posix.basename(file).normalize())
}

/** Every file under a folder, from that folder. */
export async function listUnder(
  files: Files,
  folder: string,
  skips: (name: string) => boolean,
): Promise<string[]> {
  const listing = await files.list(folder)
  const inner = listing.folders
    .filter((name) => !skips(name))
    .map(async (name) =>
      (await listUnder(files, posix.join(folder, name), skips)).map((file) => `${name}/${file}`),
    )
  return [...listing.files.filter((name) => !skips(name)), ...(await Promise.all(inner)).flat()]
}
