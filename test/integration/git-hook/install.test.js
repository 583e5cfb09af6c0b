import { load } from 'js-yaml'
import { expect, test, vi } from 'vitest'
import { openGit } from '../../../integrations/git-hook/git.ts'
import { installHook } from '../../../integrations/git-hook/install.ts'
import { createProject } from '../../support/project.js'

function createRepository(files) {
  vi.stubEnv('GIT_CONFIG_GLOBAL', '/dev/null')
  const repo = createProject(files)
  repo.initGit()
  return {
    repo,
    install: async (folder = '.') => installHook(await openGit(repo.root), repo.path(folder), 'npm'),
  }
}

const FOLDERS = ['web-admin', 'apps/web', 'web', "Jo's site", '.']

test.each([
  ['lefthook.yml', '', (text) => Object.values(load(text)['pre-commit'].commands)],
  ['.pre-commit-config.yaml', 'repos:\n- repo: x\n', (text) => load(text).repos.slice(0, -1)],
  ['.simple-git-hooks.json', '{}', (text) => text.match(/cuesmith hook/g)],
])('in %s, each project of a monorepo gets one command', async (file, before, commandsOf) => {
  const { repo, install } = createRepository({ [file]: before })
  for (const folder of FOLDERS) repo.write(`${folder}/package.json`, {})
  for (const folder of [...FOLDERS, ...FOLDERS]) await install(folder)
  expect(commandsOf(repo.read(file))).toHaveLength(FOLDERS.length)
})

test.each([
  ['lefthook.yml', 'pre-commit:\r\n  commands:\r\n    lint:\r\n      run: x\r\n'],
  ['.pre-commit-config.yaml', 'repos:\r\n# ours\r\n- repo: x\r\n'],
])('%s keeps its CRLF', async (file, before) => {
  const { repo, install } = createRepository({ [file]: before })
  await install()
  expect(repo.read(file)).toContain('cuesmith hook')
  expect(repo.read(file)).not.toMatch(/(?<!\r)\n/)
})

test.each(['lefthook.toml', '.simple-git-hooks.cjs'])('%s is left for its owner to edit', async (file) => {
  expect(await createRepository({ [file]: '' }).install()).toMatchObject({
    changed: [],
    steps: [expect.stringContaining(file), expect.stringContaining('Turn the hook on')],
  })
})

test('hooks that other repositories share are not changed', async () => {
  const shared = createProject()
  const { repo, install } = createRepository()
  repo.git('config', 'core.hooksPath', shared.root)
  expect({ steps: (await install()).steps, hasSharedHook: shared.has('pre-commit') }).toEqual({
    steps: [expect.stringContaining('shared with other repositories')],
    hasSharedHook: false,
  })
})

test('a git that speaks German still tells that a folder is no repository', async () => {
  vi.stubEnv('LC_ALL', 'C.UTF-8')
  vi.stubEnv('LANGUAGE', 'de')
  expect(await openGit(createProject().root)).toBeUndefined()
})
