import { setTimeout as sleep } from 'node:timers/promises'
import { createLogger, createServer } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { createApp, shownTexts, useBrowser } from '../../support/browser.js'
import { lines, shift, srt } from '../../support/cues.js'
import { createGate, startModel } from '../../support/engines.js'
import { LATE_SRT, readVideo, worstErrorMs } from '../../support/media.js'
import { createProject } from '../../support/project.js'
import { ask } from '../../support/studio.js'
import { BY_FOLDER, EN, FR, RECORD } from '../../support/translated.js'

const openPage = useBrowser()
/** Longer than the dev server's pauses before it translates and before it reloads. */
const QUIET_MS = 2000

async function startDev({ files, config, respond, vite } = {}) {
  const model = await startModel(respond)
  const settings = { locales: ['fr'], batchSize: 50, engine: model.engine, ...config }
  const project = createProject({
    ...createApp(`./${EN}`),
    [EN]: srt(['One', 'Two']),
    'cuesmith.config.json': settings,
    ...files,
  })
  const errors = []
  const customLogger = { ...createLogger('silent'), error: (message) => errors.push(message) }
  const server = await createServer({
    root: project.root,
    configFile: false,
    customLogger,
    plugins: [cuesmith()],
    server: { port: 0, host: '127.0.0.1' },
    ...vite,
  })
  onTestFinished(() => server.close())
  await server.listen()
  const [url] = server.resolvedUrls.local
  const page = await openPage(url)
  const shows = (texts) => expect.poll(() => shownTexts(page)).toEqual(texts)
  return {
    model,
    project,
    page,
    settings,
    shows,
    errors,
    url,
    loads: () => page.evaluate(() => sessionStorage.loads),
  }
}

test('the page does not wait for the engine, and gets each batch as it arrives', async () => {
  const gates = [createGate(), createGate()]
  const { shows } = await startDev({
    files: { [EN]: srt(lines(60)) },
    config: { concurrency: 1 },
    respond: ({ number }) => gates[number - 1],
    vite: { base: '/docs/' },
  })
  await shows({ en: lines(60) })
  gates[0].open()
  await shows({ en: lines(60), fr: lines(50, 'tr: Line') })
  gates[1].open()
  await shows({ en: lines(60), fr: lines(60, 'tr: Line') })
})

test('rapid saves make one request, and our own writes cause no further reload', async () => {
  const { model, project, shows, loads } = await startDev()
  await shows({ en: ['One', 'Two'], fr: ['tr: One', 'tr: Two'] })
  model.takeSent()
  // The clock stands still, so that a busy machine cannot make a pause between two saves.
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  for (const text of ['T', 'Th', 'Thr', 'Thre', 'Three']) {
    project.write(EN, srt(['One', text]))
    await sleep(60)
  }
  vi.useRealTimers()
  await shows({ en: ['One', 'Three'], fr: ['tr: One', 'tr: Three'] })
  const before = await loads()
  project.write(EN, project.read(EN).replaceAll('\n', '\r\n'))
  await sleep(QUIET_MS)
  expect({ pageLoads: await loads(), sent: model.takeSent() }).toEqual({ pageLoads: before, sent: ['Three'] })
})

test('a correction, an undo, a new sibling and their removal reach the page', async () => {
  const { model, project, shows } = await startDev()
  const en = ['One', 'Two']
  await expect.poll(() => project.has(FR)).toBe(true)
  project.replace(FR, 'tr: Two', 'Deux')
  await shows({ en, fr: ['tr: One', 'Deux'] })
  await expect.poll(() => project.read(RECORD)).toContain('Deux')
  project.replace(FR, 'tr: One', 'Essai')
  await expect.poll(() => project.read(RECORD)).toContain('edit: "Essai"')
  project.replace(FR, 'Essai', 'tr: One')
  await expect.poll(() => project.read(RECORD)).toContain('replaced: "Essai"')
  project.write('media/talk.ar.srt', srt(['واحد']))
  await shows({ en, fr: ['tr: One', 'Deux'], ar: ['واحد'] })
  project.remove('media/talk.ar.srt')
  project.remove(FR)
  await shows({ en, fr: ['tr: One', 'Deux'] })
  await expect.poll(() => project.has(FR)).toBe(true)
  expect(model.requests).toHaveLength(1)
})

test('a page that was still loading when its tracks changed gets them', async () => {
  const { project, page, shows, loads } = await startDev({ config: { locales: [] } })
  await shows({ en: ['One', 'Two'] })
  // The page loads its modules, but connects to the dev server only once the gate opens.
  const gate = createGate()
  await page.routeWebSocket(/./, (socket) => gate.then(() => socket.connectToServer()))
  const before = Number(await loads())
  await page.reload()
  await expect.poll(async () => Number(await loads())).toBe(before + 1)
  project.replace(EN, 'Two', 'Three')
  await sleep(QUIET_MS)
  gate.open()
  await shows({ en: ['One', 'Three'] })
})

test('a changed configuration reaches the page, and a wrong one is reported and survived', async () => {
  const { project, settings, shows, errors } = await startDev({ config: { locales: [] } })
  await shows({ en: ['One', 'Two'] })
  project.write('cuesmith.config.json', { ...settings, locales: 'de' })
  await expect.poll(() => errors.join()).toContain('locales:')
  project.write('cuesmith.config.json', { ...settings, locales: ['de'] })
  await shows({ en: ['One', 'Two'], de: ['tr: One', 'tr: Two'] })
  project.remove('cuesmith.config.json')
  await shows({ en: ['One', 'Two'] })
})

test('a broken or removed source shows in the overlay, and the page recovers', async () => {
  const { project, page, shows } = await startDev({ config: { locales: [] } })
  const overlay = () =>
    page
      .evaluate(() => document.querySelector('vite-error-overlay')?.shadowRoot.textContent)
      .catch(() => undefined)
  await shows({ en: ['One', 'Two'] })
  project.replace(EN, '00:00:02,500', '00:00:0x,500')
  await expect.poll(overlay).toContain(`${EN}:6`)
  project.write(EN, srt(['Fixed']))
  await shows({ en: ['Fixed'] })
  project.remove(EN)
  await expect.poll(overlay).toContain('talk.en.srt')
  project.write(EN, srt(['Back']))
  await shows({ en: ['Back'] })
})

test('an added source is translated if it is included, and media that appears syncs the page', async () => {
  const { project, page } = await startDev({ files: { [EN]: LATE_SRT }, config: { include: ['media/**'] } })
  project.write('media/new.en.srt', srt(['New']))
  await expect.poll(() => project.has('media/new.fr.srt')).toBe(true)
  project.write('media/talk.mp4', readVideo())
  const errorMs = async () =>
    worstErrorMs((await page.evaluate(() => window.tracks?.[1]?.cues).catch(() => [])) ?? [])
  await expect.poll(errorMs).toBeLessThan(100)
})

test("a nudge in the studio reaches the app's page", async () => {
  const { page, url } = await startDev({
    files: { [EN]: LATE_SRT, 'media/talk.mp4': readVideo() },
    config: { locales: [] },
  })
  const cues = () => page.evaluate(() => window.tracks[0].cues)
  await expect.poll(async () => worstErrorMs(await cues())).toBeLessThan(100)
  const measured = await cues()
  await ask(url, `__cuesmith/api/nudge?source=${EN}`, { body: { nudgeMs: 200 } })
  await expect.poll(cues).toEqual(shift(measured, 200))
})

test('a refusal is reported once, and not paid for again and again', async () => {
  const respond = ({ texts }) => (texts.includes('Two') ? 'I cannot help with that.' : undefined)
  const { model, shows, errors } = await startDev({ respond })
  await shows({ en: ['One', 'Two'], fr: ['tr: One'] })
  await expect.poll(() => errors.length).toBe(1)
  model.takeSent()
  await sleep(QUIET_MS)
  expect({ sent: model.takeSent(), errors }).toEqual({
    sent: [],
    errors: [expect.stringContaining('"Two" was not translated')],
  })
})

test('a subtitle that Vite would not serve is not served or translated', async () => {
  const outside = createProject({ 'secret.en.srt': srt(['Secret words']) })
  const { model, url, shows } = await startDev()
  const response = await fetch(`${url}@fs${outside.path('secret.en.srt')}?import`)
  expect(await response.text()).not.toMatch(/@cuesmith|Secret words/)
  await shows({ en: ['One', 'Two'], fr: ['tr: One', 'tr: Two'] })
  expect(model.takeSent()).toEqual(['One', 'Two'])
})

test("a changed message reaches the app's own import of its translation", async () => {
  const main = "import messages from './fr.json'\ndocument.title = messages.a"
  const { project, page } = await startDev({
    files: { 'main.js': main, 'en.json': { a: 'One' }, 'fr.json': { a: 'Un' } },
    config: { catalogs: [{ source: 'en.json', target: '[locale].json' }] },
  })
  await expect.poll(() => project.has('.cuesmith/en.json.fr.record')).toBe(true)
  project.write('en.json', { a: 'Two' })
  await expect.poll(() => page.title().catch(() => '')).toBe('tr: Two')
})

test("with a folder for each language, edits and a new language's folder reach the page", async () => {
  const { model, project, shows } = await startDev({
    files: { ...createApp('./subs/en/a.srt'), 'subs/en/a.srt': srt(['One']) },
    config: { subtitles: BY_FOLDER },
  })
  await shows({ en: ['One'], fr: ['tr: One'] })
  await expect.poll(() => project.has('subs/fr/a.srt')).toBe(true)
  project.replace('subs/fr/a.srt', 'tr: One', 'Un')
  await shows({ en: ['One'], fr: ['Un'] })
  project.write('subs/es/a.srt', srt(['Uno']))
  await shows({ en: ['One'], fr: ['Un'], es: ['Uno'] })
  project.write('subs/en/a.srt', srt(['One', 'Two']))
  await shows({ en: ['One', 'Two'], fr: ['Un', 'tr: Two'], es: ['Uno'] })
  project.remove('subs/es')
  await shows({ en: ['One', 'Two'], fr: ['Un', 'tr: Two'] })
  expect(model.takeSent()).toEqual(['One', 'Two'])
})
