// Finds which cues of a translation file stand for which cues of the source, after a person has
// reworded, retimed, merged, split, removed or added some.
import type { Entry } from '../../store/translation-record.ts'
import { byStart, durationMs, mostOverlapping, overlapMs } from '../../subtitles/cues.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Authorship, FileCue } from './file-cues.ts'
import { type MarkupCodec, wordsOf } from './markup-codec.ts'
import { allSpans, isLive, isPresentAt, spanAt } from './timeline.ts'

/** Source cues and the file's cues that stand for them; one side may be empty. */
export interface Correspondence {
  entries: Entry[]
  cues: FileCue[]
}

export interface FileContext {
  /** The revision whose timeline the file is on. */
  revision: number
  codec: MarkupCodec
  authorship: Authorship
}

interface Placed extends TimeSpan {
  entry: Entry
}

/** Neighbours that a person moved by amounts this close were moved together. */
const SAME_SHIFT_MS = 300
/** A later cue has a time of its own if older cues overlap at most this share of it. */
const MOST_OVERLAP = 0.2
/** A rewritten cue stands for the source cue that it shares this much of the shorter one's time with. */
const LEAST_SHARED = 0.3
/** A source cue with no cue of its own was merged into one that covers this much of it. */
const LEAST_COVERED = 0.5

/** Pairs the cues that still have the times which cuesmith wrote, the surest evidence first. */
function pairByTime(
  entries: Entry[],
  cues: FileCue[],
  { revision, codec, authorship }: FileContext,
): Map<Entry, FileCue> {
  const free = groupBy(cues, (cue) => codec.timeKey(cue))
  const pairs = new Map<Entry, FileCue>()
  const pass = (spansOf: (entry: Entry) => TimeSpan[], needsKnownText: boolean): void => {
    for (const entry of entries) {
      if (pairs.has(entry)) continue
      for (const span of spansOf(entry)) {
        const there = free.get(codec.timeKey(span)) ?? []
        const index = needsKnownText ? there.findIndex(({ markup }) => authorship.isKnown(entry, markup)) : 0
        const [cue] = index < 0 ? [] : there.splice(index, 1)
        if (!cue) continue
        pairs.set(entry, cue)
        break
      }
    }
  }
  const expected = (entry: Entry): TimeSpan[] =>
    isPresentAt(entry, revision) ? [spanAt(entry, revision)] : []
  pass(expected, true)
  pass(allSpans, true)
  pass(expected, false)
  // A person may have written a cue that the file was still waiting for, or corrected one before it was retimed.
  pass((entry) => (isLive(entry) ? allSpans(entry) : []), false)
  return pairs
}

/** Pairs the cues that a person retimed, by their recorded text. */
function pairByText(
  places: Placed[],
  cues: FileCue[],
  { authorship, codec }: FileContext,
): Map<Entry, FileCue> {
  const free = groupBy(cues, ({ markup }) => codec.wording(markup))
  const pairs = new Map<Entry, FileCue>()
  const textsOf = ({ entry }: Placed): (string | undefined)[] =>
    [wordsOf(entry.edit)[0], authorship.engineText(entry)].map((text) => text && codec.wording(text))
  for (const [text, owners] of groupBy(places, (place) =>
    textsOf(place).find((known) => free.has(known ?? '')),
  )) {
    const there = free.get(text ?? '') ?? []
    if (text === undefined) continue
    const isOneToOne = there.length === owners.length
    for (const owner of owners) {
      // Equal lines pair in order. Where some are gone, each goes only to a cue in its own time.
      const index = isOneToOne ? 0 : there.findIndex((cue) => overlapMs(cue, owner) > 0)
      const [cue] = index < 0 ? [] : there.splice(index, 1)
      if (cue) pairs.set(owner.entry, cue)
    }
  }
  return pairs
}

/** The unpaired cues, each moved back by as much as a person moved the paired cues on both sides of it. */
function undoCommonShift(cues: FileCue[], shiftOf: Map<FileCue, number>): (TimeSpan & { cue: FileCue })[] {
  const nearest = (ordered: FileCue[]): (number | undefined)[] => {
    let last: number | undefined
    return ordered.map((cue) => (last = shiftOf.get(cue) ?? last))
  }
  const left = nearest(cues)
  const right = nearest(cues.toReversed()).reverse()
  return cues
    .flatMap((cue, index) => {
      if (shiftOf.has(cue)) return []
      const before = left[index] ?? right[index] ?? 0
      const shiftMs = Math.abs(before - (right[index] ?? before)) < SAME_SHIFT_MS ? before : 0
      return { cue, startMs: cue.startMs - shiftMs, endMs: cue.endMs - shiftMs }
    })
    .sort(byStart)
}

/** The entries that the file may hold. One that came later counts only where it has a time of its own. */
function placeEntries(entries: Entry[], revision: number): Placed[] {
  const place = (entry: Entry, at: number): Placed => ({ entry, ...spanAt(entry, at) })
  const present = entries
    .filter((entry) => isPresentAt(entry, revision))
    .map((entry) => place(entry, revision))
    .sort(byStart)
  const later = entries
    .filter((entry) => isLive(entry) && !isPresentAt(entry, revision))
    .map((entry) => place(entry, Infinity))
  const isFree = (span: TimeSpan): boolean =>
    !mostOverlapping(present, span, (ms) => ms > MOST_OVERLAP * durationMs(span))
  return [...present, ...later.filter(isFree)]
}

export function matchTranslation(entries: Entry[], cues: FileCue[], context: FileContext): Correspondence[] {
  const exact = pairByTime(entries, cues, context)
  const taken = new Set(exact.values())
  const loose = placeEntries(entries, context.revision)
    .filter(({ entry }) => !exact.has(entry))
    .sort(byStart)
  const retimed = pairByText(
    loose,
    cues.filter((cue) => !taken.has(cue)),
    context,
  )

  const groups = new Map<Entry | FileCue, Correspondence>()
  for (const entry of entries) groups.set(entry, { entries: [entry], cues: [] })
  for (const cue of cues) groups.set(cue, { entries: [], cues: [cue] })
  const join = (entry: Entry, cue: FileCue): void => {
    const into = groups.get(entry)
    const from = groups.get(cue)
    if (!into || !from || into === from) return
    into.entries.push(...from.entries)
    into.cues.push(...from.cues)
    for (const member of [...from.entries, ...from.cues]) groups.set(member, into)
  }

  const shiftOf = new Map<FileCue, number>()
  for (const [entry, cue] of [...exact, ...retimed]) {
    join(entry, cue)
    shiftOf.set(cue, exact.has(entry) ? 0 : cue.startMs - spanAt(entry, context.revision).startMs)
  }
  // Each side joins only its best match, so that a file cut anew throughout does not become one edit.
  const rewritten = undoCommonShift(cues, shiftOf)
  for (const moved of rewritten) {
    const place = mostOverlapping(
      loose,
      moved,
      (ms, other) => ms >= LEAST_SHARED * Math.min(durationMs(moved), durationMs(other)),
    )
    if (place) join(place.entry, moved.cue)
  }
  for (const place of loose) {
    if (groups.get(place.entry)?.cues.length) continue
    const moved = mostOverlapping(rewritten, place, (ms) => ms >= LEAST_COVERED * durationMs(place))
    if (moved) join(place.entry, moved.cue)
  }

  const order = new Map(entries.map((entry, index) => [entry, index]))
  return [...new Set(groups.values())].map((group) => ({
    entries: group.entries.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)),
    cues: group.cues.sort(byStart),
  }))
}
