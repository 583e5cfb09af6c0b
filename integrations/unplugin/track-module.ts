// The JavaScript module that a subtitle is imported as.
import { join } from 'node:path'
import { type CuesmithError, describeError } from '../../src/errors.ts'
import { type BundledTrack, toTranscripts } from '../../src/operations/bundler/index.ts'
import { SUBTITLE_EXTENSIONS } from '../../src/subtitles/format-names.ts'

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

/** `urlOf` returns a JavaScript expression. */
export function writeModule<T extends BundledTrack>(tracks: T[], urlOf: (track: T) => string): string {
  const items = tracks.map(
    (track) => `  { src: ${urlOf(track)}, ${JSON.stringify(track.attributes).slice(1, -1)} },\n`,
  )
  return `export default [\n${items.join('')}]\n`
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
