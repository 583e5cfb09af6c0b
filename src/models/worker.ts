// The worker thread. ONNX Runtime blocks the thread that calls it, for seconds while it loads a model.
import { parentPort, workerData } from 'node:worker_threads'
import { CuesmithError, messageOf } from '../errors.ts'
import { ModelError, PairError } from './model.ts'
import { loadRuntime } from './transformers.ts'
import { damagedModel } from './translation/describe-model.ts'
import { loadTranslationModel, type TranslationModel } from './translation/translation-model.ts'
import { MAX_LOADED_BYTES, type Outcome, STATE, type Task } from './worker-protocol.ts'

const state = workerData as Int32Array
/** The most recently used is last. */
const loaded = new Map<string, { model: TranslationModel; bytes: number }>()

function throwIfStopping(): void {
  if (Atomics.load(state, 0) === STATE.stopping) throw new Error('Stopped.')
}

async function makeRoom(bytes: number): Promise<void> {
  let total = [...loaded.values()].reduce((sum, entry) => sum + entry.bytes, bytes)
  for (const [key, entry] of loaded) {
    if (total <= MAX_LOADED_BYTES) return
    loaded.delete(key)
    total -= entry.bytes
    await entry.model.dispose()
  }
}

async function getModel({ runtime, files, placement }: Task): Promise<TranslationModel> {
  const key = JSON.stringify([runtime, files, placement])
  let entry = loaded.get(key)
  if (!entry) {
    const { bytes, threads } = placement
    await makeRoom(bytes)
    entry = { model: await loadTranslationModel(loadRuntime(runtime), files, threads), bytes }
  }
  loaded.delete(key)
  loaded.set(key, entry)
  return entry.model
}

function scopeOf(error: CuesmithError): 'pair' | 'model' | 'runtime' {
  if (error instanceof PairError) return 'pair'
  return error instanceof ModelError ? 'model' : 'runtime'
}

async function perform(task: Task): Promise<Outcome> {
  try {
    const model = await getModel(task)
    return { value: await model.translate(task.sentences, task.pair, throwIfStopping) }
  } catch (cause) {
    const error = cause instanceof CuesmithError ? cause : damagedModel(task.files, messageOf(cause), cause)
    return { failure: { message: error.reason, hint: error.hint, scope: scopeOf(error) } }
  }
}

parentPort?.on('message', (task: Task) => {
  void perform(task).then((outcome) => {
    Atomics.store(state, 0, STATE.idle)
    Atomics.notify(state, 0)
    parentPort?.postMessage(outcome, [])
  })
})
