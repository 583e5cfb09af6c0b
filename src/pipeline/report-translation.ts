// Puts the outcome of one translation into words and numbers.
import { CuesmithError, describeError } from '../errors.ts'
import type { Entry } from '../store/translation-record.ts'
import { count } from '../text/words.ts'
import { groupBy } from '../text/group-by.ts'
import type { Reason } from './plan/plan-translation.ts'
import { showsMachineText } from './plan/wording.ts'
import { errorsOfSent, warningsOfSent } from './report-sent.ts'
import { type Findings, NoEngineError, type TranslationResult } from './results.ts'
import type { Run } from './run.ts'
import { toScript } from './translate-cues.ts'
import type { Target, TranslationUpdate } from './update-translation.ts'

const REASONS: Record<Reason, string> = {
  new: 'new',
  changed: 'changed',
  draft: 'drafts to replace',
  glossary: 'with a changed glossary term',
  forced: 'forced',
}

function whyStale({ state, plan }: TranslationUpdate, run: Run): string | undefined {
  const requests = plan.requests.filter(
    ({ reason }) => reason !== 'draft' || plan.missing.length > 0 || run.countsDrafts,
  )
  if (requests.length > 0) {
    const reasons = [...groupBy(requests, ({ reason }) => reason)].map(
      ([reason, { length }]) => `${length} ${REASONS[reason]}`,
    )
    return `${count(requests.length, 'cue')} to translate (${reasons.join(', ')})`
  }
  if (!plan.isFileCurrent)
    return state.loaded
      ? 'it has to catch up with its source or its record'
      : 'it has to be written from its record'
  return state.repair
}

/** Why cues that a run should have translated are not. */
function explainShortfall(
  run: Run,
  { source, file }: Target,
  { plan, sent }: TranslationUpdate,
): CuesmithError[] {
  const errors = sent ? errorsOfSent(sent, { source: source.file, file, retry: 'Build again' }) : []
  if (errors.length > 0 || plan.missing.length === 0) return errors
  const lack = `${count(plan.missing.length, 'cue')} could not be translated`
  if (run.translator)
    return [
      new CuesmithError('E_STALE', `${lack}: the source changed during the build.`, {
        file,
        hint: 'Build again.',
      }),
    ]
  const hint = `Set "engine" in the configuration, or supply ${file} yourself.`
  return [new NoEngineError('E_CONFIG', `${lack}: no engine is configured.`, { file, hint })]
}

export function reportTranslation(
  run: Run,
  target: Target,
  update: TranslationUpdate,
  findings: Findings,
): TranslationResult {
  const { plan, sent, state } = update
  const { file } = target
  findings.warnings.push(...(state.loaded?.warnings ?? []), ...update.warnings)
  const reason = whyStale(update, run)
  if (reason !== undefined) findings.stale.push({ file, reason })

  if (sent) findings.warnings.push(...warningsOfSent(sent, { source: target.source.file, file }))
  if (run.translator && plan.requests.length > 0)
    run.onEstimate?.(run.translator.estimate(toScript(plan, target.source.locale, target.guide)), file)
  // Drafts count as translated, so failing to improve on them fails no build.
  const isWanting = plan.requests.some((request) => request.reason !== 'draft')
  const isError = isWanting ? run.project.config.onMissing === 'error' : run.force
  for (const error of run.mode === 'full' ? explainShortfall(run, target, update) : []) {
    if (isError) findings.errors.push(error)
    else
      findings.warnings.push({
        code: 'W_NOT_TRANSLATED',
        message: describeError(error),
        file: error.file,
        line: error.line,
      })
  }

  const tally = (counts: (entry: Entry) => unknown): number =>
    plan.slots.filter(({ entry }) => counts(entry)).length
  return {
    translated: sent?.translated ?? 0,
    pending: plan.requests.length,
    missing: plan.missing.length,
    drafts: tally((entry) => entry.draft && showsMachineText(entry)),
    edited: tally(({ edit, extra }) => edit ?? extra.length),
    flagged: tally(({ review }) => review !== undefined),
  }
}
