// Carrying out a dry run, and undoing a batch.
import { relative } from 'node:path'
import { createWarning, CuesmithError } from '../../../../src/errors.ts'
import { exists } from '../../../../src/fs/files.ts'
import { openJournal } from '../../../../src/fs/journal.ts'
import { applyPlacements, planPlacements } from '../../../../src/operations/video-library/place.ts'
import {
  loadPlan,
  type PlannedItem,
  refresh,
  removePlan,
} from '../../../../src/operations/video-library/saved-plan.ts'
import { findRoot } from '../../../../src/project/config/locate.ts'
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

export async function runCacheApply(
  { yes, force, confidence = 0 }: ApplyFlags,
  { terminal, signal, isJson }: CommandContext,
): Promise<CommandResult<'cache'>> {
  const { root } = findRoot(process.cwd())
  const items: PlannedItem[] = []
  const changed = new Set<string>()
  for (const planned of (await loadPlan(root)).filter((item) => item.confidence >= confidence)) {
    const now = await refresh(planned)
    items.push(now.item)
    if (now.changed !== undefined) changed.add(relative('.', now.changed))
  }
  const due = (await planPlacements(items)).filter(({ isDone }) => !isDone)
  for (const {
    intent: { shownTarget },
    target,
  } of due)
    if (shownTarget !== undefined && shownTarget !== target && (await exists(shownTarget)))
      changed.add(relative('.', shownTarget))
  if (changed.size > 0 && !force) {
    const names = [...changed].slice(0, 10).map((name) => `\n  ${name}`)
    throw new CuesmithError(
      'E_STALE',
      `Nothing was done, because ${count(changed.size, 'file')} changed since the dry run:${names.join('')}`,
      {
        hint: 'Match again, or apply it even so with --force.',
      },
    )
  }
  if (!yes && !isJson && process.stdin.isTTY && due.length > 0) {
    printPlacements(due, true, terminal)
    const questions = openQuestions(signal)
    const isWanted = await questions
      .ask('Apply this?', 'no', (answer) => /^y/i.test(answer))
      .finally(() => questions.close())
    if (!isWanted) return {}
  }
  await applyPlacements(due, openJournal('match', root), signal)
  await removePlan(root)
  printPlacements(due, false, terminal)
  const errors = due.flatMap(({ error }) => error ?? [])
  for (const error of errors) terminal.error(error)
  if (due.length > errors.length) terminal.note('"cuesmith cache rollback" undoes this.')
  const results = due.map(({ intent, error }) => ({ id: intent.source, ...toOutcome(error) }))
  return {
    data: { applied: due.length - errors.length, failed: errors.length, items: results },
    error: errors.length === due.length ? errors[0] : undefined,
  }
}

export async function runCacheRollback(
  { force = false }: { force?: boolean },
  { terminal, signal, warn }: CommandContext,
): Promise<CommandResult<'cache'>> {
  const { rollBack } = await import('../../../../src/operations/video-library/rollback.ts')
  terminal.progress.update('Undoing')
  const { command, paths, left } = await rollBack(findRoot(process.cwd()).root, force, signal)
  for (const { path, why } of left)
    warn(createWarning('W_NOT_UNDONE', `Not undone: ${why}.`, { file: relative('.', path) }))
  terminal.success(`Undid ${count(paths.length, 'change')} of the last "${command}".`)
  return { data: { rolled_back: paths.length } }
}
