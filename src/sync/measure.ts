// The entry points of sync: measure a subtitle's timing against media, or against another subtitle.
import type { Warning } from '../errors.ts'
import type { Cue } from '../subtitles/model.ts'
import type { Alignment } from './align.ts'
import { STEP_MS } from './batch-shape.ts'
import { alignFromTimelineStart } from './from-timeline-start.ts'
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

const alignWith = (map: SpeechMap, cues: Cue[], signal: AbortSignal | undefined): Promise<Alignment> =>
  alignFromTimelineStart(cues, map.length * STEP_MS, (own) =>
    alignInWorker({ map, cues: toTimedCues(own) }, signal),
  )

/** `audio` is what a record calls the track that was heard. */
export async function measureSync(
  cues: Cue[],
  media: Media,
  options: DetectOptions,
): Promise<Measurement & { audio: string }> {
  const { map, startMs, defaultTrack } = await listenCached(media, options)
  const alignment = await alignWith(map, cues, options.signal)
  return { ...allowForLateStart(alignment, media.file, startMs), map, audio: audioId(media, defaultTrack) }
}

/** Measures against a subtitle that is in time, in any language. */
export async function measureAgainst(
  cues: Cue[],
  reference: Cue[],
  signal?: AbortSignal,
): Promise<Measurement> {
  const map = mapFromCues(toTimedCues(reference))
  return { ...(await alignWith(map, cues, signal)), map }
}
