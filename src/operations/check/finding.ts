import { type CuesmithError, describeError, reasonOf, type Warning } from '../../errors.ts'
import type { Reason } from '../../plan/policy.ts'
import type { Cue } from '../../subtitles/model.ts'
import { count, quote } from '../../text/words.ts'

/** Something that `check` reports. */
export interface Finding {
  /** Stable. Errors start with `E_`, and warnings with `W_`. */
  code: `E_${string}` | `W_${string}`
  /** Without the file and line. */
  message: string
  /** Relative to the project's root. */
  file?: string
  /** Counted from 1. */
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

export const fromStale = ({ file, reason }: { file: string; reason: string }): Finding => ({
  code: 'E_STALE',
  message: `Stale: ${reason}. ${BUILD}`,
  file,
  line: 1,
})

/** What follows the name of a cue or message that a build would send for `file`. */
export function describeDue(reason: Reason, file: string): string {
  if (reason === 'new') return `is missing from ${file}`
  if (reason === 'sentence') return `is in a sentence that has changed since it was translated for ${file}`
  const since = reason === 'glossary' ? 'holds a glossary term that has changed' : 'has changed'
  return `${since} since it was translated for ${file}`
}

interface Review {
  changes: { line: number | undefined; text: string; why: string }[]
  unanswered: { line: number | undefined; why: string }[]
  error: CuesmithError | undefined
}

/** If the review failed with an error, that explains what is unanswered, and no warning is added. */
export function fromReview(file: string, noun: string, { changes, unanswered, error }: Review): Finding[] {
  const findings = changes.map(({ line, text, why }): Finding => {
    const message = `${why ? `${quote(why, 200)}. ` : ''}The model suggests ${quote(text, 200)}.`
    return { code: 'W_AI_REVIEW', message, file, line }
  })
  const [first] = error ? [] : unanswered
  if (!first) return findings
  const message = `${count(unanswered.length, noun)} could not be reviewed: ${first.why}.`
  return [...findings, { code: 'W_PASS_SKIPPED', message, file, line: first.line }]
}

export type Report = (code: Finding['code'], cue: Cue, message: string) => void
