// Takes what a person did in a translation file into the record.
import { createWarning, type Warning } from '../../errors.ts'
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { count, quote } from '../../text/words.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Slot } from './advance.ts'
import { createAuthorship, type FileCue } from './file-cues.ts'
import { type Correspondence, type FileContext, matchTranslation } from './match-translation.ts'
import { pickRevision } from './pick-revision.ts'
import { allSpans, coveringSpan, isLive, isPresentAt, mergesOf, placeCue, spanAt } from './timeline.ts'
import { detailsFingerprint, detailsOf, NO_DETAILS, remember, type Wording, wordsOf } from './wording.ts'

interface Context extends FileContext {
  /** Whether the file is older than the record, so that what it lacks was not undone by anyone. */
  isOld: boolean
  slotOf: Map<Entry, Slot>
  merges: Map<string | undefined, Entry[]>
}

function hasOurDetails(entry: Entry, cue: FileCue, { slotOf }: Context): boolean {
  const details = detailsFingerprint(cue.details)
  const source = slotOf.get(entry)?.cue
  const isUpcoming = source !== undefined && details === detailsFingerprint(detailsOf(source))
  return details === entry.details || isUpcoming || entry.wrote.includes(details ?? NO_DETAILS)
}

/** Sets aside the recorded edits and additions that the file shows unchanged. */
function withoutRecorded(
  entries: Entry[],
  cues: FileCue[],
  context: Context,
): Correspondence & { lostExtras: Set<EditedCue> } {
  const { revision, wording, authorship, merges } = context
  const byTime = groupBy(cues, (cue) => wording.timeKey(cue))
  const settled = new Set<Entry | FileCue>()
  const lostExtras = new Set<EditedCue>()
  const find = (entry: Entry, edited: EditedCue, span: TimeSpan, inherits: boolean): FileCue | undefined =>
    byTime.get(wording.timeKey(span))?.find((cue) => {
      const hasText =
        edited.text === undefined ? cue.markup === authorship.machine(entry) : cue.markup === edited.text
      if (settled.has(cue) || !hasText) return false
      if (inherits && !edited.details) return hasOurDetails(entry, cue, context)
      return detailsFingerprint(cue.details) === detailsFingerprint(edited.details)
    })

  for (const entry of entries) {
    for (const extra of entry.extra) {
      const cue = find(entry, extra, placeCue(extra, {}, spanAt(entry, revision)), false)
      if (cue) settled.add(cue)
      else lostExtras.add(extra)
    }
    const { edit } = entry
    if (!edit?.cues.length || !isPresentAt(entry, revision)) continue
    const members = (edit.merge && merges.get(edit.merge.id)) ?? [entry]
    const span = coveringSpan(members.map((member) => spanAt(member, revision)))
    const inherits = edit.cues.length === 1 && !edit.merge
    const found = edit.cues.map((edited) => find(entry, edited, placeCue(edited, edit, span), inherits))
    if (found.every((cue) => cue !== undefined)) for (const item of [...members, ...found]) settled.add(item)
  }
  const isOpen = (item: Entry | FileCue): boolean => !settled.has(item)
  return { entries: entries.filter(isOpen), cues: cues.filter(isOpen), lostExtras }
}

function toEditedCue({ markup, startMs, endMs, details }: FileCue, span: TimeSpan): EditedCue {
  return { text: markup, startMs: startMs - span.startMs, endMs: endMs - span.startMs, details }
}

function setEdit(entry: Entry, edit: Edit | undefined): void {
  const words = wordsOf(edit)
  const before = wordsOf(entry.edit)
  remember(entry.replaced, ...before.filter((wording) => !words.includes(wording)))
  // New words mean that a person has looked at the cue. The flagged ones may have come back with an old file.
  if (words.some((wording) => !before.includes(wording)) && words.join('\n') !== entry.review)
    entry.review = undefined
  entry.edit = edit
}

/** One cue for one source cue: only what differs from our output becomes the edit. */
function absorbCue(entry: Entry, cue: FileCue, context: Context): void {
  const { wording, authorship, revision } = context
  const isCurrent = cue.markup === authorship.machine(entry)
  const isOwnWording = wordsOf(entry.edit).includes(cue.markup)
  const isOther = !isCurrent && !isOwnWording && authorship.isOtherOutput(entry, cue.markup)
  const lags = context.isOld || entry.unwritten === true || isOther
  // An edit that was set aside, still showing in a file that has not caught up.
  if (lags && !isCurrent && !isOwnWording && entry.replaced.includes(cue.markup)) return
  if (cue.isBlank && !isCurrent && !isOther) return setEdit(entry, { cues: [] })

  const span = spanAt(entry, revision)
  const changes: EditedCue = {}
  if (!isCurrent && !isOther) changes.text = cue.markup
  if (!hasOurDetails(entry, cue, context)) changes.details = cue.details ?? {}
  const isRetimed = !allSpans(entry).some((ours) => wording.timeKey(ours) === wording.timeKey(cue))
  if (isRetimed)
    Object.assign(changes, { startMs: cue.startMs - span.startMs, endMs: cue.endMs - span.startMs })

  const isChanged = Object.keys(changes).length > 0
  if (lags && !isChanged) return
  const kept = lags && entry.edit?.cues.length === 1 && !entry.edit.merge ? entry.edit : undefined
  const spanMs = isRetimed ? span.endMs - span.startMs : kept?.spanMs
  setEdit(entry, isChanged ? { cues: [{ ...kept?.cues[0], ...changes }], spanMs } : undefined)
}

/** A split, a merge, or both at once. */
function absorbRecut({ entries, cues }: Correspondence, { revision, isOld, authorship }: Context): void {
  const lags = isOld || entries.some(({ unwritten }) => unwritten)
  const isSuperseded = ({ markup }: FileCue): boolean =>
    entries.some((entry) => entry.replaced.includes(markup) || authorship.isOtherOutput(entry, markup))
  if (lags && cues.every(isSuperseded)) return
  const span = coveringSpan(entries.map((entry) => spanAt(entry, revision)))
  const edited = cues.filter(({ isBlank }) => !isBlank).map((cue) => toEditedCue(cue, span))
  const id = fingerprint(JSON.stringify([entries.map(({ source }) => source), span, edited]))
  const merge = entries.length > 1 && edited.length > 0 ? { id, size: entries.length } : undefined
  entries.forEach((entry, index) => {
    setEdit(
      entry,
      index === 0 ? { cues: edited, spanMs: span.endMs - span.startMs, merge } : { cues: [], merge },
    )
    if (index > 0) entry.review = undefined
  })
}

function absorbAddition(cue: FileCue, present: Entry[], context: Context): void {
  const { revision, isOld } = context
  const host = present.findLast((entry) => spanAt(entry, revision).startMs <= cue.startMs) ?? present[0]
  if (!host || cue.isBlank || ((isOld || host.unwritten) && host.replaced.includes(cue.markup))) return
  host.extra.push(toEditedCue(cue, spanAt(host, revision)))
}

/** A cue that is not in the file was removed by a person, unless the file may simply never have had it. */
function absorbAbsences(absent: Entry[], expected: number, file: string, { isOld }: Context): Warning[] {
  // A file without most of its cues was cut off, or holds only the cues that a person supplies.
  const isFragment = absent.length > expected / 2
  const removed = new Set(
    absent.filter((entry) => !isFragment && entry.added === undefined && !entry.unwritten),
  )
  for (const entry of removed) setEdit(entry, { cues: [] })
  const restored = absent.filter(
    (entry) => !removed.has(entry) && !entry.unwritten && !isOld && isLive(entry),
  )
  const name = (entries: Entry[]): string =>
    `${count(entries.length, 'cue')} (first: ${quote(entries[0]?.source ?? '')})`
  const warnings: Warning[] = []
  if (removed.size > 0) {
    const message = `Keeping your removal of ${name([...removed])}. "cuesmith build --discard-edits ${file}" undoes all your edits.`
    warnings.push(createWarning('W_CUE_REMOVED', message, { file }))
  }
  if (restored.length > 0) {
    const message = `Putting back ${name(restored)} that the file lacks. To leave a cue out, keep its times and empty its text.`
    warnings.push(createWarning('W_CUE_RESTORED', message, { file }))
  }
  return warnings
}

export interface AbsorbInput {
  entries: Entry[]
  slots: Slot[]
  cues: FileCue[]
  /** The record's revision before this plan. */
  recorded: number
  wording: Wording
  /** Names the translation in warnings. */
  file: string
}

/** Changes `entries` in place. */
export function absorb({ entries, slots, cues, recorded, wording, file }: AbsorbInput): Warning[] {
  const authorship = createAuthorship(slots, wording)
  const revision = pickRevision(entries, cues, recorded, authorship, wording)
  const present = entries.filter((entry) => isPresentAt(entry, revision))
  const slotOf = new Map(slots.map((slot) => [slot.entry, slot]))
  const context: Context = {
    revision,
    wording,
    authorship,
    slotOf,
    merges: mergesOf(present),
    isOld: revision < recorded,
  }

  const open = withoutRecorded(entries, cues, context)
  const groups = matchTranslation(open.entries, open.cues, context)
  // Our own superseded words anywhere in the file date the whole of it.
  context.isOld ||= groups.some(({ entries: [entry], cues: [cue] }) => {
    if (!entry || !cue || entry.unwritten || slotOf.get(entry)?.recalled) return false
    return (
      entry.wrote.length > 0 &&
      cue.markup !== authorship.machine(entry) &&
      entry.wrote.includes(fingerprint(cue.markup))
    )
  })

  const isShown = (entry: Entry): boolean =>
    entry.edit
      ? entry.edit.cues.length > 0 || entry.edit.merge !== undefined
      : Boolean(authorship.machine(entry))
  const expected = present.filter(isShown).length
  const absent: Entry[] = []
  const additions: FileCue[] = []
  for (const group of groups) {
    const [entry] = group.entries
    const [cue] = group.cues
    if (!entry) additions.push(...group.cues)
    else if (!cue) {
      if (isPresentAt(entry, revision) && isShown(entry)) absent.push(entry)
    } else if (group.entries.length + group.cues.length === 2) absorbCue(entry, cue, context)
    else absorbRecut(group, context)
  }

  if (!context.isOld && absent.length <= expected / 2) {
    for (const entry of present) {
      const lost = entry.extra.filter((extra) => open.lostExtras.has(extra))
      remember(entry.replaced, ...wordsOf({ cues: lost }))
      entry.extra = entry.extra.filter((extra) => !lost.includes(extra))
    }
  }
  for (const cue of additions) absorbAddition(cue, present.length > 0 ? present : entries, context)
  return absorbAbsences(absent, expected, file, context)
}
