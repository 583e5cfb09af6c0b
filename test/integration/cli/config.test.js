import { statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { codes, createProject } from '../../support/project.js'

test('config builds a JSON file up, refuses wrong values, and resets with a copy', async () => {
  const project = createProject()
  expect(codes((await project.json(['config', 'set', 'engine.provider', 'groq'])).warnings)).toEqual([
    'W_CONFIG',
  ])
  for (const args of [
    ['ai.model', 'm'],
    ['locales', 'es, fr'],
    ['sync', 'false'],
  ])
    await project.json(['config', 'set', ...args])
  expect((await project.json(['config', 'set', 'concurrency', 'many'])).code).toBe(2)
  const stored = project.read('cuesmith.config.json')
  expect(JSON.parse(stored)).toEqual({
    engine: { provider: 'groq', model: 'm' },
    locales: ['es', 'fr'],
    sync: false,
  })
  expect((await project.cli(['config', 'get', 'engine.model'])).stdout).toBe('m\n')
  expect((await project.json(['config', 'reset'])).data.config).toMatchObject({ locales: [], sync: true })
  expect(project.read('cuesmith.config.json.bak')).toBe(stored)
})

test('a key goes to .env and is never shown, and a configuration in code is never rewritten', async () => {
  const code =
    "export default { engine: { provider: 'groq', model: 'm', baseUrl: 'http://me:sk-secret@127.0.0.1:1/' } }"
  const project = createProject({ 'cuesmith.config.mjs': code })
  const shown = [
    await project.json(['config', 'set', 'ai.api_key', 'sk-secret']),
    await project.json(['config', 'list']),
    await project.cli(['config', 'list']),
  ]
  expect(JSON.stringify(shown)).not.toContain('secret')
  expect({
    shownKey: shown[1].data.config.engine.apiKey,
    envFile: project.read('.env'),
    groupAndOtherMode: statSync(project.path('.env')).mode & 0o77,
  }).toEqual({ shownKey: '****', envFile: 'GROQ_API_KEY=sk-secret\n', groupAndOtherMode: 0 })
  expect({
    code: (await project.json(['config', 'set', 'sync', 'false'])).code,
    configFile: project.read('cuesmith.config.mjs'),
  }).toEqual({ code: 2, configFile: code })
})

test('config sets the bilingual tracks and the transcripts', async () => {
  const project = createProject({ 'cuesmith.config.json': { locales: ['es', 'fr'] } })
  await project.json(['config', 'set', 'bilingual', 'es, fr'])
  await project.json(['config', 'set', 'transcripts', 'html'])
  expect(JSON.parse(project.read('cuesmith.config.json'))).toMatchObject({
    bilingual: ['es', 'fr'],
    transcripts: ['html'],
  })
})
