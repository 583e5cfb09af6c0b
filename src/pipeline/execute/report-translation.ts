// Puts the outcome of one translation into words and numbers.
import { CuesmithError, describeError } from '../../errors.ts'
import { showsEngineText } from '../../plan/cues/markup-codec.ts'
import type { Reason } from '../../plan/cues/plan-translation.ts'
import type { Entry } from '../../store/translation-record.ts'
import { groupBy } from '../../text/group-by.ts'
import { englishName } from '../../text/language.ts'
import { count } from '../../text/words.ts'
import type { TranslationInput } from '../../translate/batches.ts'
import { type Diagnostics, NoEngineError, type TranslationResult } from '../results.ts'
import type { Run } from '../run.ts'
import { errorsOfSent, type SendResult, warningsOfSent } from './report-sent.ts'
import { toTranslationInput } from './translate-cues.ts'
import type { Target, TranslationUpdate } from './update-translation.ts'

const REASONS: Record<Reason, string> = {
  new: 'new',
  changed: 'changed',
  draft: 'drafts to replace',
  glossary: 'with a changed glossary term',
  forced: 'forced',
}

/** A translation of any kind, after its run. */
export interface Outcome {
  source: string
  file: string
  /** What `requests` and `missing` count. */
  noun: string
  requests: { reason: Reason }[]
  missing: number
  sent?: SendResult
  /** Why a build would write something, if nothing is to be sent. */
  lag: string | undefined
  toScript(): TranslationInput
}

function whyStale({ requests: all, missing, noun, lag }: Outcome, run: Run): string | undefined {
  const requests = all.filter(({ reason }) => reason !== 'draft' || missing > 0 || run.countsDrafts)
  const reasons = [...groupBy(requests, ({ reason }) => reason)].map(
    ([reason, { length }]) => `${length} ${REASONS[reason]}`,
  )
  return requests.length > 0 ? `${count(requests.length, noun)} to translate (${reasons.join(', ')})` : lag
}

/** Why texts that a run should have translated are not. */
function explainShortfall(run: Run, { source, file, noun, missing, sent }: Outcome): CuesmithError[] {
  const errors = sent ? errorsOfSent(sent, { source, file, retry: 'Build again' }) : []
  if (errors.length > 0 || missing === 0) return errors
  const lack = `${count(missing, noun)} could not be translated`
  if (run.translator)
    return [
      new CuesmithError('E_STALE', `${lack}: the source changed during the build.`, {
        file,
        hint: 'Build again.',
      }),
    ]
  if (run.foreignSource) {
    const hint = `If it is the source, set sourceLocale to "${run.foreignSource.locale}". If not, name it as a target in "subtitles".`
    return [
      new NoEngineError('E_CONFIG', `${lack}: ${source} is in ${englishName(run.foreignSource.locale)}.`, {
        file,
        hint,
      }),
    ]
  }
  const hint = `Set "engine" in the configuration, or supply ${file} yourself.`
  return [new NoEngineError('E_CONFIG', `${lack}: no engine is configured.`, { file, hint })]
}

export function reportOutcome(run: Run, outcome: Outcome, findings: Diagnostics): void {
  const { file, requests, sent } = outcome
  const reason = whyStale(outcome, run)
  if (reason !== undefined) findings.stale.push({ file, reason })

  if (sent) findings.warnings.push(...warningsOfSent(sent, outcome))
  if (run.translator && requests.length > 0)
    run.onEstimate?.(run.translator.estimate(outcome.toScript()), file)
  // Drafts count as translated, so failing to improve on them fails no build.
  const isWanting = requests.some((request) => request.reason !== 'draft')
  const isError = isWanting ? run.project.config.onMissing === 'error' : run.force
  for (const error of run.mode === 'full' ? explainShortfall(run, outcome) : []) {
    if (isError) findings.errors.push(error)
    else
      findings.warnings.push({
        code: 'W_NOT_TRANSLATED',
        message: describeError(error),
        file: error.file,
        line: error.line,
      })
  }
}

export const describeLag = (fileExists: boolean): string =>
  fileExists ? 'it has to catch up with its source or its record' : 'it has to be written from its record'

export function reportTranslation(
  run: Run,
  target: Target,
  update: TranslationUpdate,
  findings: Diagnostics,
): TranslationResult {
  const { plan, sent, state, isSaved } = update
  const { source, file, guide } = target
  findings.warnings.push(...(state.loaded?.warnings ?? []), ...update.warnings)
  reportOutcome(
    run,
    {
      source: source.file,
      file,
      noun: 'cue',
      requests: plan.requests,
      missing: plan.missing.length,
      sent,
      lag: plan.isFileCurrent
        ? isSaved
          ? undefined
          : state.repair
        : describeLag(state.loaded !== undefined),
      toScript: () => toTranslationInput(plan, source.locale, guide),
    },
    findings,
  )

  const tally = (counts: (entry: Entry) => unknown): number =>
    plan.slots.filter(({ entry }) => counts(entry)).length
  return {
    translated: sent?.translated ?? 0,
    pending: plan.requests.length,
    missing: plan.missing.length,
    drafts: tally((entry) => entry.draft && showsEngineText(entry)),
    edited: tally(({ edit, extra }) => edit ?? extra.length),
    flagged: tally(({ review }) => review !== undefined),
  }
}
