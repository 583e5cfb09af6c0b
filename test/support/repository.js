import { chmodSync, mkdirSync, symlinkSync } from 'node:fs'
import { dirname } from 'node:path'
import { lines, srt } from './cues.js'
import { startModel } from './engines.js'
import { CLI, createProject, openProject, start } from './project.js'
import { EN } from './translated.js'

/** Puts the command line where a package manager would. */
export function linkCli(project, folder = '.') {
  const path = project.path(`${folder}/node_modules/.bin/cuesmith`)
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(CLI, path)
}

/** Adds git commands that run asynchronously: a hook calls the model's server, which is in this process. */
export function asRepository(project) {
  const run = (args, options) =>
    start('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: project.root,
      ...options,
    })
  return Object.assign(project, {
    run,
    commitWithHook: (...args) => run(['commit', '-qm', 'change', ...args]).done,
    committed: (file) => project.git('show', `HEAD:${file}`),
    tracked: () => project.git('ls-tree', '-r', '-z', '--name-only', 'HEAD').split('\0').filter(Boolean),
    status: () => project.git('status', '--porcelain').split('\n').filter(Boolean),
  })
}

/** A repository with one source, whose hook `manager` runs. `folder` is where the project lies in it. */
export async function createRepository(manager, { files, config, folder = '.', command = 'hook' } = {}) {
  const model = await startModel()
  const own = {
    [EN]: srt(lines(4)),
    'package.json': {},
    'cuesmith.config.json': { locales: ['fr'], engine: model.engine, ...config },
    ...files,
  }
  const repo = asRepository(
    createProject({
      '.gitignore': 'node_modules\n',
      ...Object.fromEntries(Object.entries(own).map(([file, content]) => [`${folder}/${file}`, content])),
    }),
  )
  repo.initGit()
  if (manager === 'husky') {
    linkCli(repo, folder)
    await openProject(repo.path(folder)).cli(['init', '--yes'])
    if (command !== 'hook') repo.replace('.husky/pre-commit', 'cuesmith hook', `cuesmith ${command}`)
  } else {
    repo.write(
      '.git/hooks/pre-commit',
      `#!/bin/sh\ncd ${folder} && exec "${process.execPath}" "${CLI}" ${command}\n`,
    )
    chmodSync(repo.path('.git/hooks/pre-commit'), 0o755)
  }
  return { repo, model }
}

/** `createRepository`, and a first commit that the hook has translated. */
export async function createCommittedByHook(manager, options) {
  const { repo, model } = await createRepository(manager, options)
  repo.git('add', '-A')
  const { code, stderr } = await repo.commitWithHook()
  if (code !== 0) throw new Error(stderr)
  model.takeSent()
  return { repo, model }
}

/** Like `createCommittedByHook`, but builds in this process. That is quicker, for tests of a later commit. */
export async function createCommitted(manager, options) {
  const { repo, model } = await createRepository(manager, options)
  await openProject(repo.path(options?.folder ?? '.')).build()
  repo.git('add', '-A')
  repo.git('commit', '-qm', 'first', '--no-verify')
  model.takeSent()
  return { repo, model }
}
