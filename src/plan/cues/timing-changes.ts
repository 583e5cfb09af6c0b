// Matches the source's cues with a record's entries, and applies insertions, removals and new times.
import type { Edit, Entry, PastTranslation } from '../../store/translation-record.ts'
import type { Cue, TimeSpan } from '../../subtitles/model.ts'
import { groupBy } from '../../text/group-by.ts'
import { hasTranslation } from '../policy.ts'
import { detailsFingerprint, detailsOf, type MarkupCodec } from './markup-codec.ts'
import { matchSource } from './match-source.ts'
import { locateSegments, onlyRecut } from './recut/locate.ts'
import type { Segmenter } from './segment-cues.ts'
import { isLive } from './timeline.ts'

/** A cue of the source and its entry. */
export interface MatchedCue {
  entry: Entry
  cue: Cue
  /** The cue's markup now. `entry.source` is the recorded one until `applyTextChanges` has run. */
  source: string
  /** A translation of the same text from elsewhere in the record. */
  reused?: PastTranslation
  /** Set if the translation file has gone back to `reused` too: whose words it shows. */
  restored?: 'engine' | 'person'
  /** Set if a person has reworded the translation along with the source: the source and their edit before that. */
  together?: { source: string; previous: Edit | undefined }
}

/** Whether the cue's words are not the recorded ones. It can tell only until `applyTextChanges` has run. */
export const hasNewSource = ({ entry, source }: MatchedCue, codec: MarkupCodec): boolean =>
  source !== entry.source && codec.key(source) !== codec.key(entry.source)

/** A line of up to so many characters, such as "Yes.", depends on its context. */
const SHORT_LINE = 12
/** So a short line that comes back is the same line only within this distance of its old time. */
const NEARBY_MS = 20_000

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
    superseded: [],
  }
}

/** Finds translations of the same text in removed entries, and from before a rewording. */
function findReusable(wanting: MatchedCue[], entries: Entry[], codec: MarkupCodec): void {
  if (wanting.length === 0) return
  const translations = [
    ...entries.filter(
      (entry) =>
        !isLive(entry) && hasTranslation(entry) && (entry.source.length > SHORT_LINE || entry.removed === 0),
    ),
    ...entries.flatMap(({ former }) => former),
  ]
  const pool = groupBy<PastTranslation, string>(translations, ({ source }) => codec.key(source))
  // Each translation is used once, since equal lines may have different translations.
  for (const prefersOwn of [true, false]) {
    for (const match of wanting) {
      const candidates = (!match.reused && pool.get(codec.key(match.source))) || []
      const index = prefersOwn ? candidates.findLastIndex((past) => match.entry.former.includes(past)) : 0
      if (index >= 0) match.reused ??= candidates.splice(index, 1)[0]
    }
  }
}

function isSameLine({ source, startMs, removed }: Entry, cue: TimeSpan, revision: number): boolean {
  return (
    source.length > SHORT_LINE ||
    removed === revision ||
    removed === 0 ||
    Math.abs(startMs - cue.startMs) < NEARBY_MS
  )
}

function takeDeparted(candidates: Entry[] | undefined, cue: Cue, revision: number): Entry | undefined {
  const index = candidates?.findIndex((entry) => isSameLine(entry, cue, revision)) ?? -1
  return index < 0 ? undefined : candidates?.splice(index, 1)[0]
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

/** Returns an entry for each cue. Entries of removed cues keep their place among the others, so that git diffs stay small. */
export function applyTimingChanges(
  recorded: Entry[],
  cues: Cue[],
  revision: number,
  { codec, segmenter }: { codec: MarkupCodec; segmenter: Segmenter },
): { entries: Entry[]; matches: MatchedCue[] } {
  const live = recorded.filter(isLive)
  const sources = cues.map((cue) => codec.serialize(cue.content))
  const keyed = ({ startMs, endMs }: Cue | Entry, source = '') => ({
    startMs,
    endMs,
    key: codec.key(source),
  })
  const pairs = matchSource(
    live.map((entry) => keyed(entry, entry.source)),
    cues.map((cue, index) => keyed(cue, sources[index])),
    (gone, come) => {
      const located = locateSegments(
        new Map(gone.map((index) => [index, segmenter.segmentsOf(live[index]?.source ?? '')])),
        new Map(come.map((index) => [index, segmenter.segmentsOf(sources[index] ?? '', cues[index])])),
      )
      const { earlier, present } = onlyRecut(located)
      return [new Set(earlier.map(({ cue }) => cue)), new Set(present.map(({ cue }) => cue))]
    },
  )
  const earlierSelf = new Map(pairs.map(([before, after]) => [after, live[before]]))
  const inPlace = new Set(earlierSelf.values())
  for (const entry of live) if (!inPlace.has(entry)) entry.removed = revision
  const latestFirst = recorded
    .filter((entry) => !isLive(entry))
    .sort((a, b) => (b.removed ?? 0) - (a.removed ?? 0))
  const departed = groupBy(latestFirst, ({ source }) => codec.key(source))

  const matches = cues.map((cue, index): MatchedCue => {
    const source = sources[index] ?? ''
    const entry =
      earlierSelf.get(index) ??
      bringBack(takeDeparted(departed.get(codec.key(source)), cue, revision), revision) ??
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
  for (const { entry } of matches) {
    if (inPlace.has(entry)) takeRemovedUpTo(entry)
    entries.push(entry)
  }
  takeRemovedUpTo(undefined)
  findReusable(
    matches.filter((match) => !hasTranslation(match.entry) || hasNewSource(match, codec)),
    entries,
    codec,
  )
  return { entries, matches }
}
