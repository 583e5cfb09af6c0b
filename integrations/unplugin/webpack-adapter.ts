// webpack and Rspack. unplugin's `load` cannot serve them: its rule does not see queries, and what it emits
// is missing from a build that comes from the persistent cache.
import { createRequire } from 'node:module'
import { join } from 'node:path'
import type { UnpluginOptions } from 'unplugin'
import type { Compilation, Compiler, LoaderContext, WebpackError } from 'webpack'
import { messageOf } from '../../src/errors.ts'
import { type PluginOptions, USUAL_PUBLIC_FOLDERS } from '../../src/operations/bundler/index.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { type Bundling, openBundling, type PublicFile, type Reporter } from './bundling.ts'
import { escapeForWebpack } from './odd-names.ts'
import { createRebuildTrigger } from './rebuild-trigger.ts'
import { LIST_ID, LIST_SPECIFIER, TRACKS_ID } from './track-module.ts'

export interface LoaderOptions {
  load(context: LoaderContext<LoaderOptions>): Promise<string>
}

const NAME = 'cuesmith'
/** A module must be a file, so the list of all tracks is the loader's own file with this query. */
const LIST_QUERY = '?cuesmith-tracks'

/** Without a stack, which would only show where our own code is. */
const toProblem = (message: string): WebpackError =>
  Object.assign(new Error(message), { stack: '', hideStack: true }) as WebpackError

/** Runs after the plugins that copy a public folder, and replaces their copies. */
function emitPublicFiles(compilation: Compilation, files: PublicFile[]): void {
  const { sources } = compilation.compiler.webpack
  for (const { path, content } of files) {
    const source = new sources.RawSource(Buffer.from(content))
    if (compilation.getAsset(path)) compilation.updateAsset(path, source)
    else compilation.emitAsset(path, source)
  }
}

function apply(compiler: Compiler, options: PluginOptions): void {
  const trigger = createRebuildTrigger()
  const publicDirs = USUAL_PUBLIC_FOLDERS.map((name) => join(compiler.context, name))
  let publicFiles: PublicFile[] = []
  let dependencies: string[] = []
  let bundling: Promise<Bundling> | undefined
  const currentBundling = (): Promise<Bundling> =>
    (bundling ??= openBundling(
      { cwd: compiler.context, bundlerOutDir: compiler.options.output.path, publicDirs },
      options,
      (message) => compiler.getInfrastructureLogger(NAME).info(message),
    ))

  async function load(context: LoaderContext<LoaderOptions>): Promise<string> {
    // The result depends on options, records and keys, which the bundler's cache does not track.
    context.cacheable(false)
    const id = context.resourceQuery === LIST_QUERY ? LIST_ID : context.resourcePath + context.resourceQuery
    const reporter: Reporter = {
      warn: (message) => context.emitWarning(toProblem(message)),
      watch: (path) => context.addDependency(path),
    }
    return (await currentBundling()).load(id, reporter, ({ name, content }) => {
      // webpack and Rspack take these characters in an asset's name for the start of a query.
      const hashed = name.replace(/[?#]/g, '_').replace(/\.vtt$/, `-${fingerprint(content)}.vtt`)
      context.emitFile(`assets/${hashed}`, content, undefined, { immutable: true })
      return `__webpack_public_path__ + ${JSON.stringify(`assets/${encodeURIComponent(hashed)}`)}`
    })
  }

  const loader = createRequire(import.meta.url).resolve('#webpack-loader')
  // Last, so that its type beats that of a user's rule for the same files. `new URL('./a.srt', …)` stays an asset.
  const rule = {
    type: 'javascript/auto',
    enforce: 'post' as const,
    dependency: { not: ['url'] },
    use: [{ loader, options: { load }, ident: NAME }],
  }
  compiler.options.module.rules.push(
    { ...rule, test: (path: string) => TRACKS_ID.test(path.replaceAll('?', '')), resourceQuery: /^$/ },
    {
      ...rule,
      test: (path: string) => TRACKS_ID.test(`${path.replaceAll('?', '')}?tracks`),
      resourceQuery: /^\?(?:tracks|transcript)$/,
    },
    { ...rule, resourceQuery: (query: string) => query === LIST_QUERY },
    // A name with a `?` in it, which rules see as a path with no extension and a query.
    { ...rule, test: /^(?!.*\.[a-z]\w{0,5}$)/i, resourceQuery: (query: string) => TRACKS_ID.test(query) },
  )
  new compiler.webpack.NormalModuleReplacementPlugin(new RegExp(`^${LIST_SPECIFIER}$`), (data) => {
    data.request = loader + LIST_QUERY
  }).apply(compiler)
  /** Catalogs are written before any module is read. A failure is reported at the end. */
  async function begin(): Promise<void> {
    bundling = undefined
    trigger.pause()
    await Promise.allSettled([currentBundling()])
  }
  compiler.hooks.normalModuleFactory.tap(NAME, ({ hooks }) => {
    if ('rspack' in compiler) return
    hooks.beforeResolve.tap(NAME, (data) => void (data.request = escapeForWebpack(data.request)))
    // The resolver returns the path without its escapes.
    hooks.afterResolve.tap(NAME, ({ createData }) => {
      if (createData?.resource) createData.resource = escapeForWebpack(createData.resource)
    })
  })
  compiler.hooks.beforeRun.tapPromise(NAME, begin)
  compiler.hooks.watchRun.tapPromise(NAME, begin)
  compiler.hooks.finishMake.tapPromise(NAME, async (compilation) => {
    if (compilation.compiler.isChild()) return
    publicFiles = []
    dependencies = []
    try {
      publicFiles = await (
        await currentBundling()
      ).finish({
        warn: (message) => compilation.warnings.push(toProblem(message)),
        watch: (path) => dependencies.push(path),
      })
    } catch (error) {
      compilation.errors.push(toProblem(messageOf(error)))
    }
  })
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_PRE_PROCESS
    compilation.hooks.processAssets.tap({ name: NAME, stage }, () =>
      emitPublicFiles(compilation, publicFiles),
    )
  })
  compiler.hooks.afterCompile.tap(NAME, (compilation) => {
    if (!compiler.watchMode || compilation.compiler.isChild()) return
    trigger.open()
    compilation.fileDependencies.addAll([...dependencies, trigger.path])
    trigger.follow(bundling)
  })
  compiler.hooks.watchClose.tap(NAME, trigger.close)
}

export function createWebpackAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  // Rspack's compiler has the same members.
  return {
    name: NAME,
    webpack: (compiler) => apply(compiler, options),
    rspack: (compiler) => apply(compiler as unknown as Compiler, options),
  }
}
