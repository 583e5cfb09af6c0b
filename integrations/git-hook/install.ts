// Puts the hook into a repository, and says whether it is there.
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { chmod, realpath } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, isAbsolute, join, relative, sep } from 'node:path'
import { promisify } from 'node:util'
import manifest from '../../package.json' with { type: 'json' }
import { writeAtomic } from '../../src/fs/files.ts'
import type { Git } from './git.ts'
import { editJson, findHookManager, OUR_COMMAND, quoteForShell, readIfThere } from './managers.ts'

interface HookState {
  manager: string
  /** An absolute path. */
  file: string
  isWritten: boolean
  /** Whether git runs the manager at all. */
  isActive: boolean
}

const folderOf = async ({ top }: Git, root: string): Promise<string> =>
  relative(top, await realpath(root)).replaceAll(sep, '/')

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return !isAbsolute(way) && way.split(sep)[0] !== '..'
}

/** Without quotes and `./`, and with a space around each word, so that "web" is not found in "web-admin". */
const toWords = (text: string): string =>
  ` ${text} `.replace(/["'\\]|(?<![\w.])\.\//g, '').replace(/\/?[\s();&=]+/g, ' ')

/** In a repository with several projects, each has a command of its own. simple-git-hooks has them all on one line. */
function hasCommand(text: string, folder: string): boolean {
  return text.split('\n').some((line) => {
    if (folder === '') {
      const rest = line.replace(/\(cd .*? hook(?: --check)?\)/g, '')
      return OUR_COMMAND.test(rest) && !/\bcd /.test(rest)
    }
    return OUR_COMMAND.test(line) && toWords(line).includes(toWords(folder))
  })
}

export async function describeHook(git: Git, root: string): Promise<HookState> {
  const { name, file, hooksFolder } = await findHookManager(git)
  const script = readIfThere(join(hooksFolder, 'pre-commit'))
  let isActive = script !== ''
  if (name === 'husky') isActive &&= hooksFolder.startsWith(dirname(file))
  if (name === 'simple-git-hooks') isActive = OUR_COMMAND.test(script)
  return {
    manager: name,
    file,
    isWritten: hasCommand(readIfThere(file), await folderOf(git, root)),
    isActive,
  }
}

/** Adds husky to package.json, so that installing a clone's packages installs the hook too. */
async function addHuskyToPackage(path: string): Promise<boolean> {
  const text = readIfThere(path)
  const edited = editJson(text, (json) => {
    const scripts = (json.scripts ??= {}) as Record<string, string | undefined>
    if (!scripts.prepare?.includes('husky'))
      scripts.prepare = [scripts.prepare, 'husky'].filter(Boolean).join(' && ')
    if (!/"husky"\s*:/.test(text))
      json.devDependencies = { ...(json.devDependencies as object), husky: manifest.dependencies.husky }
  })
  if (edited !== text) await writeAtomic(path, edited)
  return edited !== text
}

/** `runner` is the package manager. Returns the files that changed, and what the user still has to do. */
export async function installHook(
  git: Git,
  root: string,
  runner: string,
): Promise<{ changed: string[]; steps: string[]; needsInstall: boolean }> {
  const manager = await findHookManager(git)
  const { name, file } = manager
  const folder = await folderOf(git, root)
  // husky puts the packages' programs on the PATH. Starting npx would take ten times as long as the hook.
  const program = runner === 'yarn' && existsSync(join(git.top, '.pnp.cjs')) ? 'yarn cuesmith' : 'cuesmith'
  const direct = `${program} hook${manager.onlyChecks ? ' --check' : ''}`
  const isHoisted =
    existsSync(join(git.top, 'node_modules/.bin/cuesmith')) &&
    !existsSync(join(root, 'node_modules/.bin/cuesmith'))
  const programs = isHoisted
    ? `${relative(root, git.top).replaceAll(sep, '/')}/node_modules/.bin`
    : 'node_modules/.bin'
  const own = name === 'husky' && folder === '' ? direct : `PATH="${programs}:$PATH" ${direct}`
  const command = folder === '' ? own : `(cd ${quoteForShell(`./${folder}`)} && ${own})`

  const [changed, steps]: [string[], string[]] = [[], []]
  const text = readIfThere(file)
  const edited = hasCommand(text, folder) ? text : manager.withCommand(text, command)
  // A global core.hooksPath serves every repository, and our line would stop the commits of those without us.
  if (edited !== text && ![git.top, await git.findOwnFolder()].some((place) => isInside(place, file)))
    steps.push(`${file} is shared with other repositories. Have it run this in yours: ${command}`)
  else if (edited === undefined)
    steps.push(`Add this to the pre-commit commands in ${relative(root, file)}: ${command}`)
  else if (edited !== text) {
    await writeAtomic(file, edited)
    if (name === 'git') await chmod(file, 0o755)
    changed.push(file)
  }
  const needsInstall = manager.isNew && (await addHuskyToPackage(join(git.top, 'package.json')))
  if (needsInstall) changed.push(join(git.top, 'package.json'))

  if (name === 'husky' && dirname(dirname(file)) === git.top && !(await describeHook(git, root)).isActive) {
    const husky = join(dirname(createRequire(import.meta.url).resolve('husky')), 'bin.js')
    await promisify(execFile)(process.execPath, [husky], { cwd: git.top })
  }
  if (manager.activation && !(await describeHook(git, root)).isActive)
    steps.push(`Turn the hook on: ${manager.activation}`)
  return { changed, steps, needsInstall }
}
