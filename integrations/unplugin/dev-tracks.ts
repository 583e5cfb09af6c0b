// Serves tracks in Vite's dev server, and reloads a module when its tracks change.
import { isAbsolute, relative, sep } from 'node:path'
import { isFileLoadingAllowed, type ViteDevServer } from 'vite'
import { messageOf, toCuesmithError } from '../../src/errors.ts'
import { openDevSession } from '../../src/operations/bundler/dev-session.ts'
import {
  type BundledTrack,
  type Host,
  openPluginProject,
  type PluginOptions,
  trackAt,
} from '../../src/operations/bundler/index.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { createDevLog } from './dev-log.ts'
import { mountStudio } from './dev-studio.ts'
import { onFileEvents } from './file-events.ts'
import type { PageTrack } from './html-tracks.ts'
import {
  isTranscriptId,
  toBundlerError,
  TRACKS_QUERY,
  writeModule,
  writeTranscriptModule,
} from './track-module.ts'

const TRACK_URL = /\/@cuesmith\/([\da-f]{16})\/[^/]+$/
/** Starts the id of a file that a page's `<track>` names, and no module imports. */
const IN_PAGE = 'page:'
/** A page that is about to reload may still ask for a track's earlier content. */
const KEPT_VERSIONS = 3

export interface DevTracks {
  /** Returns undefined for a file that Vite would not serve. */
  load(id: string): Promise<string | undefined>
  /** The one track of a file that a page names. Undefined while it has no cue. */
  loadForPage: (path: string) => Promise<PageTrack | undefined>
  close(): Promise<void>
}

/** `url` is from the base. */
type ServedTrack = BundledTrack & { url: string }

interface TrackModule {
  path: string
  /** What pages last got: its code, or its error's message. */
  shown?: string
  /** As the last refresh found them. */
  tracks?: ServedTrack[]
  /** Track contents by hash, the newest version last. */
  versions: Map<string, string>[]
  refresh?: { timer: NodeJS.Timeout; dueAt: number }
}

function toCode({ config }: ViteDevServer, id: string, tracks: ServedTrack[]): string {
  if (isTranscriptId(id)) return writeTranscriptModule(tracks)
  return writeModule(tracks, ({ url }) => JSON.stringify(`${config.server.origin ?? ''}${config.base}${url}`))
}

async function reloadModule(server: ViteDevServer, id: string): Promise<void> {
  // A page's `<track>` is no module, so Vite does not know that it has changed.
  if (id.startsWith(IN_PAGE)) return server.environments.client.hot.send({ type: 'full-reload' })
  for (const environment of Object.values(server.environments)) {
    const node = environment.moduleGraph.getModuleById(id)
    if (!node) continue
    environment.moduleGraph.invalidateModule(node)
    await environment.reloadModule(node)
  }
}

/** Vite watches only its own root, which the project may reach beyond. */
function watchOutsideRoot(server: ViteDevServer, paths: string[]): void {
  const isOutside = (path: string): boolean => {
    const way = relative(server.config.root, path)
    return way.split(sep)[0] === '..' || isAbsolute(way)
  }
  server.watcher.add(paths.filter(isOutside))
}

function serveContents(server: ViteDevServer, modules: Map<string, TrackModule>): void {
  server.middlewares.use((request, response, next) => {
    const hash = TRACK_URL.exec(request.url?.split('?')[0] ?? '')?.[1]
    if (hash === undefined) return next()
    const versions = [...modules.values()].flatMap((module) => module.versions)
    const content = versions.find((version) => version.has(hash))?.get(hash)
    response.writeHead(content === undefined ? 404 : 200, {
      'Content-Type': 'text/vtt; charset=utf-8',
      'Cache-Control': 'no-cache',
    })
    response.end(content)
  })
}

export async function serveTracks(
  server: ViteDevServer,
  host: Host,
  options: PluginOptions,
): Promise<DevTracks> {
  const log = createDevLog(server.config.logger)
  const report = (error: unknown): void => log.onError(toCuesmithError(error))
  const modules = new Map<string, TrackModule>()
  const open = (): ReturnType<typeof openPluginProject> => openPluginProject(host, options)
  const studio = mountStudio(server, open)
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
    onDependencies: (paths) => watchOutsideRoot(server, paths),
    onOutdated(path, delayMs) {
      for (const [id, module] of modules) if (module.path === path) scheduleRefresh(id, module, delayMs)
    },
  }).catch((error: unknown) => {
    throw toBundlerError([toCuesmithError(error)], host.cwd)
  })

  async function render(module: TrackModule): Promise<ServedTrack[]> {
    const { tracks, errors } = await session.render(module.path)
    if (errors.length > 0) throw toBundlerError(errors, session.getRoot())
    const contents = new Map<string, string>()
    module.versions = [...module.versions.slice(1 - KEPT_VERSIONS), contents]
    return tracks.map((track) => {
      const hash = fingerprint(track.content, 16)
      contents.set(hash, track.content)
      return { ...track, url: `@cuesmith/${hash}/${encodeURIComponent(track.name)}` }
    })
  }

  async function refresh(id: string, module: TrackModule): Promise<void> {
    module.tracks = undefined
    const shown = await render(module).then(
      (tracks) => toCode(server, id, (module.tracks = tracks)),
      messageOf,
    )
    if (shown === module.shown) return
    module.shown = shown
    await reloadModule(server, id)
  }

  let refreshing = Promise.resolve()
  function scheduleRefresh(id: string, module: TrackModule, delayMs: number): void {
    const dueAt = Date.now() + delayMs
    if (module.refresh && module.refresh.dueAt <= dueAt) return
    clearTimeout(module.refresh?.timer)
    const timer = setTimeout(() => {
      module.refresh = undefined
      // One at a time, so that an older result never follows a newer one.
      refreshing = refreshing.then(() => refresh(id, module)).catch(report)
    }, delayMs).unref()
    module.refresh = { timer, dueAt }
  }

  async function serve(id: string, path: string): Promise<ServedTrack[]> {
    const module = modules.get(id) ?? { path, versions: [] }
    modules.set(id, module)
    try {
      // After a reload, the tracks that caused it are still current.
      const tracks = (!module.refresh && module.tracks) || (await render(module))
      module.shown ??= toCode(server, id, tracks)
      return tracks
    } catch (error) {
      module.shown = messageOf(error)
      throw error
    }
  }

  onFileEvents(
    server,
    (path) => session.isInput(path),
    (event, path) => void session.onFileEvent(event, path).catch(report),
  )
  serveContents(server, modules)
  session.start().catch(report)

  return {
    async load(id) {
      const path = id.replace(TRACKS_QUERY, '')
      const isImported = Object.values(server.environments).some(
        ({ moduleGraph }) => moduleGraph.getModuleById(id)?.importers.size,
      )
      // Otherwise a request could read any subtitle on the disk, and spend money on it.
      if (!isImported && !isFileLoadingAllowed(server.environments.client.config, path)) return undefined
      return toCode(server, id, await serve(id, path))
    },
    async loadForPage(path) {
      const track = trackAt(await serve(IN_PAGE + path, path), session.getRoot(), path)
      // Vite puts the base and the origin before a page's URLs by itself.
      return track && { ...track.attributes, src: `/${track.url}` }
    },
    async close() {
      for (const module of modules.values()) clearTimeout(module.refresh?.timer)
      await Promise.all([session.close(), studio.close()])
    },
  }
}
