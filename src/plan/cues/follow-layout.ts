// An editor that rewraps a cue has not reworded it. The new line breaks are kept, and the words stay the engine's.
import { type Entry, hasOwnPlace } from '../../store/translation-record.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import type { MarkupCodec } from './markup-codec.ts'
import { recordOutput } from './text-changes.ts'

/** Gives the engine's text the layout of `markup`, which has the same words. Returns false if it cannot hold that. */
export function followLayout(entry: Entry, markup: string, codec: MarkupCodec): boolean {
  const isShownBy = (text: string | undefined): boolean =>
    codec.engineText({ source: entry.source, text })?.normalize() === markup.normalize()
  if (isShownBy(entry.text)) return true
  // Parsing numbers the tags in order, and a translation may have the source's tags in another order.
  const tags = entry.text?.match(NUMBERED_TAGS) ?? []
  const text = codec.tagged(markup).text.replace(NUMBERED_TAGS, (tag) => tags.shift() ?? tag)
  if (entry.text === undefined || !isShownBy(text)) return false
  recordOutput(entry, codec)
  entry.text = text
  return true
}

/** For an edit that only rewraps the engine's text, as the studio and earlier releases record them. */
export function foldLayoutEdit(entry: Entry, codec: MarkupCodec): void {
  const { edit } = entry
  const [only] = edit?.cues ?? []
  if (!edit || edit.cues.length !== 1 || edit.merge || only?.text === undefined) return
  const engineText = codec.engineText(entry)
  if (only.text === engineText || !codec.hasSameWords(only.text, engineText)) return
  if (!followLayout(entry, only.text, codec)) return
  entry.edit = hasOwnPlace(only) ? { ...edit, cues: [{ ...only, text: undefined }] } : undefined
}
