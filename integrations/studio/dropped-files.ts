// Files that were dropped on the page, and what was made of them. They are kept in memory, so no name
// that came with them is ever a path.
import { randomUUID } from 'node:crypto'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CuesmithError, reasonOf, toCuesmithError } from '../../src/errors.ts'
import { isArchive, unpackArchive } from '../../src/inputs/archives/index.ts'
import type { ArchiveEntry } from '../../src/inputs/archives/unpacking.ts'
import { showsText } from '../../src/subtitles/cues.ts'
import { isSubtitleFile } from '../../src/subtitles/format-names.ts'
import { FORMATS } from '../../src/subtitles/formats.ts'
import { readForCommand, type ReadOptions } from '../../src/subtitles/read.ts'
import { extensionOf, foldName } from '../../src/text/paths.ts'
import { count } from '../../src/text/words.ts'
import { TooLargeError, toProblem } from './http.ts'
import type { DroppedFile } from './protocol.ts'

export const MAX_UPLOAD_BYTES = 50 * 2 ** 20
const MAX_HELD_BYTES = 200 * 2 ** 20

export interface HeldFile extends DroppedFile {
  /** Absent where it has a problem. */
  content?: Buffer
}

interface DroppedFiles {
  all(): HeldFile[]
  /** Takes in a subtitle, or those in an archive. */
  receive(name: string, bytes: Buffer, options: ReadOptions): Promise<void>
  /** Takes the place of an earlier result of the same file with the same summary. */
  addResult(result: Omit<HeldFile, 'id'>): void
  /** A file with its results, or without `id` all. */
  remove(id?: string): void
}

/** Safe as an entry of a zip that someone unpacks. */
function tidyName(name: string): string {
  const parts = name.replace(/[\p{Cc}:]/gu, '_').split(/[\\/]/)
  return parts.filter((part) => !/^\.*$/.test(part)).join('/') || 'subtitle'
}

async function unpack(name: string, bytes: Buffer): Promise<{ entries: ArchiveEntry[]; warnings: string[] }> {
  const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
  const path = join(folder, `archive.${extensionOf(name).replace(/^gz$/, 'tgz')}`)
  try {
    await writeFile(path, bytes)
    const { entries, warnings } = await unpackArchive(path, isSubtitleFile)
    if (entries.length === 0) throw new CuesmithError('E_FILE_NOT_FOUND', 'The archive holds no subtitle.')
    return { entries, warnings: warnings.map(reasonOf) }
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

function problemOf(thrown: unknown): DroppedFile['problem'] {
  const { reason, line, hint } = toCuesmithError(thrown)
  return toProblem({ message: line === undefined ? reason : `Line ${line}: ${reason}`, hint })
}

async function describe(
  { name, content }: ArchiveEntry,
  options: ReadOptions,
): Promise<Omit<HeldFile, 'id'>> {
  try {
    if (content instanceof CuesmithError) throw content
    const { format, cues } = (await readForCommand(content, name, options)).document
    return {
      name,
      content,
      summary: `${FORMATS[format].title}, ${count(cues.filter(showsText).length, 'cue')}`,
      warnings: [],
    }
  } catch (error) {
    return { name, warnings: [], problem: problemOf(error) }
  }
}

export function createDroppedFiles(): DroppedFiles {
  let files: HeldFile[] = []

  function requireRoom(contents: unknown[]): void {
    const all = [...contents, ...files.map(({ content }) => content)]
    if (
      all.reduce((sum: number, content) => sum + (content instanceof Buffer ? content.length : 0), 0) <=
      MAX_HELD_BYTES
    )
      return
    throw new TooLargeError('E_FILE_OPERATION_FAILED', 'The studio holds no more than 200 MiB of files.', {
      hint: 'Remove some, or use "cuesmith convert" or "cuesmith translate".',
    })
  }

  function add(file: Omit<HeldFile, 'id'>): void {
    const isResult = file.origin !== undefined
    const taken = new Set(
      files.filter(({ origin }) => (origin !== undefined) === isResult).map(({ name }) => foldName(name)),
    )
    let { name } = file
    for (let number = 2; taken.has(foldName(name)); number++)
      name = file.name.replace(/(?<=[^/])(?=\.[^/]*$)|$/, ` (${number})`)
    files.push({ ...file, name, id: randomUUID() })
  }

  return {
    all: () => files,
    async receive(given, bytes, options) {
      const name = tidyName(given)
      const found = isArchive(name)
        ? await unpack(name, bytes).catch((error: unknown) =>
            add({ name, warnings: [], problem: problemOf(error) }),
          )
        : { entries: [{ name, content: bytes }], warnings: [] }
      const { entries = [], warnings = [] } = found ?? {}
      requireRoom(entries.map(({ content }) => content))
      for (const entry of entries)
        add({
          ...(await describe({ ...entry, name: tidyName(entry.name) }, options)),
          warnings: warnings.splice(0),
        })
    },
    addResult(result) {
      files = files.filter(({ origin, summary }) => origin !== result.origin || summary !== result.summary)
      requireRoom([result.content])
      if (files.some(({ id }) => id === result.origin)) add(result)
    },
    remove(wanted) {
      files = files.filter(({ id, origin }) => wanted !== undefined && id !== wanted && origin !== wanted)
    },
  }
}
