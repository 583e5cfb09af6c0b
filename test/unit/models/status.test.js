import { describe, expect, test } from 'vitest'
import lock from '../../../package-lock.json' with { type: 'json' }
import manifest from '../../../package.json' with { type: 'json' }
import { describeLocalModel, isRuntimeInstalled, RUNTIME_INSTALL } from '../../../src/models/status.ts'
import { describeModel } from '../../../src/models/translation/describe-model.ts'
import { createPrompt } from '../../../src/models/translation/prompt.ts'
import { createLocalEngine } from '../../../src/translate/engines/local.ts'
import { srt } from '../../support/cues.js'
import { createProject } from '../../support/project.js'

const IDS = { eos_token_id: 0, pad_token_id: 1, decoder_start_token_id: 1 }

/** A model's settings and vocabulary, with empty files for its weights. */
function modelFiles({ config, languages = {}, tokens = [], folder = 'model' }) {
  const vocab = ['</s>', '<pad>', ...tokens].map((piece) => [piece, 0])
  return {
    [`${folder}/config.json`]: { ...IDS, model_type: 'marian', ...config },
    [`${folder}/tokenizer_config.json`]: languages,
    [`${folder}/tokenizer.json`]: { added_tokens: [], model: { vocab } },
    [`${folder}/onnx/encoder_model.onnx`]: '',
    [`${folder}/onnx/decoder_model_merged.onnx`]: '',
  }
}

function ask(query, files) {
  const project = createProject(files)
  const env = { XDG_CACHE_HOME: project.path('cache') }
  return describeLocalModel({ from: 'en', to: 'fr', root: project.root, env, ...query })
}

describe('without a model', () => {
  test.each([
    ['en', 'fr', 'Xenova/opus-mt-en-fr'],
    ['en-GB', 'fr-CA', 'Xenova/opus-mt-en-fr'],
    ['en', 'zh-TW', 'Xenova/opus-mt-en-zh'],
    ['zh-Hant', 'en', 'Xenova/opus-mt-zh-en'],
    ['de', 'es-419', 'Xenova/opus-mt-de-es'],
    ['en', 'pt-BR', 'Xenova/m2m100_418M'],
    ['en', 'ja', 'Xenova/m2m100_418M'],
    ['en', 'nb', 'Xenova/m2m100_418M'],
    ['fil', 'ko', 'Xenova/m2m100_418M'],
  ])('%s to %s gets %s', async (from, to, model) => {
    expect(await ask({ from, to })).toEqual({ state: 'to-download', model })
  })

  test.each([
    ['en', 'haw', 'English to Hawaiian'],
    ['fr', 'zh-Hant', 'French to Traditional Chinese'],
    ['en', 'hi-Latn', 'English to Hindi'],
    ['en', 'en-GB', 'the same language'],
  ])('%s to %s gets none', async (from, to, words) => {
    expect(await ask({ from, to })).toMatchObject({
      state: 'unavailable',
      reason: expect.stringContaining(words),
    })
  })

  test('the default is found in the cache', async () => {
    const files = modelFiles({ folder: 'cache/cuesmith/models/Xenova/opus-mt-en-fr' })
    expect(await ask({}, files)).toMatchObject({ state: 'on-disk', model: 'Xenova/opus-mt-en-fr' })
  })
})

describe('a folder', () => {
  test('wins over a name on the hub', async () => {
    expect(await ask({ model: 'models/fr' }, modelFiles({ folder: 'models/fr' }))).toMatchObject({
      state: 'on-disk',
    })
  })

  test.each([
    ['has no config.json', { 'model/notes.txt': '' }],
    ['has no ONNX export', { 'model/config.json': {}, 'model/model.safetensors': '' }],
    ['is of the type "llama"', modelFiles({ config: { model_type: 'llama' } })],
    ['in config.json, "eos_token_id" is missing', modelFiles({ config: { eos_token_id: null } })],
    ['in tokenizer.json', { ...modelFiles({}), 'model/tokenizer.json': '{"cut' }],
    [
      'does not translate English to French',
      modelFiles({ languages: { source_lang: 'en', target_lang: 'de' } }),
    ],
    [
      'does not translate English to French',
      modelFiles({ languages: { source_lang: 'deu', target_lang: 'fra' } }),
    ],
    ['does not translate English to French', modelFiles({ languages: { source_lang: 'ROMANCE' } })],
    ['does not translate English to French', modelFiles({ tokens: ['>>cmn_Hans<<'] })],
    ['does not translate English to French', modelFiles({ config: { model_type: 't5' } })],
  ])('is refused when it %s', async (words, files) => {
    expect(await ask({ model: 'model' }, files)).toEqual({
      state: 'unavailable',
      reason: expect.stringContaining(words),
      hint: expect.any(String),
    })
  })

  test.each([
    ['zh', '>>cmn_Hans<<'],
    ['zh-TW', '>>cmn_Hant<<'],
    ['pt', '>>pt<<'],
    ['pt-BR', '>>pt_BR<<'],
    ['pt-AO', '>>pt<<'],
    ['ar', '>>ara<<'],
  ])("of Marian's is told to write %s with %s", async (to, token) => {
    const tokens = ['cmn', 'cmn_Hant', 'cmn_Hans', 'pt_BR', 'pt', 'apc', 'ara'].map((code) => `>>${code}<<`)
    const folder = createProject(modelFiles({ tokens })).path('model')
    const model = await describeModel({ name: 'model', folder, tokenizer: ['tokenizer.json'] })
    expect(model.pieces[createPrompt(model, { from: 'en', to }).sourceToken]).toBe(token)
  })
})

test.each([
  [undefined, 'local'],
  ['Xenova/opus-mt-en-fr', 'local/Xenova/opus-mt-en-fr'],
  ['/home/someone/models/t5/', 'local/t5'],
  ['../../someone/t5', 'local/t5'],
  ['C:\\Users\\someone\\t5', 'local/t5'],
])("the engine for %s is named %s, with none of the machine's paths", (model, name) => {
  expect(createLocalEngine({ provider: 'local', model }, { root: '/project' }).name).toBe(name)
})

describe('the runtime', () => {
  const { name, range } = RUNTIME_INSTALL

  test('is an optional peer that nothing installs', () => {
    expect(manifest.peerDependencies[name]).toBe(range)
    expect(manifest.peerDependenciesMeta[name]).toEqual({ optional: true })
    expect(Object.keys(lock.packages).filter((path) => /huggingface|onnxruntime-node/.test(path))).toEqual([])
  })

  test("is found among the project's packages", () => {
    expect(isRuntimeInstalled(createProject().root)).toBe(false)
    expect(isRuntimeInstalled(createProject({ [`node_modules/${name}/index.js`]: '' }).root)).toBe(true)
  })

  test('is asked for by a build that has something to translate, and by no other', async () => {
    const project = createProject({ 'a.en.srt': srt(['The dog is black.']) })
    const config = { include: ['*.srt'], engine: { provider: 'local' } }
    await project.build(config)
    const error = await project.failure({ ...config, locales: ['fr'] })
    expect(error).toMatchObject({
      message: expect.stringContaining(`need the package ${name}`),
      hint: expect.stringContaining(`npm install --save-dev "${name}@${range}"`),
    })
  })
})
