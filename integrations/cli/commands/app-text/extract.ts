// Runs `scan` and `codegen`, and prints what they did.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff'
import { createWarning } from '../../../../src/errors.ts'
import {
  type ChangedFile,
  extractMessages,
  type ExtractOptions,
  type ExtractResult,
} from '../../../../src/jsx/extract-messages.ts'
import { count, quote } from '../../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { type TranslationFlags, withFlags } from '../translation/translation-options.ts'

export interface ExtractFlags extends TranslationFlags {
  library?: ExtractOptions['library']
  inline?: boolean
  types?: boolean
  dryRun?: boolean
  ai?: boolean
}

function extract(
  command: ExtractOptions['command'],
  paths: string[],
  flags: ExtractFlags,
  context: CommandContext,
): Promise<ExtractResult> {
  return extractMessages({
    command,
    paths,
    project: { cwd: process.cwd(), inline: withFlags(flags) },
    library: flags.library,
    isInline: flags.inline === true,
    writesTypes: flags.types === true,
    usesModel: flags.ai === true,
    isDryRun: flags.dryRun === true,
    signal: context.signal,
    onWarning: context.warn,
  })
}

function toPayload(
  { library, catalog, texts, updated }: ExtractResult,
  { dryRun = false }: ExtractFlags,
): Payloads['scan'] {
  return {
    dry_run: dryRun,
    library,
    catalog,
    added: texts.filter(({ isNew }) => isNew).length,
    updated,
    texts: texts.map(({ file, line, text, key, isNew, problem }) => ({
      file,
      line,
      text,
      key,
      added: isNew,
      left: problem,
    })),
  }
}

export async function runScan(
  paths: string[],
  flags: ExtractFlags,
  context: CommandContext,
): Promise<CommandResult<'scan'>> {
  const { terminal } = context
  const data = toPayload(await extract('scan', paths, flags, context), flags)
  const { catalog, added, updated, texts } = data
  for (const { file, line, key, text } of texts.filter((each) => each.added))
    terminal.note(`+ ${key}  ${quote(text)}  ${file}:${line}`)
  for (const key of updated) terminal.note(`~ ${key}`)
  const verb = flags.dryRun ? 'update' : 'updated'
  const updates = updated.length > 0 ? `, and ${verb} ${updated.length}` : ''
  const changes = `${count(added, 'message')} to ${catalog}${updates}`
  if (added + updated.length === 0)
    terminal.success(
      texts.length === 0 ? 'There is no text in JSX.' : `There is nothing to add to ${catalog}.`,
    )
  else if (flags.dryRun) terminal.note(`Would add ${changes}.`)
  else terminal.success(`Added ${changes}.`)
  const left = texts.filter((each) => each.left).length
  if (texts.length > 0)
    terminal.note(
      `"cuesmith codegen" puts calls in the code${left > 0 ? `, and lists the ${count(left, 'text')} that it cannot replace` : ''}.`,
    )
  return { data }
}

const toDiff = ({ file, before, after }: ChangedFile): string =>
  createTwoFilesPatch(
    before === undefined ? '/dev/null' : `a/${file}`,
    `b/${file}`,
    before ?? '',
    after,
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  )

export async function runCodegen(
  paths: string[],
  flags: ExtractFlags,
  context: CommandContext,
): Promise<CommandResult<'codegen'>> {
  const { terminal, warn, isJson } = context
  const result = await extract('codegen', paths, flags, context)
  const files = result.changes.map((change) => ({
    path: change.file,
    created: change.before === undefined,
    diff: flags.dryRun ? toDiff(change) : undefined,
  }))
  for (const { path, diff } of files) {
    if (diff === undefined) terminal.success(path)
    else terminal.patch(diff)
  }
  const left = result.texts.filter(({ problem }) => problem)
  // The JSON payload already gives the reason for each text that was left.
  if (!isJson) {
    for (const { file, line, text, key, problem } of left) {
      const message = `Left ${quote(text)}${key ? ` (${key})` : ''}: ${problem}.`
      warn(createWarning('W_NOT_REPLACED', message, { file, line }))
    }
  }
  const replaced = result.texts.filter(({ problem, isInCall }) => !problem && !isInCall).length
  const verb = flags.dryRun ? 'leave' : 'left'
  const rest = left.length > 0 ? `, and ${verb} ${left.length}` : ''
  if (files.length === 0)
    terminal.success(
      `There is nothing to replace${left.length > 0 ? `, but for ${count(left.length, 'text')} to do by hand` : ''}.`,
    )
  else if (flags.dryRun)
    terminal.note(`Would replace ${count(replaced, 'text')} with calls to ${result.library}${rest}.`)
  else
    terminal.note(
      `Replaced ${count(replaced, 'text')} with calls to ${result.library}${rest}. "cuesmith cache rollback" undoes this.`,
    )
  return { data: { ...toPayload(result, flags), replaced, files } }
}
