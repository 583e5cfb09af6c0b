import { realpath } from 'node:fs/promises'
import { posix, relative, sep } from 'node:path'
import { CuesmithError } from '../../../../src/errors.ts'
import { diagnoseProject, type Verdict } from '../../../../src/operations/doctor/index.ts'
import { openGit } from '../../../git-hook/git.ts'
import { describeHook } from '../../../git-hook/install.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'

const MARKS = { ok: '✓', warning: '⚠', error: '✗' }

/** Returns those of `files` that git does not ignore, or undefined outside a repository. */
async function filterCommittable(root: string, files: string[]): Promise<string[] | undefined> {
  const git = await openGit(root).catch(() => undefined)
  if (!git) return undefined
  const prefix = relative(git.top, await realpath(root)).replaceAll(sep, '/')
  const ignored = await git.findIgnored(files.map((file) => posix.join(prefix, file)))
  return files.filter((file) => !ignored.has(posix.join(prefix, file)))
}

async function checkHook(root: string): Promise<Verdict> {
  const git = await openGit(root)
  if (!git) return { status: 'warning', message: 'This is no git repository, so there is none.' }
  const { manager, file, isWritten, isActive } = await describeHook(git, root)
  if (!isWritten) return { status: 'warning', message: 'It is not installed. "cuesmith init" adds it.' }
  const where = `${relative(root, file)} (${manager})`
  if (isActive) return { status: 'ok', message: `It is in ${where}.` }
  return {
    status: 'warning',
    message: `It is in ${where}, but git does not run that. "cuesmith init" turns it on or says how.`,
  }
}

export async function runDoctor(
  { online }: { online?: boolean },
  { terminal, signal }: CommandContext,
): Promise<CommandResult<'doctor'>> {
  const checks = await diagnoseProject({
    cwd: process.cwd(),
    online,
    checkHook,
    filterCommittable,
    signal,
    onProgress: showProgress(terminal.progress),
    onChecked: ({ name, status, message }) => terminal.answer(`${MARKS[status]} ${name}: ${message}`),
  })
  const failed = checks.find(({ status }) => status === 'error')
  return {
    data: { checks },
    error: failed && new CuesmithError('E_CHECK', `${failed.name}: ${failed.message}`),
  }
}
