import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, onTestFinished, test } from 'vitest'
import { obtainModel } from '../../../src/models/download.ts'
import { locateModel } from '../../../src/models/folders.ts'
import { TRANSLATION_MODEL } from '../../../src/models/translation/choose-model.ts'
import { COMMIT, startHub } from '../../support/hub.js'
import { createProject } from '../../support/project.js'

const NAME = 'someone/model'
const FOLDER = `cache/cuesmith/models/${NAME}`
const DECODER = 'onnx/decoder_model_merged_quantized.onnx'
const NEEDED = {
  'config.json': '{"model_type":"marian"}',
  'tokenizer.json': '{"model":{}}',
  'tokenizer_config.json': '{}',
  'onnx/encoder_model_quantized.onnx': 'encoder '.repeat(1000),
  [DECODER]: 'decoder '.repeat(2000),
}
const FP32 = { 'onnx/encoder_model.onnx': 'large encoder', 'onnx/decoder_model_merged.onnx': 'large decoder' }
const FILES = { ...NEEDED, ...FP32, 'README.md': 'A model', 'source.spm': 'pieces', 'vocab.json': '{}' }

const without = (files, pattern) =>
  Object.fromEntries(Object.entries(files).filter(([path]) => !pattern.test(path)))
const inCache = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${FOLDER}/${path}`, content]))

async function setUp({ files = FILES, intercept, env: more } = {}) {
  const project = createProject({ 'cache/.keep': '' })
  const hub = await startHub({ [NAME]: files }, intercept)
  const env = { XDG_CACHE_HOME: project.path('cache'), HF_ENDPOINT: hub.origin, ...more }
  const progress = []
  async function obtain({ name = NAME, signal = new AbortController().signal } = {}) {
    const context = { root: project.root, env, signal, onDownload: (event) => progress.push(event) }
    return obtainModel(locateModel(name, context), TRANSLATION_MODEL, context)
  }
  const cached = () => without(project.snapshot('cache'), /\.keep$/)
  return { project, hub, env, progress, obtain, cached }
}

/** Sends half of the decoder. `then` gets the response once that is on its way. */
function sendHalf(then) {
  return ({ path, content, response }) => {
    if (path !== DECODER) return false
    response.writeHead(200, { 'content-length': content.length })
    response.write(content.subarray(0, content.length / 2), () => setTimeout(() => then(response), 100))
    return true
  }
}

describe('a download', () => {
  test('fetches only the files that are needed, from one commit', async () => {
    const { hub, obtain, cached } = await setUp()
    await obtain()
    expect(cached()).toEqual(inCache(NEEDED))
    expect(hub.downloads).toEqual(Object.keys(NEEDED))
    const revisions = hub.requests.filter(({ method }) => method === 'GET').map(({ revision }) => revision)
    expect(new Set(revisions)).toEqual(new Set([COMMIT]))
  })

  test('takes the full-size weights if there are no quantised ones', async () => {
    const { obtain } = await setUp({ files: without(FILES, /quantized/) })
    expect((await obtain()).weights).toEqual(Object.keys(FP32))
  })

  test('reports its size first, and ends with all of it', async () => {
    const { obtain, progress } = await setUp()
    await obtain()
    const totalBytes = Object.values(NEEDED).join('').length
    expect(progress[0]).toEqual({ model: NAME, doneBytes: 0, totalBytes })
    expect(progress.at(-1)).toEqual({ model: NAME, doneBytes: totalBytes, totalBytes })
  })

  test('needs no network once it is complete', async () => {
    const { hub, obtain, progress } = await setUp()
    const first = await obtain()
    hub.stop()
    progress.length = 0
    expect(await obtain()).toEqual(first)
    expect(progress).toEqual([])
  })

  test('is made again if a file has gone from the cache', async () => {
    const { project, obtain, cached } = await setUp()
    await obtain()
    project.remove(`${FOLDER}/${DECODER}`)
    await obtain()
    expect(cached()).toEqual(inCache(NEEDED))
  })

  test('is made once by two runs at the same time', async () => {
    const { hub, obtain } = await setUp()
    const [first, second] = await Promise.all([obtain(), obtain()])
    expect(second).toEqual(first)
    expect(hub.downloads).toEqual(Object.keys(NEEDED))
  })

  test('gives the token to the hub, and not to its storage', async () => {
    const { hub, obtain } = await setUp({ env: { HF_TOKEN: 'hf_secret\n' } })
    await obtain()
    const seen = new Set(hub.requests.map(({ host, headers }) => `${host}: ${headers.authorization}`))
    expect(seen).toEqual(new Set(['hub: Bearer hf_secret', 'storage: undefined']))
  })

  test('works from a plain file server under a path', async () => {
    const server = createServer(({ url }, response) => {
      const content = NEEDED[url.replace(`/mirror/${NAME}/resolve/main/`, '')]
      response.writeHead(content ? 200 : 404, { etag: `"${'0'.repeat(40)}"` }).end(content)
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => server.close().closeAllConnections())
    const { obtain, cached } = await setUp({
      env: { HF_ENDPOINT: `http://127.0.0.1:${server.address().port}/mirror/` },
    })
    await obtain()
    expect(cached()).toEqual(inCache(NEEDED))
  })

  test('goes on from where its connection broke', async () => {
    const breakOff = sendHalf((response) => response.destroy())
    let hasBroken = false
    const { hub, obtain, cached } = await setUp({
      intercept: (download) => !hasBroken && (hasBroken = breakOff(download)),
    })
    await obtain()
    expect(hub.requests.at(-1).headers.range).toBe(`bytes=${NEEDED[DECODER].length / 2}-`)
    expect(cached()).toEqual(inCache(NEEDED))
  })
})

describe('nothing stays in the cache', () => {
  test.each([DECODER, 'tokenizer.json'])('if %s arrives with other bytes', async (damaged) => {
    const { obtain, cached } = await setUp({
      intercept: ({ path, content, response }) => path === damaged && response.end(content.toReversed()),
    })
    await expect(obtain()).rejects.toThrow(`${damaged} arrived damaged`)
    expect(cached()).toEqual({})
  })

  test('if the connection keeps breaking', async () => {
    const { obtain, cached } = await setUp({ intercept: sendHalf((response) => response.destroy()) })
    await expect(obtain()).rejects.toMatchObject({
      message: expect.stringContaining(`${NAME} could not be downloaded from 127.0.0.1`),
      hint: expect.stringContaining('HF_ENDPOINT'),
    })
    expect(cached()).toEqual({})
  })

  test('if the run is stopped', async () => {
    const controller = new AbortController()
    const reason = new Error('Stopped by the user')
    const { obtain, cached } = await setUp({ intercept: sendHalf(() => controller.abort(reason)) })
    await expect(obtain({ signal: controller.signal })).rejects.toBe(reason)
    expect(cached()).toEqual({})
  })
})

describe('the error says what to do', () => {
  test('for a model that the hub does not have', async () => {
    const { obtain } = await setUp()
    await expect(obtain({ name: 'someone/other' })).rejects.toMatchObject({
      message: expect.stringMatching(/127.0.0.1:\d+ does not offer the model someone\/other/),
      hint: expect.stringContaining('HF_TOKEN'),
    })
  })

  test('for a model with no ONNX export, of which nothing is fetched', async () => {
    const { hub, obtain } = await setUp({ files: without(FILES, /onnx/) })
    await expect(obtain()).rejects.toMatchObject({
      message: expect.stringContaining('has no ONNX export'),
      hint: expect.stringContaining('optimum-cli export onnx'),
    })
    expect(hub.downloads).toEqual([])
  })

  test('for a hub that cannot be reached', async () => {
    const { hub, obtain } = await setUp()
    hub.stop()
    await expect(obtain()).rejects.toThrow('ECONNREFUSED')
  })

  test('for a cache that cannot be written', async () => {
    const { project, obtain } = await setUp()
    project.write('cache/cuesmith', 'a file in the way')
    await expect(obtain()).rejects.toMatchObject({ hint: expect.stringContaining('XDG_CACHE_HOME') })
  })

  test.each([
    ['HF_ENDPOINT', 'mirror.secret'],
    ['HF_ENDPOINT', 'http://user:secret@127.0.0.1'],
    ['HF_TOKEN', 'hf_secret\nmore'],
  ])('for a %s of %j, which it does not quote', async (name, value) => {
    const { obtain } = await setUp({ env: { [name]: value } })
    const { message } = await obtain().catch((error) => error)
    expect(message).toContain(name)
    expect(message).not.toContain('secret')
  })

  test.each([
    '../../escape',
    'a/../../b',
    'a/..',
    '../a',
    'a\\..\\b/c',
    'a/b?c',
    'a/%2e%2e',
    '/no/such',
    'a/b\0',
  ])('for the name %j, which never reaches the hub or the cache', async (name) => {
    const { project, hub, env } = await setUp()
    const context = { root: project.path('x/y/z'), env }
    expect(() => locateModel(name, context)).toThrow('is not a folder, nor a name')
    expect(hub.requests).toEqual([])
  })
})
