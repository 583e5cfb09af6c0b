// esbuild. Each track is imported through its `file` loader: unplugin's `emitFile` gives no URL, does
// nothing with `outfile`, and writes to the disk despite `write: false`.
import { dirname, resolve } from 'node:path'
import type { BuildOptions, OnLoadResult, PartialMessage, PluginBuild } from 'esbuild'
import type { UnpluginOptions } from 'unplugin'
import { messageOf } from '../../src/errors.ts'
import type { BundledTrack, PluginOptions } from '../../src/operations/bundler/index.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { type Bundling, openBundling, type Reporter } from './bundling.ts'
import { createRebuildTrigger } from './rebuild-trigger.ts'
import { LIST_ID, LIST_SPECIFIER, TRACKS_EXTENSIONS, TRACKS_ID } from './track-module.ts'

const NAMESPACE = 'cuesmith-track'

/** esbuild's path is relative to the script, but a page would resolve it against its own URL. */
function toUrl(path: string, { publicPath, format, platform = 'browser' }: BuildOptions): string {
  if (publicPath) return path
  if (format === 'esm' || (!format && platform === 'neutral')) return `new URL(${path}, import.meta.url).href`
  const script = 'globalThis.document?.currentScript?.src'
  return `${script} ? new URL(${path}, ${script}).href : ${path}`
}

function toMessage(error: unknown): PartialMessage {
  const { loc } = error as { loc?: { file: string; line: number } }
  return { text: messageOf(error), location: loc }
}

function setup(build: PluginBuild, options: PluginOptions): void {
  const { absWorkingDir: cwd = process.cwd(), outdir, outfile, logLevel } = build.initialOptions
  // esbuild has no log that a plugin can write to during a build. Its own goes to standard error.
  function inform(message: string): void {
    if (logLevel !== 'silent' && logLevel !== 'error') process.stderr.write(`cuesmith: ${message}\n`)
  }
  const output = outdir ?? (outfile && dirname(outfile))
  const contents = new Map<string, string>()
  const trigger = createRebuildTrigger()
  let bundling: Promise<Bundling> | undefined
  const currentBundling = (): Promise<Bundling> =>
    (bundling ??= openBundling({ cwd, bundlerOutDir: output && resolve(cwd, output) }, options, inform))

  async function load(id: string): Promise<OnLoadResult> {
    const warnings: PartialMessage[] = []
    const watchFiles = [trigger.path]
    const imports: string[] = []
    const reporter: Reporter = {
      warn: (text) => warnings.push({ text }),
      watch: (file) => watchFiles.push(file),
    }
    function emit({ name, content }: BundledTrack): string {
      // The name goes into a URL as it is.
      const path = `${fingerprint(content, 16)}/${name.replace(/[?#%]/g, '_')}`
      const variable = `track${imports.length + 1}`
      contents.set(path, content)
      imports.push(`import ${variable} from ${JSON.stringify(`${NAMESPACE}:${path}`)}\n`)
      return toUrl(variable, build.initialOptions)
    }
    try {
      const code = await (await currentBundling()).load(id, reporter, emit)
      return { contents: imports.join('') + code, loader: 'js', warnings, watchFiles }
    } catch (error) {
      return { errors: [toMessage(error)], warnings, watchFiles }
    }
  }

  build.onStart(async () => {
    bundling = undefined
    contents.clear()
    trigger.pause()
    // Catalogs are written before any module is read. A failure is reported at the end.
    await Promise.allSettled([currentBundling()])
  })
  build.onLoad(
    { filter: new RegExp(`\\.(${TRACKS_EXTENSIONS})$`, 'i'), namespace: 'file' },
    ({ path, suffix, with: attributes }) =>
      TRACKS_ID.test(path.replaceAll('?', '') + suffix) && !attributes.type ? load(path + suffix) : undefined,
  )
  build.onResolve({ filter: new RegExp(`^${LIST_SPECIFIER}$`) }, () => ({
    path: 'tracks',
    namespace: 'cuesmith',
  }))
  build.onLoad({ filter: /./, namespace: 'cuesmith' }, () => load(LIST_ID))
  build.onResolve({ filter: new RegExp(`^${NAMESPACE}:`) }, ({ path }) => ({
    path: path.slice(NAMESPACE.length + 1),
    namespace: NAMESPACE,
  }))
  build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
    contents: contents.get(path),
    loader: 'file',
  }))
  build.onEnd(async ({ errors }) => {
    const warnings: PartialMessage[] = []
    try {
      // Here it is too late to add to the files that esbuild watches.
      const reporter: Reporter = { warn: (text) => warnings.push({ text }), watch() {} }
      if (errors.length === 0) await (await currentBundling()).finish(reporter)
      return { warnings }
    } catch (error) {
      return { errors: [toMessage(error)], warnings }
    } finally {
      trigger.follow(bundling)
    }
  })
  build.onDispose(trigger.close)
}

export function createEsbuildAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  return { name: 'cuesmith', esbuild: { setup: (build) => setup(build, options) } }
}
