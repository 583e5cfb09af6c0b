// Reuses translations and corrections from the record of another file.
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import { flagForReview, hasTranslation } from '../policy.ts'
import { copyRecord } from './combine-records.ts'
import { createMarkupCodec, wordsOf } from './markup-codec.ts'
import { matchEqual } from './match-source.ts'
import { asRemoved, isLive } from './timeline.ts'

/** Adds the other record's translations of the texts `wanted`, as removed entries that planning restores. */
export function reuseMovedCues(
  record: TranslationRecord,
  other: TranslationRecord,
  wanted: Set<string>,
): TranslationRecord {
  const codec = createMarkupCodec(record.format)
  const reusable = copyRecord(other, record.format).entries.filter(
    (entry) => hasTranslation(entry) && wanted.has(codec.key(entry.source)),
  )
  const liveKeys = new Set(reusable.filter(isLive).map(({ source }) => codec.key(source)))
  const entries = reusable
    .filter((entry) => isLive(entry) || !liveKeys.has(codec.key(entry.source)))
    .map(asRemoved)
  return { ...record, entries: [...record.entries, ...entries] }
}

/**
 * Adds the corrections that were made under the source's earlier name, as on a branch that did not have the
 * rename. Returns undefined if the record has them all.
 */
export function reuseCorrections(
  record: TranslationRecord,
  earlier: TranslationRecord,
): TranslationRecord | undefined {
  const result = copyRecord(record, record.format)
  const codec = createMarkupCodec(record.format)
  const ours = result.entries.filter(isLive)
  const theirs = copyRecord(earlier, record.format).entries.filter(isLive)
  const keyed = (entry: Entry): Entry & { key: string } => ({ ...entry, key: codec.key(entry.source) })
  let hasChanged = false
  for (const [index, otherIndex] of matchEqual(ours.map(keyed), theirs.map(keyed))) {
    const entry = ours[index]
    const edit = theirs[otherIndex]?.edit
    const words = wordsOf(edit)
    if (!entry || words.every((text) => wordsOf(entry.edit).includes(text) || entry.replaced.includes(text)))
      continue
    if (entry.edit || edit?.merge) flagForReview(entry, words)
    else Object.assign(entry, { edit, unwritten: true })
    hasChanged = true
  }
  return hasChanged ? result : undefined
}
