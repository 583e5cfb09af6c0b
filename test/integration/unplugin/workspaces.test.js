// Two apps that import a subtitle from a third package.
import { createServer } from 'vite'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { build } from '../../../src/index.ts'
import { BUNDLERS, runSite } from '../../support/bundlers.js'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject, openProject } from '../../support/project.js'

const EN = 'packages/media/talk.en.srt'
const FR = 'packages/media/talk.fr.srt'
const RECORD = 'packages/media/.cuesmith/talk.en.srt.fr.record'
const PNPM = {
  'pnpm-workspace.yaml': "packages:\n  # The sites\n  - apps/*\n  - 'packages/*'\nother:\n  - x\n",
}

function createWorkspace(files) {
  const main = `import value from '../../${EN}'\nglobalThis.value = value`
  return createProject({
    'packages/media/package.json': {},
    [EN]: srt(['One', 'Two']),
    ...Object.fromEntries(
      ['a', 'b'].flatMap((app) => [
        [`apps/${app}/package.json`, { type: 'module' }],
        [`apps/${app}/main.js`, main],
      ]),
    ),
    ...files,
  })
}

const appOf = (project, name) => openProject(project.path(`apps/${name}`))
const bundle = (project, app, options, bundler = 'Vite 8') =>
  BUNDLERS[bundler](appOf(project, app), options, () => {})
const languagesOf = async (project, app) => (await runSite(appOf(project, app))).map(({ srclang }) => srclang)
const recordsOf = (project) => Object.keys(project.snapshot()).filter((file) => file.endsWith('.record'))

describe.each([
  ["pnpm, with the apps' own options", PNPM, { locales: ['fr'] }],
  [
    'npm, with a configuration at the root',
    {
      'package.json': { workspaces: ['apps/*', './packages/media/'] },
      'cuesmith.config.json': { locales: ['fr'] },
    },
    {},
  ],
  [
    'Yarn 1, with a configuration in the package',
    {
      'package.json': { workspaces: { packages: ['*/*'] } },
      'packages/media/cuesmith.config.json': { locales: ['fr'] },
    },
    {},
  ],
])('%s', (_, files, options) => {
  test('apps that build at once pay once, and the record is in the package', async () => {
    const project = createWorkspace(files)
    const engine = createEngine()
    await Promise.all([
      bundle(project, 'a', { ...options, engine }),
      bundle(project, 'b', { ...options, engine }, 'webpack'),
    ])
    expect({
      sent: engine.takeSent(),
      records: recordsOf(project),
      languages: await languagesOf(project, 'a'),
    }).toEqual({
      sent: ['One', 'Two'],
      records: [RECORD],
      languages: ['en', 'fr'],
    })
  })

  test('in CI, an app with no record of its own fails on a stale translation', async () => {
    const project = createWorkspace(files)
    const engine = createEngine()
    await bundle(project, 'a', { ...options, engine })
    project.replace(EN, 'Two', 'Three')
    vi.stubEnv('CI', 'true')
    await expect(bundle(project, 'b', { ...options, engine })).rejects.toThrow(
      /packages\/media[^]*talk\.fr\.srt: 1 cue/,
    )
  })

  test.each(['apps/a/.cuesmith/@parent/@parent/packages/media', '.cuesmith/packages/media'])(
    'a record in %s keeps working, and moves to the package with its next change',
    async (folder) => {
      const project = createWorkspace(files)
      const engine = createEngine()
      await bundle(project, 'a', { ...options, engine })
      project.replace(FR, 'fr: One', 'Un')
      project.move(RECORD, `${folder}/talk.en.srt.fr.record`)
      project.remove('packages/media/.cuesmith')
      engine.takeSent()
      await bundle(project, 'b', { ...options, frozen: true })
      project.replace(EN, 'Two', 'Three')
      await bundle(project, 'b', { ...options, engine })
      expect({ sent: engine.takeSent(), texts: project.texts(FR), records: recordsOf(project) }).toEqual({
        sent: ['Three'],
        texts: ['Un', 'fr: Three'],
        records: [RECORD],
      })
    },
  )

  test('the dev server follows an edit in the package', async () => {
    const project = createWorkspace(files)
    const server = await createServer({
      root: project.path('apps/a'),
      configFile: false,
      logLevel: 'silent',
      server: { middlewareMode: true, ws: false },
      plugins: [cuesmith({ ...options, engine: createEngine() })],
    })
    onTestFinished(() => server.close())
    await server.ssrLoadModule('/main.js')
    await expect.poll(() => project.has(FR)).toBe(true)
    project.replace(EN, 'Two', 'Three')
    await expect.poll(() => project.texts(FR)).toEqual(['fr: One', 'fr: Three'])
    expect(recordsOf(project)).toEqual([RECORD])
  })
})

test("an app gets the languages that another added, and its glossary applies to the package's subtitle", async () => {
  const project = createWorkspace({ ...PNPM, 'apps/a/terms.json': { One: 'Un' } })
  const engine = createEngine((text) => text.replace('One', 'Un'))
  await bundle(project, 'a', { locales: ['fr'], engine, glossary: 'terms.json' })
  await bundle(project, 'b', {})
  expect(JSON.stringify(engine.calls[0])).toContain('"Un"')
  expect(await languagesOf(project, 'b')).toEqual(['en', 'fr'])
})

test("under a root configuration, an app's inline paths and its .env are its own", async () => {
  const project = createWorkspace({
    ...PNPM,
    'cuesmith.config.mjs': 'export default ({ env }) => ({ locales: [env.WANTED] })',
    'apps/a/.env': 'WANTED=de',
    'apps/a/main.js': '',
    'apps/a/clips/a.en.srt': srt(['A']),
    'apps/a/clips/skip.en.srt': srt(['B']),
  })
  await bundle(project, 'a', { include: ['clips', '!./clips/skip.*'], engine: createEngine() }, 'esbuild')
  expect(recordsOf(project)).toEqual(['apps/a/.cuesmith/clips/a.en.srt.de.record'])
})

test.each([
  ['the root', '.', { 'cuesmith.config.json': { locales: ['fr'] } }],
  [
    'an app',
    'apps/a',
    { 'apps/a/cuesmith.config.json': { locales: ['fr'], include: ['../../packages/media'] } },
  ],
])(
  "the command line in %s uses the package's records, and follows a rename for free",
  async (_, folder, files) => {
    const project = createWorkspace({ ...PNPM, ...files })
    const engine = createEngine()
    const run = (options) => build({ cwd: project.path(folder), config: { engine }, ...options })
    await run()
    await run()
    expect(recordsOf(project)).toEqual([RECORD])

    // The cache of the last build must notice the record's absence.
    const record = project.read(RECORD)
    project.remove(RECORD)
    expect((await run()).tracks[1].role).toBe('sibling')
    project.write(RECORD, record)

    project.move(EN, 'packages/media/new/intro.en.srt')
    await run()
    expect(engine.takeSent()).toEqual(['One', 'Two'])
    expect((await openProject(project.path(folder)).json(['cache', 'prune'])).code).toBe(0)
    expect(recordsOf(project)).toEqual(['packages/media/.cuesmith/new/intro.en.srt.fr.record'])
  },
)

test('a package that is not in the workspace is a project of its own', async () => {
  const project = createWorkspace({
    ...PNPM,
    'cuesmith.config.json': { locales: ['fr'] },
    'examples/x/package.json': {},
    'examples/x/a.en.srt': srt(['A']),
  })
  const { tracks, warnings } = await build({ cwd: project.path('examples/x') })
  expect({ files: tracks.map(({ file }) => file), warnings: codes(warnings) }).toEqual({
    files: ['a.en.srt'],
    warnings: [],
  })
})

test("doctor and the cache's list at the root see the packages' records", async () => {
  const project = createWorkspace({ ...PNPM, 'cuesmith.config.json': { locales: ['fr'] } })
  await project.build({ engine: createEngine() })
  expect((await project.cli(['doctor'])).stdout).toContain('1 record')
  expect((await project.cli(['cache', 'list'])).stdout).toContain(RECORD)
})

test("an app's command line does not fail for a language that another app added", async () => {
  const project = createWorkspace({
    ...PNPM,
    'apps/a/cuesmith.config.json': { include: ['../../packages/media'], locales: ['fr'] },
  })
  const engine = createEngine()
  await bundle(project, 'b', { locales: ['de'], engine })
  await appOf(project, 'a').build({ engine })
  expect(recordsOf(project).sort()).toEqual([RECORD.replace('.fr.', '.de.'), RECORD])
})
