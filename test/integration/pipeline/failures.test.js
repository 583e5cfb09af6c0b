import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR } from '../../support/translated.js'

test.each([
  ['no subtitle', 'Dear diary,\n', 1],
  ['binary', Buffer.from(Array.from({ length: 600 }, (_, index) => (index * 37) % 256)), 1],
  ['nothing', '', 1],
  ['a broken time', srt(lines(3)).replace('00:00:02,500', '00:00:0x,500'), 6],
])(
  'a source that holds %s is named, and other files and earlier translations stay whole',
  async (_, content, line) => {
    const { project, config, french } = await createTranslated()
    project.write(EN, content)
    project.write('media/other.en.srt', srt(['Fine']))
    const error = await project.failure(config)
    expect(error).toMatchObject({ code: 'E_SUBTITLE_FORMAT', file: EN, line, hint: expect.any(String) })
    expect(error.result.errors).toHaveLength(1)
    expect({ french: project.cues(FR), otherDelivery: project.texts('dist/media/other.fr.vtt') }).toEqual({
      french,
      otherDelivery: ['fr: Fine'],
    })
  },
)

test('a missing key is named only when there is something to send', async () => {
  const { project, config, cues, french } = await createTranslated()
  const model = await startModel()
  const keyless = { ...config, engine: { ...model.engine, apiKeyEnv: 'KEY_THAT_IS_NOT_SET' } }
  await project.build(keyless)
  project.replace(EN, cues[0].text, 'Changed')
  const error = await project.failure(keyless)
  expect(error).toMatchObject({
    code: 'E_AI_SERVICE',
    message: expect.stringContaining('KEY_THAT_IS_NOT_SET'),
  })
  expect({
    french: project.cues(FR),
    delivered: project.cues('dist/media/talk.fr.vtt'),
    requests: model.requests,
  }).toEqual({ french, delivered: french, requests: [] })
  project.write('.env', 'KEY_THAT_IS_NOT_SET=secret-value\n')
  await project.build(keyless)
  expect(model.requests[0].headers.authorization).toBe('Bearer secret-value')
})

test('an unreachable engine is named, and a correction made meanwhile is kept', async () => {
  const { project, config, cues, french, rebuild } = await createTranslated()
  const model = await startModel()
  await model.close()
  project.replace(EN, cues[0].text, 'Changed')
  const error = await project.failure({ ...config, engine: model.engine })
  expect(error).toMatchObject({
    code: 'E_AI_SERVICE',
    message: expect.stringMatching(/127\.0\.0\.1:\d+ cannot be reached.*ECONNREFUSED/),
  })
  expect(project.cues(FR)).toEqual(french)
  project.replace(FR, french[3].text, 'Corrigé')
  expect(await rebuild()).toEqual(['Changed'])
  expect(project.texts(FR).slice(0, 4)).toEqual(['fr: Changed', french[1].text, french[2].text, 'Corrigé'])
})

test.each([true, false])(
  'a refused cue can be supplied as the error says (translation exists: %s)',
  async (exists) => {
    const { project, config, cues } = await createTranslated()
    const source = exists ? EN : 'media/new.en.srt'
    const target = source.replace('.en.', '.fr.')
    const others = exists ? cues : cues.map((cue, index) => ({ ...cue, text: `New ${index}` }))
    project.write(source, srt(others.with(2, { ...others[2], text: 'Forbidden' })))
    const engine = createEngine((text) => (text === 'Forbidden' ? '' : `fr: ${text}`))
    const error = await project.failure({ ...config, engine })
    expect(error).toMatchObject({
      code: 'E_AI_SERVICE',
      file: source,
      line: 10,
      hint: expect.stringContaining(target),
    })
    expect(project.has(target)).toBe(exists)

    if (exists) project.replace(target, `fr: ${cues[2].text}`, 'Interdit')
    else project.write(target, `1\n${/\S+ --> [\d:,]+/.exec(error.hint)[0]}\nInterdit\n`)
    engine.takeSent()
    await project.build({ ...config, engine })
    expect(engine.takeSent()).toEqual([])
    expect(project.texts(target)).toEqual(
      project.texts(source).map((text) => (text === 'Forbidden' ? 'Interdit' : `fr: ${text}`)),
    )
  },
)

test("without an engine a missing translation is an error, which onMissing: 'warn' relaxes", async () => {
  const { project, config, cues, french } = await createTranslated()
  project.replace(EN, cues[0].text, 'Changed')
  const engineless = { ...config, engine: undefined, locales: ['fr', 'de'] }
  expect((await project.failure(engineless)).message).toContain('no engine is configured')
  const { warnings } = await project.build({ ...engineless, onMissing: 'warn' })
  expect(codes(warnings)).toEqual(['W_NOT_TRANSLATED', 'W_NOT_TRANSLATED'])
  expect({ delivered: project.cues('dist/media/talk.fr.vtt'), french: project.cues(FR) }).toEqual({
    delivered: french.slice(1),
    french,
  })
  expect(Object.keys(project.snapshot()).filter((file) => file.includes('.de.'))).toEqual([])
})

test('a frozen build and a dry run name what is stale, and make no request', async () => {
  const { project, config, engine, cues } = await createTranslated()
  project.replace(EN, cues[0].text, 'Changed')
  project.write('media/new.en.srt', srt(lines(2, 'New')))
  const before = project.snapshot()
  const stale = [
    { file: 'media/new.fr.srt', reason: '2 cues to translate (2 new)' },
    { file: FR, reason: '1 cue to translate (1 changed)' },
  ]
  expect((await project.build(config, { dryRun: true })).stale).toEqual(stale)
  expect(project.snapshot()).toEqual(before)
  expect(await project.failure(config, { frozen: true })).toMatchObject({
    code: 'E_STALE',
    result: { stale },
  })
  expect(Object.keys(project.snapshot()).filter((file) => project.snapshot()[file] !== before[file])).toEqual(
    ['dist/cuesmith.manifest.json', 'dist/media/new.en.vtt', 'dist/media/talk.en.vtt'],
  )
  expect(engine.calls).toEqual([])
})

test("a build fails where a plugin's inline options asked for more than the configuration file", async () => {
  const { project } = await createTranslated()
  const error = await project.failure({}, { frozen: true })
  expect(error).toMatchObject({
    code: 'E_CONFIG',
    message: expect.stringContaining('locales fr'),
    hint: expect.stringContaining('Move'),
  })
  project.write('cuesmith.config.json', { locales: ['fr'] })
  await project.build()
  project.write('cuesmith.config.json', {})
  expect((await project.build()).tracks.map(({ file }) => file)).toEqual([EN])
})

test('a translation that cannot be written is named, and what was paid for is kept', async () => {
  const project = createProject({ [EN]: srt(lines(3)) })
  const engine = createEngine((text) => {
    project.write(`${FR}/in-the-way`, '')
    return `fr: ${text}`
  })
  expect(await project.failure({ locales: ['fr'], engine })).toMatchObject({ code: 'E_IO', file: FR })
  project.remove(FR)
  engine.takeSent()
  await project.build({ locales: ['fr'], engine })
  expect({ requests: engine.calls, french: project.texts(FR) }).toEqual({
    requests: [],
    french: lines(3, 'fr: Line'),
  })
})
