// How the executor loads, plans, sends and writes one translation of a catalog.
import { type CatalogText, encodeCatalog } from '../../catalogs/catalog-text.ts'
import { localeInPath } from '../../catalogs/file-names.ts'
import type { Message } from '../../catalogs/model.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { withoutEdits } from '../../plan/messages/combine-records.ts'
import { identityOf } from '../../plan/messages/entries.ts'
import { type CatalogPlan, isShownToPeople, planCatalog } from '../../plan/messages/plan-catalog.ts'
import { hasTranslation, markWritten, withoutUndoneIfMerged } from '../../plan/policy.ts'
import { openCatalogView } from '../../project/read/catalog-view.ts'
import { type LoadedSource, loadSourceCatalog, readCatalogText } from '../../project/read/load-catalog.ts'
import { CATALOG_RECORDS, loadCatalogRecord, tryLoadRecord } from '../../project/read/records.ts'
import type { CatalogRecord, MessageTranslation } from '../../store/catalog-record.ts'
import type { RecordId } from '../../store/record-files.ts'
import { matchesLocale } from '../../text/language.ts'
import { findReusable } from '../load/reuse-messages.ts'
import { policyOptionsOf, type Run } from '../run.ts'
import type { TranslationAdapter } from './execute-plan.ts'
import { translateMessages } from './send-messages.ts'

export interface CatalogTarget {
  /** As last read. */
  source: LoadedSource
  locale: string
  file: string
  settings: LocaleSettings
  /** For a file outside the project: where its record is stored, and under which name. */
  externalRecord?: Pick<TranslationAdapter<unknown, unknown>, 'store' | 'id'>
  /** Write it even while messages are missing. */
  allowsGaps?: boolean
}

export interface PlannedCatalog {
  plan: CatalogPlan
  /** The translation file as it was read. */
  loaded: CatalogText | undefined
  recordText: string | undefined
  wasConflicted: boolean
}

const locateRecord = (
  { project }: Run,
  { source, locale, externalRecord }: CatalogTarget,
): NonNullable<CatalogTarget['externalRecord']> =>
  externalRecord ?? { store: project, id: { source: source.file, suffix: locale } }

/** The text to splice translations into. A PO or Qt source that is already in the target language is its own start. */
function startingText(
  { source, locale }: CatalogTarget,
  loaded: CatalogText | undefined,
): string | undefined {
  if (loaded?.text.trim()) return loaded.text
  const { languageOf } = source.format
  const own = languageOf && (languageOf(source.text) ?? localeInPath(source.file)?.locale)
  return own && matchesLocale(own, locale) && !matchesLocale(own, source.locale) ? source.text : undefined
}

/** Translations of `messages` in the fallback record, and in the records of other catalogs. */
async function loadReusable(
  run: Run,
  id: RecordId,
  messages: Message[],
  isDocument: boolean,
): Promise<MessageTranslation[]> {
  const fallback = await tryLoadRecord(CATALOG_RECORDS, run.fallbackFiles, id)
  const wanted = new Set(messages.map(({ forms }) => identityOf(forms, isDocument)))
  return [
    ...(fallback ? withoutEdits(fallback).entries : []),
    ...(await findReusable(run, id, wanted, isDocument)),
  ]
}

async function loadAndPlan(
  run: Run,
  target: CatalogTarget,
  isFirst: boolean,
): Promise<PlannedCatalog | undefined> {
  const { project } = run
  const { source, locale, file, settings, externalRecord } = target
  const { store, id } = locateRecord(run, target)
  // The record is written first and read first, so a concurrent run never makes it seem older than the file.
  const own = await loadCatalogRecord(store.files, id)
  const loaded = await readCatalogText(project, file, locale)
  const start = startingText(target, loaded)
  const view = await openCatalogView(project, source, { file, locale, text: start, record: own?.record })
  const input = {
    ...source,
    ...policyOptionsOf(run, { source: source.file, file }, settings, isFirst),
    from: source.locale,
    source: view.source,
    target: view.target,
    read: view.read,
    record: own?.record,
    removeExtra: run.removeExtra,
    allowsGaps: target.allowsGaps ?? project.config.onMissing === 'warn',
  }
  let plan = planCatalog({ ...input, reusable: [] })
  // Other records are read only for a plan that lacks something.
  if (!externalRecord && (!plan || plan.missing.length > 0 || !own)) {
    const wanting = own && plan ? plan.missing.map(({ message }) => message) : source.catalog.messages
    const reusable = await loadReusable(run, id, wanting, !source.format.splicer)
    if (reusable.length > 0) plan = planCatalog({ ...input, reusable })
  }
  if (!plan) return undefined
  plan.warnings.push(...view.warnings)
  plan.record.inline = (!externalRecord && run.isInline(source.file, locale)) || undefined
  plan.isFileDue ||= start !== undefined && start !== loaded?.text && plan.missing.length === 0
  return { plan, loaded, recordText: own?.text, wasConflicted: own?.wasConflicted ?? false }
}

export function createCatalogAdapter(
  run: Run,
  target: CatalogTarget,
): TranslationAdapter<PlannedCatalog, CatalogRecord> {
  const { project } = run
  const { file, locale, settings } = target
  return {
    ...locateRecord(run, target),
    records: CATALOG_RECORDS,
    file,
    locale,
    async plan({ isFirst, reloadsSource }) {
      if (reloadsSource)
        target.source = await loadSourceCatalog(
          project,
          target.source.file,
          target.source.locale,
          target.source,
        )
      return loadAndPlan(run, target, isFirst)
    },
    summarise: ({ plan, loaded, recordText, wasConflicted }) => ({
      ...plan,
      warnings: withoutUndoneIfMerged(plan.warnings, wasConflicted),
      recordText,
      isWorthSaving:
        recordText !== undefined ||
        plan.missing.length === 0 ||
        plan.matches.some((match) => isShownToPeople(match) && hasTranslation(match.entry)),
      inputs: [target.source, { file, bytes: loaded?.bytes }],
    }),
    send: ({ plan }, translator, callbacks) =>
      translateMessages(plan, translator, { ...callbacks, from: target.source.locale, settings }),
    async write({ plan, loaded }) {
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
