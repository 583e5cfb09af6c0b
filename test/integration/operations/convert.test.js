import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { convert, CuesmithError } from '../../../src/index.ts'
import { parseSrt, srt } from '../../support/cues.js'
import { codes, createProject } from '../../support/project.js'

const inMemory = (name, content) => ({ name, bytes: new Uint8Array(Buffer.from(content)) })
const SRT = '1\n00:00:01,000 --> 00:00:02,000\nDéjà <i>vu</i>\n'
const VTT = 'WEBVTT\n\n00:00:01.000 --> 00:00:02.000\nDéjà <i>vu</i>\n'

test('a path is converted to a string, and no file is written', async () => {
  const project = createProject({ 'talk.srt': SRT })
  const before = project.snapshot()
  expect(await convert(project.path('talk.srt'), { format: 'vtt' })).toEqual({ content: VTT, warnings: [] })
  expect(project.snapshot()).toEqual(before)
})

test('bytes are converted, also from a view into a larger array', async () => {
  const bytes = new Uint8Array(Buffer.from(`xx${VTT}xx`)).subarray(2, -2)
  expect((await convert({ name: 'talk.vtt', bytes }, { format: 'srt' })).content.trim()).toBe(SRT.trim())
})

test('encoding replaces the guess', async () => {
  const bytes = iconv.encode(srt(['Да']), 'koi8-r')
  const { content } = await convert({ name: 'a.srt', bytes }, { format: 'txt', encoding: 'koi8-r' })
  expect(content.trim()).toBe('Да')
})

test('fps times a file that counts in frames', async () => {
  const { content } = await convert(inMemory('a.sub', '{50}{100}Hello\n'), { format: 'srt', fps: 50 })
  expect(parseSrt(content)).toEqual([{ start: 1000, end: 2000, text: 'Hello' }])
})

test('what the format cannot hold is a warning', async () => {
  const { warnings } = await convert(inMemory('talk.srt', SRT), { format: 'lrc' })
  expect(codes(warnings)).toEqual(['W_DROPPED'])
  expect(warnings[0].file).toBe('talk.srt')
})

test('progress ends with done, and an aborted call rejects with the reason', async () => {
  const events = []
  await convert(inMemory('a.srt', SRT), { format: 'vtt', onProgress: (event) => events.push(event) })
  expect(events).toEqual([{ type: 'done', file: 'a.srt', done: 1, total: 1 }])
  const reason = new Error('Stop')
  const signal = AbortSignal.abort(reason)
  await expect(convert(inMemory('a.srt', SRT), { format: 'vtt', signal })).rejects.toBe(reason)
})

test.each([
  ['a missing file', () => 'no-such-file.srt', 'E_FILE_NOT_FOUND'],
  ['a folder', () => createProject().root, 'E_IO'],
  ['a text that is no subtitle', () => inMemory('a.srt', 'Hello'), 'E_SUBTITLE_FORMAT'],
  ['too many bytes', () => ({ name: 'a.srt', bytes: new Uint8Array(51 * 2 ** 20) }), 'E_SUBTITLE_FORMAT'],
])('%s rejects with a code and the name', async (_, createInput, code) => {
  const input = createInput()
  const error = await convert(input, { format: 'vtt' }).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(CuesmithError)
  expect(error).toMatchObject({ code, file: input.name ?? input })
})

test.each([
  [undefined, 'options must be an object'],
  [{}, '"format" must be one of srt'],
  [{ format: 'doc' }, '"format"'],
  [{ format: 'vtt', fps: '25' }, '"fps"'],
  [{ format: 'vtt', fps: NaN }, '"fps"'],
  [{ format: 'vtt', encoding: 1251 }, '"encoding"'],
  [{ format: 'vtt', encoding: 'klingon' }, 'not a known encoding'],
  [{ format: 'vtt', signal: true }, '"signal"'],
  [{ format: 'vtt', onProgress: 'log' }, '"onProgress"'],
  [{ format: 'vtt', output: 'a.vtt' }, 'no option "output"'],
])('the options %j are refused', async (options, message) => {
  await expect(convert(inMemory('a.srt', SRT), options)).rejects.toMatchObject({
    code: 'E_CONFIG',
    message: expect.stringContaining(message),
  })
})

test.each([[undefined], [''], [{ name: 'a.srt', bytes: SRT }], [{ bytes: new Uint8Array() }]])(
  'the input %j is refused',
  async (input) => {
    await expect(convert(input, { format: 'vtt' })).rejects.toMatchObject({
      code: 'E_CONFIG',
      message: expect.stringContaining('The input must be'),
    })
  },
)
