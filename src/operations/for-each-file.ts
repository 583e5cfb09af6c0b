// The loop of an operation that works on several files, of which each may fail without stopping the rest.
import { type CuesmithError, toCuesmithError } from '../errors.ts'

export type FileEvent =
  /** `done` counts the files before this one. */
  | { type: 'start'; file: string; done: number; total: number }
  | { type: 'error'; file: string; error: CuesmithError }

/** Has either a `value` or an `error`. */
export interface FileOutcome<Value> {
  file: string
  value?: Value
  error?: CuesmithError
}

/** Runs `work` on one file at a time. Rejects only if it is aborted or the configuration is wrong. */
export async function forEachFile<Input extends { name: string }, Value>(
  inputs: Input[],
  work: (input: Input) => Promise<Value>,
  { signal, onProgress }: { signal: AbortSignal; onProgress?: (event: FileEvent) => void },
): Promise<FileOutcome<Value>[]> {
  const outcomes: FileOutcome<Value>[] = []
  for (const input of inputs) {
    const file = input.name
    signal.throwIfAborted()
    onProgress?.({ type: 'start', file, done: outcomes.length, total: inputs.length })
    try {
      outcomes.push({ file, value: await work(input) })
    } catch (thrown) {
      signal.throwIfAborted()
      const error = toCuesmithError(thrown, file)
      // A wrong option would fail every other file in the same way.
      if (error.code === 'E_CONFIG') throw error
      onProgress?.({ type: 'error', file, error })
      outcomes.push({ file, error })
    }
  }
  return outcomes
}
