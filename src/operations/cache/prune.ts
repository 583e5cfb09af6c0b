// The one place that deletes recorded translations.
import { join } from 'node:path'
import { createWarning, type Warning } from '../../errors.ts'
import { exists, removeFile } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import { withLock } from '../../fs/lock.ts'
import { buildAssets } from '../../pipeline/build-assets.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import { wordsOf } from '../../plan/cues/markup-codec.ts'
import { isLive } from '../../plan/cues/timeline.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import { assetsOf } from '../../project/discover/assets.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { recordedFileOf } from '../../project/discover/recorded-file.ts'
import { projectScope } from '../../project/discover/scope.ts'
import { loadCatalogRecord, loadRecord } from '../../project/read/records.ts'
import { formatCatalogRecord } from '../../store/catalog-record.ts'
import {
  isTranslationRecord,
  listRecords,
  locksFolder,
  recordFile,
  type RecordId,
  writeRecordText,
} from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import { formatTranslationRecord } from '../../store/translation-record.ts'
import { listOrphanedUserRecords } from '../../store/user-records.ts'

export interface Pruned {
  records: string[]
  /** Removed and reworded cues whose translations were dropped from the records that stay. */
  cues: number
  warnings: Warning[]
}

/** Returns how many cues it dropped. Earlier times and hashes stay, since they tell old output from an edit. */
async function trim({ project: { files } }: Run, id: RecordId, dryRun: boolean): Promise<number> {
  const record = (await loadRecord(files, id))?.record
  if (!record) return 0
  const size = (): number =>
    record.entries.reduce((sum, { former, superseded }) => sum + 1 + former.length + superseded.length, 0)
  const before = size()
  record.entries = record.entries.filter(isLive)
  for (const entry of record.entries) {
    entry.superseded = []
    entry.former = entry.former.filter(
      ({ edit }) => entry.review !== undefined && wordsOf(edit).join('\n') === entry.review,
    )
  }
  if (!dryRun && size() < before) await writeRecordText(files, id, formatTranslationRecord(record))
  return before - size()
}

async function trimCatalog({ project: { files } }: Run, id: RecordId, dryRun: boolean): Promise<number> {
  const record = (await loadCatalogRecord(files, id))?.record
  if (!record) return 0
  const size = (): number => record.entries.reduce((sum, { former }) => sum + 1 + former.length, 0)
  const before = size()
  record.entries = record.entries.filter(({ removed }) => !removed)
  for (const entry of record.entries) if (entry.review === undefined) entry.former = []
  if (!dryRun && size() < before) await writeRecordText(files, id, formatCatalogRecord(record))
  return before - size()
}

async function findTranslationFile(project: Project, id: RecordId): Promise<string> {
  const isOfCues = isTranslationRecord(id) && !(await holdsMessages(project.files, id))
  return recordedFileOf(project, id, isOfCues ? (await loadRecord(project.files, id))?.record : undefined)
}

/**
 * Deletes the records of sources and languages that are gone, and from the other records the cues that are
 * gone. What the next build may still need, as after a rename or an edit, is kept.
 * What `cuesmith translate` kept for
 * files that are gone is deleted too.
 */
export async function pruneRecords(
  cwd: string,
  { dryRun, signal }: { dryRun: boolean; signal?: AbortSignal },
): Promise<Pruned> {
  const project = await openProject({ cwd })
  const { root, files, config } = project
  const run = createRun(project, { mode: 'plan', signal })
  const sets = await run.discover(await projectScope(project).list())
  const catalogs = await findCatalogs(project)
  const planned = await buildAssets(run, assetsOf({ sets, catalogs }), { deliver: 'no' })
  const [error] = planned.errors
  if (error) throw error

  const pruned: Pruned = { records: [], cues: 0, warnings: [] }
  const stale = new Set(planned.stale.map(({ file }) => file))
  for (const id of await listRecords(files)) {
    const file = recordFile(id)
    const target = catalogs
      .find(({ source }) => source === id.source)
      ?.targets.find(({ locale }) => locale === id.suffix)
    const translation = target?.file ?? (await findTranslationFile(project, id))
    if (run.finder.inUse.has(file) || (isTranslationRecord(id) && stale.has(translation))) {
      pruned.warnings.push(
        createWarning('W_NOT_PRUNED', 'Kept, because the next build may need it. Build, then prune again.', {
          file,
        }),
      )
      continue
    }
    // While its translation is there, a record is what tells that file from one that a person supplied.
    const isWanted =
      !isTranslationRecord(id) ||
      config.locales.includes(id.suffix) ||
      (await exists(join(root, translation)))
    const isKept = isWanted && (await exists(join(root, id.source)))
    if (!isKept) pruned.records.push(file)
    const work = async (): Promise<void> => {
      if (isKept && isTranslationRecord(id))
        pruned.cues += await ((await holdsMessages(files, id)) ? trimCatalog : trim)(run, id, dryRun)
      else if (!isKept && !dryRun) await files.remove(file)
    }
    await (dryRun ? work() : withLock(locksFolder(root), file, work, { signal }))
  }
  for (const id of await listOrphanedUserRecords()) {
    const path = join(userStateDir(), recordFile(id))
    pruned.records.push(path)
    if (!dryRun) await removeFile(path)
  }
  return pruned
}
