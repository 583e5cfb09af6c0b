// `cuesmith cache rollback`: undoes the last batch of the journal. What to do about each change is decided
// from the current state of its files, so it also works after an interrupted command or rollback.
import { mkdir, readFile } from 'node:fs/promises'
import { basename, dirname, join, relative } from 'node:path'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { exists, removeFile, removeFolder, unlessMissing, writeAtomic } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import { type Batch, type Change, readBatches, removeBatch } from '../../fs/journal.ts'
import { withLock } from '../../fs/lock.ts'
import { isSameEntry, moveWithoutReplacing } from '../../fs/move.ts'
import { hashOf } from '../../fs/write-journalled.ts'
import { keepBackup } from '../../inputs/outputs.ts'
import { probe } from '../../media/probe.ts'
import { inMuxedOrder, hashStreamList } from '../../media/remux.ts'
import { findRoot } from '../../project/config/locate.ts'
import { locksFolder } from '../../store/record-files.ts'
import { count } from '../../text/words.ts'
import { rewriteVideo, withLockedVideo } from './rewrite-video.ts'

export interface RollbackOptions {
  cwd: string
  /** Undo what can be undone, even if files have changed since. */
  force?: boolean
  signal: AbortSignal
}

export interface RollbackResult {
  /** The command that was undone. */
  command: string
  /** The file of each change that was undone. */
  paths: string[]
  /** One for each change that `force` had to leave. */
  warnings: Warning[]
}

/** How to undo one change. */
interface Step {
  path: string
  /** Why it is not safe to undo. A step with a conflict needs `force`. */
  conflict?: string
  /** Undefined if not even `force` can undo it. */
  undo?: () => Promise<unknown>
}

type ChangeOf<Op extends Change['op']> = Extract<Change, { op: Op }>

const CHANGED = 'it has been changed since'
const GONE = 'it is gone'
const MAX_LISTED_FILES = 10

function restoreStreams(
  { path, streams, saved }: ChangeOf<'remux'>,
  batch: Batch,
  signal: AbortSignal,
): Promise<void> {
  return withLockedVideo(path, signal, (video) =>
    rewriteVideo(video, { signal }, async () => {
      const backup = saved === undefined ? undefined : join(batch.folder, saved)
      const backupProbe = backup === undefined ? undefined : await probe(backup, backup, signal)
      const parts = streams.map(({ index, isSaved }) => {
        const stream = (isSaved ? backupProbe : video.probe)?.streams[index]
        if (!stream)
          throw new CuesmithError('E_RECORD', 'The journal names a stream that is not there.', { file: path })
        return { path: (isSaved && backup) || path, stream }
      })
      return { parts: inMuxedOrder(parts) }
    }),
  )
}

async function planRemuxUndo(
  change: ChangeOf<'remux'>,
  batch: Batch,
  signal: AbortSignal,
): Promise<Step | undefined> {
  const { path, hash, before } = change
  if (!(await exists(path))) return { path, conflict: GONE }
  const layout = hashStreamList(await probe(path, path, signal))
  if (layout === before) return undefined
  // The journal's stream numbers are only valid for the file that the command left.
  if (layout !== hash) return { path, conflict: CHANGED }
  return { path, undo: () => restoreStreams(change, batch, signal) }
}

async function planWriteUndo(
  change: ChangeOf<'create' | 'replace'>,
  batch: Batch,
): Promise<Step | undefined> {
  const { path, hash } = change
  const content = await unlessMissing(readFile(path))
  const before = change.op === 'replace' ? await readFile(join(batch.folder, change.saved)) : undefined
  const isUndone = before ? content?.equals(before) : !content
  if (isUndone) return undefined
  const isEdited = content !== undefined && hashOf(content) !== hash
  async function undo(): Promise<void> {
    // Even with `force`, a person's edits are not thrown away.
    if (isEdited) await keepBackup(path, content)
    await (before ? writeAtomic(path, before, { durable: true }) : removeFile(path))
  }
  return { path, conflict: isEdited ? CHANGED : undefined, undo }
}

async function planMoveUndo({ path, hash, from }: ChangeOf<'move'>): Promise<Step | undefined> {
  const atNewName = await unlessMissing(readFile(path))
  const atOldName = (await isSameEntry(from, path)) ? undefined : await unlessMissing(readFile(from))
  if (!atNewName) return atOldName ? undefined : { path, conflict: GONE }
  const isEdited = hashOf(atNewName) !== hash
  if (!atOldName) {
    const undo = async (): Promise<void> => {
      await mkdir(dirname(from), { recursive: true })
      await moveWithoutReplacing(path, from)
    }
    return { path, conflict: isEdited ? CHANGED : undefined, undo }
  }
  if (hashOf(atOldName) !== hash) return { path, conflict: `its old name, ${from}, is in use` }
  // A crash during a move can leave the file under both names. The new one goes, unless it has other content.
  return isEdited ? undefined : { path, undo: () => removeFile(path) }
}

/** Returns undefined if there is nothing to undo, because the change was never made or is undone already. */
async function planUndo(change: Change, batch: Batch, signal: AbortSignal): Promise<Step | undefined> {
  if (change.op === 'scratch') return undefined
  if (change.op === 'remux') return planRemuxUndo(change, batch, signal)
  if (change.op === 'move') return planMoveUndo(change)
  return planWriteUndo(change, batch)
}

function refuseConflicts(steps: Step[]): void {
  const conflicts = steps.filter(({ conflict }) => conflict)
  if (conflicts.length === 0) return
  const lines = conflicts.slice(0, MAX_LISTED_FILES).map(({ path, conflict }) => `\n  ${path}: ${conflict}`)
  throw new CuesmithError(
    'E_FILE_OPERATION_FAILED',
    `Nothing was undone, because of ${count(conflicts.length, 'file')}:${lines.join('')}`,
    {
      hint: 'With --force, the rest is undone. A changed file is then moved back or kept as .backup, and nothing is overwritten.',
    },
  )
}

/**
 * Copies the tracks that were dropped from a video out of the batch, which is about to be deleted and has
 * the only copy. Returns the new file, or undefined if no track was dropped.
 */
async function rescueDroppedTracks(video: string, batch: Batch): Promise<string | undefined> {
  const [saved] = batch.changes.flatMap(
    (change) => (change.op === 'remux' && change.path === video && change.saved) || [],
  )
  if (saved === undefined) return undefined
  const folder = (await exists(dirname(video))) ? dirname(video) : userStateDir()
  return keepBackup(join(folder, `${basename(video)}.mks`), await readFile(join(batch.folder, saved)))
}

async function undoBatch(batch: Batch, { cwd, force, signal }: RollbackOptions): Promise<RollbackResult> {
  const steps: Step[] = []
  for (const change of batch.changes.toReversed()) {
    const step = await planUndo(change, batch, signal)
    if (step) steps.push(step)
  }
  if (!force) refuseConflicts(steps)
  for (const change of batch.changes) if (change.op === 'scratch') await removeFolder(change.path)
  for (const { undo } of steps) {
    signal.throwIfAborted()
    await undo?.()
  }
  const warnings: Warning[] = []
  for (const { path, conflict } of steps.filter(({ undo }) => !undo)) {
    const rescued = await rescueDroppedTracks(path, batch)
    const note = rescued === undefined ? '' : `; the tracks that were dropped from it are in ${rescued}`
    warnings.push(
      createWarning('W_NOT_UNDONE', `Not undone: ${conflict}${note}.`, { file: relative(cwd, path) }),
    )
  }
  await removeBatch(batch)
  return { command: batch.command, paths: steps.filter(({ undo }) => undo).map(({ path }) => path), warnings }
}

export function rollBack(options: RollbackOptions): Promise<RollbackResult> {
  async function undoLast(): Promise<RollbackResult> {
    for await (const batch of readBatches(findRoot(options.cwd).root)) return undoBatch(batch, options)
    throw new CuesmithError('E_FILE_NOT_FOUND', 'There is nothing to undo.', {
      hint: 'Run it from the folder that the command was run in, or from one that holds the files.',
    })
  }
  return withLock(locksFolder(userStateDir()), 'rollback', undoLast, { signal: options.signal })
}
