// Starts the worker threads on demand, and gives them tasks. They serve the whole process.
import { once } from 'node:events'
import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import pLimit from 'p-limit'
import { CuesmithError, messageOf } from '../errors.ts'
import { ModelError, type ModelFiles, PairError } from './model.ts'
import { MAX_LOADED_BYTES, type Outcome, type Placement, STATE, type Task } from './worker-protocol.ts'

/** The matrices of these models are too small to keep more threads busy. */
const CORES = Math.min(8, availableParallelism())
/** An idle worker is terminated after this long, which gives a dev server its memory back. */
const IDLE_MS = 60_000
/** How long an exit waits for a worker's step to end. Loading a large model is the longest. */
const EXIT_WAIT_MS = 30_000

export interface ModelWorker {
  /** Tasks run one after another. */
  run(task: Task, signal: AbortSignal): Promise<(string | undefined)[]>
}

function createWorker(): ModelWorker {
  const state = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  const limit = pLimit(1)
  let thread: Worker | undefined
  let idleTimer: NodeJS.Timeout | undefined

  function stopTask(): void {
    Atomics.compareExchange(state, 0, STATE.working, STATE.stopping)
  }

  /** Node aborts the whole process if it ends a worker that is inside ONNX Runtime. */
  function stopBeforeExit(): void {
    stopTask()
    Atomics.wait(state, 0, STATE.stopping, EXIT_WAIT_MS)
  }

  function endThread(): void {
    void thread?.terminate()
    thread = undefined
  }

  async function send(task: Task, signal: AbortSignal): Promise<Outcome> {
    signal.throwIfAborted()
    clearTimeout(idleTimer)
    // The worker must not inherit the host's flags, such as a loader.
    thread ??= new Worker(createRequire(import.meta.url).resolve('#models-worker'), {
      execArgv: [],
      workerData: state,
    })
    Atomics.store(state, 0, STATE.working)
    signal.addEventListener('abort', stopTask)
    process.on('exit', stopBeforeExit)
    thread.ref()
    thread.postMessage(task, [])
    try {
      const [outcome] = (await once(thread, 'message')) as [Outcome]
      thread.unref()
      idleTimer = setTimeout(endThread, IDLE_MS).unref()
      return outcome
    } catch (cause) {
      endThread()
      throw new CuesmithError('E_AI_SERVICE', `The local model crashed: ${messageOf(cause)}`, {
        hint: 'Check the free memory, or try a smaller model.',
        cause,
      })
    } finally {
      signal.removeEventListener('abort', stopTask)
      process.off('exit', stopBeforeExit)
    }
  }

  return {
    async run(task, signal) {
      const outcome = await limit(send, task, signal)
      signal.throwIfAborted()
      if ('value' in outcome) return outcome.value
      const { message, hint, scope } = outcome.failure
      if (scope === 'pair') throw new PairError(message, { hint })
      if (scope === 'model') throw new ModelError(message, { hint })
      throw new CuesmithError('E_AI_SERVICE', message, { hint })
    },
  }
}

/**
 * Nearly half of a decoding step runs on one thread, so two copies of a model that share the cores are faster
 * than one that has them all.
 */
export const WORKERS = Array.from({ length: Math.min(2, CORES) }, createWorker)

/** A small model gets a copy in each worker. A large one runs in the first alone, to save memory. */
export function placeModel({ folder, weights }: ModelFiles): Placement {
  // ONNX keeps weights of over 2 GB in a second file.
  const paths = weights.flatMap((file) => [file, `${file}_data`]).map((file) => join(folder, file))
  const stats = paths.flatMap((path) => statSync(path, { throwIfNoEntry: false }) ?? [])
  const bytes = stats.reduce((sum, { size }) => sum + size, 0)
  const copies = bytes <= MAX_LOADED_BYTES ? WORKERS.length : 1
  const modifiedMs = Math.max(...stats.map(({ mtimeMs }) => mtimeMs))
  return { bytes, modifiedMs, copies, threads: Math.floor(CORES / copies) }
}
