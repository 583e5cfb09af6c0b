// `scan` and `codegen`.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff'
import { toLineFeeds } from '../../../../src/catalogs/catalog-text.ts'
import { createWarning } from '../../../../src/errors.ts'
import { openJournal } from '../../../../src/fs/journal.ts'
import { applyExtraction, type ExtractionPlan, planExtraction } from '../../../../src/jsx/plan-extraction.ts'
import type { FileChange, LibraryName } from '../../../../src/jsx/model.ts'
import { openProject, type Project } from '../../../../src/project/config/project.ts'
import { count, quote } from '../../../../src/text/words.ts'
import type { Model } from '../../../../src/translate/engine.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { type TranslationFlags, withFlags } from '../translation/translation-options.ts'

export interface LiftFlags extends TranslationFlags {
  library?: LibraryName
  inline?: boolean
  types?: boolean
  dryRun?: boolean
  ai?: boolean
}

async function modelOf(project: Project, signal: AbortSignal): Promise<Model> {
  const { createRun, requireModel } = await import('../../../../src/pipeline/run.ts')
  return requireModel(createRun(project, { mode: 'plan', signal }), '--ai')
}

async function lift(
  command: 'scan' | 'codegen',
  paths: string[],
  flags: LiftFlags,
  { signal, warn }: CommandContext,
): Promise<ExtractionPlan> {
  const project = await openProject({ cwd: process.cwd(), inline: withFlags(flags) })
  const model = flags.ai ? await modelOf(project, signal) : undefined
  const plan = await planExtraction(project, {
    paths,
    library: flags.library,
    isInline: flags.inline === true,
    rewritesCode: command === 'codegen',
    writesTypes: flags.types === true,
    // A dry run spends nothing.
    model: flags.dryRun ? undefined : model,
    signal,
    warn,
  })
  if (!flags.dryRun) await applyExtraction(project, plan.changes, openJournal(command, project.root))
  return plan
}

function toPayload(
  { library, catalog, texts, updated }: ExtractionPlan,
  { dryRun = false }: LiftFlags,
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
  flags: LiftFlags,
  context: CommandContext,
): Promise<CommandResult<'scan'>> {
  const { terminal } = context
  const data = toPayload(await lift('scan', paths, flags, context), flags)
  const { catalog, added, updated, texts } = data
  for (const { file, line, key, text } of texts.filter((each) => each.added))
    terminal.note(`+ ${key}  ${quote(text)}  ${file}:${line}`)
  for (const key of updated) terminal.note(`~ ${key}`)
  const changes = `${count(added, 'message')} to ${catalog}${updated.length > 0 ? `, and ${flags.dryRun ? 'update' : 'updated'} ${updated.length}` : ''}`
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

const toDiff = ({ file, before, after }: FileChange): string =>
  createTwoFilesPatch(
    before ? `a/${file}` : '/dev/null',
    `b/${file}`,
    toLineFeeds(before?.text ?? ''),
    after,
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  )

export async function runCodegen(
  paths: string[],
  flags: LiftFlags,
  context: CommandContext,
): Promise<CommandResult<'codegen'>> {
  const { terminal, warn, isJson } = context
  const plan = await lift('codegen', paths, flags, context)
  const files = plan.changes.map((change) => ({
    path: change.file,
    created: !change.before,
    diff: flags.dryRun ? toDiff(change) : undefined,
  }))
  for (const { path, diff } of files) {
    if (diff === undefined) terminal.success(path)
    else terminal.patch(diff)
  }
  const left = plan.texts.filter(({ problem }) => problem)
  for (const { file, line, text, key, problem } of isJson ? [] : left)
    warn(
      createWarning('W_NOT_REPLACED', `Left ${quote(text)}${key ? ` (${key})` : ''}: ${problem}.`, {
        file,
        line,
      }),
    )
  const replaced = plan.texts.filter(({ problem, isInCall }) => !problem && !isInCall).length
  const rest = left.length > 0 ? `, and ${flags.dryRun ? 'leave' : 'left'} ${left.length}` : ''
  if (files.length === 0)
    terminal.success(
      `There is nothing to replace${left.length > 0 ? `, but for ${count(left.length, 'text')} to do by hand` : ''}.`,
    )
  else if (flags.dryRun)
    terminal.note(`Would replace ${count(replaced, 'text')} with calls to ${plan.library}${rest}.`)
  else
    terminal.note(
      `Replaced ${count(replaced, 'text')} with calls to ${plan.library}${rest}. "cuesmith cache rollback" undoes this.`,
    )
  return { data: { ...toPayload(plan, flags), replaced, files } }
}
