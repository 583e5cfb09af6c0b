import type { Cue } from '../../subtitles/model.ts'

/** Something that `check` reports. Codes are stable; those that start with `E_` fail the check. */
export interface Finding {
  code: `E_${string}` | `W_${string}`
  /** Without its place. */
  message: string
  file?: string
  line?: number
}

export type Report = (code: Finding['code'], cue: Cue, message: string) => void
