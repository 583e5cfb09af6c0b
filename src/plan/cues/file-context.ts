// What is known of a translation file as a whole, before its cues are looked at one by one.
import type { EditedCue, Entry } from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import type { FileCue } from './file-cues.ts'
import { detailsFingerprint, detailsOf, NO_DETAILS } from './markup-codec.ts'
import type { Correspondence, FileContext } from './match-translation.ts'
import { coveringSpan, isPresentAt, placeCue, spanAt } from './timeline.ts'
import type { MatchedCue } from './timing-changes.ts'

/** If the engine redid more than this many cues for each that shows its earlier text, a person chose that text. */
const REDONE_PER_EARLIER = 3

export interface Context extends FileContext {
  /** The record's revision before this plan. */
  recorded: number
  /** Whether the file is behind its source, so that what it lacks may have come after it. */
  isOld: boolean
  /** Whether it has gone back to that state, and is not merely waiting to be written. */
  isOldCopy: boolean
  matchOf: Map<Entry, MatchedCue>
  merges: Map<string | undefined, Entry[]>
}

export function hasOurDetails(entry: Entry, cue: FileCue, { matchOf }: Context): boolean {
  const details = detailsFingerprint(cue.details)
  const source = matchOf.get(entry)?.cue
  const isUpcoming = source !== undefined && details === detailsFingerprint(detailsOf(source))
  return details === entry.details || isUpcoming || entry.wrote.includes(details ?? NO_DETAILS)
}

/** Returns the entries and cues that are left after matching the recorded edits that the file shows unchanged. */
export function withoutRecorded(
  entries: Entry[],
  cues: FileCue[],
  context: Context,
): Correspondence & { lostExtras: Set<EditedCue> } {
  const { revision, codec, authorship, merges } = context
  const byTime = groupBy(cues, (cue) => codec.timeKey(cue))
  const unchanged = new Set<Entry | FileCue>()
  const lostExtras = new Set<EditedCue>()
  const find = (entry: Entry, edited: EditedCue, span: TimeSpan, inherits: boolean): FileCue | undefined =>
    byTime.get(codec.timeKey(span))?.find((cue) => {
      const hasText =
        edited.text === undefined ? cue.markup === authorship.engineText(entry) : cue.markup === edited.text
      if (unchanged.has(cue) || !hasText) return false
      if (inherits && !edited.details) return hasOurDetails(entry, cue, context)
      return detailsFingerprint(cue.details) === detailsFingerprint(edited.details)
    })

  for (const entry of entries) {
    for (const extra of entry.extra) {
      const cue = find(entry, extra, placeCue(extra, {}, spanAt(entry, revision)), false)
      if (cue) unchanged.add(cue)
      else lostExtras.add(extra)
    }
    const { edit } = entry
    if (!edit?.cues.length || !isPresentAt(entry, revision)) continue
    const members = (edit.merge && merges.get(edit.merge.id)) ?? [entry]
    const span = coveringSpan(members.map((member) => spanAt(member, revision)))
    const inherits = edit.cues.length === 1 && !edit.merge
    const found = edit.cues.map((edited) => find(entry, edited, placeCue(edited, edit, span), inherits))
    if (found.every((cue) => cue !== undefined))
      for (const item of [...members, ...found]) unchanged.add(item)
  }
  const isOpen = (item: Entry | FileCue): boolean => !unchanged.has(item)
  return { entries: entries.filter(isOpen), cues: cues.filter(isOpen), lostExtras }
}

/**
 * Old engine output in the file means that git restored an older version. But if the engine redid many cues and
 * only a few show their earlier text, a person preferred that text, and it counts as their edit from now on.
 */
export function showsEarlierOutput(
  groups: Correspondence[],
  { authorship, codec, matchOf }: Context,
): boolean {
  const withHistory = groups.flatMap(({ entries: [entry], cues: [cue] }) =>
    entry && cue && entry.wrote.length > 0 && !entry.unwritten && !matchOf.get(entry)?.reused
      ? { entry, markup: cue.markup, isCurrent: codec.hasSameWords(cue.markup, authorship.engineText(entry)) }
      : [],
  )
  const earlier = withHistory.filter(
    ({ entry, markup, isCurrent }) => !isCurrent && authorship.isOtherOutput(entry, markup),
  )
  const redone = withHistory.filter(({ entry, isCurrent }) => isCurrent && entry.former.length === 0)
  if (
    earlier.some(({ entry }) => entry.former.length + entry.superseded.length > 0) ||
    earlier.length * REDONE_PER_EARLIER > redone.length
  )
    return true
  for (const { entry, markup } of earlier) {
    const hashes = [fingerprint(markup), fingerprint(codec.unwrap(markup))]
    entry.wrote = entry.wrote.filter((hash) => !hashes.includes(hash))
  }
  return false
}
