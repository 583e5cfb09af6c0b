// The pre-commit hook: builds what is staged, and adds the results to the commit.
import { CuesmithError } from '../../src/errors.ts'
import type { BuildResult } from '../../src/index.ts'
import { buildStaged, findRoot, type StagedOptions } from '../../src/operations/staged/index.ts'
import { openGit } from './git.ts'
import { ATTRIBUTES, letGitAddRecords } from './record-attributes.ts'
import { openStagedFiles } from './staged-files.ts'

interface HookResult extends BuildResult {
  /** What was added to the commit. */
  staged: string[]
  /** The deliveries that the commit deletes, since it leaves them no source or language. */
  removed: string[]
}

export async function runHook(options: Omit<StagedOptions, 'root' | 'staged'>): Promise<HookResult> {
  const { cwd, check } = options
  // The pre-commit framework stashes unstaged changes as a patch, and loses them if we change the index.
  if (!check && process.env.PRE_COMMIT === '1')
    throw new CuesmithError(
      'E_GIT',
      'Under pre-commit, adding to the commit could lose your unstaged changes.',
      {
        hint: 'Run "cuesmith hook --check" in .pre-commit-config.yaml.',
      },
    )
  const { root } = findRoot(cwd)
  const git = await openGit(root)
  if (!git)
    throw new CuesmithError('E_GIT', 'This is no git repository.', {
      hint: 'Outside a commit, use "cuesmith build".',
    })
  const staged = await openStagedFiles(git, root)
  const result = await buildStaged({ ...options, root, staged })
  if (check || result.errors.length > 0) return { ...result, staged: [], removed: [] }
  for (const file of await letGitAddRecords(root, [...staged.outputs.keys()]))
    await staged.write(file, ATTRIBUTES)
  const files = await staged.stage()
  const isRemoved = (file: string): boolean => staged.outputs.get(file) === undefined
  // A record that is removed has moved into its package, where it is listed as added.
  const removed = files.filter((file) => isRemoved(file) && !file.endsWith('.record'))
  return { ...result, staged: files.filter((file) => !isRemoved(file)), removed }
}
