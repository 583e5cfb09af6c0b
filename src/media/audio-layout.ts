// Finds which audio track a player would play, and what else about a file changes how it is listened to.
import { z } from 'zod'
import { CuesmithError } from '../errors.ts'
import { FfmpegFailure, inputArguments, runFfprobe } from './ffmpeg.ts'

export interface AudioLayout {
  /** Counted from 0 among the audio tracks. */
  defaultTrack: number
  /** For each audio track. */
  channels: number[]
  /** Whether ffmpeg would count time from the start of the audio, and not of the picture, unless it reads both. */
  needsPicture: boolean
  /** The first timestamp of an MP4, WebM or Matroska file. It is 0 for other formats, which players count from 0. */
  startMs: number
}

/** Formats whose timestamps may jump. ffmpeg counts their time from the first stream that it is asked for. */
const STREAMED_FORMAT = /^(?:mpegts|mpeg|ogg)$/
const WEB_FORMAT = /\b(?:mp4|webm)\b/

const schema = z.object({
  format: z.object({ format_name: z.string(), start_time: z.coerce.number().catch(0) }),
  streams: z.array(
    z.object({
      codec_type: z.string().optional(),
      channels: z.number().default(0),
      disposition: z.record(z.string(), z.number()).default({}),
    }),
  ),
})

function parseLayout(output: string): AudioLayout {
  const { format, streams } = schema.parse(JSON.parse(output))
  const audio = streams.filter(({ codec_type }) => codec_type === 'audio')
  const hasPicture = streams.some(
    ({ codec_type, disposition }) => codec_type === 'video' && !disposition.attached_pic,
  )
  return {
    defaultTrack: Math.max(
      0,
      audio.findIndex(({ disposition }) => disposition.default),
    ),
    channels: audio.map(({ channels }) => channels),
    needsPicture: hasPicture && STREAMED_FORMAT.test(format.format_name),
    startMs: WEB_FORMAT.test(format.format_name) ? Math.round(1000 * format.start_time) : 0,
  }
}

/** If ffprobe is missing or cannot read the file, the first track is taken to be the default. */
export async function probeAudioLayout(path: string, signal?: AbortSignal): Promise<AudioLayout> {
  const entries =
    'format=format_name,start_time:stream=codec_type,channels:stream_disposition=default,attached_pic'
  try {
    return parseLayout(
      await runFfprobe(['-show_entries', entries, '-of', 'json', ...inputArguments(path)], signal),
    )
  } catch (error) {
    // Some installs have ffmpeg alone, which is enough for most media. Decoding reports a file that is unreadable.
    if (error instanceof FfmpegFailure || error instanceof CuesmithError)
      return { defaultTrack: 0, channels: [], needsPicture: false, startMs: 0 }
    throw error
  }
}
