// webpack and Rspack. unplugin's `load` cannot serve them: its rule does not see queries, and what it emits
// is missing from a build that comes from the persistent cache.
import { fileURLToPath } from 'node:url'
import type { UnpluginOptions } from 'unplugin'
import type { Compiler, LoaderContext, WebpackError } from 'webpack'
import { messageOf } from '../../src/errors.ts'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { type Bundling, openBundling } from './bundling.ts'
import { isTranscriptId, TRACKS_ID, writeModule, writeTranscriptModule } from './track-module.ts'

export interface LoaderOptions {
  load(context: LoaderContext<LoaderOptions>): Promise<string>
}

const NAME = 'cuesmith'

/** Without a stack, which would only show where our own code is. */
const toProblem = (message: string): WebpackError =>
  Object.assign(new Error(message), { stack: '', hideStack: true }) as WebpackError

function apply(compiler: Compiler, options: PluginOptions): void {
  let bundling: Promise<Bundling> | undefined
  const currentBundling = (): Promise<Bundling> =>
    (bundling ??= openBundling(
      { cwd: compiler.context, bundlerOutDir: compiler.options.output.path },
      options,
      (message) => compiler.getInfrastructureLogger(NAME).info(message),
    ))

  async function load(context: LoaderContext<LoaderOptions>): Promise<string> {
    // The result depends on options, records and keys, which the bundler's cache does not track.
    context.cacheable(false)
    const tracks = await (
      await currentBundling()
    ).load(
      context.resourcePath,
      (message) => context.emitWarning(toProblem(message)),
      (path) => context.addDependency(path),
    )
    if (isTranscriptId(context.resourceQuery)) return writeTranscriptModule(tracks)
    return writeModule(tracks, ({ name, content }) => {
      // webpack and Rspack take these characters in an asset's name for the start of a query.
      const hashed = name.replace(/[?#]/g, '_').replace(/\.vtt$/, `-${fingerprint(content)}.vtt`)
      context.emitFile(`assets/${hashed}`, content, undefined, { immutable: true })
      return `__webpack_public_path__ + ${JSON.stringify(`assets/${encodeURIComponent(hashed)}`)}`
    })
  }

  const loader = fileURLToPath(import.meta.resolve('#webpack-loader'))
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
  )
  /** Catalogs are written before any module is read. A failure is reported at the end. */
  async function begin(): Promise<void> {
    bundling = undefined
    await Promise.allSettled([currentBundling()])
  }
  compiler.hooks.beforeRun.tapPromise(NAME, begin)
  compiler.hooks.watchRun.tapPromise(NAME, begin)
  compiler.hooks.finishMake.tapPromise(NAME, async (compilation) => {
    if (compilation.compiler.isChild()) return
    try {
      await (await currentBundling()).finish((message) => compilation.warnings.push(toProblem(message)))
    } catch (error) {
      compilation.errors.push(toProblem(messageOf(error)))
    }
  })
}

export function createWebpackAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  // Rspack's compiler has the same members.
  return {
    name: NAME,
    webpack: (compiler) => apply(compiler, options),
    rspack: (compiler) => apply(compiler as unknown as Compiler, options),
  }
}
