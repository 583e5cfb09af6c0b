import { expect, test } from 'vitest'
import { createProject } from '../../support/project.js'

test('an error lists every wrong field', async () => {
  const config = {
    locales: ['fr', 'French!'],
    sync: 'yes',
    formats: ['doc'],
    engine: { provider: 'openai-compatible', baseUrl: 'localhost' },
    outdir: 'x',
  }
  const { code, file, message } = await createProject({ 'cuesmith.config.json': config }).failure()
  expect({ code, file }).toEqual({ code: 'E_CONFIG', file: 'cuesmith.config.json' })
  for (const field of ['locales[1]:', 'sync:', 'formats[0]:', 'engine.baseUrl:', 'engine.model:', '"outdir"'])
    expect(message).toContain(field)
})

test('a key pasted in place of its variable is not repeated', async () => {
  const { message } = await createProject().failure({
    engine: { provider: 'openai', model: 'm', apiKeyEnv: 'sk-secret-123' },
  })
  expect(message).toMatch(/engine\.apiKeyEnv/)
  expect(message).not.toContain('secret-123')
})

test('a file that cannot be loaded is named', async () => {
  const error = await createProject({ 'cuesmith.config.json': '{\n  "sync": true,\n}' }).failure()
  expect(error).toMatchObject({ code: 'E_CONFIG', file: 'cuesmith.config.json', line: 3 })
})

test('outDir cannot be where the sources are', async () => {
  expect((await createProject().failure({ outDir: '.' })).message).toContain('overwrite sources')
})

test('a second configuration file is named, even if nothing else has changed', async () => {
  const project = createProject({ 'cuesmith.config.mjs': 'export default { include: ["a"] }', 'a/b.srt': '' })
  project.write('a/b.srt', '1\n00:00:01,000 --> 00:00:02,000\nOne\n')
  expect((await project.build()).warnings).toEqual([])
  project.write('cuesmith.config.json', {})
  expect((await project.build()).warnings).toMatchObject([{ code: 'W_CONFIG', file: 'cuesmith.config.json' }])
})

test('an engine without a provider is told the providers', async () => {
  const { message } = await createProject().failure({ engine: { model: 'a' } })
  expect(message).toMatch(/engine\.provider: expected one of openai, .* or apertium/)
})
