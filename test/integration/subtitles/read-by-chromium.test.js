import fc from 'fast-check'
import { expect, test } from 'vitest'
import { writeSubtitle } from '../../../src/subtitles/write.ts'
import { loadCues, useBrowser } from '../../support/browser.js'
import { documents } from '../../support/documents.js'
import { cuesIn, parse } from '../../support/subtitles.js'

const openPage = useBrowser()

test('Chromium shows our WebVTT as intended', async () => {
  const page = await openPage()
  const cues = fc.sample(documents, { seed: 20_261_221, numRuns: 300 }).flatMap((document) => document.cues)
  const document = {
    format: 'none',
    cues: cues.map((cue, index) => ({ ...cue, startMs: index * 1000, endMs: index * 1000 + 500 })),
  }
  const src = `data:text/vtt;charset=utf-8,${encodeURIComponent(writeSubtitle(document, 'vtt'))}`
  expect(await page.evaluate(loadCues, src)).toEqual(cuesIn(document))
})

test('we read what Chromium reads, and it reads our rewrite alike', async () => {
  const page = await openPage()
  const blocks = [
    '00:01.000-->00:02.000\nno spaces',
    '00:03.000 --> 00:04.000line:0\nsettings at once',
    'NOTE an id\n0:00:05.000 --> 0:00:06.000\none digit for the hours',
    '00:07.000 --> 00:08.000 region:a&gt;b\nan entity in the settings',
    '00:09.000 --> 00:10.000\n10:30:00 → 11:00:00\nab:cd:ef → x',
    'NOTE\n00:01 --> 00:02\nno cue',
    '00:11.000 --> 00:12.000\n<v.loud Ana &amp; Bo>&notit; <lang en>x</lang>',
  ]
  const text = `WEBVTT\n\n${blocks.join('\n\n')}\n`
  const { document } = parse(text)
  expect(document.cues).toHaveLength(6)
  for (const written of [text, writeSubtitle(document)]) {
    const src = `data:text/vtt;charset=utf-8,${encodeURIComponent(written)}`
    expect(await page.evaluate(loadCues, src)).toEqual(cuesIn(document))
  }
})

test('Chromium takes our positions', async () => {
  const page = await openPage()
  const positions = ['top', 'middle', 'bottom'].map((row) => ({
    row,
    column: 'left',
    point: { xPercent: 25, yPercent: 60 },
  }))
  const text = writeSubtitle(
    {
      format: 'none',
      cues: positions.map((position, index) => ({ startMs: index, endMs: 9, content: ['A'], position })),
    },
    'vtt',
  )
  const placed = await page.evaluate(
    async (src) => {
      const element = Object.assign(document.createElement('track'), { src })
      document.createElement('video').append(element)
      element.track.mode = 'hidden'
      await new Promise((resolve) => element.addEventListener('load', resolve))
      return [...element.track.cues].map(({ line, position, align }) => [line, position, align])
    },
    `data:text/vtt,${encodeURIComponent(text)}`,
  )
  // Chromium places a cue by its top, which is half a line above the point for the middle, and a line for the bottom.
  expect(placed).toEqual([
    [60, 25, 'left'],
    [57.1, 25, 'left'],
    [54.2, 25, 'left'],
  ])
})
