import { translatePaths, type TranslatePathsOptions } from '../../../../src/operations/translate/index.ts'
import { openProject } from '../../../../src/project/config/project.ts'
import { type InputFlags, type ReadFlags, toFileContext, toReadOptions } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { createPrinter, toPayload } from './translate-report.ts'
import { type TranslationFlags, withFlags } from './translation-options.ts'

export interface TranslateFlags extends InputFlags, ReadFlags, TranslationFlags, TranslatePathsOptions {}

export async function runTranslate(
  paths: string[],
  flags: TranslateFlags,
  context: CommandContext,
): Promise<CommandResult<'translate'>> {
  const { dryRun = false } = flags
  const { progress } = context.terminal
  const project = await openProject({ cwd: process.cwd(), inline: withFlags(flags) })
  const { printSummary, ...printResults } = createPrinter(dryRun, context)
  const result = await translatePaths(
    project,
    [...paths, ...(flags.input ?? [])],
    { ...flags, ...toReadOptions(flags) },
    { ...toFileContext(flags, context), ...printResults, onProgress: showProgress(progress) },
  )
  progress.stop()
  printSummary(result)
  return { data: toPayload(result, dryRun), error: result.error }
}
