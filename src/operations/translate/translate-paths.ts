// Translates the files, folders and videos that a user names, several at a time.
import pLimit from 'p-limit'
import { CuesmithError, toCuesmithError } from '../../errors.ts'
import { userStateDir } from '../../fs/folders.ts'
import { openJournal } from '../../fs/journal.ts'
import { createRun } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { findTasks, type Task } from './find-inputs.ts'
import { createJobPlanner } from './plan-outputs.ts'
import { withRecordRoot } from './record-root.ts'
import { createResultCollector, type ResultCollector, type TranslatePathsResult } from './results.ts'
import { runJobs } from './run-job.ts'
import { muxTranslations, planVideo, type VideoPlan } from './translate-video.ts'
import type { JobSetup, TranslateContext, TranslatePathsOptions } from './types.ts'

/** Enough to keep an engine busy with small files. */
export const FILES_AT_ONCE = 8

interface PlannedTask extends VideoPlan {
  /** Undefined for a file that belongs to no video. */
  video?: string
  /** Why the video's jobs could not be planned. */
  error?: CuesmithError
}

async function runTasks(
  paths: string[],
  targets: string[],
  setup: JobSetup,
  results: ResultCollector,
): Promise<void> {
  const { run, options, context } = setup
  const { sourceLocale, concurrency } = run.project.config
  const plan = createJobPlanner(targets, sourceLocale, options)
  // Muxing copies a whole video, and several at once would only make the disk seek.
  const muxLimit = pLimit(1)
  let remaining = options.limit ?? Infinity

  async function planTask(task: Task): Promise<PlannedTask> {
    if ('jobs' in task) return { jobs: task.jobs, skipped: [], unmuxed: [] }
    const { video } = task
    try {
      return { video, ...(await planVideo(task, targets, plan, setup)) }
    } catch (error) {
      return { video, jobs: [], skipped: [], unmuxed: [], error: toCuesmithError(error, video) }
    }
  }

  async function runTask(
    { video, jobs, skipped, unmuxed, error }: PlannedTask,
    order: number,
  ): Promise<void> {
    const finished = await runJobs(jobs, { ...setup, isBatch: setup.isBatch || jobs.length > 1 })
    if (context.signal.aborted) return
    for (const { job, outcome } of finished)
      results.addFile(order, { input: job.input.name, output: job.path, to: job.to, ...outcome })
    // A task whose jobs were all skipped does not count against the limit after all.
    if (jobs.length > 0 && finished.every(({ outcome }) => outcome.skipped !== undefined)) remaining++
    if (video === undefined) return

    for (const { to, reason } of skipped)
      results.addFile(order, { input: video, output: video, to, skipped: `${video} ${reason}` })
    if (error) {
      for (const to of targets) results.addFile(order, { input: video, output: video, to, errors: [error] })
    }
    if (!options.mux) return
    const written = finished.filter(({ outcome }) => !outcome.errors?.length).map(({ job }) => job)
    const muxed = await muxLimit(() => muxTranslations(video, { written, unmuxed, targets }, setup))
    if (muxed && !context.signal.aborted) results.addVideo(muxed)
  }

  const maxRunning = Math.max(FILES_AT_ONCE, concurrency)
  const running = new Set<Promise<void>>()
  let nextOrder = 0
  try {
    for await (const task of findTasks(paths, options, plan, context)) {
      // At the limit, wait for the running tasks: one that is skipped makes room for another.
      while (running.size >= maxRunning || (remaining <= 0 && running.size > 0)) await Promise.race(running)
      if (remaining <= 0 || results.hasFatalError() || context.signal.aborted) break
      const planned = await planTask(task)
      context.checkOutputs(planned.jobs)
      if (planned.jobs.length > 0) remaining--
      const current = runTask(planned, nextOrder++).finally(() => running.delete(current))
      running.add(current)
    }
  } finally {
    await Promise.all(running)
  }
}

/** `project` supplies the engine and its guidance. A file's failure is returned in the result, not thrown. */
export async function translatePaths(
  project: Project,
  paths: string[],
  options: TranslatePathsOptions,
  context: TranslateContext,
): Promise<TranslatePathsResult> {
  const { dryRun = false } = options
  const { signal, onProgress, onWarning } = context
  const targets = [...new Set(options.targetLanguage ?? project.config.locales)]
  if (targets.length === 0)
    throw new CuesmithError('E_CONFIG', 'No target language was given.', {
      hint: 'Name one with -t, such as -t fr or -t French.',
    })
  const run = createRun(project, { mode: dryRun ? 'plan' : 'full', signal, onProgress })
  const { translator } = run
  if (!translator)
    throw new CuesmithError('E_CONFIG', 'No engine is configured.', {
      hint: 'Give --provider local, which needs no key, or --model with --provider or --base-url, or set "engine" in the configuration.',
    })
  if (options.keep && !options.mux)
    throw new CuesmithError('E_ARGUMENT_PARSING', '--keep drops tracks from videos, so it needs --mux.')

  const results = createResultCollector(context)
  const journal = dryRun ? undefined : openJournal('translate', project.root)
  const setup = { run, translator, options, context, journal, isBatch: paths.length > 1 }
  const runAll = (root: string): Promise<void> => runTasks(paths, targets, { ...setup, root }, results)
  // A dry run only reads records, so it does not create their folder.
  await (dryRun ? runAll(userStateDir()) : withRecordRoot(onWarning, runAll))
  signal.throwIfAborted()
  return results.finish(run.usage, dryRun)
}
