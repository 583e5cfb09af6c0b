// Writes a Matroska file from the streams of others, with no re-encoding, and proves that nothing was lost.
import { join } from 'node:path'
import { fingerprint } from '../text/fingerprint.ts'
import { FfmpegFailure, inputArguments, runFfmpeg } from './ffmpeg.ts'
import { probe, type Probe, type Stream, type Video } from './probe.ts'

/** A stream of the new file. */
export interface Part {
  path: string
  stream: Pick<Stream, 'index' | 'type' | 'codec' | 'dispositions' | 'tags'> & Partial<Stream>
  /** A subtitle file, whose `tags` have to be written and whose times count from where a player starts. */
  isNew?: boolean
}

interface Remux {
  /** Gives the chapters and the file's own tags. */
  base: Video
  /** Tracks, then attachments. */
  parts: Part[]
  output: string
  /** A folder for cover art on its way. */
  scratch: string
  signal?: AbortSignal
}

const HASHING = ['-c', 'copy', '-f', 'streamhash', '-hash', 'murmur3', '-']
const isTrack = ({ stream: { type } }: Part): boolean => type !== 'attachment' && type !== 'picture'
const hashesIn = (output: string): string[] => output.match(/(?<=^\d+,\w,\w+=)\w+/gm) ?? []

function describe({ type, codec, dispositions, tags, headerHash }: Part['stream'], isNew = false): string {
  const { language = 'und', title, filename } = tags
  // ffmpeg may rewrite a track's set-up data into an equal form, but never a font.
  return JSON.stringify([
    type,
    codec,
    dispositions.toSorted(),
    language,
    title,
    filename,
    type === 'attachment' && !isNew ? headerHash : '',
  ])
}

/** Equal for two files with the same streams. Their bytes are no guide: a remux that is undone gives others. */
export function layoutOf({ streams }: Probe): string {
  return fingerprint(
    inMuxedOrder(streams.map((stream) => ({ path: '', stream })))
      .map(({ stream }) => describe(stream))
      .join(),
    32,
  )
}

async function verify({ base, parts, output, signal }: Remux, expected: string[]): Promise<Probe> {
  const made = await probe(output, base.file, signal)
  const differing = parts.findIndex(
    ({ stream, isNew }, at) =>
      !made.streams[at] || describe(made.streams[at], isNew) !== describe(stream, isNew),
  )
  if (differing >= 0 || made.streams.length !== parts.length)
    throw new FfmpegFailure(
      `stream ${Math.max(0, differing)} (${parts[differing]?.stream.codec ?? 'an extra one'}) would not be the same`,
    )
  if (made.chapters.join() !== base.probe.chapters.join())
    throw new FfmpegFailure('the chapters would not be the same')
  const maps = parts.flatMap((part, at) => (isTrack(part) ? ['-map', `0:${at}`] : []))
  const found = hashesIn(
    await runFfmpeg([...inputArguments(output), ...maps, ...HASHING], { signal, isStrict: true }),
  )
  if (found.length !== maps.length / 2 || found.join() !== expected.join())
    throw new FfmpegFailure('the new file does not have the same packets')
  return made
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
    for (const [name, value] of isNew || isPicture ? Object.entries(stream.tags) : [])
      options.push(`-metadata:s:${at}`, `${name}=${value}`)
  }
  const keeping = [
    '-map_metadata',
    '0',
    '-map_chapters',
    '0',
    '-c',
    'copy',
    '-avoid_negative_ts',
    'disabled',
    '-default_mode',
    'passthrough',
  ]
  // The packets are hashed as they are read, so the original is read once. A damaged one makes ffmpeg
  // complain and go on, and what it passes over would be gone.
  const hashing = [...parts.filter(isTrack).flatMap(mapOf), ...HASHING]
  const hashes = await runFfmpeg(
    ['-copyts', ...inputs, ...options, ...keeping, '-f', 'matroska', `file:${output}`, ...hashing],
    { signal, isStrict: true },
  )
  return verify(job, hashesIn(hashes))
}

/** In the order that a remux gives them. */
export function inMuxedOrder(parts: Part[]): Part[] {
  const rank = (part: Part): number => (isTrack(part) ? 0 : part.stream.type === 'attachment' ? 1 : 2)
  return parts.toSorted((a, b) => rank(a) - rank(b))
}
