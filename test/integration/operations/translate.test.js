import iconv from 'iconv-lite'
import { expect, test, vi } from 'vitest'
import { translate } from '../../../src/index.ts'
import { listOrphanedUserRecords } from '../../../src/store/user-records.ts'
import { parseSrt, srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const inMemory = (name, content) => ({ name, bytes: Buffer.from(content) })
const textsOf = ({ content }) => parseSrt(content).map(({ text }) => text)

/** `run` translates into French, with a state folder of the test's own. */
function setUp(files, engine = createEngine()) {
  const project = createProject(files)
  vi.stubEnv('XDG_STATE_HOME', project.path('node_modules/.state'))
  const run = (input, { config, ...options } = {}) =>
    translate(input, { to: 'fr', cwd: project.root, config: { engine, ...config }, ...options })
  return { project, engine, run }
}

const subtitle = (texts) => ['talk.en.srt', srt(texts)]
const catalog = (texts) => [
  'en.json',
  JSON.stringify(Object.fromEntries(texts.map((text, at) => [`k${at}`, text]))),
]
const KINDS = [
  ['subtitle', subtitle],
  ['catalog', catalog],
]

test('a subtitle is translated to a string, and nothing is written into the project', async () => {
  const { project, run } = setUp({ 'talk.en.srt': srt(['One', 'Two']) })
  const before = project.snapshot()
  const result = await run('talk.en.srt')
  expect(textsOf(result)).toEqual(['fr: One', 'fr: Two'])
  expect(result).toMatchObject({ usage: { requests: 1 }, warnings: [] })
  expect(project.snapshot()).toEqual(before)
})

test.each([
  ['en.json', '{\n  "hi": "Hello"\n}\n', '{\n  "hi": "fr: Hello"\n}\n'],
  ['en.json', '{}\n', '{}\n'],
  ['notes.md', '# Tides\n\nThey turn.\n', '# fr: Tides\n\nfr: They turn.\n'],
  ['fr.po', 'msgid "Hello"\nmsgstr ""\n', expect.stringContaining('msgstr "fr: Hello"')],
])('the catalog or document %s keeps its format', async (name, source, expected) => {
  const { run } = setUp()
  expect((await run(inMemory(name, source))).content).toEqual(expected)
})

test('a catalog in UTF-16 comes back as text', async () => {
  const { run } = setUp()
  const bytes = iconv.encode('"hi" = "Hello";\n', 'utf-16le', { addBOM: true })
  expect((await run({ name: 'en.lproj/App.strings', bytes })).content).toBe('\ufeff"hi" = "fr: Hello";\n')
})

test.each(KINDS)('a %s is paid for once, as a path and as bytes', async (_, create) => {
  const [name, content] = create(['One', 'Two'])
  const { run } = setUp({ [name]: content })
  for (const input of [name, inMemory(name, content)]) {
    const first = await run(input)
    expect(await run(input)).toEqual({ ...first, usage: { ...first.usage, requests: 0 } })
  }
})

test.each(KINDS)('after an edit to a %s, only the change is sent', async (_, create) => {
  const [name, content] = create(['One', 'Two'])
  const { project, engine, run } = setUp({ [name]: content })
  await run(name)
  engine.takeSent()
  project.replace(name, 'Two', 'Three')
  expect((await run(name)).content).toMatch(/fr: One[^]*fr: Three/)
  expect(engine.takeSent()).toEqual(['Three'])
})

test.each(KINDS)(
  'another tone or engine translates a %s again, and the first stays recorded',
  async (_, create) => {
    const input = inMemory(...create(['One']))
    const { run } = setUp()
    await run(input)
    expect((await run(input, { config: { tone: 'informal' } })).usage.requests).toBe(1)
    const engine = (texts) => texts.map(() => 'Un')
    expect((await run(input, { config: { engine } })).content).toContain('Un')
    expect(await run(input)).toMatchObject({
      content: expect.stringContaining('fr: One'),
      usage: { requests: 0 },
    })
  },
)

test.each(KINDS)('a failure in a %s rejects, and the next call sends only the rest', async (_, create) => {
  let isDown = true
  const engine = createEngine((text) => {
    if (isDown && text === 'Two') throw new Error('Down')
    return `fr: ${text}`
  })
  const input = inMemory(...create(['One', 'Two']))
  const { run } = setUp({}, engine)
  const config = { batchSize: 1, concurrency: 1, onMissing: 'warn' }
  await expect(run(input, { config })).rejects.toMatchObject({ code: 'E_AI_SERVICE', file: input.name })
  isDown = false
  engine.takeSent()
  await run(input, { config })
  expect(engine.takeSent()).toEqual(['Two'])
})

test.each(KINDS)('progress for a %s names the input', async (_, create) => {
  const input = inMemory(...create(['One', 'Two']))
  const events = []
  await setUp().run(input, { onProgress: (event) => events.push(event) })
  expect(events.slice(-2)).toEqual([
    { type: 'translate', file: input.name, locale: 'fr', done: 2, total: 2 },
    { type: 'done', file: input.name, done: 1, total: 1 },
  ])
})

test.each(KINDS)('a call that is aborted in a %s rejects with the reason', async (_, create) => {
  const controller = new AbortController()
  const reason = new Error('Stop')
  const options = { signal: controller.signal, onProgress: () => controller.abort(reason) }
  await expect(setUp().run(inMemory(...create(['One'])), options)).rejects.toBe(reason)
})

test('the configuration file supplies the engine, and config overrides its options', async () => {
  const model = await startModel()
  const { project } = setUp({
    'cuesmith.config.json': { engine: model.engine, context: 'A talk on tides', tone: 'solemn' },
  })
  const options = { to: 'fr', cwd: project.root, config: { tone: 'playful' } }
  const { usage } = await translate(inMemory(...subtitle(['One'])), options)
  expect(usage).toEqual({ requests: 1, promptTokens: 20, completionTokens: 10 })
  expect(model.requests[0].prompt).toContain('A talk on tides')
  expect(model.requests[0].prompt).toContain('playful')
  expect(model.requests[0].prompt).not.toContain('solemn')
})

test("a project's own translations and records are left alone", async () => {
  const { project, run } = setUp({
    'cuesmith.config.json': { locales: ['fr'], catalogs: [{ source: 'en.json', target: '[locale].json' }] },
    'en.json': { hi: 'Hello' },
    'fr.json': { hi: 'Salut' },
  })
  const before = project.snapshot()
  expect(JSON.parse((await run('en.json')).content)).toEqual({ hi: 'fr: Hello' })
  expect(project.snapshot()).toEqual(before)
})

test('from overrides the name, and tags are normalised', async () => {
  const { engine, run } = setUp()
  await run(inMemory('a.de.srt', srt(['Eins'])))
  await run(inMemory('a.de.srt', srt(['Uno'])), { from: 'spa', to: 'pt_br' })
  expect(engine.calls).toMatchObject([
    { from: 'de', to: 'fr' },
    { from: 'es', to: 'pt-BR' },
  ])
})

test("a path's record can be pruned only once the file is gone", async () => {
  const { project, run } = setUp({ 'talk.en.srt': srt(['One']) })
  await run('talk.en.srt')
  expect(await listOrphanedUserRecords()).toEqual([])
  project.remove('talk.en.srt')
  expect(await listOrphanedUserRecords()).toHaveLength(1)
})

test('without a writable state folder it still translates, and warns', async () => {
  const { project, run } = setUp()
  vi.stubEnv('XDG_STATE_HOME', project.path('package.json'))
  const result = await run(inMemory(...subtitle(['One'])))
  expect(textsOf(result)).toEqual(['fr: One'])
  expect(codes(result.warnings)).toEqual(['W_NO_RESUME'])
})

test.each([
  ['no-such-file.srt', 'E_FILE_NOT_FOUND'],
  ['no-such-file.json', 'E_FILE_NOT_FOUND'],
  [inMemory('talk.fr.srt', srt(['Un'])), 'E_CONFIG'],
  [inMemory('fr.json', '{}'), 'E_CONFIG'],
  [inMemory('en.json', '{ "a": '), 'E_CATALOG_FORMAT'],
  [inMemory('a.vtt', 'WEBVTT\n\n00:00.000 --> 00:05.000\nsheet.jpg#xywh=0,0,160,90\n'), 'E_SUBTITLE_FORMAT'],
])('an input that cannot be translated rejects before any request (%#)', async (input, code) => {
  const { engine, run } = setUp()
  await expect(run(input)).rejects.toMatchObject({ code, file: input.name ?? input })
  expect(engine.calls).toEqual([])
})

test.each([
  [{ to: undefined }, '"to"'],
  [{ to: 'French' }, '"to"'],
  [{ from: ['en'] }, '"from"'],
  [{ cwd: 1 }, '"cwd"'],
  [{ locale: 'fr' }, 'no option "locale"'],
  [{ config: { concurrency: 0 } }, 'concurrency'],
  [{ config: { engine: undefined } }, 'No engine'],
])('the options %j are refused', async (options, message) => {
  await expect(setUp().run(inMemory(...subtitle(['One'])), options)).rejects.toMatchObject({
    code: 'E_CONFIG',
    message: expect.stringContaining(message),
  })
})
