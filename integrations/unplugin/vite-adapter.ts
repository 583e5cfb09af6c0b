// Vite: the Rollup adapter for builds, plus the dev server, the public folder and `<track>` tags.
import { resolve } from 'node:path'
import type { UnpluginOptions } from 'unplugin'
import type { Environment, Plugin, ResolvedConfig, ViteDevServer } from 'vite'
import {
  type BundledTrack,
  findGlobRepeats,
  type Host,
  openPluginProject,
  type PluginOptions,
} from '../../src/operations/bundler/index.ts'
import { hasMarkers, replaceMarkers, toMarker, toPlaceholder } from './asset-markers.ts'
import { type Bundling, openBundling, type PublicFile } from './bundling.ts'
import { toDevUrl } from './dev-routes.ts'
import { createDevServers } from './dev-servers.ts'
import { rewriteGlobImports } from './glob-imports.ts'
import { type Page, PAGE_ID, rewriteTrackTags } from './html-tracks.ts'
import { resolveOddName } from './odd-names.ts'
import { createRebuildTrigger } from './rebuild-trigger.ts'
import {
  type Context,
  createLoadHook,
  emitTrack,
  reporterOf,
  toFileUrl,
  watchTrigger,
} from './rollup-adapter.ts'
import { LIST_ID, LIST_SPECIFIER, MODULE_ID, TRACKS_ID } from './track-module.ts'

/** Markdown is left out, since a glob in it is more likely a sample. */
const SCRIPT_ID = /^[^\0?]*\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/

/** Vite 5 has no environments. */
type ViteContext = Context & { environment?: Pick<Environment, 'getTopLevelConfig' | 'config'> }

/** What a framework says of a public folder that it serves without Vite. */
export interface PublicSite {
  folder: string
  /** The URL path of its files. */
  base: string
  /** The folder in Vite's output that the framework merges with it. */
  outputFolder: string
}

/** Vitest runs a dev server, but a test must not spend money or change the project unasked. */
const isVitest = ({ plugins }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => /^vitest(?::|$)/.test(name))

/** Nuxt serves `public/` itself, whatever Vite does. */
const isNuxt = ({ plugins }: ResolvedConfig): boolean => plugins.some(({ name }) => name.startsWith('nuxt:'))

const isAstro = ({ plugins }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => name.startsWith('astro:'))

/** On a server with no script for the browser, Astro skips the client's build, and copies `public/` by itself. */
function warnOfRawCopies(code: number): void {
  if (code !== 0) return
  process.stderr.write(
    'cuesmith: Astro ran no build for the browser, so the captions in its public folder ship as they are. Add a <script> that imports a module to any page.\n',
  )
}

function hostOf(config: ResolvedConfig, site: PublicSite | undefined): Host {
  const { root, envDir, mode, build, publicDir } = config
  const names = ['.env', '.env.local', `.env.${mode}`, `.env.${mode}.local`]
  const envFiles = envDir === false ? [] : names.map((name) => resolve(envDir, name))
  const own = isNuxt(config) ? undefined : [publicDir].filter(Boolean)
  return {
    cwd: root,
    envFiles,
    bundlerOutDir: resolve(root, build.outDir),
    publicDirs: site ? [site.folder] : own,
  }
}

/** A library does not know the site's base, so its tracks are found from its own URL. */
function toLibraryUrl(format: string, relativePath: string): string {
  const path = JSON.stringify(relativePath)
  if (format === 'es') return `new URL(${path}, import.meta.url).href`
  const inPage = `new URL(${path}, document.currentScript && document.currentScript.src || document.baseURI).href`
  if (format === 'iife') return inPage
  // UMD and CommonJS also run in Node. `require` is avoided, since an app's bundler would try to follow it.
  const inNode = `new URL(${path}, 'file:///' + encodeURI(__filename.replace(/\\\\/g, '/').replace(/^\\//, '')).replace(/[?#]/g, encodeURIComponent)).href`
  return `(typeof document === 'undefined' ? ${inNode} : ${inPage})`
}

const emitAt = (context: Context, { path, content }: PublicFile): string =>
  context.emitFile({ type: 'asset', fileName: path, source: content })

export function createViteAdapter(
  options: PluginOptions | undefined = {},
  site?: PublicSite,
): UnpluginOptions {
  const servers = createDevServers()
  const builds = new WeakMap<ResolvedConfig, Promise<Bundling>>()
  /** For each build, the references of the public tracks that its pages name, by their paths. */
  const namedInPages = new WeakMap<ResolvedConfig, Map<string, string>>()
  const trigger = createRebuildTrigger()
  const markedReferences = new Set<string>()
  /** What Nuxt's client build has bundled. It runs before the server's, whose assets are not served. */
  const inClient = new Set<string>()
  let latestConfig: ResolvedConfig

  const configOf = ({ environment }: ViteContext): ResolvedConfig =>
    environment?.getTopLevelConfig() ?? latestConfig
  const isServerBuild = (context: ViteContext): boolean =>
    Boolean((context.environment?.config ?? latestConfig).build.ssr)
  const isCopyingPublic = (context: ViteContext): boolean =>
    (context.environment?.config ?? latestConfig).build.copyPublicDir

  function bundlingOf(config: ResolvedConfig): Promise<Bundling> {
    const bundling =
      builds.get(config) ??
      openBundling(hostOf(config, site), options, (message) => config.logger.info(`cuesmith: ${message}`))
    builds.set(config, bundling)
    return bundling
  }

  function warnOfIsland(context: ViteContext, id: string): void {
    if (!isNuxt(configOf(context)) || id.endsWith('?transcript')) return
    if (!isServerBuild(context)) inClient.add(id)
    else if (!inClient.has(id))
      context.warn(
        `${id.replace('\0', '')} is imported only on the server, so Nuxt leaves its tracks out of the site. Import it in a page too, or keep it in public/.`,
      )
  }

  async function load(context: ViteContext, id: string): Promise<string | undefined> {
    const config = configOf(context)
    const dev = servers.get(config)
    if (!dev) {
      const urlOf = (reference: string): string =>
        config.build.lib ? toFileUrl(reference) : `"${toPlaceholder(reference)}"`
      warnOfIsland(context, id)
      return (await bundlingOf(config)).load(id, reporterOf(context), (track) =>
        urlOf(emitTrack(context, track)),
      )
    }
    // A test cannot reload, so one that asks for translations waits for them.
    if (isVitest(config) && options.frozen === false)
      await (await bundlingOf(config)).load(id, { ...reporterOf(context), watch() {} }, () => "''")
    return dev.tracks.load(dev.server, id)
  }

  function toPage(config: ResolvedConfig, path: string, find: Page['find']): Page {
    const siteFolders = [config.root, site?.folder ?? config.publicDir].filter(Boolean)
    return { path, siteFolders, find, warn: (message) => config.logger.warnOnce(`cuesmith: ${message}`) }
  }

  /** Vite puts the base before a public URL only if that file is on the disk, and most tracks are not. */
  async function emitPublic(context: ViteContext, publicPath: string): Promise<string | undefined> {
    const config = configOf(context)
    if (site || !isCopyingPublic(context)) return undefined
    const file = await (await bundlingOf(config)).loadPublic(publicPath, reporterOf(context))
    if (!file) return undefined
    const references = namedInPages.get(config) ?? new Map<string, string>()
    const reference = references.get(file.path) ?? emitAt(context, file)
    namedInPages.set(config, references.set(file.path, reference))
    return toPlaceholder(reference)
  }

  /** A `<track src>` never reaches `load`, so its file passes through here, where assets can be emitted. */
  async function rewriteTags(context: ViteContext, code: string, id: string): Promise<string> {
    const config = configOf(context)
    const dev = servers.get(config)
    const isHtml = id.endsWith('.html')
    if (dev && isHtml) return code
    async function find(path: string): ReturnType<Page['find']> {
      if (dev) {
        const served = await dev.tracks.loadForPage(path)
        return served && { ...served, src: toDevUrl(dev.server, served.fixedSrc) }
      }
      const track = await (await bundlingOf(config)).loadOne(path, reporterOf(context))
      if (!track || (isHtml && track.isAwaited)) return undefined
      const reference = emitTrack(context, track)
      if (!isHtml) markedReferences.add(reference)
      warnOfIsland(context, path)
      return { ...track.attributes, isAwaited: false, src: (isHtml ? toPlaceholder : toMarker)(reference) }
    }
    const findPublic = isHtml ? (path: string) => emitPublic(context, path) : undefined
    return rewriteTrackTags(code, { ...toPage(config, id, find), findPublic })
  }

  function rewriteGlobs(config: ResolvedConfig, code: string, path: string): Promise<string> {
    async function findRepeats(folder: string, globs: string[]): Promise<string[]> {
      const { project } = await openPluginProject(hostOf(config, site), options)
      return findGlobRepeats(project, folder, globs)
    }
    return rewriteGlobImports(code, { path, root: config.root, findRepeats })
  }

  async function finishBuild(context: ViteContext, config: ResolvedConfig): Promise<void> {
    const files = (await (await builds.get(config))?.finish(reporterOf(context))) ?? []
    // Vite copies the public folder before it writes the bundle, so these replace the copies.
    const isEmitting = site ? !isServerBuild(context) : isCopyingPublic(context)
    process.off('exit', warnOfRawCopies)
    if (!isEmitting && files.length > 0 && isAstro(config) && isServerBuild(context))
      process.once('exit', warnOfRawCopies)
    if (!isEmitting) return
    const folder = site ? `${site.outputFolder}/` : ''
    for (const { path, content } of files)
      if (!namedInPages.get(config)?.has(path)) emitAt(context, { path: folder + path, content })
  }

  /** A saved file may deliver the same bytes as before. The dev server reloads a module only if it changed. */
  function withoutTracks<M extends { id: string | null }>(modules: M[]): M[] | undefined {
    const others = modules.filter(({ id }) => !TRACKS_ID.test(id ?? ''))
    return others.length < modules.length ? others : undefined
  }

  return {
    name: 'cuesmith',
    enforce: 'pre',
    load: createLoadHook(load),
    vite: {
      // A worker is bundled apart, with only the plugins that are named here.
      config: () => ({ worker: { plugins: () => [createWorkerPlugin()] } }),
      configResolved: (config) => void (latestConfig = config),
      resolveId(id, importer) {
        return id === LIST_SPECIFIER ? LIST_ID : resolveOddName(id, importer, configOf(this).root)
      },
      async configureServer(server: ViteDevServer) {
        const { config } = server
        const frozen = isVitest(config) || options.frozen
        await servers.open(server, hostOf(config, site), { ...options, frozen }, site?.base ?? config.base)
      },
      async buildStart() {
        const config = configOf(this)
        builds.delete(config)
        namedInPages.delete(config)
        if (config.command === 'serve') return
        watchTrigger(this, trigger)
        await bundlingOf(config)
      },
      async buildEnd(error) {
        const config = configOf(this)
        if (config.command === 'serve') return servers.close(this.environment ? config : undefined)
        try {
          if (!error) await finishBuild(this, config)
        } finally {
          if (this.meta.watchMode) trigger.follow(builds.get(config))
        }
      },
      closeWatcher: trigger.close,
      // Vite 8 would put the base before a library's URL even so.
      resolveFileUrl: ({ moduleId, format, relativePath }) =>
        MODULE_ID.test(moduleId) && ['es', 'cjs', 'umd', 'iife'].includes(format)
          ? toLibraryUrl(format, relativePath)
          : null,
      hotUpdate: ({ type, modules }) => (type === 'update' ? withoutTracks(modules) : undefined),
      // Only Vite 5 calls this, since later versions prefer `hotUpdate`.
      handleHotUpdate: ({ modules }) => withoutTracks(modules),
      async transform(given, id) {
        const page = PAGE_ID.test(id) ? await rewriteTags(this, given, id) : given
        const code = SCRIPT_ID.test(id) ? await rewriteGlobs(configOf(this), page, id) : page
        return code === given ? undefined : { code, map: null }
      },
      renderChunk(code) {
        if (!hasMarkers(code)) return null
        return { code: replaceMarkers(code, this.parse(code), markedReferences), map: null }
      },
      transformIndexHtml: {
        order: 'pre',
        handler(html, { filename, server }) {
          const dev = server && servers.get(server.config)
          if (!dev) return undefined
          async function find(path: string): ReturnType<Page['find']> {
            const track = await dev?.tracks.loadForPage(path)
            // Vite puts the base and the origin before a page's URLs by itself.
            return track && { ...track, src: `/${track.src}` }
          }
          return rewriteTrackTags(html, toPage(server.config, filename, find))
        },
      },
    },
  }

  /** It shares the app's build, which knows the project and has the last word on errors. */
  function createWorkerPlugin(): Plugin {
    const app = latestConfig
    return {
      name: 'cuesmith:worker',
      enforce: 'pre',
      resolveId: (id) => (id === LIST_SPECIFIER ? LIST_ID : undefined),
      async load(id) {
        if (!MODULE_ID.test(id)) return undefined
        const emit = (track: BundledTrack): string => `"${toPlaceholder(emitTrack(this, track))}"`
        const code = await (await bundlingOf(app)).load(id, reporterOf(this), emit)
        return { code, moduleType: 'js', map: { mappings: '' } }
      },
    }
  }
}
