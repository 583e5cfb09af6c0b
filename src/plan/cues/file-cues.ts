// The cues of a translation file, and who wrote their words.
import type { CueDetails, Entry } from '../../store/translation-record.ts'
import { byStart, plainText } from '../../subtitles/cues.ts'
import type { Cue, SubtitleDocument, TimeSpan } from '../../subtitles/model.ts'
import { findAtLines, wasOutput } from '../policy.ts'
import { detailsOf, type MarkupCodec, wordsOf } from './markup-codec.ts'
import type { MatchedCue } from './timing-changes.ts'

/** A cue of a translation file, in the terms of a record. */
export interface FileCue extends TimeSpan {
  markup: string
  details: CueDetails | undefined
  isBlank: boolean
  line: number | undefined
}

export function toFileCues({ cues }: SubtitleDocument, codec: MarkupCodec): FileCue[] {
  return cues.toSorted(byStart).map((cue) => ({
    startMs: cue.startMs,
    endMs: cue.endMs,
    markup: codec.serialize(cue.content),
    details: detailsOf(cue),
    isBlank: plainText(cue.content) === '',
    line: cue.line,
  }))
}

/** The cues that a user has named by their lines. */
export function findCuesAtLines(lines: number[], cues: Cue[], file: string): Cue[] {
  // A cue's number stands on the line above its times.
  const firstLineOf = ({ line = Infinity, native }: Cue): number =>
    native?.id === undefined ? line : line - 1
  // Each cue reaches to the next. The last ends with the blank line after its text.
  const reaches = (cue: Cue, line: number): boolean =>
    cue !== cues.at(-1) || line <= (cue.line ?? 0) + (cue.native?.markup ?? '').split('\n').length + 1
  return findAtLines(lines, cues, { firstLineOf, reaches }, { file, noun: 'cue' })
}

/** Tells the engine's output from a person's words. Layout counts for nothing in that. */
export interface Authorship {
  /** The engine's present text for the entry. */
  engineText(entry: Entry): string | undefined
  /** Whether this is the engine's present text for the entry, or a person's. */
  isShown(entry: Entry, markup: string): boolean
  /** Whether cuesmith wrote this for the entry earlier, or is about to. */
  isOtherOutput(entry: Entry, markup: string): boolean
  /** Whether a person wrote this for the entry, and it has since been replaced. */
  wasReplaced(entry: Entry, markup: string): boolean
  /** Whether the record knows this as a text of the entry, whoever wrote it. */
  isKnown(entry: Entry, markup: string): boolean
}

export function createAuthorship(matches: MatchedCue[], codec: MarkupCodec): Authorship {
  const upcoming = new Map<Entry, (string | undefined)[]>()
  for (const { entry, source, reused } of matches) {
    if (reused) upcoming.set(entry, [codec.engineText({ ...reused, source }), ...wordsOf(reused.edit)])
    // The same change of markup may have been made in the source and in the translation.
    else if (source !== entry.source && codec.key(source) === codec.key(entry.source)) {
      upcoming.set(entry, [codec.engineText({ ...entry, source })])
    }
  }
  const outputs = new Map<Entry, string | undefined>()
  const engineText = (entry: Entry): string | undefined => {
    if (!outputs.has(entry)) outputs.set(entry, codec.engineText(entry))
    return outputs.get(entry)
  }
  const isAmong = (texts: (string | undefined)[], markup: string): boolean =>
    texts.some((text) => codec.hasSameWords(markup, text))
  const wasWritten = (entry: Entry, markup: string): boolean =>
    entry.wrote.length > 0 &&
    (wasOutput(entry, markup, codec.unwrap(markup)) ||
      isAmong(
        [...entry.former, ...entry.superseded].map((past) => codec.engineText(past)),
        markup,
      ))
  const isOtherOutput = (entry: Entry, markup: string): boolean =>
    isAmong(upcoming.get(entry) ?? [], markup) || wasWritten(entry, markup)
  const wasReplaced = (entry: Entry, markup: string): boolean => isAmong(entry.replaced, markup)
  const isShown = (entry: Entry, markup: string): boolean =>
    markup === engineText(entry) || isAmong([...wordsOf(entry.edit), engineText(entry)], markup)
  return {
    engineText,
    isShown,
    isOtherOutput,
    wasReplaced,
    isKnown: (entry, markup) =>
      isShown(entry, markup) || wasReplaced(entry, markup) || isOtherOutput(entry, markup),
  }
}
