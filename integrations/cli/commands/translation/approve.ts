import { approveCues } from '../../../../src/operations/approve.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toCuePlace } from '../cue-place.ts'

export async function runApprove(
  places: string[],
  { terminal, signal }: CommandContext,
): Promise<CommandResult<'approve'>> {
  const files = await approveCues(process.cwd(), places.map(toCuePlace), signal)
  for (const { file, approved, remaining } of files)
    terminal.success(
      `${file}: ${count(approved, 'cue')} approved${remaining > 0 ? `, ${remaining} still to review` : ''}`,
    )
  return { data: { files } }
}
