// The playground's narration is the speech in every test.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseSrt, shift } from './cues.js'
import { ROOT } from './project.js'

export const VIDEO = join(ROOT, 'playground/media/tides.mp4')
export const LATE_MS = 2400
export const LATE_SRT = readFileSync(join(ROOT, 'playground/media/tides.en.srt'), 'utf8')
/** The cues where the speech really is. */
export const SPOKEN = shift(parseSrt(LATE_SRT), -LATE_MS)

export const readVideo = () => readFileSync(VIDEO)
export const ffmpeg = (...args) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { maxBuffer: 2 ** 28, stdio: 'pipe' })

export function worstErrorMs(cues, truth = SPOKEN) {
  if (cues.length !== truth.length) return Infinity
  return Math.max(
    ...cues.flatMap((cue, index) => [
      Math.abs(cue.start - truth[index].start),
      Math.abs(cue.end - truth[index].end),
    ]),
  )
}
