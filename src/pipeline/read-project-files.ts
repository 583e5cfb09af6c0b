import { join } from 'node:path'
import { CuesmithError, toCuesmithError } from '../errors.ts'
import { unlessMissing } from '../store/files.ts'
import { readRecordText, recordFile, type RecordId } from '../store/record-files.ts'
import { parseTranslationRecord, type TranslationRecord } from '../store/translation-record.ts'
import { decodeSubtitle, type ReadResult, readSubtitleBytes } from '../subtitles/read.ts'
import { CUE_SKIPPED } from '../subtitles/reading.ts'
import { combineRecords } from './plan/combine-records.ts'

export interface LoadedSubtitle extends ReadResult {
  bytes: Buffer
  isEmpty: boolean
}

/** Reads a subtitle of the project, or gives `known` back if the file has not changed since. */
export async function loadSubtitle(
  root: string,
  file: string,
  known?: LoadedSubtitle,
): Promise<LoadedSubtitle | undefined> {
  const bytes = await unlessMissing(readSubtitleBytes(join(root, file), file)).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  if (!bytes) return undefined
  if (known?.bytes.equals(bytes)) return known
  const { document, warnings } = await decodeSubtitle(bytes, file)
  // Going on without the cue would hide it from viewers, or take it for one that a person removed.
  const skipped = warnings.find(({ code }) => code === CUE_SKIPPED)
  if (skipped) {
    throw new CuesmithError('E_SUBTITLE_FORMAT', skipped.message.slice(`${file}:${skipped.line}: `.length), {
      file,
      line: skipped.line,
      hint: 'Correct the times on that line.',
    })
  }
  return {
    document,
    warnings,
    bytes,
    isEmpty: document.cues.length === 0 && /^[\s\0\xbb\xbf\xef\xfe\xff]*$/.test(bytes.toString('latin1')),
  }
}

/** For a file that is delivered as it is. An empty one is more likely a failed save than meant. */
export async function requireSubtitle(
  root: string,
  file: string,
  known?: LoadedSubtitle,
): Promise<LoadedSubtitle> {
  const loaded = await loadSubtitle(root, file, known)
  if (!loaded) throw new CuesmithError('E_FILE_NOT_FOUND', 'The file does not exist.', { file })
  if (loaded.isEmpty)
    throw new CuesmithError('E_SUBTITLE_FORMAT', 'The file is empty.', {
      file,
      line: 1,
      hint: 'Add its cues, or delete it.',
    })
  return loaded
}

export interface LoadedRecord {
  text: string
  record: TranslationRecord
  /** It held both sides of a git conflict, and `record` has the work of both. */
  wasConflicted: boolean
}

export async function loadRecord(root: string, id: RecordId): Promise<LoadedRecord | undefined> {
  const text = await readRecordText(root, id)
  if (text === undefined) return undefined
  const sides = parseTranslationRecord(text, recordFile(id))
  return {
    text,
    record: sides.reduce((ours, theirs) => combineRecords(ours, theirs)),
    wasConflicted: sides.length > 1,
  }
}
