// What the main thread and a worker say to each other.
import type { ModelFiles } from './model.ts'
import type { Pair } from './translation/languages.ts'

/** A worker keeps models while their weights add up to no more than this: two of Opus-MT's. */
export const MAX_LOADED_BYTES = 240e6

/** How a model is run. */
export interface Placement {
  /** The size of its weights. */
  bytes: number
  /** When they last changed. A watcher outlives a model that is exported again. */
  modifiedMs: number
  /** How many workers may load it. */
  copies: number
  /** For each copy. */
  threads: number
}

export interface Task {
  /** The path of the runtime's entry. */
  runtime: string
  files: ModelFiles
  placement: Placement
  pair: Pair
  sentences: string[]
}

/** An error loses its class and fields between threads. */
export type Outcome =
  | { value: (string | undefined)[] }
  | { failure: { message: string; hint: string | undefined; scope: 'pair' | 'model' | 'runtime' } }

/** The values of the one number that both threads share. A message could not reach a worker that is busy. */
export const STATE = { idle: 0, working: 1, stopping: 2 }
