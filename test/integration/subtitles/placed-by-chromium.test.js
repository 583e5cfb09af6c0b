// Where Chromium draws a cue that its source placed at a point. The box is measured in a screenshot.
import { expect, test } from 'vitest'
import { writeSettings } from '../../../src/subtitles/formats/vtt-settings.ts'
import { parseSubtitle } from '../../../src/subtitles/read.ts'
import { useBrowser } from '../../support/browser.js'
import { ffmpeg } from '../../support/media.js'

const openPage = useBrowser()
const PICTURE = { width: 960, height: 540 }
/** Of the picture's height. The height of a line depends on the system's fonts. */
const TOLERANCE = 0.015
const BLACK = ['-f', 'lavfi', '-i', `color=black:${PICTURE.width}x${PICTURE.height}:1:5`, '-f', 'webm', '-']
const video = `data:video/webm;base64,${ffmpeg(...BLACK).toString('base64')}`

/** Runs in the page: the box around the picture's red pixels. */
async function findRedBox(url) {
  const image = await createImageBitmap(await (await fetch(url)).blob())
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
  context.drawImage(image, 0, 0)
  const { data } = context.getImageData(0, 0, image.width, image.height)
  const box = { left: Infinity, right: 0, top: Infinity, bottom: 0 }
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    if (data[pixel * 4] < 200 || data[pixel * 4 + 1] > 50) continue
    const x = pixel % image.width
    const y = Math.floor(pixel / image.width)
    Object.assign(box, {
      left: Math.min(box.left, x),
      right: Math.max(box.right, x),
      top: Math.min(box.top, y),
      bottom: y,
    })
  }
  return box
}

async function draw(settings, text) {
  const page = await openPage()
  await page.setViewportSize(PICTURE)
  const track = encodeURIComponent(`WEBVTT\n\n00:00.000 --> 01:00.000 ${settings}\n${text}\n`)
  await page.setContent(`<style>body { margin: 0; overflow: hidden } ::cue { background: red }</style>
    <video src="${video}" muted autoplay loop><track default src="data:text/vtt,${track}"></video>`)
  await page.waitForFunction(() => document.querySelector('track').track.activeCues?.length)
  return page.evaluate(findRedBox, `data:image/png;base64,${(await page.screenshot()).toString('base64')}`)
}

test.each([
  [1, 'One line'],
  [2, 'One line'],
  [2, 'Two\nlines'],
  [5, 'Three\nshort\nlines'],
  [6, 'One line'],
  [7, 'Two\nlines'],
])('a cue with \\an%i and the text %j has its anchor at its \\pos', async (keypad, text) => {
  const script = `[Script Info]\nScriptType: v4.00+\nPlayResX: ${PICTURE.width}\nPlayResY: ${PICTURE.height}\n\n[Events]\nFormat: Start, End, Text
Dialogue: 0:00:00.00,0:01:00.00,{\\an${keypad}\\pos(400,300)}${text.replaceAll('\n', '\\N')}\n`
  const [{ position, content }] = parseSubtitle(script, 'a.ass').document.cues
  const { left, right, top, bottom } = await draw(writeSettings(position, content), text)
  const x = { left, center: (left + right) / 2, right }[position.column]
  const y = { top, middle: (top + bottom) / 2, bottom }[position.row]
  expect(Math.hypot(x - 400, y - 300) / PICTURE.height, `drawn at ${x}, ${y}`).toBeLessThan(TOLERANCE)
})
