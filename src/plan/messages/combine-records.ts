// Merges two versions of a catalog's record.
import type { CatalogRecord, MessageEntry } from '../../store/catalog-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { gradeOf } from '../../translate/grade.ts'
import { hasOneSidedEdit, hasTranslation, pushUnique } from '../policy.ts'
import { copyEntry, engineFieldsOf, identityOf, setEngineForms, translationOf, valuesOf } from './entries.ts'

/** A final translation with more forms beats one with fewer, which beats a draft, a gist and none in turn. */
function rankOf(entry: MessageEntry): number {
  if (entry.text === undefined) return 0
  return { gist: 1, draft: 2, final: 2 + valuesOf(entry.text).length }[gradeOf(entry)]
}

/** Where both sides corrected a message, the translation file decides, and the other wording is kept. */
function combineEntries(ours: MessageEntry, theirs: MessageEntry): void {
  const known = new Set(ours.former.map((past) => JSON.stringify(translationOf(past))))
  ours.former.push(...theirs.former.filter((past) => !known.has(JSON.stringify(translationOf(past)))))
  pushUnique(ours.wrote, ...theirs.wrote)
  pushUnique(ours.replaced, ...theirs.replaced)
  const isSameSource = identityOf(ours.source, false) === identityOf(theirs.source, false)
  if (isSameSource && rankOf(theirs) > rankOf(ours)) setEngineForms(ours, engineFieldsOf(theirs))
  else
    pushUnique(
      ours.wrote,
      ...valuesOf(theirs.text)
        .filter((text) => !valuesOf(ours.text).includes(text))
        .map((text) => fingerprint(text)),
    )
  if (isSameSource) {
    if (hasOneSidedEdit(ours, theirs, ({ edit }) => valuesOf(edit))) ours.unwritten = true
    ours.edit = theirs.edit ? { ...theirs.edit, ...ours.edit } : ours.edit
    ours.review ??= theirs.review
    ours.parts = [...new Map([...theirs.parts, ...ours.parts])]
  } else if (hasTranslation(theirs) && !known.has(JSON.stringify(translationOf(theirs))))
    ours.former.push(translationOf(theirs))
  pushUnique(ours.replaced, ...valuesOf(theirs.edit).filter((text) => !valuesOf(ours.edit).includes(text)))
  ours.ownLead ??= theirs.ownLead
  ours.unwritten ??= theirs.unwritten
}

/** Entries that only `theirs` has are added as removed, and planning restores them if the source has their text. */
export function combineCatalogRecords(ours: CatalogRecord, theirs: CatalogRecord): CatalogRecord {
  const entries = ours.entries.map(copyEntry)
  const nameOf = ({ key, source }: MessageEntry): string => key ?? identityOf(source, true)
  const free = groupBy(entries, nameOf)
  for (const other of theirs.entries) {
    const entry = free.get(nameOf(other))?.shift()
    if (entry) combineEntries(entry, other)
    else entries.push({ ...copyEntry(other), removed: true })
  }
  return { ...ours, summary: ours.summary ?? theirs.summary, entries }
}

/** Returns the record with only the engine's translations. */
export function withoutEdits(record: CatalogRecord): CatalogRecord {
  const entries = record.entries.filter(({ by }) => by !== undefined)
  return {
    ...record,
    entries: entries.map((entry) => ({
      ...entry,
      edit: undefined,
      review: undefined,
      ownLead: undefined,
      replaced: [],
      former: [],
    })),
  }
}
