// Starts git, and finds the repository that a folder belongs to.
import { existsSync } from 'node:fs'
import { realpath } from 'node:fs/promises'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { simpleGit } from 'simple-git'
import { CuesmithError, messageOf } from '../../src/errors.ts'
import { unlessMissing } from '../../src/fs/files.ts'
import { gitEnvironment, type Repository } from './environment.ts'

/** Where git runs. `repository` is set if git would not find it from there. */
export interface Place {
  cwd: string
  repository?: Repository
}

interface RunOptions {
  input?: string | Buffer
  indexFile?: string
  /** For commands that exit with 1 when they find nothing. */
  mayFindNothing?: boolean
}

/** So many tracked files are looked for, to tell which folder is the top of the working tree. */
const SAMPLE_SIZE = 200

export const toInput = (items: string[]): string => items.map((item) => `${item}\0`).join('')
export const fromOutput = (output: string): string[] => output.split('\0').filter(Boolean)
export const toLine = (output: string): string => output.replace(/\n$/, '')

/** Only the exit code tells a failure: git also prints warnings, about old settings for example. */
export async function run(
  { cwd, repository }: Place,
  args: string[],
  options: RunOptions = {},
): Promise<string> {
  const { input, indexFile, mayFindNothing } = options
  const env = { ...gitEnvironment(repository), ...(indexFile && { GIT_INDEX_FILE: indexFile }) }
  const git = simpleGit({
    baseDir: cwd,
    // simple-git strips or refuses git's own variables, and settings made in them, unless they are named. These come
    // from the git that runs the hook.
    allowEnvironment: Object.keys(env),
    allowConfig: ['*'],
    // Records are written with LF, which git would refuse to store under autocrlf.
    config: ['core.safecrlf=false'],
    unsafe: { allowUnsafeConfigEnvCount: true },
    completion: { onClose: true, onExit: false },
    input: () => input,
    errors(error, { exitCode, stdErr }) {
      if (exitCode === 0 || (exitCode === 1 && mayFindNothing)) return undefined
      return stdErr.length > 0 ? Buffer.concat(stdErr) : (error ?? new Error(`exit code ${exitCode}`))
    },
  })
  try {
    return await git.env(env).raw(args)
  } catch (error) {
    const lines = messageOf(error).trim().split('\n')
    const reason = lines.find((line) => !/^(?:warning|hint):/.test(line)) ?? lines[0]
    throw new CuesmithError('E_GIT', `git ${args[0]} failed: ${reason}`, { cause: error })
  }
}

/** Asks git as it would answer outside a hook. Returns undefined outside a repository. */
async function findPath(cwd: string, flag: string): Promise<string | undefined> {
  try {
    return await realpath(toLine(await run({ cwd }, ['rev-parse', flag])))
  } catch (error) {
    if (/not a git repository/i.test(messageOf(error))) return undefined
    throw error
  }
}

const ancestorsOf = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))]

/**
 * git starts a hook at the top of the working tree, and names that as ".". The hook may have changed into a
 * project's folder since, so the top is the nearest folder from which git's paths lead to files.
 */
async function findWorkTree(cwd: string, GIT_DIR: string): Promise<string> {
  const { GIT_WORK_TREE } = process.env
  if (GIT_WORK_TREE && isAbsolute(GIT_WORK_TREE)) return GIT_WORK_TREE
  const paths = isAbsolute(GIT_DIR)
    ? fromOutput(await run({ cwd, repository: { GIT_DIR, GIT_WORK_TREE: cwd } }, ['ls-files', '-z']))
    : [join(GIT_DIR, 'HEAD')]
  const sample = paths.filter((_, index) => index % Math.ceil(paths.length / SAMPLE_SIZE) === 0)
  const found = ancestorsOf(cwd).map((folder) => ({
    folder,
    count: sample.filter((path) => existsSync(join(folder, path))).length,
  }))
  return found.reduce((best, other) => (other.count > best.count ? other : best)).folder
}

/** Returns the top of the working tree, or undefined outside a repository. */
export async function findTop(cwd: string): Promise<Place | undefined> {
  // It is set in a linked worktree, where git needs no help, and by `--git-dir`, where it does.
  const { GIT_DIR } = process.env
  const top = await findPath(cwd, '--show-toplevel')
  if (!GIT_DIR) return top === undefined ? undefined : { cwd: top }
  const named = await unlessMissing(realpath(resolve(top ?? cwd, GIT_DIR)))
  if (top !== undefined && named === (await findPath(cwd, '--absolute-git-dir'))) return { cwd: top }
  const tree = await realpath(await findWorkTree(cwd, GIT_DIR))
  return { cwd: tree, repository: { GIT_DIR: resolve(tree, GIT_DIR), GIT_WORK_TREE: tree } }
}
