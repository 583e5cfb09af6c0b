// Lists a project's sources with the state of each language, and translates what is missing.
import { CuesmithError, type Warning } from '../../errors.ts'
import { type AssetResult, buildAssets } from '../../pipeline/build-assets.ts'
import type { SyncResult, TrackResult, TranslationResult } from '../../pipeline/results.ts'
import type { Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { type Asset, firstFileOf, isCatalog } from '../../project/discover/assets.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import type { Usage } from '../../translate/engine.ts'
import { sumUsage } from '../../translate/usage.ts'
import { listDownloads, listLocalModels } from '../local-models.ts'
import type { AssetState } from './overview.ts'
import type { Workspace } from './workspace.ts'

/** One language of one source. */
export interface Cell {
  locale: string
  file: string
  role: TrackResult['role']
  cues: number
  translation?: TranslationResult
  /** Why a build would change it. */
  stale?: string
  hasError?: boolean
}

export interface SourceState {
  file: string
  isCatalog: boolean
  /** Absent until it has been read. */
  cells?: Cell[]
  sync?: SyncResult
  errors: CuesmithError[]
}

export interface WorkEstimate {
  cues: number
  /** What `cues` counts. */
  noun: string
  files: number
  /** Subtitles whose sync would be measured. */
  syncs: number
  usage: Usage
  /** The local models that would be downloaded first. */
  downloads: string[]
}

/** A large project shows up piece by piece, and a dev server is never held up for long. */
const PLANNING_MS = 300

function toCells(project: Project, set: Asset, { tracks, catalogs, stale }: AssetState): Cell[] {
  const source = isCatalog(set) ? set.source : set.source?.file
  const names = isCatalog(set)
    ? [{ file: set.source, locale: project.config.sourceLocale }, ...set.targets]
    : expectedTracks(project, set)
  return names.map(({ file, locale }): Cell => {
    const track = tracks.find((candidate) => candidate.file === file)
    const catalog = catalogs.find((candidate) => candidate.file === file || file === source)
    const { translation } = track ?? (file === source ? undefined : catalog) ?? {}
    const role = translation ? 'translation' : 'sibling'
    return {
      locale,
      file,
      role: file === source ? 'source' : role,
      cues: track?.cues ?? (catalog?.messages ?? 0) - (translation?.missing ?? 0),
      translation,
      stale: stale.find((candidate) => candidate.file === file)?.reason,
      hasError: !track && !catalog,
    }
  })
}

function nounFor(tracks: unknown[], catalogs: unknown[]): string {
  if (catalogs.length === 0) return 'cue'
  return tracks.length === 0 ? 'message' : 'text'
}

/** `isComplete` is false while some sources have yet to be read. */
export async function listSources({
  project,
  overview,
}: Workspace): Promise<{ sources: SourceState[]; isComplete: boolean }> {
  const states = await overview.states(Date.now() + PLANNING_MS)
  const sources = states.map(({ set, state }) => ({
    file: firstFileOf(set),
    isCatalog: isCatalog(set),
    cells: state && toCells(project, set, state),
    sync: state?.tracks[0]?.sync,
    errors: state?.errors ?? [],
  }))
  return { sources, isComplete: states.every(({ isFresh }) => isFresh) }
}

/** The assets that a build would change: all, or with `source` only that one. */
export async function findWork(
  { project, overview }: Workspace,
  source: string,
): Promise<{ sets: Asset[]; estimate: WorkEstimate }> {
  const stale = (await overview.states()).flatMap(({ set, state }) =>
    state?.stale.length && (source === '' || firstFileOf(set) === source) ? { set, state } : [],
  )
  const tracks = stale.flatMap(({ state }) => state.tracks)
  const catalogs = stale.flatMap(({ state }) => state.catalogs)
  const due = [...tracks, ...catalogs].filter(({ translation }) => translation?.pending)
  const pending = due.map(({ translation }) => translation?.pending ?? 0)
  const from = project.config.sourceLocale
  const pairs = [...new Set(due.map(({ locale }) => locale))].map((to) => ({ from, to }))
  return {
    sets: stale.map(({ set }) => set),
    estimate: {
      cues: pending.reduce((sum, cues) => sum + cues, 0),
      noun: nounFor(tracks, catalogs),
      files: pending.length,
      syncs: tracks.filter(({ role, sync }) => role !== 'translation' && sync?.status === 'due').length,
      usage: sumUsage(stale.flatMap(({ state }) => [...state.estimates.values()])),
      downloads: listDownloads(await listLocalModels(project, pairs)),
    },
  }
}

/** `failures` include the warnings about what could not be translated or synced. */
export async function buildSources(
  { overview }: Workspace,
  run: Run,
  assets: Asset[],
  deliver: 'write' | 'no',
): Promise<{ translated: number; failures: (CuesmithError | Warning)[] }> {
  const finished = new Map<string, AssetResult>()
  const { tracks, catalogs, errors, warnings } = await buildAssets(run, assets, {
    deliver,
    async around({ key }, build) {
      const result = await build()
      finished.set(key, result)
      return result
    },
    // Also after a stop, since the videos that were finished are delivered.
  }).finally(() => deliver === 'write' && overview.noteDelivered(finished))
  return {
    translated: [...tracks, ...catalogs].reduce(
      (sum, { translation }) => sum + (translation?.translated ?? 0),
      0,
    ),
    failures: [
      ...errors,
      ...warnings.filter(({ code }) => code === 'W_NOT_TRANSLATED' || code === 'W_SYNC_DUE'),
    ],
  }
}
