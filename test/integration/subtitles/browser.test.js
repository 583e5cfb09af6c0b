import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import manifest from '../../../package.json' with { type: 'json' }
import { parse, stringify } from '../../../src/subtitles/index.ts'
import { loadCues, serveFolder, useBrowser } from '../../support/browser.js'
import { ROOT } from '../../support/project.js'
import { FORMAT_NAMES, SAMPLES } from '../../support/samples.js'

const ENTRY = manifest.exports['./subtitles']
const openPage = useBrowser()

/** Opens a page that has the built entry, with no bundler in between, as `window.subtitles`. */
async function openWithEntry() {
  const url = await serveFolder(join(ROOT, 'dist'), '/dist/')
  const page = await openPage(`${url}subtitles.LICENSES.txt`)
  // As a string, because Vitest rewrites `import()` in functions.
  await page.evaluate(
    `import('${new URL(`../${ENTRY}`, url)}').then((entry) => { window.subtitles = entry })`,
  )
  return page
}

test('the built entry uses nothing of Node, and comes with the licences of what it bundles', () => {
  expect(
    readFileSync(join(ROOT, ENTRY), 'utf8').match(/["'`]node:|\bBuffer\b|createRequire|\bprocess\./g),
  ).toBeNull()
  expect(readFileSync(join(ROOT, 'dist/subtitles.LICENSES.txt'), 'utf8')).toContain('@rgrove/parse-xml')
})

test('Chromium converts between all formats as Node does', async () => {
  const page = await openWithEntry()
  const pairs = FORMAT_NAMES.flatMap((from) => FORMAT_NAMES.map((to) => [SAMPLES[from], to]))
  const converted = await page.evaluate(
    (jobs) => jobs.map(([text, to]) => window.subtitles.stringify(window.subtitles.parse(text).document, to)),
    pairs,
  )
  expect(converted).toEqual(pairs.map(([text, to]) => stringify(parse(text).document, to)))
})

test('a track plays edited cues, and shows their text as text', async () => {
  const page = await openWithEntry()
  const text = '<b>1 < 2</b> --> &amp;'
  const src = await page.evaluate(
    ([sample, replacement]) => {
      const { document } = window.subtitles.parse(sample)
      const cues = [{ ...document.cues[0], startMs: 500, text: replacement }]
      const vtt = window.subtitles.stringify({ ...document, cues }, 'vtt')
      return URL.createObjectURL(new Blob([vtt], { type: 'text/vtt' }))
    },
    [SAMPLES.ttml, text],
  )
  expect(await page.evaluate(loadCues, src)).toEqual([{ start: 500, end: 3000, text }])
})

test('broken XML throws the exported error class', async () => {
  const page = await openWithEntry()
  const failure = await page.evaluate(() => {
    try {
      return window.subtitles.parse('<tt>\n<body></tt>')
    } catch (error) {
      return { isOwn: error instanceof window.subtitles.CuesmithError, code: error.code, line: error.line }
    }
  })
  expect(failure).toEqual({ isOwn: true, code: 'E_SUBTITLE_FORMAT', line: 2 })
})
