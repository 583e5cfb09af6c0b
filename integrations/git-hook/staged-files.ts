// A project's files as they are in git's index. What is written stays in memory until it is staged.
import { realpath } from 'node:fs/promises'
import { join, posix, relative, sep } from 'node:path'
import picomatch from 'picomatch'
import { unlessMissing } from '../../src/fs/files.ts'
import {
  diskFiles,
  MAX_SUBTITLE_BYTES,
  RECORDS_FOLDER,
  type StagedFiles,
  tooLarge,
} from '../../src/operations/staged/index.ts'
import { isSubtitleFile } from '../../src/subtitles/format-names.ts'
import { groupBy } from '../../src/text/group-by.ts'
import { foldName } from '../../src/text/paths.ts'
import type { Git } from './git.ts'

interface IndexFiles extends StagedFiles {
  /** Stages the outputs that git does not ignore, and returns them. */
  stage(): Promise<string[]>
}

const EMPTY_BLOB = /^(?:e69de29bb2d1d643|473a0f4c3be8a936)/

/** Batches all calls in one turn of the event loop into one call of `getAll`. */
function gathering<T>(getAll: (keys: string[]) => Promise<T[]>): (key: string) => Promise<T | undefined> {
  let batch: { keys: string[]; values: Promise<T[]> } | undefined
  return async (key) => {
    const keys: string[] = []
    const { values, ...current } = (batch ??= {
      keys,
      values: new Promise((resolve) => setImmediate(resolve)).then(() => {
        batch = undefined
        return getAll(keys)
      }),
    })
    const index = current.keys.push(key) - 1
    return (await values)[index]
  }
}

/** The project's folder as the index spells it: on macOS and Windows, the disk's case or form of accents may differ. */
async function findPrefix(top: string, root: string, paths: string[]): Promise<string> {
  const real = await realpath(root)
  const onDisk = relative(top, real).replaceAll(sep, '/')
  if (onDisk === '' || paths.some((path) => path.startsWith(`${onDisk}/`))) return onDisk
  const depth = onDisk.split('/').length
  const folders = new Set(paths.map((path) => path.split('/', depth).join('/')))
  const spelled = [...folders].find((folder) => foldName(folder) === foldName(onDisk))
  return spelled && (await unlessMissing(realpath(join(top, spelled)))) === real ? spelled : onDisk
}

export async function openStagedFiles(git: Git, root: string): Promise<IndexFiles> {
  const disk = diskFiles(root)
  const [staged, entries] = await Promise.all([git.listStaged(), git.listIndex()])
  const prefix = await findPrefix(git.top, root, [...entries.keys()])
  const toPath = (file: string): string => posix.join(prefix, file)
  const toFile = (path: string): string => (prefix === '' ? path : posix.relative(`/${prefix}`, `/${path}`))
  const changed = new Set(staged)
  // Links and submodules are no files, and `git add -N` leaves an empty entry that is not committed.
  const files = [...entries].filter(
    ([path, { mode, oid }]) => mode.startsWith('100') && (changed.has(path) || !EMPTY_BLOB.test(oid)),
  )
  const indexed = new Set(files.map(([path]) => toFile(path)))
  const byFolder = groupBy([...indexed], (file) => posix.dirname(file))

  const outputs = new Map<string, Buffer | undefined>()
  const contents = new Map<string, Promise<Buffer | undefined>>()
  const readStaged = gathering((paths) => git.readStaged(paths))
  const ownFolders: string[] = []
  // In a workspace, each package has a folder of records.
  const isInRecords = (file: string): boolean => `/${file}`.includes(`/${RECORDS_FOLDER}/`)
  const claims: ((file: string) => boolean)[] = [isSubtitleFile, isInRecords]
  /** Other files, such as media or a glossary that git ignores, are taken from the disk where the index has none. */
  const isOurs = (file: string): boolean =>
    claims.some((isClaimed) => isClaimed(file)) || ownFolders.some((folder) => file.startsWith(`${folder}/`))

  async function listOutputs(): Promise<string[]> {
    const isPlain = (file: string): boolean =>
      entries.get(toPath(file))?.mode.startsWith('100') ?? !toPath(file).startsWith('../')
    const wanted = [...outputs]
      .filter(([file, content]) => isPlain(file) && (content ?? indexed.has(file)))
      .map(([file]) => file)
    const ignored = await git.findIgnored(wanted.filter((file) => !indexed.has(file)).map(toPath))
    return wanted.filter((file) => !ignored.has(toPath(file))).sort()
  }

  return {
    changed: staged.map(toFile),
    deleted: staged.filter((path) => !entries.has(path)).map(toFile),
    outputs,
    listOutputs,
    fingerprintMedia: disk.fingerprintMedia,

    async read(file) {
      if (outputs.has(file)) return outputs.get(file)
      if (!indexed.has(file)) return isOurs(file) ? undefined : disk.read(file)
      if (!contents.has(file)) contents.set(file, readStaged(toPath(file)))
      const content = await contents.get(file)
      if (content && content.length > MAX_SUBTITLE_BYTES && isSubtitleFile(file)) throw tooLarge(file)
      return content
    },

    async list(folder) {
      const onDisk = await disk.list(folder)
      const written = [...outputs.keys()].filter((file) => posix.dirname(file) === folder)
      const own = [...(byFolder.get(folder) ?? []), ...written].filter(
        (file) => !outputs.has(file) || outputs.get(file),
      )
      const others = onDisk.files.filter((name) => !isOurs(posix.join(folder, name)))
      const inner = [...byFolder.keys()].flatMap(
        (other) => (other.startsWith(`${folder}/`) && other.slice(folder.length + 1).split('/')[0]) || [],
      )
      return {
        files: [...new Set([...own.map((file) => posix.basename(file)), ...others])].sort(),
        folders: [...new Set([...onDisk.folders, ...inner])].sort(),
      }
    },

    async glob(patterns, ignore) {
      const matches = picomatch(patterns, { ignore: [...ignore, '**/node_modules/**'] })
      const others = (await disk.glob(patterns, ignore)).filter((file) => !isOurs(file))
      return [...[...indexed].filter((file) => isOurs(file) && matches(file)), ...others]
    },

    write: async (file, content) => void outputs.set(file, Buffer.from(content)),
    remove: async (file) => void outputs.set(file, undefined),

    claim: (isClaimed) => void claims.push(isClaimed),

    trackDeliveries(folder) {
      ownFolders.push(folder)
      return [...byFolder.keys()].some((other) => `${other}/`.startsWith(`${folder}/`))
    },

    async stage() {
      const list = await listOutputs()
      await git.stage(new Map(list.map((file) => [toPath(file), outputs.get(file)])))
      return list
    },
  }
}
