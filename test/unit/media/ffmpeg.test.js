import { expect, test } from 'vitest'
import { FfmpegFailure } from '../../../src/media/ffmpeg.ts'

test("ffmpeg's messages lose their prefixes, paths and Windows' line ends", () => {
  const failure = new FfmpegFailure(
    '[in#0 @ 0x1] [matroska,webm @ 0x2] EBML header parsing failed.\r\nfile:C:\\Kite: Two.mkv: Invalid data found',
  )
  expect({ first: failure.errorLine('first'), last: failure.errorLine('last') }).toEqual({
    first: 'EBML header parsing failed',
    last: 'Invalid data found',
  })
})
