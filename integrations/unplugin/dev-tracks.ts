// Serves tracks in Vite's dev server as far as they exist, and reloads a module when they change.
import { dirname, join } from 'node:path'
import { isFileLoadingAllowed, type ViteDevServer } from 'vite'
import { describeError, messageOf, toCuesmithError } from '../../src/errors.ts'
import { RECORDS_FOLDER } from '../../src/fs/folders.ts'
import { isMediaFile } from '../../src/inputs/media-files.ts'
import { buildTracks } from '../../src/pipeline/build-tracks.ts'
import { createRecordFinder } from '../../src/pipeline/load/record-finder.ts'
import type { TrackResult } from '../../src/pipeline/results.ts'
import { createRun } from '../../src/pipeline/run.ts'
import { catalogFoldersOf, isCatalogFile, isCatalogSource } from '../../src/project/config/catalog-rules.ts'
import { CONFIG_FILES } from '../../src/project/config/locate.ts'
import { type Project, toProjectFile } from '../../src/project/config/project.ts'
import { filesOf } from '../../src/project/discover/assets.ts'
import { expectedTracks } from '../../src/project/discover/assign-tracks.ts'
import { isInput } from '../../src/project/discover/inputs.ts'
import { namesSubtitles, projectScope, type Scope } from '../../src/project/discover/scope.ts'
import { createDiscovery, membersOf, type TrackSet } from '../../src/project/discover/track-sets.ts'
import { affectsGlossary } from '../../src/project/read/guide-files.ts'
import { idOfRecord } from '../../src/store/record-files.ts'
import { isSubtitleFile } from '../../src/subtitles/format-names.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { isSameName, leadsOutside, toImportedFile } from './bundler-paths.ts'
import { createDevLog } from './dev-log.ts'
import { createPace } from './dev-pace.ts'
import { createQueue } from './dev-queue.ts'
import { mountStudio } from './dev-studio.ts'
import { onFileEvents } from './file-events.ts'
import type { PageTrack } from './html-tracks.ts'
import { type Host, openPluginProject, type PluginOptions } from './options.ts'
import {
  type BundledTrack,
  findSet,
  isTranscriptId,
  toBundledTracks,
  toBundlerError,
  trackOf,
  TRACKS_QUERY,
  writeModule,
  writeTranscriptModule,
} from './track-module.ts'

const TRACK_URL = /\/@cuesmith\/([\da-f]{16})\/[^/]+$/
/** Starts the id of a file that a page names, and no module imports. */
const IN_PAGE = 'page:'
/** A page that is about to reload may still ask for a track's earlier content. */
const KEPT_VERSIONS = 3
/** Editors write a file in several steps. */
const AFTER_SAVE_MS = 15
/** Each update may reload the page, so batches are shown no more often than this. */
const BETWEEN_BATCHES_MS = 1000

export interface DevTracks {
  /** Gives nothing for a file that Vite would not serve. */
  load(id: string): Promise<string | undefined>
  /** The one track of a file that a page names. Nothing while it has no cue. */
  loadForPage: (path: string) => Promise<PageTrack | undefined>
  close(): Promise<void>
}

/** `url` is from the base. */
type Served = BundledTrack & { url: string }

interface TrackModule {
  path: string
  /** From the project's root. */
  file: string
  /** The key of its set, and the files that it was last made from. */
  key?: string
  inputs: string[]
  /** What pages were last told of: its code, or the error that it gave. */
  shown?: string
  /** As the last refresh found them. */
  tracks?: Served[]
  /** Track contents by fingerprint, the newest version last. */
  versions: Map<string, string>[]
  refresh?: { timer: NodeJS.Timeout; dueAt: number }
}

const scopeOf = (project: Project): Scope | undefined =>
  namesSubtitles(project.config) ? projectScope(project) : undefined

export async function serveTracks(
  server: ViteDevServer,
  host: Host,
  options: PluginOptions,
): Promise<DevTracks> {
  const log = createDevLog(server.config.logger)
  const modules = new Map<string, TrackModule>()
  const translations = new Set<string>()
  const recentEdits = new Set<string>()
  let { project, isFrozen } = await openPluginProject(host, options).catch((error: unknown) => {
    throw toBundlerError([toCuesmithError(error)], host.cwd)
  })
  let scope = scopeOf(project)
  // Finding the records of renamed sources takes a look at every folder, too slow to repeat for each edit.
  let finder = createRecordFinder(project.files)
  const fileOf = (path: string): string => toImportedFile(project.root, path)

  const studio = mountStudio(server, () => openPluginProject(host, options))
  const pace = createPace()
  const queue = createQueue(recentEdits, pace, studio.activity, {
    onProgress: (file) => refreshUsing(file, BETWEEN_BATCHES_MS),
    onLayoutWarning: log.warnOnce,
    onError: log.error,
    onDone(key, outcome, mode) {
      noteTranslations(outcome.tracks)
      log.outcome(key, outcome, mode === 'full')
      for (const [id, module] of modules) if (module.key === key) scheduleRefresh(id, module, 0)
    },
  })
  const enqueue = (set: TrackSet, mode: 'record' | 'full'): void =>
    isFrozen ? undefined : queue.add(project, set, mode)
  const discover = (files: string[]): Promise<TrackSet[]> => createDiscovery(project)(files)
  const report = (error: unknown): void => log.error(describeError(toCuesmithError(error)))

  const enqueueCatalogs = (mode: 'record' | 'full'): void =>
    isFrozen || !project.config.catalogs ? undefined : queue.addCatalogs(project, mode)

  function noteTranslations(tracks: TrackResult[]): void {
    for (const { role, file } of tracks) if (role === 'translation') translations.add(file)
  }

  async function render(module: TrackModule): Promise<Served[]> {
    const run = createRun(project, { mode: 'plan', recentEdits, finder })
    const set = await findSet(run, module.file)
    module.key = set.key
    module.inputs = [...filesOf(set), ...expectedTracks(project, set).map(({ file }) => file), ...set.media]
    watch(module.inputs.map((file) => dirname(join(project.root, file))))
    const outcome = await buildTracks(run, set)
    if (outcome.errors.length > 0) throw toBundlerError(outcome.errors, project.root)
    noteTranslations([...outcome.tracks.map(({ result }) => result), ...outcome.copies])
    const contents = new Map<string, string>()
    module.versions = [...module.versions.slice(1 - KEPT_VERSIONS), contents]
    return toBundledTracks(project.config, outcome).map((track) => {
      const hash = fingerprint(track.content, 16)
      contents.set(hash, track.content)
      return { ...track, url: `@cuesmith/${hash}/${encodeURIComponent(track.name)}` }
    })
  }

  const toCode = (id: string, tracks: Served[]): string =>
    isTranscriptId(id)
      ? writeTranscriptModule(tracks)
      : writeModule(tracks, ({ url }) =>
          JSON.stringify(`${server.config.server.origin ?? ''}${server.config.base}${url}`),
        )

  async function refresh(id: string, module: TrackModule): Promise<void> {
    module.tracks = undefined
    const shown = await render(module).then((tracks) => toCode(id, (module.tracks = tracks)), messageOf)
    if (shown === module.shown) return
    module.shown = shown
    // A page's `<track>` is no module, so Vite does not know that it has changed.
    if (id.startsWith(IN_PAGE)) return server.environments.client.hot.send({ type: 'full-reload' })
    for (const environment of Object.values(server.environments)) {
      const node = environment.moduleGraph.getModuleById(id)
      if (!node) continue
      environment.moduleGraph.invalidateModule(node)
      await environment.reloadModule(node)
    }
  }

  async function serve(id: string, path: string): Promise<Served[]> {
    let module = modules.get(id)
    if (!module) {
      modules.set(id, (module = { path, file: fileOf(path), inputs: [], versions: [] }))
      watch([dirname(path)])
      discover([module.file]).then((sets) => sets.forEach((set) => enqueue(set, 'full')), report)
    }
    try {
      // A page that has just been told of a change gets what was made for telling it.
      const tracks = (!module.refresh && module.tracks) || (await render(module))
      module.shown ??= toCode(id, tracks)
      return tracks
    } catch (error) {
      module.shown = messageOf(error)
      throw error
    }
  }

  let refreshing = Promise.resolve()
  function scheduleRefresh(id: string, module: TrackModule, delayMs: number): void {
    const dueAt = Date.now() + delayMs
    if (module.refresh && module.refresh.dueAt <= dueAt) return
    clearTimeout(module.refresh?.timer)
    const timer = setTimeout(() => {
      module.refresh = undefined
      // One at a time, so that an older result never follows a newer one.
      refreshing = refreshing
        .then(() => refresh(id, module))
        .catch((error: unknown) => log.error(messageOf(error)))
    }, delayMs).unref()
    module.refresh = { timer, dueAt }
  }

  /** The modules that were made from `file`, or whose set is one of `sets`. */
  function modulesUsing(file: string, sets: TrackSet[] = []): [string, TrackModule][] {
    return [...modules].filter(
      ([, module]) =>
        [module.file, ...module.inputs].some((other) => isSameName(other, file)) ||
        sets.some(({ key }) => key === module.key),
    )
  }

  function refreshUsing(file: string, delayMs: number, sets?: TrackSet[]): void {
    for (const [id, module] of modulesUsing(file, sets)) scheduleRefresh(id, module, delayMs)
  }

  async function discoverAll(): Promise<TrackSet[]> {
    return discover([...[...modules.values()].map(({ file }) => file), ...((await scope?.list()) ?? [])])
  }

  async function onTrackEvent(event: string, file: string): Promise<void> {
    // What is known to use the file need not wait for its folder to be listed.
    if (modulesUsing(file).length > 0) pace.giveWay()
    refreshUsing(file, AFTER_SAVE_MS)
    const sets = isMediaFile(file)
      ? (await discoverAll()).filter(({ media }) => media.includes(file))
      : await discover([file])
    if (event !== 'change') refreshUsing(file, AFTER_SAVE_MS, sets)
    // Our own writes come back as events. Without the engine, the run that they start changes nothing and ends there.
    const mode = translations.has(file) && event !== 'unlink' ? 'record' : 'full'
    const isImported = modulesUsing(file, sets).length > 0
    for (const set of sets)
      if (isImported || membersOf(set).some((member) => scope?.has(member.file))) enqueue(set, mode)
  }

  async function updateEverything(): Promise<void> {
    const { root, envFiles } = project
    const folders = [
      RECORDS_FOLDER,
      ...CONFIG_FILES,
      ...(scope?.folders ?? []),
      ...catalogFoldersOf(project.config),
    ]
    watch([...folders.map((name) => join(root, name)), ...envFiles])
    for (const [id, module] of modules) {
      // A configuration file that comes or goes may move the root.
      module.file = fileOf(module.path)
      scheduleRefresh(id, module, 0)
    }
    enqueueCatalogs('full')
    for (const set of await discoverAll()) enqueue(set, 'full')
  }

  /** Vite watches its own root, which the project may reach beyond. */
  function watch(paths: string[]): void {
    server.watcher.add(paths.filter((path) => leadsOutside(toProjectFile(server.config.root, path))))
  }

  async function onFileEvent(event: string, path: string): Promise<void> {
    const file = fileOf(path)
    if (CONFIG_FILES.includes(file) || project.envFiles.map(fileOf).includes(file)) {
      // Until the configuration is right again, the last good one serves.
      ;({ project, isFrozen } = await openPluginProject(host, options))
      scope = scopeOf(project)
      return updateEverything()
    }
    if (event !== 'change' && (isSubtitleFile(file) || idOfRecord(file)))
      finder = createRecordFinder(project.files)
    if (affectsGlossary(project, file)) return updateEverything()
    if (isCatalogFile(project.config, file))
      return enqueueCatalogs(isCatalogSource(project.config, file) || event === 'unlink' ? 'full' : 'record')
    const recorded = idOfRecord(file)?.source
    if (recorded !== undefined) return refreshUsing(recorded, BETWEEN_BATCHES_MS)
    // Media may lie anywhere once the configuration says where.
    if (isMediaFile(file) && typeof project.config.sync === 'object') return updateEverything()
    return onTrackEvent(event, file)
  }

  onFileEvents(
    server,
    (path) => isInput(project, fileOf(path)),
    (event, path) => void onFileEvent(event, path).catch(report),
  )
  server.middlewares.use((request, response, next) => {
    const hash = TRACK_URL.exec(request.url?.split('?')[0] ?? '')?.[1]
    if (hash === undefined) return next()
    const content = [...modules.values()]
      .flatMap(({ versions }) => versions)
      .find((version) => version.has(hash))
      ?.get(hash)
    response.writeHead(content === undefined ? 404 : 200, {
      'Content-Type': 'text/vtt; charset=utf-8',
      'Cache-Control': 'no-cache',
    })
    response.end(content)
  })
  updateEverything().catch(report)

  return {
    async load(id) {
      const path = id.replace(TRACKS_QUERY, '')
      const isImported = Object.values(server.environments).some(
        ({ moduleGraph }) => moduleGraph.getModuleById(id)?.importers.size,
      )
      // Otherwise a request could read any subtitle on the disk, and spend money on it.
      if (!isImported && !isFileLoadingAllowed(server.environments.client.config, path)) return undefined
      return toCode(id, await serve(id, path))
    },
    async loadForPage(path) {
      const track = trackOf(await serve(IN_PAGE + path, path), fileOf(path))
      // Vite puts the base and the origin before a page's URLs by itself.
      return track && { ...track.attributes, src: `/${track.url}` }
    },
    async close() {
      for (const module of modules.values()) clearTimeout(module.refresh?.timer)
      await Promise.all([queue.close(), studio.close()])
    },
  }
}
