// Reuses the engine's translations from another version of a record, such as the working tree's for the staged
// one. People's edits are not copied, since they may be unstaged on purpose.
import {
  type Entry,
  type PastTranslation,
  engineFields,
  type TranslationRecord,
} from '../../store/translation-record.ts'
import { groupBy } from '../../text/group-by.ts'
import { copyRecord } from './combine-records.ts'
import { createMarkupCodec, type MarkupCodec } from './markup-codec.ts'
import { setEngineText } from './text-changes.ts'
import { asRemoved, isLive } from './timeline.ts'
import type { MatchedCue } from './timing-changes.ts'

type Placed = PastTranslation & Pick<Entry, 'startMs'>

function translationsByText({ entries }: TranslationRecord, wording: MarkupCodec): Map<string, Placed[]> {
  const works = entries.flatMap((entry) => [
    entry,
    ...entry.former.map((work) => ({ ...work, startMs: entry.startMs })),
  ])
  return groupBy(
    works.filter(({ text }) => text !== undefined),
    ({ source }) => wording.key(source),
  )
}

/** Fills `wanting` with the translations that `fallback` has for their texts. Of equal lines, the nearest is used. */
export function reuseFallback(
  record: TranslationRecord,
  wanting: MatchedCue[],
  spare: TranslationRecord,
  wording: MarkupCodec,
): void {
  if (wanting.length === 0) return
  record.brief ??= spare.brief
  const pool = translationsByText(copyRecord(spare, record.format), wording)
  for (const { entry } of wanting) {
    const distance = ({ startMs }: Placed): number => Math.abs(startMs - entry.startMs)
    const candidates = (pool.get(wording.key(entry.source)) ?? []).sort((a, b) => distance(a) - distance(b))
    const work = candidates.shift()
    const isNews =
      work && (work.text !== entry.text || work.terms !== entry.terms || work.draft !== entry.draft)
    if (isNews && (entry.text === undefined || entry.draft || !work.draft))
      setEngineText(entry, engineFields(work), wording)
  }
}

/** Returns `record` with the translations that only `other` has, or undefined if there are none. */
export function withFallback(
  record: TranslationRecord,
  other: TranslationRecord,
): TranslationRecord | undefined {
  const wording = createMarkupCodec(record.format)
  const known = translationsByText(record, wording)
  const lent = copyRecord(other, record.format).entries.filter(
    (entry) => isLive(entry) && entry.text !== undefined && !known.has(wording.key(entry.source)),
  )
  if (lent.length === 0) return undefined
  // As removed entries, which planning brings back for a cue with that text.
  const entries = lent.map((entry) => ({
    ...asRemoved(entry),
    edit: undefined,
    review: undefined,
    extra: [],
    replaced: [],
    former: [],
  }))
  return { ...record, brief: record.brief ?? other.brief, entries: [...record.entries, ...entries] }
}
