// What a project has stored: records, cache and journal.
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
import { loadCatalogRecord, loadRecord } from '../../project/read/records.ts'
import { parseAdoptedRecord } from '../../store/adopted-record.ts'
import { diskFiles, type Files } from '../../store/project-files.ts'
import {
  ADOPTED,
  isOfCatalog,
  listRecords,
  readRecordText,
  recordFile,
  type RecordId,
  SYNC,
} from '../../store/record-files.ts'
import { parseSyncRecord } from '../../store/sync-record.ts'
import { STEP_MS } from '../../sync/batch-shape.ts'
import { describeCorrection } from '../../sync/correction.ts'
import { count } from '../../text/words.ts'

export type StateKind = 'cache' | 'journal'
export type StatePlace = Record<StateKind | 'root', string>

export interface StateEntry {
  id: string
  kind: 'translation' | 'sync' | 'speech'
  writtenAt: Date
  summary: string
  cues: number
  missing: number
}

export function locateState(cwd: string): StatePlace {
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

async function describeRecord(
  files: Files,
  id: RecordId,
): Promise<Pick<StateEntry, 'kind' | 'summary' | 'cues' | 'missing'>> {
  if (id.suffix === SYNC) {
    const [record] = parseSyncRecord((await readRecordText(files, id)) ?? '', recordFile(id))
    return {
      kind: 'sync',
      summary: record && record.declined === undefined ? describeCorrection(record) : 'declined',
      cues: 0,
      missing: 0,
    }
  }
  if (id.suffix === ADOPTED) {
    const { length } = parseAdoptedRecord((await readRecordText(files, id)) ?? '', recordFile(id))
    return { kind: 'translation', summary: `adopted for ${count(length, 'cue')}`, cues: length, missing: 0 }
  }
  if (isOfCatalog(id)) {
    const live = (await loadCatalogRecord(files, id))?.record.entries.filter(({ removed }) => !removed) ?? []
    const missing = live.filter((entry) => !hasTranslation(entry)).length
    const summary = [count(live.length, 'message'), missing && `${missing} pending`]
      .filter(Boolean)
      .join(', ')
    return { kind: 'translation', summary, cues: live.length, missing }
  }
  const record = (await loadRecord(files, id))?.record
  const wording = createMarkupCodec(record?.format ?? 'srt')
  const live = record?.entries.filter(isLive) ?? []
  const missing = live.filter(
    (entry) => showsEngineText(entry) && wording.machine(entry) === undefined,
  ).length
  const edited = live.filter(({ edit }) => edit).length
  const summary = [count(live.length, 'cue'), missing && `${missing} pending`, edited && `${edited} edited`]
    .filter(Boolean)
    .join(', ')
  return { kind: 'translation', summary, cues: live.length, missing }
}

export async function describeState({ root, cache }: StatePlace): Promise<{
  entries: StateEntry[]
  cacheBytes: number
  hasCache: boolean
  hasJournal: boolean
  warnings: Warning[]
}> {
  const files = diskFiles(root)
  const entries: StateEntry[] = []
  const warnings: Warning[] = []
  for (const id of await listRecords(files)) {
    const file = recordFile(id)
    try {
      entries.push({
        id: file,
        writtenAt: (await stat(join(root, file))).mtime,
        ...(await describeRecord(files, id)),
      })
    } catch (error) {
      if (!(error instanceof CuesmithError)) throw error
      warnings.push(createWarning('W_RECORD_DAMAGED', error.reason, { file, line: error.line }))
    }
  }
  let cacheBytes = 0
  const cached = await listFiles(cache)
  for (const path of cached) {
    const { size, mtime } = await stat(path)
    cacheBytes += size
    // The rest says what has not changed, which is of no use to a reader.
    if (!relative(cache, path).startsWith(`speech${sep}`)) continue
    const summary = `where ${count(Math.round((size * STEP_MS) / 1000), 'second')} of audio have speech`
    entries.push({
      id: relative(cache, path).replaceAll(sep, '/'),
      kind: 'speech',
      writtenAt: mtime,
      summary,
      cues: 0,
      missing: 0,
    })
  }
  return {
    entries,
    cacheBytes,
    hasCache: cached.length > 0,
    hasJournal: !(await readBatches(root).next()).done,
    warnings,
  }
}

/** Gives the number of files removed. */
export async function clearState(place: StatePlace, kind: StateKind): Promise<number> {
  if (kind === 'cache') {
    const { length } = await listFiles(place.cache)
    await unlessMissing(rm(place.cache, { recursive: true }))
    return length
  }
  // The journal is the user's, and other folders' batches stay.
  let removed = 0
  for await (const batch of readBatches(place.root)) {
    removed += (await listFiles(batch.folder)).length
    await removeBatch(batch)
  }
  return removed
}
