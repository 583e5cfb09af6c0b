// Finds the translations of messages that have moved from one catalog to another, or whose file has been renamed.
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { CuesmithError } from '../../errors.ts'
import { identityOf, type ReusableTranslation, translationOf } from '../../plan/messages/entries.ts'
import { hasTranslation } from '../../plan/policy.ts'
import { loadSourceCatalog } from '../../project/read/load-catalog.ts'
import { CATALOG_RECORDS, tryLoadRecord } from '../../project/read/records.ts'
import type { MessageTranslation } from '../../store/catalog-record.ts'
import { listRecords, recordFile, type RecordId } from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import type { AbandonedMessages, Run } from '../run.ts'

/** The translations in a record of texts that its source no longer has. */
async function listAbandoned({ project }: Run, id: RecordId): Promise<MessageTranslation[]> {
  const record = await tryLoadRecord(CATALOG_RECORDS, project.files, id)
  if (!record) return []
  const source = await loadSourceCatalog(project, id.source, project.config.sourceLocale).catch(
    (error: unknown) => {
      if (!(error instanceof CuesmithError)) throw error
      return error.code === 'E_FILE_NOT_FOUND' ? undefined : 'unreadable'
    },
  )
  if (source === 'unreadable') return []
  const present = new Set(
    source?.catalog.messages.map(({ id: key, forms, lead }) =>
      lead === undefined ? key : identityOf(forms, true),
    ),
  )
  return record.entries
    .filter((entry) => hasTranslation(entry) && !present.has(entry.key ?? identityOf(entry.source, true)))
    .map((entry): ReusableTranslation => ({ ...translationOf(entry), ownLead: entry.ownLead }))
}

/** `wanted` has the identities of the texts that have no translation yet. */
export async function findReusable(
  run: Run,
  own: RecordId,
  wanted: Set<string>,
  isDocument: boolean,
): Promise<MessageTranslation[]> {
  async function listAll(): Promise<AbandonedMessages[]> {
    const found: AbandonedMessages[] = []
    for (const id of await listRecords(run.project.files))
      if (id.suffix === own.suffix && (await holdsMessages(run.project.files, id)))
        found.push({ id, translations: await listAbandoned(run, id) })
    return found
  }
  const all = run.abandonedMessages.get(own.suffix) ?? listAll()
  run.abandonedMessages.set(own.suffix, all)
  const others = (await all).filter(
    ({ id }) => id.source !== own.source && catalogFormatOf(id.source) === catalogFormatOf(own.source),
  )
  return others.flatMap(({ id, translations }) => {
    const fitting = translations.filter(({ source }) => wanted.has(identityOf(source, isDocument)))
    if (fitting.length > 0) run.finder.inUse.add(recordFile(id))
    return fitting
  })
}
