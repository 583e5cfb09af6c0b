// The studio's track view in Chromium, with 100 cues and with 5,000.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { launchChromium } from '../support/chromium.js'
import { CLI, ratio, run, toSrt } from './measure.js'

const SIZES = [100, 5000]

/** Runs in the page: the mean time from frame to frame while each frame scrolls, moves the selection or types. */
async function timeFrames(action) {
  const list = document.querySelector('.cues')
  const area = document.querySelector('textarea')
  const steps = {
    scroll: (frame) => (list.scrollTop += frame < 45 ? 100 : -100),
    move: () =>
      document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowDown', bubbles: true })),
    type() {
      area.value += 'a'
      area.dispatchEvent(new Event('input'))
    },
  }
  const startedAt = await new Promise(requestAnimationFrame)
  let now = startedAt
  for (let frame = 0; frame < 90; frame++) {
    steps[action](frame)
    now = await new Promise(requestAnimationFrame)
  }
  return (now - startedAt) / 90
}

async function timeView(page, url) {
  const timed = async (work) => {
    const startedAt = performance.now()
    await work()
    return performance.now() - startedAt
  }
  const open = await timed(() => page.goto(url).then(() => page.locator('.editable').first().waitFor()))
  const scroll = await page.evaluate(timeFrames, 'scroll')
  const move = await page.evaluate(timeFrames, 'move')
  await page.keyboard.press('Enter')
  const type = await page.evaluate(timeFrames, 'type')
  const save = await timed(() => Promise.all([page.waitForResponse(/correct/), page.keyboard.press('Enter')]))
  return { open, scroll, move, type, save }
}

export async function benchStudio(folder) {
  writeFileSync(
    join(folder, 'cuesmith.config.mjs'),
    "export default { locales: ['fr'], batchSize: 500, engine: (texts) => texts.map((text) => `Voici ${text}`) }",
  )
  for (const length of SIZES) {
    const cues = Array.from({ length }, (_, index) => ({
      start: 3000 * index,
      end: 3000 * index + 2500,
      text: `Sentence ${index} of a lecture of ${length}.`,
    }))
    writeFileSync(join(folder, `${length}.en.srt`), toSrt(cues))
  }
  run([process.execPath, CLI, 'build'], { cwd: folder })
  const studio = spawn(process.execPath, [CLI, 'studio', '--port', '0'], { cwd: folder })
  const [url] = /http\S+/.exec(await once(studio.stdout, 'data'))
  const browser = await launchChromium()
  try {
    const times = []
    for (const length of SIZES) {
      const page = await browser.newPage()
      times.push(await timeView(page, `${url}#track?source=${length}.en.srt`))
      await page.close()
    }
    console.log('\nThe studio, in ms with 100 cues and with 5,000')
    const [small, large] = times
    for (const name of Object.keys(small))
      console.log(`${name}: ${small[name].toFixed(1)}, ${large[name].toFixed(1)}`)
    for (const name of ['scroll', 'move', 'type'])
      ratio(`A frame's time (${name})`, large[name] / small[name], 1.5)
  } finally {
    await browser.close()
    studio.kill()
    await once(studio, 'exit')
  }
}
