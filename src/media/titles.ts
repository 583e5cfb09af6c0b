// Extracts a video's title from a file's name, by removing words for the language, the track and the
// rendition.
import { posix } from 'node:path'
import { MEDIA_EXTENSIONS } from '../inputs/media-files.ts'
import type { TrackKind } from '../subtitles/track-kinds.ts'
import { findLanguageSpans } from '../text/language-in-path.ts'
import { baseLanguage } from '../text/language.ts'
import { withoutExtension } from '../text/paths.ts'

const wordSet = (words: string): Set<string> => new Set(words.split(' '))

/** The words by which a name may state its track's kind. */
export const KIND_WORDS = new Map<string, TrackKind>([
  ['captions', 'captions'],
  ['chapters', 'chapters'],
  ['desc', 'descriptions'],
  ['description', 'descriptions'],
  ['descriptions', 'descriptions'],
  ['meta', 'metadata'],
  ['metadata', 'metadata'],
])

/** Words that describe a track or its maker, in the name of a subtitle or of its folder. */
const TRACK_WORDS = new Set([
  ...KIND_WORDS.keys(),
  ...wordSet('caption cc sdh forced sub subs subtitle subtitles track tracks srt vtt webvtt'),
  ...wordSet('transcript transcripts translation translations auto autogen generated orig whisper community'),
])
/** Generic names of a video whose title is in its folder's name. */
const MEDIA_WORDS = wordSet('video audio movie media index main master source original')
const RENDITION = /^(?:\d{3,4}p\d*|\d{3,4}x\d{3,4}|[248]k|u?hd|fhd|sd|[hx]26[45]|hevc|av1|vp9)$/

/** The words of a name in lower case, whatever separates them. */
export const wordsOf = (name: string): string[] =>
  name
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\d]+/gu) ?? []

export const isTrackWord = (word: string): boolean => TRACK_WORDS.has(word)

function dropLast(words: string[], isDropped: (word: string) => boolean): string[] {
  return words.slice(0, words.findLastIndex((word) => !isDropped(word)) + 1)
}

/** The words of a file's or folder's name, without the one that names the language `locale`. */
export function wordsBesideLanguage(name: string, locale: string): string[] {
  const spans = findLanguageSpans(`${name}.x`, [locale]).filter(
    ({ tag }) => baseLanguage(tag) === baseLanguage(locale),
  )
  const lastStart = spans.at(-1)?.start
  const span = spans.findLast(({ start }) => start === lastStart)
  return wordsOf(span ? `${name.slice(0, span.start)} ${name.slice(span.end)}` : name)
}

/** Whether a folder is named for a language or for subtitles, and so not for a video. */
export const isTrackFolder = (name: string, locale: string): boolean =>
  wordsBesideLanguage(name, locale).every(isTrackWord)

/**
 * The titles that a subtitle's video may have, longest first: "wwa captions" and "wwa" for
 * `wwa_captions_en.vtt`. The last is empty for a name with no title, such as `en.vtt`.
 */
export function titlesOfSubtitle(file: string, locale: string): string[] {
  const words = wordsBesideLanguage(withoutExtension(posix.basename(file)), locale)
  const bare = dropLast(words, (word) => isTrackWord(word) || MEDIA_EXTENSIONS.includes(word))
  return [...new Set([words, bare].map((each) => each.join(' ')))]
}

/** The same for media: "talk 720p" and "talk" for `talk-720p.mp4`, and "video" and "" for `video.mp4`. */
export function titlesOfMedia(file: string): string[] {
  const words = wordsOf(withoutExtension(posix.basename(file)))
  const bare = dropLast(words, (word) => RENDITION.test(word))
  const title = bare.every((word) => MEDIA_WORDS.has(word)) ? [] : bare
  return [...new Set([words, bare, title].map((each) => each.join(' ')))]
}
