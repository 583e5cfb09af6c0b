import { createWarning } from '../../../../src/errors.ts'
import { pruneRecords } from '../../../../src/operations/cache/prune.ts'
import {
  clearState,
  describeState,
  locateState,
  type StateKind,
} from '../../../../src/operations/cache/state.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { formatTable } from '../../table.ts'

type Result = Promise<CommandResult<'cache'>>

export async function runCacheStatus({ terminal, warn }: CommandContext): Result {
  const place = locateState(process.cwd())
  const { entries, cacheBytes, hasCache, hasJournal, warnings } = await describeState(place)
  warnings.forEach(warn)
  const total = entries.reduce((sum, { cues }) => sum + cues, 0)
  const pending = entries.reduce((sum, { missing }) => sum + missing, 0)
  const records = entries.filter(({ kind }) => kind !== 'speech').length
  const rows = [
    [
      'Cache',
      `${place.cache} (${hasCache ? `${Math.ceil(cacheBytes / 1024).toLocaleString('en')} KiB` : 'empty'})`,
    ],
    ['Records', `${records}, with ${count(total - pending, 'cue')} translated and ${pending} pending`],
    ['Journal', hasJournal ? place.journal : 'none'],
  ]
  terminal.answer(formatTable([], rows))
  return {
    data: {
      path: place.cache,
      exists: hasCache,
      size_bytes: cacheBytes,
      journal_present: hasJournal,
      records,
      total,
      pending,
      applied: total - pending,
    },
  }
}

export async function runCacheList({ terminal, warn }: CommandContext): Result {
  const { entries, warnings } = await describeState(locateState(process.cwd()))
  warnings.forEach(warn)
  if (entries.length === 0) terminal.note('Nothing is recorded or cached.')
  else
    terminal.answer(
      formatTable(
        ['File', 'Kind', 'Holds'],
        entries.map(({ id, kind, summary }) => [id, kind, summary]),
      ),
    )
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

export async function runCacheClear(
  { type }: { type: StateKind | 'all' },
  { terminal, warn }: CommandContext,
): Result {
  const place = locateState(process.cwd())
  const isJournal = type === 'journal'
  const removed = await clearState(place, isJournal ? 'journal' : 'cache')
  if (type === 'all')
    warn(
      createWarning(
        'W_NOT_CLEARED',
        'The records and the journal cannot be made again, so they are kept. See "cache prune" and "--type journal".',
      ),
    )
  terminal.success(`Removed ${count(removed, 'file')} from the ${isJournal ? 'journal' : 'cache'}.`)
  const data = { removed, kind: type, cache_path: place.cache, journal_path: place.journal }
  return {
    data: { ...data, cache_removed: !isJournal && removed > 0, journal_removed: isJournal && removed > 0 },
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
