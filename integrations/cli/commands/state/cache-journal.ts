// `cache apply` and `cache rollback`.
import {
  applySavedPlan,
  type MatchPlacement,
  rollBack,
} from '../../../../src/operations/video-library/index.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'
import { openQuestions } from '../../questions.ts'
import { printPlacements } from '../media/match-table.ts'

export interface ApplyFlags {
  yes?: boolean
  force?: boolean
  confidence?: number
}

async function askToApply(
  placements: MatchPlacement[],
  { terminal, signal }: CommandContext,
): Promise<boolean> {
  printPlacements(placements, true, terminal)
  const questions = openQuestions(signal)
  try {
    return await questions.ask('Apply this?', 'no', (answer) => /^y/i.test(answer))
  } finally {
    questions.close()
  }
}

export async function runCacheApply(
  { yes, force, confidence }: ApplyFlags,
  context: CommandContext,
): Promise<CommandResult<'cache'>> {
  const { terminal, signal, isJson } = context
  const shouldAsk = !yes && !isJson && process.stdin.isTTY
  const placements = await applySavedPlan({
    cwd: process.cwd(),
    minConfidence: confidence,
    force,
    confirm: shouldAsk ? (planned) => askToApply(planned, context) : undefined,
    signal,
  })
  if (!placements) return {}
  printPlacements(placements, false, terminal)
  const errors = placements.flatMap(({ error }) => error ?? [])
  for (const error of errors) terminal.error(error)
  const applied = placements.length - errors.length
  if (applied > 0) terminal.note('"cuesmith cache rollback" undoes this.')
  const items = placements.map(({ intent, error }) => ({ id: intent.source, ...toOutcome(error) }))
  return { data: { applied, failed: errors.length, items }, error: applied === 0 ? errors[0] : undefined }
}

export async function runCacheRollback(
  { force }: { force?: boolean },
  { terminal, signal, warn }: CommandContext,
): Promise<CommandResult<'cache'>> {
  terminal.progress.update('Undoing')
  const { command, paths, warnings } = await rollBack({ cwd: process.cwd(), force, signal })
  warnings.forEach(warn)
  terminal.success(`Undid ${count(paths.length, 'change')} of the last "${command}".`)
  return { data: { rolled_back: paths.length } }
}
