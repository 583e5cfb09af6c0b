// A build that has something to look at.
import { resolve } from 'node:path'
import { createWarning, CuesmithError, toCuesmithError, type Warning } from '../errors.ts'
import { CONFIG_FILES } from '../project/config/locate.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { discoverProject } from '../project/discover-project.ts'
import { type Asset, assetsOf } from '../project/discover/assets.ts'
import { warnOfEmptyPatterns } from '../project/discover/find-catalogs.ts'
import { trackDependencies } from '../store/snapshots.ts'
import type { Usage } from '../translate/engine.ts'
import { sumUsage } from '../translate/usage.ts'
import { forEachSet, settleSet, shapesOf } from './build-assets.ts'
import type { BuildIndex } from './build-cache.ts'
import type { BuildOptions } from './build-options.ts'
import { updateManifest } from './deliver/manifest.ts'
import { summariseNotes, warnOfRules } from './layout-notes.ts'
import { type BuildResult, mergeDiagnostics, staleError, type TrackResult } from './results.ts'
import { createRun, type CuePlace, type RunOptions } from './run.ts'

/** Sets are dealt out in turn, which every checkout of one commit does alike. */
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

/** `options.mode` is for a watcher, which first delivers what needs no engine. Failures are in the result. */
export async function runBuild(
  project: Project,
  options: BuildOptions & Partial<Pick<RunOptions, 'mode' | 'recentEdits'>>,
  index: BuildIndex | undefined,
): Promise<BuildResult> {
  const { cwd = process.cwd(), frozen = false, dryRun = false, discardEdits = [], shard } = options
  const { mode = frozen || dryRun ? 'plan' : 'full' } = options
  const discard = discardEdits.map(({ file, line }) => ({
    file: toProjectFile(project.root, resolve(cwd, file)),
    line,
  }))
  const estimates: Usage[] = []
  const onEstimate = dryRun ? (usage: Usage) => void estimates.push(usage) : undefined
  const run = createRun(project, { ...options, mode, discard, countsDrafts: !frozen, onEstimate })

  const survey = await discoverProject(project)
  const sets = shard ? pickShard(assetsOf(survey), shard) : assetsOf(survey)
  const settling = { deliver: dryRun ? 'warn' : 'write', memory: index && { index, survey } } as const
  const built = new Map(
    await forEachSet(run, sets, async (set) => [set.key, await settleSet(run, set, settling)] as const),
  )
  const tracks = [...built.values()].flatMap((summary) => summary.tracks)
  const catalogs = [...built.values()].flatMap((summary) => summary.catalogs)
  const { stale, warnings, errors } = mergeDiagnostics([...built.values()])

  const own = warnOfEmptyPatterns(project, survey.catalogs)
  own.push(...warnOfRules(project, survey.sets, survey.unmatched))
  own.push(
    ...(await summariseNotes(
      run,
      [...built.values()].flatMap(({ notes }) => notes),
    )),
  )
  const hasRules = Boolean(project.config.subtitles?.length)
  if (survey.sets.length === 0 && !hasRules && (project.config.include ?? !project.config.catalogs?.length)) {
    const { include } = project.config
    own.push(
      createWarning(
        'W_NO_SOURCES',
        `No subtitle ${include ? `matches include (${include.join(', ')})` : 'was found in the project'}.`,
      ),
    )
  }
  if (errors.length === 0 && !shard) own.push(...checkSyncSources(project, tracks))
  if (errors.length === 0) errors.push(...checkDiscards(discard, [...tracks, ...catalogs]))
  if (survey.uncovered) errors.push(survey.uncovered)
  if (frozen && stale.length > 0) errors.push(staleError(stale))

  const listing = trackDependencies(project.files)
  own.push(...(await warnOfUnreadConfigs({ ...project, files: listing.files })))
  try {
    if (!dryRun)
      warnings.push(
        ...(await updateManifest(
          { ...project, files: listing.files },
          { sets: survey.sets, built, isShard: shard !== undefined },
        )),
      )
  } catch (error) {
    errors.push(toCuesmithError(error))
  }
  if (index) {
    // What this run wrote has changed the folders that were surveyed.
    const after = (await survey.isUnchanged()) ? survey : await discoverProject(project)
    const isWhole = !shard && errors.length === 0 && assetsOf(after).length === sets.length
    await index.save(
      shapesOf(after),
      isWhole ? { seen: [...after.dependencies, ...listing.dependencies()], warnings: own } : undefined,
    )
  }
  return {
    tracks,
    catalogs,
    stale,
    usage: run.usage,
    ...(dryRun && { estimate: sumUsage(estimates) }),
    warnings: [...warnings, ...own],
    errors,
  }
}
