import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { shift, srt } from '../../support/cues.js'
import { ffmpeg, LATE_SRT, SPOKEN, VIDEO, worstErrorMs } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'

const createTalk = (files) =>
  createProject({ 'cuesmith.config.json': { outDir: 'dist' }, 'talk.en.srt': LATE_SRT, ...files })
const delivered = (project) => project.cues('dist/talk.en.vtt')

/** The first track has the same speech five seconds later, and the second is the default. */
function writeTwoTracks(project) {
  const tracks = [
    '-filter_complex',
    '[0:a]adelay=5000[late]',
    '-map',
    '[late]',
    '-map',
    '0:a',
    '-c:a',
    'flac',
  ]
  const dispositions = ['-disposition:a:0', '0', '-disposition:a:1', 'default']
  ffmpeg('-i', VIDEO, ...tracks, ...dispositions, project.path('talk.mkv'))
}

test('the default audio track is heard, until another is chosen', async () => {
  const project = createTalk()
  writeTwoTracks(project)
  await project.build()
  expect(worstErrorMs(delivered(project))).toBeLessThan(100)
  expect((await project.build({}, { frozen: true })).stale).toEqual([])
  await project.build({ sync: { sources: { 'talk.en.srt': { audioTrack: 0 } } } })
  expect(worstErrorMs(delivered(project), shift(SPOKEN, 5000))).toBeLessThan(100)
})

test('a record of the first track still holds where another is the default', async () => {
  const project = createTalk()
  writeTwoTracks(project)
  await project.build({ sync: { sources: { 'talk.en.srt': { audioTrack: 0 } } } })
  const before = delivered(project)
  await project.build({}, { frozen: true })
  expect(delivered(project)).toEqual(before)
})

test.skipIf(process.platform === 'win32')('ffmpeg is enough, without ffprobe', async () => {
  const project = createTalk({ 'bin/.keep': '' })
  symlinkSync(execFileSync('which', ['ffmpeg'], { encoding: 'utf8' }).trim(), project.path('bin/ffmpeg'))
  await project.cli(['sync', '-v', VIDEO, '-s', 'talk.en.srt', '-o', 'out.srt'], {
    env: { PATH: project.path('bin'), XDG_CACHE_HOME: project.path('cache') },
  })
  expect(worstErrorMs(project.cues('out.srt'))).toBeLessThan(100)
})

test('audio that starts after the picture in MPEG-TS keeps its delay', async () => {
  const project = createTalk()
  const inputs = ['-i', VIDEO, '-itsoffset', '3', '-i', VIDEO]
  ffmpeg(...inputs, '-map', '0:v', '-map', '1:a', '-c', 'copy', project.path('talk.m2ts'))
  await project.cli(['sync', '-v', 'talk.m2ts', '-s', 'talk.en.srt', '-o', 'out.srt'])
  expect(worstErrorMs(project.cues('out.srt'), shift(SPOKEN, 3000))).toBeLessThan(150)
})

test('stereo with one channel inverted is heard', async () => {
  const project = createTalk()
  ffmpeg('-i', VIDEO, '-vn', '-af', 'pan=stereo|c0=c0|c1=-1*c0', project.path('talk.flac'))
  await project.build()
  expect(worstErrorMs(delivered(project))).toBeLessThan(100)
})

test('an MP4 that starts late is named with its remux, and a subtitle on its own times stays', async () => {
  const project = createTalk({ 'talk.en.srt': srt(shift(SPOKEN, 5000)) })
  ffmpeg('-i', VIDEO, '-c', 'copy', '-output_ts_offset', '5', project.path('talk.mp4'))
  const { warnings } = await project.build()
  expect(warnings).toMatchObject([
    { code: 'W_MEDIA_STARTS_LATE', file: 'talk.mp4', message: expect.stringContaining('-map 0 -c copy') },
  ])
  expect(delivered(project)).toEqual(project.cues('talk.en.srt'))

  project.move('talk.mp4', 'in.mp4')
  ffmpeg('-i', project.path('in.mp4'), '-map', '0', '-c', 'copy', project.path('talk.mp4'))
  project.remove('in.mp4')
  expect(codes((await project.build()).warnings)).toEqual([])
  expect(worstErrorMs(delivered(project))).toBeLessThan(150)
})
