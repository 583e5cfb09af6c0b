// The hook, in the repositories that teams really have.
import { renameSync, symlinkSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createProject, openProject } from '../../support/project.js'
import { createCommitted, createRepository } from '../../support/repository.js'
import { EN, FR, RECORD } from '../../support/translated.js'

test('a typo fixed in both languages is committed as the person wrote it, and nothing is sent', async () => {
  const { repo, model } = await createCommitted('git', {
    files: { 'en.json': { hello: 'Helo there' } },
    config: { catalogs: [{ source: 'en.json', target: '[locale].json' }] },
  })
  repo.replace(EN, 'number 2 of', 'number 2 in')
  repo.replace(FR, 'tr: Line number 2 of the talk', 'La ligne 2 de la conférence')
  repo.replace('en.json', 'Helo', 'Hello')
  repo.write('fr.json', { hello: 'Bonjour' })
  const { stderr } = await repo.commitWithHook('-a')
  expect({
    requests: model.requests,
    status: repo.status(),
    stderr,
    catalog: repo.committed('fr.json'),
  }).toEqual({
    requests: [],
    status: [],
    stderr: expect.stringContaining('Keeping your new words'),
    catalog: '{"hello":"Bonjour"}',
  })
  expect(repo.committed(FR)).toContain('La ligne 2 de la conférence')
})

const OUTSIDE = {
  'in a submodule'(repo, other) {
    other.commit()
    repo.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', other.root, 'media/more')
  },
  'behind a link to its folder': (repo, other) => symlinkSync(other.root, repo.path('media/more')),
  'a link itself'(repo, other) {
    repo.write('media/more/.keep', '')
    symlinkSync(other.path('extra.en.srt'), repo.path('media/more/extra.en.srt'))
  },
}

test.for(Object.keys(OUTSIDE))(
  'the deliveries of a source that is %s stay, until a commit deletes it',
  async (place) => {
    const { repo } = await createRepository('git', {
      config: { outDir: 'public', include: ['media/*.srt', 'media/more/*.srt'] },
    })
    OUTSIDE[place](repo, createProject({ 'extra.en.srt': srt(lines(3, 'Extra')) }))
    await openProject(repo.root).build()
    repo.git('add', '-A')
    repo.git('commit', '-qm', 'first', '--no-verify')
    const delivered = () => repo.tracked().filter((file) => file.startsWith('public/media/more'))
    const before = repo.snapshot('public/media/more')
    expect(delivered()).toHaveLength(2)

    for (const change of [
      () => repo.replace(EN, 'number 1', 'one'),
      () => repo.write('cuesmith.config.json', `${repo.read('cuesmith.config.json')}\n`),
    ]) {
      change()
      expect((await repo.commitWithHook('-a')).code).toBe(0)
      expect({ delivered: delivered(), onDisk: repo.snapshot('public/media/more') }).toEqual({
        delivered: Object.keys(before).sort(),
        onDisk: before,
      })
    }
    expect(repo.committed('public/cuesmith.manifest.json')).toContain('media/more/extra.en.srt')

    repo.git('rm', '-qrf', 'media/more')
    repo.replace(EN, 'number 2', 'two')
    await repo.commitWithHook('-a')
    expect(delivered()).toEqual([])
  },
)

test('deliveries that go with their source are listed as removed, and not as added', async () => {
  const { repo } = await createCommitted('git', { config: { outDir: 'public' } })
  repo.git('rm', '-q', EN, FR)
  const { stdout } = await repo.cli(['hook'])
  expect(stdout).toMatch(
    /added 1 file .*\n {2}public\/cuesmith.manifest.json\n.*removed 2 delivered files.*\n {2}public\/media\/talk.en.vtt/,
  )
})

test.for([
  ['an old setting', (repo) => repo.git('config', 'core.fsyncObjectFiles', 'true')],
  [
    'a linked .gitignore',
    (repo) => {
      repo.move('.gitignore', 'ignored.txt')
      symlinkSync('ignored.txt', repo.path('.gitignore'))
    },
  ],
])('a warning that git prints about %s does not block the commit', async ([, provoke]) => {
  const { repo } = await createRepository('git')
  provoke(repo)
  repo.git('add', 'media', 'cuesmith.config.json')
  expect((await repo.commitWithHook()).code).toBe(0)
  expect(repo.tracked()).toEqual(expect.arrayContaining([FR, RECORD]))
})

test.for([
  ['at the top', '.', (store) => store.path('data')],
  ['in a subfolder', 'site', (store) => store.path('data')],
  ['named by a relative path', 'site', () => 'history'],
])('with --git-dir and --work-tree, a project %s is built', async ([, folder, locate]) => {
  const { repo } = await createRepository('git', { folder })
  const gitDir = locate(createProject())
  repo.write('.git/info/exclude', 'history\n')
  renameSync(repo.path('.git'), resolve(repo.root, gitDir))
  const git = (...args) => repo.run([`--git-dir=${gitDir}`, `--work-tree=${repo.root}`, ...args]).done
  await git('add', '-A')
  expect(await git('commit', '-qm', 'first')).toMatchObject({ code: 0 })
  expect((await git('ls-tree', '-r', '--name-only', 'HEAD')).stdout).toContain(posix.join(folder, FR))
  expect((await git('status', '--porcelain')).stdout).toBe('')
})

test.for(['build', 'hook'])(
  'under core.safecrlf, git can add the records that %s writes',
  async (command) => {
    const { repo } = await createRepository('git')
    for (const [name, value] of [
      ['autocrlf', 'true'],
      ['safecrlf', 'true'],
    ])
      repo.git('config', `core.${name}`, value)
    for (const file of [EN, '.gitignore']) repo.write(file, repo.read(file).replaceAll('\n', '\r\n'))
    repo.git('add', '-A')
    expect((await repo.cli([command])).code).toBe(0)
    repo.git('add', '-A')
    await repo.commitWithHook()
    repo.replace(FR, 'tr: Line number 1', 'Ligne un')
    await repo.cli(['build'])
    repo.git('add', '-A')
    await repo.commitWithHook()
    expect({ record: repo.committed(RECORD), status: repo.status() }).toEqual({
      record: expect.stringContaining('Ligne un'),
      status: [],
    })
  },
)

test('file names after the command, as lint-staged passes them, are ignored', async () => {
  const { repo } = await createCommitted('git', { command: `hook "$PWD/${EN}" other.srt` })
  repo.replace(EN, 'number 1', 'one')
  expect((await repo.commitWithHook('-a')).code).toBe(0)
  expect(repo.committed(FR)).toContain('tr: Line one')
})

test('a correction that was committed without the hook is older than the change that a later commit makes', async () => {
  const { repo, model } = await createCommitted('git')
  repo.replace(FR, 'tr: Line number 2', 'tr: Ligne number 2')
  repo.git('commit', '-qam', 'review', '--no-verify')
  repo.replace(EN, 'number 2 of', 'number 2 is not of')
  await repo.commitWithHook('-a')
  expect({ sent: model.takeSent(), record: repo.committed(RECORD) }).toEqual({
    sent: ['Line number 2 is not of the talk'],
    record: expect.stringContaining('review: "tr: Ligne number 2 of the talk"'),
  })
})
