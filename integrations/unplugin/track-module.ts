// The JavaScript module that a subtitle is imported as.
import { join } from 'node:path'
import { type CuesmithError, describeError, notFound } from '../../src/errors.ts'
import type { BuiltTracks } from '../../src/pipeline/build-tracks.ts'
import { type Delivery, listDeliverables, toDelivery } from '../../src/pipeline/deliver/deliver.ts'
import type { TrackAttributes } from '../../src/pipeline/deliver/outputs.ts'
import type { Run } from '../../src/pipeline/run.ts'
import type { ResolvedConfig } from '../../src/project/config/schema.ts'
import { expectedTracks } from '../../src/project/discover/assign-tracks.ts'
import { membersOf, type TrackSet } from '../../src/project/discover/track-sets.ts'
import { SUBTITLE_EXTENSIONS } from '../../src/subtitles/format-names.ts'
import { toParagraphs } from '../../src/subtitles/paragraphs.ts'
import { parseSubtitle } from '../../src/subtitles/read.ts'
import { collapseRolling } from '../../src/subtitles/simplify.ts'
import { isSameName } from './bundler-paths.ts'

const UNKNOWN_TO_BUNDLERS = SUBTITLE_EXTENSIONS.filter((extension) => extension !== 'vtt')

/** Bundlers already give a plain `.vtt` import a meaning, and `?raw` and `?url` keep theirs. */
export const TRACKS_ID = new RegExp(
  `^[^\\0?]*\\.(?:(?:${UNKNOWN_TO_BUNDLERS.join('|')})(?:\\?(?:tracks|transcript))?|vtt\\?(?:tracks|transcript))$`,
  'i',
)
export const TRACKS_EXTENSIONS = SUBTITLE_EXTENSIONS.join('|')
export const TRACKS_QUERY = /\?(?:tracks|transcript)$/

/** `id` may also be its query alone. */
export const isTranscriptId = (id: string): boolean => id.endsWith('?transcript')

export interface BundledTrack extends Delivery {
  /** Such as `talk.fr.vtt`. */
  name: string
  /** The subtitle that it is made from. */
  file: string
  isBilingual: boolean
  attributes: TrackAttributes
}

export function toBundledTracks(config: ResolvedConfig, outcome: BuiltTracks): BundledTrack[] {
  return listDeliverables(config, outcome).map((deliverable) => {
    const { assetName, name, isBilingual, attributes } = deliverable
    return { ...toDelivery(deliverable, 'vtt'), name: assetName, file: name.file, isBilingual, attributes }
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

/** The words are in the module itself, so that a page can render them on the server. */
export function writeTranscriptModule(tracks: BundledTrack[]): string {
  const transcripts = tracks
    .filter(({ isBilingual, attributes }) => !isBilingual && attributes.kind !== 'metadata')
    .map(({ content, file, attributes: { srclang, label, dir } }) => {
      const { cues } = collapseRolling(parseSubtitle(content, `${file}.vtt`).document)
      return { srclang, label, dir, paragraphs: toParagraphs(cues) }
    })
  // Bundlers replace names such as `import.meta.env` even in strings, and a page may inline the script.
  const code = JSON.stringify(transcripts).replace(
    /<|(?<=import|process)\.|_(?=_VITE)/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  )
  return `export default ${code}\n`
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
