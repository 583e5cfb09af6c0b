import type { TimeSpan } from '../subtitles/model.ts'
import { STEP_MS } from './batch-shape.ts'

/** One byte for each 32 ms of audio. It stores log-odds, which can tell faint speech from silence. */
export type SpeechMap = Uint8Array

/** Part of the cache key. Increase it whenever the same audio would produce a different map. */
export const SPEECH_MAP_VERSION = 2

const EVEN_ODDS = 128
const BYTES_PER_LOGIT = 12
/** A shorter pause does not end a span of speech. */
const MIN_PAUSE_MS = 300

export function fromProbability(probability: number): number {
  return Math.max(
    0,
    Math.min(255, Math.round(EVEN_ODDS + BYTES_PER_LOGIT * Math.log(probability / (1 - probability)))),
  )
}

/** Maps each step's logit to a level from 0 to 1, by a sigmoid. */
export function toLevels(
  map: SpeechMap,
  { centreLogit, width }: { centreLogit: number; width: number },
): Float32Array {
  const levelOf = Float32Array.from({ length: 256 }, (_, byte) => {
    const logit = (byte - EVEN_ODDS) / BYTES_PER_LOGIT
    return 1 / (1 + Math.exp((centreLogit - logit) / width))
  })
  const levels = new Float32Array(map.length)
  for (let step = 0; step < map.length; step++) levels[step] = levelOf[map[step] ?? 0] ?? 0
  return levels
}

/** The spans in which the probability of speech is at least `threshold`. */
export function speechSpans(map: SpeechMap, threshold = 0.5): TimeSpan[] {
  const minByte = fromProbability(threshold)
  const spans: TimeSpan[] = []
  map.forEach((byte, step) => {
    if (byte < minByte) return
    const last = spans.at(-1)
    if (last && step * STEP_MS - last.endMs < MIN_PAUSE_MS) last.endMs = (step + 1) * STEP_MS
    else spans.push({ startMs: step * STEP_MS, endMs: (step + 1) * STEP_MS })
  })
  return spans
}

export function spokenMs(map: SpeechMap): number {
  return speechSpans(map).reduce((total, { startMs, endMs }) => total + endMs - startMs, 0)
}
