// A catalog as a person proofreads it: one row for each form of each message, in the catalog's own syntax.
import { type Catalog, type Forms, type PluralForm, SINGLE } from '../../catalogs/model.ts'
import { describeForm } from '../../catalogs/plural-forms.ts'
import { parseCatalog } from '../../catalogs/read.ts'
import { CuesmithError } from '../../errors.ts'
import { buildCatalog } from '../../pipeline/build-catalog.ts'
import { type CatalogTarget, createCatalogAdapter } from '../../pipeline/execute/catalog-adapter.ts'
import { changeTranslation, sendRequests } from '../../pipeline/execute/execute-plan.ts'
import type { SendResult } from '../../pipeline/execute/send-result.ts'
import type { Run } from '../../pipeline/run.ts'
import { identityOf, setEditedForm, showKey, visibleForms } from '../../plan/messages/entries.ts'
import { type CatalogPlan, isShownToPeople, type PlannedMessage } from '../../plan/messages/plan-catalog.ts'
import { sourceTextFor } from '../../plan/messages/wanted-forms.ts'
import type { CatalogSet } from '../../project/discover/find-catalogs.ts'
import { loadSourceCatalog } from '../../project/read/load-catalog.ts'
import type { Translator } from '../../translate/translator.ts'
import { checkMessage } from '../check/check-message.ts'
import { type Correction, findRow, noSuchLanguage } from './correction.ts'
import { createIds, flagOf, type Row, stateOf } from './rows.ts'
import type { ViewedTrack } from './view-track.ts'

function rowsOf(
  { matches, requests, isDocument }: CatalogPlan,
  from: string,
): { row: Row; match: PlannedMessage; form: PluralForm }[] {
  const idOf = createIds()
  const due = new Set(requests.map(({ match }) => match))
  return matches
    .filter((match) => isShownToPeople(match) && !match.message.isUntranslatable)
    .flatMap((match) => {
      const { message, entry } = match
      return match.forms.map((form) => {
        const text = visibleForms(entry)[form.name]
        const engineText = entry.text?.[form.name]
        const isCorrected = entry.edit?.[form.name] !== undefined
        const row: Row = {
          id: idOf(`${isDocument ? '' : message.id} ${identityOf(message.forms, isDocument)} ${form.name}`),
          startMs: 0,
          endMs: 0,
          label: [
            isDocument ? `Line ${message.line}` : showKey(message.id),
            form.name !== SINGLE && describeForm(form),
          ]
            .filter(Boolean)
            .join('\n'),
          source: sourceTextFor(message, form, from),
          text: text ?? '',
          state: stateOf({
            isRemoved: isCorrected && text === '',
            isMissing: text === undefined,
            isCorrected,
            isDraft: entry.draft,
            isDue: due.has(match),
          }),
          flag: flagOf(entry, text !== undefined),
          engineText: isCorrected ? engineText : undefined,
        }
        return { row, match, form }
      })
    })
}

export async function viewCatalog(run: Run, set: CatalogSet, locale: string): Promise<ViewedTrack> {
  const from = run.project.config.sourceLocale
  const {
    languages: [language],
    ...diagnostics
  } = await buildCatalog(run, { ...set, targets: set.targets.filter((target) => target.locale === locale) })
  const plan = language?.update?.plan
  if (!plan) return { ...diagnostics, track: undefined, rows: [] }
  const rows: ViewedTrack['rows'] = []
  for (const { row, match, form } of rowsOf(plan, from)) {
    const notes =
      row.text === ''
        ? []
        : checkMessage(match, form, row.text, { from, settings: await run.localeSettings(from, locale) })
    rows.push({ ...row, notes: notes.length > 0 ? notes.map(({ message }) => message) : undefined })
  }
  return { ...diagnostics, track: undefined, rows }
}

/** One message is written even while others are missing, since a person has asked for that. */
async function targetOf(run: Run, set: CatalogSet, locale: string): Promise<CatalogTarget> {
  const target = set.targets.find((candidate) => candidate.locale === locale)
  if (!target) throw noSuchLanguage()
  const source = await loadSourceCatalog(run.project, set.source, run.project.config.sourceLocale)
  return { ...target, source, settings: await run.localeSettings(source.locale, locale), allowsGaps: true }
}

/** The record must never hold words that the file cannot, such as a bare < in XML. */
function isWritable(
  { source: { format, catalog }, file, locale }: CatalogTarget,
  id: string,
  forms: Forms,
): boolean {
  const read = (text: string): Catalog => parseCatalog(text, file, format, locale, catalog)
  try {
    if (format.splicer)
      read(
        format.splicer.update(
          read(format.splicer.createEmpty(catalog, locale)),
          catalog,
          new Map([[id, forms]]),
        ),
      )
    return true
  } catch (error) {
    if (error instanceof CuesmithError) return false
    throw error
  }
}

export async function correctMessage(
  run: Run,
  set: CatalogSet,
  locale: string,
  correction: Correction,
): Promise<void> {
  const target = await targetOf(run, set, locale)
  const { file, source, settings } = target
  await changeTranslation(run, createCatalogAdapter(run, target), async ({ plan }, save) => {
    const { match, form, row } = findRow(rowsOf(plan, source.locale), correction, file)
    const { entry, message } = match
    const { text } = correction
    const refuse = (problem: string): CuesmithError =>
      new CuesmithError('E_CATALOG_FORMAT', problem, { file })
    const fault = checkMessage(match, form, text, { from: source.locale, settings }).find(
      ({ code }) => code === 'E_INVALID_ICU',
    )
    if (text === '' && !plan.isDocument && correction.before !== '' && row.state !== 'corrected')
      throw refuse('An empty message counts as missing.')
    if (fault) throw refuse(fault.message)
    if (!isWritable(target, message.id, { [form.name]: text }))
      throw refuse("The text is not in the catalog's syntax. Check its tags and escapes.")
    if (text !== row.text)
      setEditedForm(
        entry,
        form.name,
        text === row.engineText || (text === '' && !plan.isDocument) ? undefined : text,
      )
    Object.assign(entry, { review: correction.earlier, unwritten: true })
    await save(plan.record)
    return undefined
  })
}

export async function translateMessageAgain(
  run: Run,
  translator: Translator,
  set: CatalogSet,
  locale: string,
  id: string,
): Promise<SendResult | undefined> {
  const target = await targetOf(run, set, locale)
  const adapter = createCatalogAdapter(run, target)
  const update = await changeTranslation(run, adapter, (planned, save) => {
    const { match, form } = findRow(rowsOf(planned.plan, target.source.locale), { id }, target.file)
    return sendRequests(
      run,
      adapter,
      translator,
    )({ ...planned, plan: { ...planned.plan, requests: [{ match, reason: 'forced', forms: [form] }] } }, save)
  })
  return update?.sent
}
