// Builds a whole project: discovers its assets, builds them, and writes the manifest and the cache.
import { resolve } from 'node:path'
import { createWarning, CuesmithError, toCuesmithError, type Warning } from '../errors.ts'
import { CONFIG_FILES } from '../project/config/locate.ts'
import { trackStored } from '../project/config/package-records.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { type DiscoveredProject, discoverProject } from '../project/discover-project.ts'
import { type Asset, assetsOf } from '../project/discover/assets.ts'
import { warnOfEmptyPatterns } from '../project/discover/find-catalogs.ts'
import type { Usage } from '../translate/engine.ts'
import { sumUsage } from '../translate/usage.ts'
import { buildAssets, cacheKeysOf } from './build-assets.ts'
import type { BuildCache } from './build-cache.ts'
import type { BuildOptions } from './build-options.ts'
import { updateManifest } from './deliver/manifest.ts'
import { requireDistinctDeliveries } from './deliver/outputs.ts'
import { warnOfRules } from './layout-notes.ts'
import { type BuildResult, staleError, type TrackResult } from './results.ts'
import { createRun, type CuePlace, type RunOptions } from './run.ts'

/** Round-robin by sorted key, so that all CI jobs agree on the shards. */
function pickShard(sets: Asset[], { index, count }: NonNullable<BuildOptions['shard']>): Asset[] {
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count)
    throw new CuesmithError('E_CONFIG', `There is no shard ${index} of ${count}.`, {
      hint: 'Shards are counted from 1.',
    })
  return sets
    .toSorted((a, b) => (a.key < b.key ? -1 : 1))
    .filter((_, position) => position % count === index - 1)
}

function checkDiscards(
  discard: CuePlace[],
  tracks: Pick<TrackResult, 'file' | 'translation'>[],
): CuesmithError[] {
  return discard
    .filter(({ file }) => !tracks.some((track) => track.translation && track.file === file))
    .map(
      ({ file }) =>
        new CuesmithError(
          'E_CONFIG',
          'No edit was discarded: this is not a translation that cuesmith keeps.',
          { file },
        ),
    )
}

function checkSyncSources({ root, config, configFile }: Project, tracks: TrackResult[]): Warning[] {
  const own = new Set(tracks.filter(({ role }) => role !== 'translation').map(({ file }) => file))
  return Object.keys((typeof config.sync === 'object' && config.sync.sources) || {})
    .filter((file) => !own.has(toProjectFile(root, file)))
    .map((file) =>
      createWarning('W_CONFIG', `sync.sources names ${file}, which is no source or sibling.`, {
        file: configFile,
      }),
    )
}

async function warnOfUnreadConfigs({ files, configFile }: Project): Promise<Warning[]> {
  return (await files.list('.')).files
    .filter((file) => file !== configFile && CONFIG_FILES.includes(file))
    .map((file) => createWarning('W_CONFIG', `Not read: ${configFile} is the configuration.`, { file }))
}

function warnOfNoSources({ config }: Project, { sets }: DiscoveredProject): Warning[] {
  const { include, subtitles, catalogs } = config
  // Each rule has a warning of its own, and a project of catalogs needs no subtitles.
  if (sets.length > 0 || subtitles?.length || (!include && catalogs?.length)) return []
  const where = include ? `matches include (${include.join(', ')})` : 'was found in the project'
  return [createWarning('W_NO_SOURCES', `No subtitle ${where}.`)]
}

/** Failures are in the result. `options.mode` is for a watcher, which first delivers what needs no engine. */
export async function buildProject(
  project: Project,
  options: BuildOptions & Partial<Pick<RunOptions, 'mode'>>,
  cache: BuildCache | undefined,
): Promise<BuildResult> {
  const { cwd = process.cwd(), frozen = false, dryRun = false, discardEdits = [], shard } = options
  const { mode = frozen || dryRun ? 'plan' : 'full' } = options
  const discard = discardEdits.map(({ file, line }) => ({
    file: toProjectFile(project.root, resolve(cwd, file)),
    line,
  }))
  const estimates: Usage[] = []
  const onEstimate = dryRun ? (usage: Usage): void => void estimates.push(usage) : undefined
  const run = createRun(project, { ...options, mode, discard, countsDrafts: !frozen, onEstimate })

  const discovered = await discoverProject(project)
  requireDistinctDeliveries(project, discovered.sets)
  const assets = shard ? pickShard(assetsOf(discovered), shard) : assetsOf(discovered)
  const { tracks, catalogs, stale, warnings, errors, byKey, layoutWarnings } = await buildAssets(
    run,
    assets,
    {
      deliver: dryRun ? 'warn' : 'write',
      cache: cache && { entries: cache, keyOf: discovered.cacheKeyOf },
    },
  )

  const tracker = trackStored(project.files)
  const tracked = { ...project, files: tracker.files }
  const projectWarnings = [
    ...warnOfEmptyPatterns(project, discovered.catalogs),
    ...warnOfRules(project, discovered.sets, discovered.unmatched),
    ...layoutWarnings,
    ...warnOfNoSources(project, discovered),
    ...(errors.length === 0 && !shard ? checkSyncSources(project, tracks) : []),
    ...(await warnOfUnreadConfigs(tracked)),
  ]
  if (errors.length === 0) errors.push(...checkDiscards(discard, [...tracks, ...catalogs]))
  if (discovered.uncovered) errors.push(discovered.uncovered)
  if (frozen && stale.length > 0) errors.push(staleError(stale))
  try {
    const listing = { sets: discovered.sets, built: byKey, isShard: shard !== undefined }
    if (!dryRun) warnings.push(...(await updateManifest(tracked, listing)))
  } catch (error) {
    errors.push(toCuesmithError(error))
  }

  if (cache) {
    // New translations have changed the folders that discovery read.
    const after = (await discovered.isUnchanged()) ? discovered : await discoverProject(project)
    const isWhole = !shard && errors.length === 0 && assetsOf(after).length === assets.length
    const dependencies = [...after.dependencies, ...tracker.dependencies()]
    await cache.save(cacheKeysOf(after), isWhole ? { dependencies, warnings: projectWarnings } : undefined)
  }
  return {
    tracks,
    catalogs,
    stale,
    usage: run.usage,
    ...(dryRun && { estimate: sumUsage(estimates) }),
    warnings: [...warnings, ...projectWarnings],
    errors,
  }
}
