// `cuesmith translate` needs no project, so it keeps its records with the user. They are paid for, and
// so are not in the cache.
import { stat } from 'node:fs/promises'
import { dirname, sep } from 'node:path'
import { unlessMissing } from '../fs/files.ts'
import { userStateDir } from '../fs/folders.ts'
import { diskFiles } from './project-files.ts'
import { listRecords, type RecordId } from './record-files.ts'

const STANDARD_INPUT = '@stdin'

/** A record mirrors the absolute path of its input. Standard input goes by a fingerprint of its content. */
export function userRecordId(input: { path: string } | { content: string }, locale: string): RecordId {
  const source =
    'path' in input
      ? input.path.replace(/^\/+/, '').replaceAll(sep, '/')
      : `${STANDARD_INPUT}/${input.content}`
  return { source, suffix: locale }
}

/** An entry of an archive exists as long as the archive does. */
async function isThere(path: string): Promise<boolean> {
  const stats = await unlessMissing(stat(path))
  return stats ? stats.isFile() : dirname(path) !== path && isThere(dirname(path))
}

/** The records whose input is gone. */
export async function listOrphanedUserRecords(): Promise<RecordId[]> {
  const ids = await listRecords(diskFiles(userStateDir()))
  const pathOf = ({ source }: RecordId): string => (sep === '/' ? `/${source}` : source)
  const present = await Promise.all(ids.map((id) => isThere(pathOf(id))))
  return ids.filter((_, index) => !present[index])
}
