import { cached } from '../fs/cache.ts'
import { type AudioLayout, probeAudioLayout } from '../media/audio-layout.ts'
import { decodeAudio } from '../media/audio.ts'
import { SAMPLE_RATE, STEP_MS } from './batch-shape.ts'
import { detectSpeech } from './detect-speech.ts'
import { SPEECH_MAP_VERSION, type SpeechMap, spokenMs } from './speech-map.ts'
import { warmUp } from './worker-pool.ts'

export interface Media {
  path: string
  /** The name to show in messages. */
  file: string
  fingerprint: string
  /** Counted from 0 among the audio tracks. By default, the one that the file marks as its default. */
  audioTrack?: number
}

export interface DetectOptions {
  cacheFolder: string
  signal?: AbortSignal
  /** Called with the length of audio decoded so far. */
  onDecoded?: (ms: number) => void
}

interface Heard extends Pick<AudioLayout, 'defaultTrack' | 'startMs'> {
  map: SpeechMap
}

/** With less speech than this share of its length, a stereo track's channels may have cancelled each other. */
const QUIET_SHARE = 0.1
/** One channel is then used if it has this many times as much. */
const CANCELLED_FACTOR = 2
const NEWLINE = 0x0a

const defaultId = (fingerprint: string): string => `${fingerprint}-default`

/**
 * What a record calls the audio that was measured. A default track that is not the first has a name of its own,
 * so that choosing track 0 afterwards measures again.
 */
export function audioId({ fingerprint, audioTrack }: Media, defaultTrack = 0): string {
  if (audioTrack === undefined && defaultTrack > 0) return defaultId(fingerprint)
  return audioTrack ? `${fingerprint}-${audioTrack}` : fingerprint
}

/** The names under which a record may hold this audio. They are known without ffprobe. */
export function audioIds(media: Media): string[] {
  return media.audioTrack === undefined ? [audioId(media), defaultId(media.fingerprint)] : [audioId(media)]
}

async function listen(media: Media, { signal, onDecoded }: DetectOptions): Promise<Heard> {
  warmUp()
  const { defaultTrack, channels, needsPicture, startMs } = await probeAudioLayout(media.path, signal)
  const { path, file, audioTrack = defaultTrack } = media
  const detect = (isLeftOnly: boolean): Promise<SpeechMap> =>
    detectSpeech(
      decodeAudio(path, { file, sampleRate: SAMPLE_RATE, audioTrack, needsPicture, isLeftOnly, signal }),
      onDecoded,
    )
  let map = await detect(false)
  // A cable wired the wrong way round inverts one channel, and the two then mix to silence.
  if ((channels[audioTrack] ?? 2) === 2 && spokenMs(map) < QUIET_SHARE * map.length * STEP_MS) {
    const left = await detect(true)
    if (spokenMs(left) > CANCELLED_FACTOR * spokenMs(map)) map = left
  }
  return { map, defaultTrack, startMs }
}

/** Detects the media's speech. It is cached, so changing a subtitle runs neither ffprobe nor ffmpeg again. */
export async function listenCached(media: Media, options: DetectOptions): Promise<Heard> {
  const name = `speech/${media.fingerprint}-${media.audioTrack ?? 'default'}.${SPEECH_MAP_VERSION}`
  // An entry is a line of JSON and then the map.
  const entry = await cached(options.cacheFolder, name, async () => {
    const { map, ...facts } = await listen(media, options)
    return Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), map])
  })
  const mapAt = entry.indexOf(NEWLINE) + 1
  const facts = JSON.parse(new TextDecoder().decode(entry.subarray(0, mapAt))) as Omit<Heard, 'map'>
  return { ...facts, map: entry.subarray(mapAt) }
}

export async function detectSpeechCached(media: Media, options: DetectOptions): Promise<SpeechMap> {
  return (await listenCached(media, options)).map
}
