import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { CATALOGS } from '../../support/catalogs.js'
import { srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { LATE_SRT, readVideo, worstErrorMs } from '../../support/media.js'
import { createProject } from '../../support/project.js'
import { BY_FOLDER, EN, FR } from '../../support/translated.js'

async function startWatch(respond, { files, options } = {}) {
  const model = await startModel(respond)
  const config = { include: ['media/**'], locales: ['fr'], engine: model.engine, outDir: 'site', ...options }
  const project = createProject({ [EN]: srt(['One', 'Two']), 'cuesmith.config.json': config, ...files })
  const { child, done } = project.startCli(['watch'])
  let said = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text))
  onTestFinished(() => child.kill() && done)
  await expect.poll(() => said).toContain('Watching')
  const shows = (file, texts) =>
    expect.poll(() => (project.has(file) ? project.texts(file) : undefined)).toEqual(texts)
  return { model, config, project, child, done, shows, said: () => said }
}

test('edits, new folders, removals and the configuration reach outDir, and Ctrl-C ends it', async () => {
  const { model, config, project, child, done, shows, said } = await startWatch()
  model.takeSent()
  for (const text of ['T', 'Thr', 'Three']) {
    project.write(EN, srt(['One', text]))
    await sleep(80)
  }
  await shows('site/media/talk.fr.vtt', ['tr: One', 'tr: Three'])
  expect(model.takeSent()).toEqual(['Three'])
  project.replace(FR, 'tr: One', 'Un')
  await shows('site/media/talk.fr.vtt', ['Un', 'tr: Three'])
  project.write('media/new/b.en.srt', srt(['New']))
  await shows('site/media/new/b.fr.vtt', ['tr: New'])
  project.remove('media/new')
  await shows('site/media/new/b.fr.vtt', undefined)

  project.write('cuesmith.config.json', '{ broken')
  await expect.poll(said).toContain('cannot be loaded')
  project.write('cuesmith.config.json', { ...config, locales: ['fr', 'de'] })
  await shows('site/media/talk.de.vtt', ['tr: One', 'tr: Three'])
  project.write(EN, 'Dear diary')
  await expect.poll(said).toContain(`${EN}:1`)
  child.kill('SIGINT')
  expect({ code: (await done).code, delivered: project.texts('site/media/talk.fr.vtt') }).toEqual({
    code: 0,
    delivered: ['Un', 'tr: Three'],
  })
})

test('its own writes start no build, so a refused cue is not paid for again and again', async () => {
  const { model, said } = await startWatch(({ texts }) => (texts.includes('Two') ? 'No.' : undefined))
  model.takeSent()
  await sleep(2000)
  expect({ requests: model.requests, messages: said().match(/Watching|was not translated/g) }).toEqual({
    requests: [],
    messages: ['was not translated', 'Watching'],
  })
})

test("with a folder for each language, it notices a new language's folder, and media beside the subtitles' folder", async () => {
  const { project, shows } = await startWatch(undefined, {
    files: { 'subs/en/a.srt': LATE_SRT },
    options: { include: ['subs/**'], subtitles: BY_FOLDER },
  })
  project.write('videos/a.mp4', readVideo())
  await expect.poll(() => worstErrorMs(project.cues('site/subs/fr/a.vtt'))).toBeLessThan(100)
  project.write('subs/en/b.srt', srt(['One']))
  await shows('site/subs/fr/b.vtt', ['tr: One'])
  project.write('subs/es/b.srt', srt(['Uno']))
  await shows('site/subs/es/b.vtt', ['Uno'])
})

test('watch translates a catalog when its source changes', async () => {
  const model = await startModel()
  const project = createProject({
    'cuesmith.config.json': { include: ['media'], locales: ['de'], engine: model.engine, catalogs: CATALOGS },
    'messages/en.json': { a: 'One' },
  })
  const { child, done } = project.startCli(['watch'])
  const german = () => expect.poll(() => project.has('messages/de.json') && project.read('messages/de.json'))
  try {
    await german().toContain('tr: One')
    project.write('messages/en.json', { a: 'One', b: 'Two' })
    await german().toContain('tr: Two')
    expect(model.takeSent()).toEqual(['One', 'Two'])
  } finally {
    child.kill('SIGINT')
    await done
  }
})
