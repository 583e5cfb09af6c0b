// `cuesmith translate` needs no project, so its records are kept in the user's state folder. They do not
// belong in the cache, because translations cost money to redo.
import { stat } from 'node:fs/promises'
import { dirname, sep } from 'node:path'
import { unlessMissing } from '../fs/files.ts'
import { userStateDir } from '../fs/folders.ts'
import { diskFiles } from './project-files.ts'
import { listRecords, type RecordId } from './record-files.ts'

const STANDARD_INPUT = '@stdin'

/**
 * A record is named after the absolute path of its input, or for standard input after a hash of the content.
 */
export function userRecordId(input: { path: string } | { content: string }, locale: string): RecordId {
  const source =
    'path' in input
      ? input.path.replace(/^\/+/, '').replaceAll(sep, '/')
      : `${STANDARD_INPUT}/${input.content}`
  return { source, suffix: locale }
}

/** A path inside an archive counts as existing as long as the archive does. */
async function inputExists(path: string): Promise<boolean> {
  const stats = await unlessMissing(stat(path))
  return stats ? stats.isFile() : dirname(path) !== path && inputExists(dirname(path))
}

/** The records whose input is gone. */
export async function listOrphanedUserRecords(): Promise<RecordId[]> {
  const ids = await listRecords(diskFiles(userStateDir()))
  const pathOf = ({ source }: RecordId): string => (sep === '/' ? `/${source}` : source)
  const present = await Promise.all(ids.map((id) => inputExists(pathOf(id))))
  return ids.filter((_, index) => !present[index])
}
