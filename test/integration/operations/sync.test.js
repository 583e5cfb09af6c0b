import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { sync } from '../../../src/index.ts'
import { lines, parseSrt, srt } from '../../support/cues.js'
import { LATE_MS, LATE_SRT, SPOKEN, VIDEO, worstErrorMs } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'

const inMemory = (name, content) => ({ name, bytes: Buffer.from(content) })
const LATE = inMemory('talk.en.srt', LATE_SRT)

test('a subtitle is aligned with the speech in its media, and no file is written beside it', async () => {
  const project = createProject({ 'talk.srt': LATE_SRT })
  const before = project.snapshot()
  const file = project.path('talk.srt')
  const events = []
  const result = await sync(file, { media: VIDEO, onProgress: (event) => events.push(event) })
  expect(worstErrorMs(parseSrt(result.content))).toBeLessThan(150)
  expect(result).toMatchObject({
    correction: { rate: 1, segments: [{ offsetMs: expect.closeTo(-LATE_MS, -2.3) }] },
    confidence: expect.closeTo(0.95, 1),
    warnings: [],
  })
  expect(events).toEqual([
    { type: 'sync', file, media: VIDEO },
    { type: 'done', file, done: 1, total: 1 },
  ])
  expect(project.snapshot()).toEqual(before)
})

test('a reference may be a path or bytes', async () => {
  const project = createProject({ 'right.srt': srt(SPOKEN) })
  const fromPath = await sync(LATE, { reference: project.path('right.srt') })
  expect(worstErrorMs(parseSrt(fromPath.content))).toBeLessThan(100)
  expect(await sync(LATE, { reference: inMemory('right.srt', srt(SPOKEN)) })).toEqual(fromPath)
})

test('offsetMs moves every cue, and warns of those that fall before the start', async () => {
  const cues = [
    { start: 500, end: 900, text: 'Gone' },
    { start: 4000, end: 5000, text: 'Kept' },
  ]
  const { content, warnings, ...rest } = await sync(inMemory('a.srt', srt(cues)), { offsetMs: -2000 })
  expect(parseSrt(content)[1]).toEqual({ start: 2000, end: 3000, text: 'Kept' })
  expect(codes(warnings)).toEqual(['W_SYNC_BEFORE_START'])
  expect(rest).toEqual({ correction: { rate: 1, segments: [{ fromMs: 0, offsetMs: -2000 }] }, confidence: 1 })
})

test('a subtitle that needs no change comes back as its own text', async () => {
  const text = '\ufeff7\r\n0:00:01,000 --> 0:00:02,000\r\nDéjà vu\r\n\r\n\r\n'
  const bytes = iconv.encode(text, 'utf-16le', { addBOM: false })
  expect((await sync({ name: 'a.srt', bytes }, { offsetMs: 0 })).content).toBe(text)
})

test("another film's subtitle is declined", async () => {
  await expect(sync(LATE, { reference: inMemory('other.srt', srt(lines(70))) })).rejects.toMatchObject({
    code: 'E_AUDIO_PROCESSING',
    file: 'talk.en.srt',
    reason: expect.stringMatching(/^Not synced: /),
  })
})

test.each(['media', 'reference'])('a missing %s is named in the error', async (option) => {
  await expect(sync(LATE, { [option]: 'no-such-file' })).rejects.toMatchObject({
    code: 'E_FILE_NOT_FOUND',
    file: 'no-such-file',
  })
})

test('a call that is aborted while it runs rejects with the reason', async () => {
  const controller = new AbortController()
  const reason = new Error('Stop')
  const options = { media: VIDEO, signal: controller.signal, onProgress: () => controller.abort(reason) }
  await expect(sync(LATE, options)).rejects.toBe(reason)
})

test.each([
  [{}, 'exactly one'],
  [{ media: 'a.mp4', offsetMs: 0 }, 'exactly one'],
  [{ media: 1 }, '"media"'],
  [{ reference: { name: 'a.srt' } }, '"reference"'],
  [{ offsetMs: Infinity }, '"offsetMs"'],
  [{ offset: 2 }, 'no option "offset"'],
])('the options %j are refused', async (options, message) => {
  await expect(sync(LATE, options)).rejects.toMatchObject({
    code: 'E_CONFIG',
    message: expect.stringContaining(message),
  })
})
