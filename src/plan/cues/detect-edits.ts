// Compares a translation file with its record, and records what a person changed.
import { createWarning, type Warning } from '../../errors.ts'
import type { Entry } from '../../store/translation-record.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import {
  type MissingEdit,
  type PlacedText,
  resolveMissingEdits,
  warnOfAssumed,
  warnOfOldTexts,
} from '../policy.ts'
import { type Context, showsEarlierOutput, withoutRecorded } from './file-context.ts'
import { createAuthorship, type FileCue } from './file-cues.ts'
import { moveFromFormerTimes } from './former-times.ts'
import {
  correctsReplacedText,
  type CueJudgement,
  isReworded,
  judgeCueEdits,
  setAside,
} from './judge-cue-edits.ts'
import { type MarkupCodec, wordsOf } from './markup-codec.ts'
import { type Correspondence, matchTranslation } from './match-translation.ts'
import { findMissingExtras, isEditFromMerge, recordRemovedCues, stampEdit, undoes } from './missing-edits.ts'
import { pickRevision } from './pick-revision.ts'
import { readCue, recordAddedCue, recordSplitOrMerge, setEdit } from './record-cue-edits.ts'
import { isLive, isPresentAt, isTimelineOf, mergesOf } from './timeline.ts'
import type { MatchedCue } from './timing-changes.ts'

interface DetectInput {
  entries: Entry[]
  matches: MatchedCue[]
  cues: FileCue[]
  /** The record's revision before this plan. */
  recorded: number
  codec: MarkupCodec
  /** Names the translation in warnings. */
  file: string
  /** Whether an engine will translate what has no translation. */
  hasEngine?: boolean
  predatesSource?: boolean | undefined
}

export interface DetectedEdits {
  warnings: Warning[]
  /** The revision that the file was written for. Undefined if it has the source's present cues. */
  revision: number | undefined
  /** The entries for which the file has new words. */
  reworded: Set<Entry>
}

/** How a file differs from its record. */
interface Differences {
  /** Entries that have a new edit, which is already set. */
  edited: Entry[]
  lostEdits: MissingEdit[]
  /** Entries whose edit a merge has brought. */
  merged: Entry[]
  /** New words that may have been meant for an earlier source. */
  assumed: PlacedText[]
  /** Cues that are exactly what cuesmith wrote for an earlier source. */
  oldTexts: PlacedText[]
  /** Entries that the file should show and does not. */
  absent: Entry[]
  /** Cues that stand for no entry. */
  additions: FileCue[]
}

/** If most cues moved by more than this, a person synced the whole file. */
const SHIFTED_MS = 300

/** A file whose cues are mostly the source's own words was overwritten with the source. */
function isCopyOfSource(groups: Correspondence[], { authorship }: Context, total: number): boolean {
  const copies = groups.filter(
    ({ entries: [entry], cues: [cue] }) =>
      entry &&
      cue?.markup === entry.source &&
      needsTranslation(cue.markup) &&
      !authorship.isKnown(entry, cue.markup),
  )
  return copies.length > Math.max(1, total / 2)
}

function isShown(entry: Entry, { authorship }: Context): boolean {
  return entry.edit
    ? entry.edit.cues.length > 0 || entry.edit.merge !== undefined
    : Boolean(authorship.engineText(entry))
}

/** Notes a cue that shows the translation which its source is getting back. */
function detectRestored(entry: Entry, { markup }: FileCue, { matchOf, codec, authorship }: Context): void {
  const match = matchOf.get(entry)
  if (!match?.reused || authorship.isShown(entry, markup)) return
  const { reused, source } = match
  if (wordsOf(reused.edit).some((words) => codec.hasSameWords(markup, words))) match.restored = 'person'
  else if (!entry.unwritten && codec.hasSameWords(markup, codec.engineText({ ...reused, source })))
    match.restored = 'engine'
}

function isOldText(entry: Entry, { markup }: FileCue, context: Context): boolean {
  const { authorship, codec } = context
  return (
    entry.former.some((past) => codec.engineText(past) === markup) &&
    isLive(entry) &&
    !entry.unwritten &&
    !isReworded(entry, context) &&
    !authorship.isShown(entry, markup)
  )
}

/** Whether a person's earlier wording takes the place of a later one, as after a revert. */
const isEarlierWording = (entry: Entry, { markup }: FileCue, context: Context): boolean =>
  wordsOf(entry.edit).length > 0 &&
  context.authorship.wasReplaced(entry, markup) &&
  !context.authorship.isShown(entry, markup) &&
  !isReworded(entry, context)

function detectCueEdit(entry: Entry, cue: FileCue, context: Context, found: Differences): void {
  detectRestored(entry, cue, context)
  if (isOldText(entry, cue, context)) found.oldTexts.push({ source: entry.source, line: cue.line })
  const edit = readCue(entry, cue, context)
  if (edit === false) return
  const place = { source: entry.source, words: wordsOf(entry.edit)[0], line: cue.line }
  const apply = (): void => setEdit(entry, edit, context.codec)
  if (!undoes(entry.edit, edit)) {
    if (edit) found.edited.push(entry)
    if (isEarlierWording(entry, cue, context)) found.lostEdits.push(place)
    return apply()
  }
  const isFromMerge = context.revision >= context.recorded && isEditFromMerge(entry, context.recorded)
  found.lostEdits.push({ ...place, isFromMerge, undo: apply })
  if (isFromMerge) found.merged.push(entry)
}

/** `judgement` is given where the cues have new words. */
function detectInGroup(
  group: Correspondence,
  judgement: CueJudgement | undefined,
  context: Context,
  found: Differences,
): void {
  const { entries, cues } = group
  const [entry] = entries
  const [cue] = cues
  if (!entry || !cue) return
  const verdict = judgement?.verdict
  const reworded = entries.flatMap((each) => (isReworded(each, context) && context.matchOf.get(each)) || [])
  if (judgement && verdict === 'outdated' && reworded.length === 0) return setAside(group, judgement)
  // Without this, the edit is set aside when the source's new text is applied.
  if (judgement && verdict !== 'outdated')
    for (const match of reworded) match.together = { source: match.entry.source, previous: match.entry.edit }

  if (entries.length + cues.length === 2) detectCueEdit(entry, cue, context, found)
  else if (recordSplitOrMerge(group, context)) found.edited.push(entry)
  if (verdict === 'doubtful') entry.review = wordsOf(entry.edit).join('\n')
  if (verdict === 'assumed')
    found.assumed.push({ source: context.matchOf.get(entry)?.source ?? entry.source, line: cue.line })
}

/** Records the unambiguous edits. What is missing or added is only collected, since its meaning depends on the whole file. */
function detectInGroups(
  groups: Correspondence[],
  judgements: Map<Correspondence, CueJudgement>,
  context: Context,
): Differences {
  const found: Differences = {
    edited: [],
    lostEdits: [],
    merged: [],
    assumed: [],
    oldTexts: [],
    absent: [],
    additions: [],
  }
  for (const group of groups) {
    const [entry] = group.entries
    if (!entry) found.additions.push(...group.cues)
    else if (group.cues.length > 0) detectInGroup(group, judgements.get(group), context, found)
    else if (isPresentAt(entry, context.revision) && isShown(entry, context)) found.absent.push(entry)
  }
  return found
}

/** The entries that an old file lacks because they came after it. */
function cameLater({ entries, recorded }: DetectInput, groups: Correspondence[], context: Context): Entry[] {
  if (!context.isOld) return []
  const paired = new Set(groups.flatMap((group) => (group.cues.length > 0 ? group.entries : [])))
  return entries.filter(
    (entry) =>
      isLive(entry) &&
      !isPresentAt(entry, context.revision) &&
      (entry.added ?? 0) <= recorded &&
      isShown(entry, context) &&
      !paired.has(entry),
  )
}

function warnIfMoved(edited: Entry[], expected: number, file: string): Warning[] {
  const moved = edited.filter(({ edit }) => Math.abs(edit?.cues[0]?.startMs ?? 0) > SHIFTED_MS)
  if (moved.length <= Math.max(2, expected / 2)) return []
  const message =
    "You moved most cues away from the source's times. That is kept, and the source's sync correction comes on top of it. To fix the timing of both, change the source."
  return [createWarning('W_TRANSLATION_MOVED', message, { file })]
}

function createContext({ entries, matches, cues, recorded, codec }: DetectInput): Context {
  const authorship = createAuthorship(matches, codec)
  const revision = pickRevision(entries, cues, recorded, authorship, codec)
  const isOld = revision < recorded && !isTimelineOf(entries, revision)
  // git has taken both files back, so the cues that return to the source are in the translation too.
  if (revision < recorded && !isOld)
    for (const entry of entries) if (entry.away.at(-1)?.[1] === recorded + 1) entry.unwritten = undefined
  return {
    revision,
    recorded,
    codec,
    authorship,
    matchOf: new Map(matches.map((match) => [match.entry, match])),
    merges: mergesOf(entries.filter((entry) => isPresentAt(entry, revision))),
    isOld,
    isOldCopy: isOld && !entries.some((entry) => entry.unwritten && isLive(entry)),
  }
}

/** Changes `entries` and `matches` in place. */
export function detectEdits(input: DetectInput): DetectedEdits {
  const { entries, file, hasEngine = false, predatesSource = false } = input
  const context = createContext(input)
  const revision = isTimelineOf(entries, context.revision) ? undefined : context.revision
  const present = entries.filter((entry) => isPresentAt(entry, context.revision))
  const open = withoutRecorded(entries, moveFromFormerTimes(entries, input.cues, context), context)
  const groups = matchTranslation(open.entries, open.cues, context)
  if (isCopyOfSource(groups, context, input.cues.length)) {
    const message = "The file holds the source's own words, so the translation is put back."
    const warnings = [createWarning('W_SOURCE_COPIED', message, { file })]
    return { revision: input.recorded, reworded: new Set(), warnings }
  }
  if (showsEarlierOutput(groups, context)) context.isOld = context.isOldCopy = true

  const expected = present.filter((entry) => isShown(entry, context)).length
  const judgements = judgeCueEdits(groups, context, { hasEngine, predatesSource })
  if (correctsReplacedText(judgements, context)) context.isOld = context.isOldCopy = true
  const { edited, lostEdits, merged, assumed, oldTexts, absent, additions } = detectInGroups(
    groups,
    judgements,
    context,
  )
  // A file without most of its cues was cut off, or holds only the cues that a person supplies.
  const isFragment = absent.length > expected / 2
  const lostExtras = isFragment ? [] : findMissingExtras(present, open.lostExtras)
  for (const cue of additions) recordAddedCue(cue, present.length > 0 ? present : entries, context)
  for (const entry of merged) entry.unwritten = true
  for (const entry of edited) stampEdit(entry)
  const lacking = [...absent, ...cameLater(input, groups, context)]
  const place = { file, noun: 'cue' }
  const warnings = [
    ...resolveMissingEdits([...lostEdits, ...lostExtras], context.isOldCopy, place),
    ...warnOfAssumed(assumed, place),
    // A file that lacks edits too was plainly restored, and has its warning.
    ...warnOfOldTexts(lostEdits.length + lostExtras.length === 0 ? oldTexts : [], place),
    ...recordRemovedCues(lacking, isFragment, file),
    ...warnIfMoved(edited, expected, file),
  ]
  return { warnings, revision, reworded: new Set([...judgements.keys()].flatMap((group) => group.entries)) }
}
