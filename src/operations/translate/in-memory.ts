// Translates a subtitle to a string, with no output file. The public `translate`, `score` and the studio use it.
import { CuesmithError } from '../../errors.ts'
import { userStateDir } from '../../fs/folders.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import type { RecordId } from '../../store/record-files.ts'
import { userRecordId } from '../../store/user-records.ts'
import type { OutputFormat, SubtitleDocument } from '../../subtitles/model.ts'
import { reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { englishName } from '../../text/language.ts'
import type { Usage } from '../../translate/engine.ts'
import type { Translator } from '../../translate/translator.ts'
import { sumUsage } from '../../translate/usage.ts'
import { listDownloads, listLocalModels } from '../local-models.ts'
import { fallbackLanguage, languageInName, readSource, seemsTranslated, type Source } from './read-source.ts'
import { type FileOutcome, translateFile } from './translate-file.ts'

interface Target {
  to: string
  /** Names the translation in messages and progress events. */
  output: string
  /** By default, the source's. */
  format?: OutputFormat
}

export interface UploadToTranslate extends Target {
  /** With forward slashes. */
  name: string
  bytes: Buffer
}

interface InMemoryOutcome extends FileOutcome {
  from: string
  to: string
  /** Undefined if there are errors, or the run only plans. */
  content: string | undefined
  /** With errors, it lacks the cues that were not translated. Undefined if the run only plans. */
  document: SubtitleDocument | undefined
}

/** In hexadecimal digits. Changing it would orphan the records that users have. */
const CONTENT_HASH_LENGTH = 16

/** The record of an input that has no path. */
export function contentRecordId(bytes: Buffer, to: string): RecordId {
  return userRecordId({ content: fingerprint(bytes, CONTENT_HASH_LENGTH) }, to)
}

/** The usual hint for a refused text is to add it to the output file, and here there is none. */
export function withRetryHint(error: CuesmithError): CuesmithError {
  const { code, reason, file, line, cause } = error
  if (cause) return error
  return new CuesmithError(code, reason, { file, line, hint: 'Translate again to retry what is left.' })
}

export async function translateInMemory(
  run: Run,
  translator: Translator,
  source: Source,
  {
    to,
    output,
    format,
    root,
    id,
    isAfresh = false,
  }: Target & { root: string; id: RecordId; isAfresh?: boolean },
): Promise<InMemoryOutcome> {
  const { name, document } = source
  const from = seemsTranslated(source, to) ? fallbackLanguage(run) : source.from
  let content: string | undefined
  let translated: SubtitleDocument | undefined
  const outcome = await translateFile(run, translator, {
    name,
    source: document,
    from,
    to,
    root,
    id,
    output,
    isInMemory: true,
    isInPlace: false,
    isBilingual: false,
    isAfresh,
    async write(translation) {
      translated = translation
      content = writeSubtitle(translation, format ?? (document.readFrom === 'json' ? 'json' : undefined))
      return content
    },
    onIncomplete: (translation) => (translated = translation),
  })
  const losses = reportLosses(document, format ?? document.format, name)
  const warnings = [...source.warnings, ...losses, ...outcome.warnings]
  return {
    ...outcome,
    from,
    to,
    content,
    document: translated,
    warnings,
    errors: outcome.errors.map(withRetryHint),
  }
}

/** It is recorded by its content, so uploading the same file again costs nothing. */
export async function translateUpload(
  run: Run,
  translator: Translator,
  { name, bytes, ...target }: UploadToTranslate,
): Promise<InMemoryOutcome> {
  const { to } = target
  const language = languageInName(name, [to])
  if (language === to) throw new CuesmithError('E_CONFIG', `The file is in ${englishName(to)} already.`)
  const { encoding, fps } = run.project.config
  const source = await readSource(run, name, bytes, { encoding, fps, language })
  if (source.isMetadata)
    throw new CuesmithError('E_SUBTITLE_FORMAT', 'It holds metadata or thumbnails, and no text.')
  const id = contentRecordId(bytes, to)
  // The result's name was chosen before its content was seen.
  const format = target.format ?? (source.document.readFrom && 'vtt')
  return translateInMemory(run, translator, source, { ...target, format, root: userStateDir(), id })
}

/** Counts what would be sent. An upload with an error is left out here, and fails in the real run. */
export async function estimateUploads(
  project: Project,
  uploads: UploadToTranslate[],
): Promise<{ cues: number; files: number; usage: Usage; downloads: string[] }> {
  const run = createRun(project, { mode: 'plan' })
  const { translator } = run
  if (!translator) return { cues: 0, files: 0, usage: sumUsage(), downloads: [] }
  const outcomes: InMemoryOutcome[] = []
  for (const upload of uploads) {
    const outcome = await translateUpload(run, translator, upload).catch(() => undefined)
    if (outcome) outcomes.push(outcome)
  }
  const due = outcomes.filter(({ translated }) => translated > 0)
  return {
    cues: outcomes.reduce((sum, { translated }) => sum + translated, 0),
    files: due.length,
    downloads: listDownloads(await listLocalModels(project, due)),
    usage: sumUsage(outcomes.flatMap(({ estimate }) => estimate ?? [])),
  }
}
