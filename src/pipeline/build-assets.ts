// Takes many videos through the pipeline, a few at a time.
import pLimit from 'p-limit'
import { type DiscoveredProject, discoverProject } from '../project/discover-project.ts'
import { type Asset, assetsOf, firstFileOf, isCatalog } from '../project/discover/assets.ts'
import { trackDependencies } from '../store/snapshots.ts'
import { asUnchanged, type BuildIndex, type IndexEntry, openIndex } from './build-cache.ts'
import { buildTracks } from './build-tracks.ts'
import { deliverSet } from './deliver/deliver.ts'
import { type Listed, toListed } from './deliver/manifest.ts'
import type { LayoutNote } from './layout-notes.ts'
import type { CatalogResult, Diagnostics, TrackResult } from './results.ts'
import type { Run } from './run.ts'

/** A set's outcome without its documents, so that a library is never in memory at once. */
export interface SetSummary extends Diagnostics {
  tracks: TrackResult[]
  catalogs: CatalogResult[]
  notes: LayoutNote[]
  /** What was delivered, as the manifest lists it. */
  listed: Listed[]
}

export interface Settling {
  /** `warn` only says what a delivery would lose. */
  deliver: 'write' | 'warn' | 'no'
  /** To pass over the sets that have not changed. */
  memory?: { index: BuildIndex; survey: DiscoveredProject }
}

/** Enough to keep an engine busy with small files, and few enough to keep memory flat. */
const SETS_AT_ONCE = 8

/** Runs `each` for every set, and lets all that began finish before it fails. */
export async function forEachSet<S extends Asset, T>(
  run: Run,
  sets: S[],
  each: (set: S) => Promise<T>,
): Promise<T[]> {
  const limit = pLimit(Math.max(SETS_AT_ONCE, run.project.config.concurrency))
  let done = 0
  const work = async (set: S): Promise<T> => {
    run.signal.throwIfAborted()
    const value = await each(set)
    run.onProgress?.({ type: 'done', file: firstFileOf(set), done: ++done, total: sets.length })
    return value
  }
  const results = await Promise.allSettled(sets.map((set) => limit(work, set)))
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason
    return result.value
  })
}

async function summarise(run: Run, set: Asset, { deliver }: Settling): Promise<SetSummary> {
  if (isCatalog(set)) {
    // Catalogs bring their own parsers, which a project without any should not wait for.
    const { updateCatalog } = await import('./build-catalog.ts')
    const { languages, ...findings } = await updateCatalog(run, set)
    return { ...findings, tracks: [], catalogs: languages.map(({ result }) => result), notes: [], listed: [] }
  }
  const outcome = await buildTracks(run, set)
  const delivered = deliver === 'no' ? [] : await deliverSet(run.project, outcome, deliver === 'warn')
  const { stale, warnings, errors, notes, copies } = outcome
  const tracks = [...outcome.tracks.map(({ result }) => result), ...copies]
  return { stale, warnings, errors, notes, tracks, catalogs: [], listed: delivered.map(toListed) }
}

export function toSummary({ tracks, catalogs, warnings, notes, listed }: IndexEntry): SetSummary {
  return { tracks, catalogs, warnings, notes, listed, stale: [], errors: [] }
}

export async function settleSet(run: Run, set: Asset, settling: Settling): Promise<SetSummary> {
  if (!settling.memory) return summarise(run, set, settling)
  const { index, survey } = settling.memory
  const known = await index.recall(set.key, survey.cacheKeyOf(set))
  if (known) return toSummary(known)

  const observer = trackDependencies(run.project.files)
  const summary = await summarise(
    { ...run, project: { ...run.project, files: observer.files } },
    set,
    settling,
  )
  const { tracks, catalogs, warnings, stale, errors, notes, listed } = summary
  const written = [...observer.written].filter(
    (file) => !tracks.some(({ deliveries }) => deliveries.includes(file)),
  )
  // A warning about what this run changed would not come again, and one about the files would.
  const isFinal = stale.length + errors.length === 0 && (written.length === 0 || warnings.length === 0)
  const entry = {
    shape: survey.cacheKeyOf(set, written),
    seen: observer.dependencies(),
    tracks: asUnchanged(tracks),
    catalogs: asUnchanged(catalogs),
    warnings,
    notes,
    listed,
  }
  index.remember(set.key, isFinal ? entry : undefined)
  return summary
}

/** What `build` has settled with the same options needs no second look. Its warnings may be about deliveries, which a plugin does not make. */
async function openPluginIndex(project: Run['project'], mode: Run['mode']): Promise<BuildIndex> {
  const own = await openIndex(project, `plugin-${mode}`)
  const built = await openIndex({ ...project, bundlerOutDir: undefined }, 'build')
  return {
    ...own,
    async recall(setKey, shape) {
      const known = await own.recall(setKey, shape)
      const lent = known ? undefined : await built.recall(setKey, shape)
      return lent?.warnings.length === 0 ? lent : known
    },
  }
}

/** For a plugin, which delivers only what is imported: brings sets up to date, passing over those that are. */
export async function settleWithoutDelivery(
  run: Run,
  sets: Asset[],
  onSettled: (set: Asset, summary: SetSummary) => void,
  inTurn = (work: () => Promise<SetSummary>): Promise<SetSummary> => work(),
): Promise<void> {
  const { project, mode } = run
  // For a few sets, the survey would cost more than it saves.
  const memory =
    sets.length > SETS_AT_ONCE
      ? { index: await openPluginIndex(project, mode), survey: await discoverProject(project) }
      : undefined
  await forEachSet(run, sets, async (set) =>
    onSettled(set, await inTurn(() => settleSet(run, set, { deliver: 'no', memory }))),
  )
  await memory?.index.save(
    shapesOf((await memory.survey.isUnchanged()) ? memory.survey : await discoverProject(project)),
  )
}

export const shapesOf = (survey: DiscoveredProject): Map<string, string> =>
  new Map(assetsOf(survey).map((set) => [set.key, survey.cacheKeyOf(set)]))
