// Writes a Matroska file from the streams of others, without re-encoding, and verifies that nothing was lost.
import { join } from 'node:path'
import { fingerprint } from '../text/fingerprint.ts'
import { FfmpegFailure, inputArguments, runFfmpeg } from './ffmpeg.ts'
import { probe, type Probe, type Stream, type Video } from './probe.ts'

/** A stream of the new file. */
export interface Part {
  path: string
  stream: Pick<Stream, 'index' | 'type' | 'codec' | 'dispositions' | 'tags'> & Partial<Stream>
  /**
   * It comes from a subtitle file, so its `tags` must be written and its times are relative to the start of
   * playback.
   */
  isNew?: boolean
}

interface Remux {
  /** The video whose chapters and global tags are copied. */
  base: Video
  /** Tracks, then attachments. */
  parts: Part[]
  output: string
  /** A folder for temporary copies of cover art. */
  scratch: string
  signal?: AbortSignal
}

/** The tags of a track that was added from a sidecar: that file's name, and a hash of what it held. */
export const SIDECAR_TAG = 'cuesmith_sidecar'
export const CONTENT_TAG = 'cuesmith_content'

const HASHING = ['-c', 'copy', '-f', 'streamhash', '-hash', 'murmur3', '-']
/** Copies the first input's tags and chapters, and leaves packets, times and default flags as they are. */
const COPYING =
  '-map_metadata 0 -map_chapters 0 -c copy -avoid_negative_ts disabled -default_mode passthrough'.split(' ')
const isTrack = ({ stream: { type } }: Part): boolean => type !== 'attachment' && type !== 'picture'
const hashesIn = (output: string): string[] => output.match(/(?<=^\d+,\w,\w+=)\w+/gm) ?? []

function describe({ type, codec, dispositions, tags, headerHash }: Part['stream'], isNew = false): string {
  const { language = 'und', title, filename } = tags
  // Only attachments are compared by hash, because ffmpeg may rewrite a track's extradata in an equivalent
  // form.
  return JSON.stringify([
    type,
    codec,
    dispositions.toSorted(),
    language,
    title,
    filename,
    type === 'attachment' && !isNew ? headerHash : '',
    // A replaced track differs in nothing else, and a rollback has to tell the two files apart.
    ...(tags[CONTENT_TAG] === undefined ? [] : [tags[CONTENT_TAG]]),
  ])
}

/**
 * A hash of a file's list of streams. A hash of its bytes would not do, since undoing a remux does not
 * restore them.
 */
export function hashStreamList({ streams }: Probe): string {
  return fingerprint(
    inMuxedOrder(streams.map((stream) => ({ path: '', stream })))
      .map(({ stream }) => describe(stream))
      .join(),
    32,
  )
}

async function verify({ base, parts, output, signal }: Remux, expected: string[]): Promise<Probe> {
  const written = await probe(output, base.file, signal)
  const differing = parts.findIndex(
    ({ stream, isNew }, at) =>
      !written.streams[at] || describe(written.streams[at], isNew) !== describe(stream, isNew),
  )
  if (differing >= 0 || written.streams.length !== parts.length)
    throw new FfmpegFailure(
      `stream ${Math.max(0, differing)} (${parts[differing]?.stream.codec ?? 'an extra one'}) would not be the same`,
    )
  if (written.chapters.join() !== base.probe.chapters.join())
    throw new FfmpegFailure('the chapters would not be the same')
  const maps = parts.flatMap((part, at) => (isTrack(part) ? ['-map', `0:${at}`] : []))
  const found = hashesIn(
    await runFfmpeg([...inputArguments(output), ...maps, ...HASHING], { signal, isStrict: true }),
  )
  if (found.length !== maps.length / 2 || found.join() !== expected.join())
    throw new FfmpegFailure('the new file does not have the same packets')
  return written
}

/** Throws `FfmpegFailure` if `output` cannot be trusted. */
export async function remux(job: Remux): Promise<Probe> {
  const { base, parts, output, scratch, signal } = job
  const paths = [...new Set([base.path, ...parts.map(({ path }) => path)])]
  const inputs = paths.flatMap((path) => {
    const isLate = base.probe.startSeconds > 0 && parts.some((part) => part.path === path && part.isNew)
    return [...(isLate ? ['-itsoffset', String(base.probe.startSeconds)] : []), ...inputArguments(path)]
  })
  const mapOf = ({ path, stream }: Part): string[] => ['-map', `${paths.indexOf(path)}:${stream.index}`]

  const options: string[] = []
  for (const [at, part] of parts.entries()) {
    const { stream, isNew } = part
    const isPicture = stream.type === 'picture'
    if (isPicture) {
      // Mapped like the others, cover art would become a video track of one frame.
      const picture = `file:${join(scratch, `picture-${at}`)}`
      await runFfmpeg(
        [...inputArguments(part.path), '-map', `0:${stream.index}`, '-c', 'copy', '-f', 'rawvideo', picture],
        { signal },
      )
      options.push('-attach', picture)
    } else options.push(...mapOf(part))
    // Left to itself, ffmpeg makes the first track of each kind the default.
    if (isTrack(part)) options.push(`-disposition:${at}`, stream.dispositions.join('+') || '0')
    if (!isNew && !isPicture) continue
    for (const [name, value] of Object.entries(stream.tags))
      options.push(`-metadata:s:${at}`, `${name}=${value}`)
  }
  // The same run hashes the packets, so the original is read once. It is strict because ffmpeg skips a
  // damaged packet with only a message.
  const hashing = [...parts.filter(isTrack).flatMap(mapOf), ...HASHING]
  const hashes = await runFfmpeg(
    ['-copyts', ...inputs, ...options, ...COPYING, '-f', 'matroska', `file:${output}`, ...hashing],
    { signal, isStrict: true },
  )
  return verify(job, hashesIn(hashes))
}

/** Sorts parts as a remux does: tracks, attachments, then cover art. */
export function inMuxedOrder(parts: Part[]): Part[] {
  function rank(part: Part): number {
    if (isTrack(part)) return 0
    return part.stream.type === 'attachment' ? 1 : 2
  }
  return parts.toSorted((a, b) => rank(a) - rank(b))
}
