// `cache status`, `list`, `clear` and `prune`.
import {
  type ClearKind,
  clearState,
  describeState,
  pruneRecords,
} from '../../../../src/operations/cache/index.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { formatTable } from '../../table.ts'

export interface ClearFlags {
  type: ClearKind
}

type Result = Promise<CommandResult<'cache'>>

export async function runCacheStatus({ terminal, warn }: CommandContext): Result {
  const { folders, totals, cacheBytes, hasCache, hasJournal, warnings } = await describeState(process.cwd())
  const { records, cues, missing } = totals
  warnings.forEach(warn)
  const size = hasCache ? `${Math.ceil(cacheBytes / 1024).toLocaleString('en')} KiB` : 'empty'
  const rows = [
    ['Cache', `${folders.cache} (${size})`],
    ['Records', `${records}, with ${count(cues - missing, 'cue')} translated and ${missing} pending`],
    ['Journal', hasJournal ? folders.journal : 'none'],
  ]
  terminal.answer(formatTable([], rows))
  return {
    data: {
      path: folders.cache,
      exists: hasCache,
      size_bytes: cacheBytes,
      journal_present: hasJournal,
      records,
      total: cues,
      pending: missing,
      applied: cues - missing,
    },
  }
}

export async function runCacheList({ terminal, warn }: CommandContext): Result {
  const { entries, warnings } = await describeState(process.cwd())
  warnings.forEach(warn)
  const rows = entries.map(({ id, kind, summary }) => [id, kind, summary])
  if (rows.length > 0) terminal.answer(formatTable(['File', 'Kind', 'Holds'], rows))
  else terminal.note('Nothing is recorded or cached.')
  return {
    data: {
      entries: entries.map(({ id, kind, summary, writtenAt }) => ({
        id,
        kind,
        summary,
        created_at: Math.floor(writtenAt.getTime() / 1000),
      })),
    },
  }
}

export async function runCacheClear({ type }: ClearFlags, { terminal, warn }: CommandContext): Result {
  const { folders, removed, warnings } = await clearState(process.cwd(), type)
  const isJournal = type === 'journal'
  warnings.forEach(warn)
  terminal.success(`Removed ${count(removed, 'file')} from the ${isJournal ? 'journal' : 'cache'}.`)
  return {
    data: {
      removed,
      kind: type,
      cache_path: folders.cache,
      journal_path: folders.journal,
      cache_removed: !isJournal && removed > 0,
      journal_removed: isJournal && removed > 0,
    },
  }
}

export async function runCachePrune(
  { dryRun = false }: { dryRun?: boolean },
  { terminal, signal, warn }: CommandContext,
): Result {
  const { records, cues, warnings } = await pruneRecords(process.cwd(), { dryRun, signal })
  warnings.forEach(warn)
  for (const file of records) terminal.note(`  ${file}`)
  terminal.success(
    `${dryRun ? 'Would remove' : 'Removed'} ${count(records.length, 'record')}, and the work on ${count(cues, 'earlier cue')} from the others.`,
  )
  return { data: { dry_run: dryRun, removed_records: records, removed_cues: cues } }
}
