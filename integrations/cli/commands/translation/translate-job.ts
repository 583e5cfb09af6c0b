// One subtitle into one language, from the checks on its output to the file.
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { createWarning, CuesmithError, toCuesmithError } from '../../../../src/errors.ts'
import { exists } from '../../../../src/fs/files.ts'
import type { Journal } from '../../../../src/fs/journal.ts'
import { writeJournalled } from '../../../../src/fs/write-journalled.ts'
import { identify, STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { checkOutput, keepBackup, writeOutput } from '../../../../src/inputs/outputs.ts'
import { type FileOutcome, translateFile } from '../../../../src/operations/translate/translate-file.ts'
import type { Run } from '../../../../src/pipeline/run.ts'
import { type Project, toProjectFile } from '../../../../src/project/config/project.ts'
import { matchTargets } from '../../../../src/project/discover/layout.ts'
import { recordedFileOf } from '../../../../src/project/discover/recorded-file.ts'
import { loadRecord } from '../../../../src/project/read/records.ts'
import { holdsMetadata } from '../../../../src/project/read/track-kind.ts'
import { diskFiles } from '../../../../src/store/project-files.ts'
import { isOfCatalog, readRecordText } from '../../../../src/store/record-files.ts'
import { userRecordId } from '../../../../src/store/user-records.ts'
import { outputFormatNamed } from '../../../../src/subtitles/format-names.ts'
import { guessLanguage } from '../../../../src/subtitles/guess-language.ts'
import type { SubtitleDocument } from '../../../../src/subtitles/model.ts'
import { readForCommand } from '../../../../src/subtitles/read.ts'
import { keepOneLanguage } from '../../../../src/subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../../../src/subtitles/write.ts'
import { fingerprint } from '../../../../src/text/fingerprint.ts'
import { baseLanguage, englishName } from '../../../../src/text/language.ts'
import { extensionOf } from '../../../../src/text/paths.ts'
import type { Translator } from '../../../../src/translate/translator.ts'
import { passWarnings, toReadOptions } from '../../batch.ts'
import type { CommandContext } from '../../command.ts'
import type { Job, TranslateFlags } from './translate-jobs.ts'

interface Source {
  bytes: Buffer
  document: SubtitleDocument
  isMetadata: boolean
  from: string
}

export interface Done extends Partial<FileOutcome> {
  from?: string
  /** What `cues` counts, if not cues. */
  noun?: string
  /** Why there was nothing to do. */
  skipped?: string
}

export interface Translating {
  run: Run
  translator: Translator
  /** Where the records are kept. */
  root: string
  flags: TranslateFlags
  context: CommandContext
  /** For what is written into a library. Absent in a dry run. */
  journal: Journal | undefined
  /** Whether the user has asked for more than one translation. */
  isBatch: boolean
}

async function readSource(
  { input, from }: Job,
  flags: TranslateFlags,
  project: Project,
  context: CommandContext,
): Promise<Source> {
  const bytes = await input.read()
  const read = await readForCommand(bytes, input.name, { ...toReadOptions(flags), language: from })
  const { document, warnings } = keepOneLanguage(read.document, input.name)
  const isMetadata = holdsMetadata(bytes)
  if (!isMetadata) passWarnings([...read.warnings, ...warnings], flags, context)
  const { engine, sourceLocale } = project.config
  // A model sees for itself what language a short text is in.
  const unknown = typeof engine === 'object' && engine.provider === 'apertium' ? sourceLocale : 'und'
  return { bytes, document, isMetadata, from: from ?? (await guessLanguage(document)) ?? unknown }
}

/** Written over, a build's translation would count as a person's work from start to end. */
async function refuseProjectFile(project: Project, { input, path, to }: Job): Promise<void> {
  const id = { source: toProjectFile(project.root, resolve(input.name)), suffix: to }
  const file = toProjectFile(project.root, resolve(path))
  const isCandidate = file === recordedFileOf(project, id) || matchTargets(project.config, file).length > 0
  const record = isCandidate && !isOfCatalog(id) ? (await loadRecord(project.files, id))?.record : undefined
  if (!record || recordedFileOf(project, id, record) !== file) return
  throw new CuesmithError('E_FILE_ALREADY_EXISTS', "This is one of the project's translations.", {
    file: path,
    hint: 'Bring it up to date with "cuesmith build", or give another name with -o.',
  })
}

async function writeResult(
  job: Job,
  source: Source,
  content: string,
  { isForced, journal }: { isForced: boolean; journal: Journal | undefined },
): Promise<string> {
  if (job.isInPlace) await keepBackup(job.path, source.bytes)
  try {
    if (job.isOfVideo && journal && job.path !== STANDARD_STREAM)
      await writeJournalled(journal, resolve(job.path), content, isForced)
    else await writeOutput(job, content, isForced, process.stdout)
  } catch (error) {
    // A run beside this one has written the very same.
    const isSame = !job.clash && (await readFile(job.path, 'utf8').catch(() => undefined)) === content
    if (!isSame) throw error
  }
  return content
}

async function translateJob(
  job: Job,
  read: () => Promise<Source>,
  { run, translator, root, flags, context, journal, isBatch }: Translating,
): Promise<Done> {
  const { project } = run
  const { warn } = context
  const isForced = Boolean(flags.force ?? flags.replace)
  const { input, path, to } = job
  const place =
    input.origin === 'stdin'
      ? { content: fingerprint((await read()).bytes, 16) }
      : { path: await identify(input.name) }
  const id = userRecordId(place, to)
  // A run over many files is simply run again, and passes over what is there.
  const isThere =
    (job.existing !== undefined && flags.output === undefined) ||
    (path !== STANDARD_STREAM && (await exists(path)))
  const isPassable =
    input.origin !== 'named' ||
    (isBatch && (job.existing ?? (await readRecordText(diskFiles(root), id))) !== undefined)
  if (isPassable && ((isThere && !isForced) || job.from === to))
    return { skipped: `${job.existing ?? path} exists${isForced ? '' : '; --force brings it up to date'}` }
  if (job.from === to)
    throw new CuesmithError('E_ARGUMENT_PARSING', `The file is in ${englishName(to)} already.`, {
      file: input.name,
      hint: 'If it is not, name its language with -s.',
    })
  await checkOutput(job, isForced)
  await refuseProjectFile(project, job)

  const source = await read()
  if (source.isMetadata) return { skipped: `${input.name} holds metadata or thumbnails, and no text` }
  const { document, from } = source
  if (job.from === undefined && baseLanguage(from) === to)
    warn(
      createWarning(
        'W_SAME_LANGUAGE',
        `The text seems to be in ${englishName(to)} already. If it is not, name its language with -s.`,
        { file: input.name },
      ),
    )
  const isNamed = flags.output === path && extensionOf(path) !== extensionOf(input.name)
  const format =
    flags.format ?? (isNamed ? outputFormatNamed(extensionOf(path)) : undefined) ?? document.format
  passWarnings(reportLosses(document, format, input.name), flags, context)
  const outcome = await translateFile(run, translator, {
    name: input.name,
    source: document,
    // A guess must not turn off the check for untranslated cues.
    from: job.from === undefined && baseLanguage(from) === to ? 'und' : from,
    to,
    root,
    id,
    output: path,
    isInPlace: job.isInPlace,
    isBilingual: flags.bilingual ?? false,
    isAfresh: flags.retranslate ?? false,
    write: (translation) =>
      writeResult(job, source, writeSubtitle(translation, format), { isForced, journal }),
  })
  outcome.warnings.forEach(warn)
  return { ...outcome, from }
}

/** Jobs with one input read it once. A failure is a job's `errors`. */
export function translateJobs(jobs: Job[], translating: Translating): Promise<[Job, Done][]> {
  const { run, flags, context } = translating
  const sources = new Map<string, Promise<Source>>()
  const attempts = jobs.map(async (job): Promise<[Job, Done]> => {
    const { name } = job.input
    const read = (): Promise<Source> => {
      const source = sources.get(name) ?? readSource(job, flags, run.project, context)
      sources.set(name, source)
      return source
    }
    return [
      job,
      await (
        job.isCatalog
          ? import('./translate-catalog.ts').then(({ translateCatalog }) =>
              translateCatalog(job, translating),
            )
          : translateJob(job, read, translating)
      ).catch((error: unknown) => ({
        errors: [toCuesmithError(error, name)],
      })),
    ]
  })
  return Promise.all(attempts)
}
