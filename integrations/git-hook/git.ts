// The one gateway to git. Paths are from the top of the repository, and go through standard input with
// NULs between them, so that no name is read as an option, a pattern or a quoted string.
import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join, resolve, sep } from 'node:path'
import pLimit from 'p-limit'
import { messageOf } from '../../src/errors.ts'
import { foldName } from '../../src/text/paths.ts'
import { findTop, fromOutput, type Place, run, toInput, toLine } from './run-git.ts'

interface IndexEntry {
  mode: string
  oid: string
}

export interface Git {
  top: string
  /** What the commit adds, changes or deletes. A rename is one of each. It works before the first commit too. */
  listStaged(): Promise<string[]>
  listIndex(): Promise<Map<string, IndexEntry>>
  /** Returns contents as a checkout would write them, after autocrlf and filters, so that they compare with working files. */
  readStaged(paths: string[]): Promise<Buffer[]>
  /** Those of `paths` that are untracked and ignored. */
  findIgnored(paths: string[]): Promise<Set<string>>
  /** All at once, since parallel updates collide on the index's lock. No content removes the path. */
  stage(changes: Map<string, Buffer | undefined>): Promise<void>
  /** Where git looks for hooks, as an absolute path. */
  findHooksFolder(): Promise<string>
  /** The `.git` folder, which for a linked worktree or a submodule lies elsewhere. */
  findOwnFolder(): Promise<string>
}

async function listIndex(place: Place, indexFile?: string): Promise<Map<string, IndexEntry>> {
  const lines = fromOutput(await run(place, ['ls-files', '--stage', '-z'], { indexFile }))
  return new Map(
    lines.map((line) => {
      const [mode = '', oid = ''] = line.split(' ', 2)
      return [line.slice(line.indexOf('\t') + 1), { mode, oid }]
    }),
  )
}

async function checkOut(place: Place, paths: string[]): Promise<Buffer[]> {
  const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
  const args = ['checkout-index', '-z', '--stdin', '--force', `--prefix=${folder.replaceAll(sep, '/')}/`]
  const input = toInput(paths)
  try {
    await run(place, args, { input }).catch((error: unknown) => {
      // Since 2.36 git asks for this where an entry has that bit, as in a sparse checkout. Before, it is unknown.
      const flag = '--ignore-skip-worktree-bits'
      if (!messageOf(error).includes(flag)) throw error
      return run(place, [...args, flag], { input })
    })
    return await pLimit(32).map(paths, (path) => readFile(join(folder, path)))
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

/** The entries that a disk which ignores case cannot hold beside `paths`, as after `git mv Talk.srt talk.srt`. */
async function findOtherSpellings(
  place: Place,
  paths: string[],
  index: Map<string, IndexEntry>,
): Promise<string[]> {
  const added = new Set(paths.filter((path) => !index.has(path)).map(foldName))
  const others = added.size > 0 ? [...index.keys()].filter((path) => added.has(foldName(path))) : []
  if (others.length === 0) return []
  const setting = await run(place, ['config', '--bool', '--get', 'core.ignorecase'], { mayFindNothing: true })
  return setting.trim() === 'true' ? others : []
}

/** Returns undefined outside a repository. */
export async function openGit(cwd: string): Promise<Git | undefined> {
  const place = await findTop(cwd)
  if (!place) return undefined
  const top = place.cwd
  const findPath = async (...args: string[]): Promise<string> =>
    resolve(top, toLine(await run(place, ['rev-parse', ...args])))

  return {
    top,
    listStaged: async () =>
      fromOutput(await run(place, ['diff', '--cached', '--name-only', '-z', '--no-renames'])),
    listIndex: () => listIndex(place),
    findHooksFolder: () => findPath('--git-path', 'hooks'),
    findOwnFolder: () => findPath('--git-common-dir'),

    async readStaged(paths) {
      // Names that differ only in case would overwrite each other in one folder.
      if (new Set(paths.map(foldName)).size === paths.length) return checkOut(place, paths)
      return (await pLimit(8).map(paths, (path) => checkOut(place, [path]))).flat()
    },

    async findIgnored(paths) {
      if (paths.length === 0) return new Set()
      // "./" keeps a name that starts with a colon from being read as a pathspec's magic.
      const output = await run(place, ['check-ignore', '-z', '--stdin'], {
        input: toInput(paths.map((path) => `./${path}`)),
        mayFindNothing: true,
      })
      return new Set(fromOutput(output).map((path) => path.slice(2)))
    },

    async stage(changes) {
      if (changes.size === 0) return
      const before = await listIndex(place)
      const written = [...changes].flatMap(([path, content]) => (content ? path : []))
      const replaced = (await findOtherSpellings(place, written, before)).map(
        (path) => [path, undefined] as const,
      )
      const updates = await pLimit(8).map(new Map([...replaced, ...changes]), async ([path, content]) => {
        const known = before.get(path)
        if (!content) return { path, line: `0 ${known?.oid}\t${path}` }
        const oid = await run(place, ['hash-object', '-w', '--stdin', `--path=${path}`], { input: content })
        return { path, line: `${known?.mode ?? '100644'} ${oid.trim()}\t${path}` }
      })
      const update = async (some: typeof updates, indexFile?: string): Promise<void> => {
        if (some.length > 0)
          await run(place, ['update-index', '-z', '--index-info'], {
            input: toInput(some.map(({ line }) => line)),
            indexFile,
          })
      }
      await update(updates)
      // `git commit <path>` commits from an index of its own, and holds the real one's next state in its lock
      // file. What is staged there for a later commit stays.
      if (!basename(process.env.GIT_INDEX_FILE ?? '').startsWith('next-index-')) return
      const realIndex = await findPath('--git-path', 'index.lock')
      const real = await listIndex(place, realIndex)
      await update(
        updates.filter(({ path }) => real.get(path)?.oid === before.get(path)?.oid),
        realIndex,
      )
    },
  }
}
