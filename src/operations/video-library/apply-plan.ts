// `cuesmith cache apply`: carries out the last dry run of `match`.
import { relative } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { exists } from '../../fs/files.ts'
import { openJournal } from '../../fs/journal.ts'
import { findRoot } from '../../project/config/locate.ts'
import { count } from '../../text/words.ts'
import { applyPlacements, planPlacements } from './place.ts'
import { loadPlan, type MatchPlacement, type PlannedItem, recheckItem, removePlan } from './saved-plan.ts'

export interface ApplyOptions {
  cwd: string
  /** From 0 to 100. A pair with less confidence is left alone. */
  minConfidence?: number
  /** Go on even if files have changed since the dry run. */
  force?: boolean
  /** Called before anything changes, if there is anything to change. */
  confirm?: (placements: MatchPlacement[]) => Promise<boolean>
  signal: AbortSignal
}

const MAX_LISTED_FILES = 10

/** Plans the saved items again, and lists the files that have changed since they were saved. */
async function replan(saved: PlannedItem[]): Promise<{ placements: MatchPlacement[]; changed: string[] }> {
  const items: PlannedItem[] = []
  const changed = new Set<string>()
  for (const item of saved) {
    const current = await recheckItem(item)
    items.push(current.item)
    if (current.changed !== undefined) changed.add(current.changed)
  }
  const placements = (await planPlacements(items)).filter(({ isDone }) => !isDone)
  for (const { intent, target } of placements) {
    const { shownTarget = target } = intent
    // Another file has taken the name that the dry run showed.
    if (shownTarget !== target && (await exists(shownTarget))) changed.add(shownTarget)
  }
  return { placements, changed: [...changed] }
}

export async function applySavedPlan({
  cwd,
  minConfidence = 0,
  force,
  confirm,
  signal,
}: ApplyOptions): Promise<MatchPlacement[] | undefined> {
  const { root } = findRoot(cwd)
  const saved = (await loadPlan(root)).filter(({ confidence }) => confidence >= minConfidence)
  const { placements, changed } = await replan(saved)
  if (changed.length > 0 && !force) {
    const lines = changed.slice(0, MAX_LISTED_FILES).map((path) => `\n  ${relative(cwd, path)}`)
    throw new CuesmithError(
      'E_STALE',
      `Nothing was done, because ${count(changed.length, 'file')} changed since the dry run:${lines.join('')}`,
      { hint: 'Match again, or apply it even so with --force.' },
    )
  }
  if (confirm && placements.length > 0 && !(await confirm(placements))) return undefined
  const applied = await applyPlacements(placements, openJournal('match', root), signal)
  await removePlan(root)
  return applied
}
