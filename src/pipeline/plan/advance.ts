// Brings a record up to date with its source. That takes two steps, because the translation file is
// read between them: it needs the new timeline, and a correction in it belongs to the old wording.
import type { Entry, FormerWork, Work } from '../../store/translation-record.ts'
import type { Cue } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { matchSource } from './match-source.ts'
import { coveringSpan, isLive, mergesOf, spanAt } from './timeline.ts'
import { detailsFingerprint, detailsOf, NO_DETAILS, remember, type Wording, wordsOf } from './wording.ts'

/** A cue of the source and its entry. */
export interface Slot {
  entry: Entry
  cue: Cue
  /** The cue's markup now. `entry.source` is the recorded one until `advanceWording` has run. */
  source: string
  /** Earlier work on this very text, from elsewhere in the record. */
  recalled?: FormerWork
}

function createEntry(cue: Cue, source: string, added: number | undefined): Entry {
  const details = detailsFingerprint(detailsOf(cue))
  return {
    source,
    startMs: cue.startMs,
    endMs: cue.endMs,
    details,
    added,
    extra: [],
    away: [],
    retimed: [],
    wrote: [],
    replaced: [],
    former: [],
  }
}

export const hasWork = ({ text, edit }: Work): boolean => text !== undefined || edit !== undefined

/** Finds the work that was done for a text when it was another cue's, or this cue's before a rewording. */
function recall(wanting: Slot[], entries: Entry[], wording: Wording): void {
  if (wanting.length === 0) return
  const works = [
    ...entries.filter((entry) => !isLive(entry) && hasWork(entry)),
    ...entries.flatMap(({ former }) => former),
  ]
  const pool = groupBy<FormerWork, string>(works, ({ source }) => wording.key(source))
  // Each piece of work is used once, since equal lines may have different translations.
  for (const prefersOwn of [true, false]) {
    for (const slot of wanting) {
      const candidates = (!slot.recalled && pool.get(wording.key(slot.source))) || []
      const index = prefersOwn ? candidates.findLastIndex((work) => slot.entry.former.includes(work)) : 0
      if (index >= 0) slot.recalled ??= candidates.splice(index, 1)[0]
    }
  }
}

/** The entry of a cue that moved, or that comes back after a time away. */
function bringBack(entry: Entry | undefined, revision: number): Entry | undefined {
  if (entry?.removed === undefined) return entry
  if (entry.removed < revision) {
    entry.away.push([entry.removed, revision])
    entry.added ??= 0
    entry.unwritten = true
  }
  entry.removed = undefined
  return entry
}

/** Gives each cue an entry and its times. The entries of removed cues keep their place among the others. */
export function advanceTimeline(
  recorded: Entry[],
  cues: Cue[],
  revision: number,
  wording: Wording,
): { entries: Entry[]; slots: Slot[] } {
  const live = recorded.filter(isLive)
  const sources = cues.map((cue) => wording.spell(cue.content))
  const keyed = ({ startMs, endMs }: Cue | Entry, source = '') => ({
    startMs,
    endMs,
    key: wording.key(source),
  })
  const pairs = matchSource(
    live.map((entry) => keyed(entry, entry.source)),
    cues.map((cue, index) => keyed(cue, sources[index])),
  )
  const earlierSelf = new Map(pairs.map(([before, after]) => [after, live[before]]))
  const inPlace = new Set(earlierSelf.values())
  for (const entry of live) if (!inPlace.has(entry)) entry.removed = revision
  const latestFirst = recorded
    .filter((entry) => !isLive(entry))
    .sort((a, b) => (b.removed ?? 0) - (a.removed ?? 0))
  const departed = groupBy(latestFirst, ({ source }) => wording.key(source))

  const slots = cues.map((cue, index): Slot => {
    const source = sources[index] ?? ''
    const entry =
      earlierSelf.get(index) ??
      bringBack(departed.get(wording.key(source))?.shift(), revision) ??
      createEntry(cue, source, recorded.length > 0 ? revision : undefined)
    if (entry.startMs !== cue.startMs || entry.endMs !== cue.endMs) {
      entry.retimed.push([revision, entry.startMs, entry.endMs])
      entry.startMs = cue.startMs
      entry.endMs = cue.endMs
    }
    return { entry, cue, source }
  })

  const entries: Entry[] = []
  const remaining = recorded.toReversed()
  const takeRemovedUpTo = (entry: Entry | undefined): void => {
    for (let next = remaining.pop(); next && next !== entry; next = remaining.pop())
      if (!isLive(next)) entries.push(next)
  }
  for (const { entry } of slots) {
    if (inPlace.has(entry)) takeRemovedUpTo(entry)
    entries.push(entry)
  }
  takeRemovedUpTo(undefined)
  recall(
    slots.filter(({ entry, source }) => !hasWork(entry) || wording.key(entry.source) !== wording.key(source)),
    entries,
    wording,
  )
  return { entries, slots }
}

function takeWork(from: Work): Work {
  const { text, by, draft, edit } = from
  from.text = from.by = from.draft = from.edit = undefined
  return { text, by, draft, edit }
}

/** Call before the engine's text of an entry changes, so that the old one is never taken for a person's. */
export function rememberOutput(entry: Entry, wording: Wording): void {
  const output = wording.machine(entry)
  if (output !== undefined) remember(entry.wrote, fingerprint(output))
}

function flagForReview(entry: Entry, words: string[]): void {
  remember(entry.replaced, ...words)
  entry.unwritten = true
  if (words.length > 0) entry.review = words.join('\n')
}

function reword(slot: Slot, wording: Wording): void {
  const { entry, source } = slot
  if (entry.source === source) return
  if (wording.key(entry.source) === wording.key(source)) {
    if (wording.machine(entry) !== wording.machine({ ...entry, source })) rememberOutput(entry, wording)
  } else {
    rememberOutput(entry, wording)
    const work = takeWork(entry)
    if (hasWork(work)) entry.former.push({ source: entry.source, ...work })
    flagForReview(entry, wordsOf(work.edit))
    // A person's timing or placement of one cue does not depend on its words.
    const [only] = work.edit?.cues ?? []
    if (
      work.edit?.cues.length === 1 &&
      !work.edit.merge &&
      (only?.startMs ?? only?.endMs ?? only?.details) !== undefined
    ) {
      entry.edit = { ...work.edit, cues: [{ ...only, text: undefined }] }
    }
  }
  entry.source = source
}

function adoptRecalled({ entry, recalled }: Slot, removed: Set<FormerWork>): void {
  if (!recalled) return
  // A removed entry keeps its work too, because an older translation file may still show it.
  const { edit, ...machine } = takeWork(removed.has(recalled) ? { ...recalled } : recalled)
  Object.assign(entry, machine)
  entry.unwritten = true
  // What a person has just written for this cue is newer than anything recalled.
  if (wordsOf(entry.edit).length > 0) remember(entry.replaced, ...wordsOf(edit))
  else if (edit) {
    entry.edit = edit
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
    if (edit && members.length === edit.merge?.size && endMs - startMs <= 2 * (edit.spanMs ?? 0) + 10_000) {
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

/** Gives each entry its cue's text, and sets aside the work that was done for another text. */
export function advanceWording(entries: Entry[], slots: Slot[], revision: number, wording: Wording): void {
  const merges = new Map(
    [...mergesOf(entries.filter((entry) => isLive(entry) || entry.removed === revision))].map(
      ([id, members]) => [id, { members, words: members.flatMap(({ edit }) => wordsOf(edit)) }],
    ),
  )
  const removed = new Set<FormerWork>(entries.filter((entry) => !isLive(entry)))
  for (const slot of slots) {
    const { entry, cue } = slot
    reword(slot, wording)
    adoptRecalled(slot, removed)
    const details = detailsFingerprint(detailsOf(cue))
    if (details !== entry.details) remember(entry.wrote, entry.details ?? NO_DETAILS)
    entry.details = details
  }
  for (const entry of entries) entry.former = entry.former.filter(hasWork)
  breakMerges(entries.filter(isLive), merges)
  handOverExtras(entries, revision)
}
