import { relative, resolve } from 'node:path'
import { catalogFormatOf } from '../../../../src/catalogs/format-names.ts'
import { CuesmithError } from '../../../../src/errors.ts'
import { listNamed } from '../../../../src/operations/named-tracks.ts'
import type { RevisedFile } from '../../../../src/operations/revise/apply-revision.ts'
import { reviseFile } from '../../../../src/operations/revise/revise-file.ts'
import { createRun, requireModel } from '../../../../src/pipeline/run.ts'
import { openProject, toProjectFile } from '../../../../src/project/config/project.ts'
import { findCatalogs } from '../../../../src/project/discover/find-catalogs.ts'
import { membersOf } from '../../../../src/project/discover/track-sets.ts'
import { stripBidi } from '../../../../src/text/bidi.ts'
import { count } from '../../../../src/text/words.ts'
import { runBatch } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'
import { showProgress } from '../../show-progress.ts'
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

export async function runRevise(
  paths: string[],
  flags: ReviseFlags,
  context: CommandContext,
): Promise<CommandResult<'revise'>> {
  const { terminal, signal } = context
  const cwd = process.cwd()
  if (flags.instruction.trim() === '')
    throw new CuesmithError('E_ARGUMENT_PARSING', 'The instruction is empty.')
  const project = await openProject({ cwd, inline: withFlags(flags) })
  const fileOf = (path: string): string => toProjectFile(project.root, resolve(path))
  const run = createRun(project, {
    mode: 'plan',
    signal,
    onProgress: showProgress(terminal.progress, 'cues read'),
  })
  const model = requireModel(run, 'Revising')
  const catalogs = await findCatalogs(project)
  // Of a folder, only the translations are revised.
  const listed = await listNamed(project, cwd, paths, catalogs)
  const sources = new Set([
    ...(await run.discover(listed.filter((file) => !catalogFormatOf(file))))
      .flatMap((set) => membersOf(set).filter((member) => member === set.source || member.targets))
      .map(({ file }) => file),
    ...catalogs.map(({ source }) => source),
  ])
  const files = listed.filter((file) => !sources.has(file) || paths.map(fileOf).includes(file))
  if (files.length === 0)
    throw new CuesmithError('E_NO_INPUT_SPECIFIED', `No translation was found in ${paths.join(', ')}.`)
  if (files.length > 1 && (flags.output ?? flags.source) !== undefined)
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      `--output and --source take one file, and there are ${files.length}.`,
    )

  const options = {
    ...flags,
    source: flags.source && fileOf(flags.source),
    output: flags.output && resolve(flags.output),
  }
  const revised = new Map<string, RevisedFile>()
  async function revise(file: string): Promise<void> {
    const isCatalog = catalogFormatOf(file) !== undefined
    const noun = isCatalog ? 'message' : 'cue'
    const reviseOne = isCatalog
      ? (await import('../../../../src/operations/revise/revise-catalog.ts')).reviseCatalog
      : reviseFile
    const { path, changes, error } = await reviseOne(run, model, file, options)
    revised.set(file, { path: relative(cwd, path), changes, error })
    for (const { line, before, after, why } of changes)
      terminal.diff(`${file}:${line}${why && `  ${why}`}`, stripBidi(before), stripBidi(after))
    const outcome = `${count(changes.length, noun)} ${flags.dryRun ? 'would change' : `changed in ${relative(cwd, path)}`}`
    if (changes.length > 0 || !error)
      terminal.success(`${file}: ${changes.length > 0 ? outcome : `no ${noun} needs a change`}`)
    if (error) throw error
  }
  const { attempts } = await runBatch(files, (file) => file, revise, context)
  terminal.note(describeUsage(run.usage))
  const revisions = attempts.map(({ item, error }) => {
    const { path, changes = [] } = revised.get(item) ?? {}
    return {
      input: item,
      output: path,
      applied: changes.length > 0 && !flags.dryRun,
      changes,
      ...toOutcome(error),
    }
  })
  return {
    data: { dry_run: flags.dryRun ?? false, revisions, usage: toUsageFields(run.usage) },
    error: attempts.find(({ error }) => error)?.error,
  }
}
