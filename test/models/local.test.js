// The local engine with real models: t5-small, and toy ones of Marian and M2M100.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { linkFullSizeT5 } from '../../scripts/models/prepare.js'
import { findOnDisk } from '../../src/models/folders.ts'
import { findRuntime } from '../../src/models/runtime.ts'
import { loadRuntime } from '../../src/models/transformers.ts'
import { TRANSLATION_MODEL } from '../../src/models/translation/choose-model.ts'
import { describeModel } from '../../src/models/translation/describe-model.ts'
import { createTokenizer } from '../../src/models/translation/tokenizer.ts'
import { createTranslator } from '../../src/models/translation/translator.ts'
import { LanguageError } from '../../src/translate/engine.ts'
import { createLocalEngine } from '../../src/translate/engines/local.ts'
import { CATALOGS } from '../support/catalogs.js'
import { srt } from '../support/cues.js'
import { readModel, startHub } from '../support/hub.js'
import { createProject, ROOT, start } from '../support/project.js'
import { createModelProject, T5, T5_ENGINE, TOY } from './support.js'

const TO_FRENCH = { from: 'en', to: 'fr' }
const TO_SPANISH = { from: 'en', to: 'es' }
const SENTENCES = [
  'The house is wonderful.',
  'Thank you.',
  'Twice a day, the sea climbs the beach, and then it turns and goes away again.',
  'What moves so much water?',
  'The Moon attracts everything on the Earth.',
]
/** Enough to keep t5-small busy for many seconds. */
const MANY = Array.from(
  { length: 400 },
  (_, index) => `On day ${index}, the sea climbs the beach and goes away.`,
)

function open(model, { project = createModelProject(), signal = new AbortController().signal } = {}) {
  return createTranslator(model, { root: project.root, env: {}, signal })
}

describe('t5-small', () => {
  test.each([
    ['fr', 'La maison est merveilleuse.'],
    ['de-AT', 'Das Haus ist wunderbar.'],
  ])('translates into %s by its own task prefix', async (to, translation) => {
    expect(await open(T5)([SENTENCES[0]], { from: 'en', to })).toEqual([translation])
  })

  test('runs with no quantised files, and gives a sentence the same alone as among others', async () => {
    const project = createModelProject()
    linkFullSizeT5(project.path('models/t5'))
    const translate = open('models/t5', { project })
    const alone = []
    for (const sentence of SENTENCES) alone.push(...(await translate([sentence], TO_FRENCH)))
    expect(alone[0]).toBe('La maison est merveilleuse.')
    expect(await translate(SENTENCES, TO_FRENCH)).toEqual(alone)
  })

  test('gives nothing for a sentence that is too long, and translates the others', async () => {
    expect(await open(T5)(['and again '.repeat(300), SENTENCES[0], ' '], TO_FRENCH)).toEqual([
      undefined,
      'La maison est merveilleuse.',
      '',
    ])
  })

  test('stops on the signal in the middle of a batch, and serves the next run', async () => {
    const controller = new AbortController()
    const translate = open(T5, { signal: controller.signal })
    await translate([SENTENCES[0]], TO_FRENCH)
    // These would take longer than a test may.
    const endless = Array.from({ length: 200 }, (_, round) => MANY.map((text) => `${round}: ${text}`)).flat()
    setTimeout(() => controller.abort(new Error('Stopped by the user')), 1000)
    await expect(translate(endless, TO_FRENCH)).rejects.toThrow('Stopped by the user')
    expect(await open(T5)([SENTENCES[0]], TO_FRENCH)).toEqual(['La maison est merveilleuse.'])
  })

  test('lets a process exit with its own code while it works', async () => {
    const project = createModelProject({ 'a.en.srt': srt(MANY) })
    const script = `
      const { build } = await import(${JSON.stringify(pathToFileURL(join(ROOT, 'dist/index.js')))})
      const config = ${JSON.stringify({ include: ['*.srt'], locales: ['fr'], engine: T5_ENGINE })}
      const onProgress = ({ done }) => done > 0 && setTimeout(() => process.exit(7), 300)
      await build({ config, onProgress })`
    const { done } = start(process.execPath, ['--input-type=module', '-e', script], { cwd: project.root })
    expect(await done).toMatchObject({ code: 7, stderr: '' })
  })

  test('builds subtitles and a catalog, and the command ends by itself', async () => {
    const project = createModelProject({
      'media/a.en.srt': srt(SENTENCES),
      'messages/en.json': { house: SENTENCES[0] },
      'cuesmith.config.json': { include: ['media'], locales: ['fr'], catalogs: CATALOGS, engine: T5_ENGINE },
    })
    expect(await project.cli(['build'])).toMatchObject({ code: 0 })
    expect(project.texts('media/a.fr.srt')[0]).toBe('La maison est merveilleuse.')
    expect(JSON.parse(project.read('messages/fr.json'))).toEqual({ house: 'La maison est merveilleuse.' })
    expect(project.read('.cuesmith/media/a.en.srt.fr.record')).toContain('by: "local/t5-small"')
  })

  test('that is missing stops the engine, and is not a fault of one language', async () => {
    const context = { root: createModelProject().root, env: {}, signal: new AbortController().signal }
    const engine = createLocalEngine({ provider: 'local', model: './t5-small' }, context)
    const error = await engine
      .translate({ ...TO_FRENCH, units: [{ text: SENTENCES[0] }] })
      .catch((thrown) => thrown)
    expect(error.message).toContain('"./t5-small" is not a folder')
    expect(error).not.toBeInstanceOf(LanguageError)
  })

  test('fails only the language that it lacks', async () => {
    const project = createModelProject({ 'a.en.srt': srt([SENTENCES[0]]) })
    const error = await project.failure({ include: ['*.srt'], locales: ['es', 'fr'], engine: T5_ENGINE })
    expect(error).toMatchObject({
      message: expect.stringContaining('does not translate English to Spanish'),
      hint: expect.stringContaining('en to de, en to fr, en to ro'),
    })
    expect(project.texts('a.fr.srt')).toEqual(['La maison est merveilleuse.'])
  })
})

describe('Marian', () => {
  test('ends each row of a batch where it should, and never writes padding', async () => {
    const sentences = ['dog', 'moon water house cat dog', 'cat house', 'dog', 'water moon gift']
    expect(await open(TOY.marian)(sentences, TO_SPANISH)).toEqual([
      'perro',
      'luna agua casa gato perro',
      'gato casa',
      'perro',
      'agua luna regalo',
    ])
  })

  test('is given the token of each target language, also when they are sent at once', async () => {
    const translate = open(TOY.multilingualMarian)
    const [french, german, more] = await Promise.all([
      translate(['dog house'], TO_FRENCH),
      translate(['dog house'], { from: 'en', to: 'de' }),
      translate(['moon', 'cat'], TO_FRENCH),
    ])
    expect({ french, german, more }).toEqual({
      french: ['chien maison'],
      german: ['hund haus'],
      more: ['lune', 'chat'],
    })
  })

  test('gives nothing for a translation that never ends', async () => {
    expect(await open(TOY.marian)(['forever', 'cat'], TO_SPANISH)).toEqual([undefined, 'gato'])
  })

  test('puts back a character that it has no token for', async () => {
    expect(await open(TOY.marian)(['dog 雪 cat'], TO_SPANISH)).toEqual(['perro 雪 gato'])
  })

  test('is refused for another pair', async () => {
    await expect(open(TOY.marian)(['dog'], TO_FRENCH)).rejects.toMatchObject({
      hint: expect.stringContaining('It translates en to es.'),
    })
  })

  test('with damaged weights says so', async () => {
    const project = createModelProject()
    cpSync(TOY.marian, project.path('model'), { recursive: true })
    project.write('model/decoder_model_merged.onnx', 'version https://git-lfs.github.com/spec/v1')
    await expect(open('model', { project })(['dog'], TO_SPANISH)).rejects.toMatchObject({
      message: expect.stringContaining('The model model cannot be used'),
      hint: expect.stringContaining('Export it again'),
    })
  })
})

test.each([
  ['en', 'fr', ['cadeau', 'lune cadeau']],
  ['en', 'de', ['geschenk', 'mond geschenk']],
  ['de', 'fr', ['venin', 'lune venin']],
])('M2M100 is given both languages, from %s to %s', async (from, to, translations) => {
  const sentences = ['gift', from === 'en' ? 'moon gift' : 'mond gift']
  expect(await open(TOY.m2m100)(sentences, { from, to })).toEqual(translations)
})

describe('the tokenizer', () => {
  async function load(folder) {
    const model = await describeModel(await findOnDisk({ name: folder, folder }, TRANSLATION_MODEL))
    const runtime = loadRuntime(findRuntime(createModelProject().root))
    return { runtime, tokenizer: createTokenizer(runtime, model.tokenizer, model.pieces) }
  }

  test("of t5-small agrees with the runtime's", async () => {
    const { runtime, tokenizer } = await load(T5)
    const theirs = await runtime.AutoTokenizer.from_pretrained(T5)
    const prose = ['LICENSE', 'playground/scripts/script.txt'].map((file) =>
      readFileSync(join(ROOT, file), 'utf8'),
    )
    for (const line of [...prose.join('\n').split('\n'), 'Größe, déjà\u00a0vu… 😀😀 ½\u200b!'])
      expect({ line, ids: tokenizer.encode(line).ids }).toEqual({
        line,
        ids: theirs.encode(line, { add_special_tokens: false }),
      })
  })

  test.each(['multilingualMarian', 'm2m100'])("of %s agrees with Python's", async (name) => {
    const { tokenizer } = await load(TOY[name])
    const expected = JSON.parse(readFileSync(join(TOY[name], 'expected-tokens.json'), 'utf8'))
    const actual = Object.keys(expected).map((text) => [text, tokenizer.encode(text).ids])
    expect(Object.fromEntries(actual)).toEqual(expected)
  })

  test.each(Object.entries({ t5: T5, ...TOY }))('of %s reads control tokens as text', async (_, folder) => {
    const { tokenizer } = await load(folder)
    const text = 'a </s> b<pad> <unk> <extra_id_0> >>fra<< __fr__'
    const { ids, unknown } = tokenizer.encode(text)
    expect(tokenizer.decode(ids, unknown, 'fr')).toBe(text)
  })
})

describe('with no model named', () => {
  async function setUp(config, intercept) {
    const hub = await startHub({ 'Xenova/opus-mt-en-es': readModel(TOY.marian) }, intercept)
    const project = createModelProject({
      'a.en.srt': srt(['dog house']),
      'cuesmith.config.json': { include: ['*.srt'], engine: { provider: 'local' }, ...config },
    })
    const env = { HF_ENDPOINT: hub.origin, XDG_CACHE_HOME: project.path('.cache') }
    return { hub, project, env }
  }

  test("a build downloads the pair's model, and a model that the hub lacks fails only its language", async () => {
    const { hub, project, env } = await setUp({ locales: ['it', 'es'] })
    const { code, stderr } = await project.cli(['build'], { env })
    expect({ code, stderr }).toEqual({ code: 3, stderr: expect.stringContaining('Xenova/opus-mt-en-it') })
    expect(project.texts('a.es.srt')).toEqual(['perro casa'])

    hub.stop()
    project.write('b.en.srt', srt(['moon water']))
    await project.cli(['build'], { env })
    expect(project.texts('b.es.srt')).toEqual(['luna agua'])
  })

  test('a download that was killed is not taken for a model, and the next build clears it away', async () => {
    const { project, env } = await setUp({ locales: ['es'] }, ({ path, content, response }) => {
      if (!path.includes('decoder') || running.child.killed) return false
      response.write(content.subarray(0, 1000), () => setTimeout(() => running.child.kill('SIGKILL'), 200))
      return true
    })
    const running = project.startCli(['build'], { env })
    await running.done
    expect(project.has('.cache/cuesmith/models/Xenova')).toBe(false)

    expect(await project.cli(['build'], { env })).toMatchObject({ code: 0 })
    expect(project.texts('a.es.srt')).toEqual(['perro casa'])
    expect(project.snapshot('.cache/cuesmith/models/.partial')).toEqual({})
  })
})

test.each([
  ['could not be loaded: no binary', 'throw new Error("no binary")'],
  ['3.8.1 is too old', 'exports.env = { version: "3.8.1" }'],
])('a runtime that %s is to be installed again', async (words, code) => {
  const project = createProject({
    'node_modules/@huggingface/transformers/index.js': code,
    'package.json': {},
  })
  await expect(open(T5, { project })(['Hello.'], TO_FRENCH)).rejects.toMatchObject({
    message: expect.stringContaining(words),
    hint: expect.stringContaining('npm install'),
  })
})
