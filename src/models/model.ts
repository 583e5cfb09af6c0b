// What every kind of local model has in common.
import { CuesmithError } from '../errors.ts'

export type Environment = Readonly<Record<string, string | undefined>>

export interface ModelContext {
  /** The project's root. */
  root: string
  env: Environment
  signal: AbortSignal
  onDownload?: (progress: { model: string; doneBytes: number; totalBytes: number }) => void
}

/** Files that belong together, as paths in a model's folder. */
export type FileSet = readonly string[]

/** The files that a kind of model needs, besides `config.json`. */
export interface ModelKind {
  /** The task that `optimum-cli export onnx` takes for it. */
  exportTask: string
  /** Each list has alternatives, the best first. */
  weights: FileSet[]
  tokenizer: FileSet[]
}

/** A model on disk, with the alternatives that it has. */
export interface ModelFiles {
  /** As the user gave it. */
  name: string
  folder: string
  weights: FileSet
  tokenizer: FileSet
}

/** One model cannot be had or cannot do what was asked. Other models may still work. */
export class ModelError extends CuesmithError {
  constructor(message: string, details: { hint?: string; cause?: unknown }) {
    super('E_AI_SERVICE', message, details)
  }
}

/** The model works, but not for the languages that were asked for. */
export class PairError extends ModelError {}
