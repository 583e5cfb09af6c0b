// The state of every video, kept for a page that asks every second. What has not changed on the disk is
// not planned again.
import { CuesmithError, toCuesmithError } from '../../errors.ts'
import { type AssetResult, buildAsset, fromCacheEntry } from '../../pipeline/build-assets.ts'
import { type BuildCache, openBuildCache } from '../../pipeline/build-cache.ts'
import { updateManifest } from '../../pipeline/deliver/manifest.ts'
import { summariseNotes } from '../../pipeline/layout-notes.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { type DiscoveredProject, discoverProject } from '../../project/discover-project.ts'
import { type Asset, assetsOf, filesOf, firstFileOf, isCatalog } from '../../project/discover/assets.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import { trackDependencies, type FileSnapshot, areUnchanged } from '../../store/snapshots.ts'
import type { Usage } from '../../translate/engine.ts'
import { guardOwnFiles } from './own-files.ts'
import { type ViewedTrack, viewTrack } from './view-track.ts'

export interface AssetState extends AssetResult {
  /** What translating would use, by translation file. */
  estimates: Map<string, Usage>
  /** With what its files' content showed. */
  set: Asset
}

export interface Overview {
  /** The video or catalog whose first file is `file`. */
  findSet(file: string): Promise<Asset>
  /** Plans the videos that have changed, until `deadline`. Those that it did not reach have an older state or none. */
  states(deadline?: number): Promise<{ set: Asset; state: AssetState | undefined; isFresh: boolean }[]>
  track(set: Asset, locale: string): Promise<ViewedTrack>
  /** Lists in the manifest what was just delivered for some videos, by key. */
  noteDelivered(delivered: Map<string, AssetResult>): Promise<void>
}

/** A value, and the files that it was made from. */
interface Cached<T> {
  cacheKey: string
  dependencies: FileSnapshot[]
  value: T
}

/** Enough for a few open pages. */
const KEPT_TRACKS = 4

/** Whether a set has the tracks that its names promise, so that its files need not be read again. */
const isAsNamed = (project: Project, set: Asset, { tracks }: AssetResult): boolean =>
  isCatalog(set) ||
  expectedTracks(project, set).every(({ file, locale }) =>
    tracks.some((track) => track.file === file && track.locale === locale),
  )

export function createOverview(project: Project): Overview {
  const states = new Map<string, Cached<AssetState>>()
  const tracks = new Map<string, Cached<ViewedTrack>>()
  const requireOwn = guardOwnFiles(project)
  let last: DiscoveredProject | undefined
  let built: Promise<BuildCache> | undefined

  async function discover(): Promise<DiscoveredProject> {
    if (!last || !(await last.isUnchanged())) last = await discoverProject(project)
    return last
  }

  const isValid = async (known: Cached<unknown> | undefined, cacheKey: string): Promise<boolean> =>
    known?.cacheKey === cacheKey && (await areUnchanged(project.root, known.dependencies))

  const inspect = async (set: Asset): Promise<Asset> =>
    isCatalog(set) ? set : (await inspectSet(project, set)).set

  const planning = (): Run => createRun(project, { mode: 'plan', countsDrafts: true })

  async function tracking<T>(
    run: Run,
    cacheKey: string,
    work: (tracked: Run) => Promise<T>,
  ): Promise<Cached<T>> {
    const tracker = trackDependencies(project.files)
    const value = await work({ ...run, project: { ...project, files: tracker.files } })
    return { cacheKey, dependencies: tracker.dependencies(), value }
  }

  async function plan(run: Run, set: Asset, cacheKey: string): Promise<Cached<AssetState>> {
    const estimates = new Map<string, Usage>()
    const nothing = {
      tracks: [],
      catalogs: [],
      notes: [],
      listed: [],
      stale: [],
      warnings: [],
      estimates,
      set,
    }
    try {
      await requireOwn(filesOf(set))
    } catch (error) {
      return { cacheKey: '', dependencies: [], value: { ...nothing, errors: [toCuesmithError(error)] } }
    }
    built ??= openBuildCache({ ...project, bundlerOutDir: undefined }, 'build')
    const entry = await (await built).get(set.key, cacheKey)
    const toState = async (summary: AssetResult): Promise<AssetState> => {
      const warnings = [...summary.warnings, ...(await summariseNotes(run, summary.notes))]
      return {
        ...summary,
        warnings,
        estimates,
        set: isAsNamed(project, set, summary) ? set : await inspect(set),
      }
    }
    const fromBuild = entry && { ...entry, value: await toState(fromCacheEntry(entry)) }
    if (fromBuild && (await isValid(fromBuild, cacheKey))) return fromBuild
    return tracking(run, cacheKey, async (tracked) => {
      const summary = await buildAsset(
        { ...tracked, onEstimate: (usage, file) => estimates.set(file, usage) },
        set,
        { deliver: 'no' },
      )
      return toState(summary)
    })
  }

  return {
    async findSet(file) {
      const set = assetsOf(await discover()).find((candidate) => firstFileOf(candidate) === file)
      if (!set)
        throw new CuesmithError('E_FILE_NOT_FOUND', "This is not one of the project's sources.", { file })
      await requireOwn(filesOf(set))
      return inspect(set)
    },
    async states(deadline = Infinity) {
      const current = await discover()
      const found = []
      let run: Run | undefined
      for (const set of assetsOf(current)) {
        const cacheKey = current.cacheKeyOf(set)
        let isFresh = await isValid(states.get(set.key), cacheKey)
        if (!isFresh && (!run || Date.now() < deadline)) {
          states.set(set.key, await plan((run ??= planning()), set, cacheKey))
          isFresh = true
        }
        const state = states.get(set.key)?.value
        found.push({ set: isFresh && state ? state.set : set, state, isFresh })
      }
      return found
    },
    async track(set, locale) {
      const key = `${set.key} ${locale}`
      const cacheKey = (await discover()).cacheKeyOf(set)
      const earlier = tracks.get(key)
      const known =
        earlier && (await isValid(earlier, cacheKey))
          ? earlier
          : await tracking(planning(), cacheKey, async (run) =>
              isCatalog(set)
                ? (await import('./messages.ts')).viewCatalog(run, set, locale)
                : viewTrack(run, set, locale),
            )
      tracks.delete(key)
      tracks.set(key, known)
      for (const old of [...tracks.keys()].slice(0, -KEPT_TRACKS)) tracks.delete(old)
      return known.value
    },
    async noteDelivered(delivered) {
      await updateManifest(project, { sets: (await discover()).sets, built: delivered, isShard: false })
    },
  }
}
