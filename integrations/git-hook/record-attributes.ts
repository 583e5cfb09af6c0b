// Records have LF line ends on every system. Where a checkout has CRLF, `core.safecrlf` makes `git add` refuse them,
// unless an attribute says that they keep LF. `cuesmith build` asks this too, so git is started without simple-git.
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { writeAtomic } from '../../src/fs/files.ts'
import { findRoot, RECORDS_FOLDER } from '../../src/operations/staged/precheck.ts'

export const ATTRIBUTES_FILE = `${RECORDS_FOLDER}/.gitattributes`
const ATTRIBUTES = '# Records have LF line ends on every system.\n* text eol=lf\n'

/** False where git is missing, or the setting is `warn`. */
function isSafeCrlfOn(root: string): Promise<boolean> {
  return new Promise((resolve) => {
    execFile('git', ['config', '--bool', '--get', 'core.safecrlf'], { cwd: root }, (_, stdout) =>
      resolve(stdout.trim() === 'true'),
    )
  })
}

/** Writes the attributes file if git needs it. Returns its content if it did. */
export async function letGitAddRecords(cwd: string): Promise<string | undefined> {
  const { root } = findRoot(cwd)
  const path = join(root, ATTRIBUTES_FILE)
  if (!existsSync(join(root, RECORDS_FOLDER)) || existsSync(path) || !(await isSafeCrlfOn(root)))
    return undefined
  await writeAtomic(path, ATTRIBUTES)
  return ATTRIBUTES
}
