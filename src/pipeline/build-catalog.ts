// Builds one catalog: each of its languages is planned, translated and written.
import { createWarning, toCuesmithError, type Warning } from '../errors.ts'
import { isAboutExtras } from '../plan/messages/render-catalog.ts'
import type { CatalogSet } from '../project/discover/find-catalogs.ts'
import { type LoadedSource, loadSourceCatalog } from '../project/read/load-catalog.ts'
import { type CatalogTarget, createCatalogAdapter, type PlannedCatalog } from './execute/catalog-adapter.ts'
import { executePlan, type UpdateResult } from './execute/execute-plan.ts'
import { countTranslation, reportTranslation, whyFileIsDue } from './execute/report.ts'
import { toCatalogInput } from './execute/send-messages.ts'
import { type CatalogResult, type Diagnostics, mergeDiagnostics, toDiagnostics } from './results.ts'
import { catchFailure, type Run } from './run.ts'

interface BuiltLanguage extends Diagnostics {
  result: CatalogResult
  /** Absent for a document that is a person's own. */
  update: UpdateResult<PlannedCatalog> | undefined
}

interface BuiltCatalog extends Diagnostics {
  languages: BuiltLanguage[]
}

function reportCatalog(run: Run, target: CatalogTarget, update: UpdateResult<PlannedCatalog>): Diagnostics {
  const { source, file, settings } = target
  const { plan, loaded, sent, wasConflicted, isSaved } = update
  // Lines move as the file is written, so warnings about lines are taken from the last plan only.
  const isAboutLines = (warning: Warning): boolean => isAboutExtras(warning) || warning.code === 'W_REVIEW'
  const warnings = [
    ...(loaded?.warnings ?? []),
    ...update.warnings.filter((warning) => !isAboutLines(warning)),
    ...plan.warnings.filter(isAboutLines),
  ]
  const repair = wasConflicted && !isSaved ? 'its record has a git conflict' : undefined
  return reportTranslation(run, {
    source: source.file,
    file,
    noun: plan.isDocument ? 'paragraph' : 'message',
    requests: plan.requests,
    sent,
    warnings,
    staleReason: plan.isFileDue ? whyFileIsDue(loaded !== undefined) : repair,
    getInput: () => toCatalogInput(plan, source.locale, settings),
  })
}

export async function buildCatalogLanguage(run: Run, target: CatalogTarget): Promise<BuiltLanguage> {
  const update = await executePlan(run, createCatalogAdapter(run, target))
  const { source, file, locale } = target
  // A document's last message is not a paragraph.
  const messages = source.catalog.messages.length - (source.format.splicer ? 0 : 1)
  const result = { file, source: source.file, locale, messages }
  if (!update) {
    const message = `Its paragraphs do not line up with those of ${source.file}, so it is left as it is. Make them alike, or delete it.`
    return {
      result,
      update,
      ...toDiagnostics({ warnings: [createWarning('W_NOT_ADOPTED', message, { file })] }),
    }
  }
  const translation = countTranslation(update, {
    isDraft: ({ draft, edit }) => draft && !edit,
    isEdited: ({ edit }) => edit,
  })
  return { result: { ...result, translation }, update, ...reportCatalog(run, target, update) }
}

/** One language's failure leaves the others to finish. */
export async function buildCatalog(run: Run, set: CatalogSet): Promise<BuiltCatalog> {
  const { project } = run
  let source: LoadedSource
  try {
    source = await loadSourceCatalog(project, set.source, project.config.sourceLocale)
  } catch (error) {
    return { languages: [], ...toDiagnostics({ errors: [toCuesmithError(error, set.source)] }) }
  }
  const parts = await Promise.all(
    set.targets.map(({ locale, file }) =>
      catchFailure(run, file, async () => {
        const settings = await run.localeSettings(source.locale, locale)
        return buildCatalogLanguage(run, { source, locale, file, settings })
      }),
    ),
  )
  run.signal.throwIfAborted()
  return {
    languages: parts.filter((part) => 'result' in part),
    ...mergeDiagnostics([{ warnings: source.warnings }, ...parts]),
  }
}
