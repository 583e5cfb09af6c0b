// The entry points of sync: measure a subtitle's timing against media, or against another subtitle.
import type { Warning } from '../errors.ts'
import type { Cue } from '../subtitles/model.ts'
import type { Alignment } from './align.ts'
import { allowForLateStart } from './late-start.ts'
import { mapFromCues } from './reference.ts'
import { toTimedCues } from './retime.ts'
import { audioId, type DetectOptions, listenCached, type Media } from './speech-cache.ts'
import type { SpeechMap } from './speech-map.ts'
import { alignInWorker } from './worker-pool.ts'

export interface Measurement extends Alignment {
  /** What the cues were measured against. */
  map: SpeechMap
  /** About the media. */
  warnings?: Warning[]
}

/** `audio` is what a record calls the track that was heard. */
export async function measureSync(
  cues: Cue[],
  media: Media,
  options: DetectOptions,
): Promise<Measurement & { audio: string }> {
  const { map, startMs, defaultTrack } = await listenCached(media, options)
  const alignment = await alignInWorker({ map, cues: toTimedCues(cues) }, options.signal)
  return { ...allowForLateStart(alignment, media.file, startMs), map, audio: audioId(media, defaultTrack) }
}

/** Measures against a subtitle that is in time, in any language. */
export async function measureAgainst(
  cues: Cue[],
  reference: Cue[],
  signal?: AbortSignal,
): Promise<Measurement> {
  const map = mapFromCues(toTimedCues(reference))
  return { ...(await alignInWorker({ map, cues: toTimedCues(cues) }, signal)), map }
}
