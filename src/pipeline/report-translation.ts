// Puts the outcome of one translation into words and numbers.
import { createWarning, CuesmithError, describeError } from '../errors.ts'
import type { Entry } from '../store/translation-record.ts'
import { formatClock } from '../subtitles/clock.ts'
import { plainText } from '../subtitles/cues.ts'
import { count, quote } from '../text/words.ts'
import type { Slot } from './plan/advance-timeline.ts'
import { groupBy } from '../text/group-by.ts'
import type { Reason } from './plan/plan-translation.ts'
import { showsMachineText } from './plan/wording.ts'
import type { Findings, TranslationResult } from './results.ts'
import type { Run } from './run.ts'
import type { Target, TranslationUpdate } from './update-translation.ts'

const REASONS: Record<Reason, string> = {
  new: 'new',
  changed: 'changed',
  draft: 'drafts to replace',
  forced: 'forced',
}
const NAMED_REFUSALS = 5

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

function refusalError({ source, loaded, file }: Target, { cue }: Slot, reason: string): CuesmithError {
  const separator = loaded.document.format === 'srt' ? ',' : '.'
  const times = `${formatClock(cue.startMs, separator)} --> ${formatClock(cue.endMs, separator)}`
  return new CuesmithError(
    'E_AI_SERVICE',
    `${quote(plainText(cue.content))} was not translated: ${reason}.`,
    {
      file: source.file,
      line: cue.line,
      hint: `Build again to retry, or write that cue yourself in ${file} with the times ${times}. If the file does not exist, create it with that cue alone.`,
    },
  )
}

/** Why cues that a run should have translated are not. */
function explainShortfall(run: Run, target: Target, { plan, sent }: TranslationUpdate): CuesmithError[] {
  const { file } = target
  const lack = `${count(plan.missing.length || (sent?.plan.requests.length ?? 0) - (sent?.translated ?? 0), 'cue')} could not be translated`
  if (sent?.error)
    return [
      new CuesmithError(sent.error.code, `${lack}. ${sent.error.message}`, {
        file,
        hint: sent.error.hint,
        cause: sent.error,
      }),
    ]
  const refusals = [...(sent?.refused ?? [])]
    .sort(([a], [b]) => a - b)
    .flatMap(([index, reason]) => {
      const slot = sent?.plan.slots[index]
      return slot ? refusalError(target, slot, reason) : []
    })
  if (refusals.length > NAMED_REFUSALS) {
    const others = count(refusals.length - NAMED_REFUSALS, 'more cue')
    return [
      ...refusals.slice(0, NAMED_REFUSALS),
      new CuesmithError('E_AI_SERVICE', `${others} met the same fate.`, { file }),
    ]
  }
  if (refusals.length > 0 || plan.missing.length === 0) return refusals
  if (run.translator)
    return [
      new CuesmithError('E_STALE', `${lack}: the source changed during the build.`, {
        file,
        hint: 'Build again.',
      }),
    ]
  const hint = `Set "engine" in the configuration, or supply ${file} yourself.`
  return [new CuesmithError('E_CONFIG', `${lack}: no engine is configured.`, { file, hint })]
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

  for (const index of sent?.unchanged ?? []) {
    const cue = sent?.plan.slots[index]?.cue
    const message = `${quote(plainText(cue?.content ?? []))} came back the same twice and stays so in ${file}. Correct it there if it should not.`
    findings.warnings.push(
      createWarning('W_UNCHANGED', message, { file: target.source.file, line: cue?.line }),
    )
  }
  // Drafts count as translated, so failing to improve on them fails no build.
  const isError = plan.missing.length > 0 ? run.project.config.onMissing === 'error' : run.force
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
