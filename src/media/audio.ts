import { CuesmithError } from '../errors.ts'
import { FfmpegFailure, inputArguments, streamFfmpeg } from './ffmpeg.ts'

interface DecodeOptions {
  /** Names the media in messages. */
  file: string
  sampleRate: number
  /** Counted from 0 among the audio tracks. */
  audioTrack: number
  /** See `AudioLayout`. */
  needsPicture: boolean
  /** Take the first channel, and not a mix of all. */
  isLeftOnly?: boolean
  signal?: AbortSignal
}

function explain(failure: FfmpegFailure, { file, audioTrack }: DecodeOptions): CuesmithError {
  if (failure.message.includes('matches no streams')) {
    const message =
      audioTrack === 0 ? 'The media has no audio track.' : `The media has no audio track ${audioTrack}.`
    const hint = audioTrack === 0 ? 'Sync needs speech to go by.' : 'Tracks are counted from 0.'
    return new CuesmithError('E_AUDIO_PROCESSING', message, { file, hint, cause: failure })
  }
  return new CuesmithError(
    'E_AUDIO_PROCESSING',
    `ffmpeg cannot read the media: ${failure.errorLine('last')}.`,
    {
      file,
      hint: 'Check that the file is whole and plays.',
      cause: failure,
    },
  )
}

/** Streams one audio track as mono 16-bit samples, on the timeline that a player shows. */
export async function* decodeAudio(path: string, options: DecodeOptions): AsyncGenerator<Buffer> {
  // A track may start after the picture, or have holes; silence fills them so that times stay true.
  // Half the usual filter length is enough to find speech, and saves a tenth of ffmpeg's time.
  const resample = `aresample=${options.sampleRate}:async=1:first_pts=0:filter_size=16`
  const filters = options.isLeftOnly ? `pan=mono|c0=c0,${resample}` : resample
  const output = ['-map', `0:a:${options.audioTrack}`, '-af', filters, '-ac', '1', '-f', 's16le']
  // A second output that goes nowhere makes ffmpeg count time from the picture, which keeps the audio's delay.
  const picture = options.needsPicture ? ['-map', '0:V:0', '-c', 'copy', '-t', '0.1', '-f', 'null', '-'] : []
  try {
    // Without `-flush_packets 0`, ffmpeg writes to the pipe once for every 20 ms of audio.
    const args = [...inputArguments(path), ...output, '-flush_packets', '0', 'pipe:1', ...picture]
    yield* streamFfmpeg(args, options.signal)
  } catch (error) {
    throw error instanceof FfmpegFailure ? explain(error, options) : error
  }
}
