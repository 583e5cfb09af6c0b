// Rollup and Rolldown, and what Vite's builds share with them.
import type { PluginContext } from 'rollup'
import type { UnpluginOptions } from 'unplugin'
import type { BundledTrack, PluginOptions } from '../../src/operations/bundler/index.ts'
import { type Bundling, openBundling } from './bundling.ts'
import {
  isTranscriptId,
  TRACKS_ID,
  TRACKS_QUERY,
  writeModule,
  writeTranscriptModule,
} from './track-module.ts'

/** What the contexts of Rollup and Rolldown have in common. */
export interface Context {
  addWatchFile(path: string): void
  emitFile(file: { type: 'asset'; name: string; source: string }): string
  warn(message: string): void
  info(message: string): void
}

export const reportingTo = (
  context: Context,
): [warn: (message: string) => void, watch: (path: string) => void] => [
  (message) => context.warn(message),
  (path) => context.addWatchFile(path),
]

/** Returns the asset's reference. */
export const emitTrack = (context: Context, { name, content }: BundledTrack): string =>
  context.emitFile({ type: 'asset', name, source: content })

export const toFileUrl = (reference: string): string => `import.meta.ROLLUP_FILE_URL_${reference}`

/** `urlOf` makes a JavaScript expression of an asset's reference. */
export async function bundleTracks(
  context: Context,
  bundling: Bundling,
  id: string,
  urlOf: (reference: string) => string,
): Promise<string> {
  const tracks = await bundling.load(id.replace(TRACKS_QUERY, ''), ...reportingTo(context))
  if (isTranscriptId(id)) return writeTranscriptModule(tracks)
  return writeModule(tracks, (track) => urlOf(emitTrack(context, track)))
}

/** Here unplugin hands over the bundler's own context, which can emit an asset with a URL. */
export function createLoadHook<C extends Context>(
  load: (context: C, id: string) => Promise<string | undefined>,
): UnpluginOptions['load'] {
  return {
    filter: { id: TRACKS_ID },
    async handler(id) {
      const code = await load(this as unknown as C, id)
      return code === undefined
        ? undefined
        : { code, moduleType: 'js', map: { version: 3, sources: [], names: [], mappings: '' } }
    },
  }
}

/** Rollup and Rolldown would take `?tracks` for part of the file's name. */
async function resolveId(
  this: Pick<PluginContext, 'resolve'>,
  id: string,
  importer: string | undefined,
): Promise<string | undefined> {
  if (!TRACKS_QUERY.test(id) || !TRACKS_ID.test(id)) return undefined
  const resolved = await this.resolve(id.replace(TRACKS_QUERY, ''), importer)
  return resolved ? resolved.id + id.slice(id.lastIndexOf('?')) : undefined
}

export function createRollupAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  const host = { cwd: process.cwd() }
  let bundling: Promise<Bundling> | undefined
  const currentBundling = (context: Context): Promise<Bundling> =>
    (bundling ??= openBundling(host, options, (message) => context.info(message)))

  async function buildEnd(this: Pick<PluginContext, 'warn'>, error?: Error): Promise<void> {
    if (!error) await (await bundling)?.finish((message) => this.warn(message))
  }

  return {
    name: 'cuesmith',
    async buildStart() {
      bundling = undefined
      await currentBundling(this as unknown as Context)
    },
    load: createLoadHook(async (context, id) =>
      bundleTracks(context, await currentBundling(context), id, toFileUrl),
    ),
    rollup: { buildEnd, resolveId },
    rolldown: { buildEnd, resolveId: resolveId as never },
  }
}
