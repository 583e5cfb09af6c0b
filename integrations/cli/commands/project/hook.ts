import { count } from '../../../../src/text/words.ts'
import { runHook } from '../../../git-hook/hook.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { describeUsage } from '../../usage.ts'
import { toResultFields } from './build.ts'

const NAMED_FILES = 10

const listFiles = (files: string[]): string =>
  files.length > NAMED_FILES ? '' : files.map((file) => `\n  ${file}`).join('')

export async function runHookCommand(
  { check = false }: { check?: boolean },
  { terminal, signal, warn }: CommandContext,
): Promise<CommandResult<'hook'>> {
  const result = await runHook({
    cwd: process.cwd(),
    check,
    signal,
    onProgress: showProgress(terminal.progress),
  })
  const { staged, removed, usage, warnings, errors } = result
  terminal.progress.stop()
  warnings.forEach(warn)
  for (const error of errors) terminal.error(error)
  if (staged.length > 0)
    terminal.success(
      `cuesmith added ${count(staged.length, 'file')} to the commit, with ${describeUsage(usage)}${listFiles(staged)}`,
    )
  if (removed.length > 0)
    terminal.success(
      `cuesmith removed ${count(removed.length, 'delivered file')} whose source or language the commit removes${listFiles(removed)}`,
    )
  return { data: { check, staged, removed, ...toResultFields(result) }, error: errors[0] }
}
