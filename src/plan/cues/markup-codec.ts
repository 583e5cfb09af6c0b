// Parses, serializes and compares the texts in a record.
import type { CueDetails, Edit, Translation } from '../../store/translation-record.ts'
import { joinLines } from '../../subtitles/break-points.ts'
import { mapText } from '../../subtitles/cues.ts'
import { FORMATS } from '../../subtitles/formats.ts'
import type { Cue, FormatName, Frame, Inline, TimeSpan } from '../../subtitles/model.ts'
import { silentContext } from '../../subtitles/parse-helpers.ts'
import { copyOuterMarkupChange, type TaggedText, toTaggedText } from '../../subtitles/tagged-text.ts'
import { stripBidi } from '../../text/bidi.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { memoise } from '../../text/memoise.ts'
import { hasSameTags, needsTranslation } from '../../text/numbered-tags.ts'
import { wordingOf } from '../../text/wording.ts'

/** A record's texts are markup in one format, such as `<i>Hello</i>` for SRT. */
export interface MarkupCodec {
  parse(markup: string): Inline[]
  /** Canonical: content that means the same is serialized alike. */
  serialize: (content: Inline[]) => string
  tagged(source: string): TaggedText
  /** The markup on one line, with single spaces and composed accents. */
  unwrap: (markup: string) => string
  /** Equal for two texts that differ only in their spacing, line breaks or Unicode form. */
  wording: (markup: string) => string
  hasSameWords(markup: string, other: string | undefined): boolean
  /** Equal for two source texts that the same translation fits. Line breaks and outer markup do not count. */
  key(source: string): string
  /** The engine's translation with the source's markup, or undefined while there is none. */
  engineText(translation: Translation & { source: string }): string | undefined
  /** Applies to a person's `words` the change of outer markup from the source `before` to the source `after`. */
  follow(words: string, before: string, after: string): string
  /** Equal for two spans that the format writes alike. */
  timeKey: (span: TimeSpan) => string
}

const LONG_CLOSING_TAG = /[<{]\/(?:bold|italics?|underline)[>}]/i
const ESCAPED_LONG_TAG = /(?:&lt;|&#123;)(?=\/(?:bold|italics?|underline)[>}])/gi

export function createMarkupCodec(formatName: FormatName, fps?: number): MarkupCodec {
  const format = FORMATS[formatName]
  const tickMs = format.tickMs?.(fps) ?? 1
  const toTicks = (ms: number): number => Math.round(Math.max(0, ms) / tickMs)
  const parse = (markup: string): Inline[] => format.readMarkup(markup)
  const serialize = (content: Inline[]): string => format.writeMarkup(content, true)
  // Round-trip through the parser, so that the result equals what is later read from the file.
  const roundTrip = (content: Inline[]): string => serialize(parse(serialize(content)))
  // Some editors save accents apart from their letters. That must change no key, and hide no glossary term.
  const toTagged = (content: Inline[]): TaggedText =>
    toTaggedText(mapText(content, (text) => text.normalize()))
  const tagged = memoise((source) => toTagged(parse(source)))
  // Keys keep to the first release's reading of tags, so that a better reading makes no record stale.
  const firstTagged = memoise((source) =>
    /[<{]/.test(source)
      ? toTagged(format.readMarkup(source, { ...silentContext(), isFirstReading: true }))
      : tagged(source),
  )

  /** Puts the source's markup into a translation, whose numbered tags may be those of the first reading. */
  function restore(source: string, translation: string): string {
    const unit = tagged(source)
    const first = firstTagged(source)
    const isOfFirst =
      first.text !== unit.text &&
      hasSameTags(first.text, translation) &&
      (!hasSameTags(unit.text, translation) || LONG_CLOSING_TAG.test(translation))
    if (!isOfFirst) return roundTrip(unit.restore(translation))
    // Such tags were sent as text, and written to the file unescaped.
    const written = serialize(first.restore(translation)).replace(ESCAPED_LONG_TAG, (escape) =>
      escape === '&lt;' ? '<' : '{',
    )
    return serialize(parse(written))
  }
  const unwrap = memoise((markup) =>
    serialize(mapText(parse(markup), (text) => joinLines(stripBidi(text).normalize().split('\n')))),
  )
  const wording = memoise((markup) => wordingOf(unwrap(markup)))
  return {
    parse,
    serialize,
    tagged,
    unwrap,
    wording,
    hasSameWords: (markup, other) =>
      markup === other || (other !== undefined && wording(markup) === wording(other)),
    key: memoise((source) => firstTagged(source).text.replace(/\s{2,}|[^\S ]/g, ' ')),
    engineText({ source, text }) {
      // Every word of the cue was one to remove.
      if (text === '') return ''
      const unit = tagged(source)
      const translation = text ?? (needsTranslation(unit.text) ? undefined : unit.text)
      return translation === undefined ? undefined : restore(source, translation)
    },
    follow(words, before, after) {
      const followed = copyOuterMarkupChange(
        parse(words),
        { before: parse(before), after: parse(after) },
        serialize,
      )
      return followed ? roundTrip(followed) : words
    },
    timeKey: ({ startMs, endMs }) => `${toTicks(startMs)} ${toTicks(endMs)}`,
  }
}

/** What a cue has besides times and text. Numeric ids are left out, since they change with every insertion. */
export function detailsOf({ native }: Cue): CueDetails | undefined {
  const id = /^[\s\d]*$/.test(native?.id ?? '') ? undefined : native?.id
  const { settings, comments, group } = native ?? {}
  return (id ?? settings ?? comments ?? group) === undefined ? undefined : { id, settings, comments, group }
}

/** Stands in a record's `wrote` for a cue that had no details. */
export const NO_DETAILS = 'plain'

export function detailsFingerprint(details: CueDetails | undefined): string | undefined {
  const values = [details?.id, details?.settings, details?.comments, details?.group]
  return values.some((value) => value !== undefined) ? fingerprint(JSON.stringify(values)) : undefined
}

export function frameFingerprint({ header, footer }: Frame): string | undefined {
  const parts = [header.trim(), footer.trim()]
  return parts.some(Boolean) ? fingerprint(JSON.stringify(parts)) : undefined
}

/** The words that a person wrote in an edit. */
export function wordsOf(edit: Edit | undefined): string[] {
  return edit?.cues.flatMap(({ text }) => text ?? []) ?? []
}

/** Whether the engine's text is shown: a person may have changed only the times. */
export function showsEngineText({ edit }: Translation): boolean {
  return !edit || edit.cues.some(({ text }) => text === undefined)
}
