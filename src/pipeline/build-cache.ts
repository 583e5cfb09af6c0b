// Caches the result of each asset that had nothing left to do, with the files that it depended on, so that a
// build looks only at what has changed. It holds results and never deliveries, which are made in one way only.
import { statSync } from 'node:fs'
import { readCached, writeCached } from '../fs/cache.ts'
import type { Settings } from '../project/config/settings.ts'
import { areUnchanged, type FileSnapshot } from '../store/snapshots.ts'
import { fingerprint } from '../text/fingerprint.ts'
import type { Listed } from './deliver/manifest.ts'
import type { LayoutNote } from './layout-notes.ts'
import type { BuildResult, TrackResult } from './results.ts'

export type CachedResult = Pick<BuildResult, 'tracks' | 'catalogs' | 'warnings'>

export interface CacheEntry extends CachedResult {
  notes: LayoutNote[]
  listed: Listed[]
  /** A hash of the asset's file names, and of what all assets share. */
  cacheKey: string
  dependencies: FileSnapshot[]
}

interface CacheFile {
  /** A hash of the options and of the versions of cuesmith and Node. */
  key: string
  assets: [assetKey: string, entry: CacheEntry][]
  /** Present if `assets` are the whole project: what discovery read, and the warnings that belong to no asset. */
  whole?: { dependencies: FileSnapshot[]; warnings: BuildResult['warnings'] }
}

export interface BuildCache {
  /** Returns the whole build's result, if nothing at all has changed. */
  getAll(): Promise<CachedResult | undefined>
  get(assetKey: string, cacheKey: string): Promise<CacheEntry | undefined>
  set(assetKey: string, entry: CacheEntry | undefined): void
  /** `cacheKeys` has every asset of the project, in order. */
  save(cacheKeys: Map<string, string>, whole?: CacheFile['whole']): Promise<void>
}

/** As the next run would report them, with nothing translated. */
export function asUnchanged<T extends Pick<TrackResult, 'translation'>>(tracks: T[]): T[] {
  return tracks.map((track) =>
    track.translation ? { ...track, translation: { ...track.translation, translated: 0 } } : track,
  )
}

/** `name` keeps apart the kinds of run that would overwrite each other's cache. */
export async function openBuildCache(
  { root, fromFile, inline = {}, bundlerOutDir }: Settings,
  name: string,
): Promise<BuildCache> {
  const options = JSON.stringify([fromFile, inline, bundlerOutDir], (_, value: unknown) =>
    typeof value === 'function' || value === undefined ? typeof value : value,
  )
  // This module's ctime stands for cuesmith's version, since every install writes the file anew.
  // In Yarn's archives all times are the same, but the archive's name has the version.
  const version = [import.meta.url, statSync(new URL(import.meta.url)).ctimeMs]
  const key = fingerprint([options, process.version, ...version].join(), 16)
  const file = `index/${name}`
  const bytes = await readCached(root, file)
  const found = bytes && (JSON.parse(bytes.toString()) as CacheFile)
  const stored: CacheFile = found?.key === key ? found : { key, assets: [] }
  const entries = new Map(stored.assets)
  const verified = new Set<CacheEntry>()
  let hasNewStamps = false
  const onStamp = (): void => void (hasNewStamps = true)

  async function isValid(entry: CacheEntry): Promise<boolean> {
    if (!verified.has(entry) && (await areUnchanged(root, entry.dependencies, onStamp))) verified.add(entry)
    return verified.has(entry)
  }

  async function get(assetKey: string, cacheKey: string): Promise<CacheEntry | undefined> {
    const entry = entries.get(assetKey)
    return entry?.cacheKey === cacheKey && (await isValid(entry)) ? entry : undefined
  }

  return {
    get,
    async getAll() {
      const { whole } = stored
      if (!whole || !(await areUnchanged(root, whole.dependencies, onStamp))) return undefined
      const all = [...entries.values()]
      for (const entry of all) if (!(await isValid(entry))) return undefined
      if (hasNewStamps) await writeCached(root, file, JSON.stringify(stored))
      return {
        tracks: all.flatMap(({ tracks }) => tracks),
        catalogs: all.flatMap(({ catalogs }) => catalogs),
        warnings: [...all.flatMap(({ warnings }) => warnings), ...whole.warnings],
      }
    },
    set(assetKey, entry) {
      if (entry) entries.set(assetKey, entry)
      else entries.delete(assetKey)
    },
    async save(cacheKeys, whole) {
      const assets: CacheFile['assets'] = []
      for (const [assetKey, cacheKey] of cacheKeys) {
        // Checking also stamps the files, which spares the next build from reading them.
        const entry = await get(assetKey, cacheKey)
        if (entry) assets.push([assetKey, entry])
      }
      const isWhole =
        whole && assets.length === cacheKeys.size && (await areUnchanged(root, whole.dependencies, onStamp))
      await writeCached(root, file, JSON.stringify({ key, assets, whole: isWhole ? whole : undefined }))
    },
  }
}
