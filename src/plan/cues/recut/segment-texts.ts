// Finds which words of a cue's translation belong to each segment of its source.
import type { Entry, SegmentText } from '../../../store/translation-record.ts'
import { joinLines } from '../../../subtitles/break-points.ts'
import { type Segment, splitIntoSegments, wholeText } from '../../../subtitles/segments.ts'
import { stripBidi } from '../../../text/bidi.ts'
import { hasSameTags, stripTags } from '../../../text/numbered-tags.ts'
import { wordingOf } from '../../../text/wording.ts'
import { applyWordRules } from '../../../translate/word-rules.ts'
import type { LocaleSettings } from '../../locale-settings.ts'
import { type MarkupCodec, showsEngineText } from '../markup-codec.ts'
import { partialOf } from '../partial.ts'
import { splitIntoPieces } from '../pieces.ts'
import { respread } from './respread.ts'

export interface RecutTools {
  codec: MarkupCodec
  settings: LocaleSettings
  segmentsOf: (entry: Entry) => Segment[]
}

function cutLike(text: string, segments: Segment[], settings: LocaleSettings): string[] | undefined {
  if (text === '') return segments.map(() => '')
  if (segments.length === 1) return [joinLines(text.split('\n'))]
  const own = splitIntoSegments(text, settings.locale).map(wholeText)
  const hasOwnTags = (piece: string, index: number): boolean =>
    piece === stripTags(piece) || hasSameTags(segments[index]?.text ?? '', piece)
  if (own.length === segments.length && own.every(hasOwnTags)) return own
  let to = 0
  const places = segments.map(wholeText).map((source) => ({ source, from: to, to: (to += source.length) }))
  return respread([{ from: 0, to, text }], places, settings)
}

/** The engine's words as the file shows them. */
export const asShown = (text: string, { replacements }: LocaleSettings): string =>
  applyWordRules(text, replacements)

/** A person's words count as an edit only where they differ from the engine's. */
export function toSegmentText(
  text: string | undefined,
  shown: string | undefined,
  settings: LocaleSettings,
): SegmentText {
  const wording = (of: string): string => wordingOf(stripTags(of))
  const isEngines =
    shown === undefined || (text !== undefined && wording(shown) === wording(asShown(text, settings)))
  return { text, edit: isEngines ? undefined : shown }
}

/** What a person's edit shows for each segment of `members`, which are one entry or those of a merge. */
function cutEdit(members: Entry[], { codec, settings, segmentsOf }: RecutTools): string[] | undefined {
  const cues = members.flatMap((entry) => entry.edit?.cues.map(({ text }) => ({ text, entry })) ?? [])
  if (cues.length > 0 && cues.every(({ text }) => text === undefined)) return undefined
  const texts = cues.map(({ text, entry }) =>
    stripBidi(codec.tagged(text ?? codec.engineText(entry) ?? '').text),
  )
  const segments = members.flatMap(segmentsOf)
  const text = texts.join('\n')
  // Tags can be carried only if they stand for the source's.
  const hasSourceTags = members.length === 1 && hasSameTags(segments.map(wholeText).join(''), text)
  return (
    (hasSourceTags ? cutLike(text, segments, settings) : undefined) ??
    cutLike(stripTags(text), segments, settings)
  )
}

/** `members` are the entries that a person has merged with this one, or else only itself. */
export function segmentTextsOf(entry: Entry, members: Entry[], tools: RecutTools): SegmentText[] {
  const { settings, segmentsOf } = tools
  const segments = segmentsOf(entry)
  const partial = showsEngineText(entry) ? partialOf(entry, segments.length) : undefined
  if (partial) return partial
  const own = entry.raw ?? entry.text
  const texts =
    own === undefined
      ? undefined
      : (splitIntoPieces(entry, segments.length) ?? cutLike(stripBidi(own), segments, settings))
  const first = members.slice(0, members.indexOf(entry)).flatMap(segmentsOf).length
  const shown = entry.edit && cutEdit(members, tools)?.slice(first)
  return segments.map((_, index) => toSegmentText(texts?.[index], shown?.[index], settings))
}
