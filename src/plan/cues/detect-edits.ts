// Compares a translation file with its record, and records what a person changed.
import { createWarning, type Warning } from '../../errors.ts'
import type { Entry } from '../../store/translation-record.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import { flagForReview, resolveMissingEdits, type Undoable } from '../policy.ts'
import { type Context, showsEarlierOutput, withoutRecorded } from './file-context.ts'
import { createAuthorship, type FileCue } from './file-cues.ts'
import type { MarkupCodec } from './markup-codec.ts'
import { type Correspondence, matchTranslation } from './match-translation.ts'
import {
  editKey,
  findMissingExtras,
  type LostEdit,
  recordRemovedCues,
  toMissingEdits,
  undoes,
} from './missing-edits.ts'
import { pickRevision } from './pick-revision.ts'
import {
  correctsOldSentence,
  readCue,
  recordAddedCue,
  recordSplitOrMerge,
  setEdit,
} from './record-cue-edits.ts'
import { isLive, isPresentAt, mergesOf } from './timeline.ts'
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
  undoable?: Undoable
}

interface DetectedEdits {
  warnings: Warning[]
  /** The keys of the edits that are new. */
  fresh: string[]
}

/** How a file differs from its record. */
interface Differences {
  /** Entries that have a new edit, which is already set. */
  edited: Entry[]
  lostEdits: LostEdit[]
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

/** Flags cues that correct a sentence which the source no longer has. Returns whether it did. */
function flagOutdated({ entries, cues }: Correspondence, context: Context): boolean {
  const texts = cues.map(({ markup }) => markup)
  const words = texts.join('\n')
  const isOutdated = entries.some(
    (entry) => !context.authorship.isKnown(entry, words) && correctsOldSentence(entry, words, context),
  )
  if (isOutdated) for (const entry of entries) flagForReview(entry, texts)
  return isOutdated
}

function detectCueEdit(
  entry: Entry,
  cue: FileCue,
  context: Context,
  { edited, lostEdits }: Differences,
): void {
  const edit = readCue(entry, cue, context)
  if (edit === false) return
  const key = editKey(entry, entry.edit?.cues ?? [])
  if (undoes(entry.edit, edit))
    lostEdits.push({ entry, key, line: cue.line, undo: () => setEdit(entry, edit) })
  else {
    if (edit && editKey(entry, edit.cues) !== key) edited.push(entry)
    setEdit(entry, edit)
  }
}

/** Records the unambiguous edits. What is missing or added is only collected, since its meaning depends on the whole file. */
function detectInGroups(groups: Correspondence[], context: Context, hasEngine = false): Differences {
  const found: Differences = { edited: [], lostEdits: [], absent: [], additions: [] }
  for (const group of groups) {
    const [entry] = group.entries
    const [cue] = group.cues
    if (!entry) found.additions.push(...group.cues)
    else if (!cue) {
      if (isPresentAt(entry, context.revision) && isShown(entry, context)) found.absent.push(entry)
    } else if (hasEngine && flagOutdated(group, context)) continue
    else if (group.entries.length + group.cues.length === 2) detectCueEdit(entry, cue, context, found)
    else if (recordSplitOrMerge(group, context)) found.edited.push(entry)
  }
  return found
}

/** Returns the keys of the added cues that the record did not have. */
function recordAdditions(additions: FileCue[], hosts: Entry[], context: Context): string[] {
  const known = new Set(hosts.flatMap(({ extra }) => extra))
  for (const cue of additions) recordAddedCue(cue, hosts, context)
  return hosts.flatMap((entry) =>
    entry.extra.filter((extra) => !known.has(extra)).map((extra) => editKey(entry, [extra])),
  )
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

/** Changes `entries` in place. */
export function detectEdits(input: DetectInput): DetectedEdits {
  const { entries, matches, cues, recorded, codec, file } = input
  const authorship = createAuthorship(matches, codec)
  const revision = pickRevision(entries, cues, recorded, authorship, codec)
  const present = entries.filter((entry) => isPresentAt(entry, revision))
  const matchOf = new Map(matches.map((match) => [match.entry, match]))
  const context: Context = {
    revision,
    codec,
    authorship,
    matchOf,
    merges: mergesOf(present),
    isOld: revision < recorded,
  }

  const open = withoutRecorded(entries, cues, context)
  const groups = matchTranslation(open.entries, open.cues, context)
  if (isCopyOfSource(groups, context, cues.length)) {
    const message = "The file holds the source's own words, so the translation is put back."
    return { fresh: [], warnings: [createWarning('W_SOURCE_COPIED', message, { file })] }
  }
  context.isOld ||= showsEarlierOutput(groups, context)

  const expected = present.filter((entry) => isShown(entry, context)).length
  const { edited, lostEdits, absent, additions } = detectInGroups(groups, context, input.hasEngine)
  // A file without most of its cues was cut off, or holds only the cues that a person supplies.
  const isFragment = absent.length > expected / 2
  const lostExtras = context.isOld || isFragment ? [] : findMissingExtras(present, open.lostExtras)
  const fresh = [
    ...edited.map((entry) => editKey(entry, entry.edit?.cues ?? [])),
    ...recordAdditions(additions, present.length > 0 ? present : entries, context),
  ]
  const lacking = [...absent, ...cameLater(input, groups, context)]
  const warnings = [
    ...resolveMissingEdits(toMissingEdits([...lostEdits, ...lostExtras], input.undoable), fresh.length > 0, {
      file,
      noun: 'cue',
    }),
    ...recordRemovedCues(lacking, isFragment, file),
    ...warnIfMoved(edited, expected, file),
  ]
  return { warnings, fresh }
}
