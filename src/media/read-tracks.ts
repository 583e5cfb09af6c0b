import { mkdtemp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CuesmithError } from '../errors.ts'
import { removeFolder } from '../fs/files.ts'
import { readSubtitleBytes } from '../subtitles/read-bytes.ts'
import { FfmpegFailure, inputArguments, runFfmpeg } from './ffmpeg.ts'
import type { SubtitleStream, Video } from './probe.ts'

/** Extracts the text of subtitle streams, in one pass over the file. */
export async function readTracks(
  { path, file, probe }: Video,
  streams: SubtitleStream[],
  signal?: AbortSignal,
): Promise<Buffer[]> {
  if (streams.length === 0) return []
  const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
  const pathOf = ({ index, format }: SubtitleStream): string => join(folder, `${index}.${format}`)
  const outputs = streams.flatMap((stream) => [
    '-map',
    `0:${stream.index}`,
    '-c',
    /text$/.test(stream.codec) ? 'srt' : 'copy',
    `file:${pathOf(stream)}`,
  ])
  // Times must count from where a player starts. ffmpeg subtracts the start time, which is wrong if that is
  // negative: an audio codec's lead-in is not played.
  const timing = probe.startSeconds > 0 ? [] : ['-copyts']
  try {
    await runFfmpeg([...timing, ...inputArguments(path), ...outputs], { signal })
    return await Promise.all(streams.map((stream) => readSubtitleBytes(pathOf(stream), file)))
  } catch (error) {
    if (!(error instanceof FfmpegFailure)) throw error
    throw new CuesmithError(
      'E_AUDIO_PROCESSING',
      `Its subtitles cannot be read: ${error.errorLine('first')}.`,
      {
        file,
        hint: 'Check that the file is whole.',
        cause: error,
      },
    )
  } finally {
    await removeFolder(folder)
  }
}
