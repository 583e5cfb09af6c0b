// The folders that cuesmith keeps its own files in.
import { homedir } from 'node:os'
import { join } from 'node:path'

/** The folder of records, in a project's root. */
export const RECORDS_FOLDER = '.cuesmith'

/** The folder for state that belongs to no project: the journal, and the records of `cuesmith translate`. */
export function userStateDir(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env
  const state =
    XDG_STATE_HOME || (LOCALAPPDATA ? join(LOCALAPPDATA, 'State') : join(homedir(), '.local', 'state'))
  return join(state, 'cuesmith')
}
