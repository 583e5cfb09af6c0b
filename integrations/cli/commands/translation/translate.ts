import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import pLimit from 'p-limit'
import { createWarning, CuesmithError, messageOf, toCuesmithError } from '../../../../src/errors.ts'
import { userStateDir } from '../../../../src/fs/folders.ts'
import { openJournal } from '../../../../src/fs/journal.ts'
import { createRun } from '../../../../src/pipeline/run.ts'
import { openProject } from '../../../../src/project/config/project.ts'
import { locksFolder } from '../../../../src/store/record-files.ts'
import { checkStandardOutput } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { type Done, translateJobs, type Translating } from './translate-job.ts'
import { createJobPlanner, type Job, type TranslateFlags } from './translate-jobs.ts'
import { createReport, type Report } from './translate-report.ts'
import { findTasks, type Task } from './translate-tasks.ts'
import { muxTranslations, planVideo, type VideoPlan } from './translate-video.ts'
import { withFlags } from './translation-options.ts'

/** Enough to keep an engine busy with small files. */
const FILES_AT_ONCE = 8

/** Runs `work` with the folder for its records: the user's, or else one that lasts for this run. */
async function withWorkRoot<T>({ warn }: CommandContext, work: (root: string) => Promise<T>): Promise<T> {
  const root = userStateDir()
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

async function translateAll(
  paths: string[],
  targets: string[],
  translating: Translating,
  report: Report,
): Promise<void> {
  const { run, flags, context, journal } = translating
  const { sourceLocale, concurrency } = run.project.config
  const plan = createJobPlanner(targets, sourceLocale, flags)
  const preferred = [flags.sourceLanguage ?? [], flags.prefer ?? sourceLocale].flat()
  // Copying several films at once would only make the disk seek.
  const muxing = pLimit(1)
  let left = flags.limit ?? Infinity

  async function prepare(task: Task): Promise<VideoPlan & { error?: CuesmithError }> {
    if ('jobs' in task) return { jobs: task.jobs, skipped: [], ready: [] }
    return planVideo(task, { targets, preferred, plan }, flags, context).catch((error: unknown) => ({
      jobs: [],
      skipped: [],
      ready: [],
      error: toCuesmithError(error, task.video),
    }))
  }

  async function work(
    task: Task,
    { jobs, skipped, ready, error }: Awaited<ReturnType<typeof prepare>>,
    order: number,
  ): Promise<void> {
    const done: [Job, Done][] = await translateJobs(jobs, {
      ...translating,
      isBatch: translating.isBatch || jobs.length > 1,
    })
    if (context.signal.aborted) return
    for (const [{ input, path, to }, result] of done)
      report.add({ order, input: input.name, output: path, to, ...result })
    // What turned out to need no work does not count against the limit.
    if (jobs.length > 0 && done.every(([, result]) => result.skipped !== undefined)) left++
    if ('jobs' in task) return
    const { video } = task
    for (const { to, why } of skipped)
      report.add({ order, input: video, output: video, to, skipped: `${video} ${why}` })
    for (const to of error ? targets : [])
      report.add({ order, input: video, output: video, to, errors: error && [error] })
    if (!flags.mux) return
    const written = done.filter(([, { errors }]) => !errors?.length).map(([job]) => job)
    const outcome = await muxing(
      muxTranslations,
      video,
      { written, ready },
      { keep: flags.keep && [...flags.keep, ...targets], journal },
      context,
    )
    if (outcome && !context.signal.aborted) report.addMuxed(video, outcome.muxed, outcome.error)
  }

  const running = new Set<Promise<void>>()
  let order = 0
  try {
    for await (const task of findTasks(paths, flags, plan, context)) {
      while (running.size >= Math.max(FILES_AT_ONCE, concurrency) || (left <= 0 && running.size > 0))
        await Promise.race(running)
      if (left <= 0 || report.isHopeless() || context.signal.aborted) break
      const prepared = await prepare(task)
      checkStandardOutput(prepared.jobs, context)
      if (prepared.jobs.length > 0) left--
      const current = work(task, prepared, order++).finally(() => running.delete(current))
      running.add(current)
    }
  } finally {
    await Promise.all(running)
  }
}

export async function runTranslate(
  paths: string[],
  flags: TranslateFlags,
  context: CommandContext,
): Promise<CommandResult<'translate'>> {
  const { terminal, signal } = context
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
  const { dryRun = false } = flags
  if (flags.keep && !flags.mux)
    throw new CuesmithError('E_ARGUMENT_PARSING', '--keep drops tracks from videos, so it needs --mux.')
  const report = createReport(dryRun, context)
  const journal = dryRun ? undefined : openJournal('translate', project.root)
  const isBatch = paths.length + (flags.input?.length ?? 0) > 1
  const start = (root: string): Promise<void> =>
    translateAll(paths, targets, { run, translator, root, flags, context, journal, isBatch }, report)
  await (dryRun ? start(userStateDir()) : withWorkRoot(context, start))
  signal.throwIfAborted()
  terminal.progress.stop()
  return report.finish(run.usage)
}
