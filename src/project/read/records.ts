// Loads the records of translations, of subtitles and of catalogs alike.
import { CuesmithError } from '../../errors.ts'
import { combineRecords } from '../../plan/cues/combine-records.ts'
import { combineCatalogRecords } from '../../plan/messages/combine-records.ts'
import { formatCatalogRecord, parseCatalogRecord } from '../../store/catalog-record.ts'
import type { Files } from '../../store/project-files.ts'
import { readRecordText, recordFile, type RecordId } from '../../store/record-files.ts'
import { formatTranslationRecord, parseTranslationRecord } from '../../store/translation-record.ts'

export interface LoadedRecord<R> {
  text: string
  record: R
  /** The file held both sides of a git conflict, and `record` combines them. */
  wasConflicted: boolean
}

export interface RecordKind<R> {
  /** Returns undefined if there is no such record, and throws if it is damaged. */
  load: (files: Files, id: RecordId) => Promise<LoadedRecord<R> | undefined>
  format: (record: R) => string
  /** Returns a record with the translations and edits of both. */
  combine: (ours: R, theirs: R) => R
}

function createRecordKind<R>(
  parse: (text: string, file: string) => R[],
  format: RecordKind<R>['format'],
  combine: RecordKind<R>['combine'],
): RecordKind<R> {
  async function load(files: Files, id: RecordId): Promise<LoadedRecord<R> | undefined> {
    const text = await readRecordText(files, id)
    if (text === undefined) return undefined
    const sides = parse(text, recordFile(id))
    return {
      text,
      record: sides.reduce((ours, theirs) => combine(ours, theirs)),
      wasConflicted: sides.length > 1,
    }
  }
  return { load, format, combine }
}

export const TRANSLATION_RECORDS = createRecordKind(
  parseTranslationRecord,
  formatTranslationRecord,
  combineRecords,
)
export const CATALOG_RECORDS = createRecordKind(
  parseCatalogRecord,
  formatCatalogRecord,
  combineCatalogRecords,
)

export const loadRecord = TRANSLATION_RECORDS.load
export const loadCatalogRecord = CATALOG_RECORDS.load

/** For a record that is only consulted. Returns undefined if it is damaged or conflicted: its own build reports that. */
export async function tryLoadRecord<R>(
  records: RecordKind<R>,
  files: Files | undefined,
  id: RecordId,
): Promise<R | undefined> {
  try {
    const loaded = files && (await records.load(files, id))
    return loaded?.wasConflicted ? undefined : loaded?.record
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}
