// Translates and syncs in the background of a dev server.
import { describeError, toCuesmithError } from '../../src/errors.ts'
import { type SetSummary, settleWithoutDelivery } from '../../src/pipeline/build-assets.ts'
import { type LayoutNote, summariseNotes } from '../../src/pipeline/layout-notes.ts'
import type { ProgressEvent } from '../../src/pipeline/results.ts'
import { createRun } from '../../src/pipeline/run.ts'
import type { Project } from '../../src/project/config/project.ts'
import { firstFileOf } from '../../src/project/discover/assets.ts'
import { findCatalogs } from '../../src/project/discover/find-catalogs.ts'
import type { TrackSet } from '../../src/project/discover/track-sets.ts'
import type { Activity } from '../studio/activity.ts'
import type { Pace } from './dev-pace.ts'

/** An editor that saves as you type must not pay for each letter. */
const QUIET_MS = 600

const CATALOGS = 'catalogs'

type Mode = 'record' | 'full'

interface QueueListener {
  /** Some of a set's work is saved. */
  onProgress(file: string): void
  onDone(key: string, outcome: SetSummary, mode: Mode): void
  onLayoutWarning(message: string): void
  onError(message: string): void
}

interface Queue {
  /** Updates a set once its files have been left alone for a moment. */
  add(project: Project, set: TrackSet, mode: Mode): void
  /** The same for the project's catalogs. */
  addCatalogs(project: Project, mode: Mode): void
  close(): Promise<void>
}

export function createQueue(
  recentEdits: Set<string>,
  pace: Pace,
  activity: Activity,
  listener: QueueListener,
): Queue {
  const waiting = new Map<string, { project: Project; file: string; mode: Mode; dueAt: number }>()
  const busy = new Set<string>()
  const runs = new Set<Promise<void>>()
  const controller = new AbortController()
  let timer: NodeJS.Timeout | undefined

  async function update(project: Project, mode: Mode, files: Map<string, string>): Promise<void> {
    const unfinished = new Set(files.keys())
    const finish = (key: string): void => {
      if (unfinished.delete(key)) busy.delete(key)
      wake()
    }
    const task = activity.begin()
    try {
      const onProgress = (event: ProgressEvent): void => {
        task.onProgress(event)
        if (event.type === 'translate') listener.onProgress(event.file)
      }
      const run = createRun(project, { mode, recentEdits, signal: controller.signal, onProgress })
      const notes: LayoutNote[] = []
      await settleWithoutDelivery(
        run,
        [
          ...(await run.discover([...files.values()].filter(Boolean))),
          ...(files.has(CATALOGS) ? await findCatalogs(project) : []),
        ],
        (set, summary) => {
          notes.push(...summary.notes)
          listener.onDone(set.key, summary, mode)
          finish(set.key)
        },
        pace.inTurn,
      )
      for (const { message } of await summariseNotes(run, notes)) listener.onLayoutWarning(message)
    } catch (error) {
      if (!controller.signal.aborted) listener.onError(describeError(toCuesmithError(error)))
    } finally {
      task.end()
      unfinished.forEach(finish)
    }
  }

  /** What is due starts as one run, so that it shares one limit on requests. */
  function start(): void {
    timer = undefined
    const due = [...waiting].filter(([key, { dueAt }]) => !busy.has(key) && dueAt <= Date.now() + 50)
    for (const mode of ['record', 'full'] as const) {
      const group = due.filter(([, job]) => job.mode === mode)
      const project = group.at(-1)?.[1].project
      if (!project) continue
      for (const [key] of group) {
        waiting.delete(key)
        busy.add(key)
      }
      const run = update(project, mode, new Map(group.map(([key, { file }]) => [key, file]))).finally(() =>
        runs.delete(run),
      )
      runs.add(run)
    }
    wake()
  }

  function wake(): void {
    if (timer || waiting.size === 0 || controller.signal.aborted) return
    timer = setTimeout(start, 100).unref()
  }

  function wait(key: string, project: Project, file: string, mode: Mode): void {
    waiting.set(key, {
      project,
      file,
      mode: waiting.get(key)?.mode === 'full' ? 'full' : mode,
      dueAt: Date.now() + QUIET_MS,
    })
    wake()
  }

  return {
    add: (project, set, mode) => wait(set.key, project, firstFileOf(set), mode),
    addCatalogs: (project, mode) => wait(CATALOGS, project, '', mode),
    async close() {
      controller.abort()
      clearTimeout(timer)
      await Promise.all(runs)
    },
  }
}
