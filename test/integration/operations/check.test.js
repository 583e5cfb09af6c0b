import { expect, test } from 'vitest'
import { check } from '../../../src/index.ts'
import { srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

async function createBuilt() {
  const project = createProject({ 'a.en.srt': srt(['One', 'Two']), 'b.en.srt': srt(['Three']) })
  const config = { locales: ['fr'], engine: createEngine() }
  await project.build(config)
  config.engine.takeSent()
  return { project, config, run: (options) => check({ cwd: project.root, config, ...options }) }
}

test('finds nothing in a built project, and then names a changed cue, with no request and no write', async () => {
  const { project, config, run } = await createBuilt()
  expect(await run()).toEqual({ findings: [] })
  project.replace('a.en.srt', 'Two', 'Two more')
  const before = project.snapshot()
  expect((await run()).findings).toEqual([
    {
      code: 'E_STALE_TRANSLATION',
      file: 'a.en.srt',
      line: 6,
      message: expect.stringMatching(/^"Two more" has changed/),
    },
  ])
  expect({ sent: config.engine.takeSent(), files: project.snapshot() }).toEqual({ sent: [], files: before })
})

test('paths limit it, and an unreadable file is a finding', async () => {
  const { project, run } = await createBuilt()
  project.write('b.en.srt', 'Dear diary')
  expect((await run({ paths: ['a.en.srt'] })).findings).toEqual([])
  expect(codes((await run({ paths: ['b.*'] })).findings)).toContain('E_SUBTITLE_FORMAT')
})

test("with ai, a model's failure is a finding too", async () => {
  const { run } = await createBuilt()
  const model = await startModel(undefined, () => ({
    status: 401,
    body: { error: { message: 'Wrong key' } },
  }))
  const { findings } = await run({ ai: true, config: { locales: ['fr'], engine: model.engine } })
  expect(codes(findings)).toEqual(['E_AI_SERVICE'])
})

test('rejects for a wrong path or option, and when it is aborted', async () => {
  const { run } = await createBuilt()
  await expect(run({ paths: ['gone.srt'] })).rejects.toMatchObject({ code: 'E_FILE_NOT_FOUND' })
  await expect(run({ paths: 'a.en.srt' })).rejects.toMatchObject({ code: 'E_CONFIG' })
  await expect(run({ signal: AbortSignal.abort('Stop') })).rejects.toBe('Stop')
})
