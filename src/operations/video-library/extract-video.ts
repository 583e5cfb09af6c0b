import { resolve } from 'node:path'
import { type CuesmithError, toCuesmithError } from '../../errors.ts'
import type { Journal } from '../../fs/journal.ts'
import { writeJournalled } from '../../fs/write-journalled.ts'
import { isPictures, openVideo, type SubtitleStream, subtitlesOf } from '../../media/probe.ts'
import { readTracks } from '../../media/read-tracks.ts'
import { detectTrackLanguage, isIn, sidecarPath } from './sidecars.ts'

interface ExtractOptions {
  /** The video's path as if it lay where its tracks are to go. */
  destination: string
  only?: string[]
  force: boolean
  /** Absent in a dry run. */
  journal: Journal | undefined
  signal: AbortSignal
}

export interface ExtractedTrack {
  stream: SubtitleStream
  locale: string | undefined
  /** Absent for a track that is skipped. */
  output?: string
  skipped?: 'bitmap' | 'empty' | 'unsupported'
  error?: CuesmithError
}

export async function extractVideo(
  file: string,
  { destination, only, force, journal, signal }: ExtractOptions,
): Promise<ExtractedTrack[]> {
  const video = await openVideo(file, signal)
  const isWanted = (locale: string | undefined): boolean =>
    only?.some((wanted) => isIn(locale, wanted)) ?? true
  const streams = subtitlesOf(video.probe).filter(({ locale }) => locale === undefined || isWanted(locale))
  const texts = streams.filter(({ format }) => format)
  const contents = await readTracks(video, texts, signal)
  const taken = new Set<string>()
  const tracks: ExtractedTrack[] = []
  for (const stream of streams) {
    const content = contents[texts.indexOf(stream)]
    if (!content?.length) {
      const skipped = content ? 'empty' : isPictures(stream) ? 'bitmap' : 'unsupported'
      tracks.push({ stream, locale: stream.locale, skipped })
      continue
    }
    const locale = stream.locale ?? (await detectTrackLanguage(content, `track.${stream.format}`))
    if (!isWanted(locale)) continue
    const pathFor = (number: number): string =>
      sidecarPath(destination, { locale, flags: stream.flags }, stream.format ?? '', number)
    let number = 0
    while (taken.has(pathFor(number))) number++
    const output = pathFor(number)
    taken.add(output)
    const writing = journal && writeJournalled(journal, resolve(output), content, force)
    tracks.push({
      stream,
      locale,
      output,
      error: await writing?.then(
        () => undefined,
        (error: unknown) => toCuesmithError(error, output),
      ),
    })
  }
  return tracks
}
