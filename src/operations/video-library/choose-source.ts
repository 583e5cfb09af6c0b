// Chooses which of a video's subtitles, sidecar or embedded, to translate from.
import { relative } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { openVideo, type SubtitleStream, subtitlesOf } from '../../media/probe.ts'
import { readTracks } from '../../media/read-tracks.ts'
import { SUBTITLE_EXTENSIONS } from '../../subtitles/format-names.ts'
import { readSubtitleBytes } from '../../subtitles/read-bytes.ts'
import { extensionOf } from '../../text/paths.ts'
import { detectTrackLanguage, isTrackInLanguage, type Sidecar, sidecarPath } from './sidecars.ts'

export interface Candidate extends Omit<Sidecar, 'path'> {
  /** The sidecar's path, or the video's with the track's number. */
  name: string
  isEmbedded: boolean
  extension: string
  /** Undefined for a bitmap track, and for a format that ffmpeg cannot read. */
  read?: () => Promise<Buffer>
}

interface VideoSubtitles {
  /** The best source first. */
  candidates: Candidate[]
  /** Set if the video could not be read, so that only its sidecars are known. */
  problem: CuesmithError | undefined
}

/** A forced track has only signs and foreign lines, and a commentary is not the dialogue. */
const isPartial = ({ flags }: Candidate): boolean => flags.includes('forced') || flags.includes('commentary')

async function findEmbedded(file: string, signal: AbortSignal): Promise<Candidate[]> {
  const video = await openVideo(file, signal)
  const streams = subtitlesOf(video.probe)
  // Each read goes through the whole video, so all tracks whose language must be detected share one read.
  const untagged = streams.filter(({ locale, format }) => format && !locale)
  const readLazily = (group: SubtitleStream[]): (() => Promise<Buffer[]>) => {
    let contents: Promise<Buffer[]> | undefined
    return () => (contents ??= readTracks(video, group, signal))
  }
  const readUntagged = readLazily(untagged)
  const readerOf = (stream: SubtitleStream): (() => Promise<Buffer>) => {
    const group = untagged.includes(stream) ? untagged : [stream]
    const read = group === untagged ? readUntagged : readLazily(group)
    return async () => (await read())[group.indexOf(stream)] ?? Buffer.alloc(0)
  }
  return streams.map((stream) => {
    const { index, locale, flags, format } = stream
    return {
      name: `${file}/track-${index}.${format}`,
      isEmbedded: true,
      extension: format ?? '',
      locale,
      flags,
      read: format && readerOf(stream),
    }
  })
}

/** A sort key: the lower value wins, and the first difference decides. */
function rankOf(candidate: Candidate, preferred: string[]): number[] {
  const { locale, isEmbedded, flags, extension } = candidate
  // The preferred languages in order, then a sidecar in an unknown language, then the rest.
  const languageRank = [
    ...preferred.map((wanted) => isTrackInLanguage(locale, wanted)),
    locale === undefined && !isEmbedded,
    true,
  ].indexOf(true)
  return [
    Number(isPartial(candidate)),
    languageRank,
    flags.length,
    Number(isEmbedded),
    isEmbedded ? 0 : SUBTITLE_EXTENSIONS.indexOf(extension),
  ]
}

/** A complete track in any language ranks above a partial one. After that, `preferred` decides. */
export async function listSubtitles(
  video: string,
  sidecars: Sidecar[],
  preferred: string[],
  signal: AbortSignal,
): Promise<VideoSubtitles> {
  let problem: CuesmithError | undefined
  const embedded = await findEmbedded(video, signal).catch((error: unknown) => {
    if (!(error instanceof CuesmithError) || signal.aborted) throw error
    problem = error
    return []
  })
  const beside = sidecars.map(({ path, locale, flags }): Candidate => ({
    name: path,
    isEmbedded: false,
    extension: extensionOf(path),
    locale,
    flags,
    read: () => readSubtitleBytes(path, path),
  }))
  const candidates = [...beside, ...embedded]
  for (const candidate of candidates)
    if (candidate.read) candidate.locale ??= await detectTrackLanguage(await candidate.read(), candidate.name)

  const compare = (a: Candidate, b: Candidate): number => {
    const other = rankOf(b, preferred)
    const differences = rankOf(a, preferred).map((value, index) => value - (other[index] ?? 0))
    return differences.find(Boolean) ?? 0
  }
  return { candidates: candidates.sort(compare), problem }
}

/**
 * Returns the tracks that are in `to` already, and the best source to translate from. A partial track in
 * `to` does not count if there is a complete source.
 */
export function chooseSourceFor(
  candidates: Candidate[],
  to: string,
): { existing: Candidate[]; source: Candidate | undefined } {
  const source = candidates.find(({ read, locale }) => read && !isTrackInLanguage(locale, to))
  const existing = candidates.filter(
    (candidate) =>
      isTrackInLanguage(candidate.locale, to) && (!isPartial(candidate) || !source || isPartial(source)),
  )
  return { existing, source }
}

/** Makes the candidate an input of `translate`, so that its translation is named after the video and put beside it. */
export function toTranslateInput(video: string, candidate: Candidate, top: string): InputFile {
  const { name, isEmbedded, extension, read = () => Promise.resolve(Buffer.alloc(0)) } = candidate
  const place = sidecarPath(video, candidate, extension)
  return {
    name,
    origin: isEmbedded ? 'archive' : 'found',
    folder: top,
    relative: relative(top, place),
    read,
  }
}
