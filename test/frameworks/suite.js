// One suite for every framework and package manager. Each project's page has these elements:
// #imported holds a video with the tracks of an import, #public names tracks by their public paths, #tagged names
// a subtitle in a `<track>`, #server has tracks that only the server imports, and #list is the list of all tracks.
import { posix } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, describe, expect, test } from 'vitest'
import { parseSubtitle } from '../../src/subtitles/read.ts'
import { writeSubtitle } from '../../src/subtitles/write.ts'
import { loadCues, useBrowser } from '../support/browser.js'
import { startModel } from '../support/engines.js'
import { LATE_SRT, readVideo, worstErrorMs } from '../support/media.js'
import { ANSWER_MS, installProject } from './support.js'

const LATE_VTT = writeSubtitle(parseSubtitle(LATE_SRT, 'tides.srt').document, 'vtt')
const FIRST_WORDS = 'Twice a day'
export const oneCue = (text) => `1\n00:00:00,000 --> 00:10:00,000\n${text}\n`

/** Runs in the page: plays the video with its French track, and returns the cue that is on the screen. */
async function playInFrench(video) {
  const track = [...video.textTracks].find(({ language }) => language === 'fr')
  for (const other of video.textTracks) other.mode = other === track ? 'showing' : 'disabled'
  video.muted = true
  await video.play()
  return track.activeCues?.[0]?.text
}

async function readTracks(page, selector) {
  const urls = await page.$$eval(`${selector} track`, (elements) => elements.map(({ src }) => src))
  return Promise.all(urls.map((url) => page.evaluate(loadCues, url)))
}

/** What the page shows. While it loads, that is the error of trying. */
async function look(page, { hasTag = true, hasServerImport = false }) {
  const firstTexts = async (selector) => (await readTracks(page, selector)).map(([cue]) => cue?.text)
  const published = await readTracks(page, '#public')
  const list = JSON.parse(await page.$eval('#list', ({ textContent }) => textContent))
  return {
    playing: await page.$eval('#imported video', playInFrench),
    public: published.map(([cue]) => cue?.text.split(',')[0]),
    isPublicInTime: published.every((cues) => worstErrorMs(cues) < 100),
    listed: Object.fromEntries(
      Object.entries(list).map(([key, tracks]) => [key, tracks.map(({ srclang }) => srclang).join()]),
    ),
    ...(hasTag && { tagged: await firstTexts('#tagged') }),
    ...(hasServerImport && { server: await firstTexts('#server') }),
  }
}

/** Returns a function that gives the installed project, for further tests. */
export function describeSite(name, site) {
  const { app = '.', media = 'media', publicDir = 'public', hasTag = true, hasServerImport } = site
  const videos = posix.join(app, publicDir, 'videos')
  const openPage = useBrowser()
  let project

  async function configure() {
    const model = await startModel()
    project.write('cuesmith.config.json', { include: [media, videos], locales: ['fr'], engine: model.engine })
    return model
  }

  const shows = (page, wanted) =>
    expect
      .poll(() =>
        Promise.race([
          look(page, site).catch((error) => error.message),
          sleep(ANSWER_MS, 'no answer', { ref: false }),
        ]),
      )
      .toEqual(wanted)

  function expected({ talk = 'tr: Hello', aside = 'Aside', tides = FIRST_WORDS, more = [] } = {}) {
    const sources = [`${media}/aside.en.srt`, `${media}/talk.en.srt`, `${videos}/tides.en.vtt`, ...more]
    return {
      playing: talk,
      public: [tides, `tr: ${tides}`],
      isPublicInTime: true,
      listed: Object.fromEntries(sources.map((file) => [posix.relative(app, file), 'en,fr'])),
      ...(hasTag && { tagged: [talk] }),
      ...(hasServerImport && { server: [aside, `tr: ${aside}`] }),
    }
  }

  describe(`${name}`, () => {
    beforeAll(async () => {
      project = await installProject(name, site)
      project.write(`${media}/talk.en.srt`, oneCue('Hello'))
      project.write(`${media}/aside.en.srt`, oneCue('Aside'))
      project.write(`${videos}/tides.en.vtt`, LATE_VTT)
      project.write(`${videos}/tides.mp4`, readVideo())
    })

    test('after a build, a cue shows, and public captions are in time and translated', async () => {
      const model = await configure()
      const output = await project.run(site.build)
      const sent = model.takeSent()
      await shows(await openPage((await project.serve(site.preview)).url), expected())
      expect({
        repeated: sent.filter((text, index) => sent.indexOf(text) !== index),
        source: project.read(`${videos}/tides.en.vtt`),
        // That the late captions were moved is news, and no warning.
        warnings: output
          .replace(/.*tides\.en\.vtt is synced: 2\.4\d s earlier/g, '')
          .match(/.*(?:plugin[ :]cuesmith\]|cuesmith:|WARNING).*/g),
        installWarnings: project.installOutput.match(/.*warn.*cuesmith@.*/gi),
      }).toEqual({ repeated: [], source: LATE_VTT, warnings: null, installWarnings: null })
    })

    test('in dev, edits, their translations and a new video arrive', async () => {
      const model = await configure()
      const server = await project.serve(site.dev)
      const page = await openPage(server.url)
      await shows(page, expected())

      project.write(`${media}/talk.en.srt`, oneCue('Goodbye'))
      await shows(page, expected({ talk: 'tr: Goodbye' }))
      project.replace(`${media}/talk.fr.srt`, 'tr: Goodbye', 'Au revoir')
      const changes = { talk: 'Au revoir' }
      await shows(page, expected(changes))
      project.write(`${media}/aside.en.srt`, oneCue('Later'))
      await shows(page, expected(Object.assign(changes, { aside: 'Later' })))
      project.replace(`${videos}/tides.en.vtt`, FIRST_WORDS, 'Every day')
      await shows(page, expected(Object.assign(changes, { tides: 'Every day' })))
      project.write(`${media}/new.en.srt`, oneCue('New'))
      await shows(page, expected({ ...changes, more: [`${media}/new.en.srt`] }))

      expect(model.takeSent().map(String).sort()).toEqual([
        expect.stringMatching(/^Every day/),
        'Goodbye',
        'Later',
        'New',
      ])
      if (site.hasStudio === false) return
      const [studio] = /http\S+\/__cuesmith\//.exec(server.output) ?? []
      expect(await (await openPage(studio)).getByRole('link', { name: 'talk.en.srt' }).innerText()).toContain(
        'talk',
      )
    })

    site.more?.(() => project, configure)
  })
}
