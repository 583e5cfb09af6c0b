// Puts into words what went wrong between a plan and its engine.
import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { formatClock } from '../subtitles/clock.ts'
import { plainText } from '../subtitles/cues.ts'
import { count, quote } from '../text/words.ts'
import type { Sent } from './translate-cues.ts'

interface Files {
  source: string
  /** The translation. */
  file: string
}

const NAMED_CUES = 5
const PASSES = {
  scan: 'The scan for subject, cast and terms',
  speakers: 'Finding who speaks',
  review: 'The review',
}

export function warningsOfSent({ plan, doubtful, skipped, error }: Sent, { source, file }: Files): Warning[] {
  const doubts = plan.slots.flatMap(({ cue }, index) => {
    if (!doubtful.has(index)) return []
    const message = `${quote(plainText(cue.content))}: twice ${doubtful.get(index)}, and so it stays in ${file}. Correct it there if it should not.`
    return createWarning('W_UNCHANGED', message, { file: source, line: cue.line })
  })
  // A pass that met the engine's own failure has nothing to add to that error.
  const passes = [...(error ? [] : skipped)].map(([pass, why]) =>
    createWarning('W_PASS_SKIPPED', `${PASSES[pass]} was left out, wholly or in part: ${why}.`, { file }),
  )
  return [...doubts, ...passes]
}

/** `retry` says how to run the same thing again. */
export function errorsOfSent(
  sent: Sent,
  { source, file, retry }: Files & { retry: string },
): CuesmithError[] {
  const { plan, error, refused } = sent
  const separator = plan.record.format === 'srt' ? ',' : '.'
  const refusals = plan.slots.flatMap(({ cue }, index) => {
    if (!refused.has(index)) return []
    const times = `${formatClock(cue.startMs, separator)} --> ${formatClock(cue.endMs, separator)}`
    return new CuesmithError(
      'E_AI_SERVICE',
      `${quote(plainText(cue.content))} was not translated: ${refused.get(index)}.`,
      {
        file: source,
        line: cue.line,
        hint: `${retry} to retry, or first write that cue yourself in ${file} with the times ${times}. If the file does not exist, create it with that cue alone.`,
      },
    )
  })
  // Where nothing at all was accepted, the fault is hardly the cues'.
  const isEngines = error !== undefined && sent.translated === 0
  const errors = refusals.slice(0, isEngines ? 1 : NAMED_CUES)
  if (refusals.length > errors.length && !isEngines)
    errors.push(
      new CuesmithError(
        'E_AI_SERVICE',
        `${count(refusals.length - errors.length, 'more cue')} met the same fate.`,
        { file },
      ),
    )
  const lacking = plan.requests.length - sent.translated
  if (error && lacking > 0) {
    const message = `${count(lacking, 'cue')} could not be translated. ${error.message}`
    errors.unshift(new CuesmithError(error.code, message, { file, hint: error.hint, cause: error }))
  }
  return errors
}
