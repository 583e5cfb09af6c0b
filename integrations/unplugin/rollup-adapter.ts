// Rollup and Rolldown, and Vite, which adds its dev server and its pages.
import { resolve } from 'node:path'
import type { Plugin } from 'rollup'
import type { UnpluginContextMeta, UnpluginOptions } from 'unplugin'
import { type Bundling, openBundling } from './bundling.ts'
import type { DevTracks } from './dev-tracks.ts'
import { rewriteTrackTags } from './html-tracks.ts'
import type { Host, PluginOptions } from './options.ts'
import { type BundledTrack, TRACKS_ID, TRACKS_QUERY, writeModule } from './track-module.ts'

type PluginContext = ThisParameterType<Extract<Plugin['buildEnd'], (...args: never) => unknown>>

export function createRollupAdapter(
  options: PluginOptions | undefined = {},
  { framework }: UnpluginContextMeta,
): UnpluginOptions {
  let host: Host = { cwd: process.cwd() }
  let siteFolders: string[] = []
  let hasPlaceholders = framework === 'vite'
  let bundling: Promise<Bundling> | undefined
  let dev: DevTracks | undefined

  const currentBundling = (): Promise<Bundling> => (bundling ??= openBundling(host, options))

  async function loadTracks(context: PluginContext, path: string): Promise<BundledTrack[]> {
    return (await currentBundling()).load(
      path,
      (message) => context.warn(message),
      (file) => context.addWatchFile(file),
    )
  }

  const emit = (context: PluginContext, { name, content }: BundledTrack): string =>
    context.emitFile({ type: 'asset', name, source: content })

  /** Vite's own placeholder respects `base`, and gives server builds the client's URLs. */
  async function bundle(context: PluginContext, id: string): Promise<string> {
    return writeModule(await loadTracks(context, id.replace(TRACKS_QUERY, '')), (track) =>
      hasPlaceholders
        ? `"__VITE_ASSET__${emit(context, track)}__"`
        : `import.meta.ROLLUP_FILE_URL_${emit(context, track)}`,
    )
  }

  async function buildEnd(this: Pick<PluginContext, 'warn'>, error?: Error): Promise<void> {
    if (dev) await dev.close()
    else if (!error) await (await bundling)?.finish((message) => this.warn(message))
  }

  /** They take a query for part of the file's name. */
  async function resolveId(
    this: Pick<PluginContext, 'resolve'>,
    id: string,
    importer: string | undefined,
  ): Promise<string | undefined> {
    if (!TRACKS_QUERY.test(id) || !TRACKS_ID.test(id)) return undefined
    const resolved = await this.resolve(id.replace(TRACKS_QUERY, ''), importer)
    return resolved ? `${resolved.id}?tracks` : undefined
  }

  return {
    name: 'cuesmith',
    enforce: 'pre',
    async buildStart() {
      bundling = undefined
      if (!dev) await currentBundling()
    },
    load: {
      filter: { id: TRACKS_ID },
      async handler(id) {
        // Here unplugin hands over the bundler's own context, which can emit an asset with a URL.
        const code = await (dev ? dev.load(id) : bundle(this as unknown as PluginContext, id))
        return code === undefined
          ? undefined
          : { code, moduleType: 'js', map: { version: 3, sources: [], names: [], mappings: '' } }
      },
    },
    rollup: { buildEnd, resolveId },
    rolldown: { buildEnd, resolveId: resolveId as never },
    vite: {
      buildEnd,
      configResolved({ root, envDir, mode, build, publicDir }) {
        const names = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`]
        const envFiles = envDir === false ? [] : names.map((name) => resolve(envDir, name))
        host = { cwd: root, envFiles, bundlerOutDir: resolve(root, build.outDir) }
        siteFolders = [root, publicDir].filter(Boolean)
        // A library does not know the site's base, so its tracks are found from its own URL.
        hasPlaceholders = !build.lib
      },
      // Vite 8 would put the base before it even so.
      resolveFileUrl: ({ moduleId, format, relativePath }) =>
        format === 'es' && TRACKS_ID.test(moduleId)
          ? `new URL(${JSON.stringify(relativePath)}, import.meta.url).href`
          : null,
      async configureServer(server) {
        dev = await (await import('./dev-tracks.ts')).serveTracks(server, host, options)
      },
      // A saved file may deliver the same bytes as before. The dev server reloads a module only if it changed.
      hotUpdate({ type, modules }) {
        const others = modules.filter(({ id }) => !TRACKS_ID.test(id ?? ''))
        return type === 'update' && others.length < modules.length ? others : undefined
      },
      // A `<track src>` never reaches `load`. In a build its page passes through here, where assets can be emitted.
      async transform(html, id) {
        if (dev || !id.endsWith('.html')) return undefined
        const context = this as unknown as PluginContext
        const code = await rewriteTrackTags(html, id, siteFolders, async (path) => {
          const track = (await loadTracks(context, path)).find((candidate) => candidate.path === path)
          return track && { ...track.attributes, src: `__VITE_ASSET__${emit(context, track)}__` }
        })
        return code === html ? undefined : { code, map: null }
      },
      transformIndexHtml: {
        order: 'pre',
        handler: (html, { filename }) =>
          dev && rewriteTrackTags(html, filename, siteFolders, dev.loadForPage),
      },
    },
  }
}
