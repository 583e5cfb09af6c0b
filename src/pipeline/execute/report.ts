// Turns the outcome of one translation, of any kind, into diagnostics and counts.
import { CuesmithError, describeError, type Warning } from '../../errors.ts'
import { isMissing, type Reason } from '../../plan/policy.ts'
import { groupBy } from '../../text/group-by.ts'
import { englishName } from '../../text/language.ts'
import { count } from '../../text/words.ts'
import type { TranslationInput } from '../../translate/batches.ts'
import { type Diagnostics, NoEngineError, type TranslationResult } from '../results.ts'
import type { Run } from '../run.ts'
import { errorsOfSent, type SendResult, warningsOfSent } from './send-result.ts'

const REASONS: Record<Reason, string> = {
  new: 'new',
  changed: 'changed',
  sentence: 'in a changed sentence',
  draft: 'drafts to replace',
  glossary: 'with a changed glossary term',
  forced: 'forced',
}

export interface TranslationOutcome {
  source: string
  file: string
  /** What `requests` counts, such as "cue". */
  noun: string
  /** Those that are left after the run. */
  requests: { reason: Reason }[]
  sent?: SendResult
  /** From reading and planning. */
  warnings: Warning[]
  /** Why a build would write something, even with nothing to send. */
  staleReason: string | undefined
  getInput(): TranslationInput
}

export const whyFileIsDue = (fileExists: boolean): string =>
  fileExists ? 'it has to catch up with its source or its record' : 'it has to be written from its record'

function whyStale(run: Run, { requests, noun, staleReason }: TranslationOutcome): string | undefined {
  const countsDrafts = run.countsDrafts === true || requests.some(isMissing)
  const due = requests.filter(({ reason }) => reason !== 'draft' || countsDrafts)
  const reasons = [...groupBy(due, ({ reason }) => reason)].map(
    ([reason, { length }]) => `${length} ${REASONS[reason]}`,
  )
  return due.length > 0 ? `${count(due.length, noun)} to translate (${reasons.join(', ')})` : staleReason
}

/** Why texts that a full run should have translated are not. */
function explainFailure(
  run: Run,
  { source, file, noun, requests, sent }: TranslationOutcome,
): CuesmithError[] {
  const errors = sent ? errorsOfSent(sent, { source, file, retry: 'Build again' }) : []
  const missing = requests.filter(isMissing).length
  if (errors.length > 0 || missing === 0) return errors
  const failure = `${count(missing, noun)} could not be translated`
  if (run.translator)
    return [
      new CuesmithError('E_STALE', `${failure}: the source changed during the build.`, {
        file,
        hint: 'Build again.',
      }),
    ]
  if (run.foreignSource) {
    const { locale } = run.foreignSource
    const hint = `If it is the source, set sourceLocale to "${locale}". If not, name it as a target in "subtitles".`
    return [
      new NoEngineError('E_CONFIG', `${failure}: ${source} is in ${englishName(locale)}.`, { file, hint }),
    ]
  }
  const hint = `Set "engine" in the configuration, or supply ${file} yourself.`
  return [new NoEngineError('E_CONFIG', `${failure}: no engine is configured.`, { file, hint })]
}

export function reportTranslation(run: Run, outcome: TranslationOutcome): Diagnostics {
  const { file, requests, sent } = outcome
  if (run.translator && requests.length > 0)
    run.onEstimate?.(run.translator.estimate(outcome.getInput()), file)
  const reason = whyStale(run, outcome)
  const stale = reason === undefined ? [] : [{ file, reason }]
  const warnings = [...outcome.warnings, ...(sent ? warningsOfSent(sent, outcome) : [])]
  const errors = run.mode === 'full' ? explainFailure(run, outcome) : []
  // Drafts count as translated, so failing to improve on them fails only a forced build.
  const isOnlyDrafts = requests.every((request) => request.reason === 'draft')
  const isFailure = isOnlyDrafts ? run.force : run.project.config.onMissing === 'error'
  if (isFailure) return { stale, warnings, errors }
  return { stale, warnings: [...warnings, ...errors.map((error) => toNotTranslated(error))], errors: [] }
}

/** For a failure that is allowed. `suffix` follows its message. */
export function toNotTranslated(error: CuesmithError, suffix = ''): Warning {
  return {
    code: 'W_NOT_TRANSLATED',
    message: describeError(error) + suffix,
    file: error.file,
    line: error.line,
  }
}

interface CountedPlan<E> {
  matches: { entry: E }[]
  requests: unknown[]
  missing: unknown[]
}

export function countTranslation<E extends { review?: string }>(
  { plan, sent }: { plan: CountedPlan<E>; sent?: SendResult },
  { isDraft, isEdited }: Record<'isDraft' | 'isEdited', (entry: E) => unknown>,
): TranslationResult {
  const countIf = (test: (entry: E) => unknown): number =>
    plan.matches.filter(({ entry }) => test(entry)).length
  return {
    translated: sent?.translated ?? 0,
    pending: plan.requests.length,
    missing: plan.missing.length,
    drafts: countIf(isDraft),
    edited: countIf(isEdited),
    flagged: countIf(({ review }) => review !== undefined),
  }
}
