// One catalog's way through the pipeline: read, plan and translate.
import { type CatalogText, encodeCatalog } from '../catalogs/catalog-text.ts'
import { localeInPath } from '../catalogs/file-names.ts'
import type { Catalog } from '../catalogs/model.ts'
import { parseCatalog } from '../catalogs/read.ts'
import { createWarning, toCuesmithError, type Warning } from '../errors.ts'
import type { LocaleSettings } from '../plan/locale-settings.ts'
import { hasTranslation, identityOf, markWritten, type MatchedMessage } from '../plan/messages/entries.ts'
import { type CatalogPlan, isShownToPeople, planCatalog } from '../plan/messages/plan-catalog.ts'
import { isAboutExtras } from '../plan/messages/render-catalog.ts'
import type { CatalogSet } from '../project/discover/find-catalogs.ts'
import { type LoadedSource, loadSource, readCatalogText } from '../project/read/load-catalog.ts'
import type { CatalogRecord } from '../store/catalog-record.ts'
import type { RecordId } from '../store/record-files.ts'
import { matchesLocale } from '../text/language.ts'
import { type Keeper, keepTranslation, type Kept, loadSpare } from './execute/execute-plan.ts'
import { describeLag, reportOutcome } from './execute/report-translation.ts'
import { toCatalogInput, translateMessages } from './execute/translate-messages.ts'
import { CATALOG_RECORDS, loadCatalogRecord, withoutEdits } from './load/catalog-records.ts'
import { findReusable } from './load/reuse-messages.ts'
import { type CatalogResult, type Diagnostics, mergeDiagnostics } from './results.ts'
import type { Run } from './run.ts'

export interface CatalogTarget {
  /** As last read. */
  source: LoadedSource
  locale: string
  file: string
  guide: LocaleSettings
  /** For a file of no project: where its record is kept, and under which name. */
  elsewhere?: { store: Keeper<unknown, unknown>['store']; id: RecordId }
  /** Write it even while messages are missing. */
  allowsGaps?: boolean
}

interface PlannedCatalog {
  plan: CatalogPlan
  /** The translation file as it is. */
  loaded: CatalogText | undefined
  recordText: string | undefined
  wasConflicted: boolean
}

interface CatalogLanguage {
  result: CatalogResult
  /** Absent for a document that is a person's own. */
  update: Kept<PlannedCatalog> | undefined
}

interface CatalogOutcome extends Diagnostics {
  languages: CatalogLanguage[]
}

const placeOf = (
  { project }: Run,
  { source, locale, elsewhere }: CatalogTarget,
): NonNullable<CatalogTarget['elsewhere']> =>
  elsewhere ?? { store: project, id: { source: source.file, suffix: locale } }

/** A source that holds both languages is the start of its own language's translation. */
function startOf({ source, locale }: CatalogTarget, loaded: CatalogText | undefined): string | undefined {
  if (loaded?.text.trim()) return loaded.text
  const { languageOf } = source.format
  const own = languageOf && (languageOf(source.text) ?? localeInPath(source.file)?.locale)
  return own && matchesLocale(own, locale) && !matchesLocale(own, source.locale) ? source.text : undefined
}

async function planFromDisk(
  run: Run,
  target: CatalogTarget,
  isFirst: boolean,
): Promise<PlannedCatalog | undefined> {
  const { project, translator } = run
  const { source, locale, file, guide } = target
  const { store, id } = placeOf(run, target)
  // The record is written first and read first, so a run beside this one never makes it seem behind the file.
  const own = await loadCatalogRecord(store.files, id)
  const loaded = await readCatalogText(project, file, locale)
  const read = (text: string): Catalog => parseCatalog(text, file, source.format, locale, source.catalog)
  const start = startOf(target, loaded)
  const lines = isFirst
    ? (run.discard ?? []).filter((request) => request.file === file).map(({ line }) => line)
    : []
  const input = {
    ...source,
    from: source.locale,
    source: source.catalog,
    target: start === undefined ? undefined : read(start),
    read,
    record: own?.record,
    file,
    guide,
    engine: translator && (translator.engine.isDraft ? ('draft' as const) : ('final' as const)),
    force: isFirst && run.force,
    undoable: target.elsewhere ? { has: () => true } : run.recentEdits,
    discard:
      lines.length === 0 ? undefined : lines.includes(undefined) ? ('all' as const) : lines.map(Number),
    removeExtra: run.removeExtra,
    allowsGaps: target.allowsGaps ?? project.config.onMissing === 'warn',
  }
  let plan = planCatalog({ ...input, lent: [] })
  if (!target.elsewhere && (!plan || plan.missing.length > 0 || !own)) {
    const isDocument = !source.format.splicer
    const wanting = own && plan ? plan.missing.map(({ message }) => message) : source.catalog.messages
    const spare = await loadSpare(CATALOG_RECORDS, run.fallbackFiles, id)
    const lent = [
      ...(spare ? withoutEdits(spare).entries : []),
      ...(await findReusable(
        run,
        id,
        new Set(wanting.map(({ forms }) => identityOf(forms, isDocument))),
        isDocument,
      )),
    ]
    if (lent.length > 0) plan = planCatalog({ ...input, lent })
  }
  if (!plan) return undefined
  plan.record.inline = (!target.elsewhere && run.isInline(source.file, locale)) || undefined
  plan.isFileDue ||= start !== undefined && start !== loaded?.text && plan.missing.length === 0
  return { plan, loaded, recordText: own?.text, wasConflicted: own?.wasConflicted ?? false }
}

/** The catalog's side of carrying a plan out. */
export function catalogKeeperOf(run: Run, target: CatalogTarget): Keeper<PlannedCatalog, CatalogRecord> {
  const { project } = run
  const { file, locale, guide } = target
  return {
    ...placeOf(run, target),
    file,
    locale,
    records: CATALOG_RECORDS,
    async plan(isFirst, isAgain) {
      if (isAgain)
        target.source = await loadSource(project, target.source.file, target.source.locale, target.source)
      return planFromDisk(run, target, isFirst)
    },
    stepOf: ({ plan, recordText }) => ({
      ...plan,
      recordText,
      isWorthKeeping:
        recordText !== undefined ||
        plan.missing.length === 0 ||
        plan.slots.some((slot) => isShownToPeople(slot) && hasTranslation(slot.entry)),
    }),
    send: ({ plan }, translator, job) =>
      translateMessages(plan, translator, { ...job, from: target.source.locale, guide }),
    async writeFile(planned) {
      const { plan, loaded } = planned
      const bytes = await encodeCatalog(plan.text, loaded?.text.trim() ? loaded : target.source, file)
      const now = await project.files.read(file)
      if (now && loaded ? !now.equals(loaded.bytes) : now !== loaded?.bytes) return false
      await project.files.write(file, bytes, { durable: true })
      plan.isFileDue = false
      if (plan.missing.length === 0) markWritten(plan.record)
      return true
    },
  }
}

export async function updateLanguage(
  run: Run,
  target: CatalogTarget,
  findings: Diagnostics,
): Promise<CatalogLanguage> {
  const { file, locale, guide } = target
  const update = await keepTranslation(run, catalogKeeperOf(run, target))
  const { source } = target
  const result = {
    file,
    source: source.file,
    locale,
    messages: source.catalog.messages.length - (source.format.splicer ? 0 : 1),
  }
  if (!update) {
    const message = `Its paragraphs do not line up with those of ${source.file}, so it is left as it is. Make them alike, or delete it.`
    findings.warnings.push(createWarning('W_NOT_ADOPTED', message, { file }))
    return { result, update }
  }
  const { plan, loaded, sent, wasConflicted, isSaved } = update
  // Lines move as the file is written, so only the last plan's warnings about them hold.
  const isLasting = (warning: Warning): boolean => isAboutExtras(warning) || warning.code === 'W_REVIEW'
  findings.warnings.push(
    ...(loaded?.warnings ?? []),
    ...update.warnings.filter((warning) => !isLasting(warning)),
    ...plan.warnings.filter(isLasting),
  )
  const lag = plan.isFileDue
    ? describeLag(loaded !== undefined)
    : wasConflicted && !isSaved
      ? 'its record has a git conflict'
      : undefined
  const noun = plan.isDocument ? 'paragraph' : 'message'
  const toScript = () => toCatalogInput(plan, source.locale, guide)
  reportOutcome(
    run,
    {
      source: source.file,
      file,
      noun,
      requests: plan.requests,
      missing: plan.missing.length,
      sent,
      lag,
      toScript,
    },
    findings,
  )
  const tally = (counts: (slot: MatchedMessage) => unknown): number => plan.slots.filter(counts).length
  const translation = {
    translated: sent?.translated ?? 0,
    pending: plan.requests.length,
    missing: plan.missing.length,
    drafts: tally(({ entry }) => entry.draft && !entry.edit),
    edited: tally(({ entry }) => entry.edit),
    flagged: tally(({ entry }) => entry.review !== undefined),
  }
  return { result: { ...result, translation }, update }
}

/** One language's failure leaves the others to finish. */
export async function updateCatalog(run: Run, set: CatalogSet): Promise<CatalogOutcome> {
  const { project } = run
  const reports = set.targets.map((): Diagnostics => ({ stale: [], warnings: [], errors: [] }))
  let source: LoadedSource
  try {
    source = await loadSource(project, set.source, project.config.sourceLocale)
  } catch (error) {
    return { languages: [], stale: [], warnings: [], errors: [toCuesmithError(error, set.source)] }
  }
  const languages = await Promise.all(
    set.targets.map(async ({ locale, file }, index) => {
      const findings = reports[index] ?? { stale: [], warnings: [], errors: [] }
      try {
        return await updateLanguage(
          run,
          { source, locale, file, guide: await run.localeSettings(source.locale, locale) },
          findings,
        )
      } catch (error) {
        if (!run.signal.aborted) findings.errors.push(toCuesmithError(error, file))
        return []
      }
    }),
  )
  run.signal.throwIfAborted()
  return {
    languages: languages.flat(),
    ...mergeDiagnostics([{ stale: [], warnings: source.warnings, errors: [] }, ...reports]),
  }
}
