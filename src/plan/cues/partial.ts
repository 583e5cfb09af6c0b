// After a re-cut, a cue may hold one sentence that has a translation and one that is new. Only the new one is sent.
import type { Entry, SegmentText } from '../../store/translation-record.ts'
import type { FormatName } from '../../subtitles/model.ts'
import { joinSegments, type Segment, wholeText } from '../../subtitles/segments.ts'
import { breakLines, type LocaleSettings } from '../locale-settings.ts'
import { flagForReview } from '../policy.ts'
import { type MarkupCodec, showsEngineText, wordsOf } from './markup-codec.ts'
import { setEdit } from './record-cue-edits.ts'
import type { MatchedCue } from './timing-changes.ts'

/** Where the engine never translated a segment, a person's words stand in for its piece. */
export const pieceOf = ({ text, edit }: SegmentText): string | undefined => text ?? edit

export const isKnown = (known: SegmentText): boolean => pieceOf(known) !== undefined

/** Undefined if the entry is whole, or if new `removeWords` have changed the number of its segments. */
export function partialOf({ partial }: Entry, count: number): SegmentText[] | undefined {
  return partial?.length === count ? partial : undefined
}

/** The text that a person's words make with the engine's, or undefined if no segment has any. */
export function joinEdits(segments: Segment[], texts: SegmentText[]): string | undefined {
  if (texts.every(({ edit }) => edit === undefined)) return undefined
  return joinTexts(
    segments,
    texts.map(({ text = '', edit = text }) => edit),
  )
}

/** Leaves out the segments that have no text. */
export function joinTexts(segments: Segment[], texts: string[]): string {
  return joinSegments(
    segments.filter((_, index) => texts[index]),
    texts.filter(Boolean),
  ).trim()
}

/** A partial cue that is sent as a cue, and not as sentences. */
export interface OpenPart {
  /** From its first segment without a translation to its last. */
  source: string
  complete(reply: string): { text: string; edit: string | undefined }
}

export function openPartOf(entry: Entry, segments: Segment[]): OpenPart | undefined {
  const partial = partialOf(entry, segments.length)
  if (!partial) return undefined
  const first = partial.findIndex((known) => !isKnown(known))
  const end = partial.findLastIndex((known) => !isKnown(known)) + 1
  const open = segments.slice(first, end)
  return {
    source: joinTexts(open, open.map(wholeText)),
    complete(reply) {
      const displaced = partial.slice(first, end).flatMap(({ edit }) => edit || [])
      if (displaced.length > 0) flagForReview(entry, displaced)
      const texts = partial.toSpliced(first, end - first, { text: reply })
      const places = segments.toSpliced(first + 1, end - first - 1)
      const engineTexts = texts.map((known) => pieceOf(known) ?? '')
      return { text: joinTexts(places, engineTexts), edit: joinEdits(places, texts) }
    },
  }
}

/** Sets a person's words, given with numbered tags. They have come from other cues, so their lines are broken anew. */
export function setJoinedEdit(
  { entry, cue }: MatchedCue,
  words: string | undefined,
  { codec, format, settings }: { codec: MarkupCodec; format: FormatName; settings: LocaleSettings },
): void {
  if (words === undefined && showsEngineText(entry)) return
  const text =
    words && codec.engineText({ source: entry.source, text: breakLines(words, cue, format, settings) })
  if (text && codec.hasSameWords(text, wordsOf(entry.edit).join('\n'))) return
  const { review } = entry
  const single = entry.edit?.cues.length === 1 && !entry.edit.merge ? entry.edit : undefined
  if (text) setEdit(entry, { ...single, cues: [{ ...single?.cues[0], text }] })
  else setEdit(entry, text === '' ? { cues: [] } : undefined)
  // Nobody has looked at the cue, so a flag stays.
  Object.assign(entry, { review, unwritten: true })
}
