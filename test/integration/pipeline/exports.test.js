import { describe, expect, test } from 'vitest'
import { shift, srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { EXPORTED_CUES, EXPORTS, roughly } from '../../support/exports.js'
import { LATE_SRT, readVideo, SPOKEN, worstErrorMs } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'

const FRENCH = EXPORTED_CUES.map((cue) => ({ ...cue, text: `fr: ${cue.text}` }))

test.for(Object.keys(EXPORTS))('%s is a source, whose translation people can correct', async (name) => {
  const extension = name.split('.')[1]
  const translation = `media/a.fr.${extension === 'itt' ? 'itt' : 'vtt'}`
  const project = createProject({ [`media/a.${extension}`]: EXPORTS[name] })
  const engine = createEngine()
  const config = { include: ['media/*.{json,json3,srv3,scc,itt}'], locales: ['fr'], engine, outDir: 'out' }
  const { warnings } = await project.build(config)
  expect({
    warnings,
    en: roughly(project.cues('out/media/a.en.vtt')),
    fr: roughly(project.cues('out/media/a.fr.vtt')),
  }).toEqual({
    warnings: [],
    en: EXPORTED_CUES,
    fr: FRENCH,
  })

  engine.takeSent()
  project.replace(translation, 'fr: Bring a warm coat.', 'Couvrez-vous.')
  project.move(`media/a.${extension}`, `media/b.${extension}`)
  project.move(translation, translation.replace('a.fr', 'b.fr'))
  await project.build(config)
  const again = await project.build(config, { frozen: true })
  expect({
    sent: engine.takeSent(),
    warnings: again.warnings,
    text: project.texts('out/media/b.fr.vtt')[1],
  }).toEqual({
    sent: [],
    warnings: [],
    text: 'Couvrez-vous.',
  })
})

test('a .json is a source only where it is named, and its record is not taken for a catalog', async () => {
  const model = await startModel()
  const config = { include: ['media/**'], locales: ['fr'], engine: model.engine }
  const project = createProject({
    'cuesmith.config.json': config,
    'media/a.json': EXPORTS['whisper.json'],
    'en.json': { hello: 'Hello there' },
  })
  expect((await project.build()).tracks).toEqual([])

  project.write('cuesmith.config.json', {
    ...config,
    subtitles: [{ source: 'media/*.json', target: 'media/[locale]/*.vtt' }],
    catalogs: [{ source: 'en.json', target: '[locale].json' }],
  })
  project.commit()
  project.replace('media/a.json', '"text": " Bring a warm coat."', '"text": " Bring a hat."')
  project.git('add', '-A')
  for (const args of [
    ['hook'],
    ['build'],
    ['check'],
    ['cache', 'status'],
    ['cache', 'prune'],
    ['build', '--frozen'],
  ])
    expect({ args, ...(await project.cli(args)) }).toMatchObject({ args, code: 0, stderr: '' })
  expect(project.git('show', ':media/fr/a.vtt')).toContain('tr: Bring a hat.')
})

test('init gives such sources in a folder for each language WebVTT translations', async () => {
  const project = createProject({
    'en/a.scc': EXPORTS['talk.scc'],
    'en/b.scc': EXPORTS['talk.scc'],
    'fr/a.scc': EXPORTS['talk.scc'],
  })
  await project.cli(['init', '--yes'])
  await project.build({ locales: ['fr'], engine: createEngine() })
  expect({ supplied: project.has('fr/a.vtt'), translated: project.cues('fr/b.vtt').length }).toEqual({
    supplied: false,
    translated: 2,
  })
})

test('a rule cannot ask for translations in a format that is only read', async () => {
  const { message } = await createProject().failure({
    subtitles: [{ source: '*.scc', target: '[locale]/*.scc' }],
  })
  expect(message).toContain('expected a .vtt file')
})

test('translate and sync write WebVTT for such files, and JSON for our own', async () => {
  const model = await startModel()
  const project = createProject({
    'cuesmith.config.json': { engine: model.engine },
    'a.json': EXPORTS['whisper.json'],
    'b.json': EXPORTS['own.json'],
    'c.en.scc': EXPORTS['talk.scc'],
    'en.json': { segments: [{ text: 'Hello there' }] },
  })
  expect(
    await project.cli(['translate', 'a.json', 'b.json', 'c.en.scc', 'en.json', '-t', 'fr']),
  ).toMatchObject({ code: 0 })
  await project.cli(['sync', 'c.en.scc', '--offset', '1'])
  expect({
    whisper: project.texts('a.fr.vtt')[1],
    own: JSON.parse(project.read('b.fr.json')).cues[1].text,
    scc: project.texts('c.fr.vtt')[1],
    catalog: JSON.parse(project.read('fr.json')),
    synced: roughly(project.cues('c.en_synced.vtt')),
  }).toEqual({
    whisper: 'tr: Bring a warm coat.',
    own: 'tr: Bring a warm coat.',
    scc: 'tr: Bring a warm coat.',
    catalog: { segments: [{ text: 'tr: Hello there' }] },
    synced: shift(EXPORTED_CUES, 1000),
  })
  expect(await project.cli(['translate', 'c.en.scc', '-t', 'fr', '--replace'])).toMatchObject({
    stderr: expect.stringContaining('read, but not written'),
  })
})

test('a sentence with word highlighting is sent once, and its translation is one cue', async () => {
  const steps = ['<u>We</u> sail now', 'We sail now', 'We <u>sail</u> now', 'We sail <u>now</u>']
  const project = createProject({
    'a.en.srt': srt(steps.map((text, at) => ({ start: at * 300, end: at * 300 + 300, text }))),
  })
  const engine = createEngine()
  await project.build({ locales: ['fr'], engine, outDir: 'out' })
  expect({
    sent: engine.takeSent(),
    fr: project.cues('a.fr.srt'),
    en: project.texts('out/a.en.vtt'),
  }).toEqual({
    sent: ['We sail now'],
    fr: [{ start: 0, end: 1200, text: 'fr: We sail now' }],
    en: steps,
  })
})

describe("an editor's timeline start", () => {
  test.for([1, 10])('of %i hours is taken off where there is media', async (hours) => {
    const project = createProject({ 'talk.mp4': readVideo(), 'talk.en.srt': LATE_SRT })
    project.write('talk.en.srt', srt(shift(project.cues('talk.en.srt'), hours * 3_600_000)))
    const { warnings } = await project.build({ outDir: 'out' })
    expect(warnings).toEqual([])
    expect(worstErrorMs(project.cues('out/talk.en.vtt'))).toBeLessThan(100)
  })

  test('is otherwise reported, with a setting that works', async () => {
    const project = createProject({ 'talk.en.srt': srt(shift(SPOKEN, 3_600_000)) })
    const { warnings } = await project.build({ outDir: 'out' })
    expect(warnings).toMatchObject([
      {
        code: 'W_TIMELINE_START',
        line: 2,
        message: expect.stringContaining('"talk.en.srt": { offsetMs: -3600000 }'),
      },
    ])
    const set = await project.build({
      outDir: 'out',
      sync: { sources: { 'talk.en.srt': { offsetMs: -3_600_000 } } },
    })
    expect({ codes: codes(set.warnings), errorMs: worstErrorMs(project.cues('out/talk.en.vtt')) }).toEqual({
      codes: [],
      errorMs: 0,
    })
  })
})

test('a .env with CR line ends is read line by line', async () => {
  const project = createProject({
    '.env': 'FIRST=1\rFOLDER=site\r',
    'cuesmith.config.mjs': 'export default ({ env }) => ({ outDir: env.FOLDER })',
    'a.en.srt': srt(['Hello']),
  })
  await project.build()
  expect(project.has('site/a.en.vtt')).toBe(true)
})

test('a comment in the JSON configuration is refused with its line', async () => {
  const project = createProject({ 'cuesmith.config.json': '{\n  "locales": [\n    // "fr"\n  ]\n}' })
  expect(await project.failure()).toMatchObject({
    code: 'E_CONFIG',
    line: 3,
    message: expect.stringContaining('no comments'),
  })
})
