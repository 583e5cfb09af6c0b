import { expect, onTestFinished, test } from 'vitest'
import { watch } from '../../../src/index.ts'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

function startWatching(options) {
  const project = createProject({ 'a.en.srt': srt(['One']), 'cuesmith.config.json': { outDir: 'out' } })
  const engine = createEngine()
  const controller = new AbortController()
  const results = []
  const done = watch({
    cwd: project.root,
    config: { locales: ['fr'], engine },
    signal: controller.signal,
    onBuilt: (result) => results.push(result),
    ...options,
  })
  onTestFinished(async () => {
    controller.abort()
    await Promise.allSettled([done])
  })
  const passes = () => results.map(({ isComplete }) => isComplete)
  return { project, engine, controller, done, results, passes }
}

test('delivers first and translates after, for each change, until it is aborted', async () => {
  const { project, engine, controller, done, passes } = startWatching()
  await expect.poll(passes).toEqual([false, true])
  project.write('a.en.srt', srt(['One', 'Two']))
  await expect.poll(passes).toEqual([false, true, false, true])
  expect({ sent: engine.takeSent(), french: project.texts('out/a.fr.vtt') }).toEqual({
    sent: ['One', 'Two'],
    french: ['fr: One', 'fr: Two'],
  })
  controller.abort()
  await expect(done).resolves.toBeUndefined()
})

test('a broken configuration goes to onError, and the watch goes on', async () => {
  const errors = []
  const { project, passes } = startWatching({ onError: ({ code }) => errors.push(code) })
  await expect.poll(passes).toEqual([false, true])
  project.write('cuesmith.config.json', '{ broken')
  await expect.poll(() => errors).toEqual(['E_CONFIG'])
  project.write('cuesmith.config.json', { outDir: 'site' })
  await expect.poll(() => project.has('site/a.fr.vtt')).toBe(true)
})

test('without onError, a broken configuration ends the watch', async () => {
  const { project, done, passes } = startWatching()
  await expect.poll(passes).toEqual([false, true])
  project.write('cuesmith.config.json', '{ broken')
  await expect(done).rejects.toMatchObject({ code: 'E_CONFIG' })
})
