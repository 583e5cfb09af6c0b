// Builds a project again whenever its files change.
import { once } from 'node:events'
import { join } from 'node:path'
import { type FSWatcher, watch as watchFiles } from 'chokidar'
import { type CuesmithError, toCuesmithError } from '../errors.ts'
import { openBuildCache } from '../pipeline/build-cache.ts'
import type { BuildOptions } from '../pipeline/build-options.ts'
import { buildProject } from '../pipeline/build-project.ts'
import { classifyInput, createChangeQueue, createOwnWrites, QUIET_MS } from '../pipeline/changes.ts'
import type { BuildResult } from '../pipeline/results.ts'
import { catalogFoldersOf } from '../project/config/catalog-rules.ts'
import { openProject, type Project, toProjectFile } from '../project/config/project.ts'
import { MEDIA_FOLDER } from '../project/discover/pair-media.ts'
import { isDelivery, projectScope } from '../project/discover/scope.ts'

/** One build of a watch. */
export interface WatchResult extends BuildResult {
  /** False for a first pass, which delivers what needs no engine. A complete build follows it. */
  isComplete: boolean
}

/** The options of `watch`. */
export interface WatchOptions extends Pick<BuildOptions, 'cwd' | 'config' | 'onProgress'> {
  /** Called after each build, also one in which some files failed. */
  onBuilt?: (result: WatchResult) => void
  /** Called when a build cannot start, such as for a broken configuration file. Without it, that ends the watch. */
  onError?: (error: CuesmithError) => void
  /** Ends the watch. Finished batches are kept. */
  signal?: AbortSignal
}

interface Job {
  /** Whether to call the engine. Otherwise it only delivers, and queues the rest. */
  isFull: boolean
  isConfigChanged: boolean
}

/** Editors write a file in several steps, and chokidar reports only the first of those within 50 ms. */
const AFTER_SAVE_MS = 60
/** The whole project is one job, since the build cache skips what has not changed. */
const KEY = 'project'

/** chokidar takes no globs, so it gets the root and is told which folders to skip. */
async function watchInputs(
  project: Project,
  onChange: (file: string) => void,
  onError: (error: unknown) => void,
): Promise<FSWatcher> {
  const { root, config } = project
  const { mediaDir = [], sources = {} } = typeof config.sync === 'object' ? config.sync : {}
  const named = [
    config.glossary ?? [],
    catalogFoldersOf(config),
    Object.values(sources).flatMap((source) => (source && source.media) || []),
  ].flat()
  const folders = [...project.recordFolders, ...projectScope(project).folders, mediaDir, named]
    .flat()
    .map((path) => toProjectFile(root, path))
  const isWithin = (inner: string, outer: string): boolean =>
    outer === '' ? !inner.startsWith('../') : `${inner}/`.startsWith(`${outer}/`)
  /** Such as `videos/` beside a watched `captions/`, where discovery looks for media. */
  const holdsMedia = (folder: string): boolean => {
    const names = folder.split('/')
    const depth = names.findIndex((name) => MEDIA_FOLDER.test(name))
    return depth >= 0 && folders.some((other) => isWithin(other, names.slice(0, depth).join('/')))
  }
  const isNamed = (folder: string): boolean =>
    folders.some(
      (other) =>
        isWithin(other, folder) ||
        (isWithin(folder, other) && !/(?:^|\/)(?:\.|node_modules\b)/.test(folder.slice(other.length))),
    )
  const isWanted = (folder: string): boolean =>
    (isNamed(folder) || holdsMedia(folder)) && !isDelivery(project, `${folder}/`)
  const outside = folders.filter((folder) => folder.startsWith('..')).map((folder) => join(root, folder))
  const watcher = watchFiles([root, ...outside], {
    ignoreInitial: true,
    followSymlinks: false,
    ignored(path, stats) {
      const file = toProjectFile(root, path)
      return (
        stats !== undefined &&
        (stats.isDirectory() ? file !== '' && !isWanted(file) : !classifyInput(project, file))
      )
    },
  })
  watcher.on('error', onError).on('all', (event, path) => {
    const file = toProjectFile(root, path)
    if (event === 'unlinkDir' || classifyInput(project, file)) onChange(file)
  })
  await new Promise<void>((resolve) => watcher.once('ready', resolve))
  return watcher
}

export async function watch(options: WatchOptions): Promise<void> {
  const { cwd = process.cwd(), config: inline, onProgress, onBuilt } = options
  const failure = new AbortController()
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])])
  const { onError = (error) => failure.abort(error) } = options
  const report = (error: unknown): void => (signal.aborted ? undefined : onError(toCuesmithError(error)))
  const ownWrites = createOwnWrites()
  let project = await openProject({ cwd, inline })
  let isFirst = true

  async function onChange(file: string): Promise<void> {
    if (await ownWrites.has(project, file)) return
    queue.add(
      KEY,
      { isFull: false, isConfigChanged: classifyInput(project, file) === 'config' },
      AFTER_SAVE_MS,
    )
  }
  const startWatcher = (): Promise<FSWatcher> => watchInputs(project, (file) => void onChange(file), report)

  async function runJob({ isFull, isConfigChanged }: Job): Promise<void> {
    const quietMs = isFirst ? 0 : QUIET_MS
    isFirst = false
    if (isConfigChanged) {
      // If this throws, the last good configuration stays in use.
      project = await openProject({ cwd, inline })
      const earlier = watcher
      watcher = await startWatcher()
      await earlier.close()
    }
    const buildOptions = { mode: isFull ? 'full' : 'record', signal, onProgress } as const
    const result = await buildProject(
      ownWrites.track(project),
      buildOptions,
      await openBuildCache(project, 'build'),
    )
    const isComplete = isFull || result.stale.length === 0
    onBuilt?.({ ...result, isComplete })
    // A change that came meanwhile gets a first pass of its own, which then queues the full build.
    if (!isComplete && !queue.isWaiting(KEY))
      queue.add(KEY, { isFull: true, isConfigChanged: false }, quietMs)
  }

  const queue = createChangeQueue<Job>({
    merge: (waiting, added) => ({
      ...added,
      isConfigChanged: waiting.isConfigChanged || added.isConfigChanged,
    }),
    async run(jobs) {
      for (const job of jobs.values()) await runJob(job).catch(report)
    },
  })
  let watcher = await startWatcher()
  queue.add(KEY, { isFull: false, isConfigChanged: false }, 0)
  if (!signal.aborted) await once(signal, 'abort')
  await queue.close()
  await watcher.close()
  failure.signal.throwIfAborted()
}
