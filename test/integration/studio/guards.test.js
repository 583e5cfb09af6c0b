import { symlinkSync } from 'node:fs'
import { networkInterfaces } from 'node:os'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { srt } from '../../support/cues.js'
import { createProject } from '../../support/project.js'
import { ask, startStudio } from '../../support/studio.js'
import { EN } from '../../support/translated.js'

/** This machine's own address in its network. */
const OUTER = Object.values(networkInterfaces())
  .flat()
  .find(({ internal, family }) => !internal && family === 'IPv4')?.address

async function startVite(options, host) {
  const project = createProject({ [EN]: srt(['One']), 'index.html': 'app' })
  const server = await createServer({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    plugins: [cuesmith(options)],
    server: { port: 0, host },
  })
  onTestFinished(() => server.close())
  await server.listen()
  return { project, port: server.httpServer.address().port }
}

test('Host, Origin and proxies are checked', async () => {
  const { url, model } = await startStudio({ isBuilt: false })
  const { port } = new URL(url)
  const strangers = [
    { host: `example.com:${port}`, origin: `http://example.com:${port}` },
    { host: `localhost.example.com:${port}`, origin: `http://localhost.example.com:${port}` },
    { origin: 'http://example.com' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
    { 'x-forwarded-for': '192.0.2.1' },
  ]
  for (const headers of strangers) {
    const answers = [
      await ask(url, 'api/sources', { headers }),
      await ask(url, 'api/translate', { headers, body: {} }),
    ]
    expect({ headers, statuses: answers.map(({ status }) => status) }).toEqual({
      headers,
      statuses: [403, 403],
    })
  }
  expect((await ask(url, 'api/translate', { headers: { origin: undefined }, body: {} })).status).toBe(403)
  expect((await ask(url, 'api/translate')).status).toBe(404)
  expect(
    (await ask(url, '', { headers: { host: `localhost:${port}`, 'sec-fetch-site': 'cross-site' } })).status,
  ).toBe(200)
  expect(model.requests).toEqual([])
})

test.skipIf(!OUTER)('it answers on loopback only, even where Vite is exposed', async () => {
  const { port } = await startVite({}, '0.0.0.0')
  const outer = `http://${OUTER}:${port}/`
  expect((await ask(outer, 'index.html')).status).toBe(200)
  for (const path of ['__cuesmith/', '__cuesmith/api/sources'])
    expect((await ask(outer, path, { headers: { host: `localhost:${port}` } })).status).toBe(403)
  expect((await ask(`http://127.0.0.1:${port}/`, '__cuesmith/api/sources')).text).toContain(EN)

  const { url } = await startStudio()
  await expect(ask(url.replace('127.0.0.1', OUTER), '')).rejects.toThrow('ECONNREFUSED')
})

test('a frozen plugin changes nothing', async () => {
  const { project, port } = await startVite(
    { frozen: true, locales: ['fr'], engine: (texts) => texts },
    '127.0.0.1',
  )
  const before = project.snapshot()
  const { json } = await ask(`http://127.0.0.1:${port}/`, '__cuesmith/api/translate', { body: {} })
  expect({ message: json.message, files: project.snapshot() }).toEqual({
    message: expect.stringContaining('frozen'),
    files: before,
  })
})

test("only the project's own subtitles and media are reachable", async () => {
  const outside = createProject({ 'secret.en.srt': srt(['SECRET']), 'secret.mp4': 'SECRET' })
  const files = {
    '.env': 'A=SECRET',
    'drafts/other.en.srt': srt(['SECRET']),
    'media/b.en.srt': srt(['B']),
    'media/c.en.srt': srt(['C']),
    'media/c.mp4': '0123456789',
  }
  const { url, project, trackOf } = await startStudio({
    files,
    config: { include: ['media'] },
    isBuilt: false,
  })
  symlinkSync(outside.path('secret.en.srt'), project.path('media/link.en.srt'))
  symlinkSync(outside.path('secret.mp4'), project.path('media/talk.mp4'))
  symlinkSync(project.path('.env'), project.path('media/b.mp4'))
  const sources = [
    '.env',
    'drafts/other.en.srt',
    'media/../drafts/other.en.srt',
    outside.path('secret.en.srt'),
    'media/link.en.srt',
  ]
  const answers = await Promise.all([
    ...sources.flatMap((source) =>
      ['track', 'track.vtt', 'media', 'speech'].map((name) => trackOf(source, 'en').call(name)),
    ),
    ...[EN, 'media/b.en.srt'].map((source) => trackOf(source).call('media')),
    trackOf(EN, '../../x').call('correct', { id: '', before: '', text: 'x' }),
    ...['.env', '../package.json', '..%2fcli.js', EN].map((path) => ask(url, path)),
  ])
  expect(answers.filter(({ status, text }) => status < 400 || text.includes('SECRET'))).toEqual([])
  const part = await ask(url, 'api/media?source=media/c.en.srt', { headers: { range: 'bytes=2-4' } })
  expect({ status: part.status, text: part.text, range: part.headers['content-range'] }).toEqual({
    status: 206,
    text: '234',
    range: 'bytes 2-4/10',
  })
})

test('an upload over the limit is refused, with or without a stated length, and names are no paths', async () => {
  const { url } = await startStudio({ isBuilt: false })
  const body = Buffer.alloc(50 * 2 ** 20 + 1)
  for (const headers of [
    { connection: 'keep-alive' },
    { connection: 'keep-alive', 'transfer-encoding': 'chunked' },
  ])
    expect((await ask(url, 'api/drop?name=a.srt', { body, headers })).status).toBe(413)
  for (const name of ['../../a.srt', 'a.srt'])
    await ask(url, `api/drop?name=${name}`, { body: Buffer.from(srt(['A'])) })
  expect((await ask(url, 'api/dropped')).json.files.map(({ name }) => name)).toEqual(['a.srt', 'a (2).srt'])
})

test('a key never reaches the page, even where the provider repeats it', async () => {
  const key = 'sk-a1b2c3d4e5f6g7h8i9'
  const { url, model, trackOf } = await startStudio({
    config: { engine: { apiKeyEnv: 'MODEL_KEY' } },
    files: { '.env': `MODEL_KEY=${key}` },
    isBuilt: false,
    respond: () => ({ status: 401, body: { error: { message: `Wrong key ${key}` } } }),
  })
  await ask(url, 'api/translate', { body: {} })
  await expect
    .poll(async () => (await ask(url, 'api/status')).json.finished?.problems[0].message)
    .toContain('Wrong key')
  const answers = await Promise.all([
    ...['status', 'sources', 'estimate', 'track', 'dropped'].map((name) => trackOf().call(name)),
    trackOf().call('translate-cue', (await trackOf().rows())[0]),
  ])
  expect(model.requests[0].headers.authorization).toContain(key)
  expect(answers.map(({ text }) => text).join()).not.toContain(key)
})
