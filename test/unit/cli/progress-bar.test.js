import { stripVTControlCharacters } from 'node:util'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { createProgressBar } from '../../../integrations/cli/progress-bar.ts'

beforeEach(() => {
  vi.useFakeTimers()
  vi.stubEnv('TERM', 'xterm')
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
})

function start(isTTY) {
  const written = []
  return { written, bar: createProgressBar({ isTTY, write: (text) => written.push(text) }) }
}

test('quick work shows no progress', () => {
  const { written, bar } = start(true)
  bar.update('files', 1, 4)
  vi.advanceTimersByTime(300)
  bar.stop()
  vi.advanceTimersByTime(10_000)
  expect(written).toEqual([])
})

test('a terminal gets a bar with an ETA, which is wiped at the end', () => {
  const { written, bar } = start(true)
  bar.update('files', 1, 4)
  vi.advanceTimersByTime(30_000)
  expect(stripVTControlCharacters(written.at(-1))).toMatch(/█{6}░{18} 1\/4 files, ETA 1m 30s$/)
  bar.stop()
  expect(written.at(-1)).toBe('\r\x1b[K')
})

test('a log gets plain lines, without control characters from a name', () => {
  const { written, bar } = start(false)
  bar.update('a\x1b\nb.srt', 1, 2)
  vi.advanceTimersByTime(10_000)
  bar.stop()
  expect(written).toEqual(['1/2 ab.srt, ETA 5s\n', '1/2 ab.srt, ETA 10s\n'])
})

const downloadOf = (megabytes) => ({
  type: 'download',
  model: 'a/b',
  doneBytes: megabytes * 1e6,
  totalBytes: 600e6,
})

test('a download that takes ten minutes is a few lines in a log, and no part of the ETA after it', () => {
  const { written, bar } = start(false)
  bar.update('translated', 0, 40)
  for (let megabytes = 0; megabytes <= 600; megabytes++) {
    bar.download(downloadOf(megabytes))
    if (megabytes < 600) vi.advanceTimersByTime(1000)
  }
  bar.update('translated', 20, 40)
  vi.advanceTimersByTime(5000)
  bar.stop()
  expect(written).toEqual([
    'Downloading the model a/b (600 MB), which is needed only once\n',
    'Downloading a/b: 150 of 600 MB\n',
    'Downloading a/b: 300 of 600 MB\n',
    'Downloading a/b: 450 of 600 MB\n',
    'Downloaded a/b\n',
    '20/40 translated, ETA 5s\n',
  ])
})

test('a terminal shows a download in place of the work that waits for it, until it breaks off', () => {
  const { written, bar } = start(true)
  const shown = () => stripVTControlCharacters(written.at(-1))
  bar.download(downloadOf(0))
  bar.download(downloadOf(150))
  bar.update('translated', 0, 40)
  vi.advanceTimersByTime(10_000)
  expect(shown()).toMatch(/█{6}░{18} Downloading a\/b: 150 of 600 MB, ETA 30s$/)
  bar.update('translated', 20, 40)
  vi.advanceTimersByTime(100)
  expect(shown()).toContain('20/40 translated')
  bar.stop()
})
