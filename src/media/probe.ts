// Lists a video file's streams and chapters with ffprobe.
import { z } from 'zod'
import { CuesmithError } from '../errors.ts'
import { canonicalTag } from '../text/language.ts'
import { FfmpegFailure, inputArguments, runFfprobe } from './ffmpeg.ts'

/** A custom tag for the full language tag, because Matroska's own language field cannot hold a region. */
export const FULL_LANGUAGE_TAG = 'LANGUAGE_IETF'

export interface Stream {
  index: number
  /** `picture` is cover art, which ffmpeg shows as video though the file has it as an attachment. */
  type: 'video' | 'audio' | 'subtitle' | 'attachment' | 'picture' | 'other'
  codec: string
  /** The hash of the codec's extradata. For an attachment, that is the whole content. */
  headerHash: string | undefined
  dispositions: string[]
  /** With names in lower case. */
  tags: Record<string, string>
}

export interface Probe {
  isMatroska: boolean
  startSeconds: number
  streams: Stream[]
  chapters: string[]
}

export interface Video {
  path: string
  /** Names it in messages. */
  file: string
  probe: Probe
}

export interface SubtitleStream extends Stream {
  locale: string | undefined
  flags: string[]
  /**
   * The format in which its text is extracted. Undefined for image subtitles and codecs that ffmpeg cannot
   * convert.
   */
  format: 'srt' | 'ass' | 'vtt' | undefined
}

const TEXT_FORMATS: Record<string, SubtitleStream['format']> = {
  subrip: 'srt',
  srt: 'srt',
  text: 'srt',
  mov_text: 'srt',
  ass: 'ass',
  ssa: 'ass',
  webvtt: 'vtt',
}

const tags = z.record(z.string(), z.string()).default({})
const schema = z.object({
  format: z.object({ format_name: z.string(), start_time: z.coerce.number().catch(0) }),
  streams: z.array(
    z.object({
      index: z.int(),
      codec_type: z.enum(['video', 'audio', 'subtitle', 'attachment', 'other']).catch('other'),
      codec_name: z.string().default('unknown'),
      extradata_hash: z.string().optional(),
      disposition: z.record(z.string(), z.number()).default({}),
      tags,
    }),
  ),
  chapters: z.array(z.object({ start_time: z.coerce.number(), tags })).default([]),
})

/** `file` names it in messages. */
export async function probe(path: string, file: string, signal?: AbortSignal): Promise<Probe> {
  const args = [
    '-show_format',
    '-show_streams',
    '-show_chapters',
    // MD5, because ffprobe before 5.0 crashes on the CRC-32 of a stream with no extradata, such as SubRip.
    '-show_data_hash',
    'md5',
    '-of',
    'json',
    ...inputArguments(path),
  ]
  const output = await runFfprobe(args, signal).catch((error: unknown) => {
    if (!(error instanceof FfmpegFailure)) throw error
    throw new CuesmithError(
      'E_AUDIO_PROCESSING',
      `It cannot be read as a video: ${error.errorLine('last')}.`,
      {
        file,
        hint: 'Check that the file is whole.',
        cause: error,
      },
    )
  })
  const { format, streams, chapters } = schema.parse(JSON.parse(output))
  return {
    isMatroska: format.format_name.startsWith('matroska'),
    startSeconds: format.start_time || 0,
    chapters: chapters.map((chapter) => `${chapter.start_time.toFixed(3)} ${chapter.tags.title ?? ''}`),
    streams: streams.map((stream) => ({
      index: stream.index,
      type: stream.disposition.attached_pic ? 'picture' : stream.codec_type,
      codec: stream.codec_name,
      headerHash: stream.extradata_hash,
      dispositions: Object.keys(stream.disposition).filter((name) => stream.disposition[name]),
      tags: Object.fromEntries(
        Object.entries(stream.tags).map(([name, value]) => [name.toLowerCase(), value]),
      ),
    })),
  }
}

export async function openVideo(file: string, signal: AbortSignal, path = file): Promise<Video> {
  return { path, file, probe: await probe(path, file, signal) }
}

export const isPictures = ({ codec }: SubtitleStream): boolean =>
  ['hdmv_pgs_subtitle', 'dvd_subtitle', 'dvb_subtitle', 'xsub'].includes(codec)

/** A track's flags, in the order in which they appear in a file's name. */
export function trackFlags(has: Record<'sdh' | 'forced' | 'commentary', boolean>): string[] {
  return (['sdh', 'forced', 'commentary'] as const).filter((flag) => has[flag])
}

function chineseScriptSuffix(title: string): string {
  if (/traditional|繁/i.test(title)) return '-Hant'
  return /simplified|[简簡]/i.test(title) ? '-Hans' : ''
}

/**
 * The subtitle streams. Flags also come from titles, since many files mark a forced or SDH track only there.
 */
export function subtitlesOf({ streams }: Probe): SubtitleStream[] {
  return streams
    .filter(({ type }) => type === 'subtitle')
    .map((stream) => {
      const { title = '', language = '', [FULL_LANGUAGE_TAG.toLowerCase()]: full } = stream.tags
      const tag = canonicalTag(full ?? language)
      const isForced =
        stream.dispositions.includes('forced') ||
        /(?<!non[- ]?|not |un)forced|^signs\b|\bsigns\W+songs\b/i.test(title)
      const isCaptions = stream.dispositions.includes('hearing_impaired') || /\b(?:SDH|CC)\b/.test(title)
      const isCommentary = stream.dispositions.includes('comment') || /\bcommentary\b/i.test(title)
      const script = tag === 'zh' ? chineseScriptSuffix(title) : ''
      return {
        ...stream,
        locale: tag && !/^(?:und|mul|mis|zxx|unk)$/.test(tag) ? tag + script : undefined,
        flags: trackFlags({ sdh: isCaptions, forced: isForced, commentary: isCommentary }),
        format: TEXT_FORMATS[stream.codec],
      }
    })
}
