// Choosing an engine by flags, by `config set` and in `init`, and what `doctor` says about it.
import { describe, expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { startDeepl } from '../../support/deepl.js'
import { EMPTY_RUNTIME, ENDED, MODEL, STARTED, startHub } from '../../support/downloads.js'
import { startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { EN, RECORD } from '../../support/translated.js'

const CONFIG = 'cuesmith.config.json'
const CHAT = {
  provider: 'groq',
  model: 'm',
  baseUrl: 'http://127.0.0.1:1/v1',
  apiKeyEnv: 'MY_KEY',
  temperature: 1,
}
const createLocal = (files) =>
  createProject({
    [EN]: srt(['One']),
    [CONFIG]: { locales: ['fr'], engine: { provider: 'local' } },
    ...files,
  })

describe('flags', () => {
  test('another unit or template translates a loose file again, and the same options cost nothing', async () => {
    const model = await startModel()
    const project = createProject({ 'in.srt': srt(['Hello there.']) })
    const args = ['translate', 'in.srt', '-t', 'fr', '--force', '--base-url', model.baseUrl, '--model', 'm']
    const sentWith = async (...flags) =>
      (await project.json([...args, ...flags])).data.translated_files[0].translated
    await sentWith()
    expect({
      defaultUnit: await sentWith('--unit', 'cue'),
      template: await sentWith('--prompt', 'Say {text}', '--dry-run'),
      unit: await sentWith('--unit', 'sentence'),
      sameUnit: await sentWith('--unit', 'sentence'),
    }).toEqual({ defaultUnit: 0, template: 1, unit: 1, sameUnit: 0 })
  })

  test('DeepL is sent the formality, is counted in characters, and translates again for another', async () => {
    const deepl = await startDeepl()
    const project = createProject({ 'in.srt': srt(['Come in.']), '.env': `DEEPL_API_KEY=${deepl.key}` })
    const args = [
      'translate',
      'in.srt',
      '-t',
      'de',
      '--force',
      '--provider',
      'deepl',
      '--base-url',
      deepl.engine.baseUrl,
    ]
    const translate = async (...flags) => (await project.cli([...args, ...flags])).stdout
    expect(await translate('--dry-run')).toContain('would take about 1 request (8 characters)')
    for (const formality of ['formal', 'formal', 'informal']) await translate('--formality', formality)
    expect(deepl.requests.map(({ formality }) => formality)).toEqual(['prefer_more', 'prefer_less'])
  })

  test.each([
    [['--provider', 'local', '--base-url', 'http://127.0.0.1:1'], '--base-url does not apply to local.'],
    [['--provider', 'deepl', '--model', 'm'], '--model does not apply to deepl.'],
    [['--provider', 'local', '--timeout', '5'], '--timeout does not apply to local.'],
    [['--provider', 'apertium', '--prompt', '{text}'], '--prompt does not apply to apertium.'],
    [['--formality', 'formal'], '--formality does not apply to groq.'],
    [['--prompt', 'Translate'], '--prompt: expected a message with {text} in it.'],
  ])('%j is refused', async (flags, message) => {
    const project = createProject({ 'in.srt': srt(['Hi']), [CONFIG]: { engine: CHAT } })
    const { error } = await project.json(['translate', 'in.srt', '-t', 'fr', ...flags])
    expect(error).toMatchObject({ code: 'E_CONFIG', message })
  })

  test("another provider gets neither the configured one's key nor its address", async () => {
    const model = await startModel()
    const project = createProject({
      'in.srt': srt(['Hi']),
      '.env': 'MY_KEY=secret',
      [CONFIG]: {
        engine: { provider: 'deepl', baseUrl: model.baseUrl, apiKeyEnv: 'MY_KEY', formality: 'formal' },
      },
    })
    const translate = (...flags) =>
      project.json(['translate', 'in.srt', '-t', 'fr', '--model', 'm', ...flags])
    const { error } = await translate('--provider', 'groq')
    await translate('--base-url', model.baseUrl)
    expect({
      error: error.message,
      keys: model.requests.map(({ headers }) => headers.authorization),
    }).toEqual({
      error: expect.stringContaining('GROQ_API_KEY is not set'),
      keys: [undefined],
    })
  })
})

describe('config set', () => {
  async function set(engine, key, value, cwd = '.') {
    const project = createProject({ [CONFIG]: { engine }, 'tools/models/fr/config.json': {} })
    const { warnings = [], error } = await project.json(['config', 'set', key, value], {
      cwd: project.path(cwd),
    })
    return { ...JSON.parse(project.read(CONFIG)), warnings, error }
  }

  test.each([
    [CHAT, 'mistral', { model: 'm', temperature: 1 }],
    [CHAT, 'local', {}],
    [CHAT, 'deepl', {}],
    [CHAT, 'groq', CHAT],
    [CHAT, 'openai-compatible', CHAT],
    [
      { provider: 'deepl', baseUrl: CHAT.baseUrl, apiKeyEnv: 'MY_KEY', formality: 'formal' },
      'openai-compatible',
      {},
    ],
    [{ provider: 'local', model: './fr' }, 'openai', {}],
  ])('switching %j to %s keeps only what applies', async (engine, provider, kept) => {
    expect((await set(engine, 'engine.provider', provider)).engine).toEqual({ ...kept, provider })
  })

  test('what a switch removes is named', async () => {
    const { warnings } = await set(CHAT, 'engine.provider', 'mistral')
    expect(warnings).toMatchObject([
      { message: expect.stringContaining('groq: engine.baseUrl, engine.apiKeyEnv.') },
    ])
  })

  test('it sets the unit, the formality and the template, and refuses a field of another provider', async () => {
    expect({
      unit: await set(undefined, 'unit', 'sentence'),
      formality: await set(undefined, 'engine.formality', 'informal'),
      prompt: await set(CHAT, 'engine.prompt', '{text} in {to}'),
      other: await set({ provider: 'local' }, 'engine.baseUrl', CHAT.baseUrl),
      unknown: await set(CHAT, 'engine.provider', 'deeple'),
    }).toMatchObject({
      unit: { unit: 'sentence' },
      formality: { engine: { provider: 'deepl', formality: 'informal' } },
      prompt: { engine: { prompt: '{text} in {to}' } },
      other: { error: { message: 'engine.baseUrl does not apply to local.' } },
      unknown: { engine: CHAT, error: { code: 'E_CONFIG' } },
    })
  })

  test("a model's folder is typed from the working directory, and stored from the root", async () => {
    const modelOf = async (typed) =>
      (await set({ provider: 'local' }, 'engine.model', typed, 'tools')).engine.model
    expect({ folder: await modelOf('models/fr'), hub: await modelOf(MODEL) }).toEqual({
      folder: './tools/models/fr',
      hub: MODEL,
    })
  })

  test("DeepL's key goes to .env under its own name", async () => {
    const project = createProject({ [CONFIG]: { engine: { provider: 'deepl' } } })
    await project.json(['config', 'set', 'engine.apiKey', 'secret:fx'])
    expect(project.read('.env')).toBe('DEEPL_API_KEY=secret:fx\n')
  })
})

describe('init', () => {
  test('local is offered first, needs no model, and the next steps say what to install', async () => {
    const project = createProject({ [EN]: srt(['One']), 'yarn.lock': '' })
    const { env } = await startHub(project)
    const { stdout } = await project.cli(['init', '--no-hook'], { input: '\nfr, haw\nlocal\n\n', env })
    expect(stdout).toMatch(/Without a key:\n {2}local .*500 MB/)
    expect(stdout).toMatch(
      /yarn add --dev "@huggingface\/transformers@.*\n.*English to Hawaiian[^]*opus-mt-en-fr/,
    )
    expect(project.read('cuesmith.config.mjs')).toContain(
      "engine: { provider: 'local' },\n  outDir: 'dist/subtitles'",
    )
  })

  test('DeepL is written with its formality and the unit, and the next steps name its key', async () => {
    const project = createProject({ [EN]: srt(['One']) })
    const flags = ['--locales', 'de', '--provider', 'deepl', '--formality', 'formal', '--unit', 'cue']
    const { data } = await project.json(['init', '--yes', ...flags])
    expect({ config: project.read('cuesmith.config.mjs'), steps: data.next_steps }).toEqual({
      config: expect.stringContaining("engine: { provider: 'deepl', formality: 'formal' },\n  unit: 'cue',"),
      steps: expect.arrayContaining([expect.stringContaining('Put DEEPL_API_KEY into .env')]),
    })
  })
})

describe('doctor', () => {
  async function doctor(project, env, ...flags) {
    const { data, error } = await project.json(['doctor', ...flags], { env })
    const { checks } = data ?? error.details.partial_results
    return Object.fromEntries(checks.map(({ name, status, message }) => [name, `${status}: ${message}`]))
  }

  test('for local it names the runtime and each model, and downloads only with --online', async () => {
    const project = createLocal({ 'pnpm-lock.yaml': '' })
    const { env, requests } = await startHub(project)
    expect((await doctor(project, env)).engine).toMatch(/^warning: .*pnpm add --save-dev "@huggingface/)
    for (const [file, content] of Object.entries(EMPTY_RUNTIME)) project.write(file, content)
    expect({ engine: (await doctor(project, env)).engine, requests }).toEqual({
      engine: expect.stringMatching(
        /^ok: .*\n {2}fr: Xenova\/opus-mt-en-fr, which the first translation downloads/,
      ),
      requests: [],
    })
    expect((await doctor(project, env, '--online')).engine).toMatch(/^error/)
    project.write(CONFIG, { locales: ['fr', 'haw'], engine: { provider: 'local' } })
    expect((await doctor(project, env)).engine).toMatch(
      /^warning: .*\n {2}fr: .*on disk.\n {2}haw: No default/,
    )
  })

  test('for DeepL it names the key and the address, and a .env that git would commit', async () => {
    const project = createProject({ [CONFIG]: { locales: ['fr'], engine: { provider: 'deepl' } } })
    project.initGit()
    const env = { DEEPL_AUTH_KEY: undefined }
    expect((await doctor(project, env)).engine).toMatch(/^warning: DEEPL_API_KEY is not set/)
    project.write('.env', 'DEEPL_AUTH_KEY=secret:fx')
    expect(await doctor(project, env)).toMatchObject({
      configuration: expect.stringMatching(/^warning: \.env holds the engine's key/),
      engine: expect.stringContaining('at https://api-free.deepl.com, with the key in DEEPL_AUTH_KEY'),
    })
  })
})

test.each([
  ['local', ['W_SAME_AS_SOURCE']],
  ['apertium', []],
])("check reports %s's draft that equals its source as %j", async (by, expected) => {
  const text = 'The tide comes in twice a day here.'
  const project = createProject({ [EN]: srt([{ start: 0, end: 5000, text }]), [CONFIG]: { locales: ['fr'] } })
  await project.build({ engine: (texts) => texts })
  project.replace(RECORD, 'by: "function"', `by: "${by}"\ndraft: true`)
  expect(codes((await project.json(['check'])).data.findings)).toEqual(expected)
})

describe('a download', () => {
  test.each([[['build']], [['translate', EN]], [['doctor', '--online']]])('is logged by %j', async (args) => {
    const project = createLocal(EMPTY_RUNTIME)
    const { stdout, stderr } = await project.cli(args, await startHub(project))
    expect({ stdout, lines: stderr.split('\n') }).toEqual({
      stdout: expect.not.stringContaining('Download'),
      lines: expect.arrayContaining([expect.stringContaining(STARTED), ENDED]),
    })
  })

  test('leaves the envelope alone', async () => {
    const project = createLocal(EMPTY_RUNTIME)
    const { env, requests } = await startHub(project)
    const { stderr } = await project.json(['build'], { env })
    expect({ stderr, hasDownloaded: requests.length > 0 }).toEqual({ stderr: '', hasDownloaded: true })
  })
})
