// Stores the files that were dropped on the page, and their results. They stay in memory, so a name that
// came from the browser is never used as a path.
import { randomUUID } from 'node:crypto'
import { CuesmithError, reasonOf, toCuesmithError } from '../../src/errors.ts'
import {
  describeUpload,
  findFreeName,
  type ReadOptions,
  type UnpackedUpload,
  unpackUpload,
} from '../../src/operations/convert/index.ts'
import { TooLargeError, toProblem } from './http.ts'
import type { DroppedFile } from './protocol.ts'

export const MAX_UPLOAD_BYTES = 50 * 2 ** 20
const MAX_STORED_BYTES = 200 * 2 ** 20

export interface StoredFile extends DroppedFile {
  /** Undefined if the file has a `problem`. */
  content?: Buffer
}

export interface DroppedFiles {
  all(): StoredFile[]
  /** Stores a subtitle, or each subtitle in an archive. */
  receive(name: string, bytes: Buffer, options: ReadOptions): Promise<void>
  /** Replaces an earlier result for the same input, language and format. */
  addResult(result: Omit<StoredFile, 'id'>): void
  /** Removes a file and its results, or without `id` everything. */
  remove(id?: string): void
}

/** Results are downloaded as a zip, whose entries must not lead out of the folder that it is unpacked in. */
function sanitiseName(name: string): string {
  const parts = name.replace(/[\p{Cc}:]/gu, '_').split(/[\\/]/)
  return parts.filter((part) => !/^\.*$/.test(part)).join('/') || 'subtitle'
}

function problemOf(thrown: unknown): DroppedFile['problem'] {
  const { reason, line, hint } = toCuesmithError(thrown)
  return toProblem({ message: line === undefined ? reason : `Line ${line}: ${reason}`, hint })
}

async function inspect(
  name: string,
  content: Buffer | CuesmithError,
  options: ReadOptions,
): Promise<Pick<StoredFile, 'content' | 'summary' | 'problem'>> {
  if (content instanceof CuesmithError) return { problem: problemOf(content) }
  try {
    return { content, summary: await describeUpload(name, content, options) }
  } catch (error) {
    return { problem: problemOf(error) }
  }
}

const isResult = ({ origin }: Pick<StoredFile, 'origin'>): boolean => origin !== undefined

const sizeOf = (items: { content?: Buffer | CuesmithError }[]): number =>
  items.reduce((sum, { content }) => sum + (content instanceof Buffer ? content.length : 0), 0)

export function createDroppedFiles(): DroppedFiles {
  let files: StoredFile[] = []

  function requireRoom(addedBytes: number): void {
    if (sizeOf(files) + addedBytes <= MAX_STORED_BYTES) return
    throw new TooLargeError('E_FILE_OPERATION_FAILED', 'The studio holds no more than 200 MiB of files.', {
      hint: 'Remove some, or use "cuesmith convert" or "cuesmith translate".',
    })
  }

  function add(file: Omit<StoredFile, 'id'>): void {
    // A result may have the same name as an input, since only results go into the zip.
    const taken = files.filter((other) => isResult(other) === isResult(file)).map(({ name }) => name)
    files.push({ ...file, name: findFreeName(file.name, taken), id: randomUUID() })
  }

  return {
    all: () => files,
    async receive(givenName, bytes, options) {
      const uploadName = sanitiseName(givenName)
      let upload: UnpackedUpload
      try {
        upload = await unpackUpload(uploadName, bytes)
      } catch (error) {
        return add({ name: uploadName, warnings: [], problem: problemOf(error) })
      }
      requireRoom(sizeOf(upload.entries))
      for (const [index, entry] of upload.entries.entries()) {
        const name = sanitiseName(entry.name)
        // The archive itself is not listed, so its warnings are shown on its first entry.
        const warnings = index === 0 ? upload.warnings.map(reasonOf) : []
        add({ name, ...(await inspect(name, entry.content, options)), warnings })
      }
    },
    addResult(result) {
      files = files.filter(({ origin, summary }) => origin !== result.origin || summary !== result.summary)
      requireRoom(sizeOf([result]))
      // The input may have been removed while the job ran.
      if (files.some(({ id }) => id === result.origin)) add(result)
    },
    remove(removedId) {
      if (removedId === undefined) files = []
      else files = files.filter(({ id, origin }) => id !== removedId && origin !== removedId)
    },
  }
}
