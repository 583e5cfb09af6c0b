// One suite for every bundler.
import { symlinkSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { describe, expect, test, vi } from 'vitest'
import { BUNDLERS, createSite, runSite } from '../../support/bundlers.js'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { vtt } from '../../support/languages.js'
import { createProject, openProject } from '../../support/project.js'
import { BY_FOLDER, EN, FR, RECORD } from '../../support/translated.js'

const textsAt = (project, src) =>
  project.texts(fileURLToPath(new URL(src, pathToFileURL(project.path('dist/')))).slice(project.root.length))

describe.each(Object.keys(BUNDLERS))('%s', (name) => {
  const bundle = async (project, options) => {
    const warnings = []
    await BUNDLERS[name](project, options, (message) => warnings.push(message))
    return warnings.join('\n')
  }

  test('catalogs are translated before the app is read, and a frozen build names a stale one', async () => {
    const project = createSite({ 'main.js': 'globalThis.value = 1', 'en.json': { a: 'One' } })
    const engine = createEngine((text) => {
      project.write('main.js', 'globalThis.value = 2')
      return `fr: ${text}`
    })
    const options = { locales: ['fr'], engine, catalogs: [{ source: 'en.json', target: '[locale].json' }] }
    await expect(bundle(project, { ...options, frozen: true })).rejects.toThrow(
      'fr.json: 1 message to translate',
    )
    await bundle(project, options)
    expect({ value: await runSite(project), french: project.read('fr.json') }).toEqual({
      value: 2,
      french: '{"a":"fr: One"}',
    })
  })

  test('with a folder for each language, an import has every track, and other sources are translated too', async () => {
    const files = {
      'subs/en/a.srt': srt(['One']),
      'subs/es/a.srt': srt(['Uno']),
      'subs/en/b.srt': srt(['Two']),
    }
    const project = createSite(files, './subs/en/a.srt')
    await bundle(project, {
      subtitles: BY_FOLDER,
      locales: ['fr'],
      engine: createEngine(),
      bilingual: ['es'],
    })
    const tracks = (await runSite(project)).map(({ label, src }) => [label, ...textsAt(project, src)])
    expect(tracks).toEqual([
      ['English', 'One'],
      ['Français', 'fr: One'],
      ['Español', 'Uno'],
      ['Español + English', 'Uno\nOne'],
    ])
    expect(project.texts('subs/fr/b.srt')).toEqual(['fr: Two'])
  })

  test('metadata is imported as it is', async () => {
    const data = vtt(['{"a": "<b> & c"}'])
    const project = createSite({ 'data.vtt': data }, './data.vtt?tracks')
    await bundle(project, { locales: ['fr'], engine: createEngine() })
    expect((await runSite(project)).map(({ kind, src }) => [kind, ...textsAt(project, src)])).toEqual([
      ['metadata', '{"a": "<b> & c"}'],
    ])
  })

  test('?transcript exports the paragraphs of each language, and their text stays text', async () => {
    const text = 'Read import.meta.env.MODE and process.env.NODE_ENV, or `${1}`.'
    const project = createSite({ 'a.vtt': vtt([`<v Host>${text}`]) }, './a.vtt?transcript')
    await bundle(project, { locales: ['fr'], engine: createEngine(() => 'Lisez <1/> et <2/>, ou <3/>.') })
    const french = 'Lisez import.meta.env.MODE et process.env.NODE_ENV, ou `${1}`.'
    expect(await runSite(project)).toMatchObject([
      { srclang: 'en', paragraphs: [{ startMs: 1000, endMs: 2200, speaker: 'Host', text }] },
      { srclang: 'fr', label: 'Français', paragraphs: [{ speaker: 'Host', text: french }] },
    ])
  })

  test('an import exports hashed tracks, the source first', async () => {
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

  test('a second build writes the same files without a request', async () => {
    const project = createSite({ 'cuesmith.config.json': { locales: ['fr'] } })
    const engine = createEngine()
    await bundle(project, { engine })
    const first = project.snapshot()
    project.remove('dist')
    await bundle(project, { engine })
    expect({ files: project.snapshot(), requestCount: engine.calls.length }).toEqual({
      files: first,
      requestCount: 1,
    })
  })

  test('a later build follows a correction, a new sibling and changed options', async () => {
    const project = createSite()
    const engine = createEngine()
    const shown = async (locales) => {
      await bundle(project, { locales, engine })
      return (await runSite(project)).map(({ src }) => textsAt(project, src)[0])
    }
    await shown(['fr'])
    project.replace(FR, 'fr: One', 'Un')
    project.write('media/talk.it.srt', srt(['Uno']))
    expect(await shown(['fr'])).toEqual(['One', 'Un', 'Uno'])
    expect(await shown(['fr', 'de'])).toEqual(['One', 'Un', 'de: One', 'Uno'])
  })

  test('sources with one name, or with the same content, each get their own tracks', async () => {
    const imports = ['a', 'b', 'c'].map((each) => `import ${each} from './${each}/talk.en.srt'\n`).join('')
    const project = createSite({
      'a/talk.en.srt': srt(['Same']),
      'b/talk.en.srt': srt(['Same']),
      'c/talk.en.srt': srt(['Other']),
      'main.js': `${imports}globalThis.value = [...a, ...b, ...c]`,
    })
    await bundle(project, { locales: ['fr'], engine: createEngine() })
    expect((await runSite(project)).flatMap(({ src }) => textsAt(project, src))).toEqual(
      ['Same', 'Same', 'Other'].flatMap((text) => [text, `fr: ${text}`]),
    )
  })

  test('a project that is reached through a link keeps its records in their usual place', async () => {
    const project = createSite()
    const link = createProject().path('link')
    symlinkSync(project.root, link, 'junction')
    await bundle(openProject(link), { locales: ['fr'], engine: createEngine() })
    expect(Object.keys(project.snapshot('.cuesmith')).filter((file) => file.endsWith('.record'))).toEqual([
      RECORD,
    ])
  })

  test('a .vtt imports as tracks with ?tracks, and captions are marked', async () => {
    const project = createSite(
      { "it's é.en.sdh.vtt": 'WEBVTT\n\n00:01.000 --> 00:02.000\n[Music]\n' },
      "./it's é.en.sdh.vtt?tracks",
    )
    await bundle(project)
    const [track] = await runSite(project)
    expect({ kind: track.kind, label: track.label, texts: textsAt(project, track.src) }).toEqual({
      kind: 'captions',
      label: 'English (CC)',
      texts: ['[Music]'],
    })
  })

  test('only imports are handled, unless include names more', async () => {
    const project = createSite({ 'media/other.en.srt': srt(['Other']) })
    const options = { locales: ['fr'], engine: createEngine() }
    await bundle(project, options)
    expect(project.has('media/other.fr.srt')).toBe(false)
    await bundle(project, { ...options, include: ['media/**'] })
    expect(project.texts('media/other.fr.srt')).toEqual(['fr: Other'])
    project.write('media/other.en.srt', 'Dear diary')
    await expect(bundle(project, { ...options, include: ['media/**'] })).rejects.toThrow(
      'media/other.en.srt:1',
    )
  })

  test("a dependency's subtitle is converted, and nothing is written beside it", async () => {
    const project = createSite({ 'node_modules/clips/a.srt': srt(['Theirs']) }, './node_modules/clips/a.srt')
    const engine = createEngine()
    await bundle(project, { locales: ['fr'], engine })
    expect({ trackCount: (await runSite(project)).length, requests: engine.calls }).toEqual({
      trackCount: 1,
      requests: [],
    })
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
