import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { pickTrack } from '../../../integrations/browser/index.ts'
import { serveFolder, useBrowser } from '../../support/browser.js'
import { createProject, ROOT } from '../../support/project.js'

const openPage = useBrowser()
const BUILT = readFileSync(`${ROOT}/dist/browser.js`, 'utf8')

test.each([
  ['en fr', 'de fr en', 'fr'],
  ['fr-CA fr', 'fr-BE', 'fr'],
  ['fr fr-CA', 'fr-CA', 'fr-CA'],
  ['pt-PT pt-BR', 'pt', 'pt-BR'],
  ['pt pt-PT', 'pt_PT', 'pt-PT'],
  ['zh-Hans zh-Hant', 'zh-TW', 'zh-Hant'],
  ['zh-TW zh', 'zh-HK', 'zh-TW'],
  ['en he', '* iw', 'he'],
  ['en', 'ja', undefined],
])('of %s, a visitor with %s gets %s', (offered, languages, expected) => {
  expect(
    pickTrack(
      offered.split(' ').map((srclang) => ({ srclang })),
      languages.split(' '),
    )?.srclang,
  ).toBe(expected)
})

test('it is under 2 KB', () => {
  expect(Buffer.byteLength(BUILT)).toBeLessThan(2000)
})

test("in Chromium, the visitor's track shows, and attaching again keeps their choice", async () => {
  const page = await openPage()
  const steps = await page.evaluate(
    async (url) => {
      Object.defineProperty(navigator, 'languages', { value: ['de', 'fr-CH'] })
      // oxlint-disable-next-line no-implied-eval -- the test runner would rewrite a plain import()
      const { attachTracks } = await new Function('url', 'return import(url)')(url)
      const video = document.body.appendChild(document.createElement('video'))
      const tracks = ['en', 'fr'].map((srclang) => ({
        srclang,
        label: srclang,
        kind: 'subtitles',
        src: 'data:text/vtt,WEBVTT',
      }))
      const seen = []
      const look = async () => {
        await new Promise((resolve) => setTimeout(resolve, 50))
        seen.push([...video.textTracks].map(({ mode }) => mode[0]).join(''))
      }
      attachTracks(video, tracks)
      await look()
      ;[video.textTracks[0].mode, video.textTracks[1].mode] = ['showing', 'disabled']
      attachTracks(video, tracks)
      await look()
      const detach = attachTracks(video, tracks, { show: false })
      await look()
      detach()
      await look()
      return seen
    },
    `data:text/javascript,${encodeURIComponent(BUILT)}`,
  )
  expect(steps).toEqual(['ds', 'sd', 'dd', ''])
})

test.each([
  ['the page', 'anonymous'],
  ['the tracks', 'anonymous'],
  ['a third site', null],
])(
  'with tracks from another origin, and a video from that of %s, crossorigin is %s',
  async (from, expected) => {
    const site = createProject({ 'index.html': '<video preload="none"></video>', 'browser.js': BUILT })
    const [own, tracks, third] = await Promise.all([1, 2, 3].map(() => serveFolder(site.root, '/')))
    const page = await openPage(`${own}index.html`)
    const videoOrigin = { 'the page': own, 'the tracks': tracks, 'a third site': third }[from]
    await page.addScriptTag({
      type: 'module',
      content: `import { attachTracks } from './browser.js'
      const video = Object.assign(document.querySelector('video'), { src: '${videoOrigin}a.mp4' })
      attachTracks(video, [{ src: '${tracks}a.vtt', srclang: 'en', label: 'English', kind: 'subtitles' }])`,
    })
    await page.waitForSelector('track', { state: 'attached' })
    expect(await page.getAttribute('video', 'crossorigin')).toBe(expected)
  },
)
