import { cached } from '../fs/cache.ts'
import { decodeAudio } from '../media/audio.ts'
import { SAMPLE_RATE } from './batch-shape.ts'
import { detectSpeech } from './detect-speech.ts'
import { SPEECH_MAP_VERSION, type SpeechMap } from './speech-map.ts'

export interface Media {
  path: string
  /** The name to show in messages. */
  file: string
  fingerprint: string
  /** Counted from 0 among the audio tracks. */
  audioTrack?: number
}

export interface DetectOptions {
  cacheFolder: string
  signal?: AbortSignal
  /** Called with the length of audio decoded so far. */
  onDecoded?: (ms: number) => void
}

/** A cache key for one audio track of one media file. */
export function audioId({ fingerprint, audioTrack }: Media): string {
  return audioTrack ? `${fingerprint}-${audioTrack}` : fingerprint
}

/** Returns the media's speech map. It is cached, so changing a subtitle does not decode the media again. */
export function detectSpeechCached(
  media: Media,
  { cacheFolder, signal, onDecoded }: DetectOptions,
): Promise<SpeechMap> {
  const { path, file, audioTrack = 0 } = media
  return cached(cacheFolder, `speech/${audioId(media)}.${SPEECH_MAP_VERSION}`, () =>
    detectSpeech(decodeAudio(path, { file, sampleRate: SAMPLE_RATE, audioTrack, signal }), onDecoded),
  )
}
