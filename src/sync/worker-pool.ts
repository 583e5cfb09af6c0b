import { once } from 'node:events'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import pLimit from 'p-limit'
import type { Alignment, AlignmentInput } from './align.ts'
import { LEAD_SAMPLES } from './batch-shape.ts'
import { detectorFile } from './detector-files.ts'
import type { Task } from './worker.ts'

/** One ffmpeg process cannot decode fast enough for more workers than this. */
export const WORKERS = Math.min(4, availableParallelism())
/** An idle worker is terminated after this long. */
const IDLE_MS = 3000

// The worker must not inherit the host's flags, such as a loader. Its garbage is short-lived, and a small
// young generation keeps that from piling up.
const WORKER_OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 4 } }

const limit = pLimit(WORKERS)
const idle: { worker: Worker; timer: NodeJS.Timeout }[] = []

function release(worker: Worker): void {
  worker.unref()
  const timer = setTimeout(() => {
    idle.splice(
      idle.findIndex((entry) => entry.worker === worker),
      1,
    )
    void worker.terminate()
  }, IDLE_MS).unref()
  idle.push({ worker, timer })
}

function run<T>(task: Task, transfer: ArrayBuffer[], signal?: AbortSignal): Promise<T> {
  return limit(async () => {
    const waiting = idle.pop()
    clearTimeout(waiting?.timer)
    const worker = waiting?.worker ?? new Worker(detectorFile('worker.js'), WORKER_OPTIONS)
    worker.ref()
    worker.postMessage(task, transfer)
    try {
      const [reply] = (await once(worker, 'message', { signal })) as [T]
      release(worker)
      return reply
    } catch (error) {
      await worker.terminate()
      throw error
    }
  })
}

/** Starts a worker ahead of the first batch, which then need not wait for it. */
export function warmUp(): void {
  // A failure shows again with the first real batch.
  detectInWorker(new Int16Array(LEAD_SAMPLES)).catch(() => {})
}

export function detectInWorker(
  pcm: Int16Array<ArrayBuffer>,
): Promise<{ probabilities: Float32Array; buffer: ArrayBuffer }> {
  return run({ kind: 'detect', pcm }, [pcm.buffer])
}

export function alignInWorker(input: AlignmentInput, signal?: AbortSignal): Promise<Alignment> {
  return run({ kind: 'align', input }, [], signal)
}
