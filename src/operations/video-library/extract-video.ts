// `cuesmith extract`: writes the text subtitles that are embedded in videos to files.
import { join, resolve } from 'node:path'
import { type CuesmithError, toCuesmithError } from '../../errors.ts'
import { type Journal, openJournal } from '../../fs/journal.ts'
import { writeJournalled } from '../../fs/write-journalled.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { isPictures, openVideo, type SubtitleStream, subtitlesOf } from '../../media/probe.ts'
import { readTracks } from '../../media/read-tracks.ts'
import { findRoot } from '../../project/config/locate.ts'
import { type FileEvent, type FileOutcome, forEachFile } from '../for-each-file.ts'
import { detectTrackLanguage, isTrackInLanguage, sidecarPath } from './sidecars.ts'

export interface ExtractOptions {
  cwd: string
  videos: InputFile[]
  /** The languages to extract. By default, all. */
  only?: string[]
  /** A folder. By default, tracks are written beside their video. */
  output?: string
  /** Replace files that exist. */
  force?: boolean
  dryRun?: boolean
  signal: AbortSignal
  onProgress?: (event: FileEvent | { type: 'extracted'; file: string; tracks: ExtractedTrack[] }) => void
}

export interface ExtractedTrack {
  stream: SubtitleStream
  locale: string | undefined
  /** Undefined for a track that is skipped. */
  output?: string
  skipped?: 'bitmap' | 'empty' | 'unsupported'
  error?: CuesmithError
}

function skipReasonOf(stream: SubtitleStream, content: Buffer | undefined): ExtractedTrack['skipped'] {
  if (content) return 'empty'
  return isPictures(stream) ? 'bitmap' : 'unsupported'
}

/** Without a journal it is a dry run, and writes nothing. */
async function extractVideo(
  input: InputFile,
  journal: Journal | undefined,
  { only, output: folder = input.folder, force = false, signal }: ExtractOptions,
): Promise<ExtractedTrack[]> {
  const video = await openVideo(input.name, signal)
  const isWanted = (locale: string | undefined): boolean =>
    only?.some((wanted) => isTrackInLanguage(locale, wanted)) ?? true
  // An untagged track has to be read before its language is known.
  const streams = subtitlesOf(video.probe).filter(({ locale }) => locale === undefined || isWanted(locale))
  const textStreams = streams.filter(({ format }) => format)
  const contents = await readTracks(video, textStreams, signal)
  const taken = new Set<string>()
  const tracks: ExtractedTrack[] = []
  for (const stream of streams) {
    const content = contents[textStreams.indexOf(stream)]
    if (!content?.length) {
      tracks.push({ stream, locale: stream.locale, skipped: skipReasonOf(stream, content) })
      continue
    }
    const locale = stream.locale ?? (await detectTrackLanguage(content, `track.${stream.format}`))
    if (!isWanted(locale)) continue
    const pathFor = (number: number): string =>
      sidecarPath(join(folder, input.relative), { locale, flags: stream.flags }, stream.format ?? '', number)
    let number = 0
    while (taken.has(pathFor(number))) number++
    const output = pathFor(number)
    taken.add(output)
    try {
      if (journal) await writeJournalled(journal, resolve(output), content, force)
      tracks.push({ stream, locale, output })
    } catch (error) {
      tracks.push({ stream, locale, output, error: toCuesmithError(error, output) })
    }
  }
  return tracks
}

export function extractVideos(options: ExtractOptions): Promise<FileOutcome<ExtractedTrack[]>[]> {
  const journal = options.dryRun ? undefined : openJournal('extract', findRoot(options.cwd).root)
  async function extract(input: InputFile): Promise<ExtractedTrack[]> {
    const tracks = await extractVideo(input, journal, options)
    options.onProgress?.({ type: 'extracted', file: input.name, tracks })
    return tracks
  }
  return forEachFile(options.videos, extract, options)
}
