import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, onTestFinished } from 'vitest'
import { launchChromium } from './chromium.js'

const CLOSE_MS = 5000

/** Returns a function that opens a page, in one Chromium for the whole test file. */
export function useBrowser() {
  let browser
  afterAll(async () => (await browser)?.close())
  return async (url) => {
    browser ??= launchChromium()
    const page = await (await browser).newPage()
    // A page that is closed while it reloads may never say so. It then goes with the browser.
    onTestFinished(() => Promise.race([page.close(), sleep(CLOSE_MS, undefined, { ref: false })]))
    if (url) await page.goto(url)
    return page
  }
}

/** Serves a folder under `base`, and returns its URL. */
export async function serveFolder(folder, base) {
  const types = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript', '.vtt': 'text/vtt' }
  const server = createServer(async ({ url }, response) => {
    const content =
      url.startsWith(base) &&
      (await readFile(join(folder, decodeURI(url.slice(base.length)))).catch(() => {}))
    response
      .writeHead(content ? 200 : 404, { 'content-type': types[extname(url)] ?? 'text/plain' })
      .end(content || '')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}${base}`
}

/** Runs in the page: the cues that Chromium reads from a WebVTT URL. */
export async function loadCues(src) {
  const element = Object.assign(document.createElement('track'), { src })
  document.createElement('video').append(element)
  element.track.mode = 'hidden'
  await new Promise((resolve, reject) => {
    element.addEventListener('load', resolve)
    element.addEventListener('error', () => reject(new Error(`${src} did not load`)))
  })
  const ms = (seconds) => Math.round(seconds * 1000)
  return [...element.track.cues].map((cue) => ({
    start: ms(cue.startTime),
    end: ms(cue.endTime),
    text: cue.getCueAsHTML().textContent,
  }))
}

/** A page that imports `file`, and puts its tracks with their cues in `window.tracks`. */
export function createApp(file) {
  return {
    'index.html':
      '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
    'main.js': `import tracks from ${JSON.stringify(file)}
      const loadCues = ${loadCues.toString()}
      sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1
      Promise.all(tracks.map(async (track) => ({ ...track, cues: await loadCues(track.src) }))).then((all) => (window.tracks = all))`,
  }
}

/** The texts on a `createApp` page by language, or undefined while it loads. */
export async function shownTexts(page) {
  const tracks = await page.evaluate(() => window.tracks).catch(() => undefined)
  return (
    tracks && Object.fromEntries(tracks.map(({ srclang, cues }) => [srclang, cues.map(({ text }) => text)]))
  )
}
