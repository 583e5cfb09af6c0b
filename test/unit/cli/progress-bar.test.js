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
