// Copies a record, and merges two versions of one.
import {
  type Edit,
  type EditedCue,
  engineFields,
  type Entry,
  type PastTranslation,
  type Translation,
  type TranslationRecord,
} from '../../store/translation-record.ts'
import { overlapMs } from '../../subtitles/cues.ts'
import { FORMATS } from '../../subtitles/formats.ts'
import type { FormatName } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'
import { gradeOf, isBetter } from '../../translate/grade.ts'
import { flagForReview, hasOneSidedEdit, pushUnique } from '../policy.ts'
import { createMarkupCodec, type MarkupCodec, wordsOf } from './markup-codec.ts'
import { matchEqual } from './match-source.ts'
import { recordOutput } from './text-changes.ts'
import { allSpans, asRemoved, isLive } from './timeline.ts'

/** A copy that can be changed freely, with its markup in `format`. */
export function copyRecord(record: TranslationRecord, format: FormatName): TranslationRecord {
  if (record.format === format) {
    const entries = record.entries.map((entry) => ({
      ...entry,
      partial: entry.partial?.slice(),
      extra: [...entry.extra],
      away: [...entry.away],
      retimed: [...entry.retimed],
      wrote: [...entry.wrote],
      replaced: [...entry.replaced],
      former: entry.former.map((past) => ({ ...past })),
      superseded: [...entry.superseded],
    }))
    return { ...record, wrote: [...record.wrote], entries }
  }
  const convert = (markup: string): string =>
    FORMATS[format].writeMarkup(FORMATS[record.format].readMarkup(markup), false)
  const convertCue = (cue: EditedCue): EditedCue => ({
    ...cue,
    text: cue.text && convert(cue.text),
    details: undefined,
  })
  const convertEdit = (edit: Edit | undefined): Edit | undefined =>
    edit && { ...edit, cues: edit.cues.map(convertCue) }
  const before = createMarkupCodec(record.format)
  const after = createMarkupCodec(format)
  const convertTranslation = <T extends PastTranslation>(past: T): T => {
    const source = convert(past.source)
    // Where the new format drops markup, the numbered tags of the translation have to go with it.
    const engineText = before.key(past.source) === after.key(source) ? undefined : before.engineText(past)
    const text =
      engineText === undefined || past.text === undefined ? past.text : after.tagged(convert(engineText)).text
    return {
      ...past,
      source,
      text,
      raw: text === past.text ? past.raw : undefined,
      edit: convertEdit(past.edit),
    }
  }
  const entries = copyRecord(record, record.format).entries.map((entry) => ({
    ...convertTranslation(entry),
    extra: entry.extra.map(convertCue),
    former: entry.former.map(convertTranslation),
    superseded: entry.superseded.map(convertTranslation),
  }))
  return { format, file: record.file, inline: record.inline, wrote: [], summary: record.summary, entries }
}

function isPreferred(translation: Translation, to: Translation): boolean {
  return (
    translation.text !== undefined && (to.text === undefined || isBetter(gradeOf(translation), gradeOf(to)))
  )
}

function addMissing<T>(into: T[], from: T[]): void {
  const present = new Set(into.map((item) => JSON.stringify(item)))
  into.push(...from.filter((item) => !present.has(JSON.stringify(item))))
}

/** If one branch reworded a source cue and the other corrected its translation, the correction is for the old text. */
function setAsideOutdated(reworded: Entry, other: Entry): void {
  const former = reworded.former.at(-1)
  const words = wordsOf(other.edit)
  const isUnseen =
    former && other.source !== former.source
      ? !other.former.some(({ source }) => source === former.source)
      : true
  if (
    !former ||
    !isUnseen ||
    words.length === 0 ||
    words.every((text) => wordsOf(reworded.edit).includes(text))
  )
    return
  former.edit = other.edit
  other.edit = undefined
  flagForReview(reworded, words)
}

function combineEntries(ours: Entry, theirs: Entry, codec: MarkupCodec): void {
  setAsideOutdated(ours, theirs)
  setAsideOutdated(theirs, ours)
  const isOtherSentence = JSON.stringify(ours.pieces) !== JSON.stringify(theirs.pieces)
  if (ours.text !== theirs.text || isOtherSentence) {
    const takesTheirs = isPreferred(theirs, ours)
    const other = takesTheirs ? ours : theirs
    if (ours.text !== theirs.text) recordOutput(other, codec)
    // Only planning can tell which version of the sentence the merged source has.
    if (isOtherSentence && other.text !== undefined)
      addMissing(ours.superseded, [{ source: other.source, ...engineFields(other) }])
    if (takesTheirs) Object.assign(ours, engineFields(theirs))
  }
  if (hasOneSidedEdit(ours, theirs, ({ edit }) => wordsOf(edit))) ours.unwritten = true
  // Where both sides corrected a cue, the translation file decides, and the other wording is kept.
  ours.edit ??= theirs.edit
  pushUnique(
    ours.replaced,
    ...theirs.replaced,
    ...wordsOf(theirs.edit).filter((words) => !wordsOf(ours.edit).includes(words)),
  )
  pushUnique(ours.wrote, ...theirs.wrote)
  ours.review ??= theirs.review
  if (ours.text === undefined) ours.partial ??= theirs.partial
  ours.unwritten ??= theirs.unwritten
  ours.added ??= theirs.added === undefined ? undefined : 0
  addMissing(ours.extra, theirs.extra)
  addMissing(ours.former, theirs.former)
  addMissing(ours.superseded, theirs.superseded)
  const known = new Set(allSpans(ours).map((span) => codec.timeKey(span)))
  for (const span of allSpans(theirs)) {
    if (!known.has(codec.timeKey(span))) ours.retimed.unshift([0, span.startMs, span.endMs])
  }
}

/**
 * Returns one record with the translations and edits of both. Entries that only `theirs` has are added as
 * removed, and planning restores them if the source has their text.
 */
export function combineRecords(ours: TranslationRecord, theirs: TranslationRecord): TranslationRecord {
  const combined = copyRecord(ours, ours.format)
  const others = copyRecord(theirs, ours.format).entries
  const codec = createMarkupCodec(ours.format)
  const keyed = (entry: Entry): Entry & { key: string } => ({
    ...entry,
    key: `${isLive(entry)} ${codec.key(entry.source)}`,
  })
  const pairs = matchEqual(combined.entries.map(keyed), others.map(keyed))
  for (const [index, otherIndex] of pairs) {
    const entry = combined.entries[index]
    const other = others[otherIndex]
    if (entry && other) combineEntries(entry, other, codec)
  }
  const paired = new Set(pairs.map(([, otherIndex]) => otherIndex))
  const reworded = groupBy(combined.entries.filter(isLive), ({ former }) => former.at(-1)?.source)
  others.forEach((other, index) => {
    if (paired.has(index)) return
    const successor =
      isLive(other) && reworded.get(other.source)?.find((entry) => overlapMs(entry, other) > 0)
    if (successor) setAsideOutdated(successor, other)

    combined.entries.push(asRemoved(other))
  })
  pushUnique(combined.wrote, ...theirs.wrote)
  combined.summary ??= theirs.summary
  if (theirs.format === ours.format) combined.frame ??= theirs.frame
  return combined
}
