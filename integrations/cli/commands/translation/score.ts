import { type ScoreOptions, scorePaths } from '../../../../src/operations/score/index.ts'
import { openProject } from '../../../../src/project/config/project.ts'
import { type InputFlags, toFileContext } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { createScorePrinter, toScorePayload } from './score-report.ts'
import { type TranslationFlags, withFlags } from './translation-options.ts'

export interface ScoreFlags extends InputFlags, TranslationFlags, ScoreOptions {}

export async function runScore(
  paths: string[],
  flags: ScoreFlags,
  context: CommandContext,
): Promise<CommandResult<'score'>> {
  const { dryRun = false } = flags
  const { progress } = context.terminal
  const project = await openProject({ cwd: process.cwd(), inline: withFlags(flags) })
  const printer = createScorePrinter(dryRun, context.terminal)
  let onProgress = showProgress(progress)
  const result = await scorePaths(project, paths, flags, {
    ...toFileContext(flags, context),
    onProgress: (event) => onProgress(event),
    onScored(file) {
      // The bar is for one file, since the cues of the next are not known until its turn.
      progress.stop()
      onProgress = showProgress(progress)
      printer.printFile(file)
    },
  })
  printer.printTotals(result, project.config.readability)
  return { data: toScorePayload(result, dryRun), error: result.error }
}
