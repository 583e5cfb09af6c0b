// When git merges a correction with a retime, the corrected cues may keep their old times among the new ones.
import type { Entry } from '../../store/translation-record.ts'
import { byStart } from '../../subtitles/cues.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'
import type { FileCue } from './file-cues.ts'
import type { FileContext } from './match-translation.ts'
import { allSpans, isPresentAt, placeCue, spanAt } from './timeline.ts'

/** The source cue's own time, and those of the cues that a person has made of it. */
function shownSpans({ edit }: Entry, span: TimeSpan): TimeSpan[] {
  return edit ? [span, ...edit.cues.map((cue) => placeCue(cue, edit, span))] : [span]
}

/** Moves each cue that starts or ends where its source cue once did, by as much as that has moved since. */
export function moveFromFormerTimes(
  entries: Entry[],
  cues: FileCue[],
  { revision, codec }: FileContext,
): FileCue[] {
  const present = entries.filter((entry) => isPresentAt(entry, revision))
  if (present.every(({ retimed }) => retimed.length === 0)) return cues
  const edgesOf = ({ startMs, endMs }: TimeSpan): string[] => [
    `from ${codec.timeKey({ startMs, endMs: startMs })}`,
    `to ${codec.timeKey({ startMs: endMs, endMs })}`,
  ]
  const edgesAt = (entry: Entry, span: TimeSpan): string[] => shownSpans(entry, span).flatMap(edgesOf)
  const expected = new Set(present.flatMap((entry) => edgesAt(entry, spanAt(entry, revision))))
  const strays = cues.filter((cue) => !edgesOf(cue).some((edge) => expected.has(edge)))
  if (strays.length === 0) return cues

  const inFile = new Set(cues.flatMap(edgesOf))
  const absent = present.filter(
    (entry) => !edgesAt(entry, spanAt(entry, revision)).some((edge) => inFile.has(edge)),
  )
  const formerEdges = absent.flatMap((entry) =>
    allSpans(entry).flatMap((span) => edgesAt(entry, span).map((edge) => ({ edge, entry, span }))),
  )
  const byEdge = groupBy(formerEdges, ({ edge }) => edge)
  const moved = new Map<FileCue, FileCue>()
  for (const cue of strays) {
    const [atStart, atEnd] = edgesOf(cue).map((edge) => byEdge.get(edge)?.at(-1))
    const found = atStart ?? atEnd
    if (!found) continue
    const place = ({ entry, span }: typeof found, ms: number): number =>
      ms === span.endMs ? spanAt(entry, revision).endMs : ms + spanAt(entry, revision).startMs - span.startMs
    moved.set(cue, { ...cue, startMs: place(found, cue.startMs), endMs: place(atEnd ?? found, cue.endMs) })
  }
  return cues.map((cue) => moved.get(cue) ?? cue).sort(byStart)
}
