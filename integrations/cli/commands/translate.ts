import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import pLimit from 'p-limit'
import { createWarning, CuesmithError, messageOf, toCuesmithError } from '../../../src/errors.ts'
import { identify, type InputFile, STANDARD_STREAM } from '../../../src/inputs/collect.ts'
import { checkOutput, keepBackup, writeOutput } from '../../../src/inputs/outputs.ts'
import { describeFile, translationFileOf } from '../../../src/pipeline/discover.ts'
import { guessLanguage } from '../../../src/pipeline/named-tracks.ts'
import { openProject, type Project, toProjectFile } from '../../../src/pipeline/project.ts'
import { createRun } from '../../../src/pipeline/run.ts'
import { type FileOutcome, translateFile } from '../../../src/pipeline/translate-file.ts'
import { fileWorkId, fileWorkRoot } from '../../../src/store/file-work.ts'
import { exists } from '../../../src/store/files.ts'
import { diskFiles } from '../../../src/store/project-files.ts'
import { locksFolder, readRecordText } from '../../../src/store/record-files.ts'
import { isSubtitleFile, outputFormatNamed } from '../../../src/subtitles/format-names.ts'
import type { SubtitleDocument } from '../../../src/subtitles/model.ts'
import { readForCommand } from '../../../src/subtitles/read.ts'
import { keepOneLanguage } from '../../../src/subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../../src/subtitles/write.ts'
import { fingerprint } from '../../../src/text/fingerprint.ts'
import { groupBy } from '../../../src/text/group-by.ts'
import { baseLanguage, englishName } from '../../../src/text/language.ts'
import { extensionOf } from '../../../src/text/paths.ts'
import { count } from '../../../src/text/words.ts'
import { sumUsage } from '../../../src/translate/usage.ts'
import { checkStandardOutput, gatherInputs, passWarnings, toReadOptions } from '../batch.ts'
import type { CommandContext, CommandResult } from '../command.ts'
import { toItemError } from '../envelope.ts'
import { showProgress } from '../show-progress.ts'
import { describeEstimate, describeUsage, toUsageFields } from '../usage.ts'
import { type Job, planJobs, type TranslateFlags } from './translate-jobs.ts'
import { withFlags } from './translation-options.ts'

/** Enough to keep an engine busy with small files. */
const FILES_AT_ONCE = 8

interface Source {
  bytes: Buffer
  document: SubtitleDocument
  from: string
}

interface Done extends Partial<FileOutcome> {
  from?: string
  isSkipped?: boolean
}

/** Runs `work` with the folder for its records: the user's, or else one that lasts for this run. */
async function withWorkRoot<T>({ warn }: CommandContext, work: (root: string) => Promise<T>): Promise<T> {
  const root = fileWorkRoot()
  const failure = await mkdir(locksFolder(root), { recursive: true, mode: 0o700 }).then(
    () => undefined,
    messageOf,
  )
  if (failure === undefined) return work(root)
  warn(
    createWarning(
      'W_NO_RESUME',
      `An interrupted run could not be resumed: ${failure}. Set XDG_STATE_HOME to a folder that can be written.`,
    ),
  )
  const temporary = await mkdtemp(join(tmpdir(), 'cuesmith-'))
  return work(temporary).finally(() => rm(temporary, { recursive: true, force: true }))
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
  passWarnings([...read.warnings, ...warnings], flags, context)
  const { engine, sourceLocale } = project.config
  // A model sees for itself what language a short text is in.
  const unknown = typeof engine === 'object' && engine.provider === 'apertium' ? sourceLocale : 'und'
  return { bytes, document, from: from ?? (await guessLanguage(document)) ?? unknown }
}

/** Written over, a build's translation would count as a person's work from start to end. */
async function refuseProjectFile(project: Project, { input, path, to }: Job): Promise<void> {
  const source = describeFile(project, toProjectFile(project.root, resolve(input.name)))
  if (toProjectFile(project.root, resolve(path)) !== translationFileOf(source, to)) return
  if ((await readRecordText(project.files, { source: source.file, subject: to })) === undefined) return
  throw new CuesmithError('E_FILE_ALREADY_EXISTS', "This is one of the project's translations.", {
    file: path,
    hint: 'Bring it up to date with "cuesmith build", or give another name with -o.',
  })
}

async function writeResult(
  job: Job,
  source: Source,
  content: string,
  flags: TranslateFlags,
): Promise<string> {
  if (job.isInPlace) await keepBackup(job.path, source.bytes)
  try {
    await writeOutput(job, content, Boolean(flags.force ?? flags.replace), process.stdout)
  } catch (error) {
    // A run beside this one has written the very same.
    const isSame = !job.clash && (await readFile(job.path, 'utf8').catch(() => undefined)) === content
    if (!isSame) throw error
  }
  return content
}

function describeDone(
  { input, path }: Job,
  { cues = 0, translated = 0, edited, estimate, from = 'und' }: Done,
): string {
  const parts = [
    `${count(cues, 'cue')}${from === 'und' ? '' : ` from ${englishName(from)}`}`,
    (estimate ?? translated < cues) && `${translated} ${estimate ? 'to send' : 'sent'}`,
    edited && `${edited} with your corrections`,
  ]
  return `${input.name} → ${path} (${parts.filter(Boolean).join(', ')})`
}

/** The engine's own failure decides the exit code. Otherwise one file's error is its own, and several's a summary. */
function chooseError(results: Map<Job, Done>, inputs: InputFile[]): CuesmithError | undefined {
  const failed = [...results.values()].flatMap(({ errors = [] }) => errors.slice(0, 1))
  const [first] = failed
  const engines = failed.find(({ code, cause }) => code === 'E_CONFIG' || (code === 'E_AI_SERVICE' && cause))
  if (!first || engines || inputs.length === 1) return engines ?? first
  return new CuesmithError(
    'E_COMMAND_EXECUTION',
    `${failed.length} of ${count(results.size, 'translation')} failed. ${first.message}`,
    { hint: first.hint },
  )
}

export async function runTranslate(
  paths: string[],
  flags: TranslateFlags,
  context: CommandContext,
): Promise<CommandResult<'translate'>> {
  const { terminal, signal, warn } = context
  const project = await openProject({ cwd: process.cwd(), inline: withFlags(flags) })
  const { config } = project
  const targets = [...new Set(flags.targetLanguage ?? config.locales)]
  if (targets.length === 0)
    throw new CuesmithError('E_CONFIG', 'No target language was given.', {
      hint: 'Name one with -t, such as -t fr or -t French.',
    })
  const run = createRun(project, {
    mode: flags.dryRun ? 'plan' : 'full',
    signal,
    onProgress: showProgress(terminal.progress),
  })
  const { translator } = run
  if (!translator)
    throw new CuesmithError('E_CONFIG', 'No engine is configured.', {
      hint: 'Give --model with --provider or --base-url, or set "engine" in the configuration.',
    })
  const inputs = await gatherInputs(paths, flags, isSubtitleFile, context)
  const jobs = await planJobs(inputs, targets, config.sourceLocale, flags)
  checkStandardOutput(jobs, context)
  const isForced = Boolean(flags.force ?? flags.replace)

  const translate = async (job: Job, root: string, read: () => Promise<Source>): Promise<Done> => {
    const { input, path, to } = job
    const place =
      input.origin === 'stdin'
        ? { content: fingerprint((await read()).bytes, 16) }
        : { path: await identify(input.name) }
    const id = fileWorkId(place, to)
    // A run over many files is simply run again, and passes over what is there.
    const isThere =
      (job.existing !== undefined && flags.output === undefined) ||
      (path !== STANDARD_STREAM && (await exists(path)))
    const isPassable =
      input.origin !== 'named' ||
      (jobs.length > 1 && (job.existing ?? (await readRecordText(diskFiles(root), id))) !== undefined)
    if (isPassable && ((isThere && !isForced) || job.from === to)) return { isSkipped: true }
    if (job.from === to)
      throw new CuesmithError('E_ARGUMENT_PARSING', `The file is in ${englishName(to)} already.`, {
        file: input.name,
        hint: 'If it is not, name its language with -s.',
      })
    await checkOutput(job, isForced)
    await refuseProjectFile(project, job)

    const source = await read()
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
      write: (translation) => writeResult(job, source, writeSubtitle(translation, format), flags),
    })
    outcome.warnings.forEach(warn)
    return { ...outcome, from }
  }

  const results = new Map<Job, Done>(jobs.map((job) => [job, {}]))
  const shownErrors = new Set<unknown>()
  const toStdout = jobs.some(({ path }) => path === STANDARD_STREAM) && !flags.dryRun
  function show(job: Job, done: Done): void {
    results.set(job, done)
    // When the engine fails, every file after it fails for the same reason.
    for (const error of done.errors ?? []) {
      const reason = error.cause instanceof CuesmithError ? error.cause : error.message
      if (!shownErrors.has(reason)) terminal.error(error)
      shownErrors.add(reason)
    }
    if (toStdout || done.errors?.length) return
    if (done.isSkipped)
      terminal.note(`- ${job.existing ?? job.path} exists${isForced ? '' : '; --force brings it up to date'}`)
    else if (flags.dryRun) terminal.note(`○ ${describeDone(job, done)}`)
    else terminal.success(describeDone(job, done))
  }

  async function translateAll(root: string): Promise<void> {
    await pLimit(Math.max(FILES_AT_ONCE, config.concurrency)).map(
      groupBy(jobs, ({ input }) => input).values(),
      async (languages) => {
        let source: Promise<Source> | undefined
        const attempts = languages.map(async (job) => {
          if (signal.aborted) return
          const read = (): Promise<Source> => (source ??= readSource(job, flags, project, context))
          const done = await translate(job, root, read).catch((error: unknown): Done => ({
            errors: [toCuesmithError(error, job.input.name)],
          }))
          if (!signal.aborted) show(job, done)
        })
        await Promise.all(attempts)
      },
    )
  }
  await (flags.dryRun ? translateAll(fileWorkRoot()) : withWorkRoot(context, translateAll))
  signal.throwIfAborted()
  terminal.progress.stop()

  const all = [...results.values()]
  const { usage } = run
  const estimate = flags.dryRun ? sumUsage(all.flatMap((done) => done.estimate ?? [])) : undefined
  const [failed, skipped] = [
    all.filter(({ errors }) => errors?.length).length,
    all.filter(({ isSkipped }) => isSkipped).length,
  ]
  const summary = [
    `${all.length - failed - skipped} ${estimate ? 'to translate' : 'translated'}`,
    skipped && `${skipped} skipped`,
    failed && `${failed} failed`,
    estimate ? describeEstimate(estimate) : describeUsage(usage),
  ]
  if (!toStdout) terminal.note(summary.filter(Boolean).join(', '))

  const files = [...results].map(([{ input, path, to }, { errors, isSkipped, from, cues, translated }]) => ({
    input: input.name,
    output: path,
    applied: !errors?.[0] && !isSkipped && !flags.dryRun,
    status: errors?.[0] ? ('error' as const) : isSkipped ? ('skipped' as const) : ('ok' as const),
    error: errors?.[0] && toItemError(errors[0]),
    source_language: from,
    target_language: to,
    cues,
    translated,
  }))
  return {
    data: {
      translated_files: files,
      dry_run: flags.dryRun ?? false,
      usage: toUsageFields(usage),
      estimate: estimate && toUsageFields(estimate),
    },
    error: chooseError(results, inputs),
  }
}
