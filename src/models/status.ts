// What `doctor` and `init` can say about local models, without the network or the runtime.
import { findOnDisk } from './folders.ts'
import { type Environment, ModelError } from './model.ts'
import { chooseModel, TRANSLATION_MODEL } from './translation/choose-model.ts'
import { describeModel } from './translation/describe-model.ts'
import { createPrompt } from './translation/prompt.ts'

export { describeRuntimeInstall, isRuntimeInstalled, RUNTIME_INSTALL } from './runtime.ts'

interface ModelQuery {
  /** The engine's `model` option. */
  model?: string
  from: string
  to: string
  root: string
  env: Environment
}

export type LocalModelStatus =
  /** The model is in `folder`, and has the pair. */
  | { state: 'on-disk'; model: string; folder: string }
  /** The first translation downloads it. If the user named it, whether it has the pair shows only then. */
  | { state: 'to-download'; model: string }
  | { state: 'unavailable'; reason: string; hint: string | undefined }

/** Says which model translates a pair and whether it is on disk, or why none does. */
export async function describeLocalModel(query: ModelQuery): Promise<LocalModelStatus> {
  try {
    const location = chooseModel(query.model, query, query)
    const files = await findOnDisk(location, TRANSLATION_MODEL)
    if (!files) return { state: 'to-download', model: location.name }
    createPrompt(await describeModel(files), query)
    return { state: 'on-disk', model: location.name, folder: location.folder }
  } catch (error) {
    if (!(error instanceof ModelError)) throw error
    return { state: 'unavailable', reason: error.reason, hint: error.hint }
  }
}
