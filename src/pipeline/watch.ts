// Builds a project again whenever its files change.
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type FSWatcher, watch } from 'chokidar'
import { type CuesmithError, toCuesmithError } from '../errors.ts'
import { RECORDS_FOLDER } from '../fs/folders.ts'
import { catalogFoldersOf } from '../project/config/catalog-rules.ts'
import { CONFIG_FILES } from '../project/config/locate.ts'
import { openProject, type Project, toProjectFile } from '../project/config/project.ts'
import { isInput } from '../project/discover/inputs.ts'
import { MEDIA_FOLDER } from '../project/discover/pair-media.ts'
import { isDelivery, projectScope } from '../project/discover/scope.ts'
import { areUnchanged, type FileSnapshot, trackDependencies } from '../store/snapshots.ts'
import { openIndex } from './build-cache.ts'
import { runBuild } from './build-project.ts'
import type { BuildResult, ProgressEvent } from './results.ts'

export interface WatchOptions {
  cwd: string
  signal: AbortSignal
  onProgress: (event: ProgressEvent) => void
  /** `isComplete` is false for the quick pass that delivers what needs no engine. */
  onBuilt(result: BuildResult, isComplete: boolean): void
  /** The watch goes on. */
  onError(error: CuesmithError): void
}

/** Editors write a file in several steps, and chokidar reports only the first of those within 50 ms. */
const AFTER_SAVE_MS = 60
/** An editor that saves as you type must not pay for each letter. */
const QUIET_MS = 600

/** chokidar takes no globs, so it gets the root and is told which folders to pass over. */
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
  const folders = [RECORDS_FOLDER, ...projectScope(project).folders, mediaDir, named]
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
  const watcher = watch([root, ...outside], {
    ignoreInitial: true,
    followSymlinks: false,
    ignored(path, stats) {
      const file = toProjectFile(root, path)
      return (
        stats !== undefined &&
        (stats.isDirectory() ? file !== '' && !isWanted(file) : !isInput(project, file))
      )
    },
  })
  watcher.on('error', onError).on('all', (event, path) => {
    const file = toProjectFile(root, path)
    if (event === 'unlinkDir' || isInput(project, file)) onChange(file)
  })
  await new Promise<void>((resolve) => watcher.once('ready', resolve))
  return watcher
}

/** Ends when `signal` is aborted. It rejects only if the configuration is wrong at the start. */
export async function watchProject(options: WatchOptions): Promise<void> {
  const { cwd, signal, onProgress } = options
  const report = (error: unknown): void =>
    signal.aborted ? undefined : options.onError(toCuesmithError(error))
  const recentEdits = new Set<string>()
  const changed = new Set<string>()
  const written = new Map<string, FileSnapshot>()
  let wake = (): void => {}
  const onChange = (file: string): void => {
    changed.add(file)
    wake()
  }
  signal.addEventListener('abort', () => wake())
  let project = await openProject({ cwd })
  let watcher = await watchInputs(project, onChange, report)

  async function build(mode: 'record' | 'full'): Promise<BuildResult> {
    const observer = trackDependencies(project.files)
    const index = await openIndex(project, 'build')
    const result = await runBuild(
      { ...project, files: observer.files },
      { mode, recentEdits, signal, onProgress },
      index,
    )
    for (const observation of observer.dependencies())
      if (observer.written.has(observation[1])) written.set(observation[1], observation)
    return result
  }

  /** Our own writes come back as events. Building for them would send a refused cue again and again. */
  async function takeChanges(): Promise<string[]> {
    const files = [...changed]
    changed.clear()
    const others: string[] = []
    for (const file of files) {
      const own = written.get(file)
      if (own && (await areUnchanged(project.root, [own]))) continue
      written.delete(file)
      others.push(file)
    }
    return others
  }

  async function update(files: string[]): Promise<void> {
    if (files.some((file) => CONFIG_FILES.includes(file) || file.startsWith('.env'))) {
      // Until the configuration is right again, the last good one serves.
      project = await openProject({ cwd })
      const earlier = watcher
      watcher = await watchInputs(project, onChange, report)
      await earlier.close()
    }
    const quick = await build('record')
    options.onBuilt(quick, quick.stale.length === 0)
    if (quick.stale.length === 0) return
    await sleep(files.length > 0 ? QUIET_MS : 0, undefined, { signal })
    const more = await takeChanges()
    return more.length > 0 ? update(more) : options.onBuilt(await build('full'), true)
  }

  try {
    await update([]).catch(report)
    while (!signal.aborted) {
      if (changed.size === 0) await new Promise<void>((resolve) => (wake = resolve))
      await sleep(AFTER_SAVE_MS)
      const files = await takeChanges()
      if (files.length > 0 && !signal.aborted) await update(files).catch(report)
    }
  } finally {
    await watcher.close()
  }
}
