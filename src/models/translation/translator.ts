// Translates sentences with the model for their pair. Sentences that wait share batches, whichever call sent them.
import { obtainModel } from '../download.ts'
import type { ModelContext, ModelFiles } from '../model.ts'
import { findRuntime } from '../runtime.ts'
import type { Task } from '../worker-protocol.ts'
import { type ModelWorker, placeModel, WORKERS } from '../workers.ts'
import { chooseModel, TRANSLATION_MODEL } from './choose-model.ts'
import type { Pair } from './languages.ts'

/** The limits of one batch. Each sentence counts as long as the longest, since it is padded to that. */
const BATCH = { sentences: 48, characters: 3072 }
/** A batch is picked from this many of the oldest sentences, so that calls end, and are saved, one by one. */
const WINDOW_SENTENCES = 256

export type Translate = (sentences: string[], pair: Pair) => Promise<(string | undefined)[]>

/** What the sentences of one pair have in common. */
type Route = Omit<Task, 'sentences'>

interface Waiting {
  route: Route
  sentence: string
  /** Its call's number. */
  call: number
  resolve(translation: string | undefined): void
  reject(error: unknown): void
}

/** Picks the longest sentence of the oldest call, and those nearest to it in length, so that little is padding. */
function pickBatch(oldest: Waiting, queue: Waiting[]): Waiting[] {
  const sorted = queue
    .filter(({ route }) => route === oldest.route)
    .slice(0, WINDOW_SENTENCES)
    .sort((a, b) => b.sentence.length - a.sentence.length)
  let start = sorted.findIndex(({ call }) => call === oldest.call)
  let end = start + 1
  function fits(first: number, count: number): boolean {
    const longest = sorted[first]?.sentence.length ?? Infinity
    return count <= BATCH.sentences && count * longest <= BATCH.characters
  }
  while (end < sorted.length && fits(start, end - start + 1)) end++
  while (fits(start - 1, end - start + 1)) start--
  return sorted.slice(start, end)
}

/** `model` is a name on the hub or a folder. Without it, each pair gets its default. */
export function createTranslator(model: string | undefined, context: ModelContext): Translate {
  const filesByName = new Map<string, Promise<ModelFiles>>()
  const routes = new Map<string, Promise<Route>>()
  const busy = new Set<ModelWorker>()
  let queue: Waiting[] = []
  let calls = 0

  async function findRoute(pair: Pair): Promise<Route> {
    const location = chooseModel(model, pair, context)
    // Before any download, which would be of no use without it.
    const runtime = findRuntime(context.root)
    const obtaining = filesByName.get(location.name) ?? obtainModel(location, TRANSLATION_MODEL, context)
    filesByName.set(location.name, obtaining)
    const files = await obtaining
    return { runtime, files, placement: placeModel(files), pair }
  }

  function take(taken: Waiting[]): Waiting[] {
    const gone = new Set(taken)
    queue = queue.filter((item) => !gone.has(item))
    return taken
  }

  /** Gives the worker batches until none is left that it can run. */
  async function keepBusy(worker: ModelWorker, rank: number): Promise<void> {
    if (busy.has(worker)) return
    busy.add(worker)
    let last: Route | undefined
    for (;;) {
      // It stays with one pair while that has work, since another pair's model may have to be loaded.
      const oldest: Waiting | undefined =
        queue.find(({ route }) => route === last) ?? queue.find(({ route }) => rank < route.placement.copies)
      if (!oldest) break
      last = oldest.route
      const batch = take(pickBatch(oldest, queue))
      try {
        const sentences = batch.map(({ sentence }) => sentence)
        const translations = await worker.run({ ...oldest.route, sentences }, context.signal)
        batch.forEach((item, index) => item.resolve(translations[index]))
      } catch (error) {
        const others = take(queue.filter(({ route }) => route === oldest.route))
        for (const item of [...batch, ...others]) item.reject(error)
      }
    }
    busy.delete(worker)
  }

  return async (sentences, { from, to }) => {
    const key = `${from} ${to}`
    const finding = routes.get(key) ?? findRoute({ from, to })
    routes.set(key, finding)
    const route = await finding
    const call = calls++
    const translations = sentences.map(
      (sentence) =>
        new Promise<string | undefined>((resolve, reject) =>
          queue.push({ route, sentence, call, resolve, reject }),
        ),
    )
    WORKERS.forEach((worker, rank) => void keepBusy(worker, rank))
    return Promise.all(translations)
  }
}
