// Takes work from the record of another file into a record.
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import { copyRecord } from './combine-records.ts'
import { createMarkupCodec, wordsOf } from './markup-codec.ts'
import { matchEqual } from './match-source.ts'
import { flagForReview } from './text-changes.ts'
import { asRemoved, isLive } from './timeline.ts'
import { hasTranslation } from './timing-changes.ts'

/** With the lender's work on the texts `wanted`, as removed entries that planning brings back. */
export function reuseMovedCues(
  record: TranslationRecord,
  lender: TranslationRecord,
  wanted: Set<string>,
): TranslationRecord {
  const wording = createMarkupCodec(record.format)
  const lent = copyRecord(lender, record.format).entries.filter(
    (entry) => hasTranslation(entry) && wanted.has(wording.key(entry.source)),
  )
  const liveKeys = new Set(lent.filter(isLive).map(({ source }) => wording.key(source)))
  const entries = lent
    .filter((entry) => isLive(entry) || !liveKeys.has(wording.key(entry.source)))
    .map(asRemoved)
  return { ...record, entries: [...record.entries, ...entries] }
}

/**
 * With the corrections that were made under the source's earlier name and that this record has never
 * seen, as on a branch that did not have the rename. Gives nothing if there are none.
 */
export function reuseCorrections(
  record: TranslationRecord,
  earlier: TranslationRecord,
): TranslationRecord | undefined {
  const result = copyRecord(record, record.format)
  const wording = createMarkupCodec(record.format)
  const [ours = [], theirs = []] = [result, copyRecord(earlier, record.format)].map(({ entries }) =>
    entries.filter(isLive),
  )
  const keyed = (entry: Entry) => ({ ...entry, key: wording.key(entry.source) })
  let hasChanged = false
  for (const [index, otherIndex] of matchEqual(ours.map(keyed), theirs.map(keyed))) {
    const [entry, edit] = [ours[index], theirs[otherIndex]?.edit]
    const words = wordsOf(edit)
    if (!entry || words.every((text) => wordsOf(entry.edit).includes(text) || entry.replaced.includes(text)))
      continue
    if (entry.edit || edit?.merge) flagForReview(entry, words)
    else Object.assign(entry, { edit, unwritten: true })
    hasChanged = true
  }
  return hasChanged ? result : undefined
}
