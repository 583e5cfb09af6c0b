// Translates sentences with the model for their pair, which it first downloads and loads.
import { obtainModel } from '../download.ts'
import type { ModelContext, ModelFiles } from '../model.ts'
import { findRuntime } from '../runtime.ts'
import { withWorker } from '../worker-client.ts'
import type { Task } from '../worker-protocol.ts'
import { chooseModel, TRANSLATION_MODEL } from './choose-model.ts'
import type { Pair } from './languages.ts'

/** Nothing of a group is saved until all of it is translated, so a full one takes no more calls. */
const FULL_GROUP_SENTENCES = 256

type Translations = (string | undefined)[]

/** The sentences of calls for one pair that wait for the worker. More sentences make fuller batches. */
interface Group {
  sentences: string[]
  done: Promise<Translations>
}

export type Translate = (sentences: string[], pair: Pair) => Promise<Translations>

/** `model` is a name on the hub or a folder. Without it, each pair gets its default. */
export function createTranslator(model: string | undefined, context: ModelContext): Translate {
  const filesByName = new Map<string, Promise<ModelFiles>>()
  const waiting = new Map<string, Group>()

  function getFiles(pair: Pair): Promise<ModelFiles> {
    const location = chooseModel(model, pair, context)
    const files = filesByName.get(location.name) ?? obtainModel(location, TRANSLATION_MODEL, context)
    filesByName.set(location.name, files)
    return files
  }

  function startGroup(key: string, task: Omit<Task, 'sentences'>): Group {
    const sentences: string[] = []
    const done = withWorker(context.signal, async (run) => {
      // The group stays open while the model loads.
      await run({ ...task, sentences: [] }).finally(() => {
        if (waiting.get(key)?.sentences === sentences) waiting.delete(key)
      })
      return run({ ...task, sentences })
    })
    waiting.set(key, { sentences, done })
    return { sentences, done }
  }

  return async (sentences, { from, to }) => {
    const pair = { from, to }
    // Before any download, which would be of no use without it.
    const runtime = findRuntime(context.root)
    const files = await getFiles(pair)
    const key = `${from} ${to}`
    const open = waiting.get(key)
    const group =
      open && open.sentences.length < FULL_GROUP_SENTENCES ? open : startGroup(key, { runtime, files, pair })
    const first = group.sentences.length
    group.sentences.push(...sentences)
    return (await group.done).slice(first, first + sentences.length)
  }
}
