// Undoes the last batch of the journal. Each change is judged by the state of its files, so it does not
// matter where the command stopped, or where an earlier rollback did.
import { mkdir, readFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { exists, removeFile, removeFolder, unlessMissing, writeAtomic } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import { type Batch, type Change, readBatches, removeBatch } from '../../fs/journal.ts'
import { withLock } from '../../fs/lock.ts'
import { isSameEntry, moveWithoutReplacing } from '../../fs/move.ts'
import { hashOf } from '../../fs/write-journalled.ts'
import { keepBackup } from '../../inputs/outputs.ts'
import { probe } from '../../media/probe.ts'
import { inMuxedOrder, layoutOf } from '../../media/remux.ts'
import { locksFolder } from '../../store/record-files.ts'
import { count } from '../../text/words.ts'
import { rewriteVideo, withVideo } from './rewrite-video.ts'

/** What undoing one change takes. With a `doubt` it needs `--force`, and without `undo` not even that helps. */
interface Step {
  path: string
  doubt?: string
  undo?: () => Promise<unknown>
}

interface RolledBack {
  command: string
  paths: string[]
  /** What `--force` had to leave. */
  left: { path: string; why: string }[]
}

const CHANGED = 'it has been changed since'

async function planRemux(
  change: Change & { op: 'remux' },
  batch: Batch,
  signal: AbortSignal,
): Promise<Step | undefined> {
  const { path, hash, before, streams, saved } = change
  const now = (await exists(path)) ? layoutOf(await probe(path, path, signal)) : undefined
  if (now === before) return undefined
  // The streams of any other file need not be where the journal has them.
  if (now !== hash) return { path, doubt: now === undefined ? 'it is gone' : CHANGED }
  const undo = (): Promise<void> =>
    withVideo(path, signal, (video) =>
      rewriteVideo(video, { signal }, async () => {
        const copy = saved === undefined ? undefined : join(batch.folder, saved)
        const theirs = copy === undefined ? undefined : await probe(copy, copy, signal)
        const parts = streams.map(({ index, isSaved }) => {
          const stream = (isSaved ? theirs : video.probe)?.streams[index]
          if (!stream)
            throw new CuesmithError('E_RECORD', 'The journal names a stream that is not there.', {
              file: path,
            })
          return { path: (isSaved && copy) || path, stream }
        })
        return { parts: inMuxedOrder(parts) }
      }),
    )
  return { path, undo }
}

async function planStep(change: Change, batch: Batch, signal: AbortSignal): Promise<Step | undefined> {
  if (change.op === 'scratch') return undefined
  if (change.op === 'remux') return planRemux(change, batch, signal)
  const { path, hash } = change
  const content = await unlessMissing(readFile(path))
  const doubt = content && hashOf(content) !== hash ? CHANGED : undefined
  // Even by force, what a person has made of a file is not thrown away.
  const setAside = async (): Promise<unknown> => content && doubt && keepBackup(path, content)

  if (change.op === 'create')
    return content && { path, doubt, undo: () => setAside().then(() => removeFile(path)) }
  if (change.op === 'replace') {
    const before = await readFile(join(batch.folder, change.saved))
    return content?.equals(before)
      ? undefined
      : { path, doubt, undo: () => setAside().then(() => writeAtomic(path, before, { durable: true })) }
  }
  const { from } = change
  const original = (await isSameEntry(from, path)) ? undefined : await unlessMissing(readFile(from))
  if (!content) return original ? undefined : { path, doubt: 'it is gone' }
  // A crash may leave a move with both names.
  if (original)
    return hashOf(original) === hash
      ? doubt
        ? undefined
        : { path, undo: () => removeFile(path) }
      : { path, doubt: `its old name, ${from}, is in use` }
  return {
    path,
    doubt,
    undo: () => mkdir(dirname(from), { recursive: true }).then(() => moveWithoutReplacing(path, from)),
  }
}

async function undoBatch(batch: Batch, force: boolean, signal: AbortSignal): Promise<RolledBack> {
  const steps: Step[] = []
  for (const change of batch.changes.toReversed()) {
    const step = await planStep(change, batch, signal)
    if (step) steps.push(step)
  }
  const doubts = steps.filter(({ doubt }) => doubt)
  if (doubts.length > 0 && !force) {
    const lines = doubts.slice(0, 10).map(({ path, doubt }) => `\n  ${path}: ${doubt}`)
    throw new CuesmithError(
      'E_FILE_OPERATION_FAILED',
      `Nothing was undone, because of ${count(doubts.length, 'file')}:${lines.join('')}`,
      {
        hint: 'With --force, the rest is undone. A changed file is then moved back or kept as .backup, and nothing is overwritten.',
      },
    )
  }
  for (const change of batch.changes) if (change.op === 'scratch') await removeFolder(change.path)
  for (const { undo } of steps) {
    signal.throwIfAborted()
    await undo?.()
  }
  const left: RolledBack['left'] = []
  for (const { path, doubt = '' } of steps.filter(({ undo }) => !undo)) {
    // The tracks that were dropped from it exist nowhere else.
    const saved = batch.changes.flatMap(
      (change) => (change.op === 'remux' && change.path === path && change.saved) || [],
    )[0]
    const folder = (await exists(dirname(path))) ? dirname(path) : userStateDir()
    const kept =
      saved &&
      (await keepBackup(join(folder, `${basename(path)}.mks`), await readFile(join(batch.folder, saved))))
    left.push({ path, why: kept ? `${doubt}; the tracks that were dropped from it are in ${kept}` : doubt })
  }
  await removeBatch(batch)
  return { command: batch.command, paths: steps.filter(({ undo }) => undo).map(({ path }) => path), left }
}

/** `root` is the project or folder that the user is in. */
export function rollBack(root: string, force: boolean, signal: AbortSignal): Promise<RolledBack> {
  async function undoLast(): Promise<RolledBack> {
    for await (const batch of readBatches(root)) return undoBatch(batch, force, signal)
    throw new CuesmithError('E_FILE_NOT_FOUND', 'There is nothing to undo.', {
      hint: 'Run it from the folder that the command was run in, or from one that holds the files.',
    })
  }
  return withLock(locksFolder(userStateDir()), 'rollback', undoLast, { signal })
}
