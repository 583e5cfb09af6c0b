import { readFileSync } from 'node:fs'
import AdmZip from 'adm-zip'
import { createLogger, createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { createApp, shownTexts, useBrowser } from '../../support/browser.js'
import { lines, parseSrt, shift, srt } from '../../support/cues.js'
import { createGate, startModel } from '../../support/engines.js'
import { LATE_SRT, readVideo, SPOKEN, worstErrorMs } from '../../support/media.js'
import { createProject } from '../../support/project.js'
import { cueRow, press, runStudio, startStudio } from '../../support/studio.js'
import { EN, FR, RECORD } from '../../support/translated.js'

const openPage = useBrowser()
const textOf = (locator) => expect.poll(() => locator.innerText({ timeout: 500 }).catch(() => ''))

async function edit(page, source, text) {
  await cueRow(page, source).locator('.editable').click()
  await page.getByLabel('French translation').fill(text)
}

test("in Vite's dev server, its progress shows, and an edit reaches the file and the app", async () => {
  const gate = createGate()
  const model = await startModel(() => gate)
  const project = createProject({ ...createApp(`./${EN}`), [EN]: srt(['One', 'Two']) })
  const said = []
  const server = await createServer({
    root: project.root,
    base: '/docs/',
    configFile: false,
    customLogger: { ...createLogger('silent'), info: (message) => said.push(message) },
    plugins: [cuesmith({ locales: ['fr'], engine: model.engine })],
    server: { port: 0, host: '127.0.0.1' },
  })
  onTestFinished(() => server.close())
  await server.listen()
  server.printUrls()
  const app = await openPage(server.resolvedUrls.local[0])
  const page = await openPage(/http\S+__cuesmith\//.exec(said.join())[0])
  await textOf(page.locator('.activity')).toContain('0 of 2 translated')
  gate.open()
  await textOf(page.getByRole('table')).toContain('Done')

  await page.getByRole('link', { name: 'talk.en.srt' }).click()
  await edit(page, 'Two', 'Deux & <i>demi</i>')
  await page.keyboard.press('Enter')
  await expect.poll(() => project.texts(FR)).toEqual(['tr: One', 'Deux & <i>demi</i>'])
  await expect.poll(async () => (await shownTexts(app))?.fr).toEqual(['tr: One', 'Deux & demi'])
  await textOf(cueRow(page, 'Two')).toContain('Corrected')
  await page.keyboard.press('Control+z')
  await expect.poll(async () => (await shownTexts(app))?.fr).toEqual(['tr: One', 'tr: Two'])
  expect(model.takeSent()).toEqual(['One', 'Two'])
})

test('translating shows its estimate first, then progress with the time left, and can be stopped', async () => {
  const gate = createGate()
  const { url, model, project } = await startStudio({
    files: { [EN]: srt(lines(30)) },
    config: { batchSize: 10, concurrency: 1 },
    isBuilt: false,
    respond: ({ number }) => (number === 2 ? gate : undefined),
  })
  const page = await openPage(url)
  await textOf(page.getByRole('table')).toContain('Missing')
  await press(page, 'Translate what is missing')
  await textOf(page.getByRole('dialog')).toMatch(/30 cues in 1 file[^]*about 3\b[^]*about \d+ in/)
  expect(model.requests).toEqual([])
  await press(page, 'Start')
  await textOf(page.locator('.activity')).toMatch(/10 of 30 translated · about \d+ s left/)
  await press(page, 'Stop')
  await textOf(page.getByRole('table')).toContain('Stale: 20 cues')
  gate.open()

  await press(page, 'Translate what is missing')
  await textOf(page.getByRole('dialog')).toContain('20 cues')
  await press(page, 'Start')
  await textOf(page.getByRole('status')).toContain('20 cues translated (2 requests')
  expect(project.cues(FR)).toHaveLength(30)
})

test('a cue that changed on disk during an edit is not overwritten, and neither version is lost', async () => {
  const { project, trackOf } = await startStudio()
  const page = await openPage(trackOf().href)
  await edit(page, 'One', 'Mine')
  project.replace(FR, 'tr: Three', 'Trois')
  await press(page, 'Save')
  await expect.poll(() => project.texts(FR)).toEqual(['Mine', 'tr: Two', 'Trois'])

  await edit(page, 'Two', 'Mine too')
  project.replace(FR, 'tr: Two', 'Theirs')
  project.replace(FR, 'Trois', 'Trois !')
  // The page has seen the new file by now, which must not count as the person having seen it.
  await textOf(cueRow(page, 'Three')).toContain('Trois !')
  await press(page, 'Save')
  await textOf(page.getByRole('alert')).toMatch(/Not saved[^]*Mine too[^]*Theirs/)
  expect(project.texts(FR)[1]).toBe('Theirs')
  await press(page, 'Use mine')
  await expect.poll(() => project.texts(FR)[1]).toBe('Mine too')
  expect(project.read(RECORD)).toContain('replaced: "Theirs"')
})

test('a track is reviewed with the keyboard alone', async () => {
  const { project, model, trackOf } = await startStudio({
    files: { [EN]: srt(['One', 'The café', 'Three']) },
  })
  project.replace(FR, 'tr: Three', 'Trois')
  await project.build()
  project.replace(EN, 'Three', 'Three!')
  await project.build()
  model.takeSent()
  const page = await openPage(trackOf().href)
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name)
  }
  await press(page, 'Flagged')
  await textOf(page.getByRole('listitem')).toMatch(/You had written:\s+Trois/)
  await keys('n', 'a')
  await textOf(page.locator('.pane')).toContain('Nothing matches')
  expect(project.read(RECORD)).not.toContain('review:')

  await press(page, 'All')
  await keys('/')
  await page.keyboard.type('CAFE')
  await expect.poll(() => page.getByRole('listitem').count()).toBe(1)
  model.respond = () => '1|Le café'
  await keys('Enter', 't')
  await expect.poll(() => project.texts(FR)[1]).toBe('Le café')
  expect(model.takeSent()).toEqual(['The café'])
  await textOf(cueRow(page, 'The café')).toContain('Le café')

  await keys('Enter')
  await page.keyboard.insertText(', qui est bien trop long pour une seule ligne')
  await textOf(page.locator('.editor .marks')).toMatch(/▲ 52\/42 chars[^]*▲ [\d.]+\/17 chars\/s/)
  await keys('Escape', 'g')
  await page.keyboard.type('café')
  await keys('Tab')
  await page.keyboard.type('bistrot\n')
  await textOf(cueRow(page, 'The café')).toContain('Stale')
  expect(JSON.parse(project.read('cuesmith.glossary.json'))).toEqual({ café: { fr: 'bistrot' } })
  expect(project.texts(FR)[1]).toBe('Le café')
})

test('right to left, tags are shown as they will be saved, and shortcuts work on an Arabic keyboard', async () => {
  const { project, trackOf } = await startStudio({ config: { locales: ['ar'] } })
  const page = await openPage(trackOf(EN, 'ar').href)
  await cueRow(page, 'One').locator('.editable').click()
  await page.getByLabel('Arabic translation').fill('<i><b>نعم</b></i> لا')
  const tags = page.locator('.editor .tag')
  await expect.poll(() => tags.count()).toBe(4)
  const placed = await tags.evaluateAll((all) =>
    all.map((tag) => [tag.getBoundingClientRect().x, tag.textContent]),
  )
  expect(placed.sort(([a], [b]) => b - a).map(([, text]) => text)).toEqual(['<i>', '<b>', '</b>', '</i>'])
  await page.keyboard.press('Enter')
  await textOf(cueRow(page, 'One')).toContain('Corrected')
  expect(project.read('media/talk.ar.srt')).toMatch(/<[ib]><[ib]>نعم<\/[ib]><\/[ib]> لا/)
  await cueRow(page, 'One').dispatchEvent('keydown', { key: 'ئ', code: 'KeyZ', ctrlKey: true })
  await expect.poll(() => project.read('media/talk.ar.srt')).toContain('tr: One')
})

test('the Enter that ends a composed word in Safari does not save', async () => {
  const { trackOf } = await startStudio()
  const page = await openPage(trackOf().href)
  await edit(page, 'One', '日本')
  await page.getByLabel('French translation').dispatchEvent('keydown', { key: 'Enter', keyCode: 229 })
  await page.keyboard.type('語\n')
  await expect.poll(async () => (await trackOf().rows())[0].text).toBe('日本語')
})

test('a clicked cue is heard at its corrected time, and a nudge is saved and delivered', async () => {
  const files = { [EN]: LATE_SRT, 'media/talk.mp4': readVideo() }
  const { project, trackOf } = await startStudio({ files, config: { outDir: 'dist' } })
  const page = await openPage(trackOf().href)
  const video = page.locator('video')
  await page.locator('.speech .bar').first().waitFor()
  await cueRow(page, SPOKEN[20].text).locator('.source').click()
  await expect.poll(() => video.evaluate(({ paused, played }) => paused && played.length > 0)).toBe(true)
  const [startMs, endMs] = await video.evaluate(({ played }) => [
    played.start(0) * 1000,
    played.end(0) * 1000,
  ])
  expect(worstErrorMs([{ start: startMs, end: endMs }], [SPOKEN[20]])).toBeLessThan(400)
  await video.evaluate((element, ms) => (element.currentTime = ms / 1000), SPOKEN[40].start + 500)
  await textOf(page.locator('.cue.playing')).toContain(SPOKEN[40].text)
  await expect
    .poll(() => video.evaluate(({ textTracks }) => textTracks[0].activeCues[0]?.text))
    .toContain('tr: Is the stick')

  const measured = project.cues('dist/media/talk.fr.vtt')
  await page.getByLabel('Nudge in milliseconds').fill('-300')
  await press(page, 'Later')
  await expect.poll(() => project.cues('dist/media/talk.fr.vtt')).toEqual(shift(measured, -250))
  await page.reload()
  expect(await page.getByLabel('Nudge in milliseconds').inputValue()).toBe('-250')
})

test('with no project, dropped files and archives are converted, translated and downloaded', async () => {
  const model = await startModel()
  const project = createProject()
  project.remove('package.json')
  const page = await openPage(await runStudio(project, ['--base-url', model.baseUrl, '--model', 'test']))
  await page.getByRole('link', { name: 'Convert or translate' }).click()
  const zip = new AdmZip()
  zip.addFile('season/two.en.srt', Buffer.from(`\ufeff${srt(['Two'])}`, 'utf16le'))
  zip.addFile('season/notes.srt', Buffer.from('no cue'))
  const dropped = [
    ['第1話.en.srt', [...Buffer.from(srt(['One']))]],
    ['season.zip', [...zip.toBuffer()]],
  ]
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer()
    for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name))
    return transfer
  }, dropped)
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer })
  await textOf(page.getByRole('alert')).toContain('Line 1: No subtitle was found')
  async function download(name) {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name }).click(),
    ])
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) }
  }

  await press(page, 'Convert 2 files')
  const single = await download('Download 第1話.en.vtt')
  expect(single.bytes.toString()).toMatch(/^WEBVTT[^]*One/)
  await page.getByLabel('Translate into').selectOption('French')
  await press(page, 'Translate 2 files')
  await textOf(page.getByRole('dialog')).toContain('2 cues in 2 files')
  await press(page, 'Start')
  await textOf(page.getByRole('status')).toContain('2 files ready (2 requests')
  await textOf(page.locator('.files')).toMatch(/第1話\.fr\.vtt[^]*two\.fr\.vtt/)
  const entries = new AdmZip((await download('Download all')).bytes).getEntries()
  expect(
    Object.fromEntries(
      entries.map((entry) => [entry.entryName, parseSrt(entry.getData().toString())[0].text]),
    ),
  ).toEqual({
    '第1話.en.vtt': 'One',
    '第1話.fr.vtt': 'tr: One',
    'season/two.en.vtt': 'Two',
    'season/two.fr.vtt': 'tr: Two',
  })
  expect(project.snapshot()).toEqual({})
})

test('cue text and file names stay text, and the page loads nothing from elsewhere', async () => {
  const markup = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>'
  const file = "media/&lt;b&gt; 'a' #1 100% + b.en.vtt"
  const escaped = markup.replaceAll('<', '&lt;')
  const { url } = await startStudio({
    files: { [file]: `WEBVTT\n\n00:01.000 --> 00:02.000\n${escaped}\n` },
    isBuilt: false,
  })
  const page = await openPage()
  const requested = []
  page.on('request', (request) => requested.push(request.url()))
  await page.goto(url)
  await page.getByRole('link', { name: file.slice('media/'.length) }).click()
  await textOf(page.locator('.source')).toBe(markup)
  await page.getByRole('link', { name: 'Drop files' }).click()
  await page.locator('[type=file]').setInputFiles({
    name: '<img src=x onerror=window.ran=1>.srt',
    mimeType: 'text/plain',
    buffer: Buffer.from(markup),
  })
  await textOf(page.locator('.files')).toContain('<img src=x onerror=window.ran=1>.srt')
  expect(await page.evaluate(() => ({ ran: window.ran, images: document.images.length }))).toEqual({
    ran: undefined,
    images: 0,
  })
  expect(requested.filter((address) => !address.startsWith(url))).toEqual([])
})

test("another site's page can neither read nor change anything, nor frame the studio", async () => {
  const { url, model } = await startStudio({ isBuilt: false })
  const page = await openPage()
  await page.route('http://localhost:1024/', (route) => route.fulfill({ contentType: 'text/html', body: '' }))
  await page.goto('http://localhost:1024/')
  const outcomes = await page.evaluate(async (studio) => {
    await fetch(`${studio}api/translate`, { method: 'POST', mode: 'no-cors', body: '{}' }).catch(() => {})
    const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: studio }))
    await new Promise((resolve) => frame.addEventListener('load', resolve))
    return fetch(`${studio}api/sources`).then(
      () => 'read',
      () => 'refused',
    )
  }, url)
  expect({
    outcome: outcomes,
    framedApps: await page.frames()[1].locator('#app').count(),
    requests: model.requests,
  }).toEqual({ outcome: 'refused', framedApps: 0, requests: [] })
})

test('of 5,000 cues only those in view are in the page, also in a narrow window', async () => {
  const { trackOf } = await startStudio({ files: { [EN]: srt(lines(5000)) }, isBuilt: false })
  const page = await openPage(trackOf().href)
  await page.setViewportSize({ width: 360, height: 700 })
  await cueRow(page, 'Line number 1 of the talk').waitFor()
  await page.keyboard.press('End')
  await textOf(page.locator(':focus')).toContain('Line number 5000')
  await page.locator('.cues').evaluate((list) => (list.scrollTop = list.scrollHeight / 2))
  await textOf(page.locator('.cues')).toMatch(/number 2[45]\d\d /)
  expect(await page.getByRole('listitem').count()).toBeLessThan(150)
  expect(await page.locator('main').evaluate((main) => main.scrollWidth)).toBeLessThanOrEqual(360)
})

test('the editor stays open when its cue is reworded, and the words can go to the new one', async () => {
  const { project, model, trackOf } = await startStudio()
  const page = await openPage(trackOf().href)
  await edit(page, 'Two', 'Deux')
  project.replace(EN, 'Two', 'Two more')
  await cueRow(page, 'Two more').waitFor()
  await page.keyboard.type(' autres\n')
  await textOf(page.getByRole('alert')).toContain('Deux autres')
  await page.getByRole('link', { name: 'Drop files' }).click()
  await page.getByRole('link', { name: 'Show them' }).click()
  await press(page, 'Use mine')
  await expect.poll(() => project.texts(FR)[1]).toBe('Deux autres')
  expect(model.requests).toEqual([])
})

test("a catalog's messages are corrected form by form, and invalid ICU is refused", async () => {
  const { project, url } = await startStudio({
    files: { 'l/en.json': { hi: 'Hi {name}', n: { one: 'One cat', other: 'Cats' } } },
    config: { catalogs: [{ source: 'l/en.json', target: 'l/[locale].json' }] },
  })
  const page = await openPage(url)
  await page.getByRole('link', { name: 'en.json' }).click()
  await edit(page, 'Hi {name}', 'Salut {name')
  await page.keyboard.press('Enter')
  await textOf(page.getByRole('alert')).toContain('not valid ICU')
  await edit(page, 'One cat', 'Un chat')
  await page.keyboard.press('Enter')
  await expect
    .poll(() => JSON.parse(project.read('l/fr.json')))
    .toEqual({ hi: 'tr: Hi {name}', n: { one: 'Un chat', many: 'tr: Cats', other: 'tr: Cats' } })
  await page.keyboard.press('Control+z')
  await expect.poll(() => project.read('l/fr.json')).toContain('tr: One cat')
})
