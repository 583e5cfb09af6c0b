// Vite: the Rollup adapter for builds, plus the dev server and `<track>` tags in pages.
import { resolve } from 'node:path'
import type { UnpluginOptions } from 'unplugin'
import type { Environment, ResolvedConfig } from 'vite'
import type { Host, PluginOptions } from '../../src/operations/bundler/index.ts'
import { type Bundling, openBundling } from './bundling.ts'
import type { DevTracks } from './dev-tracks.ts'
import { rewriteTrackTags } from './html-tracks.ts'
import {
  bundleTracks,
  type Context,
  createLoadHook,
  emitTrack,
  reportingTo,
  toFileUrl,
} from './rollup-adapter.ts'
import { TRACKS_ID } from './track-module.ts'

type ViteContext = Context & { environment: Pick<Environment, 'getTopLevelConfig'> }

const configOf = ({ environment }: Pick<ViteContext, 'environment'>): ResolvedConfig =>
  environment.getTopLevelConfig()

function hostOf({ root, envDir, mode, build }: ResolvedConfig): Host {
  const names = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`]
  const envFiles = envDir === false ? [] : names.map((name) => resolve(envDir, name))
  return { cwd: root, envFiles, bundlerOutDir: resolve(root, build.outDir) }
}

const siteFoldersOf = ({ root, publicDir }: ResolvedConfig): string[] => [root, publicDir].filter(Boolean)

/** Vite's placeholder for an asset's URL. It respects `base`, and gives server builds the client's URLs. */
const toPlaceholder = (reference: string): string => `__VITE_ASSET__${reference}__`

export function createViteAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  // One plugin may serve several configurations at once: a restart opens the new server before it closes the old.
  const servers = new WeakMap<ResolvedConfig, DevTracks>()
  const builds = new WeakMap<ResolvedConfig, Promise<Bundling>>()

  function bundlingOf(config: ResolvedConfig): Promise<Bundling> {
    const bundling =
      builds.get(config) ??
      openBundling(hostOf(config), options, (message) => config.logger.info(`cuesmith: ${message}`))
    builds.set(config, bundling)
    return bundling
  }

  return {
    name: 'cuesmith',
    enforce: 'pre',
    load: createLoadHook(async (context: ViteContext, id) => {
      const config = configOf(context)
      const dev = servers.get(config)
      if (dev) return dev.load(id)
      // A library does not know the site's base, so its tracks are found from its own URL.
      return bundleTracks(context, await bundlingOf(config), id, (reference) =>
        config.build.lib ? toFileUrl(reference) : `"${toPlaceholder(reference)}"`,
      )
    }),
    vite: {
      async configureServer(server) {
        const { config } = server
        servers.set(
          config,
          await (await import('./dev-tracks.ts')).serveTracks(server, hostOf(config), options),
        )
      },
      async buildStart() {
        const config = configOf(this)
        builds.delete(config)
        if (!servers.has(config)) await bundlingOf(config)
      },
      async buildEnd(error) {
        const config = configOf(this)
        await servers.get(config)?.close()
        if (!error) await (await builds.get(config))?.finish((message) => this.warn(message))
      },
      // Vite 8 would put the base before a library's URL even so.
      resolveFileUrl: ({ moduleId, format, relativePath }) =>
        format === 'es' && TRACKS_ID.test(moduleId)
          ? `new URL(${JSON.stringify(relativePath)}, import.meta.url).href`
          : null,
      // A saved file may deliver the same bytes as before. The dev server reloads a module only if it changed.
      hotUpdate({ type, modules }) {
        const others = modules.filter(({ id }) => !TRACKS_ID.test(id ?? ''))
        return type === 'update' && others.length < modules.length ? others : undefined
      },
      // A `<track src>` never reaches `load`. In a build its page passes through here, where assets can be emitted.
      async transform(html, id) {
        if (!id.endsWith('.html')) return undefined
        const config = configOf(this)
        if (servers.has(config)) return undefined
        const code = await rewriteTrackTags(html, id, siteFoldersOf(config), async (path) => {
          const track = await (await bundlingOf(config)).loadOne(path, ...reportingTo(this))
          return track && { ...track.attributes, src: toPlaceholder(emitTrack(this, track)) }
        })
        return code === html ? undefined : { code, map: null }
      },
      transformIndexHtml: {
        order: 'pre',
        handler(html, { filename, server }) {
          const dev = server && servers.get(server.config)
          return dev && rewriteTrackTags(html, filename, siteFoldersOf(server.config), dev.loadForPage)
        },
      },
    },
  }
}
