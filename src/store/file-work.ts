// `cuesmith translate` needs no project, so it keeps its records with the user. They are paid for, and
// so are not in the cache.
import { stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join, sep } from 'node:path'
import { unlessMissing } from './files.ts'
import { diskFiles } from './project-files.ts'
import { listRecords, type RecordId } from './record-files.ts'

const STANDARD_INPUT = '@stdin'

export function fileWorkRoot(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env
  const state =
    XDG_STATE_HOME || (LOCALAPPDATA ? join(LOCALAPPDATA, 'State') : join(homedir(), '.local', 'state'))
  return join(state, 'cuesmith')
}

/** A record mirrors the absolute path of its input. Standard input goes by a fingerprint of its content. */
export function fileWorkId(input: { path: string } | { content: string }, locale: string): RecordId {
  const source =
    'path' in input
      ? input.path.replace(/^\/+/, '').replaceAll(sep, '/')
      : `${STANDARD_INPUT}/${input.content}`
  return { source, subject: locale }
}

/** An entry of an archive exists as long as the archive does. */
async function isThere(path: string): Promise<boolean> {
  const stats = await unlessMissing(stat(path))
  return stats ? stats.isFile() : dirname(path) !== path && isThere(dirname(path))
}

/** The records whose input is gone. */
export async function listAbandonedWork(): Promise<RecordId[]> {
  const ids = await listRecords(diskFiles(fileWorkRoot()))
  const pathOf = ({ source }: RecordId): string => (sep === '/' ? `/${source}` : source)
  const present = await Promise.all(ids.map((id) => isThere(pathOf(id))))
  return ids.filter((_, index) => !present[index])
}
