// An MP4 or WebM whose first timestamp is not zero has two timelines. Chromium keeps the file's own times, while
// Firefox and ffmpeg count from its start.
import { createWarning, type Warning } from '../errors.ts'
import { extensionOf } from '../text/paths.ts'
import type { Alignment } from './align.ts'
import { NO_CORRECTION } from './correction.ts'

/** Encoders delay a file by a few frames, which nobody notices. */
const MIN_START_MS = 250
/** A measured offset this close to the file's start is that start. */
const SAME_OFFSET_MS = 300
/** These share WebM's format, but are for players that count from the start. */
const NOT_FOR_BROWSERS = new Set(['mkv', 'mka'])

/** Warns of such media, and does not move a subtitle that is right on the file's own times. */
export function allowForLateStart(
  alignment: Alignment,
  file: string,
  startMs: number,
): Alignment & { warnings?: Warning[] } {
  const extension = extensionOf(file)
  if (startMs < MIN_START_MS || NOT_FOR_BROWSERS.has(extension)) return alignment
  const { rate, segments } = alignment.correction
  const isOnOwnTimes =
    rate === 1 && segments.every(({ offsetMs }) => Math.abs(offsetMs + startMs) < SAME_OFFSET_MS)
  const message = `Its timestamps start at ${(startMs / 1000).toFixed(2)} s. Chromium counts that time and Firefox does not, so no subtitle is in time in both. Remux it to start at zero, and sync again: ffmpeg -i in.${extension} -map 0 -c copy out.${extension}`
  return {
    ...alignment,
    correction: isOnOwnTimes ? NO_CORRECTION : alignment.correction,
    warnings: [createWarning('W_MEDIA_STARTS_LATE', message, { file })],
  }
}
