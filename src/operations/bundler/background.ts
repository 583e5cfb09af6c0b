// Translates and syncs in the background of a dev server.
import { CuesmithError, toCuesmithError, type Warning } from '../../errors.ts'
import { type AssetResult, buildWithoutDelivery } from '../../pipeline/build-assets.ts'
import { createChangeQueue } from '../../pipeline/changes.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { groupBy } from '../../text/group-by.ts'
import { createPace } from './pace.ts'

export interface BackgroundListener {
  /** Called at the start of each run. It gets that run's events. */
  begin(): { onProgress: (event: ProgressEvent) => void; end(): void }
  /** A run that called no engine is not `isComplete`. */
  onBuilt(key: string, result: AssetResult, isComplete: boolean): void
  onLayoutWarning(warning: Warning): void
  onError(error: CuesmithError): void
}

interface Job {
  project: Project
  /** One file of the video. Absent for the project's catalogs. */
  file?: string
  mode: 'record' | 'full'
}

export interface Background {
  add(key: string, job: Job): void
  /** Starts nothing for a moment, so that a save reaches the page first. */
  giveWay(): void
  close(): Promise<void>
}

export function startBackground(listener: BackgroundListener): Background {
  const controller = new AbortController()
  const { signal } = controller
  const pace = createPace()

  /** One run for all jobs, so that they share one limit on requests. */
  async function build(jobs: Job[], release: (key: string) => void): Promise<void> {
    const latest = jobs.at(-1)
    if (!latest) return
    const { project, mode } = latest
    const task = listener.begin()
    try {
      const run = createRun(project, { mode, signal, onProgress: task.onProgress })
      const sets = await run.discover(jobs.flatMap(({ file }) => file ?? []))
      const catalogs = jobs.some(({ file }) => file === undefined) ? await findCatalogs(project) : []
      const { layoutWarnings } = await buildWithoutDelivery(run, [...sets, ...catalogs], {
        async around(asset, buildOne) {
          const result = await pace.inTurn(() => buildOne())
          listener.onBuilt(asset.key, result, mode === 'full')
          release(asset.key)
          return result
        },
      })
      for (const warning of layoutWarnings) listener.onLayoutWarning(warning)
    } catch (error) {
      if (!signal.aborted) listener.onError(toCuesmithError(error))
    } finally {
      task.end()
    }
  }

  const queue = createChangeQueue<Job>({
    merge: (waiting, added) => (waiting.mode === 'full' ? { ...added, mode: 'full' } : added),
    async run(jobs, release) {
      const byMode = groupBy(jobs, ([, { mode }]) => mode)
      const runs = [...byMode.values()].map(async (group) => {
        // A key that was released early may belong to a later run by now, which `release` leaves alone.
        await build(
          group.map(([, job]) => job),
          release,
        )
        for (const [key] of group) release(key)
      })
      await Promise.all(runs)
    },
  })
  return {
    add: (key, job) => queue.add(key, job),
    giveWay: () => pace.giveWay(),
    close() {
      controller.abort()
      return queue.close()
    },
  }
}
