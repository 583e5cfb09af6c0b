import { type CuesmithError, describeError, reasonOf, type Warning } from '../../errors.ts'
import type { Cue } from '../../subtitles/model.ts'

/** Something that `check` reports. Codes are stable; those that start with `E_` fail the check. */
export interface Finding {
  code: `E_${string}` | `W_${string}`
  /** Without its place. */
  message: string
  file?: string
  line?: number
}

export const BUILD = 'Run "cuesmith build".'

export const fromError = (error: CuesmithError): Finding => ({
  code: error.code,
  message: reasonOf({ file: error.file, line: error.line, message: describeError(error) }),
  file: error.file,
  line: error.line,
})

export const fromWarning = (warning: Warning): Finding => ({ ...warning, message: reasonOf(warning) })

export type Report = (code: Finding['code'], cue: Cue, message: string) => void
