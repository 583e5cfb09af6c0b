// `cuesmith revise`, for one catalog.
import { join, posix } from 'node:path'
import { encodeCatalog } from '../../catalogs/catalog-text.ts'
import { parseCatalog } from '../../catalogs/read.ts'
import { CuesmithError } from '../../errors.ts'
import { checkOutput, writeOutput } from '../../inputs/outputs.ts'
import { catalogKeeperOf, type CatalogTarget } from '../../pipeline/build-catalog.ts'
import { keepTranslation } from '../../pipeline/execute/execute-plan.ts'
import type { Run } from '../../pipeline/run.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model } from '../../translate/engine.ts'
import { openNamedCatalog } from '../named-catalogs.ts'
import { type MessageReview, reviewMessages } from './review-messages.ts'
import { describeShortfall, type RevisedFile, type ReviseOptions, savedMeanwhile } from './revise-file.ts'

function applyChanges(
  { source: { format, catalog }, file, locale }: CatalogTarget,
  text: string,
  changes: MessageReview['changes'],
): string {
  const target = parseCatalog(text, file, format, locale, catalog)
  const byMessage = [...groupBy(changes, ({ slot }) => slot)].map(([{ message, shown = message }, own]) => ({
    message,
    shown,
    forms: Object.fromEntries(own.map(({ form, after }) => [form, after])),
  }))
  if (format.splicer)
    return format.splicer.update(
      target,
      catalog,
      new Map(byMessage.map(({ message, forms }) => [message.id, forms])),
    )
  const revised = new Map(byMessage.map(({ shown, forms }) => [shown.id, forms]))
  return target.messages
    .map(({ id, lead, forms }) => `${lead}${Object.values(revised.get(id) ?? forms).join('')}`)
    .join('')
}

export async function reviseCatalog(
  run: Run,
  model: Model,
  file: string,
  options: ReviseOptions,
): Promise<RevisedFile> {
  const { project } = run
  const target = await openNamedCatalog(run, await findCatalogs(project), file, options)
  // A translation that a build keeps is ours to write, and its record gets the words from before and after.
  const isKept = target !== undefined && !target.elsewhere && options.output === undefined
  const recording: Run = { ...run, mode: isKept && !options.dryRun ? 'record' : 'plan' }
  const keep = () => target && keepTranslation(recording, catalogKeeperOf(recording, target))
  // The first time may write the file.
  await keep()
  const { plan, loaded } = (await keep()) ?? {}
  if (!target || !plan || !loaded)
    throw new CuesmithError('E_CONFIG', 'It is not known what this catalog is a translation of.', {
      file,
      hint: 'Name its source with --source, and its language with --language.',
    })

  const isInPlace = options.output === undefined && (isKept || options.replace === true)
  const { dir, name, ext } = posix.parse(file)
  const output = {
    path: options.output ?? join(project.root, isInPlace ? file : posix.join(dir, `${name}_revised${ext}`)),
    isInPlace,
  }
  const force = isInPlace || options.force === true
  if (!options.dryRun) await checkOutput(output, force)
  const { changes, unanswered, error } = await reviewMessages(run, model, target, plan, options.instruction)

  if (!options.dryRun && (changes.length > 0 || (!isInPlace && unanswered.length === 0))) {
    if (isInPlace && !(await project.files.read(file))?.equals(loaded.bytes)) throw savedMeanwhile(file)
    await writeOutput(
      output,
      await encodeCatalog(applyChanges(target, loaded.text, changes), loaded, file),
      force,
      process.stdout,
    )
    if (isKept) await keep()
  }
  return {
    path: output.path,
    changes: changes.map(({ slot, before, after, why }) => ({ line: slot.shown?.line, before, after, why })),
    error: describeShortfall(file, 'message', unanswered, error),
  }
}
