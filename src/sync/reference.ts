import { byStart } from '../subtitles/cues.ts'
import { STEP_MS } from './batch-shape.ts'
import type { TimedCue } from './fit.ts'
import { fromProbability, type SpeechMap } from './speech-map.ts'

/** A cue stays up about this long after its speech. */
const LINGER_MS = 350
/** Cues that follow each other at once still get a pause between them, so that each start shows. */
const PAUSE_MS = 200
const LONGEST_MS = 24 * 3_600_000

/** Where there would be speech if these cues were in time. */
export function mapFromCues(all: TimedCue[]): SpeechMap {
  const cues = all
    .filter(({ isSpeech, startMs }) => isSpeech && startMs >= 0 && startMs < LONGEST_MS)
    .sort(byStart)
  const lastMs = cues.reduce((most, { endMs }) => Math.max(most, Math.min(endMs, LONGEST_MS)), 0)
  const map = new Uint8Array(Math.ceil((lastMs + 5000) / STEP_MS)).fill(fromProbability(0.001))
  cues.forEach(({ startMs, endMs }, index) => {
    const stopMs = Math.max(
      startMs + PAUSE_MS,
      Math.min(endMs - LINGER_MS, (cues[index + 1]?.startMs ?? Infinity) - PAUSE_MS),
    )
    map.fill(fromProbability(0.99), Math.round(startMs / STEP_MS), Math.round(stopMs / STEP_MS))
  })
  return map
}
