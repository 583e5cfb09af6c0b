// Builds a list of assets, a few at a time. The command line, the plugin, the hook and the studio all come here.
import pLimit from 'p-limit'
import type { Warning } from '../errors.ts'
import { trackStored } from '../project/config/package-records.ts'
import { type DiscoveredProject, discoverProject } from '../project/discover-project.ts'
import { type Asset, assetsOf, firstFileOf, isCatalog } from '../project/discover/assets.ts'
import { asUnchanged, type BuildCache, type CacheEntry, openBuildCache } from './build-cache.ts'
import { buildTracks } from './build-tracks.ts'
import { deliverTracks } from './deliver/deliver.ts'
import { type Listed, toListed } from './deliver/manifest.ts'
import { type LayoutNote, summariseNotes } from './layout-notes.ts'
import { type CatalogResult, type Diagnostics, mergeDiagnostics, type TrackResult } from './results.ts'
import type { Run } from './run.ts'

/** An asset's result without its documents, so that a whole library is never in memory at once. */
export interface AssetResult extends Diagnostics {
  tracks: TrackResult[]
  catalogs: CatalogResult[]
  notes: LayoutNote[]
  /** What was delivered, as the manifest lists it. */
  listed: Listed[]
}

export interface AssetOptions {
  /** `warn` writes nothing, and only says what a delivery would lose. */
  deliver: 'write' | 'warn' | 'no'
  /** For skipping the assets whose files have not changed. */
  cache?: { entries: BuildCache; keyOf: DiscoveredProject['cacheKeyOf'] }
}

export interface BuildAssetsOptions extends AssetOptions {
  /** Called for each asset in place of building it. `build` builds it, by default in the same run. */
  around?: (asset: Asset, build: (run?: Run) => Promise<AssetResult>) => Promise<AssetResult>
  /** From assets that were built earlier in this run. */
  notes?: LayoutNote[]
}

export interface BuiltAssets extends Diagnostics, Pick<AssetResult, 'tracks' | 'catalogs'> {
  byKey: Map<string, AssetResult>
  /** One for each problem with the layout, however many assets have it. They are not in `warnings`. */
  layoutWarnings: Warning[]
}

/** Enough to keep an engine busy with small files, and few enough to keep memory flat. */
const ASSETS_AT_ONCE = 8

/** If one fails, those that have begun still finish before this rejects. */
export async function forEachAsset<A extends Asset, T>(
  run: Run,
  assets: A[],
  each: (asset: A) => Promise<T>,
): Promise<T[]> {
  const limit = pLimit(Math.max(ASSETS_AT_ONCE, run.project.config.concurrency))
  let done = 0
  const work = async (asset: A): Promise<T> => {
    run.signal.throwIfAborted()
    const value = await each(asset)
    run.onProgress?.({ type: 'done', file: firstFileOf(asset), done: ++done, total: assets.length })
    return value
  }
  const results = await Promise.allSettled(assets.map((asset) => limit(work, asset)))
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason
    return result.value
  })
}

async function buildUncached(run: Run, asset: Asset, { deliver }: AssetOptions): Promise<AssetResult> {
  if (isCatalog(asset)) {
    // Catalogs bring their own parsers, which a project without any should not wait for.
    const { buildCatalog } = await import('./build-catalog.ts')
    const { languages, ...diagnostics } = await buildCatalog(run, asset)
    return {
      ...diagnostics,
      tracks: [],
      catalogs: languages.map(({ result }) => result),
      notes: [],
      listed: [],
    }
  }
  const built = await buildTracks(run, asset)
  const delivered = deliver === 'no' ? undefined : await deliverTracks(run.project, built, deliver === 'warn')
  return {
    ...mergeDiagnostics([built, delivered ?? {}]),
    tracks: [...built.tracks.map(({ result }) => result), ...built.copies],
    catalogs: [],
    notes: built.notes,
    listed: delivered?.outputs.map(toListed) ?? [],
  }
}

export function fromCacheEntry({ tracks, catalogs, warnings, notes, listed }: CacheEntry): AssetResult {
  return { tracks, catalogs, warnings, notes, listed, stale: [], errors: [] }
}

export async function buildAsset(run: Run, asset: Asset, options: AssetOptions): Promise<AssetResult> {
  if (!options.cache) return buildUncached(run, asset, options)
  const { entries, keyOf } = options.cache
  const cached = await entries.get(asset.key, keyOf(asset))
  if (cached) return fromCacheEntry(cached)

  const tracker = trackStored(run.project.files)
  const result = await buildUncached(
    { ...run, project: { ...run.project, files: tracker.files } },
    asset,
    options,
  )
  const { tracks, catalogs, warnings, stale, errors, notes, listed } = result
  const written = [...tracker.written].filter(
    (file) => !tracks.some(({ deliveries }) => deliveries.includes(file)),
  )
  // Don't cache a run that both wrote files and warned: some of its warnings are one-off, and the cache would replay them.
  const isCacheable = stale.length + errors.length === 0 && (written.length === 0 || warnings.length === 0)
  const entry = {
    cacheKey: keyOf(asset, written),
    dependencies: tracker.dependencies(),
    tracks: asUnchanged(tracks),
    catalogs: asUnchanged(catalogs),
    warnings,
    notes,
    listed,
  }
  entries.set(asset.key, isCacheable ? entry : undefined)
  return result
}

export async function buildAssets(
  run: Run,
  assets: Asset[],
  options: BuildAssetsOptions,
): Promise<BuiltAssets> {
  const { around = (_, build) => build(), notes = [] } = options
  const entries = await forEachAsset(run, assets, async (asset) => {
    const result = await around(asset, (own = run) => buildAsset(own, asset, options))
    return [asset.key, result] as const
  })
  const results = entries.map(([, result]) => result)
  return {
    ...mergeDiagnostics(results),
    tracks: results.flatMap(({ tracks }) => tracks),
    catalogs: results.flatMap(({ catalogs }) => catalogs),
    byKey: new Map(entries),
    layoutWarnings: await summariseNotes(run, [...notes, ...results.flatMap((result) => result.notes)]),
  }
}

/** The cache key of each asset, by the asset's own key. */
export const cacheKeysOf = (discovered: DiscoveredProject): Map<string, string> =>
  new Map(assetsOf(discovered).map((asset) => [asset.key, discovered.cacheKeyOf(asset)]))

/** A plugin's own cache, which falls back on that of `cuesmith build`. */
async function openPluginCache({ project, mode }: Run): Promise<BuildCache> {
  const own = await openBuildCache(project, `plugin-${mode}`)
  const ofBuild = await openBuildCache({ ...project, bundlerOutDir: undefined }, 'build')
  return {
    ...own,
    async get(assetKey, cacheKey) {
      const entry = await own.get(assetKey, cacheKey)
      const fallback = entry ? undefined : await ofBuild.get(assetKey, cacheKey)
      // A build's warnings may be about deliveries, which a plugin does not make.
      return fallback?.warnings.length === 0 ? fallback : entry
    },
  }
}

/** For a plugin, which delivers only what is imported: translates and syncs, and skips what is up to date. */
export async function buildWithoutDelivery(
  run: Run,
  assets: Asset[],
  options: Pick<BuildAssetsOptions, 'around' | 'notes'> = {},
): Promise<BuiltAssets> {
  // For a few assets, discovering the whole project would cost more than the cache saves.
  if (assets.length <= ASSETS_AT_ONCE) return buildAssets(run, assets, { ...options, deliver: 'no' })
  const entries = await openPluginCache(run)
  const discovered = await discoverProject(run.project)
  const cache = { entries, keyOf: discovered.cacheKeyOf }
  const built = await buildAssets(run, assets, { ...options, deliver: 'no', cache })
  await entries.save(
    cacheKeysOf((await discovered.isUnchanged()) ? discovered : await discoverProject(run.project)),
  )
  return built
}
