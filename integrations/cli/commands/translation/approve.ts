import { approveFlagged } from '../../../../src/operations/approve.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toCuePlace } from '../cue-place.ts'

export async function runApprove(
  places: string[],
  { terminal, signal }: CommandContext,
): Promise<CommandResult<'approve'>> {
  const files = await approveFlagged(process.cwd(), places.map(toCuePlace), signal)
  for (const { file, approved, remaining } of files)
    terminal.success(`${file}: ${approved} approved${remaining > 0 ? `, ${remaining} still to review` : ''}`)
  return { data: { files } }
}
