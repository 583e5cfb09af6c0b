// Applies changes in the source's text to a record: old translations move to `former`, and edits are flagged.
import {
  type Edit,
  engineFields,
  type Entry,
  hasOwnPlace,
  type PastTranslation,
  type Translation,
} from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { flagForReview, hasTranslation, pushUnique, rememberOutput } from '../policy.ts'
import { detailsFingerprint, detailsOf, type MarkupCodec, NO_DETAILS, wordsOf } from './markup-codec.ts'
import { coveringSpan, isLive, mergesOf, placeCue, spanAt } from './timeline.ts'
import type { MatchedCue } from './timing-changes.ts'

/** A merge is undone once its source cues span more than twice their old time plus this. */
const MERGE_SLACK_MS = 10_000
/** A source was retimed like its translation if that closed all but this share of the distance between them. */
const REMAINING_DISTANCE = 0.25

/** Moves the engine's text and the edit out of `from`. */
function takeTranslation(from: Translation): Translation {
  const translation = { ...engineFields(from), edit: from.edit }
  Object.assign(from, engineFields({}), { edit: undefined })
  return translation
}

/** Call before the engine's text of an entry changes, so that the old one is never taken for a person's. */
export function recordOutput(entry: Entry, codec: MarkupCodec): void {
  const output = codec.engineText(entry)
  if (output !== undefined) rememberOutput(entry, output, codec.unwrap(output))
}

export function setEngineText(
  entry: Entry,
  translation: Omit<Translation, 'edit'>,
  codec: MarkupCodec,
): void {
  if (entry.text !== translation.text) recordOutput(entry, codec)
  Object.assign(entry, translation, { unwritten: true })
  if (entry.text !== undefined) entry.partial = undefined
}

/** Applies a change of markup around a whole source cue, such as italics, to its edit. A merged cue is left alone. */
function followMarkup(entry: Entry, before: string, after: string, codec: MarkupCodec): void {
  const { edit } = entry
  if (!edit || edit.merge || before === after) return
  const cues = edit.cues.map((cue) => ({ ...cue, text: cue.text && codec.follow(cue.text, before, after) }))
  const outdated = wordsOf(edit).filter((words) => !wordsOf({ cues }).includes(words))
  if (outdated.length === 0) return
  // The file still has these, and they must not be taken for a new edit.
  pushUnique(entry.replaced, ...outdated)
  Object.assign(entry, { edit: { ...edit, cues }, unwritten: true })
}

/** A person's timing or placement of one cue does not depend on its words. */
function withoutWords(edit: Edit | undefined): Edit | undefined {
  const [only] = edit?.cues ?? []
  return edit?.cues.length === 1 && !edit.merge && hasOwnPlace(only)
    ? { ...edit, cues: [{ ...only, text: undefined }] }
    : undefined
}

function reword(match: MatchedCue, codec: MarkupCodec): void {
  const { entry, source, together, restored } = match
  if (entry.source === source) return
  if (codec.key(entry.source) === codec.key(source)) {
    if (codec.engineText(entry) !== codec.engineText({ ...entry, source })) recordOutput(entry, codec)
    followMarkup(entry, entry.source, source, codec)
  } else {
    recordOutput(entry, codec)
    const { edit, ...engineText } = takeTranslation(entry)
    const past = { source: entry.source, ...engineText, edit: together ? together.previous : edit }
    if (hasTranslation(past)) entry.former.push(past)
    Object.assign(entry, { refused: undefined, partial: undefined })
    if (together) entry.edit = edit
    else if (restored) pushUnique(entry.replaced, ...wordsOf(edit))
    else {
      flagForReview(entry, wordsOf(edit))
      entry.edit = withoutWords(edit)
    }
  }
  entry.source = source
}

function applyReused(match: MatchedCue, removed: Set<PastTranslation>, codec: MarkupCodec): void {
  const { entry, reused, restored } = match
  if (!reused) return
  // A removed entry keeps its translation too, because an older translation file may still show it.
  const { edit, ...engineText } = takeTranslation(removed.has(reused) ? { ...reused } : reused)
  Object.assign(entry, engineText, { partial: undefined })
  entry.unwritten = true
  // What a person has just written for this cue is newer than the reused edit.
  if (wordsOf(entry.edit).length > 0) pushUnique(entry.replaced, ...wordsOf(edit))
  else if (edit) {
    if (restored === 'engine') pushUnique(entry.replaced, ...wordsOf(edit))
    else entry.edit = edit
    followMarkup(entry, reused.source, entry.source, codec)
    if (wordsOf(edit).length > 0) entry.review = undefined
  }
}

/** A merged cue no longer holds once one of its source cues is reworded, removed or moved far away. */
function breakMerges(
  live: Entry[],
  before: Map<string | undefined, { members: Entry[]; words: string[] }>,
): void {
  for (const [id, members] of mergesOf(live)) {
    const edit = members.find((member) => member.edit?.cues.length)?.edit
    const { startMs, endMs } = coveringSpan(members)
    if (
      edit &&
      members.length === edit.merge?.size &&
      endMs - startMs <= 2 * (edit.spanMs ?? 0) + MERGE_SLACK_MS
    ) {
      before.delete(id)
      continue
    }
    for (const member of members) {
      flagForReview(member, before.get(id)?.words ?? wordsOf(edit))
      member.edit = undefined
    }
  }
  for (const { members, words } of before.values())
    for (const member of members.filter(isLive)) flagForReview(member, words)
}

/** A cue that a person added stays when the source cue next to it goes. */
function handOverExtras(entries: Entry[], revision: number): void {
  const stays = (entry: Entry): boolean => isLive(entry) && entry.added !== revision
  let heir = entries.find(stays) ?? entries.find(isLive)
  for (const entry of entries) {
    if (stays(entry)) heir = entry
    if (isLive(entry) || !heir) continue
    const byMs = spanAt(entry, revision - 1).startMs - spanAt(heir, revision - 1).startMs
    for (const cue of entry.extra.splice(0)) {
      heir.extra.push({ ...cue, startMs: (cue.startMs ?? 0) + byMs, endMs: (cue.endMs ?? 0) + byMs })
    }
  }
}

/** If the source got the same timing fix that a person made in the translation, the fix must not apply twice. */
function dropRepeatedRetiming(entry: Entry, revision: number): void {
  const { edit } = entry
  const [only] = edit?.cues ?? []
  if (
    entry.retimed.at(-1)?.[0] !== revision ||
    edit?.cues.length !== 1 ||
    edit.merge ||
    only?.startMs === undefined
  )
    return
  const before = spanAt(entry, revision - 1)
  const theirs = placeCue(only, edit, before)
  const distance = (span: TimeSpan): number =>
    Math.abs(span.startMs - theirs.startMs) + Math.abs(span.endMs - theirs.endMs)
  if (distance(entry) >= REMAINING_DISTANCE * distance(before)) return
  const times =
    distance(entry) === 0
      ? { startMs: undefined, endMs: undefined }
      : { startMs: theirs.startMs - entry.startMs, endMs: theirs.endMs - entry.startMs }
  const cue = { ...only, ...times }
  entry.edit =
    (cue.text ?? cue.startMs ?? cue.details) === undefined
      ? undefined
      : { cues: [cue], spanMs: entry.endMs - entry.startMs }
}

/** Changes `entries` in place. */
export function applyTextChanges(
  entries: Entry[],
  matches: MatchedCue[],
  revision: number,
  codec: MarkupCodec,
): void {
  const merges = new Map(
    [...mergesOf(entries.filter((entry) => isLive(entry) || entry.removed === revision))].map(
      ([id, members]) => [id, { members, words: members.flatMap(({ edit }) => wordsOf(edit)) }],
    ),
  )
  const removed = new Set<PastTranslation>(entries.filter((entry) => !isLive(entry)))
  for (const match of matches) {
    const { entry, cue } = match
    dropRepeatedRetiming(entry, revision)
    reword(match, codec)
    applyReused(match, removed, codec)
    const details = detailsFingerprint(detailsOf(cue))
    if (details !== entry.details) pushUnique(entry.wrote, entry.details ?? NO_DETAILS)
    entry.details = details
  }
  for (const entry of entries) entry.former = entry.former.filter(hasTranslation)
  breakMerges(entries.filter(isLive), merges)
  handOverExtras(entries, revision)
}
