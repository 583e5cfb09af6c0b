import { expect, test, vi } from 'vitest'
import { lines, shift, srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { ffmpeg, LATE_SRT, readVideo, SPOKEN, VIDEO, worstErrorMs } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'

const createTalk = (files) =>
  createProject({
    'cuesmith.config.json': { outDir: 'dist' },
    'talk.mp4': readVideo(),
    'talk.en.srt': LATE_SRT,
    ...files,
  })

async function buildWithoutFfmpeg(project, options) {
  vi.stubEnv('PATH', '/nonexistent')
  try {
    return await project.build({}, options)
  } finally {
    vi.unstubAllEnvs()
  }
}

test('deliveries are in time with the speech, while sources and translations keep their timeline', async () => {
  const project = createTalk({ 'talk.ar.srt': srt(shift(SPOKEN, -900)) })
  const { tracks } = await project.build({ locales: ['fr'], engine: createEngine() })
  expect(tracks.map(({ sync }) => sync.status)).toEqual(['corrected', 'corrected', 'corrected'])
  for (const language of ['en', 'fr', 'ar'])
    expect(worstErrorMs(project.cues(`dist/talk.${language}.vtt`))).toBeLessThan(100)
  expect(project.read('talk.en.srt')).toBe(LATE_SRT)
  expect(worstErrorMs(project.cues('talk.fr.srt'), project.cues('talk.en.srt'))).toBe(0)
})

test('a recorded correction needs no media and no ffmpeg, through a text edit and a rename', async () => {
  const project = createTalk()
  await project.build()
  const delivered = project.read('dist/talk.en.vtt')
  for (const gone of ['talk.mp4', 'node_modules', 'dist']) project.remove(gone)
  project.replace('talk.en.srt', 'Twice a day', 'Two times a day')
  expect((await buildWithoutFfmpeg(project, { frozen: true })).warnings).toEqual([])
  const frozen = project.read('dist/talk.en.vtt')
  project.move('talk.en.srt', 'tides.en.srt')
  project.write('tides.mp4', 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n')
  expect((await buildWithoutFfmpeg(project)).warnings).toEqual([])
  const edited = delivered.replace('Twice a day', 'Two times a day')
  expect({ frozen, renamed: project.read('dist/tides.en.vtt') }).toEqual({ frozen: edited, renamed: edited })
})

test('a retimed source is measured again from the cache, and a small edit leaves the record alone', async () => {
  const project = createTalk()
  await project.build()
  const moved = shift(SPOKEN, 6000)
  project.write('talk.en.srt', srt(moved))
  expect((await buildWithoutFfmpeg(project)).warnings).toEqual([])
  expect(worstErrorMs(project.cues('dist/talk.en.vtt'))).toBeLessThan(100)
  const records = project.snapshot('.cuesmith')
  project.write('talk.en.srt', srt(moved.slice(1).with(3, shift([moved[4]], 200)[0])))
  await project.build()
  expect(project.snapshot('.cuesmith')).toEqual(records)
})

test('where a measurement is due and cannot be made, a warning says what to do', async () => {
  const project = createTalk()
  expect((await buildWithoutFfmpeg(project)).warnings).toMatchObject([
    { code: 'W_SYNC_DUE', message: expect.stringContaining('apt install ffmpeg') },
  ])
  expect((await project.failure({}, { frozen: true })).message).toContain('to sync with talk.mp4')

  await project.build()
  project.remove('talk.mp4')
  project.write('talk.en.srt', srt(SPOKEN))
  const { warnings } = await project.build()
  expect(warnings).toMatchObject([
    { code: 'W_SYNC_DUE', message: expect.stringContaining('Build where the media is') },
  ])
  expect(project.cues('dist/talk.en.vtt')).toEqual(SPOKEN)
})

test('changed media is decoded again', async () => {
  const project = createTalk()
  await project.build()
  ffmpeg('-i', VIDEO, '-vn', '-af', 'adelay=3000', project.path('talk.mp4'))
  await project.build()
  expect(worstErrorMs(project.cues('dist/talk.en.vtt'), shift(SPOKEN, 3000))).toBeLessThan(100)
})

test.each([
  ['another film', (project) => project.write('talk.en.srt', srt(lines(60))), /no timing fits/],
  [
    'media without audio',
    (project) => ffmpeg('-i', VIDEO, '-an', '-c', 'copy', project.path('talk.mp4')),
    /no audio track/,
  ],
  ['a file that is no media', (project) => project.write('talk.mp4', 'not a video'), /cannot read/],
])('%s is a recorded refusal, and the times of the source are delivered', async (_, prepare, reason) => {
  const project = createTalk()
  prepare(project)
  for (const options of [{}, { frozen: true }]) {
    const { warnings } = await project.build({}, options)
    expect(warnings).toMatchObject([{ code: 'W_SYNC_DECLINED', message: expect.stringMatching(reason) }])
  }
  expect(project.cues('dist/talk.en.vtt')).toEqual(project.cues('talk.en.srt'))
})

test('a subtitle that proves nothing either way is delivered as it is, with no warning', async () => {
  const project = createTalk({
    'talk.en.srt': srt(SPOKEN.slice(10, 12).map((cue) => ({ ...cue, start: cue.start + 600 }))),
  })
  for (const options of [{}, { frozen: true }]) {
    const { tracks, warnings } = await project.build({}, options)
    expect({ status: tracks[0].sync.status, warnings }).toEqual({ status: 'declined', warnings: [] })
  }
  expect(project.cues('dist/talk.en.vtt')).toEqual(project.cues('talk.en.srt'))
})

test('a refusal that an earlier release recorded for want of evidence gives no warning', async () => {
  const project = createTalk({ 'talk.en.srt': srt(lines(60)) })
  await project.build()
  const file = '.cuesmith/talk.en.srt.sync.record'
  const reason =
    'no timing fits the speech clearly better than chance; the subtitle may belong to other media, or be too short to tell'
  project.write(file, project.read(file).replace(/^declined: .*/m, `declined: "${reason}"`))
  expect((await project.build({}, { frozen: true })).warnings).toEqual([])
})

test('a track that was moved is listed on every build, however many others there are', async () => {
  const others = lines(40).map((_, index) => [`other-${index}.en.srt`, srt(lines(2, `Other ${index}`))])
  const project = createTalk(Object.fromEntries(others))
  await project.build()
  const { stdout, stderr } = await project.cli(['build'])
  expect((stdout + stderr).match(/\S+\.srt: .*/g)).toEqual([
    expect.stringMatching(/^talk\.en\.srt: .*synced: 2\.\d+ s earlier/),
  ])
})

test('a cache that cannot be written is harmless', async () => {
  const { tracks, warnings } = await createTalk({ node_modules: 'a file' }).build()
  expect({ status: tracks[0].sync.status, warnings: codes(warnings) }).toEqual({
    status: 'corrected',
    warnings: [],
  })
})

test('sync: false leaves the times alone', async () => {
  const project = createTalk()
  await project.build({ sync: false })
  expect({ delivered: project.cues('dist/talk.en.vtt'), hasRecords: project.has('.cuesmith') }).toEqual({
    delivered: project.cues('talk.en.srt'),
    hasRecords: false,
  })
})

test('media is found under mediaDir by its stem and folder, or where a source names it', async () => {
  const project = createProject({
    'subs/a/talk.en.srt': LATE_SRT,
    'subs/other.en.srt': LATE_SRT,
    'public/a/talk.mp4': readVideo(),
    'public/b/talk.mp4': 'not this one',
  })
  const sync = { mediaDir: 'public', sources: { 'subs/other.en.srt': { media: 'public/a/talk.mp4' } } }
  const { tracks, warnings } = await project.build({ sync })
  expect({ statuses: tracks.map((track) => track.sync.status), warnings }).toEqual({
    statuses: ['corrected', 'corrected'],
    warnings: [],
  })
})

test('a manual correction replaces the measurement for a source and its translations', async () => {
  const project = createTalk({ 'talk.ar.srt': LATE_SRT })
  const sync = { sources: { 'talk.en.srt': { offsetMs: -2400 }, 'talk.ar.srt': false, 'gone.srt': false } }
  const { warnings } = await project.build({ sync, locales: ['fr'], engine: createEngine() })
  expect(
    ['en', 'fr', 'ar'].map((language) => worstErrorMs(project.cues(`dist/talk.${language}.vtt`))),
  ).toEqual([0, 0, 2400])
  expect(warnings).toMatchObject([{ code: 'W_CONFIG', message: expect.stringContaining('gone.srt') }])
})

test('cuts and drift apply to translations too', async () => {
  const cut = [...SPOKEN.slice(0, 20), ...shift(SPOKEN.slice(20), 30_000)]
  const project = createTalk({
    'talk.en.srt': srt(
      cut.map((cue) => ({ ...cue, start: Math.round(cue.start * 0.96), end: Math.round(cue.end * 0.96) })),
    ),
  })
  await project.build({ locales: ['fr'], engine: createEngine() })
  expect(worstErrorMs(project.cues('dist/talk.fr.vtt'))).toBeLessThan(150)
})
