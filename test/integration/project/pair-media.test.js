import { expect, test } from 'vitest'
import { openProject } from '../../../src/project/config/project.ts'
import { createDiscovery } from '../../../src/project/discover/track-sets.ts'
import { srt } from '../../support/cues.js'
import { LATE_SRT, readVideo, worstErrorMs } from '../../support/media.js'
import { createProject } from '../../support/project.js'

async function mediaOf(subtitle, media) {
  const project = createProject(Object.fromEntries([subtitle, ...media].map((file) => [file, srt(['One'])])))
  const [set] = await createDiscovery(await openProject({ cwd: project.root }))([subtitle])
  return set.media[0]
}

test.for([
  ['talk.en.srt', 'talk-720p.mp4', 'talks.mp4'],
  ['talk.en.srt', 'talk.720p.mp4', 'talk-2.mp4'],
  ['talk.mp4.en.srt', 'talk.mp4', 'other.mp4'],
  ['intro/en.vtt', 'intro/video.mp4', 'outro/video.mp4'],
  ['intro/intro.en.srt', 'intro/video.mp4', 'outro/video.mp4'],
  ['intro.en.srt', 'intro/video.mp4', 'outro/video.mp4'],
  ['captions/talk.en.srt', 'videos/talk.mp4', 'videos/other.mp4'],
  ['captions/en/unit-1/talk.srt', 'videos/unit-1/talk.mp4', 'videos/unit-2/talk.mp4'],
  ['wwa_captions_en.vtt', 'wwa.mp4', 'wwa_described.mp4'],
  ['wwa_described_captions_en.vtt', 'wwa_described.mp4', 'wwa.mp4'],
])('%s is paired with %s, and not %s', async ([subtitle, right, wrong]) => {
  expect(await mediaOf(subtitle, [right, wrong])).toBe(right)
  expect(await mediaOf(subtitle, [wrong])).toBeUndefined()
})

test('"media" names the video of each source, and its translations are corrected too', async () => {
  const project = createProject({ 'subs/en/a.srt': LATE_SRT, 'raw/final a.mp4': readVideo() })
  await project.build({
    subtitles: [{ source: 'subs/en/*.srt', target: 'subs/[locale]/*.srt', media: 'raw/final *.mp4' }],
    locales: ['fr'],
    engine: (texts) => texts.map((text) => `fr: ${text}`),
    outDir: 'out',
  })
  for (const locale of ['en', 'fr'])
    expect(worstErrorMs(project.cues(`out/subs/${locale}/a.vtt`))).toBeLessThan(100)
})

test('media that is near and was not paired is named once, and not where another subtitle has it', async () => {
  const project = createProject({
    'a/one.en.srt': srt(['One']),
    'a/two.en.srt': srt(['Two']),
    'a/recording.mp4': '',
    'b/one.en.srt': srt(['One']),
    'b/talk.en.srt': LATE_SRT,
    'b/talk.mp4': readVideo(),
  })
  expect((await project.build()).warnings).toMatchObject([
    {
      code: 'W_MEDIA_NOT_PAIRED',
      message: expect.stringContaining('with a/one.en.srt, a/two.en.srt, though a/recording.mp4 is nearby'),
    },
  ])
  expect((await project.build({ sync: false })).warnings).toEqual([])
})

test('a "media" pattern that misses one source names the file that is left over', async () => {
  const project = createProject({
    'a.srt': LATE_SRT,
    'b.srt': LATE_SRT,
    'raw/a_final.mp4': readVideo(),
    'raw/b_finl.mp4': '',
  })
  const subtitles = [{ source: '*.srt', target: '*-[locale].srt', media: 'raw/*_final.*' }]
  expect((await project.build({ subtitles })).warnings).toMatchObject([
    {
      code: 'W_MEDIA_NOT_PAIRED',
      message: expect.stringContaining('with b.srt, though raw/b_finl.mp4 is nearby'),
    },
  ])
})
