// `cuesmith check` for catalogs: plans a build, and checks each message as its file has it.
import { localeInPath } from '../../catalogs/file-names.ts'
import { SINGLE } from '../../catalogs/model.ts'
import { type CuesmithError, toCuesmithError } from '../../errors.ts'
import { buildCatalogLanguage } from '../../pipeline/build-catalog.ts'
import type { CatalogTarget } from '../../pipeline/execute/catalog-adapter.ts'
import type { Run } from '../../pipeline/run.ts'
import { showKey, valuesOf } from '../../plan/messages/entries.ts'
import type { CatalogPlan, MessageRequest } from '../../plan/messages/plan-catalog.ts'
import { isAboutExtras, nameOfExtra } from '../../plan/messages/render-catalog.ts'
import type { CatalogSet } from '../../project/discover/find-catalogs.ts'
import { type LoadedSource, loadSourceCatalog } from '../../project/read/load-catalog.ts'
import { quote } from '../../text/words.ts'
import type { Model } from '../../translate/engine.ts'
import { openNamedCatalog } from '../named-catalogs.ts'
import type { TrackHints } from '../named-tracks.ts'
import { reviewMessages } from '../revise/review-messages.ts'
import { checkIcu, checkMessage } from './check-message.ts'
import { BUILD, describeDue, type Finding, fromError, fromReview, fromStale, fromWarning } from './finding.ts'

const nameOf = ({ id, lead, forms }: MessageRequest['match']['message']): string =>
  quote(lead === undefined ? showKey(id) : (forms[SINGLE] ?? ''), 100)

function checkSource({ file, catalog, locale, warnings }: LoadedSource): Finding[] {
  const findings = catalog.messages.flatMap((message) =>
    (message.isUntranslatable || message.lead !== undefined ? [] : valuesOf(message.forms))
      .flatMap((text) => checkIcu(text, message.syntax, locale))
      .filter(({ code }) => code === 'E_INVALID_ICU')
      .map((fault) => ({
        code: fault.code,
        message: `${nameOf(message)}: ${fault.message}`,
        file,
        line: message.line,
      })),
  )
  return [...warnings.map(fromWarning), ...findings]
}

function describeRequest(
  { match: { message, shown, entry }, reason, forms }: MessageRequest,
  { source, file, externalRecord }: CatalogTarget,
): Finding {
  const isPartial =
    reason === 'new' && forms.some(({ name }) => name !== SINGLE) && (entry.edit ?? entry.text) !== undefined
  let code: Finding['code'] = reason === 'new' ? 'E_MISSING_TRANSLATION' : 'E_STALE_TRANSLATION'
  let state = reason === 'new' && shown?.isUnfinished ? `is unfinished in ${file}` : describeDue(reason, file)
  if (isPartial) {
    code = 'E_PLURAL_FORMS'
    state = `lacks the plural forms ${forms.map(({ name }) => name).join(', ')} in ${file}`
  }
  return {
    code,
    message: `${nameOf(message)} ${state}.${externalRecord ? '' : ` ${BUILD}`}`,
    ...(shown && reason === 'new' ? { file, line: shown.line } : { file: source.file, line: message.line }),
  }
}

function checkPlan({ matches, requests, extras }: CatalogPlan, target: CatalogTarget): Finding[] {
  const { source, file, settings } = target
  const due = requests.filter(({ reason }) => reason !== 'draft')
  const asked = new Set(due.map(({ match }) => match))
  // The record has these, or they need no engine.
  const unwritten = matches.filter(
    (match) =>
      !asked.has(match) &&
      !match.shown &&
      match.entry.key !== undefined &&
      !match.message.isUntranslatable &&
      valuesOf(match.message.forms).some(Boolean),
  )
  for (const match of unwritten) due.push({ match, reason: 'new', forms: [] })
  const outdated = new Set(due.filter(({ reason }) => reason === 'changed').map(({ match }) => match))
  const faults = matches.flatMap((match) => {
    const { shown, message } = match
    return match.forms.flatMap((form) => {
      const text = shown && !shown.isUnfinished && !outdated.has(match) ? shown.forms[form.name] : undefined
      return (text ? checkMessage(match, form, text, { from: source.locale, settings }) : []).map(
        (fault) => ({
          code: fault.code,
          message: `${nameOf(message)}${form.name === SINGLE ? '' : ` (form ${form.name})`}: ${fault.message}`,
          file,
          line: shown?.line,
        }),
      )
    })
  })
  const surplus = extras.map((extra): Finding => ({
    code: extra.form === undefined ? 'W_EXTRA_KEY' : 'W_EXTRA_FORM',
    message: `${nameOfExtra(extra)} is ${extra.form === undefined ? `not in ${source.file}` : 'a plural form that the language lacks'}.`,
    file,
    line: extra.message.line,
  }))
  return [...due.map((request) => describeRequest(request, target)), ...faults, ...surplus]
}

/** Naming a configured source includes its translations. `error` is why a model's review stopped early. */
export async function checkCatalogs(
  run: Run,
  model: Model | undefined,
  catalogs: CatalogSet[],
  named: string[],
  hints: TrackHints,
): Promise<{ findings: Finding[]; files: string[]; error?: CuesmithError }> {
  const { project, signal } = run
  const findings: Finding[][] = []
  const files = new Set(
    named.flatMap((file) => [
      file,
      ...(catalogs.find(({ source }) => source === file)?.targets.map((target) => target.file) ?? []),
    ]),
  )
  let error: CuesmithError | undefined

  async function checkFile(file: string): Promise<void> {
    const target = catalogs.some(({ source }) => source === file)
      ? undefined
      : await openNamedCatalog(run, catalogs, file, hints)
    if (!target)
      return void findings.push(
        checkSource(
          await loadSourceCatalog(project, file, localeInPath(file)?.locale ?? project.config.sourceLocale),
        ),
      )
    const found = await buildCatalogLanguage(run, target)
    const plan = found.update?.plan
    findings.push(found.warnings.filter((warning) => !isAboutExtras(warning)).map(fromWarning))
    if (!plan) return
    findings.push(checkPlan(plan, target))
    if (plan.requests.every(({ reason }) => reason === 'draft') && !target.externalRecord)
      findings.push(found.stale.map(fromStale))
    if (!model) return
    const review = await reviewMessages(run, model, target, plan)
    const changes = review.changes.map(({ match, after, why }) => ({
      line: match.shown?.line,
      text: after,
      why,
    }))
    findings.push(fromReview(file, 'message', { ...review, changes }))
    error ??= review.error
  }

  for (const file of files) {
    await checkFile(file).catch((thrown: unknown) => {
      signal.throwIfAborted()
      findings.push([fromError(toCuesmithError(thrown, file))])
    })
  }
  return { findings: findings.flat(), files: [...files], error }
}
