import type { TimeSpan } from '../subtitles/model.ts'
import { STEP_MS } from './batch-shape.ts'

/** One byte for each 32 ms of audio: the log-odds of speech, which keep faint speech apart from silence. */
export type SpeechMap = Uint8Array

/** Change it when the same audio would give another map; it is part of the cache's key. */
export const SPEECH_MAP_VERSION = 1

const EVEN_ODDS = 128
const BYTES_PER_LOGIT = 12

export function fromProbability(probability: number): number {
  return Math.max(
    0,
    Math.min(255, Math.round(EVEN_ODDS + BYTES_PER_LOGIT * Math.log(probability / (1 - probability)))),
  )
}

export function toLogit(byte: number): number {
  return (byte - EVEN_ODDS) / BYTES_PER_LOGIT
}

/** The stretches where speech is more likely than `threshold`, with pauses under 300 ms bridged. */
export function speechSpans(map: SpeechMap, threshold = 0.5): TimeSpan[] {
  const least = fromProbability(threshold)
  const spans: TimeSpan[] = []
  map.forEach((byte, step) => {
    if (byte < least) return
    const last = spans.at(-1)
    if (last && step * STEP_MS - last.endMs < 300) last.endMs = (step + 1) * STEP_MS
    else spans.push({ startMs: step * STEP_MS, endMs: (step + 1) * STEP_MS })
  })
  return spans
}
