// The overview, and translating what it shows to be missing.
import { z } from 'zod'
import type { SetState } from '../../src/operations/proofread/overview.ts'
import { forEachSet, type SetSummary, settleSet } from '../../src/pipeline/build-assets.ts'
import { mergeDiagnostics } from '../../src/pipeline/results.ts'
import type { Project } from '../../src/project/config/project.ts'
import { type Asset, firstFileOf, isCatalog } from '../../src/project/discover/assets.ts'
import { expectedTracks } from '../../src/project/discover/assign-tracks.ts'
import { count } from '../../src/text/words.ts'
import { sumUsage } from '../../src/translate/usage.ts'
import type { Context } from './context.ts'
import { readJson, type Route, toProblem } from './http.ts'
import { toLanguage } from './languages.ts'
import type { Cell, Estimate, Source, Sources } from './protocol.ts'
import type { Workspace } from './workspace.ts'

/** A large project shows up piece by piece, and a dev server is never held up for long. */
const PLANNING_MS = 300

function toCells(project: Project, set: Asset, { tracks, catalogs, stale }: SetState): Cell[] {
  const source = isCatalog(set) ? set.source : set.source?.file
  const names = isCatalog(set)
    ? [{ file: set.source, locale: project.config.sourceLocale }, ...set.targets]
    : expectedTracks(project, set)
  return names.map(({ file, locale }): Cell => {
    const track = tracks.find((candidate) => candidate.file === file)
    const catalog = catalogs.find((candidate) => candidate.file === file || file === source)
    const { translation } = track ?? (file === source ? undefined : catalog) ?? {}
    return {
      locale,
      file,
      role: file === source ? 'source' : translation ? 'translation' : 'sibling',
      cues: track?.cues ?? (catalog?.messages ?? 0) - (translation?.missing ?? 0),
      translation,
      stale: stale.find((candidate) => candidate.file === file)?.reason,
      hasError: !track && !catalog,
    }
  })
}

function toSource(project: Project, set: Asset, state: SetState | undefined): Source {
  return {
    file: firstFileOf(set),
    isCatalog: isCatalog(set),
    cells: state && toCells(project, set, state),
    sync: state?.tracks[0]?.sync,
    problems: state?.errors.map(toProblem) ?? [],
  }
}

const nounFor = (tracks: unknown[], catalogs: unknown[]): string =>
  catalogs.length === 0 ? 'cue' : tracks.length === 0 ? 'message' : 'text'

/** The sources that a build would change: all, or the one that `source` names. */
async function findWork(
  { overview }: Workspace,
  source: string,
): Promise<{ sets: Asset[]; estimate: Estimate }> {
  const stale = (await overview.states()).flatMap(({ set, state }) =>
    state?.stale.length && (source === '' || firstFileOf(set) === source) ? { set, state } : [],
  )
  const tracks = stale.flatMap(({ state }) => state.tracks)
  const catalogs = stale.flatMap(({ state }) => state.catalogs)
  const pending = [...tracks, ...catalogs].flatMap(({ translation }) => translation?.pending || [])
  return {
    sets: stale.map(({ set }) => set),
    estimate: {
      cues: pending.reduce((sum, cues) => sum + cues, 0),
      noun: nounFor(tracks, catalogs),
      files: pending.length,
      syncs: tracks.filter(({ role, sync }) => role !== 'translation' && sync?.status === 'due').length,
      usage: sumUsage(stale.flatMap(({ state }) => [...state.estimates.values()])),
    },
  }
}

export function sourceRoutes({ workspaces, jobs, deliver }: Context): Record<string, Route> {
  return {
    async 'GET sources'(): Promise<Sources> {
      const { project, overview } = await workspaces.forReading()
      const states = await overview.states(Date.now() + PLANNING_MS)
      const sources = states.map(({ set, state }) => toSource(project, set, state))
      const found = sources.flatMap(({ cells = [] }) => cells.filter(({ role }) => role !== 'source'))
      const locales = new Set([...project.config.locales, ...found.map(({ locale }) => locale).sort()])
      return {
        languages: [...locales].map(toLanguage),
        sources,
        isComplete: states.every(({ isFresh }) => isFresh),
      }
    },

    'GET estimate': async ({ query }) =>
      (await findWork(await workspaces.forReading(), query('source'))).estimate,

    async 'POST translate'(exchange) {
      const { source = '' } = await readJson(exchange, z.object({ source: z.string().optional() }))
      const workspace = await workspaces.forWriting()
      const { sets, estimate } = await findWork(workspace, source)
      jobs.start(workspace.project, estimate.cues, async (run) => {
        const built = new Map<string, SetSummary>()
        // Also after a stop, since the videos that were finished are delivered.
        const summaries = await forEachSet(run, sets, async (set) => {
          const summary = await settleSet(run, set, { deliver })
          built.set(set.key, summary)
          return summary
        }).finally(() => deliver === 'write' && workspace.overview.noteDelivered(built))
        const tracks = summaries.flatMap((summary) => summary.tracks)
        const catalogs = summaries.flatMap((summary) => summary.catalogs)
        const translated = [...tracks, ...catalogs].reduce(
          (sum, { translation }) => sum + (translation?.translated ?? 0),
          0,
        )
        const { errors, warnings } = mergeDiagnostics(summaries)
        const failures = warnings.filter(({ code }) => code === 'W_NOT_TRANSLATED' || code === 'W_SYNC_DUE')
        return { summary: `${count(translated, estimate.noun)} translated`, errors: [...errors, ...failures] }
      })
    },
  }
}
