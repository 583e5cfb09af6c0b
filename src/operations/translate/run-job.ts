// Translates one file into one language: checks its output, translates, and writes the result.
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { createWarning, CuesmithError, toCuesmithError } from '../../errors.ts'
import { exists } from '../../fs/files.ts'
import { writeJournalled } from '../../fs/write-journalled.ts'
import { pathKey, STANDARD_STREAM } from '../../inputs/collect.ts'
import { checkOutput, keepBackup, writeOutput } from '../../inputs/outputs.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { matchTargets } from '../../project/discover/layout.ts'
import { recordedFileOf } from '../../project/discover/recorded-file.ts'
import { loadRecord } from '../../project/read/records.ts'
import { diskFiles } from '../../store/project-files.ts'
import { readRecordText, type RecordId } from '../../store/record-files.ts'
import { holdsMessages } from '../../store/record-kind.ts'
import { userRecordId } from '../../store/user-records.ts'
import { outputFormatNamed } from '../../subtitles/format-names.ts'
import type { OutputFormat, SubtitleDocument } from '../../subtitles/model.ts'
import { formatForReadOnly, reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { englishName } from '../../text/language.ts'
import { extensionOf } from '../../text/paths.ts'
import { contentRecordId } from './in-memory.ts'
import { fallbackLanguage, readSource, seemsTranslated, type Source } from './read-source.ts'
import { translateFile } from './translate-file.ts'
import type { Job, JobOutcome, JobSetup, TranslatePathsOptions } from './types.ts'

const mayOverwrite = ({ force, replace }: TranslatePathsOptions): boolean => Boolean(force ?? replace)

async function readJobSource({ input, from }: Job, { run, options, context }: JobSetup): Promise<Source> {
  const source = await readSource(run, input.name, await input.read(), { ...options, language: from })
  if (!source.isMetadata) context.checkWarnings(source.warnings)
  return source
}

/**
 * An output that exists is an error for a file that the user named. But a run over many files is resumed
 * by repeating the command, so there it is skipped.
 */
async function shouldSkip(job: Job, id: RecordId, { options, root, isBatch }: JobSetup): Promise<boolean> {
  const { input, path, existing } = job
  const hasOutput =
    (existing !== undefined && options.output === undefined) ||
    (path !== STANDARD_STREAM && (await exists(path)))
  const isSkippable =
    input.origin !== 'named' ||
    (isBatch && (existing !== undefined || (await readRecordText(diskFiles(root), id)) !== undefined))
  return isSkippable && ((hasOutput && !mayOverwrite(options)) || job.from === job.to)
}

/** If one of the project's translations were overwritten, the next build would take all of it for edits. */
async function rejectProjectFile(project: Project, { input, path, to }: Job): Promise<void> {
  const id = { source: toProjectFile(project.root, resolve(input.name)), suffix: to }
  const file = toProjectFile(project.root, resolve(path))
  const isCandidate = file === recordedFileOf(project, id) || matchTargets(project.config, file).length > 0
  if (!isCandidate || (await holdsMessages(project.files, id))) return
  const record = (await loadRecord(project.files, id))?.record
  if (!record || recordedFileOf(project, id, record) !== file) return
  throw new CuesmithError('E_FILE_ALREADY_EXISTS', "This is one of the project's translations.", {
    file: path,
    hint: 'Bring it up to date with "cuesmith build", or give another name with -o.',
  })
}

function chooseFormat(
  { input, path }: Job,
  source: SubtitleDocument,
  options: TranslatePathsOptions,
): OutputFormat {
  if (options.format) return options.format
  if (source.readFrom) return formatForReadOnly(source.readFrom, path)
  const isOtherExtensionNamed = options.output === path && extensionOf(path) !== extensionOf(input.name)
  return (isOtherExtensionNamed ? outputFormatNamed(extensionOf(path)) : undefined) ?? source.format
}

async function writeTranslation(
  job: Job,
  source: Source,
  content: string,
  { options, journal, context }: JobSetup,
): Promise<void> {
  const force = mayOverwrite(options)
  if (job.isInPlace) await keepBackup(job.path, source.bytes)
  try {
    if (job.isOfVideo && journal && job.path !== STANDARD_STREAM)
      await writeJournalled(journal, resolve(job.path), content, force)
    else await writeOutput(job, content, force, context.stdout)
  } catch (error) {
    // It is no failure if a concurrent run has just written the same content.
    const isSame = !job.clash && (await readFile(job.path, 'utf8').catch(() => undefined)) === content
    if (!isSame) throw error
  }
}

async function runSubtitleJob(job: Job, read: () => Promise<Source>, setup: JobSetup): Promise<JobOutcome> {
  const { run, translator, root, options, context } = setup
  const { input, path, to } = job
  const id =
    input.origin === 'stdin'
      ? contentRecordId((await read()).bytes, to)
      : userRecordId({ path: await pathKey(input.name) }, to)
  if (await shouldSkip(job, id, setup)) {
    const hint = mayOverwrite(options) ? '' : '; --force brings it up to date'
    return { skipped: `${job.existing ?? path} exists${hint}` }
  }
  if (job.from === to)
    throw new CuesmithError('E_ARGUMENT_PARSING', `The file is in ${englishName(to)} already.`, {
      file: input.name,
      hint: 'If it is not, name its language with -s.',
    })
  await checkOutput(job, mayOverwrite(options))
  await rejectProjectFile(run.project, job)

  const source = await read()
  if (source.isMetadata) return { skipped: `${input.name} holds metadata or thumbnails, and no text` }
  if (seemsTranslated(source, to)) {
    const message = `The text seems to be in ${englishName(to)} already. If it is not, name its language with -s.`
    context.onWarning(createWarning('W_SAME_LANGUAGE', message, { file: input.name }))
  }
  const format = chooseFormat(job, source.document, options)
  context.checkWarnings(reportLosses(source.document, format, input.name))
  const outcome = await translateFile(run, translator, {
    name: input.name,
    source: source.document,
    from: seemsTranslated(source, to) ? fallbackLanguage(run) : source.from,
    to,
    root,
    id,
    output: path,
    isInPlace: job.isInPlace,
    isBilingual: options.bilingual ?? false,
    isAfresh: options.retranslate ?? false,
    async write(translation) {
      const content = writeSubtitle(translation, format)
      await writeTranslation(job, source, content, setup)
      return content
    },
  })
  for (const warning of outcome.warnings) context.onWarning(warning)
  return { ...outcome, from: source.from }
}

/** Runs the jobs concurrently. It never rejects: a job's failure is in its outcome's `errors`. */
export function runJobs(jobs: Job[], setup: JobSetup): Promise<{ job: Job; outcome: JobOutcome }[]> {
  // One input may have a job for each language, and is read and warned about only once.
  const sources = new Map<string, Promise<Source>>()
  function readOnce(job: Job): Promise<Source> {
    const source = sources.get(job.input.name) ?? readJobSource(job, setup)
    sources.set(job.input.name, source)
    return source
  }

  async function runJob(job: Job): Promise<JobOutcome> {
    try {
      if (!job.isCatalog) return await runSubtitleJob(job, () => readOnce(job), setup)
      const { translateCatalog } = await import('./translate-catalog.ts')
      return await translateCatalog(job, setup)
    } catch (error) {
      return { errors: [toCuesmithError(error, job.input.name)] }
    }
  }
  return Promise.all(jobs.map(async (job) => ({ job, outcome: await runJob(job) })))
}
