// What the runs of this process are doing, for the page to show.
import type { ProgressEvent } from '../../src/index.ts'
import { describeDownload, isDownloaded } from '../download-log.ts'
import type { Progress } from './protocol.ts'

interface Task {
  onProgress: (event: ProgressEvent) => void
  end(): void
}

export interface Activity {
  /** `expected` is the number of cues, if that is known before each translation's turn. */
  begin(expected?: number): Task
  /** Returns undefined while no run has anything to show. */
  progress(): Omit<Progress, 'canStop'> | undefined
}

interface Running {
  expected: number | undefined
  files: Map<string, { done: number; total: number }>
  startedAt?: number
  /** When the last batch came. */
  doneAt?: number
  note?: string
}

function noteOf(event: ProgressEvent): string | undefined {
  if (event.type === 'download') return isDownloaded(event) ? undefined : describeDownload(event)
  if (event.type === 'sync') return `Listening to ${event.media}`
  if (event.type === 'wait') return `Waiting for another run to finish ${event.file}`
  return event.type === 'throttle' ? "Waiting for the provider's rate limit" : undefined
}

function measure({ expected = 0, files, startedAt = 0, doneAt = 0 }: Running): {
  done: number
  total: number
  etaMs?: number
} {
  const sum = (field: 'done' | 'total'): number =>
    [...files.values()].reduce((all, file) => all + file[field], 0)
  const done = sum('done')
  const total = Math.max(expected, sum('total'))
  if (done === 0 || done === total) return { done, total }
  const endsAt = startedAt + ((doneAt - startedAt) * total) / done
  return { done, total, etaMs: Math.max(1000, 1000 * Math.round((endsAt - Date.now()) / 1000)) }
}

export function createActivity(): Activity {
  const tasks = new Set<Running>()
  return {
    begin(expected) {
      const task: Running = { expected, files: new Map() }
      tasks.add(task)
      return {
        onProgress(event) {
          task.note = noteOf(event)
          // The wait for a model says nothing about how fast it translates.
          if (event.type === 'download' && task.doneAt === undefined) task.startedAt = Date.now()
          if (event.type !== 'translate') return
          task.files.set(event.file, { done: event.done, total: event.total })
          task.startedAt ??= Date.now()
          if (event.done > 0) task.doneAt = Date.now()
        },
        end: () => void tasks.delete(task),
      }
    },
    progress() {
      const busy = [...tasks].filter(
        ({ expected, files, note }) => (expected ?? note) !== undefined || files.size > 0,
      )
      if (busy.length === 0) return undefined
      const parts = busy.map(measure)
      return {
        done: parts.reduce((sum, { done }) => sum + done, 0),
        total: parts.reduce((sum, { total }) => sum + total, 0),
        etaMs: Math.max(...parts.map(({ etaMs = 0 }) => etaMs)) || undefined,
        note: busy.find(({ note }) => note)?.note,
        files: Object.fromEntries(
          busy.flatMap(({ files }) => [...files].filter(([, { done, total }]) => done < total)),
        ),
      }
    },
  }
}
