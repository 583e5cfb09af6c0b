// Gives matched subtitles their new names, without ever taking a name that is in use.
import { lstat, readdir, readFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { CuesmithError, notFound, toCuesmithError } from '../../errors.ts'
import { unlessMissing, writeAtomic } from '../../fs/files.ts'
import type { Change, Journal } from '../../fs/journal.ts'
import { moveWithoutReplacing } from '../../fs/move.ts'
import { hashOf } from '../../fs/write-journalled.ts'
import { inChunks } from '../../text/chunks.ts'
import { memoise } from '../../text/memoise.ts'
import { foldName } from '../../text/paths.ts'

/** What is wanted for one subtitle. Paths are absolute. */
export interface Intent {
  kind: 'rename' | 'copy' | 'move'
  source: string
  /** For an archive's entry, which is no file: its bytes in base64. */
  content?: string
  hash: string
  folder: string
  /** The new name is the stem, a number if it needs one, and the ending. */
  stem: string
  ending: string
  backup: boolean
}

export interface Placement<T extends Intent = Intent> {
  intent: T
  target: string
  /** It has that name already, or a file with the same content has. */
  isDone: boolean
  backup?: string
  error?: CuesmithError
}

/** Names are compared as a disk that ignores case and accents' forms would, since the files may be copied to one. */
export async function planPlacements<T extends Intent>(intents: T[]): Promise<Placement<T>[]> {
  type Holder = { path: string; hash?: string }
  const holdersIn = memoise(async (folder) => {
    const holders = new Map<string, Holder[]>()
    for (const name of (await unlessMissing(readdir(folder))) ?? [])
      holders.set(foldName(name), [...(holders.get(foldName(name)) ?? []), { path: join(folder, name) }])
    return holders
  })
  const hashNow = async (holder: Holder): Promise<string> =>
    (holder.hash ??= await readFile(holder.path).then(hashOf, () => ''))

  async function isTakenFrom(
    { folder, stem, ending, source, hash }: Intent,
    number: string,
  ): Promise<boolean> {
    const there = (await holdersIn(folder)).get(foldName(stem + number + ending)) ?? []
    for (const holder of there) if (holder.path !== source && (await hashNow(holder)) !== hash) return true
    return false
  }

  // A VobSub is two files that are found by having one name, so both need the same number.
  const bySource = new Map(intents.map((intent) => [foldName(intent.source), intent]))
  const partnerOf = ({ source }: Intent): Intent | undefined =>
    /\.(?:idx|sub)$/i.test(source)
      ? bySource.get(foldName(source).replace(/...$/, (extension) => (extension === 'idx' ? 'sub' : 'idx')))
      : undefined

  /** The first of the names that is free, or else holds this very content. */
  async function claim(
    folder: string,
    nameFor: (number: string) => string,
    { source, hash }: Intent,
    partner?: Intent,
  ): Promise<{ path: string; isDone: boolean }> {
    const holders = await holdersIn(folder)
    for (let number = 0; ; number++) {
      const infix = number === 0 ? '' : `.${number}`
      if (partner && (await isTakenFrom(partner, infix))) continue
      const path = join(folder, nameFor(infix))
      const there = holders.get(foldName(basename(path))) ?? []
      if (there.some((holder) => holder.path === source && source.normalize() === path.normalize()))
        return { path: source, isDone: true }
      const others = there.filter((holder) => holder.path !== source)
      for (const holder of others)
        if ((await hashNow(holder)) === hash) return { path: holder.path, isDone: true }
      if (others.length > 0) continue
      holders.set(foldName(basename(path)), [...there, { path, hash }])
      return { path, isDone: false }
    }
  }

  const placements: Placement<T>[] = []
  // One that has its name already keeps it in another folder.
  const isNamed = ({ source, stem, ending }: Intent): number => Number(basename(source) === stem + ending)
  for (const intent of intents.toSorted((a, b) => isNamed(b) - isNamed(a))) {
    const { source, folder, stem, ending, kind } = intent
    const { path: target, isDone } = await claim(
      folder,
      (number) => stem + number + ending,
      intent,
      partnerOf(intent),
    )
    const backup =
      intent.backup && !isDone && kind !== 'copy'
        ? await claim(dirname(source), (number) => `${basename(source)}${number}.backup`, intent)
        : undefined
    // A copy under another spelling of its own name would be the file itself on some disks.
    const isItself = kind === 'copy' && foldName(target) === foldName(source)
    placements.push({
      intent,
      target,
      isDone: isDone || isItself,
      backup: backup?.isDone ? undefined : backup?.path,
    })
  }
  return placements
}

/** A link's own name is moved only within its folder, where it still leads to the same file. */
async function place({ intent: { kind, source, content, hash }, target, backup }: Placement): Promise<void> {
  const bytes = content === undefined ? await unlessMissing(readFile(source)) : Buffer.from(content, 'base64')
  if (!bytes) throw notFound(source)
  if (hashOf(bytes) !== hash)
    throw new CuesmithError('E_FILE_OPERATION_FAILED', 'The file has changed since it was matched.', {
      file: source,
      hint: 'Match it again.',
    })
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

/** Journals all of them, and then makes them. One that fails gets its `error`, and the others go on. */
export async function applyPlacements(
  placements: Placement[],
  journal: Journal,
  signal: AbortSignal,
): Promise<void> {
  const due = placements.filter(({ isDone }) => !isDone)
  const changes = due.flatMap(({ intent: { kind, source, hash }, target, backup }): Change[] => [
    ...(backup === undefined ? [] : [{ op: 'create' as const, path: backup, hash }]),
    kind === 'copy' ? { op: 'create', path: target, hash } : { op: 'move', path: target, hash, from: source },
  ])
  // A call takes only so many arguments.
  for (const some of inChunks(changes, 5000)) await journal.record(...some)
  for (const placement of due) {
    signal.throwIfAborted()
    placement.error = await place(placement).then(
      () => undefined,
      (error: unknown) => toCuesmithError(error, placement.intent.source),
    )
  }
}
