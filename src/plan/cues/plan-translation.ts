// Plans one subtitle's translation: what to send, and what its record and file should say.
import type { Warning } from '../../errors.ts'
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import { formatClock } from '../../subtitles/clock.ts'
import { byStart, mostOverlapping } from '../../subtitles/cues.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { finishText, hasCurrentWords } from '../locale-settings.ts'
import {
  applyChoices,
  type FlaggedText,
  isMissing,
  markWritten,
  type PolicyOptions,
  pushUnique,
  type Reason,
  reasonToRetranslate,
  reasonToTranslate,
  type Selection,
  warnOfFlagged,
  withoutDiscarded,
} from '../policy.ts'
import { applySource } from './apply-source.ts'
import { copyRecord } from './combine-records.ts'
import { type DetectedEdits, detectEdits } from './detect-edits.ts'
import { findCuesAtLines, toFileCues } from './file-cues.ts'
import {
  createMarkupCodec,
  frameFingerprint,
  type MarkupCodec,
  showsEngineText,
  wordsOf,
} from './markup-codec.ts'
import { stampEdit } from './missing-edits.ts'
import { isInChangedSentence, type Track, withSharedCues } from './pieces.ts'
import { withRecordedSteps } from './recorded-steps.ts'
import { render, type Rendering, haveSameContent } from './render.ts'
import { reuseFallback } from './reuse-fallback.ts'
import { createSegmenter, type Segmenter } from './segment-cues.ts'
import { setEngineText } from './text-changes.ts'
import { isLive, latestRevision } from './timeline.ts'
import { applyTimingChanges, hasNewSource, type MatchedCue } from './timing-changes.ts'

/** With fewer than this share of the cues unchanged, and none re-cut, the file holds another video. */
const LEAST_SAME_VIDEO = 0.1
/** A file in which fewer than this share of the cues are a record's translations does not belong to that record. */
const LEAST_OWN_CUES = 0.3

export interface CuePlanInput extends PolicyOptions {
  source: SubtitleDocument
  /** The source's language. */
  from: string
  record: TranslationRecord | undefined
  /** The translation file, in the source's format, if it exists. */
  translation: SubtitleDocument | undefined
  /** Whether a cue's translation is to be made again, whatever the engine. */
  isOutdated?: (entry: Entry) => boolean
  /** Another version of the record, whose translations are reused in place of a request. */
  fallback?: TranslationRecord
}

export interface TranslationPlan extends Rendering {
  /** The record as it should be now. */
  record: TranslationRecord
  matches: MatchedCue[]
  codec: MarkupCodec
  segmenter: Segmenter
  /** The engine that it was planned for. */
  engine: PolicyOptions['engine']
  /** What to send, in the source's order. */
  requests: { match: MatchedCue; reason: Reason }[]
  /** The cues that have no translation at all. */
  missing: MatchedCue[]
  /** Whether the translation file is whole and says what `document` does. */
  isFileCurrent: boolean
  warnings: Warning[]
}

function reasonFor(track: Track, index: number, input: CuePlanInput): Reason | undefined {
  const { codec } = track
  const entry = track.entries[index]
  if (!entry || !showsEngineText(entry)) return undefined
  if (codec.engineText(entry) === undefined) return reasonToTranslate(entry)
  // A cue with no words is copied.
  if (entry.text === undefined) return undefined
  const reason =
    reasonToRetranslate(entry, () => codec.tagged(entry.source).text, input) ??
    (input.isOutdated?.(entry) ? 'forced' : undefined)
  // A draft counts as translated, but not while it has the words of an old sentence.
  const isStale = (reason === undefined || reason === 'draft') && isInChangedSentence(track, index)
  return isStale ? 'sentence' : reason
}

function findRequests(matches: MatchedCue[], track: Track, input: CuePlanInput): TranslationPlan['requests'] {
  const reasons = matches.map((_, index) => reasonFor(track, index, input))
  if (input.settings.unit === 'cue') {
    // A cue that is sent alone leaves the other cues of its sentence with pieces that no longer add up.
    const due = [...reasons.keys()].filter((index) => reasons[index] !== undefined)
    const reason = due.every((index) => reasons[index] === 'draft') ? 'draft' : 'sentence'
    for (const index of withSharedCues(track, due)) reasons[index] ??= reason
  }
  return matches.flatMap((match, index) => {
    const reason = reasons[index]
    return reason ? { match, reason } : []
  })
}

/** Replacing words needs no engine, so a change to the rules reaches every cue for free. */
function replaceWords(matches: MatchedCue[], { source, settings }: CuePlanInput, codec: MarkupCodec): void {
  for (const { entry, cue } of matches) {
    const raw = entry.raw ?? entry.text
    if (raw !== undefined && !hasCurrentWords(entry, settings))
      setEngineText(entry, finishText(raw, cue, source.format, settings), codec)
  }
}

function removeEdits(entry: Entry): void {
  if (!entry.edit && entry.extra.length === 0) return
  pushUnique(entry.replaced, ...wordsOf(entry.edit), ...wordsOf({ cues: entry.extra }))
  Object.assign(entry, { edit: undefined, extra: [], unwritten: true })
}

/** Finds the entries of some cues of the translation file by their text (equal ones in order), or else by their time. */
function entriesBehind(
  cues: Cue[],
  translation: SubtitleDocument,
  { document, origins }: Rendering,
  codec: MarkupCodec,
): Entry[] {
  return cues.flatMap((cue) => {
    const isAlike = (other: Cue): boolean => codec.serialize(other.content) === codec.serialize(cue.content)
    const shown =
      document.cues.filter(isAlike)[translation.cues.filter(isAlike).indexOf(cue)] ??
      mostOverlapping(document.cues.toSorted(byStart), cue, () => true)
    return (shown && origins.get(shown)) ?? []
  })
}

/** Records a header or footer that a person changed. */
function detectFrameEdit(record: TranslationRecord, { source, translation, discard }: CuePlanInput): void {
  pushUnique(record.wrote, frameFingerprint(source.frame))
  if (translation) {
    const found = frameFingerprint(translation.frame)
    if (found === frameFingerprint(source.frame)) record.frame = undefined
    else if (found !== undefined && !record.wrote.includes(found)) record.frame = translation.frame
  }
  if (discard !== 'all') return
  pushUnique(record.wrote, record.frame && frameFingerprint(record.frame))
  record.frame = undefined
}

function describeFlagged({ entry }: MatchedCue): FlaggedText {
  const isUnchanged = wordsOf(entry.edit).join('\n') === entry.review
  return {
    name: `the cue at ${formatClock(entry.startMs, ',')}`,
    source: entry.source,
    isUnchanged,
    isInSentence: isUnchanged && entry.pieces !== undefined,
  }
}

function hasFewUnchangedCues(matches: MatchedCue[], revision: number, codec: MarkupCodec): boolean {
  const unchanged = matches.filter((match) => match.entry.added !== revision && !hasNewSource(match, codec))
  return unchanged.length < LEAST_SAME_VIDEO * matches.length
}

/** Reads no file and changes no input. */
export function planTranslation(input: CuePlanInput): TranslationPlan {
  const { translation, file, from } = input
  const source = withRecordedSteps(input.source, input.record, input.force)
  const codec = createMarkupCodec(source.format, source.fps)
  const record = copyRecord(input.record ?? { format: source.format, wrote: [], entries: [] }, source.format)
  const recorded = latestRevision(record.entries)
  const revision = recorded + 1

  const segmenter = createSegmenter(codec, from, input.settings)
  const { entries, matches } = applyTimingChanges(record.entries, source.cues, revision, { codec, segmenter })
  record.entries = entries
  const hasFewOldCues = record.summary !== undefined && hasFewUnchangedCues(matches, revision, codec)
  // Edits are detected before the source's new text is applied, because they were made for the old text.
  const edits: DetectedEdits = translation
    ? detectEdits({
        entries,
        matches,
        cues: toFileCues(translation, codec),
        recorded,
        codec,
        file,
        hasEngine: input.engine !== undefined,
        predatesSource: input.predatesSource,
      })
    : { warnings: [], revision: recorded, reworded: new Set() }
  detectFrameEdit(record, input)
  const isRecut = applySource({ ...input, record, matches, recorded, edits, codec, segmenter })
  if (hasFewOldCues && !isRecut) record.summary = undefined
  const track = { entries: matches.map(({ entry }) => entry), codec }
  if (input.fallback) {
    const wanting = [...matches.keys()].filter((index) => reasonFor(track, index, input))
    reuseFallback(record, wanting, input.fallback, track)
  }
  replaceWords(matches, input, codec)
  const select = (selection: Selection): Entry[] => {
    if (selection === 'all') return matches.map(({ entry }) => entry)
    const cues = findCuesAtLines(selection, translation?.cues ?? [], file)
    return translation ? entriesBehind(cues, translation, render(record, matches, source, codec), codec) : []
  }
  applyChoices(input, select, removeEdits)
  for (const entry of track.entries)
    if (entry.unwritten ?? entry.retimed.at(-1)?.[0] === revision) stampEdit(entry)

  const requests = findRequests(matches, track, input)
  const missing = requests.filter(isMissing).map(({ match }) => match)
  const rendering = render(record, matches, source, codec)
  const isFileCurrent =
    missing.length === 0 &&
    translation !== undefined &&
    haveSameContent(rendering.document, translation, codec)
  for (const { entry } of missing) entry.unwritten = true
  if (isFileCurrent) markWritten(record)
  // Line ends and the byte-order mark are the choice of whoever edits the file.
  if (translation) Object.assign(rendering.document, { eol: translation.eol, hasBom: translation.hasBom })
  return {
    ...rendering,
    record,
    matches,
    codec,
    segmenter,
    engine: input.engine,
    requests,
    missing,
    isFileCurrent,
    warnings: [
      ...withoutDiscarded(edits.warnings, input),
      ...warnOfFlagged(matches, describeFlagged, { file, noun: 'cue' }),
    ],
  }
}

/** Returns the record with the edits of a translation file, for when its source is gone and cannot be planned. */
export function recordFileEdits(
  recorded: TranslationRecord,
  translation: SubtitleDocument,
): TranslationRecord {
  const record = copyRecord(recorded, translation.format)
  const { entries } = record
  const codec = createMarkupCodec(record.format, translation.fps)
  detectEdits({
    entries,
    matches: [],
    cues: toFileCues(translation, codec),
    recorded: latestRevision(entries),
    codec,
    file: '',
  })
  return record
}

/** How many cues of a file are the record's translations, or zero if too few for the file to be the record's. */
export function countOwnCues({ entries, format }: TranslationRecord, translation: SubtitleDocument): number {
  const codec = createMarkupCodec(format)
  const texts = new Set(
    entries
      .filter(isLive)
      .flatMap((entry) => [(entry.text && codec.engineText(entry)) || [], wordsOf(entry.edit)].flat())
      .map(codec.wording),
  )
  const own = toFileCues(translation, codec).filter(({ markup }) => texts.has(codec.wording(markup))).length
  return own >= LEAST_OWN_CUES * translation.cues.length ? own : 0
}
