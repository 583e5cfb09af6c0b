import { createWarning, type Warning } from '../../errors.ts'
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { quote } from '../../text/words.ts'
import { absorb } from './absorb.ts'
import { advanceTimeline, advanceWording, type Slot } from './advance.ts'
import { copyRecord } from './combine-records.ts'
import { toFileCues } from './file-cues.ts'
import { render, type Rendering, saySame } from './render.ts'
import { isLive, latestRevision } from './timeline.ts'
import {
  createWording,
  frameFingerprint,
  remember,
  showsMachineText,
  type Wording,
  wordsOf,
} from './wording.ts'

/** Why a cue goes to the engine. */
export type Reason = 'new' | 'changed' | 'draft' | 'forced'

export interface TranslationInput {
  source: SubtitleDocument
  record: TranslationRecord | undefined
  /** The translation file, in the source's format, if it exists. */
  translation: SubtitleDocument | undefined
  /** Names the translation in warnings. */
  file: string
  /** Whether the engine gives drafts or final text. With drafts, `force` redoes only drafts. */
  engine?: 'draft' | 'final'
  force?: boolean
  /** The edits to give up: all, or those of some cues of `translation`. */
  discard?: 'all' | Cue[]
}

export interface TranslationPlan {
  /** The record as it should be now. */
  record: TranslationRecord
  slots: Slot[]
  wording: Wording
  /** What to send, in the source's order. */
  requests: { slot: Slot; reason: Reason }[]
  /** The cues that have no translation at all. */
  missing: Slot[]
  /** The translation as far as it exists. */
  document: SubtitleDocument
  /** Whether the translation file is whole and says what `document` does. */
  isFileCurrent: boolean
  warnings: Warning[]
}

function reasonFor(
  { entry }: Slot,
  { engine, force }: TranslationInput,
  wording: Wording,
): Reason | undefined {
  if (!showsMachineText(entry)) return undefined
  if (wording.machine(entry) === undefined) return entry.former.length > 0 ? 'changed' : 'new'
  if (entry.text === undefined) return undefined
  if (entry.draft && engine === 'final') return 'draft'
  return force && (entry.draft || engine !== 'draft') ? 'forced' : undefined
}

function discardEdits(entries: Iterable<Entry>): void {
  for (const entry of entries) {
    entry.review = undefined
    if (!entry.edit && entry.extra.length === 0) continue
    remember(entry.replaced, ...wordsOf(entry.edit), ...wordsOf({ cues: entry.extra }))
    Object.assign(entry, { edit: undefined, extra: [], unwritten: true })
  }
}

/** The entries behind some cues of the translation file. Equal texts are told apart by their order. */
function entriesBehind(
  cues: Cue[],
  translation: SubtitleDocument,
  { document, origins }: Rendering,
  wording: Wording,
): Entry[] {
  return cues.flatMap((cue) => {
    const isAlike = (other: Cue): boolean => wording.spell(other.content) === wording.spell(cue.content)
    const shown = document.cues.filter(isAlike)[translation.cues.filter(isAlike).indexOf(cue)]
    return (shown && origins.get(shown)) ?? []
  })
}

function absorbFrame(record: TranslationRecord, { source, translation }: TranslationInput): void {
  remember(record.wrote, frameFingerprint(source.frame))
  if (!translation) return
  const found = frameFingerprint(translation.frame)
  if (found === frameFingerprint(source.frame)) record.frame = undefined
  else if (found !== undefined && !record.wrote.includes(found)) record.frame = translation.frame
}

function reviewWarnings(slots: Slot[], before: Map<Entry, string | undefined>, file: string): Warning[] {
  return slots.flatMap(({ entry, source }) => {
    if (entry.review === undefined || entry.review === before.get(entry)) return []
    const message = `The source cue is now ${quote(source)}, so your wording ${quote(entry.review)} gives way. It stays in the record, flagged for review.`
    return createWarning('W_REVIEW', message, { file })
  })
}

/** Says what a translation should be and what that takes. It reads no file and changes no input. */
export function planTranslation(input: TranslationInput): TranslationPlan {
  const { source, translation, file, discard } = input
  const wording = createWording(source.format, source.fps)
  const record = copyRecord(input.record ?? { format: source.format, wrote: [], entries: [] }, source.format)
  const recorded = latestRevision(record.entries)
  const reviews = new Map(record.entries.map((entry) => [entry, entry.review]))

  const { entries, slots } = advanceTimeline(record.entries, source.cues, recorded + 1, wording)
  record.entries = entries
  const warnings = translation
    ? absorb({ entries, slots, cues: toFileCues(translation, wording), recorded, wording, file })
    : []
  absorbFrame(record, input)
  advanceWording(entries, slots, recorded + 1, wording)
  if (discard === 'all') {
    discardEdits(slots.map(({ entry }) => entry))
    remember(record.wrote, record.frame && frameFingerprint(record.frame))
    record.frame = undefined
  } else if (discard && translation) {
    discardEdits(entriesBehind(discard, translation, render(record, slots, source, wording), wording))
  }

  const requests = slots.flatMap((slot) => {
    const reason = reasonFor(slot, input, wording)
    return reason ? { slot, reason } : []
  })
  const missing = requests
    .filter(({ reason }) => reason === 'new' || reason === 'changed')
    .map(({ slot }) => slot)
  const { document } = render(record, slots, source, wording)
  const isFileCurrent =
    missing.length === 0 && translation !== undefined && saySame(document, translation, wording)
  for (const { entry } of missing) entry.unwritten = true
  if (isFileCurrent) markWritten(record)
  // The layout of the file is the choice of whoever edits it.
  if (translation) Object.assign(document, { eol: translation.eol, hasBom: translation.hasBom })
  return {
    record,
    slots,
    wording,
    requests,
    missing,
    document,
    isFileCurrent,
    warnings: [...warnings, ...reviewWarnings(slots, reviews, file)],
  }
}

export function markWritten(record: TranslationRecord): void {
  for (const entry of record.entries) entry.unwritten = undefined
}

/** The record with the edits of a translation file, for when its source is no longer there to plan from. */
export function absorbTranslation(
  recorded: TranslationRecord,
  translation: SubtitleDocument,
): TranslationRecord {
  const record = copyRecord(recorded, translation.format)
  const { entries } = record
  const wording = createWording(record.format, translation.fps)
  absorb({
    entries,
    slots: [],
    cues: toFileCues(translation, wording),
    recorded: latestRevision(entries),
    wording,
    file: '',
  })
  return record
}

/** How many cues of a file are the record's translations, or zero if too few for the file to be the record's. */
export function countOwnCues({ entries, format }: TranslationRecord, translation: SubtitleDocument): number {
  const wording = createWording(format)
  const texts = new Set(
    entries.filter(isLive).flatMap((entry) => [entry.text && wording.machine(entry), ...wordsOf(entry.edit)]),
  )
  const own = toFileCues(translation, wording).filter(({ markup }) => texts.has(markup)).length
  return own >= 0.3 * translation.cues.length ? own : 0
}
