import { CuesmithError } from '../../../../src/errors.ts'
import { watch, type WatchResult } from '../../../../src/index.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showProgress } from '../../show-progress.ts'
import { describeUsage } from '../../usage.ts'
import { describeCounts } from './build.ts'

export async function runWatch({ terminal, signal, isJson }: CommandContext): Promise<CommandResult> {
  if (isJson) {
    throw new CuesmithError('E_OUTPUT_MODE_UNSUPPORTED', 'A watch does not end, so it has no envelope.', {
      hint: 'Use "cuesmith build --json".',
    })
  }
  let printed = new Set<string>()
  let onProgress = showProgress(terminal.progress)

  function onBuilt({ tracks, catalogs, usage, warnings, errors, isComplete }: WatchResult): void {
    terminal.progress.stop()
    onProgress = showProgress(terminal.progress)
    // A message of the last build is not printed again while it holds.
    const before = printed
    printed = new Set([
      ...(isComplete ? [] : before),
      ...[...warnings, ...errors].map(({ message }) => message),
    ])
    for (const warning of warnings) if (!before.has(warning.message)) terminal.warn(warning)
    for (const error of errors) if (!before.has(error.message)) terminal.error(error)
    for (const { file, translation } of tracks)
      if (translation?.translated)
        terminal.success(`${file}: ${count(translation.translated, 'cue')} translated`)
    for (const { file, translation } of catalogs)
      if (translation?.translated)
        terminal.success(`${file}: ${count(translation.translated, 'message')} translated`)
    const state = errors.length > 0 ? count(errors.length, 'error') : 'up to date'
    if (isComplete)
      terminal.note(
        `${describeCounts({ tracks, catalogs })}, ${state}, ${describeUsage(usage)}. Watching for changes; Ctrl-C stops.`,
      )
  }

  await watch({
    signal,
    onProgress: (event) => onProgress(event),
    onBuilt,
    onError: (error) => terminal.error(error),
  })
  return {}
}
