// Turns a build's warnings into errors, for `--strict`.
import { CuesmithError, escalate, type Warning } from '../../src/errors.ts'
import { groupBy } from '../../src/text/group-by.ts'
import { count } from '../../src/text/words.ts'

/** `summary` is the command's own error: the first of `errors`, which also names all the warnings. */
export function escalateAll(warnings: Warning[]): { errors: CuesmithError[]; summary?: CuesmithError } {
  const errors = warnings.map((warning) =>
    escalate(warning, `That is the warning ${warning.code}. Correct it, or leave out --strict.`),
  )
  const [first] = errors
  if (!first) return { errors }
  const codes = [...groupBy(warnings, ({ code }) => code)].map(([code, { length }]) =>
    length > 1 ? `${code} (${length})` : code,
  )
  const { code, reason, file, line } = first
  const message = `--strict fails on ${count(warnings.length, 'warning')}: ${codes.join(', ')}. The first: ${reason}`
  const hint = 'Correct them, or leave out --strict.'
  return { errors, summary: new CuesmithError(code, message, { file, line, hint }) }
}
