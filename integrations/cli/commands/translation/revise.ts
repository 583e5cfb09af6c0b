import { relative } from 'node:path'
import { type RevisedEvent, reviseFiles, stripBidi } from '../../../../src/operations/revise/index.ts'
import { count } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'
import { showFileEvent } from '../../show-file-event.ts'
import { showProgress } from '../../show-progress.ts'
import type { Terminal } from '../../terminal.ts'
import { describeUsage, toUsageFields } from '../../usage.ts'
import { type TranslationFlags, withFlags } from './translation-options.ts'

export interface ReviseFlags extends TranslationFlags {
  instruction: string
  source?: string
  language?: string
  dryRun?: boolean
  output?: string
  replace?: boolean
  force?: boolean
}

function printRevision(event: RevisedEvent, isDryRun: boolean, terminal: Terminal): void {
  const { file, isCatalog, path, changes, error } = event
  const noun = isCatalog ? 'message' : 'cue'
  for (const { line, before, after, why } of changes)
    terminal.diff(`${file}:${line}${why && `  ${why}`}`, stripBidi(before), stripBidi(after))
  const outcome = isDryRun ? 'would change' : `changed in ${relative('.', path)}`
  if (changes.length > 0) terminal.success(`${file}: ${count(changes.length, noun)} ${outcome}`)
  else if (!error) terminal.success(`${file}: no ${noun} needs a change`)
}

export async function runRevise(
  paths: string[],
  flags: ReviseFlags,
  { terminal, signal }: CommandContext,
): Promise<CommandResult<'revise'>> {
  const { instruction, source, language, dryRun = false, output, replace, force } = flags
  const showCueProgress = showProgress(terminal.progress, 'cues read')
  const result = await reviseFiles({
    cwd: process.cwd(),
    inline: withFlags(flags),
    paths,
    instruction,
    source,
    language,
    dryRun,
    output,
    replace,
    force,
    signal,
    onProgress(event) {
      if (event.type === 'revised') printRevision(event, dryRun, terminal)
      else if (event.type === 'start' || event.type === 'error') showFileEvent(event, terminal)
      else showCueProgress(event)
    },
  })
  terminal.note(describeUsage(result.usage))
  const revisions = result.revisions.map(({ file, path, changes, error }) => ({
    input: file,
    output: path && relative('.', path),
    applied: changes.length > 0 && !dryRun,
    changes,
    ...toOutcome(error),
  }))
  return {
    data: { dry_run: dryRun, revisions, usage: toUsageFields(result.usage) },
    error: result.revisions.find(({ error }) => error)?.error,
  }
}
