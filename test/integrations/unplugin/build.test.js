// One suite for every bundler.
import { fileURLToPath, pathToFileURL } from 'node:url'
import { rollup } from 'rollup'
import { build as viteBuild, createLogger } from 'vite'
import { describe, expect, test, vi } from 'vitest'
import rollupPlugin from '../../../integrations/unplugin/rollup.ts'
import vitePlugin from '../../../integrations/unplugin/vite.ts'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { createProject, start } from '../../support/project.js'
import { EN, FR } from '../../support/translated.js'

/** Each builds `main.js` into `dist/main.js`. */
const BUNDLERS = {
  async vite(project, options, warn, base = './') {
    const customLogger = { ...createLogger('silent'), warn }
    const rollupOptions = { input: project.path('main.js'), output: { entryFileNames: 'main.js' } }
    await viteBuild({
      root: project.root,
      base,
      configFile: false,
      logLevel: 'warn',
      customLogger,
      plugins: [vitePlugin(options)],
      build: { rollupOptions },
    })
  },
  async rollup(project, options, warn) {
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project.root)
    const plugin = rollupPlugin(options)
    cwd.mockRestore()
    const bundle = await rollup({
      input: project.path('main.js'),
      plugins: [plugin],
      onwarn: ({ message }) => warn(message),
    })
    await bundle.write({ dir: project.path('dist') })
  },
}

const createSite = (files, specifier = `./${EN}`) =>
  createProject({
    [EN]: srt(['One', 'Two']),
    'main.js': `import value from ${JSON.stringify(specifier)}\nconsole.log(JSON.stringify(value))`,
    ...files,
  })
const runSite = async (project) =>
  JSON.parse((await start(process.execPath, ['dist/main.js'], { cwd: project.root }).done).stdout)
const textsAt = (project, src) =>
  project.texts(fileURLToPath(new URL(src, pathToFileURL(project.path('dist/')))).slice(project.root.length))

describe.each(Object.keys(BUNDLERS))('%s', (name) => {
  const bundle = async (project, options) => {
    const warnings = []
    await BUNDLERS[name](project, options, (message) => warnings.push(message))
    return warnings.join('\n')
  }

  test('an import gives hashed tracks, the source first', async () => {
    const project = createSite({ 'media/talk.ar.srt': srt(['واحد']) })
    await bundle(project, { locales: ['fr'], engine: createEngine() })
    const tracks = await runSite(project)
    expect(tracks).toEqual([
      {
        src: expect.stringMatching(/talk\.en-[\w-]{8}\.vtt$/),
        srclang: 'en',
        label: 'English',
        kind: 'subtitles',
        dir: 'ltr',
      },
      {
        src: expect.stringMatching(/talk\.fr-[\w-]{8}\.vtt$/),
        srclang: 'fr',
        label: 'Français',
        kind: 'subtitles',
        dir: 'ltr',
      },
      {
        src: expect.stringMatching(/talk\.ar-[\w-]{8}\.vtt$/),
        srclang: 'ar',
        label: 'العربية',
        kind: 'subtitles',
        dir: 'rtl',
      },
    ])
    expect(tracks.map(({ src }) => textsAt(project, src))).toEqual([
      ['One', 'Two'],
      ['fr: One', 'fr: Two'],
      ['واحد'],
    ])
  })

  test('a second build gives the same files without a request', async () => {
    const project = createSite({ 'cuesmith.config.json': { locales: ['fr'] } })
    await bundle(project, { engine: createEngine() })
    const first = project.snapshot()
    project.remove('dist')
    await bundle(project, {})
    expect(project.snapshot()).toEqual(first)
  })

  test('a .vtt imports as tracks with ?tracks, and captions are marked', async () => {
    const project = createSite(
      { "it's é.en.sdh.vtt": 'WEBVTT\n\n00:01.000 --> 00:02.000\n[Music]\n' },
      "./it's é.en.sdh.vtt?tracks",
    )
    await bundle(project)
    const [track] = await runSite(project)
    expect([track.kind, track.label, textsAt(project, track.src)]).toEqual([
      'captions',
      'English (CC)',
      ['[Music]'],
    ])
  })

  test('only imports are handled, unless include names more', async () => {
    const project = createSite({ 'media/other.en.srt': srt(['Other']) })
    const options = { locales: ['fr'], engine: createEngine() }
    await bundle(project, options)
    expect(project.has('media/other.fr.srt')).toBe(false)
    await bundle(project, { ...options, include: ['media/**'] })
    expect(project.texts('media/other.fr.srt')).toEqual(['fr: Other'])
  })

  test("a dependency's subtitle is converted, and nothing is written beside it", async () => {
    const project = createSite({ 'node_modules/clips/a.srt': srt(['Theirs']) }, './node_modules/clips/a.srt')
    const engine = createEngine()
    await bundle(project, { locales: ['fr'], engine })
    expect([(await runSite(project)).length, engine.calls]).toEqual([1, []])
  })

  test("a missing translation fails the build, unless onMissing is 'warn'", async () => {
    const project = createSite()
    await expect(bundle(project, { locales: ['fr'] })).rejects.toThrow(/talk\.fr\.srt.*no engine/)
    expect(await bundle(project, { locales: ['fr'], onMissing: 'warn' })).toContain('no engine')
    expect(await runSite(project)).toHaveLength(1)
  })

  test('an unreadable source and wrong options fail the build, and say where', async () => {
    await expect(bundle(createSite({ [EN]: '\nDear diary' }))).rejects.toThrow(`${EN}:2`)
    await expect(bundle(createSite(), { locale: ['fr'] })).rejects.toThrow('"locale"')
  })

  test('in CI it is frozen once records exist', async () => {
    const project = createSite()
    const options = { locales: ['fr'], engine: createEngine() }
    vi.stubEnv('CI', 'true')
    await bundle(project, options)
    project.replace(EN, 'Two', 'Three')
    await expect(bundle(project, options)).rejects.toThrow(/frozen[^]*talk\.fr\.srt: 1 cue/)
    await bundle(project, { ...options, frozen: false })
    expect(project.texts(FR)).toEqual(['fr: One', 'fr: Three'])
  })
})

test.each(['/docs/', 'https://cdn.example.com/v1/'])('Vite respects the base %s', async (base) => {
  const project = createSite()
  await BUNDLERS.vite(project, {}, () => {}, base)
  expect((await runSite(project))[0].src).toMatch(new RegExp(`^${base}assets/talk`))
})

test.each([
  [`./${EN}?raw`, /^1\n00:00:01,000/],
  [`./${EN}?url`, /^data:|\.srt$/],
  ['./a.vtt', /^data:text\/vtt/],
])('in Vite, %s keeps its usual meaning', async (specifier, value) => {
  const project = createSite({ 'a.vtt': 'WEBVTT\n' }, specifier)
  await BUNDLERS.vite(project, {}, () => {})
  expect(await runSite(project)).toMatch(value)
})
