import { CuesmithError, escalate, notFound, toCuesmithError } from '../../errors.ts'
import { combineRecords } from '../../plan/cues/combine-records.ts'
import type { Files } from '../../store/project-files.ts'
import { readRecordText, recordFile, type RecordId } from '../../store/record-files.ts'
import { parseTranslationRecord, type TranslationRecord } from '../../store/translation-record.ts'
import { plainText } from '../../subtitles/cues.ts'
import { decodeSubtitle, type ReadResult } from '../../subtitles/read.ts'
import { CUE_SKIPPED } from '../../subtitles/reading.ts'
import { keepOneLanguage } from '../../subtitles/simplify.ts'
import type { Project } from '../config/project.ts'
import { describeFile } from '../discover/subtitle-file.ts'

export interface LoadedSubtitle extends ReadResult {
  bytes: Buffer
}

/** Reads a subtitle of the project, or gives `known` back if the file has not changed since. An empty file counts as none. */
export async function loadSubtitle(
  project: Project,
  file: string,
  known?: LoadedSubtitle,
): Promise<LoadedSubtitle | undefined> {
  const bytes = await project.files.read(file).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  if (!bytes || (bytes.length < 100 && /^[\s\0\xbb\xbf\xef\xfe\xff]*$/.test(bytes.toString('latin1'))))
    return undefined
  if (known?.bytes.equals(bytes)) return known
  const { encoding, fps } = project.config
  const read = await decodeSubtitle(bytes, file, {
    encoding,
    fps,
    language: describeFile(project, file).locale,
  })
  // Going on without the cue would hide it from viewers, or take it for one that a person removed.
  const skipped = read.warnings.find(({ code }) => code === CUE_SKIPPED)
  if (skipped) throw escalate(skipped, 'Correct the times on that line.')
  const { document, warnings } = keepOneLanguage(read.document, file)
  return { document, warnings: [...read.warnings, ...warnings], bytes }
}

/** For a file that is delivered as it is. An empty one is more likely a failed save than meant. */
export async function requireSubtitle(
  project: Project,
  file: string,
  known?: LoadedSubtitle,
): Promise<LoadedSubtitle> {
  const loaded = await loadSubtitle(project, file, known)
  if (loaded) return loaded
  if (!(await project.files.read(file))) throw notFound(file)
  throw new CuesmithError('E_SUBTITLE_FORMAT', 'The file is empty.', {
    file,
    line: 1,
    hint: 'Add its cues, or delete it.',
  })
}

/** For judging a file by its content. One that cannot be read gives undefined, and is named when it is built. */
export async function peekSubtitle(project: Project, file: string): Promise<LoadedSubtitle | undefined> {
  try {
    return await loadSubtitle(project, file)
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}

export const textsOf = (loaded: LoadedSubtitle | undefined): string[] =>
  loaded?.document.cues.map(({ content }) => plainText(content)) ?? []

export interface LoadedRecord {
  text: string
  record: TranslationRecord
  /** It held both sides of a git conflict, and `record` has the work of both. */
  wasConflicted: boolean
}

export async function loadRecord(files: Files, id: RecordId): Promise<LoadedRecord | undefined> {
  const text = await readRecordText(files, id)
  if (text === undefined) return undefined
  const sides = parseTranslationRecord(text, recordFile(id))
  return {
    text,
    record: sides.reduce((ours, theirs) => combineRecords(ours, theirs)),
    wasConflicted: sides.length > 1,
  }
}
