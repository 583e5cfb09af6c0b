// Detects whether a file holds chapters, descriptions or metadata instead of subtitles, if no rule states it.
import { posix } from 'node:path'
import { isMediaFile } from '../../inputs/media-files.ts'
import { KIND_WORDS, titlesOfMedia, titlesOfSubtitle, wordsBesideLanguage } from '../../media/titles.ts'
import { durationMs, showsText } from '../../subtitles/cues.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { isSpeech, TRACK_KINDS, type TrackKind } from '../../subtitles/track-kinds.ts'
import { withoutExtension } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import type { SubtitleFile } from '../discover/subtitle-file.ts'

/** The text of a WebVTT cue, unparsed: a parser would take JSON's `<` and `&` for markup. */
const PAYLOAD = /-->.*\n((?:.*\S.*(?:\n|$))+)/g
const SAMPLE_BYTES = 65_536
/** A line of a thumbnail track, a URL, or one of Able Player's selectors and commands. */
const DATA_LINE =
  /^(?:\S*#xywh=\S+|[^\n<>]+\.(?:jpe?g|png|webp|avif|gif)(?:[?#]\S*)?|(?:https?:\/\/|data:)\S+|[#.][a-z][\w-]*|PAUSE|FOCUS:\S+)$/
/** JSON or a JavaScript literal. `[Music]` and `{\an8}` are neither. */
const DATA_OBJECT = /^(?:\{\s*(?:["']|\w+\s*:|\})[^]*(?<=\})|\[\s*[{["\d][^]*\])$/

/** A cue of speech is rarely longer, and a chapter rarely shorter. */
const LONGEST_SPEECH_MS = 10_000
/** With fewer cues, chapters and descriptions can look like speech by chance. */
const ENOUGH_CUES = 8

function isData(payload: string): boolean {
  const text = payload.trim()
  return DATA_OBJECT.test(text) || text.split('\n').every((line) => DATA_LINE.test(line.trim()))
}

/** Whether most cues of a WebVTT file hold data for a program, and not text for viewers. */
export function holdsMetadata(bytes: Buffer): boolean {
  const text = bytes.subarray(0, SAMPLE_BYTES).toString().replace(/\r\n?/g, '\n')
  if (!/^\ufeff?\s*WEBVTT/.test(text)) return false
  const payloads = Array.from(text.matchAll(PAYLOAD), ([, payload = '']) => payload)
  return payloads.filter(isData).length > payloads.length / 2
}

/**
 * Whether the cues are short and fill most of the time. A lecture named "Job descriptions" is still speech.
 */
function looksLikeSpeech({ cues }: SubtitleDocument, minCues: number): boolean {
  const shown = cues.filter(showsText)
  const durations = shown.map(durationMs).sort((a, b) => a - b)
  const spanMs = (shown.at(-1)?.endMs ?? 0) - (shown[0]?.startMs ?? 0)
  const shownMs = durations.reduce((sum, ms) => sum + ms, 0)
  const medianMs = durations[durations.length >> 1] ?? 0
  return shown.length >= minCues && medianMs <= LONGEST_SPEECH_MS && shownMs >= spanMs / 2
}

/** Whether the folder has a video or captions with the same title: `talk.mp4` for `talk-chapters.vtt`. */
async function hasSameTitleBeside({ files }: Project, { file, locale }: SubtitleFile): Promise<boolean> {
  const title = titlesOfSubtitle(file, locale).at(-1)
  return (await files.list(posix.dirname(file))).files.some((name) => {
    if (isMediaFile(name)) return titlesOfMedia(name).at(-1) === title
    if (!isSubtitleFile(name) || !name.toLowerCase().startsWith(title?.split(' ')[0] ?? '')) return false
    const [full = '', bare = full] = titlesOfSubtitle(name, locale)
    return bare === title && isSpeech(KIND_WORDS.get(full.split(' ').at(-1) ?? ''))
  })
}

/** The kind that the last word of the name states, with that word, or else the kind that a folder states. */
function kindInPath({ file, locale }: SubtitleFile): { kind?: TrackKind; word?: string } {
  const word = wordsBesideLanguage(withoutExtension(posix.basename(file)), locale).at(-1) ?? ''
  if (KIND_WORDS.has(word)) return { kind: KIND_WORDS.get(word), word }
  const kind = posix
    .dirname(file)
    .split('/')
    .slice(-2)
    .map((name) => KIND_WORDS.get(name.toLowerCase()))
    .find((found) => found === 'chapters' || found === 'descriptions')
  return { kind }
}

/** For a file that a rule matches, the word `captions` in its name has the effect of the `.cc` flag. */
export const captionsByName = (name: SubtitleFile): TrackKind | undefined =>
  name.isPlaced && kindInPath(name).kind === 'captions' ? 'captions' : undefined

/** Returns undefined for subtitles and captions. */
export async function detectKind(
  project: Project,
  name: SubtitleFile,
  document: SubtitleDocument,
): Promise<TrackKind | undefined> {
  const stated = /^kind: *(\w+)/im.exec(document.format === 'vtt' ? document.frame.header : '')?.[1]
  const inHeader = TRACK_KINDS.find((kind) => kind === stated?.toLowerCase())
  if (!isSpeech(inHeader)) return inHeader

  const { kind, word } = kindInPath(name)
  if (isSpeech(kind)) return undefined
  if (posix.basename(name.file).toLowerCase().includes(`.${word}.`)) return kind
  // Speech overrules the path here. A lecture taken for metadata would never be translated, and a course may
  // keep its lessons in `chapters/`.
  if (kind === 'metadata' || word === undefined) return looksLikeSpeech(document, 1) ? undefined : kind
  const isCertain = !looksLikeSpeech(document, ENOUGH_CUES) || (await hasSameTitleBeside(project, name))
  return isCertain ? kind : undefined
}
