// The JavaScript module that a subtitle is imported as.
import { join } from 'node:path'
import { type CuesmithError, describeError } from '../../src/errors.ts'
import { type BundledTrack, toTranscripts } from '../../src/operations/bundler/index.ts'
import { SUBTITLE_EXTENSIONS } from '../../src/subtitles/format-names.ts'

const UNKNOWN_TO_BUNDLERS = SUBTITLE_EXTENSIONS.filter((extension) => extension !== 'vtt')

/** A `?` starts a query if it follows an extension, as in `App.vue?lang.srt`. Any other is part of the name. */
const OTHER_QUERY = String.raw`[^?]*\.[a-z]\w{0,5}\?(?!(?:tracks|transcript)$)`

/** Bundlers already give a plain `.vtt` import a meaning, and `?raw` and `?url` keep theirs. */
export const TRACKS_ID = new RegExp(
  `^(?!${OTHER_QUERY})[^\\0]*\\.(?:(?:${UNKNOWN_TO_BUNDLERS.join('|')})(?:\\?(?:tracks|transcript))?|vtt\\?(?:tracks|transcript))$`,
  'i',
)
export const TRACKS_EXTENSIONS = SUBTITLE_EXTENSIONS.join('|')
export const TRACKS_QUERY = /\?(?:tracks|transcript)$/

/** What an app imports for the list of all tracks. */
export const LIST_SPECIFIER = 'virtual:cuesmith/tracks'
/** By Rollup's convention, the NUL keeps other plugins from looking for a file. */
export const LIST_ID = `\0${LIST_SPECIFIER}`
/** Every module that the plugin writes. */
export const MODULE_ID = new RegExp(`${TRACKS_ID.source}|^\\0${LIST_SPECIFIER}$`, 'i')

/** `id` may also be its query alone. */
export const isTranscriptId = (id: string): boolean => id.endsWith('?transcript')

function writeTracks<T extends BundledTrack>(tracks: T[], urlOf: (track: T) => string): string {
  const items = tracks
    .filter(({ isAwaited }) => !isAwaited)
    .map((track) => `  { src: ${urlOf(track)}, ${JSON.stringify(track.attributes).slice(1, -1)} },\n`)
  return `[\n${items.join('')}]`
}

/** `urlOf` returns a JavaScript expression. */
export function writeModule<T extends BundledTrack>(tracks: T[], urlOf: (track: T) => string): string {
  return `export default ${writeTracks(tracks, urlOf)}\n`
}

/** The tracks of every video, by its source's path. A translation that has lost its source has none. */
export function writeListModule<T extends BundledTrack>(
  sources: { key: string; tracks: T[] }[],
  urlOf: (track: T) => string,
): string {
  const entries = sources
    .filter(({ tracks }) => tracks.length > 0)
    .map(({ key, tracks }) => `${JSON.stringify(key)}: ${writeTracks(tracks, urlOf)},\n`)
  return `export default {\n${entries.join('')}}\n`
}

/** The words are in the module itself, so that a page can render them on the server. */
export function writeTranscriptModule(tracks: BundledTrack[]): string {
  // Bundlers replace names such as `import.meta.env` even in strings, and a page may inline the script.
  const code = JSON.stringify(toTranscripts(tracks)).replace(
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
