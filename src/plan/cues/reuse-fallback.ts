// Reuses the engine's translations from another version of a record, such as the working tree's for the staged
// one. People's edits are not copied, since they may be unstaged on purpose.
import { type Entry, type PastTranslation, type TranslationRecord } from '../../store/translation-record.ts'
import { groupBy } from '../../text/group-by.ts'
import { gradeOf, isBetter } from '../../translate/grade.ts'
import { copyRecord } from './combine-records.ts'
import { createMarkupCodec, type MarkupCodec } from './markup-codec.ts'
import { fitsSource, replacePieces, restorePieces, type Track } from './pieces.ts'
import { asRemoved, isLive } from './timeline.ts'

type Placed = PastTranslation & Pick<Entry, 'startMs'>

function translationsByText({ entries }: TranslationRecord, codec: MarkupCodec): Map<string, Placed[]> {
  const translations = entries.flatMap((entry) => [
    entry,
    ...[...entry.former, ...entry.superseded].map((found) => ({ ...found, startMs: entry.startMs })),
  ])
  return groupBy(
    translations.filter(({ text }) => text !== undefined),
    ({ source }) => codec.key(source),
  )
}

/**
 * Gives the cues at the indexes `wanting` the translations that `fallback` has for their texts. Of equal lines, the
 * nearest is used. A piece of another sentence is not, since it may hold words of unstaged cues.
 */
export function reuseFallback(
  record: TranslationRecord,
  wanting: number[],
  fallback: TranslationRecord,
  track: Track,
): void {
  if (wanting.length === 0) return
  const { entries, codec } = track
  record.summary ??= fallback.summary
  const pool = translationsByText(copyRecord(fallback, record.format), codec)
  const findAll = ({ source }: Entry): Placed[] => pool.get(codec.key(source)) ?? []
  const used = new Set<Placed>()
  for (const index of wanting) {
    const entry = entries[index]
    if (!entry) continue
    const distance = ({ startMs }: Placed): number => Math.abs(startMs - entry.startMs)
    const found = findAll(entry)
      .toSorted((a, b) => distance(a) - distance(b))
      .find((candidate) => !used.has(candidate) && fitsSource(track, candidate, index))
    if (!found) continue
    used.add(found)
    const isNews =
      found.text !== entry.text || found.terms !== entry.terms || gradeOf(found) !== gradeOf(entry)
    if (isNews && (entry.text === undefined || !isBetter(gradeOf(entry), gradeOf(found))))
      replacePieces(track, index, found)
  }
  restorePieces(track, findAll)
}

/** Returns `record` with the translations that only `other` has, or undefined if there are none. */
export function withFallback(
  record: TranslationRecord,
  other: TranslationRecord,
): TranslationRecord | undefined {
  const codec = createMarkupCodec(record.format)
  const known = translationsByText(record, codec)
  const reusable = copyRecord(other, record.format).entries.filter(
    (entry) => isLive(entry) && entry.text !== undefined && !known.has(codec.key(entry.source)),
  )
  if (reusable.length === 0) return undefined
  // As removed entries, which planning brings back for a cue with that text.
  const entries = reusable.map((entry) => ({
    ...asRemoved(entry),
    edit: undefined,
    review: undefined,
    extra: [],
    replaced: [],
    former: [],
    superseded: [],
  }))
  return { ...record, summary: record.summary ?? other.summary, entries: [...record.entries, ...entries] }
}
