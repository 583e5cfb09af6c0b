// Records have LF line ends on every system. Where a checkout has CRLF, `core.safecrlf` makes `git add` refuse them,
// unless an attribute says that they keep LF. `cuesmith build` asks this too, so git is started without simple-git.
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { writeAtomic } from '../../src/fs/files.ts'
import { findRoot, RECORDS_FOLDER } from '../../src/operations/staged/precheck.ts'

export const ATTRIBUTES = '# Records have LF line ends on every system.\n* text eol=lf\n'

/** False where git is missing, or the setting is `warn`. */
function isSafeCrlfOn(root: string): Promise<boolean> {
  return new Promise((resolve) => {
    execFile('git', ['config', '--bool', '--get', 'core.safecrlf'], { cwd: root }, (_, stdout) =>
      resolve(stdout.trim() === 'true'),
    )
  })
}

const foldersAbove = (file: string): string[] =>
  file.split('/').map((_, depth, names) => names.slice(0, depth).join('/'))

/**
 * Writes the attributes if git needs them, and returns the files written. In a workspace, records are in the
 * packages that `files` are in. All paths are from the project's root.
 */
export async function letGitAddRecords(cwd: string, files: string[]): Promise<string[]> {
  const { root } = findRoot(cwd)
  const lacking = [...new Set(['', ...files.flatMap(foldersAbove)])]
    .map((folder) => posix.join(folder, RECORDS_FOLDER))
    .filter((folder) => existsSync(join(root, folder)))
    .map((folder) => `${folder}/.gitattributes`)
    .filter((file) => !existsSync(join(root, file)))
  if (lacking.length === 0 || !(await isSafeCrlfOn(root))) return []
  for (const file of lacking) await writeAtomic(join(root, file), ATTRIBUTES)
  return lacking
}
