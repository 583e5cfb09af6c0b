import { byStart } from '../subtitles/cues.ts'
import { STEP_MS } from './batch-shape.ts'
import { LEAD_MS, LINGER_MS } from './landmarks.ts'
import type { TimedCue } from './phrases.ts'
import { fromProbability, type SpeechMap } from './speech-map.ts'

/** The silence left between back-to-back cues, so that each one has an onset. */
const PAUSE_MS = 200
/** Later times are ignored, so that one absurd timestamp cannot allocate a huge map. */
const LONGEST_MS = 24 * 3_600_000
const TRAILING_SILENCE_MS = 5000
const SILENCE = fromProbability(0.001)
const SPEECH = fromProbability(0.99)

/** Builds a speech map from a subtitle that is in time, to align another subtitle against. */
export function mapFromCues(all: TimedCue[]): SpeechMap {
  const cues = all
    .filter(({ isSpeech, startMs }) => isSpeech && startMs >= 0 && startMs < LONGEST_MS)
    .sort(byStart)
  const lastMs = cues.reduce((most, { endMs }) => Math.max(most, Math.min(endMs, LONGEST_MS)), 0)
  const map = new Uint8Array(Math.ceil((lastMs + TRAILING_SILENCE_MS) / STEP_MS)).fill(SILENCE)
  cues.forEach(({ startMs, endMs }, index) => {
    const stopMs = Math.max(
      startMs + PAUSE_MS,
      Math.min(endMs - LINGER_MS, (cues[index + 1]?.startMs ?? Infinity) - PAUSE_MS),
    )
    map.fill(SPEECH, Math.round((startMs + LEAD_MS) / STEP_MS), Math.round((stopMs + LEAD_MS) / STEP_MS))
  })
  return map
}
