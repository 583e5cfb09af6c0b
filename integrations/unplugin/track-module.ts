// The JavaScript module that a subtitle is imported as.
import { join } from 'node:path'
import { type CuesmithError, describeError, notFound } from '../../src/errors.ts'
import {
  attributesOf,
  type Delivery,
  toDelivery,
  type TrackAttributes,
} from '../../src/pipeline/deliver/deliver.ts'
import { expectedTracks } from '../../src/pipeline/discover/assign-tracks.ts'
import { membersOf, type TrackSet } from '../../src/pipeline/discover/track-sets.ts'
import type { Run } from '../../src/pipeline/run.ts'
import type { SetOutcome } from '../../src/pipeline/update/update-set.ts'
import { SUBTITLE_EXTENSIONS } from '../../src/subtitles/format-names.ts'
import { isSameName } from './bundler-paths.ts'

const UNKNOWN_TO_BUNDLERS = SUBTITLE_EXTENSIONS.filter((extension) => extension !== 'vtt')

/** Bundlers already give a plain `.vtt` import a meaning, and `?raw` and `?url` keep theirs. */
export const TRACKS_ID = new RegExp(
  `^[^\\0?]*\\.(?:(?:${UNKNOWN_TO_BUNDLERS.join('|')})(?:\\?tracks)?|vtt\\?tracks)$`,
  'i',
)
export const TRACKS_EXTENSIONS = SUBTITLE_EXTENSIONS.join('|')
export const TRACKS_QUERY = /\?tracks$/

export interface BundledTrack extends Delivery {
  /** The subtitle that it is made from. */
  file: string
  attributes: TrackAttributes
}

export function toBundledTracks({ tracks }: SetOutcome): BundledTrack[] {
  return tracks.flatMap((track) => {
    const delivery = toDelivery(track, 'vtt')
    return delivery ? { ...delivery, file: track.name.file, attributes: attributesOf(track.name) } : []
  })
}

export const trackOf = <T extends BundledTrack>(tracks: T[], file: string): T | undefined =>
  tracks.find((track) => isSameName(track.file, file))

/** `urlOf` gives a JavaScript expression. */
export function writeModule<T extends BundledTrack>(tracks: T[], urlOf: (track: T) => string): string {
  const items = tracks.map(
    (track) => `  { src: ${urlOf(track)}, ${JSON.stringify(track.attributes).slice(1, -1)} },\n`,
  )
  return `export default [\n${items.join('')}]\n`
}

/** Bundlers show a message and a place, and know nothing of hints. */
export function toBundlerError(errors: CuesmithError[], root: string): Error {
  const error = new Error(errors.map(describeError).join('\n'))
  // The fault is in the user's files, so our own stack would only bury the message.
  error.stack = `${error.name}: ${error.message}`
  const [{ code, file, line } = {}] = errors
  if (file === undefined || line === undefined) return Object.assign(error, { code })
  const id = join(root, file)
  return Object.assign(error, { code, id, loc: { file: id, line, column: 0 } })
}

/** The set of a file that is one of its subtitles, or a translation that is yet to be written. */
export async function findSet(run: Run, file: string): Promise<TrackSet> {
  const [set] = await run.discover([file])
  if (
    set &&
    [...membersOf(set), ...expectedTracks(run.project, set)].some((name) => isSameName(name.file, file))
  )
    return set
  throw toBundlerError([notFound(file)], run.project.root)
}
