// The entry points of sync: measure a subtitle's timing against media, or against another subtitle.
import type { Cue } from '../subtitles/model.ts'
import type { Alignment } from './align.ts'
import { mapFromCues } from './reference.ts'
import { toTimedCues } from './retime.ts'
import { detectSpeechCached, type DetectOptions, type Media } from './speech-cache.ts'
import type { SpeechMap } from './speech-map.ts'
import { alignInWorker } from './worker-pool.ts'

export interface Measurement extends Alignment {
  /** What the cues were measured against. */
  map: SpeechMap
}

export async function measureSync(cues: Cue[], media: Media, options: DetectOptions): Promise<Measurement> {
  const map = await detectSpeechCached(media, options)
  return { ...(await alignInWorker({ map, cues: toTimedCues(cues) }, options.signal)), map }
}

/** Measures against a subtitle that is in time, in any language. */
export async function measureAgainst(
  cues: Cue[],
  reference: Cue[],
  signal?: AbortSignal,
): Promise<Measurement> {
  const map = mapFromCues(toTimedCues(reference))
  return { ...(await alignInWorker({ map, cues: toTimedCues(cues), leadMs: 0 }, signal)), map }
}
