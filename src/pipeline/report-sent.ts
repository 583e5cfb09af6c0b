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

export function warningsOfSent(
  { plan, unchanged, skipped, error }: Sent,
  { source, file }: Files,
): Warning[] {
  const copies = unchanged
    .toSorted((a, b) => a - b)
    .map((index) => {
      const cue = plan.slots[index]?.cue
      const message = `${quote(plainText(cue?.content ?? []))} came back the same twice and stays so in ${file}. Correct it there if it should not.`
      return createWarning('W_UNCHANGED', message, { file: source, line: cue?.line })
    })
  // A pass that met the engine's own failure has nothing to add to that error.
  const passes = [...(error ? [] : skipped)].map(([pass, why]) =>
    createWarning('W_PASS_SKIPPED', `${PASSES[pass]} was left out, wholly or in part: ${why}.`, { file }),
  )
  return [...copies, ...passes]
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
  const errors = refusals.slice(0, NAMED_CUES)
  if (refusals.length > errors.length)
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
