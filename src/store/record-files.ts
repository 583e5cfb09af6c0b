// Where records are stored: one file for each source and suffix, in a folder that mirrors the project. All
// paths here are relative to the project's root, with forward slashes.
import { join, posix } from 'node:path'
import { RECORDS_FOLDER } from '../fs/folders.ts'
import { type Files, listUnder } from './project-files.ts'

/** The suffix of a sync record. */
export const SYNC = 'sync'
/** The suffix of an adopted translation's record. */
export const ADOPTED = 'adopted'
const RECORD_NAME = /^(.+)\.([\w-]+)\.record$/s

export interface RecordId {
  source: string
  /** The language tag of a translation, or `SYNC` or `ADOPTED`. */
  suffix: string
}

export const isTranslationRecord = ({ suffix }: RecordId): boolean => suffix !== SYNC && suffix !== ADOPTED

/** Escapes `..`, a Windows drive and a network share, so that the path can be placed under another folder. */
export function containedPath(file: string): string {
  return file
    .replace(/(?<=^|\/)\.\.(?=\/|$)/g, '@parent')
    .replace(/^([a-z]):(?=\/|$)/i, '@drive/$1')
    .replace(/^\/\//, '@share/')
}

function fromContainedPath(path: string): string {
  return path
    .replace(/^(?:@parent\/)+/, (parents) => parents.replaceAll('@parent', '..'))
    .replace(/^@drive\/([a-z])\//i, '$1:/')
    .replace(/^@share\//, '//')
}

export function recordFile({ source, suffix }: RecordId): string {
  return `${RECORDS_FOLDER}/${containedPath(source)}.${suffix}.record`
}

function toRecordIds(files: string[]): RecordId[] {
  return files.toSorted().flatMap((file) => {
    const [, path, suffix] = RECORD_NAME.exec(file) ?? []
    return path === undefined || suffix === undefined ? [] : { source: fromContainedPath(path), suffix }
  })
}

export async function listRecords(files: Files): Promise<RecordId[]> {
  return toRecordIds(await listUnder(files, RECORDS_FOLDER, (name) => name === '.locks'))
}

/** The records of the sources in one folder. */
export async function listRecordsBeside(files: Files, folder: string): Promise<RecordId[]> {
  const mirror = containedPath(folder)
  const { files: names } = await files.list(posix.join(RECORDS_FOLDER, mirror))
  return toRecordIds(names.map((name) => (mirror === '.' ? name : `${mirror}/${name}`)))
}

/** Returns the text with `\n` line ends and no byte order mark, whatever git or an editor did to it. */
export async function readRecordText(files: Files, id: RecordId): Promise<string | undefined> {
  return (await files.read(recordFile(id)))
    ?.toString()
    .replace(/^\ufeff/, '')
    .replaceAll('\r\n', '\n')
}

export function writeRecordText(files: Files, id: RecordId, text: string): Promise<void> {
  return files.write(recordFile(id), text, { durable: true })
}

export function locksFolder(root: string): string {
  return join(root, RECORDS_FOLDER, '.locks')
}

/** The inverse of `recordFile`. Returns undefined for a file that is not a record. */
export function idOfRecord(file: string): RecordId | undefined {
  return file.startsWith(`${RECORDS_FOLDER}/`)
    ? toRecordIds([file.slice(RECORDS_FOLDER.length + 1)])[0]
    : undefined
}
