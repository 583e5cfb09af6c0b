// esbuild. Each track is imported through its `file` loader: unplugin's `emitFile` gives no URL, does
// nothing with `outfile`, and writes to the disk despite `write: false`.
import { dirname, resolve } from 'node:path'
import type { BuildOptions, PartialMessage, PluginBuild } from 'esbuild'
import type { UnpluginOptions } from 'unplugin'
import { messageOf } from '../../src/errors.ts'
import type { PluginOptions } from '../../src/operations/bundler/index.ts'
import { fingerprint } from '../../src/text/fingerprint.ts'
import { type Bundling, openBundling } from './bundling.ts'
import {
  isTranscriptId,
  TRACKS_EXTENSIONS,
  TRACKS_ID,
  writeModule,
  writeTranscriptModule,
} from './track-module.ts'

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
  let bundling: Promise<Bundling> | undefined
  const currentBundling = (): Promise<Bundling> =>
    (bundling ??= openBundling({ cwd, bundlerOutDir: output && resolve(cwd, output) }, options, inform))

  build.onStart(async () => {
    bundling = undefined
    contents.clear()
    // Catalogs are written before any module is read. A failure is reported at the end.
    await Promise.allSettled([currentBundling()])
  })
  build.onLoad(
    { filter: new RegExp(`\\.(${TRACKS_EXTENSIONS})$`, 'i'), namespace: 'file' },
    async ({ path, suffix, with: attributes }) => {
      if (!TRACKS_ID.test(path.replaceAll('?', '') + suffix) || attributes.type) return undefined
      const [warnings, watchFiles, imports]: [PartialMessage[], string[], string[]] = [[], [], []]
      try {
        const tracks = await (
          await currentBundling()
        ).load(
          path,
          (text) => warnings.push({ text }),
          (file) => watchFiles.push(file),
        )
        if (isTranscriptId(suffix))
          return { contents: writeTranscriptModule(tracks), loader: 'js', warnings, watchFiles }
        const code = writeModule(tracks, ({ name, content }) => {
          // The name goes into a URL as it is.
          const id = `${fingerprint(content, 16)}/${name.replace(/[?#%]/g, '_')}`
          contents.set(id, content)
          return toUrl(
            `track${imports.push(`import track${imports.length + 1} from ${JSON.stringify(`${NAMESPACE}:${id}`)}\n`)}`,
            build.initialOptions,
          )
        })
        return { contents: imports.join('') + code, loader: 'js', warnings, watchFiles }
      } catch (error) {
        return { errors: [toMessage(error)], warnings, watchFiles }
      }
    },
  )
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
      if (errors.length === 0) await (await currentBundling()).finish((text) => warnings.push({ text }))
      return { warnings }
    } catch (error) {
      return { errors: [toMessage(error)], warnings }
    }
  })
}

export function createEsbuildAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  return { name: 'cuesmith', esbuild: { setup: (build) => setup(build, options) } }
}
