// Reading a catalog's record, and joining two versions of it.
import { pushUnique } from '../../plan/cues/markup-codec.ts'
import {
  copyEntry,
  hasTranslation,
  identityOf,
  engineFieldsOf,
  setEngineForms,
  valuesOf,
  translationOf,
} from '../../plan/messages/entries.ts'
import {
  type CatalogRecord,
  formatCatalogRecord,
  type MessageEntry,
  parseCatalogRecord,
} from '../../store/catalog-record.ts'
import type { Files } from '../../store/project-files.ts'
import { readRecordText, recordFile, type RecordId } from '../../store/record-files.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import type { RecordKind } from '../execute/execute-plan.ts'

const worth = ({ text, draft }: MessageEntry): number =>
  text === undefined ? 0 : draft ? 1 : 1 + valuesOf(text).length

/** Where both sides corrected a message, the translation file decides, and the other wording is kept. */
function combineEntries(ours: MessageEntry, theirs: MessageEntry): void {
  const known = new Set(ours.former.map((work) => JSON.stringify(translationOf(work))))
  ours.former.push(...theirs.former.filter((work) => !known.has(JSON.stringify(translationOf(work)))))
  pushUnique(ours.wrote, ...theirs.wrote)
  pushUnique(ours.replaced, ...theirs.replaced)
  const isSameSource = identityOf(ours.source, false) === identityOf(theirs.source, false)
  if (isSameSource && worth(theirs) > worth(ours)) setEngineForms(ours, engineFieldsOf(theirs))
  else
    pushUnique(
      ours.wrote,
      ...valuesOf(theirs.text)
        .filter((text) => !valuesOf(ours.text).includes(text))
        .map((text) => fingerprint(text)),
    )
  if (isSameSource) {
    ours.edit = theirs.edit ? { ...theirs.edit, ...ours.edit } : ours.edit
    ours.review ??= theirs.review
    ours.parts = [...new Map([...theirs.parts, ...ours.parts])]
  } else if (hasTranslation(theirs) && !known.has(JSON.stringify(translationOf(theirs))))
    ours.former.push(translationOf(theirs))
  pushUnique(ours.replaced, ...valuesOf(theirs.edit).filter((text) => !valuesOf(ours.edit).includes(text)))
  ours.ownLead ??= theirs.ownLead
  ours.unwritten ??= theirs.unwritten
}

/** What only `theirs` has is kept as removed; planning brings it back if the source has it. */
function combine(ours: CatalogRecord, theirs: CatalogRecord): CatalogRecord {
  const entries = ours.entries.map(copyEntry)
  const nameOf = ({ key, source }: MessageEntry): string => key ?? identityOf(source, true)
  const free = groupBy(entries, nameOf)
  for (const other of theirs.entries) {
    const entry = free.get(nameOf(other))?.shift()
    if (entry) combineEntries(entry, other)
    else entries.push({ ...copyEntry(other), removed: true })
  }
  return { ...ours, brief: ours.brief ?? theirs.brief, entries }
}

export async function loadCatalogRecord(
  files: Files,
  id: RecordId,
): Promise<{ text: string; record: CatalogRecord; wasConflicted: boolean } | undefined> {
  const text = await readRecordText(files, id)
  if (text === undefined) return undefined
  const sides = parseCatalogRecord(text, recordFile(id))
  return {
    text,
    record: sides.reduce((ours, theirs) => combine(ours, theirs)),
    wasConflicted: sides.length > 1,
  }
}

export const CATALOG_RECORDS: RecordKind<CatalogRecord> = {
  load: loadCatalogRecord,
  format: formatCatalogRecord,
  combine,
}

/** With only what the engine was paid for. What a person wrote stays in its own version. */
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
