import { chromium } from 'playwright-core'
import { afterAll, onTestFinished } from 'vitest'
import { findChromium } from '../../scripts/setup.js'

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
]

/** Gives a function that opens a page, in one Chromium for the whole test file. */
export function useBrowser() {
  let browser
  afterAll(async () => (await browser)?.close())
  return async (url) => {
    const executablePath = findChromium()
    if (!executablePath) throw new Error('Chromium was not found. Install it, or set CHROMIUM_PATH.')
    browser ??= chromium.launch({ executablePath, args: QUIET })
    const page = await (await browser).newPage()
    onTestFinished(() => page.close())
    if (url) await page.goto(url)
    return page
  }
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

/** The texts on a `createApp` page by language, or nothing while it loads. */
export async function shownTexts(page) {
  const tracks = await page.evaluate(() => window.tracks).catch(() => undefined)
  return (
    tracks && Object.fromEntries(tracks.map(({ srclang, cues }) => [srclang, cues.map(({ text }) => text)]))
  )
}
