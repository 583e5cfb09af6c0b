import { count } from '../../../../src/text/words.ts'
import { runHook } from '../../../git-hook/hook.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { describeUsage } from '../../usage.ts'
import { toResultFields } from './build.ts'

const NAMED_FILES = 10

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
  const { staged, usage, warnings, errors } = result
  terminal.progress.stop()
  warnings.forEach(warn)
  for (const error of errors) terminal.error(error)
  if (staged.length > 0) {
    const names = staged.length > NAMED_FILES ? '' : staged.map((file) => `\n  ${file}`).join('')
    terminal.success(
      `cuesmith added ${count(staged.length, 'file')} to the commit, with ${describeUsage(usage)}${names}`,
    )
  }
  return { data: { check, staged, ...toResultFields(result) }, error: errors[0] }
}
