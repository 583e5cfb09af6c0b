import type { CuesmithError, Warning } from '../../src/errors.ts'
import type { Payloads } from './envelope-schema.ts'
import type { OutputMode, Terminal } from './terminal.ts'

export interface CommandContext extends OutputMode {
  terminal: Terminal
  /** Aborted by Ctrl-C. */
  signal: AbortSignal
  /** Shows a warning, or puts it in the envelope. */
  warn: (warning: Warning) => void
}

export interface CommandResult<Command extends keyof Payloads = keyof Payloads> {
  /** The envelope's payload. With `error`, it is what was done before the failure. */
  data?: Payloads[Command]
  /** Sets the exit code and the envelope's error. It is not printed: the command has done that. */
  error?: CuesmithError
}

/** Runs a command. `work` imports the command's module, so that no other command's code is loaded. */
export type Execute = (work: (context: CommandContext) => Promise<CommandResult>) => Promise<void>
