// What the operations on files, folders and archives share.
import type { Warning } from '../errors.ts'
import type { CollectOptions, InputFile } from '../inputs/collect.ts'
import type { Output } from '../inputs/outputs.ts'

/** What the caller supplies to an operation that reads many files and writes an output for each. */
export interface FileContext {
  signal: AbortSignal
  /** Expands files, folders, globs, archives and "-" into the inputs that `isWanted` accepts. */
  collect: (paths: string[], isWanted: CollectOptions['isWanted']) => Promise<InputFile[]>
  /** Receives an output whose path is "-". */
  stdout: NodeJS.WritableStream
  onWarning: (warning: Warning) => void
  /** Receives the warnings about one input before its output is written. Throwing fails that input. */
  checkWarnings: (warnings: Warning[]) => void
  /** Receives the planned outputs before any of them is written. Throwing fails the operation. */
  checkOutputs: (outputs: Output[]) => void
}

/** Whether the user named exactly one file. A folder, glob or archive with one file in it does not count. */
export function isSingleFile(inputs: InputFile[]): boolean {
  return inputs.length === 1 && (inputs[0]?.origin === 'named' || inputs[0]?.origin === 'stdin')
}
