import { once } from 'node:events'
import { CuesmithError } from '../../../../src/errors.ts'
import { openProject } from '../../../../src/project/config/project.ts'
import { listenOnLoopback } from '../../../studio/listen.ts'
import { createStudio } from '../../../studio/studio.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { type TranslationFlags, withFlags } from '../translation/translation-options.ts'

export interface StudioFlags extends TranslationFlags {
  port?: number
}

export async function runStudio(
  { port, ...flags }: StudioFlags,
  { terminal, signal, isJson }: CommandContext,
): Promise<CommandResult> {
  if (isJson)
    throw new CuesmithError('E_OUTPUT_MODE_UNSUPPORTED', 'The studio does not end, so it has no envelope.', {
      hint: 'Run it without --json.',
    })
  const options = { cwd: process.cwd(), inline: Object.keys(flags).length > 0 ? withFlags(flags) : undefined }
  // Opened once here, so that a wrong flag fails in the terminal and not later in the page.
  await openProject(options)
  const studio = createStudio({
    open: async () => ({ project: await openProject(options), isFrozen: false }),
    delivers: true,
  })
  const { url, server } = await listenOnLoopback(studio.handle, port)
  terminal.answer(`cuesmith studio: ${url}`)
  terminal.note('Only this computer can reach it. Ctrl-C stops.')
  if (!signal.aborted) await once(signal, 'abort')
  server.close()
  await studio.close()
  server.closeAllConnections()
  return {}
}
