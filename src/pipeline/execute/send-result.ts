// What an engine did with a plan's requests, and the warnings and errors that come of it.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { count, quote } from '../../text/words.ts'
import type { JobOutcome } from '../../translate/translator.ts'

export interface SendResult extends JobOutcome {
  /** What `requested` and `translated` count. */
  noun: string
  requested: number
  translated: number
  /** For an index of the outcome: its words, its line in the source, and how a person supplies it in `file`. */
  placeOf: (index: number, file: string) => { text: string; line: number | undefined; supply: string }
}

const inOrder = (reasons: Map<number, string>): [number, string][] => [...reasons].sort(([a], [b]) => a - b)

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
  { placeOf, doubtful, skipped, error }: SendResult,
  { source, file }: Files,
): Warning[] {
  const doubts = inOrder(doubtful).map(([index, doubt]) => {
    const { text, line } = placeOf(index, file)
    const message = `${quote(text)}: ${doubt}. It stays in ${file}: correct it there if it is wrong.`
    return createWarning('W_DOUBTFUL_TRANSLATION', message, { file: source, line })
  })
  // If the engine itself failed, that error explains the skipped passes too.
  const passes = [...(error ? [] : skipped)].map(([pass, why]) =>
    createWarning('W_PASS_SKIPPED', `${PASSES[pass]} was left out, wholly or in part: ${why}.`, { file }),
  )
  return [...doubts, ...passes]
}

/** `retry` says how to run the same thing again. */
export function errorsOfSent(
  sent: SendResult,
  { source, file, retry }: Files & { retry: string },
): CuesmithError[] {
  const { placeOf, noun, error, refused } = sent
  const refusals = inOrder(refused).map(([index, why]) => {
    const { text, line, supply } = placeOf(index, file)
    const hint = `${retry} to retry, or first ${supply}.`
    return new CuesmithError('E_AI_SERVICE', `${quote(text)} was not translated: ${why}.`, {
      file: source,
      line,
      hint,
    })
  })
  // If nothing at all was translated, the engine is at fault, and one example is enough.
  const isEngines = error !== undefined && sent.translated === 0
  const errors = refusals.slice(0, isEngines ? 1 : NAMED_CUES)
  if (refusals.length > errors.length && !isEngines)
    errors.push(
      new CuesmithError(
        'E_AI_SERVICE',
        `${count(refusals.length - errors.length, `more ${noun}`)} met the same fate.`,
        { file },
      ),
    )
  const lacking = sent.requested - sent.translated
  if (error && lacking > 0) {
    const message = `${count(lacking, noun)} could not be translated. ${error.message}`
    errors.unshift(new CuesmithError(error.code, message, { file, hint: error.hint, cause: error }))
  }
  return errors
}
