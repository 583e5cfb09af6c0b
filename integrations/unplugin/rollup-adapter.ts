// Rollup and Rolldown, and what Vite's builds share with them.
import type { PluginContext } from 'rollup'
import type { UnpluginOptions } from 'unplugin'
import type { BundledTrack, PluginOptions } from '../../src/operations/bundler/index.ts'
import { type Bundling, openBundling, type Reporter } from './bundling.ts'
import { resolveOddName } from './odd-names.ts'
import { createRebuildTrigger, type RebuildTrigger } from './rebuild-trigger.ts'
import { LIST_ID, LIST_SPECIFIER, MODULE_ID, TRACKS_ID, TRACKS_QUERY } from './track-module.ts'

/** What the contexts of Rollup and Rolldown have in common. */
export interface Context {
  meta: { watchMode: boolean }
  addWatchFile(path: string): void
  emitFile(file: { type: 'asset'; name?: string; fileName?: string; source: string }): string
  warn(message: string): void
  info(message: string): void
}

export const reporterOf = (context: Context): Reporter => ({
  warn: (message) => context.warn(message),
  watch: (path) => context.addWatchFile(path),
})

/** Returns the asset's reference. */
export const emitTrack = (context: Context, { name, content }: BundledTrack): string =>
  context.emitFile({ type: 'asset', name: name.replace(/[?#]/g, '_'), source: content })

export const toFileUrl = (reference: string): string => `import.meta.ROLLUP_FILE_URL_${reference}`

/** Call it when a build starts. */
export function watchTrigger(context: Context, trigger: RebuildTrigger): void {
  if (!context.meta.watchMode) return
  trigger.pause()
  trigger.open()
  context.addWatchFile(trigger.path)
}

/** Here unplugin hands over the bundler's own context, which can emit an asset with a URL. */
export function createLoadHook<C extends Context>(
  load: (context: C, id: string) => Promise<string | undefined>,
): UnpluginOptions['load'] {
  return {
    filter: { id: MODULE_ID },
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
  if (id === LIST_SPECIFIER) return LIST_ID
  const odd = resolveOddName(id, importer, process.cwd())
  if (odd !== undefined) return odd
  if (!TRACKS_QUERY.test(id) || !TRACKS_ID.test(id)) return undefined
  const resolved = await this.resolve(id.replace(TRACKS_QUERY, ''), importer)
  return resolved ? resolved.id + id.slice(id.lastIndexOf('?')) : undefined
}

export function createRollupAdapter(options: PluginOptions | undefined = {}): UnpluginOptions {
  const host = { cwd: process.cwd() }
  const trigger = createRebuildTrigger()
  let bundling: Promise<Bundling> | undefined
  const currentBundling = (context: Context): Promise<Bundling> =>
    (bundling ??= openBundling(host, options, (message) => context.info(message)))

  async function buildEnd(this: Context, error?: Error): Promise<void> {
    try {
      if (!error) await (await bundling)?.finish(reporterOf(this))
    } finally {
      if (this.meta.watchMode) trigger.follow(bundling)
    }
  }

  return {
    name: 'cuesmith',
    async buildStart() {
      const context = this as unknown as Context
      bundling = undefined
      watchTrigger(context, trigger)
      await currentBundling(context)
    },
    load: createLoadHook(async (context, id) =>
      (await currentBundling(context)).load(id, reporterOf(context), (track) =>
        toFileUrl(emitTrack(context, track)),
      ),
    ),
    rollup: { buildEnd, resolveId, closeWatcher: trigger.close },
    rolldown: { buildEnd, resolveId: resolveId as never, closeWatcher: trigger.close },
  }
}
