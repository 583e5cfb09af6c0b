// Turns what a user names (files, folders, globs, archives, "-") into the files to work on.
import { realpath, stat } from 'node:fs/promises'
import { basename, dirname, join, posix, relative, resolve } from 'node:path'
import { createWarning, CuesmithError, notFound, toCuesmithError, type Warning } from '../errors.ts'
import { unlessMissing } from '../fs/files.ts'
import { readSubtitleBytes, readSubtitleStream } from '../subtitles/read-bytes.ts'
import { groupBy } from '../text/group-by.ts'
import { foldForPlatform, foldName } from '../text/paths.ts'
import { isArchive, unpackArchive } from './archives/index.ts'
import { isMediaFile } from './media-files.ts'
import { walkFolders } from './walk.ts'

/** Standard input, or standard output. */
export const STANDARD_STREAM = '-'

export interface InputFile {
  /** The path for messages. For an entry of an archive, the archive's path and then the entry's. */
  name: string
  /** `named`: by the user. `found`: in a folder or by a glob. */
  origin: 'named' | 'found' | 'archive' | 'stdin'
  /** Output goes to `relative` under this folder, unless the user gives another. */
  folder: string
  relative: string
  /**
   * Rejects if the input does not exist or cannot be unpacked, so that one bad input does not stop the
   * others.
   */
  read(): Promise<Buffer>
}

export interface CollectOptions {
  /**
   * Which files of a folder, a glob or an archive to take. A file that is named is taken whatever its
   * extension.
   */
  isWanted: (name: string, isInArchive?: boolean) => boolean
  recursive?: boolean
  /** With `false`, archives are skipped. */
  extract?: boolean
  stdin: AsyncIterable<Buffer>
  warn(warning: Warning): void
  signal?: AbortSignal
}

export function onDisk(name: string, origin: 'named' | 'found', folder = dirname(name)): InputFile {
  return { name, origin, folder, relative: relative(folder, name), read: () => readSubtitleBytes(name, name) }
}

/** An input whose `read` rejects with `error`. */
export const failedInput = (name: string, error: CuesmithError): InputFile => ({
  ...onDisk(name, 'named'),
  read: () => Promise.reject(error),
})

async function walk(top: string, { recursive = false, isWanted }: CollectOptions): Promise<InputFile[]> {
  const found: InputFile[] = []
  for await (const { path, names, error } of walkFolders(top, recursive)) {
    if (error) found.push(failedInput(path, error))
    for (const file of names.map((name) => join(path, name)))
      if (isWanted(file)) found.push(onDisk(file, 'found', top))
  }
  return found
}

/**
 * Replaces characters that Windows forbids in names. A colon would write to an alternate data stream of
 * another file.
 */
function toWritable(name: string): string {
  return process.platform === 'win32' ? name.replace(/[<>:"|?*]/g, '_') : name
}

async function fromArchive(path: string, options: CollectOptions): Promise<InputFile[]> {
  const { entries, warnings } = await unpackArchive(
    path,
    (name) => options.isWanted(name, true),
    options.signal,
  )
  for (const warning of warnings) options.warn(warning)
  const keyOf = (name: string): string => foldName(posix.basename(name))
  const byBaseName = groupBy(entries, ({ name }) => keyOf(name))
  return entries.map(({ name, content }) => ({
    name: `${path}/${name}`,
    origin: 'archive',
    folder: dirname(path),
    // Output goes beside the archive. Entries keep their folders only where their names would clash.
    relative: toWritable(byBaseName.get(keyOf(name))?.length === 1 ? posix.basename(name) : name),
    read: () => (content instanceof CuesmithError ? Promise.reject(content) : Promise.resolve(content)),
  }))
}

/** For shells that do not expand patterns, and for `**`. */
async function fromGlob(pattern: string, options: CollectOptions): Promise<InputFile[]> {
  const { default: glob } = await import('fast-glob')
  const source = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern
  const matches = glob.isDynamicPattern(source)
    ? (await glob(source, { followSymbolicLinks: false, ignore: ['**/node_modules/**'] })).sort()
    : []
  if (matches.length === 0) throw notFound(pattern)
  const base = glob.generateTasks(source)[0]?.base
  const found = await Promise.all(
    matches.map(async (path) => {
      if (isArchive(path)) return expand(path, options)
      return options.isWanted(path) ? [onDisk(path, 'found', base)] : []
    }),
  )
  return found.flat()
}

async function expand(argument: string, options: CollectOptions): Promise<InputFile[]> {
  const skip = (why: string): InputFile[] => {
    options.warn(createWarning('W_SKIPPED', `Skipped: ${why}.`, { file: argument }))
    return []
  }
  if (argument === STANDARD_STREAM) {
    return [
      {
        name: argument,
        origin: 'stdin',
        folder: '.',
        relative: 'stdin',
        read: () => readSubtitleStream(options.stdin, argument),
      },
    ]
  }
  try {
    const stats = await unlessMissing(stat(argument))
    if (!stats) return await fromGlob(argument, options)
    if (stats.isDirectory()) return await walk(argument, options)
    if (!stats.isFile() && !stats.isFIFO())
      throw new CuesmithError('E_INVALID_PATH', 'This is neither a file nor a folder.', { file: argument })
    if (isArchive(argument))
      return options.extract === false
        ? skip('archives are not unpacked with --no-extract')
        : await fromArchive(argument, options)
    return isMediaFile(argument) && !options.isWanted(argument)
      ? skip('it is media, not a subtitle')
      : [onDisk(argument, 'named')]
  } catch (error) {
    options.signal?.throwIfAborted()
    return [failedInput(argument, toCuesmithError(error, argument))]
  }
}

/** Returns a key that is the same for every path to one file, whether or not the file exists yet. */
export async function pathKey(path: string): Promise<string> {
  const real = await realpath(path).catch(async () =>
    dirname(path) === path ? resolve(path) : join(await pathKey(dirname(path)), basename(path)),
  )
  return foldForPlatform(real)
}

/** Returns the files in the order of the arguments, without duplicates. */
export async function collectInputs(args: string[], options: CollectOptions): Promise<InputFile[]> {
  if (args.length === 0) {
    throw new CuesmithError('E_NO_INPUT_SPECIFIED', 'No input was given.', {
      hint: 'Name files, folders or archives, or "-" for standard input.',
    })
  }
  const inputs = new Map<string, InputFile>()
  for (const argument of new Set(args)) {
    for (const input of await expand(argument, options)) {
      const key = input.origin === 'stdin' ? STANDARD_STREAM : await pathKey(input.name)
      if (!inputs.has(key)) inputs.set(key, input)
    }
  }
  return [...inputs.values()]
}
