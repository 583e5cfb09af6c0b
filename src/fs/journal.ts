// A write-ahead log of changes to the user's files, which `cache rollback` undoes. It is in the user's state
// folder and not in a project, since it holds this machine's paths.
import { mkdir, open, readdir, readFile, rm } from 'node:fs/promises'
import { join, sep } from 'node:path'
import { z } from 'zod'
import { CuesmithError, messageOf } from '../errors.ts'
import { unlessMissing } from './files.ts'
import { userStateDir } from './folders.ts'

const VERSION = 1
const LOG = 'journal.jsonl'

const path = z.string()
/**
 * Paths are absolute. `hash` is of the content after the change (for a video, of its list of streams), and
 * `saved` names a file in the batch's folder.
 */
const changeSchema = z.discriminatedUnion('op', [
  z.object({ op: z.literal('create'), path, hash: z.string() }),
  z.object({ op: z.literal('replace'), path, hash: z.string(), saved: z.string() }),
  z.object({ op: z.literal('move'), path, hash: z.string(), from: path }),
  z.object({ op: z.literal('scratch'), path }),
  z.object({
    op: z.literal('remux'),
    path,
    hash: z.string(),
    before: z.string(),
    /** For each stream that the file had, in order: its index in the new file, or in `saved`. */
    streams: z.array(z.object({ index: z.int(), isSaved: z.boolean() })),
    saved: z.string().optional(),
  }),
])
const headerSchema = z.object({ journal: z.int(), command: z.string(), root: z.string() })

export type Change = z.infer<typeof changeSchema>

export interface Journal {
  /**
   * Resolves once the changes are logged on disk. Rollback checks the files, so logging a change that then
   * fails is safe.
   */
  record(...changes: Change[]): Promise<void>
  /** Reserves a file in the batch's folder, for data that a rollback will need. */
  reserve(extension: string): Promise<{ saved: string; path: string }>
}

/** The changes of one run of a command. */
export interface Batch extends z.infer<typeof headerSchema> {
  folder: string
  changes: Change[]
}

export const journalFolder = (): string => join(userStateDir(), 'journal')

/**
 * The batch is created at the first change, so after a command that changes nothing, rollback undoes the one
 * before.
 */
export function openJournal(command: string, root: string): Journal {
  const folder = join(journalFolder(), `${Date.now()}-${process.pid}`)
  let started: Promise<unknown> | undefined
  let queue = Promise.resolve()
  let reserved = 0

  async function append(lines: unknown[]): Promise<void> {
    const handle = await open(join(folder, LOG), 'a', 0o600)
    try {
      await handle.writeFile(lines.map((line) => `${JSON.stringify(line)}\n`).join(''))
      await handle.datasync()
    } finally {
      await handle.close()
    }
  }
  const unwritable = (error: unknown): never => {
    throw new CuesmithError(
      'E_IO',
      `The journal cannot be written, so the file is left as it is: ${messageOf(error)}.`,
      {
        hint: 'Free some space there, or set XDG_STATE_HOME to a folder that can be written.',
        cause: error,
      },
    )
  }
  const start = (): Promise<unknown> =>
    (started ??= mkdir(folder, { recursive: true, mode: 0o700 })
      .then(() => append([{ journal: VERSION, command, root }]))
      .catch(unwritable))

  return {
    async record(...changes) {
      if (changes.length === 0) return
      await start()
      await (queue = queue.then(() => append(changes)).catch(unwritable))
    },
    async reserve(extension) {
      const saved = `${++reserved}.${extension}`
      await start()
      return { saved, path: join(folder, saved) }
    },
  }
}

async function readBatch(folder: string): Promise<Batch | undefined> {
  const file = join(folder, LOG)
  // A last line with no line end was cut off by a crash, before its change was made, and is ignored.
  const [first, ...rest] = ((await unlessMissing(readFile(file, 'utf8'))) ?? '').split('\n').slice(0, -1)
  const parse = <T>(schema: z.ZodType<T>, text: string, line: number): T => {
    try {
      return schema.parse(JSON.parse(text))
    } catch (cause) {
      throw new CuesmithError('E_RECORD', 'The journal is damaged.', {
        file,
        line,
        hint: 'Mend that line, or delete its folder.',
        cause,
      })
    }
  }
  if (first === undefined) return undefined
  const header = parse(headerSchema, first, 1)
  if (header.journal > VERSION)
    throw new CuesmithError('E_RECORD', 'A newer cuesmith wrote this journal.', {
      file,
      line: 1,
      hint: 'Update cuesmith.',
    })
  return { ...header, folder, changes: rest.map((text, index) => parse(changeSchema, text, index + 2)) }
}

/** The batches that were run from `root` or changed something under it, the latest first. */
export async function* readBatches(root: string): AsyncGenerator<Batch> {
  const names = (await unlessMissing(readdir(journalFolder()))) ?? []
  for (const name of names.sort().reverse()) {
    const batch = await readBatch(join(journalFolder(), name))
    if (batch && (batch.root === root || batch.changes.some((change) => change.path.startsWith(root + sep))))
      yield batch
  }
}

export function removeBatch({ folder }: Batch): Promise<void> {
  return rm(folder, { recursive: true, force: true })
}
