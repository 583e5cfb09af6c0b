// `cuesmith revise`, for one catalog.
import { posix } from 'node:path'
import { encodeCatalog } from '../../catalogs/catalog-text.ts'
import { parseCatalog } from '../../catalogs/read.ts'
import { CuesmithError } from '../../errors.ts'
import {
  type CatalogTarget,
  createCatalogAdapter,
  type PlannedCatalog,
} from '../../pipeline/execute/catalog-adapter.ts'
import { executePlan } from '../../pipeline/execute/execute-plan.ts'
import type { Run } from '../../pipeline/run.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model } from '../../translate/engine.ts'
import { openNamedCatalog } from '../named-catalogs.ts'
import { applyRevision, type Revisable, type RevisedFile, type ReviseOptions } from './apply-revision.ts'
import { type MessageReview, reviewMessages } from './review-messages.ts'

function applyChanges(
  { source: { format, catalog }, file, locale }: CatalogTarget,
  text: string,
  changes: MessageReview['changes'],
): string {
  const target = parseCatalog(text, file, format, locale, catalog)
  const byMessage = [...groupBy(changes, ({ match }) => match)].map(
    ([{ message, shown = message }, own]) => ({
      message,
      shown,
      forms: Object.fromEntries(own.map(({ form, after }) => [form, after])),
    }),
  )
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
  const isKept = target !== undefined && !target.externalRecord
  const recording: Run = {
    ...run,
    mode: isKept && options.output === undefined && !options.dryRun ? 'record' : 'plan',
  }
  const update = async (): Promise<PlannedCatalog | undefined> =>
    target && executePlan(recording, createCatalogAdapter(recording, target))
  // Recording the person's edits may rewrite the file, so the plan is made afterwards.
  if (recording.mode === 'record') await update()
  const { plan, loaded } = (await update()) ?? {}
  if (!target || !plan || !loaded)
    throw new CuesmithError('E_CONFIG', 'It is not known what this catalog is a translation of.', {
      file,
      hint: 'Name its source with --source, and its language with --language.',
    })

  const review: Revisable['review'] = async () => {
    const { changes, unanswered, error } = await reviewMessages(run, model, target, plan, options.instruction)
    return {
      changes: changes.map(({ match, before, after, why }) => ({
        line: match.shown?.line,
        before,
        after,
        why,
      })),
      unanswered,
      error,
      render: () => encodeCatalog(applyChanges(target, loaded.text, changes), loaded, file),
    }
  }
  const { dir, name, ext } = posix.parse(file)
  const copy = posix.join(dir, `${name}_revised${ext}`)
  const recordEdits = isKept ? update : undefined
  return applyRevision(
    project,
    { file, bytes: loaded.bytes, noun: 'message', copy, recordEdits, review },
    options,
  )
}
