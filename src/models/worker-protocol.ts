// What the main thread and the worker say to each other.
import type { ModelFiles } from './model.ts'
import type { Pair } from './translation/languages.ts'

/** With no sentences, it only loads the model. */
export interface Task {
  /** The path of the runtime's entry. */
  runtime: string
  files: ModelFiles
  pair: Pair
  sentences: string[]
}

/** An error loses its class and fields between threads. */
export type Outcome =
  | { value: (string | undefined)[] }
  | { failure: { message: string; hint: string | undefined; isOfModel: boolean } }

/** The values of the one number that both threads share. A message could not reach a worker that is busy. */
export const STATE = { idle: 0, working: 1, stopping: 2 }
