// The text of a source cue as an engine gets it, and its segments.
import type { Cue } from '../../subtitles/model.ts'
import { type Segment, splitIntoSegments } from '../../subtitles/segments.ts'
import { stripBidi } from '../../text/bidi.ts'
import { memoise } from '../../text/memoise.ts'
import { applyWordRules } from '../../translate/word-rules.ts'
import type { LocaleSettings } from '../locale-settings.ts'
import type { MarkupCodec } from './markup-codec.ts'

export interface Segmenter {
  textOf(source: string): string
  /** `cue` is given for a cue that the source still has. */
  segmentsOf(source: string, cue?: Cue): Segment[]
}

/** `from` is the source's language. Both methods take a cue's markup. */
export function createSegmenter(codec: MarkupCodec, from: string, { removals }: LocaleSettings): Segmenter {
  const textOf = (source: string): string => stripBidi(applyWordRules(codec.tagged(source).text, removals))
  const ofSpeech = memoise((source) => splitIntoSegments(textOf(source), from))
  return {
    textOf,
    segmentsOf: (source, cue) =>
      cue?.position?.point === undefined ? ofSpeech(source) : splitIntoSegments(textOf(source), from, true),
  }
}
