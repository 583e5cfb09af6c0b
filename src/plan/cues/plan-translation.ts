import { createWarning, type Warning } from '../../errors.ts'
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import { formatClock } from '../../subtitles/clock.ts'
import { byStart, mostOverlapping } from '../../subtitles/cues.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { count, quote } from '../../text/words.ts'
import { finishText, type LocaleSettings, hasCurrentWords, termsFingerprint } from '../locale-settings.ts'
import { copyRecord } from './combine-records.ts'
import { detectEdits } from './detect-edits.ts'
import { toFileCues } from './file-cues.ts'
import {
  createMarkupCodec,
  frameFingerprint,
  pushUnique,
  showsEngineText,
  type MarkupCodec,
  wordsOf,
} from './markup-codec.ts'
import type { Undoable } from './missing-edits.ts'
import { render, type Rendering, saySame } from './render.ts'
import { reuseFallback } from './reuse-fallback.ts'
import { applyTextChanges, setEngineText } from './text-changes.ts'
import { isLive, latestRevision } from './timeline.ts'
import { applyTimingChanges, type MatchedCue } from './timing-changes.ts'

/** Why a cue goes to the engine. */
export type Reason = 'new' | 'changed' | 'draft' | 'glossary' | 'forced'

export interface CuePlanInput {
  source: SubtitleDocument
  record: TranslationRecord | undefined
  /** The translation file, in the source's format, if it exists. */
  translation: SubtitleDocument | undefined
  /** Names the translation in warnings. */
  file: string
  /** Whether the engine gives drafts or final text. With drafts, `force` redoes only drafts. */
  engine?: 'draft' | 'final'
  force?: boolean
  /** Whether a cue's translation is to be made again, whatever the engine. */
  isOutdated?: (entry: Entry) => boolean
  guide: LocaleSettings
  /** Another version of the record, whose translations are taken in place of a request. */
  spare?: TranslationRecord
  /** Edits that count as undone if the file no longer has them. Others are put back. */
  undoable?: Undoable
  /** The edits to give up: all, or those of some cues of `translation`. */
  discard?: 'all' | Cue[]
  /** The cues that a person has reviewed and leaves as they are. */
  approve?: 'all' | Cue[]
}

export interface TranslationPlan extends Rendering {
  /** The record as it should be now. */
  record: TranslationRecord
  slots: MatchedCue[]
  wording: MarkupCodec
  /** What to send, in the source's order. */
  requests: { slot: MatchedCue; reason: Reason }[]
  /** The cues that have no translation at all. */
  missing: MatchedCue[]
  /** Whether the translation file is whole and says what `document` does. */
  isFileCurrent: boolean
  /** The edits that were not in the record, for `undoable`. */
  freshEdits: string[]
  warnings: Warning[]
}

function reasonFor(
  { entry }: MatchedCue,
  { engine, force, isOutdated, guide }: CuePlanInput,
  wording: MarkupCodec,
): Reason | undefined {
  if (!showsEngineText(entry)) return undefined
  if (wording.machine(entry) === undefined) return entry.former.length > 0 ? 'changed' : 'new'
  if (entry.text === undefined) return undefined
  if (entry.draft && engine === 'final') return 'draft'
  const canRedo = entry.draft || engine !== 'draft'
  if (
    canRedo &&
    guide.hasGlossary &&
    entry.terms !== termsFingerprint(wording.tagged(entry.source).text, guide)
  )
    return 'glossary'
  return (force && canRedo) || isOutdated?.(entry) ? 'forced' : undefined
}

/** Replacing words needs no engine, so a change to the rules reaches every cue for free. */
function replaceWords(slots: MatchedCue[], { source, guide }: CuePlanInput, wording: MarkupCodec): void {
  for (const { entry, cue } of slots) {
    const raw = entry.raw ?? entry.text
    if (raw !== undefined && !hasCurrentWords(entry, guide))
      setEngineText(entry, finishText(raw, cue, source.format, guide), wording)
  }
}

function discardEdits(entries: Iterable<Entry>): void {
  for (const entry of entries) {
    entry.review = undefined
    if (!entry.edit && entry.extra.length === 0) continue
    pushUnique(entry.replaced, ...wordsOf(entry.edit), ...wordsOf({ cues: entry.extra }))
    Object.assign(entry, { edit: undefined, extra: [], unwritten: true })
  }
}

/** The entries behind some cues of the translation file: by their text, equal ones in order, or else by their time. */
function entriesBehind(
  cues: Cue[],
  translation: SubtitleDocument,
  { document, origins }: Rendering,
  wording: MarkupCodec,
): Entry[] {
  return cues.flatMap((cue) => {
    const isAlike = (other: Cue): boolean =>
      wording.serialize(other.content) === wording.serialize(cue.content)
    const shown =
      document.cues.filter(isAlike)[translation.cues.filter(isAlike).indexOf(cue)] ??
      mostOverlapping(document.cues.toSorted(byStart), cue, () => true)
    return (shown && origins.get(shown)) ?? []
  })
}

function absorbFrame(record: TranslationRecord, { source, translation }: CuePlanInput): void {
  pushUnique(record.wrote, frameFingerprint(source.frame))
  if (!translation) return
  const found = frameFingerprint(translation.frame)
  if (found === frameFingerprint(source.frame)) record.frame = undefined
  else if (found !== undefined && !record.wrote.includes(found)) record.frame = translation.frame
}

const NAMED_REVIEWS = 5

/** A flagged cue is named in every run until a person has looked at it. */
function reviewWarnings(slots: MatchedCue[], file: string): Warning[] {
  const flagged = slots.filter(({ entry }) => entry.review !== undefined)
  const warnings = flagged.slice(0, NAMED_REVIEWS).map(({ entry }) => {
    const words = `${wordsOf(entry.edit).join('\n') === entry.review ? 'it still has your wording' : 'you had written'} ${quote(entry.review ?? '')}`
    return createWarning(
      'W_REVIEW',
      `Review the cue at ${formatClock(entry.startMs, ',')}: its source is now ${quote(entry.source)}, and ${words}.`,
      { file },
    )
  })
  const more = flagged.length - warnings.length
  return more > 0
    ? [
        ...warnings,
        createWarning(
          'W_REVIEW',
          `${count(more, 'more cue')} to review. They have a "review:" line in the record.`,
          { file },
        ),
      ]
    : warnings
}

/** Says what a translation should be and what that takes. It reads no file and changes no input. */
export function planTranslation(input: CuePlanInput): TranslationPlan {
  const { source, translation, file, discard, approve } = input
  const wording = createMarkupCodec(source.format, source.fps)
  const record = copyRecord(input.record ?? { format: source.format, wrote: [], entries: [] }, source.format)
  const recorded = latestRevision(record.entries)

  const { entries, slots } = applyTimingChanges(record.entries, source.cues, recorded + 1, wording)
  record.entries = entries
  // Another video has taken this one's name.
  if (
    record.brief &&
    slots.filter(
      ({ entry, source: now }) =>
        entry.added !== recorded + 1 && wording.key(entry.source) === wording.key(now),
    ).length <
      slots.length / 10
  )
    record.brief = undefined
  const { warnings, fresh } = translation
    ? detectEdits({
        entries,
        slots,
        cues: toFileCues(translation, wording),
        recorded,
        wording,
        file,
        hasEngine: input.engine !== undefined,
        undoable: input.undoable,
      })
    : { warnings: [], fresh: [] }
  absorbFrame(record, input)
  applyTextChanges(entries, slots, recorded + 1, wording)
  if (input.spare)
    reuseFallback(
      record,
      slots.filter((slot) => reasonFor(slot, input, wording)),
      input.spare,
      wording,
    )
  replaceWords(slots, input, wording)
  if (discard === 'all') {
    discardEdits(slots.map(({ entry }) => entry))
    pushUnique(record.wrote, record.frame && frameFingerprint(record.frame))
    record.frame = undefined
  } else if (discard && translation) {
    discardEdits(entriesBehind(discard, translation, render(record, slots, source, wording), wording))
  }
  if (approve && translation) {
    const approved =
      approve === 'all'
        ? slots.map(({ entry }) => entry)
        : entriesBehind(approve, translation, render(record, slots, source, wording), wording)
    for (const entry of approved) entry.review = undefined
  }

  const requests = slots.flatMap((slot) => {
    const reason = reasonFor(slot, input, wording)
    return reason ? { slot, reason } : []
  })
  const missing = requests
    .filter(({ reason }) => reason === 'new' || reason === 'changed')
    .map(({ slot }) => slot)
  const { document, origins, parts } = render(record, slots, source, wording)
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
    origins,
    parts,
    isFileCurrent,
    freshEdits: fresh,
    warnings: [
      ...(discard ? warnings.filter(({ code }) => code !== 'W_EDIT_RESTORED') : warnings),
      ...reviewWarnings(slots, file),
    ],
  }
}

export function markWritten(record: TranslationRecord): void {
  for (const entry of record.entries) entry.unwritten = entry.refused = undefined
}

/** The record with the edits of a translation file, for when its source is no longer there to plan from. */
export function recordFileEdits(
  recorded: TranslationRecord,
  translation: SubtitleDocument,
): TranslationRecord {
  const record = copyRecord(recorded, translation.format)
  const { entries } = record
  const wording = createMarkupCodec(record.format, translation.fps)
  detectEdits({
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
  const wording = createMarkupCodec(format)
  const texts = new Set(
    entries.filter(isLive).flatMap((entry) => [entry.text && wording.machine(entry), ...wordsOf(entry.edit)]),
  )
  const own = toFileCues(translation, wording).filter(({ markup }) => texts.has(markup)).length
  return own >= 0.3 * translation.cues.length ? own : 0
}
