// The tracks of Vite's dev server: renders them, and reloads a module or the page when they change.
import type { ViteDevServer } from 'vite'
import { messageOf, toCuesmithError } from '../../src/errors.ts'
import { openDevSession } from '../../src/operations/bundler/dev-session.ts'
import {
  type BundledTrack,
  type Host,
  isWithin,
  openPluginProject,
  type PluginOptions,
  trackAt,
} from '../../src/operations/bundler/index.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { createDevLog } from './dev-log.ts'
import { routeTracks, toDevUrl, toTrackUrl } from './dev-routes.ts'
import { isImported, isServable, outdateInNuxt, reloadModule, reloadPage } from './dev-server-api.ts'
import { createDevStudio } from './dev-studio.ts'
import { onFileEvents } from './file-events.ts'
import type { PageTrack } from './html-tracks.ts'
import { createMissedUpdates } from './missed-updates.ts'
import { restoreOddName } from './odd-names.ts'
import { createRepeatCheck } from './repeated-imports.ts'
import {
  isTranscriptId,
  LIST_ID,
  toBundlerError,
  TRACKS_QUERY,
  writeListModule,
  writeModule,
  writeTranscriptModule,
} from './track-module.ts'

/** Starts the id of a file that a page names by a URL, and that no module imports. */
const IN_PAGE = 'page:'
/** Starts the id of a file in the list of all tracks. */
const IN_LIST = 'list:'
/** A page that is about to reload may still ask for a track's earlier content. */
const KEPT_VERSIONS = 3
/** Files often arrive together, as in a checkout. */
const AFTER_NEW_FILE_MS = 50

export interface DevTracks {
  /**
   * Several servers may share the tracks: Nuxt has one for the client and one for the server, and a restart opens
   * the new server before it closes the old. `publicBase` is the URL path at which public files are served.
   */
  attach(server: ViteDevServer, publicBase: string): void
  /** Returns true if that was the last server, and the tracks are closed. */
  detach(server: ViteDevServer): boolean
  /** Builds the whole project in the background. */
  start(): void
  /** Returns undefined for a file that Vite would not serve. */
  load(server: ViteDevServer, id: string): Promise<string | undefined>
  /**
   * The one track of a file that a page names. Its URLs are from the base. `src` changes with the content.
   * `fixedSrc` does not, and is for a component, which Vite compiles only once.
   */
  loadForPage(path: string): Promise<(PageTrack & { fixedSrc: string }) | undefined>
  close(): Promise<void>
}

type ServedTrack = BundledTrack & { hash: string }

interface TrackModule {
  path: string
  /** What pages last got: a summary of its tracks, or its error's message. */
  shown?: string
  /** As the last refresh found them. */
  tracks?: ServedTrack[]
  /** Track contents by hash, for each of its latest summaries. The newest is last. */
  versions: Map<string, Map<string, string>>
  refresh?: { timer: NodeJS.Timeout; dueAt: number }
}

const summarise = (tracks: ServedTrack[]): string =>
  JSON.stringify(tracks.map(({ hash, name, attributes, isAwaited }) => [hash, name, attributes, isAwaited]))

/** Vite watches only its own root, which the project may reach beyond. */
function watchOutsideRoot({ config, watcher }: ViteDevServer, paths: Iterable<string>): void {
  watcher.add([...paths].filter((path) => !isWithin(config.root, path)))
}

export async function openDevTracks(
  first: ViteDevServer,
  host: Host,
  options: PluginOptions,
): Promise<DevTracks> {
  const log = createDevLog(first.config.logger)
  const report = (error: unknown): void => log.onError(toCuesmithError(error))
  const servers = new Set<ViteDevServer>()
  const modules = new Map<string, TrackModule>()
  /** The files that pages name, by the hash in their URLs. */
  const pagePaths = new Map<string, string>()
  const dependencies = new Set<string>()
  /** The ids of the modules that have changed since pages were last told. */
  const outdated = new Set<string>()
  const missedUpdates = createMissedUpdates()
  const checkRepeats = createRepeatCheck()
  const open = (): ReturnType<typeof openPluginProject> => openPluginProject(host, options)
  const studio = createDevStudio(open)
  let listed: string | undefined
  let listTimer: NodeJS.Timeout | undefined
  const session = await openDevSession(open, {
    ...log,
    begin() {
      const task = studio.activity.begin()
      return {
        ...task,
        onProgress(event) {
          log.onProgress(event)
          task.onProgress(event)
        },
      }
    },
    onDependencies(paths) {
      for (const path of paths) dependencies.add(path)
      for (const server of servers) watchOutsideRoot(server, paths)
    },
    onOutdated(path, delayMs) {
      for (const [id, module] of modules) if (module.path === path) scheduleRefresh(id, module, delayMs)
    },
    onSourcesOutdated() {
      clearTimeout(listTimer)
      if (listed !== undefined) listTimer = setTimeout(() => inTurn(refreshList), AFTER_NEW_FILE_MS).unref()
    },
  }).catch((error: unknown) => {
    throw toBundlerError([toCuesmithError(error)], host.cwd)
  })

  async function render(module: TrackModule): Promise<ServedTrack[]> {
    const rendered = await session.render(module.path)
    if (rendered.errors.length > 0) throw toBundlerError(rendered.errors, session.getRoot())
    const tracks = rendered.tracks.map((track) => ({ ...track, hash: fingerprint(track.content, 16) }))
    const { versions } = module
    versions.delete(summarise(tracks))
    versions.set(summarise(tracks), new Map(tracks.map(({ hash, content }) => [hash, content])))
    for (const summary of [...versions.keys()].slice(0, -KEPT_VERSIONS)) versions.delete(summary)
    return tracks
  }

  /** The page reloads last, or it could load a module that is about to be replaced, and miss that update. */
  async function reloadOutdated(): Promise<void> {
    const ids = new Set([...outdated].map((id) => (id.startsWith(IN_LIST) ? LIST_ID : id)))
    outdated.clear()
    let isUnknownToPage = false
    for (const id of ids) {
      const users: string[] = []
      for (const server of servers) outdateInNuxt(server, id.replace(TRACKS_QUERY, ''))
      for (const server of servers) users.push(...(await reloadModule(server, id)))
      // Vite knows nothing of a URL in a page, and tells no page of a module that only the server imports.
      isUnknownToPage ||= id.startsWith(IN_PAGE) || (users.length > 0 && !users.includes('client'))
    }
    if (isUnknownToPage) servers.forEach(reloadPage)
    if (ids.size > 0) missedUpdates.noteUpdate()
  }

  async function refresh(id: string, module: TrackModule): Promise<void> {
    module.tracks = undefined
    const shown = await render(module).then((tracks) => summarise((module.tracks = tracks)), messageOf)
    if (shown === module.shown) return
    module.shown = shown
    outdated.add(id)
  }

  async function refreshList(): Promise<void> {
    const keys = (await session.listSources()).map(({ key }) => key).join('\0')
    if (keys !== listed) outdated.add(LIST_ID)
  }

  let refreshing = Promise.resolve()
  /** One at a time, so that an older result never follows a newer one. The last in line tells the pages. */
  function inTurn(work: () => Promise<void>): void {
    const turn: Promise<void> = refreshing
      .then(work)
      .finally(() => (refreshing === turn ? reloadOutdated() : undefined))
      .catch(report)
    refreshing = turn
  }

  function scheduleRefresh(id: string, module: TrackModule, delayMs: number): void {
    const dueAt = Date.now() + delayMs
    if (module.refresh && module.refresh.dueAt <= dueAt) return
    clearTimeout(module.refresh?.timer)
    const timer = setTimeout(() => {
      module.refresh = undefined
      inTurn(() => refresh(id, module))
    }, delayMs).unref()
    module.refresh = { timer, dueAt }
  }

  async function serve(id: string, path: string): Promise<ServedTrack[]> {
    const module: TrackModule = modules.get(id) ?? { path, versions: new Map() }
    modules.set(id, module)
    try {
      // After a reload, the tracks that caused it are still current.
      const tracks = (!module.refresh && module.tracks) || (await render(module))
      module.shown ??= summarise(tracks)
      return tracks
    } catch (error) {
      module.shown = messageOf(error)
      throw error
    }
  }

  async function serveList(): Promise<{ key: string; tracks: ServedTrack[] }[]> {
    const sources = await session.listSources()
    listed = sources.map(({ key }) => key).join('\0')
    const list = []
    for (const { key, path } of sources) list.push({ key, tracks: await serve(IN_LIST + path, path) })
    return list
  }

  const serveOwn = async (path: string): Promise<ServedTrack | undefined> =>
    trackAt(await serve(IN_PAGE + path, path), session.getRoot(), path)

  async function findByHash(hash: string): Promise<string | undefined> {
    const path = pagePaths.get(hash)
    if (path !== undefined) return (await serveOwn(path))?.content
    const versions = [...modules.values()].flatMap((module) => [...module.versions.values()])
    return versions.find((version) => version.has(hash))?.get(hash)
  }

  async function findPublic(publicPath: string): Promise<string | undefined> {
    const source = await session.findPublic(publicPath)
    const tracks = source ? await serve(IN_PAGE + source.path, source.path) : []
    const wanted = publicPath.normalize()
    return tracks.find(({ publicPaths }) => publicPaths.some((path) => path.normalize() === wanted))?.content
  }

  return {
    attach(server, publicBase) {
      // A file's events come from one server only, or each would be handled twice.
      const isLatest = (): boolean => [...servers].at(-1) === server
      servers.add(server)
      studio.mount(server, publicBase)
      missedUpdates.watch(server)
      routeTracks(server, { publicBase, findByHash, findPublic })
      watchOutsideRoot(server, dependencies)
      onFileEvents(
        server,
        (path) => isLatest() && session.isInput(path),
        (event, path) => void session.onFileEvent(event, path).catch(report),
      )
    },
    detach: (server) => servers.delete(server) && servers.size === 0,
    start: () => void session.start().catch(report),
    async load(server, id) {
      const urlOf = ({ hash, name }: ServedTrack): string =>
        JSON.stringify(toDevUrl(server, toTrackUrl(hash, name)))
      if (id === LIST_ID) return writeListModule(await serveList(), urlOf)
      const path = restoreOddName(id.replace(TRACKS_QUERY, ''))
      // Otherwise a request could read any subtitle on the disk, and spend money on it.
      if (!isImported(server, id) && !isServable(server, path)) return undefined
      const tracks = await serve(id, path)
      checkRepeats(id, tracks, trackAt(tracks, session.getRoot(), path), log.warn)
      return isTranscriptId(id) ? writeTranscriptModule(tracks) : writeModule(tracks, urlOf)
    },
    async loadForPage(path) {
      const hash = fingerprint(IN_PAGE + path, 16)
      pagePaths.set(hash, path)
      const track = await serveOwn(path)
      if (!track) return undefined
      const { attributes, isAwaited, name } = track
      return { ...attributes, isAwaited, src: toTrackUrl(track.hash, name), fixedSrc: toTrackUrl(hash, name) }
    },
    async close() {
      clearTimeout(listTimer)
      for (const module of modules.values()) clearTimeout(module.refresh?.timer)
      await Promise.all([session.close(), studio.close()])
    },
  }
}
