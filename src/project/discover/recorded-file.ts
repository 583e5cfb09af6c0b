// Which translation file a record belongs to.
import type { RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import type { Project } from '../config/project.ts'
import { matchTargets } from './layout.ts'
import { defaultTranslationFile, describeName } from './subtitle-file.ts'

/** The file that a record is about. */
export function recordedFileOf({ config }: Project, id: RecordId, record?: TranslationRecord): string {
  return record?.file ?? defaultTranslationFile(describeName(config, id.source), id.suffix)
}

/** What a record says of its translation's path: nothing, unless a rule has put it elsewhere than by default. */
export function placedFileOf(project: Project, id: RecordId, file: string): string | undefined {
  return file !== recordedFileOf(project, id) && matchTargets(project.config, file).length > 0
    ? file
    : undefined
}
