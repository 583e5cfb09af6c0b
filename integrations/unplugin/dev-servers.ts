// The dev servers that one Vite plugin serves. Those of one site share their tracks.
import type { ResolvedConfig, ViteDevServer } from 'vite'
import type { Host, PluginOptions } from '../../src/operations/bundler/index.ts'
import type { DevTracks } from './dev-tracks.ts'

interface DevServer {
  server: ViteDevServer
  tracks: DevTracks
  site: string
}

export interface DevServers {
  get(config: ResolvedConfig): DevServer | undefined
  open(server: ViteDevServer, host: Host, options: PluginOptions, publicBase: string): Promise<void>
  /** Vite 5 does not say which server closes. In a restart, it is the oldest. */
  close(config: ResolvedConfig | undefined): Promise<void>
}

/** Astro and others start a server for a moment during a build. Its requests would be paid for and thrown away. */
const isPartOfBuild = ({ config }: ViteDevServer): boolean =>
  Boolean(config.server.middlewareMode) && config.mode === 'production'

export function createDevServers(): DevServers {
  const servers = new Map<ResolvedConfig, DevServer>()
  const sites = new Map<string, Promise<DevTracks>>()
  return {
    get: (config) => servers.get(config),
    async open(server, host, options, publicBase) {
      const site = JSON.stringify([host.cwd, host.envFiles, host.publicDirs, options.frozen])
      const pending =
        sites.get(site) ??
        import('./dev-tracks.ts').then(({ openDevTracks }) => openDevTracks(server, host, options))
      const isFirst = !sites.has(site)
      sites.set(site, pending)
      const tracks = await pending.catch((error: unknown) => {
        sites.delete(site)
        throw error
      })
      tracks.attach(server, publicBase)
      servers.set(server.config, { server, tracks, site })
      if (isFirst && !isPartOfBuild(server)) tracks.start()
    },
    async close(config = [...servers.keys()][0]) {
      const closing = config && servers.get(config)
      if (!closing) return
      servers.delete(config)
      if (!closing.tracks.detach(closing.server)) return
      sites.delete(closing.site)
      await closing.tracks.close()
    },
  }
}
