import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { asRepository } from '../../support/repository.js'
import { EN, RECORD } from '../../support/translated.js'

function createSite(files) {
  const project = asRepository(createProject({ [EN]: srt(['One']), '.gitignore': 'node_modules', ...files }))
  project.initGit()
  return project
}

test('doctor reports on each part, and fails only for what is broken', async () => {
  const model = await startModel()
  const project = createSite({
    'cuesmith.config.json': { locales: ['fr'], engine: { ...model.engine, apiKeyEnv: 'MY_KEY' } },
  })
  const doctor = async (flags = [], env) => {
    const { code, data, error } = await project.json(['doctor', ...flags], { env })
    const { checks } = data ?? error.details.partial_results
    return {
      code,
      ...Object.fromEntries(checks.map(({ name, status, message }) => [name, `${status}: ${message}`])),
    }
  }
  const says = (pattern) => expect.stringMatching(pattern)
  expect(await doctor()).toMatchObject({
    code: 0,
    ffmpeg: says(/^ok: ffmpeg version/),
    engine: says(/^warning: MY_KEY is not set/),
    hook: says(/^warning.*init/),
  })
  project.write('.env', 'MY_KEY=secret')
  await project.cli(['init', '--yes'])
  await project.build()
  model.takeSent()
  const healthy = await doctor()
  expect({ checks: healthy, requests: model.requests }).toMatchObject({
    checks: { engine: says(/^ok.*MY_KEY/), hook: says(/^ok.*husky/), records: 'ok: 1 record.' },
    requests: [],
  })
  expect(healthy.configuration).toMatch(/^warning: \.env holds the engine's key/)
  expect(JSON.stringify(healthy)).not.toContain('secret')
  project.write('.gitignore', '.cuesmith\n.env')
  expect(await doctor(['--online'])).toMatchObject({
    code: 0,
    configuration: says(/^ok.*No media was found to sync 1 source/),
    engine: says(/answers/),
    records: says(/^warning.*ignored by git/),
  })
  model.respond = () => ({ status: 401, body: {} })
  project.replace(RECORD, 'end', '')
  expect(await doctor(['--online'], { PATH: '/nonexistent' })).toMatchObject({
    code: 1,
    ffmpeg: says(/^warning/),
    engine: says(/^error.*refused the key/),
    records: says(/^error.*damaged/),
  })
})

test('doctor fails a project whose options only the plugin knows, as a build does', async () => {
  const project = createSite()
  await project.build({ locales: ['fr'], engine: (texts) => texts.map(() => 'Un') })
  expect(await project.json(['doctor'])).toMatchObject({
    code: 1,
    error: { message: expect.stringContaining('inline options') },
  })
})
