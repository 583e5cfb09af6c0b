import { readdir, readFile } from 'node:fs/promises'
import { join, posix, sep } from 'node:path'
import { unlessMissing, writeAtomic } from './files.ts'

export const RECORDS_FOLDER = '.cuesmith'
/** The subject of a record that is about timing. Every other subject is a language tag. */
export const SYNC = 'sync'
/** Stands for `..` where a source lies outside the project's root. */
const PARENT = '@parent'
const RECORD_NAME = /^(.+)\.([\w-]+)\.record$/s

/** All paths here are relative to the project's root, with forward slashes. */
export interface RecordId {
  source: string
  subject: string
}

/** Keeps a path under another folder, even where it leads out of the root. */
export function containedPath(file: string): string {
  return file.replace(/(?<=^|\/)\.\.(?=\/|$)/g, PARENT)
}

export function recordFile({ source, subject }: RecordId): string {
  return `${RECORDS_FOLDER}/${containedPath(source)}.${subject}.record`
}

function toRecordIds(files: string[]): RecordId[] {
  return files.toSorted().flatMap((file) => {
    const [, path, subject] = RECORD_NAME.exec(file) ?? []
    return path === undefined || subject === undefined
      ? []
      : { source: path.replaceAll(`${PARENT}/`, '../'), subject }
  })
}

export async function listRecords(root: string): Promise<RecordId[]> {
  const paths = (await unlessMissing(readdir(join(root, RECORDS_FOLDER), { recursive: true }))) ?? []
  return toRecordIds(paths.map((path) => path.replaceAll(sep, '/')))
}

/** The records of the sources in one folder. */
export async function listRecordsBeside(root: string, folder: string): Promise<RecordId[]> {
  const names = (await unlessMissing(readdir(join(root, RECORDS_FOLDER, containedPath(folder))))) ?? []
  return toRecordIds(names.map((name) => posix.join(containedPath(folder), name)))
}

/** With `\n` line ends, whatever git's autocrlf made of them. */
export async function readRecordText(root: string, id: RecordId): Promise<string | undefined> {
  const text = await unlessMissing(readFile(join(root, recordFile(id)), 'utf8'))
  return text?.replace(/^\ufeff/, '').replaceAll('\r\n', '\n')
}

export function writeRecordText(root: string, id: RecordId, text: string): Promise<void> {
  return writeAtomic(join(root, recordFile(id)), text, { durable: true })
}

export function locksFolder(root: string): string {
  return join(root, RECORDS_FOLDER, '.locks')
}

/** The source that a file is a record of, if it is a record. */
export function sourceOfRecord(file: string): string | undefined {
  return file.startsWith(`${RECORDS_FOLDER}/`)
    ? toRecordIds([file.slice(RECORDS_FOLDER.length + 1)])[0]?.source
    : undefined
}

/** Where commands that move files write down what they did. */
export function journalFolder(root: string): string {
  return join(root, RECORDS_FOLDER, '.journal')
}
