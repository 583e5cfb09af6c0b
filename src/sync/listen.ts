import { decodeAudio } from '../media/audio.ts'
import { cached } from '../store/cache.ts'
import { SAMPLE_RATE } from './batch-shape.ts'
import { detectSpeech } from './detect-speech.ts'
import { SPEECH_MAP_VERSION, type SpeechMap } from './speech-map.ts'

export interface Media {
  path: string
  /** Names it in messages. */
  file: string
  fingerprint: string
}

export interface ListenOptions {
  cacheFolder: string
  /** Counted from 0 among the audio tracks. */
  audioTrack?: number
  signal?: AbortSignal
}

/** Where the media has speech. Each media file is decoded once, however often its subtitles change. */
export function listen(
  media: Media,
  { cacheFolder, audioTrack = 0, signal }: ListenOptions,
): Promise<SpeechMap> {
  return cached(cacheFolder, `speech/${media.fingerprint}-${audioTrack}-${SPEECH_MAP_VERSION}`, () =>
    detectSpeech(decodeAudio(media.path, { file: media.file, sampleRate: SAMPLE_RATE, audioTrack, signal })),
  )
}
