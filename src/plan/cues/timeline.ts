// Where an entry's cue stood in each revision. A revision counts the changes to the source's timeline.
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'

/** For copying an entry into another record, where its revisions mean nothing: it counts as removed from the start. */
export function asRemoved(entry: Entry): Entry {
  return { ...entry, added: undefined, removed: 0, away: [], retimed: [] }
}

export function isLive(entry: Entry): boolean {
  return entry.removed === undefined
}

export function latestRevision(entries: Entry[]): number {
  let latest = 0
  for (const { added = 0, removed = 0, away, retimed } of entries) {
    latest = Math.max(latest, added, removed, ...away.flat(), ...retimed.map(([revision]) => revision))
  }
  return latest
}

export function isPresentAt({ added = 0, removed = Infinity, away }: Entry, revision: number): boolean {
  return (
    added <= revision &&
    revision < removed &&
    !away.some(([from, until]) => from <= revision && revision < until)
  )
}

export function spanAt(entry: Entry, revision: number): TimeSpan {
  const [, startMs = entry.startMs, endMs = entry.endMs] =
    entry.retimed.find(([until]) => until > revision) ?? []
  return { startMs, endMs }
}

/** Whether the source's cues are back as they were in `revision`, as after a revert. */
export function isTimelineOf(entries: Entry[], revision: number): boolean {
  return entries.every((entry) => {
    if (!isPresentAt(entry, revision)) return !isLive(entry)
    const { startMs, endMs } = spanAt(entry, revision)
    return isLive(entry) && startMs === entry.startMs && endMs === entry.endMs
  })
}

/** Every time that the cue has had, the present one first. */
export function allSpans(entry: Entry): TimeSpan[] {
  return [entry, ...entry.retimed.map(([, startMs, endMs]) => ({ startMs, endMs }))]
}

export function coveringSpan(spans: TimeSpan[]): TimeSpan {
  return {
    startMs: spans.reduce((least, { startMs }) => Math.min(least, startMs), Infinity),
    endMs: spans.reduce((most, { endMs }) => Math.max(most, endMs), -Infinity),
  }
}

/** The entries of each merge, by its id. */
export function mergesOf(entries: Entry[]): Map<string | undefined, Entry[]> {
  return groupBy(
    entries.filter(({ edit }) => edit?.merge),
    ({ edit }) => edit?.merge?.id,
  )
}

/** Where an edited cue stands once its source is at `span`: stretched inside it, carried along outside. */
export function placeCue(cue: EditedCue, { spanMs }: Pick<Edit, 'spanMs'>, span: TimeSpan): TimeSpan {
  const place = (ms: number): number => {
    if (ms <= 0 || !spanMs || spanMs < 0) return span.startMs + ms
    if (ms >= spanMs) return span.endMs + ms - spanMs
    return span.startMs + Math.round((ms * (span.endMs - span.startMs)) / spanMs)
  }
  return {
    startMs: cue.startMs === undefined ? span.startMs : place(cue.startMs),
    endMs: cue.endMs === undefined ? span.endMs : place(cue.endMs),
  }
}
