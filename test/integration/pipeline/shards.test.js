import { cpSync } from 'node:fs'
import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

test('shards share the work evenly, and copied together are a whole build', async () => {
  const model = await startModel()
  const files = Object.fromEntries(lines(7).map((text, index) => [`media/${index}.en.srt`, srt([text])]))
  Object.assign(files, {
    'media/3.ar.srt': srt(['ثلاثة']),
    'cuesmith.config.json': { locales: ['fr'], engine: model.engine, outDir: 'dist' },
  })
  const whole = createProject(files)
  const combined = createProject()
  const sent = []
  for (const index of [1, 2, 3]) {
    const shard = createProject(files)
    await shard.build({}, { shard: { index, count: 3 } })
    sent.push(model.takeSent().length)
    cpSync(shard.root, combined.root, { recursive: true })
  }
  await whole.build()
  expect({ sentPerShard: sent, files: combined.snapshot() }).toEqual({
    sentPerShard: [3, 2, 2],
    files: whole.snapshot(),
  })
  expect((await combined.build({}, { frozen: true })).stale).toEqual([])
})
