// Chapters, descriptions and metadata.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { shift } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { talkIn, vtt } from '../../support/languages.js'
import { LATE_SRT, readVideo, SPOKEN } from '../../support/media.js'
import { createProject } from '../../support/project.js'

const TITLE = 'Why the sea rises and falls twice a day along every coast'
const CHAPTERS = vtt([{ start: 0, end: 60_000, text: TITLE }])
const DESCRIPTIONS = vtt([{ start: 2000, end: 4000, text: 'A boat lies on the sand.' }])

async function build(files, config) {
  const project = createProject(files)
  const engine = createEngine()
  const result = await project.build({ locales: ['fr'], engine, outDir: 'out', ...config })
  const listed = Object.values(JSON.parse(project.read('out/cuesmith.manifest.json')).sources).flat()
  return { project, result, sent: engine.takeSent(), kinds: listed.map(({ src, kind }) => `${src} ${kind}`) }
}

test('chapters and descriptions are translated and keep their kind, with titles on one line', async () => {
  const { project, kinds } = await build({
    'a.chapters.en.vtt': CHAPTERS,
    'a.descriptions.en.vtt': DESCRIPTIONS,
  })
  expect(kinds).toEqual([
    'a.chapters.en.vtt chapters',
    'a.chapters.fr.vtt chapters',
    'a.descriptions.en.vtt descriptions',
    'a.descriptions.fr.vtt descriptions',
  ])
  expect(project.texts('out/a.chapters.fr.vtt')).toEqual([`fr: ${TITLE}`])
})

test("a rule's kind needs no word in the name", async () => {
  const subtitles = [{ source: 'toc/en.vtt', target: 'toc/[locale].vtt', kind: 'chapters' }]
  expect((await build({ 'toc/en.vtt': CHAPTERS }, { subtitles })).kinds).toEqual([
    'toc/en.vtt chapters',
    'toc/fr.vtt chapters',
  ])
})

test.for(['chapters/one.vtt', 'job-descriptions.vtt', 'about-metadata.vtt'])(
  'the lecture %s stays subtitles',
  async (file) => {
    const { kinds } = await build({ [file]: vtt(SPOKEN) })
    expect(kinds.map((entry) => entry.split(' ')[1])).toEqual(['subtitles', 'subtitles'])
  },
)

test.for([
  ['JSON', '{\r\n  "title": "A <b> & the sea",\r\n  "next": 2\r\n}'],
  ['thumbnails', 'sprite.jpg#xywh=0,0,160,90'],
  ['pictures', 'https://example.com/shots/1.png'],
])('%s under any name is delivered byte for byte, and never sent', async ([, payload]) => {
  const bytes = Buffer.from(`\ufeffWEBVTT\r\n\r\n0:00.000 --> 0:05.000\r\n${payload}\r\n`)
  const { project, result, sent, kinds } = await build({ 'a.vtt': bytes }, { formats: ['vtt', 'srt'] })
  expect({ sent, kinds, warnings: result.warnings }).toEqual({
    sent: [],
    kinds: ['a.vtt metadata'],
    warnings: [],
  })
  expect(readFileSync(project.path('out/a.vtt'))).toEqual(bytes)
})

test('sound labels are no metadata', async () => {
  const { sent } = await build({
    'a.vtt': vtt(['[Music]', '[Applause]', '#hashtag is a word']),
    'b.vtt': talkIn('en', '.vtt'),
  })
  expect(sent).toEqual(expect.arrayContaining(['[Music]', '[Applause]']))
})

test('descriptions are not moved to the speech, though captions of the same video are', async () => {
  const described = shift(SPOKEN, 2400).map((cue) => ({ ...cue, text: 'Waves break.' }))
  const { project, result } = await build(
    { 'a.mp4': readVideo(), 'a_captions_en.srt': LATE_SRT, 'a_descriptions_en.vtt': vtt(described) },
    { locales: [] },
  )
  expect(result.tracks.map(({ sync }) => sync?.status)).toEqual(['corrected', undefined])
  expect(project.cues(result.tracks[1].deliveries[0])).toEqual(described)
})

test('a name with .metadata. in it counts, whatever the cues hold', async () => {
  const { sent, kinds } = await build({
    'a.metadata.vtt': vtt([
      { start: 0, end: 2000, text: 'slide-1' },
      { start: 2000, end: 4000, text: 'slide-2' },
    ]),
  })
  expect({ sent, kinds }).toEqual({ sent: [], kinds: ['a.metadata.vtt metadata'] })
})
