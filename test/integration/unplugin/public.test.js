// Subtitles that a site has without importing them: in its public folder, and in the list of all tracks.
import { createLogger } from 'vite'
import { describe, expect, onTestFinished, test } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { BUNDLERS, createSite, runSite, VITES } from '../../support/bundlers.js'
import { parseSrt, srt } from '../../support/cues.js'
import { createEngine, createGate } from '../../support/engines.js'
import { vtt } from '../../support/languages.js'
import { codes, createProject } from '../../support/project.js'
import { EN } from '../../support/translated.js'

const FILES = {
  'public/v/a b.vtt': vtt(['A']),
  'public/v/b.en.srt': srt(['B']),
  'public/v/b.de.srt': srt(['Be']),
}
const options = (more) => ({
  include: ['public'],
  locales: ['fr'],
  engine: createEngine(),
  sync: { sources: { 'public/v/a b.vtt': { offsetMs: 500 } } },
  ...more,
})
const firstCue = (text) => parseSrt(text).map(({ start, text: words }) => `${start} ${words}`)[0]
const SERVED = {
  'v/a b.vtt': '1500 A',
  'v/a b.en.vtt': '1500 A',
  'v/a b.fr.vtt': '1500 fr: A',
  'v/b.en.vtt': '1000 B',
  'v/b.fr.vtt': '1000 fr: B',
  'v/b.de.vtt': '1000 Be',
}

async function bundle(name, project, given, config) {
  const warnings = []
  await BUNDLERS[name](project, given, (message) => warnings.push(message), config)
  return warnings.join('\n')
}

test.each([...Object.keys(VITES), 'webpack', 'Rspack'])(
  '%s puts the corrected WebVTT of every language at its public path',
  async (name) => {
    const project = createSite(FILES)
    const warnings = await bundle(name, project, options())
    const tracks = Object.entries(project.snapshot('dist/v')).filter(([file]) => file.endsWith('.vtt'))
    expect(Object.fromEntries(tracks.map(([file, text]) => [file.slice(5), firstCue(text)]))).toEqual(SERVED)
    expect({ warnings, source: project.read('public/v/a b.vtt') }).toEqual({
      warnings: '',
      source: vtt(['A']),
    })
  },
)

test('a build lists the subtitles that it moves', async () => {
  const lines = []
  const customLogger = { ...createLogger('silent'), info: (line) => lines.push(line) }
  await bundle('Vite 8', createSite(FILES), options(), { customLogger })
  expect(lines.filter((line) => line.includes('synced'))).toEqual([
    'cuesmith: public/v/a b.vtt is synced: 0.50 s later',
  ])
})

test.each(Object.keys(VITES))(
  'the dev server of %s serves them, and an empty track until one is translated',
  async (name) => {
    const gate = createGate()
    const translate = createEngine()
    const project = createSite({ ...FILES, 'public/other/c.vtt': vtt(['C']) })
    const server = await (
      await VITES[name]()
    ).createServer({
      root: project.root,
      base: '/docs/',
      configFile: false,
      logLevel: 'silent',
      server: { port: 0, host: '127.0.0.1' },
      plugins: [
        cuesmith(
          options({ include: ['public/v'], engine: (...args) => gate.then(() => translate(...args)) }),
        ),
      ],
    })
    onTestFinished(() => server.close())
    await server.listen()
    const get = async (path) => (await fetch(server.resolvedUrls.local[0] + path)).text()
    expect({ awaited: await get('v/b.fr.vtt'), notIncluded: await get('other/c.vtt') }).toEqual({
      awaited: 'WEBVTT\n',
      notIncluded: vtt(['C']),
    })
    gate.open()
    const getAll = () =>
      Promise.all(Object.keys(SERVED).map(async (path) => [path, firstCue(await get(`${path}?v=1`))]))
    await expect.poll(async () => Object.fromEntries(await getAll())).toEqual(SERVED)
  },
)

test('a bundler that writes into the public folder leaves the sources alone, and says so', async () => {
  const project = createSite(FILES)
  const warnings = await bundle('webpack', project, options(), {
    output: { path: project.path('public/build') },
  })
  expect(warnings).toContain('cannot serve its tracks at their public path')
  expect(project.read('public/v/a b.vtt')).toBe(vtt(['A']))
})

test('without include, a file that the command line has worked on is not shipped as it is in silence', async () => {
  const project = createSite(FILES)
  await project.build(options())
  expect(await bundle('Vite 8', project, {})).toContain('Add "public" to "include"')
  expect(await bundle('Vite 8', project, { publicDir: false })).toBe('')
})

test('the plugin says that it does not write outDir, unless the command line does', async () => {
  const project = createSite({ 'cuesmith.config.json': { outDir: 'public/subs' } })
  expect(await bundle('Vite 8', project, {})).toContain('writes nothing into outDir')
  await project.build()
  expect(await bundle('Vite 8', project, {})).toBe('')
})

describe('the command line', () => {
  test.each([
    [{ outDir: 'public/subs' }, 'public/subs/v/b.en.vtt'],
    [{ outDir: 'public/subs', publicDir: false }, 'public/subs/public/v/b.en.vtt'],
    [{ outDir: 'site' }, 'site/public/v/b.en.vtt'],
    [{ outDir: 'site', publicDir: './public/' }, 'site/v/b.en.vtt'],
  ])('with %j delivers %s', async (config, file) => {
    const { tracks } = await createProject({ 'public/v/b.en.srt': srt(['B']) }).build(config)
    expect(tracks[0].deliveries).toEqual([file])
  })

  test('refuses two subtitles whose deliveries would have one path', async () => {
    const project = createProject({ 'public/a.en.srt': srt(['A']), 'a.en.srt': srt(['B']) })
    expect(codes([await project.failure({ outDir: 'public/subs' })])).toEqual(['E_CONFIG'])
    expect(project.has('public/subs')).toBe(false)
  })
})

describe.each(Object.keys(BUNDLERS))('%s', (name) => {
  test('one import lists each video once, also in a second build', async () => {
    const project = createSite({ 'other/b.vtt': vtt(['B']) }, 'virtual:cuesmith/tracks')
    const given = { locales: ['fr'], engine: createEngine() }
    await bundle(name, project, given)
    await bundle(name, project, given)
    const track = (stem, srclang) => ({ srclang, src: expect.stringMatching(`${stem}.${srclang}-.*vtt$`) })
    const list = await runSite(project)
    expect(Object.keys(list)).toEqual([EN, 'other/b.vtt'])
    expect(list).toMatchObject({
      [EN]: [track('talk', 'en'), track('talk', 'fr')],
      'other/b.vtt': [track('b', 'en'), track('b', 'fr')],
    })
  })
})

test.for([
  ["'./media/*.srt', { eager: true }", ['./media/a (1).en.srt', './media/talk.en.srt']],
  ["['/media/*.srt', '!/media/talk.*'], { query: '?transcript' }", ['/media/a (1).en.srt']],
  ["'./media/*.fr.srt'", ['./media/a (1).fr.srt', './media/talk.fr.srt']],
  ["'./media/talk.*.srt', { query: '?raw' }", ['./media/talk.en.srt', './media/talk.fr.srt']],
])('import.meta.glob(%s) lists each video once, unless it asks for the files', async ([given, keys]) => {
  const project = createSite({
    'media/a (1).en.srt': srt(['Other words']),
    'main.js': `globalThis.value = Object.keys(import.meta.glob(${String(given)}))`,
  })
  const config = { locales: ['fr'], engine: createEngine() }
  await project.build({ ...config, include: ['media'] })
  expect(await bundle('Vite 8', project, config)).toBe('')
  const code = Object.values(project.snapshot('dist')).join('')
  expect([...new Set(code.match(/(?<=["'`])\.?\/media\/[^"'`]*\.srt(?=["'`])/g))].sort()).toEqual(keys)
})

test('importing a source and its translation gets a warning', async () => {
  const project = createSite({
    'main.js':
      "import en from './media/talk.en.srt'\nimport fr from './media/talk.fr.srt'\nglobalThis.value = [en, fr]",
  })
  const given = { locales: ['fr'], engine: createEngine() }
  await project.build(given)
  expect(await bundle('Vite 8', project, given)).toMatch(
    /talk\.fr\.srt are both imported.*virtual:cuesmith\/tracks/,
  )
})

describe.each(Object.keys(VITES))('in a page that %s builds', (name) => {
  test.each(['/docs/', './'])('tags that name public tracks get the base %s', async (base) => {
    const paths = ['v/b.en.vtt', 'v/b.fr.vtt', 'v/b.fr.vtt', 'v/a%20b.vtt', 'v/a%20b.fr.vtt']
    const tags = [...paths, 'elsewhere.vtt'].map((path) => `<track src="/${path}">`)
    const project = createSite({ ...FILES, 'index.html': `<video>${tags.join('')}</video>` })
    const warnings = await bundle(name, project, options(), { base, build: {} })
    expect({
      warnings,
      urls: project.read('dist/index.html').match(/(?<=<track src=")[^"]*/g),
      cues: ['v/b.fr.vtt', 'v/a b.vtt'].map((path) => firstCue(project.read(`dist/${path}`))),
    }).toEqual({
      warnings: '',
      urls: [...paths.map((path) => base + path), '/elsewhere.vtt'],
      cues: ['1000 fr: B', '1500 A'],
    })
  })
})

test('a translation that has lost its source is in neither the list nor a glob', async () => {
  const project = createSite({
    'media/gone.en.srt': srt(['Other words']),
    'media/alone.de.srt': srt(['Allein']),
    'main.js': `import list from 'virtual:cuesmith/tracks'
      globalThis.value = [list, import.meta.glob('./media/*.srt', { eager: true })].map(Object.keys)`,
  })
  const given = { include: ['media'], locales: ['fr'], engine: createEngine() }
  await project.build(given)
  project.remove('media/gone.en.srt')
  expect(await bundle('Vite 8', project, given)).toContain('has lost its source')
  const [list, glob] = await runSite(project)
  expect({ list, glob }).toEqual({
    list: ['media/alone.de.srt', EN],
    glob: ['./media/alone.de.srt', `./${EN}`],
  })
})
