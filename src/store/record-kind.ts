// Tells a catalog's record from a subtitle's.
import { catalogFormatOf } from '../catalogs/format-names.ts'
import { isJsonFile } from '../subtitles/format-names.ts'
import type { Files } from './project-files.ts'
import { isTranslationRecord, readRecordText, type RecordId } from './record-files.ts'

/**
 * The source's extension decides, except for `.json`, which may be a transcript. The configuration may no longer
 * name that source, so the record itself is asked.
 */
export async function holdsMessages(files: Files, id: RecordId): Promise<boolean> {
  if (!isJsonFile(id.source)) return catalogFormatOf(id.source) !== undefined
  return isTranslationRecord(id) && !/^format: "vtt"$/m.test((await readRecordText(files, id)) ?? '')
}
