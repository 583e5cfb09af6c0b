// Which of a video's subtitles, beside it or inside it, to translate from.
import { relative } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { openVideo, type SubtitleStream, subtitlesOf } from '../../media/probe.ts'
import { readTracks } from '../../media/read-tracks.ts'
import { SUBTITLE_EXTENSIONS } from '../../subtitles/format-names.ts'
import { readSubtitleBytes } from '../../subtitles/read-bytes.ts'
import { extensionOf } from '../../text/paths.ts'
import { detectTrackLanguage, isIn, type Sidecar, sidecarPath } from './sidecars.ts'

export interface Candidate extends Omit<Sidecar, 'path'> {
  /** The sidecar's path, or the video's with the track's number. */
  name: string
  isEmbedded: boolean
  extension: string
  /** Absent for pictures, and for what ffmpeg cannot read. */
  read?: () => Promise<Buffer>
}

interface VideoSubtitles {
  /** The best source first. */
  candidates: Candidate[]
  /** Why the tracks inside it are not known. */
  problem: CuesmithError | undefined
}

/** It does not hold the whole dialogue. */
const isPartial = ({ flags }: Candidate): boolean => flags.includes('forced') || flags.includes('commentary')

async function findEmbedded(file: string, signal: AbortSignal): Promise<Candidate[]> {
  const video = await openVideo(file, signal)
  const streams = subtitlesOf(video.probe)
  // Each reading passes over the whole file, so those that need their language detected are read together.
  const untagged = streams.filter(({ locale, format }) => format && !locale)
  let together: Promise<Buffer[]> | undefined
  const readerOf = (stream: SubtitleStream): (() => Promise<Buffer>) => {
    let alone: Promise<Buffer[]> | undefined
    return async () =>
      (untagged.includes(stream)
        ? (await (together ??= readTracks(video, untagged, signal)))[untagged.indexOf(stream)]
        : (await (alone ??= readTracks(video, [stream], signal)))[0]) ?? Buffer.alloc(0)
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

/** A full track in any language beats a forced one, which holds only signs and foreign lines, and a commentary. Then `preferred` decides. */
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

  const rank = (candidate: Candidate): number[] => {
    const { locale, isEmbedded, flags, extension } = candidate
    const preference = [
      ...preferred.map((wanted) => isIn(locale, wanted)),
      locale === undefined && !isEmbedded,
      true,
    ].indexOf(true)
    return [
      Number(isPartial(candidate)),
      preference,
      flags.length,
      Number(isEmbedded),
      isEmbedded ? 0 : SUBTITLE_EXTENSIONS.indexOf(extension),
    ]
  }
  const compare = (a: Candidate, b: Candidate): number =>
    rank(a)
      .map((value, at) => value - (rank(b)[at] ?? 0))
      .find(Boolean) ?? 0
  return { candidates: candidates.sort(compare), problem }
}

/** What the video has in the language, and else what to make it from. A forced track counts only where there is no other kind. */
export function chooseFor(
  candidates: Candidate[],
  to: string,
): { existing: Candidate[]; source: Candidate | undefined } {
  const source = candidates.find(({ read, locale }) => read && !isIn(locale, to))
  const existing = candidates.filter(
    (candidate) => isIn(candidate.locale, to) && (!isPartial(candidate) || !source || isPartial(source)),
  )
  return { existing, source }
}

/** As an input of `translate`, whose result goes beside the video under the video's name. */
export function toInput(video: string, candidate: Candidate, top: string): InputFile {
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
