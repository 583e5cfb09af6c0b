import { resolve } from 'node:path'
import type { UnpluginContextMeta, UnpluginOptions } from 'unplugin'
import type { Plugin } from 'rollup'
import { toCuesmithError } from '../../src/errors.ts'
import { type Bundling, startBundling } from './bundling.ts'
import type { DevTracks } from './dev-tracks.ts'
import { type Host, openPluginProject, type PluginOptions } from './options.ts'
import { toBundlerError, TRACKS_ID, TRACKS_QUERY, writeModule } from './track-module.ts'

type PluginContext = ThisParameterType<Extract<Plugin['buildEnd'], (...args: never) => unknown>>

export function createPlugin(
  options: PluginOptions | undefined = {},
  { framework }: UnpluginContextMeta,
): UnpluginOptions {
  let host: Host = { cwd: process.cwd() }
  let bundling: Promise<Bundling> | undefined
  let dev: DevTracks | undefined

  function currentBundling(): Promise<Bundling> {
    return (bundling ??= openPluginProject(host, options).then(startBundling, (error: unknown) => {
      throw toBundlerError([toCuesmithError(error)], host.cwd)
    }))
  }

  /** Vite's own placeholder respects `base`, and gives server builds the client's URLs. */
  const assetUrl = (reference: string): string =>
    framework === 'vite' ? `"__VITE_ASSET__${reference}__"` : `import.meta.ROLLUP_FILE_URL_${reference}`

  async function bundle(context: PluginContext, id: string): Promise<string> {
    const tracks = await (
      await currentBundling()
    ).load(
      id.replace(TRACKS_QUERY, ''),
      (message) => context.warn(message),
      (path) => context.addWatchFile(path),
    )
    return writeModule(tracks, ({ name, content }) =>
      assetUrl(context.emitFile({ type: 'asset', name, source: content })),
    )
  }

  async function buildStart(): Promise<void> {
    bundling = undefined
    if (!dev) await currentBundling()
  }

  async function buildEnd(this: Pick<PluginContext, 'warn'>, error?: Error): Promise<void> {
    if (dev) await dev.close()
    else if (!error) await (await bundling)?.finish((message) => this.warn(message))
  }

  return {
    name: 'cuesmith',
    enforce: 'pre',
    buildStart,
    load: {
      filter: { id: TRACKS_ID },
      async handler(id) {
        // Under Vite and Rollup, unplugin hands over their own context, which can emit an asset with a URL.
        const code = await (dev ? dev.load(id) : bundle(this as unknown as PluginContext, id))
        return code === undefined
          ? undefined
          : { code, map: { version: 3, sources: [], names: [], mappings: '' } }
      },
    },
    rollup: {
      buildEnd,
      // Rollup takes a query for part of the file's name.
      async resolveId(id, importer, resolveOptions) {
        if (!TRACKS_QUERY.test(id) || !TRACKS_ID.test(id)) return undefined
        const resolved = await this.resolve(id.replace(TRACKS_QUERY, ''), importer, resolveOptions)
        return resolved && `${resolved.id}?tracks`
      },
    },
    vite: {
      buildEnd,
      configResolved({ root, envDir, mode, build }) {
        const names = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`]
        const envFiles = envDir === false ? [] : names.map((name) => resolve(envDir, name))
        host = { cwd: root, envFiles, bundlerOutDir: resolve(root, build.outDir) }
      },
      async configureServer(server) {
        dev = await (await import('./dev-tracks.ts')).serveTracks(server, host, options)
      },
      // A saved file may deliver the same bytes as before. The dev server reloads a module only if it changed.
      hotUpdate({ type, modules }) {
        const others = modules.filter(({ id }) => !TRACKS_ID.test(id ?? ''))
        return type === 'update' && others.length < modules.length ? others : undefined
      },
    },
  }
}
