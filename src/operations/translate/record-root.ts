import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createWarning, messageOf, type Warning } from '../../errors.ts'
import { userStateDir } from '../../fs/folders.ts'
import { locksFolder } from '../../store/record-files.ts'

/** Records hold the text of the user's files. */
const OWNER_ONLY = 0o700

/**
 * Calls `work` with the folder to keep records under: the user's state folder, or a temporary one if
 * that cannot be created.
 */
export async function withRecordRoot<T>(
  onWarning: (warning: Warning) => void,
  work: (root: string) => Promise<T>,
): Promise<T> {
  const root = userStateDir()
  try {
    await mkdir(locksFolder(root), { recursive: true, mode: OWNER_ONLY })
  } catch (error) {
    const message = `An interrupted run could not be resumed: ${messageOf(error)}. Set XDG_STATE_HOME to a folder that can be written.`
    onWarning(createWarning('W_NO_RESUME', message))
    const temporary = await mkdtemp(join(tmpdir(), 'cuesmith-'))
    return work(temporary).finally(() => rm(temporary, { recursive: true, force: true }))
  }
  return work(root)
}
