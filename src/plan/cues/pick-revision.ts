// Finds which revision of the source's timeline a translation file was written for.
import type { Entry } from '../../store/translation-record.ts'
import { mostOverlapping } from '../../subtitles/cues.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Authorship, FileCue } from './file-cues.ts'
import { type MarkupCodec, wordsOf } from './markup-codec.ts'
import { allSpans, placeCue } from './timeline.ts'

/** How strongly one cue of the file shows that its entry had a given time. */
const EVIDENCE = { timeAndText: 4, time: 2, text: 1, none: 0, against: -1 }
/** Bounds the work in a file whose cues all start at once. */
const MOST_CUES_AT_ONE_TIME = 50

/**
 * Usually that is `recorded`. It is older for a file that git restored, and one newer where a person retimed
 * the source and the translation alike.
 */
export function pickRevision(
  entries: Entry[],
  cues: FileCue[],
  recorded: number,
  authorship: Authorship,
  { timeKey, wording }: MarkupCodec,
): number {
  const instant = (ms: number): string => timeKey({ startMs: ms, endMs: ms })
  const byStart = groupBy(cues, ({ startMs }) => instant(startMs))
  let texts: Set<string> | undefined
  const isInFile = (text: string | undefined): boolean =>
    text !== undefined && (texts ??= new Set(cues.map(({ markup }) => wording(markup)))).has(wording(text))

  function evidence(entry: Entry, span: TimeSpan): number {
    const { edit } = entry
    if (edit?.cues.length === 0) return EVIDENCE.none
    const starts = [
      span.startMs,
      ...(edit?.cues.slice(0, 1).map((cue) => placeCue(cue, edit, span).startMs) ?? []),
    ]
    const there = starts.flatMap(
      (startMs) => byStart.get(instant(startMs))?.slice(0, MOST_CUES_AT_ONE_TIME) ?? [],
    )
    if (there.some(({ markup }) => authorship.isKnown(entry, markup))) return EVIDENCE.timeAndText
    if (there.some(({ endMs }) => instant(endMs) === instant(span.endMs))) return EVIDENCE.time
    if ([authorship.engineText(entry), ...wordsOf(edit)].some(isInFile)) return EVIDENCE.text
    // A cue whose time another one covers may have been merged into it. That says nothing of which time it had.
    const isCovered = (time: TimeSpan): unknown =>
      mostOverlapping(cues, time, (ms) => ms >= (time.endMs - time.startMs) / 2)
    return allSpans(entry).some(isCovered) ? EVIDENCE.none : EVIDENCE.against
  }

  // Each time that an entry has had adds its evidence to the revisions in which it held. `steps` has the differences.
  const steps = new Map<number, number>([
    [0, 0],
    [recorded, 0],
  ])
  function add(from: number, to: number, weight: number): void {
    if (to <= from) return
    steps.set(from, (steps.get(from) ?? 0) + weight)
    if (to !== Infinity) steps.set(to, (steps.get(to) ?? 0) - weight)
  }
  for (const entry of entries) {
    let from = entry.added ?? 0
    const times: Entry['retimed'] = [...entry.retimed, [Infinity, entry.startMs, entry.endMs]]
    for (const [until, startMs, endMs] of times) {
      const to = Math.min(until, entry.removed ?? Infinity)
      if (to <= from) continue
      const weight = evidence(entry, { startMs, endMs })
      add(from, to, weight)
      for (const [left, back] of entry.away) add(Math.max(from, left), Math.min(to, back), -weight)
      from = to
    }
  }

  let best = { revision: recorded, total: -Infinity }
  let total = 0
  for (const [revision, by] of [...steps].sort(([a], [b]) => a - b)) {
    total += by
    if (total > best.total || (total === best.total && revision <= recorded)) best = { revision, total }
  }
  return best.revision
}
