// The one gateway to git. Paths are from the top of the repository, and go through standard input with
// NULs between them, so that no name is read as an option, a pattern or a quoted string.
import { mkdtemp, readFile, realpath, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import pLimit from 'p-limit'
import { simpleGit } from 'simple-git'
import { CuesmithError, messageOf } from '../../src/errors.ts'
import { gitEnvironment } from './environment.ts'

export interface IndexEntry {
  mode: string
  oid: string
}

export interface Git {
  top: string
  /** What the commit adds, changes or deletes. A rename is one of each. It works before the first commit too. */
  listStaged(): Promise<string[]>
  listIndex(): Promise<Map<string, IndexEntry>>
  /** As a checkout would write them: through autocrlf and any filters, so that they compare with working files. */
  readStaged(paths: string[]): Promise<Buffer[]>
  /** Those of `paths` that are untracked and ignored. */
  findIgnored(paths: string[]): Promise<Set<string>>
  /** All at once, since parallel updates collide on the index's lock. No content removes the path. */
  stage(changes: Map<string, Buffer | undefined>): Promise<void>
  /** Where git looks for hooks, as an absolute path. */
  findHooksFolder(): Promise<string>
}

const toInput = (items: string[]): string => items.map((item) => `${item}\0`).join('')
const fromOutput = (output: string): string[] => output.split('\0').filter(Boolean)

async function run(
  cwd: string,
  args: string[],
  { input, indexFile }: { input?: string | Buffer; indexFile?: string } = {},
): Promise<string> {
  const env = { ...gitEnvironment(), ...(indexFile && { GIT_INDEX_FILE: indexFile }) }
  const git = simpleGit({
    baseDir: cwd,
    // It strips git's own variables unless they are named. These come from the git that runs the hook.
    allowEnvironment: Object.keys(env),
    unsafe: { allowUnsafeConfigEnvCount: true },
    completion: { onClose: true, onExit: false },
    input: () => input,
  })
  try {
    return await git.env(env).raw(args)
  } catch (error) {
    throw new CuesmithError('E_GIT', `git ${args[0]} failed: ${messageOf(error).trim().split('\n')[0]}`, {
      cause: error,
    })
  }
}

async function listIndex(top: string, indexFile?: string): Promise<Map<string, IndexEntry>> {
  const lines = fromOutput(await run(top, ['ls-files', '--stage', '-z'], { indexFile }))
  return new Map(
    lines.map((line) => {
      const [mode = '', oid = ''] = line.split(' ', 2)
      return [line.slice(line.indexOf('\t') + 1), { mode, oid }]
    }),
  )
}

/** Gives nothing outside a repository. */
export async function openGit(cwd: string): Promise<Git | undefined> {
  const found = await run(cwd, ['rev-parse', '--show-toplevel']).catch((error: unknown) => {
    if (/not a git repository/i.test(messageOf(error))) return undefined
    throw error
  })
  if (found === undefined) return undefined
  const top = await realpath(found.replace(/\n$/, ''))
  const gitPath = async (name: string): Promise<string> =>
    resolve(top, (await run(top, ['rev-parse', '--git-path', name])).replace(/\n$/, ''))

  return {
    top,
    listStaged: async () =>
      fromOutput(await run(top, ['diff', '--cached', '--name-only', '-z', '--no-renames'])),
    listIndex: () => listIndex(top),
    findHooksFolder: () => gitPath('hooks'),

    async readStaged(paths) {
      const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
      try {
        const isSparse =
          (await run(top, ['config', '--type=bool', '--get', 'core.sparseCheckout'])).trim() === 'true'
        const args = [
          'checkout-index',
          '-z',
          '--stdin',
          `--prefix=${folder}/`,
          ...(isSparse ? ['--ignore-skip-worktree-bits'] : []),
        ]
        await run(top, args, { input: toInput(paths) })
        return await pLimit(32).map(paths, (path) => readFile(join(folder, path)))
      } finally {
        await rm(folder, { recursive: true, force: true })
      }
    },

    async findIgnored(paths) {
      if (paths.length === 0) return new Set()
      // "./" keeps a name that starts with a colon from being read as a pathspec's magic.
      const output = await run(top, ['check-ignore', '-z', '--stdin'], {
        input: toInput(paths.map((path) => `./${path}`)),
      })
      return new Set(fromOutput(output).map((path) => path.slice(2)))
    },

    async stage(changes) {
      if (changes.size === 0) return
      const before = await listIndex(top)
      const updates = await pLimit(8).map(changes, async ([path, content]) => {
        const known = before.get(path)
        if (!content) return { path, line: `0 ${known?.oid}\t${path}` }
        const oid = await run(top, ['hash-object', '-w', '--stdin', `--path=${path}`], { input: content })
        return { path, line: `${known?.mode ?? '100644'} ${oid.trim()}\t${path}` }
      })
      const update = async (some: typeof updates, indexFile?: string): Promise<void> => {
        if (some.length > 0)
          await run(top, ['update-index', '-z', '--index-info'], {
            input: toInput(some.map(({ line }) => line)),
            indexFile,
          })
      }
      await update(updates)
      // `git commit <path>` commits from an index of its own, and holds the real one's next state in its lock
      // file. What is staged there for a later commit stays.
      if (!basename(process.env.GIT_INDEX_FILE ?? '').startsWith('next-index-')) return
      const realIndex = await gitPath('index.lock')
      const real = await listIndex(top, realIndex)
      await update(
        updates.filter(({ path }) => real.get(path)?.oid === before.get(path)?.oid),
        realIndex,
      )
    },
  }
}
