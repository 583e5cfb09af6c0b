// Each player's recipe, in a Vite app. That app also has a test of its own.
import { beforeAll, expect, test } from 'vitest'
import { useBrowser } from '../support/browser.js'
import { startModel } from '../support/engines.js'
import { readVideo } from '../support/media.js'
import { oneCue } from './suite.js'
import { ANSWER_MS, installProject, keepOnLoopback } from './support.js'

const openPage = useBrowser()
let project

beforeAll(async () => {
  project = await installProject('players')
  project.write('media/talk.en.srt', oneCue('Hello'))
  project.write('public/videos/tides.mp4', readVideo())
})

const nativeCue = (page) =>
  page.$eval(
    'video',
    ({ textTracks }) => [...textTracks].find(({ mode }) => mode === 'showing')?.activeCues?.[0]?.text,
  )
const textOf = (selector) => (page) => page.$eval(selector, ({ innerText }) => innerText.trim())

/** `choose` is what a visitor whose browser is in French must do to get French. */
const PLAYERS = {
  react: {
    choose: (page) => page.$eval('[srclang=fr]', ({ track }) => (track.mode = 'showing')),
    read: nativeCue,
  },
  vidstack: { read: textOf('.vds-captions') },
  videojs: {
    async choose(page) {
      await page.locator('button.vjs-subs-caps-button').hover()
      await page.getByRole('menuitemradio', { name: 'Français' }).click()
    },
    read: textOf('.vjs-text-track-display'),
  },
  plyr: { read: textOf('.plyr__captions') },
  'media-chrome': {
    choose: (page) => page.waitForSelector('media-captions-button[aria-checked=true]'),
    read: nativeCue,
  },
}

test('Vitest translates and writes nothing unless asked, and imports the tracks that exist', async () => {
  const model = await startModel()
  project.write('cuesmith.config.json', { include: ['media'], locales: ['fr'], engine: model.engine })
  const before = project.snapshot('media')
  await project.run('vitest run', { env: { LANGUAGES: 'en' } })
  expect({
    files: project.snapshot('media'),
    hasRecords: project.has('.cuesmith'),
    sent: model.takeSent(),
  }).toEqual({
    files: before,
    hasRecords: false,
    sent: [],
  })
  await project.run('vitest run', { env: { LANGUAGES: 'en,fr', TRANSLATE: '1' } })
  await project.run('vitest run', { env: { LANGUAGES: 'en,fr' } })
  expect(model.takeSent()).toEqual(['Hello'])
})

// In dev, since only there does React warn of a wrong attribute.
test.each(Object.keys(PLAYERS))('%s shows a cue in French, and warns of nothing', async (name) => {
  const { choose, read } = PLAYERS[name]
  project.write('cuesmith.config.json', { locales: ['fr'], engine: (await startModel()).engine })
  const { url } = await project.serve('vite dev --host 127.0.0.1 --port PORT', '/')
  const page = await openPage()
  page.setDefaultTimeout(ANSWER_MS)
  await keepOnLoopback(page)
  const problems = []
  page.on('pageerror', ({ message }) => problems.push(message))
  page.on('console', (message) => /track|srclang/i.test(message.text()) && problems.push(message.text()))
  await page.addInitScript(() => {
    Object.defineProperties(navigator, { languages: { value: ['fr'] }, language: { value: 'fr' } })
  })
  await page.goto(`${url}?${name}`)
  async function watch() {
    await page.waitForSelector('.ready video')
    await page.$eval('video', (video) => Object.assign(video, { muted: true }).play())
    await choose?.(page)
    return read(page)
  }
  await expect.poll(() => watch().catch((error) => error.message)).toBe('tr: Hello')
  expect(problems).toEqual([])
})
