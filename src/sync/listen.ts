import { cached } from '../fs/cache.ts'
import { decodeAudio } from '../media/audio.ts'
import { SAMPLE_RATE } from './batch-shape.ts'
import { detectSpeech } from './detect-speech.ts'
import { SPEECH_MAP_VERSION, type SpeechMap } from './speech-map.ts'

export interface Media {
  path: string
  /** Names it in messages. */
  file: string
  fingerprint: string
  /** Counted from 0 among the audio tracks. */
  audioTrack?: number
}

export interface DetectOptions {
  cacheFolder: string
  signal?: AbortSignal
  /** Told how much of the audio has been decoded. */
  onHeard?: (ms: number) => void
}

/** Tells one audio track of one media file from all others. */
export function audioId({ fingerprint, audioTrack }: Media): string {
  return audioTrack ? `${fingerprint}-${audioTrack}` : fingerprint
}

/** Where the media has speech. Each media file is decoded once, however often its subtitles change. */
export function detectSpeechCached(
  media: Media,
  { cacheFolder, signal, onHeard }: DetectOptions,
): Promise<SpeechMap> {
  const { path, file, audioTrack = 0 } = media
  return cached(cacheFolder, `speech/${audioId(media)}.${SPEECH_MAP_VERSION}`, () =>
    detectSpeech(decodeAudio(path, { file, sampleRate: SAMPLE_RATE, audioTrack, signal }), onHeard),
  )
}
