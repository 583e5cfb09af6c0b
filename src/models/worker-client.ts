// Starts the worker on demand, and gives it tasks. One worker serves the process, since a model takes every core.
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { Worker } from 'node:worker_threads'
import pLimit from 'p-limit'
import { CuesmithError, messageOf } from '../errors.ts'
import { ModelError } from './model.ts'
import { type Outcome, STATE, type Task } from './worker-protocol.ts'

/** An idle worker is terminated after this long, which gives a dev server its memory back. */
const IDLE_MS = 60_000
/** How long an exit waits for the worker's step to end. Loading a large model is the longest. */
const EXIT_WAIT_MS = 30_000

const state = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
const limit = pLimit(1)
let worker: Worker | undefined
let idleTimer: NodeJS.Timeout | undefined

export type RunTask = (task: Task) => Promise<(string | undefined)[]>

function stopTask(): void {
  Atomics.compareExchange(state, 0, STATE.working, STATE.stopping)
}

/** Node aborts the whole process if it ends a worker that is inside ONNX Runtime. */
function stopBeforeExit(): void {
  stopTask()
  Atomics.wait(state, 0, STATE.stopping, EXIT_WAIT_MS)
}

function endWorker(): void {
  void worker?.terminate()
  worker = undefined
}

async function send(task: Task, signal: AbortSignal): Promise<Outcome> {
  clearTimeout(idleTimer)
  // The worker must not inherit the host's flags, such as a loader.
  worker ??= new Worker(createRequire(import.meta.url).resolve('#models-worker'), {
    execArgv: [],
    workerData: state,
  })
  Atomics.store(state, 0, STATE.working)
  signal.addEventListener('abort', stopTask)
  process.on('exit', stopBeforeExit)
  worker.ref()
  worker.postMessage(task, [])
  try {
    const [outcome] = (await once(worker, 'message')) as [Outcome]
    worker.unref()
    idleTimer = setTimeout(endWorker, IDLE_MS).unref()
    return outcome
  } catch (cause) {
    endWorker()
    throw new CuesmithError('E_AI_SERVICE', `The local model crashed: ${messageOf(cause)}`, {
      hint: 'Check the free memory, or try a smaller model.',
      cause,
    })
  } finally {
    signal.removeEventListener('abort', stopTask)
    process.off('exit', stopBeforeExit)
  }
}

/** Calls `job` when the worker is free, and keeps the worker for it until it is done. */
export function withWorker<T>(signal: AbortSignal, job: (run: RunTask) => Promise<T>): Promise<T> {
  return limit(job, async (task: Task) => {
    signal.throwIfAborted()
    const outcome = await send(task, signal)
    signal.throwIfAborted()
    if ('value' in outcome) return outcome.value
    const { message, hint, isOfModel } = outcome.failure
    throw isOfModel ? new ModelError(message, { hint }) : new CuesmithError('E_AI_SERVICE', message, { hint })
  })
}
