// Runs before the hook is loaded, and so starts git without simple-git.
import { spawnSync } from 'node:child_process'
import { mayAffectBuild } from '../../src/operations/staged/precheck.ts'
import { gitEnvironment } from './environment.ts'

/** Returns true if git fails, so that the hook runs and reports that. */
export async function mayConcernUs(cwd: string): Promise<boolean> {
  const args = ['diff', '--cached', '--name-only', '-z', '--no-renames', '--no-relative']
  const { GIT_DIR } = process.env
  const { status, stdout } = spawnSync('git', args, {
    cwd,
    env: gitEnvironment(GIT_DIR ? { GIT_DIR } : undefined),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  })
  if (status !== 0) return true
  return mayAffectBuild(cwd, stdout.split('\0'))
}
