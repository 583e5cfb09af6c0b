import { createLogger, createServer } from 'vite'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { BUNDLERS, createSite } from '../../support/bundlers.js'
import { EMPTY_RUNTIME, ENDED, MODEL, STARTED, startHub } from '../../support/downloads.js'
import { createGate } from '../../support/engines.js'
import { ask } from '../../support/studio.js'

const OPTIONS = { include: ['media/**'], locales: ['fr'], engine: { provider: 'local' } }

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

async function setUp(beforeFile) {
  const project = createSite(EMPTY_RUNTIME)
  const { env } = await startHub(project, beforeFile)
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)
  const lines = []
  const keep = (line) => lines.push(String(line))
  return { project, lines, keep, customLogger: { ...createLogger('silent'), info: keep } }
}

const LOGGED = expect.arrayContaining([expect.stringContaining(STARTED), expect.stringContaining(ENDED)])

test.each(['Vite 8', 'Rollup', 'Rolldown', 'webpack', 'Rspack', 'esbuild'])(
  "a model's download is in the log of %s",
  async (name) => {
    const { project, lines, keep, customLogger } = await setUp()
    for (const method of ['info', 'log']) vi.spyOn(console, method).mockImplementation(keep)
    vi.spyOn(process.stderr, 'write').mockImplementation(keep)
    const config = { 'Vite 8': { customLogger }, esbuild: { logLevel: 'warning' } }[name]
    await expect(BUNDLERS[name](project, OPTIONS, () => {}, config)).rejects.toThrow(
      'could not be translated',
    )
    expect(lines).toEqual(LOGGED)
  },
)

test('the dev server logs a download, and its studio shows it', async () => {
  const gate = createGate()
  const { project, lines, customLogger } = await setUp(() => gate)
  const server = await createServer({
    root: project.root,
    configFile: false,
    customLogger,
    plugins: [cuesmith(OPTIONS)],
    server: { port: 0, host: '127.0.0.1' },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const studio = `${server.resolvedUrls.local[0]}__cuesmith/`
  await expect
    .poll(async () => (await ask(studio, 'api/status')).json.progress?.note)
    .toBe(`Downloading ${MODEL}: 0 of 2.0 MB`)
  expect((await ask(studio, 'api/estimate?source=')).json.downloads).toEqual([MODEL])
  gate.open()
  await expect.poll(() => lines).toEqual(LOGGED)
})
