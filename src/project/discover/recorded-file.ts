// Maps between a record and the path of its translation file.
import type { RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import type { Project } from '../config/project.ts'
import { matchTargets } from './layout.ts'
import { defaultTranslationFile, describeName } from './subtitle-file.ts'

/** The translation file that a record belongs to. */
export function recordedFileOf({ config }: Project, id: RecordId, record?: TranslationRecord): string {
  return record?.file ?? defaultTranslationFile(describeName(config, id.source), id.suffix)
}

/**
 * The value for a record's `file` key: undefined, unless a rule puts the translation at a non-default path.
 */
export function placedFileOf(project: Project, id: RecordId, file: string): string | undefined {
  return file !== recordedFileOf(project, id) && matchTargets(project.config, file).length > 0
    ? file
    : undefined
}
