// `cuesmith cache status`, `list` and `clear`: what a project has in its records, cache and journal.
import { readdir, rm, stat } from 'node:fs/promises'
import { join, relative, sep } from 'node:path'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { nearestCacheFolder } from '../../fs/cache.ts'
import { unlessMissing } from '../../fs/files.ts'
import { journalFolder, readBatches, removeBatch } from '../../fs/journal.ts'
import { createMarkupCodec, showsEngineText } from '../../plan/cues/markup-codec.ts'
import { isLive } from '../../plan/cues/timeline.ts'
import { hasTranslation } from '../../plan/policy.ts'
import { findRoot } from '../../project/config/locate.ts'
import { findStored, recordFilesAt } from '../../project/config/package-records.ts'
import { loadCatalogRecord, loadRecord } from '../../project/read/records.ts'
import { parseAdoptedRecord } from '../../store/adopted-record.ts'
import type { Files } from '../../store/project-files.ts'
import {
  ADOPTED,
  listRecords,
  readRecordText,
  recordFile,
  type RecordId,
  SYNC,
} from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import { parseSyncRecord } from '../../store/sync-record.ts'
import { STEP_MS } from '../../sync/batch-shape.ts'
import { describeCorrection } from '../../sync/correction.ts'
import { count } from '../../text/words.ts'

export type ClearKind = 'cache' | 'journal' | 'all'

interface StateFolders {
  root: string
  cache: string
  journal: string
}

/** A record, or a cached speech map. */
interface StateEntry {
  /** The path from the project's root, or from the cache folder. */
  id: string
  kind: 'translation' | 'sync' | 'speech'
  writtenAt: Date
  summary: string
  /** Cues or messages, and how many of them have no translation. */
  cues: number
  missing: number
}

type RecordSummary = Pick<StateEntry, 'kind' | 'summary' | 'cues' | 'missing'>

interface State {
  folders: StateFolders
  entries: StateEntry[]
  /** Over all records that can be read. */
  totals: { records: number; cues: number; missing: number }
  cacheBytes: number
  hasCache: boolean
  hasJournal: boolean
  /** One for each damaged record. */
  warnings: Warning[]
}

function locateState(cwd: string): StateFolders {
  const { root } = findRoot(cwd)
  return { root, cache: nearestCacheFolder(root), journal: journalFolder() }
}

async function listFiles(folder: string): Promise<string[]> {
  const entries = (await unlessMissing(readdir(folder, { recursive: true, withFileTypes: true }))) ?? []
  return entries
    .filter((entry) => entry.isFile() && entry.name !== '.gitignore')
    .map((entry) => join(entry.parentPath, entry.name))
    .sort()
}

async function describeSyncRecord(files: Files, id: RecordId): Promise<RecordSummary> {
  const [record] = parseSyncRecord((await readRecordText(files, id)) ?? '', recordFile(id))
  const summary = record && record.declined === undefined ? describeCorrection(record) : 'declined'
  return { kind: 'sync', summary, cues: 0, missing: 0 }
}

async function describeAdoptedRecord(files: Files, id: RecordId): Promise<RecordSummary> {
  const { length } = parseAdoptedRecord((await readRecordText(files, id)) ?? '', recordFile(id))
  return { kind: 'translation', summary: `adopted for ${count(length, 'cue')}`, cues: length, missing: 0 }
}

async function describeCatalogRecord(files: Files, id: RecordId): Promise<RecordSummary> {
  const live = (await loadCatalogRecord(files, id))?.record.entries.filter(({ removed }) => !removed) ?? []
  const missing = live.filter((entry) => !hasTranslation(entry)).length
  const parts = [count(live.length, 'message'), missing && `${missing} pending`]
  return { kind: 'translation', summary: parts.filter(Boolean).join(', '), cues: live.length, missing }
}

async function describeSubtitleRecord(files: Files, id: RecordId): Promise<RecordSummary> {
  const record = (await loadRecord(files, id))?.record
  const codec = createMarkupCodec(record?.format ?? 'srt')
  const live = record?.entries.filter(isLive) ?? []
  const missing = live.filter(
    (entry) => showsEngineText(entry) && codec.engineText(entry) === undefined,
  ).length
  const edited = live.filter(({ edit }) => edit).length
  const parts = [count(live.length, 'cue'), missing && `${missing} pending`, edited && `${edited} edited`]
  return { kind: 'translation', summary: parts.filter(Boolean).join(', '), cues: live.length, missing }
}

async function describeRecord(files: Files, id: RecordId): Promise<RecordSummary> {
  if (id.suffix === SYNC) return describeSyncRecord(files, id)
  if (id.suffix === ADOPTED) return describeAdoptedRecord(files, id)
  return (await holdsMessages(files, id))
    ? describeCatalogRecord(files, id)
    : describeSubtitleRecord(files, id)
}

async function describeRecords(root: string): Promise<{ entries: StateEntry[]; warnings: Warning[] }> {
  const files = recordFilesAt(root)
  const entries: StateEntry[] = []
  const warnings: Warning[] = []
  for (const id of await listRecords(files)) {
    const file = findStored(root, files, recordFile(id))
    try {
      const { mtime } = await stat(join(root, file))
      entries.push({ id: file, writtenAt: mtime, ...(await describeRecord(files, id)) })
    } catch (error) {
      if (!(error instanceof CuesmithError)) throw error
      warnings.push(createWarning('W_RECORD_DAMAGED', error.reason, { file, line: error.line }))
    }
  }
  return { entries, warnings }
}

async function describeCache(
  folder: string,
): Promise<{ entries: StateEntry[]; bytes: number; files: number }> {
  const paths = await listFiles(folder)
  const entries: StateEntry[] = []
  let bytes = 0
  for (const path of paths) {
    const { size, mtime } = await stat(path)
    bytes += size
    const id = relative(folder, path).replaceAll(sep, '/')
    // Only speech maps are listed. The other files just let a run skip unchanged work.
    if (!id.startsWith('speech/')) continue
    // A speech map has one byte for each step.
    const summary = `where ${count(Math.round((size * STEP_MS) / 1000), 'second')} of audio have speech`
    entries.push({ id, kind: 'speech', writtenAt: mtime, summary, cues: 0, missing: 0 })
  }
  return { entries, bytes, files: paths.length }
}

export async function describeState(cwd: string): Promise<State> {
  const folders = locateState(cwd)
  const records = await describeRecords(folders.root)
  const cache = await describeCache(folders.cache)
  return {
    folders,
    entries: [...records.entries, ...cache.entries],
    totals: {
      records: records.entries.length,
      cues: records.entries.reduce((sum, { cues }) => sum + cues, 0),
      missing: records.entries.reduce((sum, { missing }) => sum + missing, 0),
    },
    cacheBytes: cache.bytes,
    hasCache: cache.files > 0,
    hasJournal: !(await readBatches(folders.root).next()).done,
    warnings: records.warnings,
  }
}

async function clearCache(folder: string): Promise<number> {
  const { length } = await listFiles(folder)
  await unlessMissing(rm(folder, { recursive: true }))
  return length
}

/** All of a user's projects share one journal, so only this project's batches are removed. */
async function clearJournal(root: string): Promise<number> {
  let removed = 0
  for await (const batch of readBatches(root)) {
    removed += (await listFiles(batch.folder)).length
    await removeBatch(batch)
  }
  return removed
}

/** `all` clears only the cache, with a warning: nothing else can be rebuilt. `removed` counts files. */
export async function clearState(
  cwd: string,
  kind: ClearKind,
): Promise<{ folders: StateFolders; removed: number; warnings: Warning[] }> {
  const folders = locateState(cwd)
  const removed = await (kind === 'journal' ? clearJournal(folders.root) : clearCache(folders.cache))
  const message =
    'The records and the journal cannot be made again, so they are kept. See "cache prune" and "--type journal".'
  return { folders, removed, warnings: kind === 'all' ? [createWarning('W_NOT_CLEARED', message)] : [] }
}
