// Renames, copies or moves matched subtitles, and never overwrites a file.
import { lstat, readdir, readFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { CuesmithError, notFound, toCuesmithError } from '../../errors.ts'
import { unlessMissing, writeAtomic } from '../../fs/files.ts'
import type { Change, Journal } from '../../fs/journal.ts'
import { moveWithoutReplacing } from '../../fs/move.ts'
import { hashOf } from '../../fs/write-journalled.ts'
import { inChunks } from '../../text/chunks.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { foldName } from '../../text/paths.ts'

/** Where one subtitle should go. Paths are absolute. */
export interface PlacementRequest {
  kind: 'rename' | 'copy' | 'move'
  source: string
  /** The bytes in base64 of an archive's entry, which is not on the disk. */
  content?: string
  hash: string
  folder: string
  /** The new name is `stem`, then a number if the name is in use, then `ending`. */
  stem: string
  ending: string
  backup: boolean
}

export interface Placement<T extends PlacementRequest = PlacementRequest> {
  intent: T
  target: string
  /** The subtitle has that name already, or a file with the same content has. */
  isDone: boolean
  /** Where a copy of the source is kept. */
  backup?: string
  error?: CuesmithError
}

/** A file that is on the disk, or that an earlier placement will put there. */
interface Occupant {
  path: string
  hash?: string
}

/** Returns a folder's files by folded name. Placements add their targets to the same map. */
type FolderIndex = (folder: string) => Promise<Map<string, Occupant[]>>

/** Spreading more arguments than this into one call risks a stack overflow. */
const CHANGES_PER_CALL = 5000

/** Names are folded as by a disk that ignores case and Unicode forms, since the files may be copied to one. */
async function indexFolder(folder: string): Promise<Map<string, Occupant[]>> {
  const names = (await unlessMissing(readdir(folder))) ?? []
  const files = names.map((name): Occupant => ({ path: join(folder, name) }))
  return groupBy(files, ({ path }) => foldName(basename(path)))
}

async function hashOfOccupant(occupant: Occupant): Promise<string> {
  return (occupant.hash ??= await readFile(occupant.path).then(hashOf, () => ''))
}

/** Whether another file, with other content, has the name that the subtitle would get with `infix`. */
async function isNameTaken(
  filesIn: FolderIndex,
  { folder, stem, ending, source, hash }: PlacementRequest,
  infix: string,
): Promise<boolean> {
  const occupants = (await filesIn(folder)).get(foldName(stem + infix + ending)) ?? []
  for (const occupant of occupants)
    if (occupant.path !== source && (await hashOfOccupant(occupant)) !== hash) return true
  return false
}

/**
 * Tries the names with no number, `.1`, `.2` and so on, and reserves the first that is free, also for
 * `partner`. It stops early, with `isDone`, at a name that holds the same content already.
 */
async function reserveName(
  filesIn: FolderIndex,
  { folder, stem, ending, source, hash }: PlacementRequest,
  partner?: PlacementRequest,
): Promise<{ path: string; isDone: boolean }> {
  const files = await filesIn(folder)
  for (let number = 0; ; number++) {
    const infix = number === 0 ? '' : `.${number}`
    if (partner && (await isNameTaken(filesIn, partner, infix))) continue
    const path = join(folder, stem + infix + ending)
    const key = foldName(basename(path))
    const occupants = files.get(key) ?? []
    if (occupants.some((occupant) => occupant.path === source && source.normalize() === path.normalize()))
      return { path: source, isDone: true }
    const others = occupants.filter((occupant) => occupant.path !== source)
    for (const other of others)
      if ((await hashOfOccupant(other)) === hash) return { path: other.path, isDone: true }
    if (others.length > 0) continue
    files.set(key, [...occupants, { path, hash }])
    return { path, isDone: false }
  }
}

/** Returns undefined if an identical backup exists. */
async function reserveBackup(filesIn: FolderIndex, intent: PlacementRequest): Promise<string | undefined> {
  const name = { folder: dirname(intent.source), stem: basename(intent.source), ending: '.backup' }
  const { path, isDone } = await reserveName(filesIn, { ...intent, ...name })
  return isDone ? undefined : path
}

/** Chooses each subtitle's new name, and changes nothing. */
export async function planPlacements<T extends PlacementRequest>(intents: T[]): Promise<Placement<T>[]> {
  const filesIn = memoise(indexFolder)
  // A VobSub is an .idx and a .sub file with one stem, so both need the same number.
  const bySource = new Map(intents.map((intent) => [foldName(intent.source), intent]))
  const partnerOf = ({ source }: PlacementRequest): PlacementRequest | undefined =>
    /\.(?:idx|sub)$/i.test(source)
      ? bySource.get(foldName(source).replace(/...$/, (extension) => (extension === 'idx' ? 'sub' : 'idx')))
      : undefined
  // Subtitles that have the right name already go first, so that they keep it in their new folder.
  const hasName = ({ source, stem, ending }: PlacementRequest): number =>
    Number(basename(source) === stem + ending)

  const placements: Placement<T>[] = []
  for (const intent of intents.toSorted((a, b) => hasName(b) - hasName(a))) {
    const { path: target, isDone } = await reserveName(filesIn, intent, partnerOf(intent))
    const isCopy = intent.kind === 'copy'
    const backup = intent.backup && !isDone && !isCopy ? await reserveBackup(filesIn, intent) : undefined
    // On a disk that ignores case, a copy whose name differs only in case would be the source itself.
    const isOntoItself = isCopy && foldName(target) === foldName(intent.source)
    placements.push({ intent, target, isDone: isDone || isOntoItself, backup })
  }
  return placements
}

async function place({ intent: { kind, source, content, hash }, target, backup }: Placement): Promise<void> {
  const bytes = content === undefined ? await unlessMissing(readFile(source)) : Buffer.from(content, 'base64')
  if (!bytes) throw notFound(source)
  if (hashOf(bytes) !== hash)
    throw new CuesmithError('E_FILE_OPERATION_FAILED', 'The file has changed since it was matched.', {
      file: source,
      hint: 'Match it again.',
    })
  // A relative link would break in another folder. Renaming it within its own folder is safe.
  if (kind === 'move' && (await lstat(source)).isSymbolicLink())
    throw new CuesmithError(
      'E_FILE_OPERATION_FAILED',
      'It is a link, which may not lead to its file from another folder.',
      { file: source, hint: 'Use --copy.' },
    )
  if (backup !== undefined) await writeAtomic(backup, bytes, { exclusive: true, durable: true })
  await (kind === 'copy'
    ? writeAtomic(target, bytes, { exclusive: true, durable: true })
    : moveWithoutReplacing(source, target))
}

/**
 * Writes all placements to the journal, and then carries them out. Pass none that `isDone`. One that
 * fails is returned with an `error`, and does not stop the others.
 */
export async function applyPlacements<T extends PlacementRequest>(
  placements: Placement<T>[],
  journal: Journal,
  signal: AbortSignal,
): Promise<Placement<T>[]> {
  const changes = placements.flatMap(({ intent: { kind, source, hash }, target, backup }): Change[] => [
    ...(backup === undefined ? [] : [{ op: 'create' as const, path: backup, hash }]),
    kind === 'copy' ? { op: 'create', path: target, hash } : { op: 'move', path: target, hash, from: source },
  ])
  for (const chunk of inChunks(changes, CHANGES_PER_CALL)) await journal.record(...chunk)
  const applied: Placement<T>[] = []
  for (const placement of placements) {
    signal.throwIfAborted()
    try {
      await place(placement)
      applied.push(placement)
    } catch (error) {
      applied.push({ ...placement, error: toCuesmithError(error, placement.intent.source) })
    }
  }
  return applied
}
