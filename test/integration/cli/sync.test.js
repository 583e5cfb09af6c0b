import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { lines, shift, srt } from '../../support/cues.js'
import { ffmpeg, LATE_SRT, readVideo, SPOKEN, VIDEO, worstErrorMs } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'

const createTalk = (files) => createProject({ 'talk.mp4': readVideo(), 'talk.en.srt': LATE_SRT, ...files })
const stretch = (cues, rate) =>
  cues.map((cue) => ({ ...cue, start: Math.round(cue.start * rate), end: Math.round(cue.end * rate) }))
const WITH_BREAKS = [
  ...shift(SPOKEN.slice(0, 14), 1000),
  ...shift(SPOKEN.slice(14, 30), 46_000),
  ...shift(SPOKEN.slice(30), 66_000),
]

test.each([
  ['five minutes late', shift(SPOKEN, 300_000), 1],
  ['drifting', stretch(SPOKEN, 25 / 23.976), 1],
  ['with two breaks, and drifting', stretch(WITH_BREAKS, 24 / 25), 3],
])('a subtitle %s is corrected', async (_, cues, segments) => {
  const project = createTalk({ 'in.srt': srt(cues) })
  const { data } = await project.json(['sync', '-v', 'talk.mp4', '-s', 'in.srt', '-o', 'out.srt'])
  expect(worstErrorMs(project.cues('out.srt'))).toBeLessThan(150)
  expect(data.inputs[0].segments).toHaveLength(segments)
})

test("the payload is subx's, and a dry run writes only the plot", async () => {
  const project = createTalk()
  const { data } = await project.json(['sync', 'talk.mp4', 'talk.en.srt', '--dry-run', '--plot', 'plot.svg'])
  expect(data).toMatchObject({
    method: 'vad',
    inputs: [
      {
        subtitle_path: 'talk.en.srt',
        audio_path: 'talk.mp4',
        detected_offset_ms: expect.closeTo(-2400, -2.3),
        confidence: expect.closeTo(0.95, 1),
        rate: 1,
        status: 'ok',
      },
    ],
    operations: [{ output_path: 'talk.en_synced.srt', applied: false, dry_run: true, status: 'ok' }],
  })
  expect(data.inputs[0].vad.segments[0].start).toBeCloseTo(SPOKEN[0].start / 1000, 0)
  expect(project.has('talk.en_synced.srt')).toBe(false)
  for (const band of ['before', 'speech', 'after'])
    expect(project.read('plot.svg')).toContain(`class="${band}"`)
})

test('a file that is in time stays byte-identical', async () => {
  const bytes = iconv.encode(
    srt(shift(SPOKEN, 60)).replaceAll('\n', '\r\n').replace('sea', 'mér'),
    'windows-1252',
  )
  const project = createTalk({ 'talk.en.srt': bytes })
  await project.cli(['sync', 'talk.en.srt'])
  expect(project.snapshot()['talk.en_synced.srt']).toBe(bytes.toString('latin1'))
})

test('a batch pairs by stem, goes on after a failure, and leaves its own results out', async () => {
  const project = createTalk({
    'talk.fr.srt': srt(lines(60)),
    'lone.srt': LATE_SRT,
    'talk.de_synced.srt': LATE_SRT,
  })
  const { code, data } = await project.json(['sync', '--batch', '.'])
  expect({
    code,
    outcomes: data.operations.map(({ output_path, error }) => output_path ?? error.code),
  }).toEqual({ code: 0, outcomes: ['E_FILE_MATCHING', 'talk.en_synced.srt', 'E_AUDIO_PROCESSING'] })
})

test('--offset and a frame-rate change need no media, and give no negative time', async () => {
  const project = createProject({
    'a.srt': srt([
      { start: 500, end: 900, text: 'Gone' },
      { start: 24_000, end: 48_000, text: 'Kept' },
    ]),
  })
  const { data, warnings } = await project.json([
    'sync',
    'a.srt',
    '--offset',
    '-2',
    '--from-fps',
    '25',
    '--to-fps',
    '24',
    '-o',
    'b.vtt',
  ])
  expect({
    method: data.method,
    offsetMs: data.inputs[0].detected_offset_ms,
    warnings: codes(warnings),
  }).toEqual({ method: 'manual', offsetMs: -2000, warnings: ['W_SYNC_BEFORE_START'] })
  expect(project.cues('b.vtt')).toEqual([
    { start: 0, end: 0, text: 'Gone' },
    { start: 23_000, end: 48_000, text: 'Kept' },
  ])
  expect((await project.json(['sync', 'a.srt', '--method', 'manual'])).error.code).toBe(
    'E_INVALID_SYNC_CONFIGURATION',
  )
})

test('--reference aligns to another subtitle that is cut differently, without ffmpeg', async () => {
  const reference = SPOKEN.flatMap((cue, index) =>
    index % 4 === 1
      ? []
      : { ...cue, end: index % 4 === 0 ? (SPOKEN[index + 1] ?? cue).end : cue.end, text: 'نص' },
  )
  const project = createProject({
    'in.srt': srt(stretch(WITH_BREAKS, 25 / 24)),
    'ref.srt': srt(reference),
    'other.srt': srt(lines(70)),
  })
  const sync = (file) =>
    project.cli(['sync', 'in.srt', '--reference', file, '-o', 'out.srt'], { env: { PATH: '/nonexistent' } })
  expect({
    codeForUnrelated: (await sync('other.srt')).code,
    codeForReference: (await sync('ref.srt')).code,
  }).toEqual({ codeForUnrelated: 5, codeForReference: 0 })
  expect(worstErrorMs(project.cues('out.srt'))).toBeLessThan(100)
})

test('a chosen audio track that starts late is heard on the timeline of the picture', async () => {
  const project = createTalk()
  ffmpeg(
    '-f',
    'lavfi',
    '-t',
    '20',
    '-i',
    'anullsrc',
    '-itsoffset',
    '5',
    '-i',
    VIDEO,
    '-map',
    '0',
    '-map',
    '1:a',
    '-c:a:0',
    'flac',
    '-c:a:1',
    'copy',
    project.path('two.mkv'),
  )
  await project.cli(['sync', '-v', 'two.mkv', '-s', 'talk.en.srt', '--audio-track', '1', '-o', 'out.srt'])
  expect(worstErrorMs(project.cues('out.srt'), shift(SPOKEN, 5000))).toBeLessThan(120)
})

test.each(['-i.mp4', 'concat:a.mp4', 'data:x $(y) %d.mp4'])('media named %s is a file', async (name) => {
  const project = createTalk({ [name]: readVideo() })
  expect(
    (await project.json(['sync', `--video=${name}`, '-s', 'talk.en.srt'])).data.operations[0].applied,
  ).toBe(true)
})

const generate = (source) => (project) =>
  ffmpeg('-f', 'lavfi', '-t', '60', '-i', source, project.path('talk.mp4'))

test.each([
  [
    'no audio track',
    (project) => ffmpeg('-i', VIDEO, '-an', '-c', 'copy', project.path('talk.mp4')),
    /no audio track/,
  ],
  ['silence', generate('anullsrc=r=16000'), /no speech was heard/],
  [
    'music',
    generate('aevalsrc=sin(2*PI*t*(220+55*mod(floor(t*2)\\,5)))*(1-mod(t*2\\,1))/2:s=16000'),
    /no speech was heard|no timing fits/,
  ],
  ['a truncated file', (project) => project.write('talk.mp4', readVideo().subarray(0, 250_000)), /cut off/],
  [
    'a Git LFS pointer',
    (project) => project.write('talk.mp4', 'version https://git-lfs.github.com/spec/v1\n'),
    /git lfs pull/,
  ],
  ["another film's subtitle", (project) => project.write('talk.en.srt', srt(lines(60))), /other media/],
])('%s is exit 5 with its reason, and nothing is written', async (_, prepare, reason) => {
  const project = createTalk()
  prepare(project)
  expect(await project.cli(['sync', '-v', 'talk.mp4', '-s', 'talk.en.srt', '-o', 'out.srt'])).toMatchObject({
    code: 5,
    stderr: expect.stringMatching(reason),
  })
  expect(project.has('out.srt')).toBe(false)
})

test('even when forced, the media, the reference and the subtitle are never written over by another result', async () => {
  const project = createTalk({ 'ref.srt': srt(SPOKEN) })
  const before = project.snapshot()
  for (const args of [
    ['-o', 'talk.mp4'],
    ['--plot', 'talk.en.srt', '--dry-run'],
    ['--reference', 'ref.srt', '-o', 'ref.srt'],
  ]) {
    expect((await project.cli(['sync', 'talk.en.srt', '--force', ...args])).code).toBe(1)
  }
  expect(project.snapshot()).toEqual(before)
})
