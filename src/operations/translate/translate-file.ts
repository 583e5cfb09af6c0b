// Translates a file that belongs to no project, with the same plan, executor and kind of record as a build.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { keepBackup } from '../../inputs/outputs.ts'
import { toTranslationTemplate } from '../../pipeline/execute/cue-adapter.ts'
import {
  changeTranslation,
  sendRequests,
  type TranslationAdapter,
} from '../../pipeline/execute/execute-plan.ts'
import { toTranslationInput, translateCues } from '../../pipeline/execute/send-cues.ts'
import { errorsOfSent, warningsOfSent } from '../../pipeline/execute/send-result.ts'
import type { Run } from '../../pipeline/run.ts'
import { planTranslation, type TranslationPlan } from '../../plan/cues/plan-translation.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { hasTranslation, markWritten } from '../../plan/policy.ts'
import { loadRecord, TRANSLATION_RECORDS } from '../../project/read/records.ts'
import { diskFiles } from '../../store/project-files.ts'
import { readRecordText, type RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import { withCredit, withSource } from '../../subtitles/add-text.ts'
import { showsText } from '../../subtitles/cues.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import type { Usage } from '../../translate/engine.ts'
import { gradeOf, isBetter } from '../../translate/grade.ts'
import type { Translator } from '../../translate/translator.ts'
import { type EarlierResult, hasResult, noteResult, readEarlierResult } from './earlier-result.ts'
import { describeVariant } from './engine-variant.ts'

export interface FileJob {
  /** Names the input in messages. */
  name: string
  source: SubtitleDocument
  from: string
  to: string
  /** Where the record is kept, and under which name. */
  root: string
  id: RecordId
  /** Where the result goes. What a person has corrected in an earlier result there is kept. */
  output: string
  isInPlace: boolean
  /** `output` is only a name, and no file by it is looked at. */
  isInMemory?: boolean
  isBilingual: boolean
  /** Ignore the record, and with it the corrections in an earlier result. */
  isAfresh: boolean
  /** Returns what it wrote. */
  write(translation: SubtitleDocument): Promise<string>
  /** Called in place of `write` if there are errors, with the cues that have a translation. */
  onIncomplete?: (translation: SubtitleDocument) => void
}

export interface FileOutcome {
  cues: number
  /** In a dry run, those that would be. */
  translated: number
  edited: number
  estimate?: Usage
  warnings: Warning[]
  /** With any, nothing was written. */
  errors: CuesmithError[]
}

interface PlannedFile {
  plan: TranslationPlan
  recordText: string | undefined
  earlier: EarlierResult
}

/** Names a damaged record by its full path, since it is not in the project. */
async function loadUserRecord({ root, id, isAfresh }: FileJob): Promise<TranslationRecord | undefined> {
  const loaded = await loadRecord(diskFiles(root), id).catch((error: unknown) => {
    if (!(error instanceof CuesmithError)) throw error
    if (isAfresh) return undefined
    const hint = 'Mend it, or start afresh with --retranslate.'
    throw new CuesmithError(error.code, error.reason, {
      file: `${root}/${error.file}`,
      line: error.line,
      hint,
    })
  })
  // A fresh start that was interrupted has no result yet, and is resumed like any other run.
  return isAfresh && loaded && hasResult(loaded.record) ? undefined : loaded?.record
}

/** `by` is what the record says made each translation. */
async function loadAndPlan(
  job: FileJob,
  translator: Translator,
  settings: LocaleSettings,
  by: string,
): Promise<PlannedFile> {
  const { output } = job
  const { grade } = translator.engine
  const source = toTranslationTemplate(job.source, job.to)
  const recordText = await readRecordText(diskFiles(job.root), job.id)
  const record = await loadUserRecord(job)
  const earlier: EarlierResult =
    record && !job.isAfresh && !job.isInMemory
      ? await readEarlierResult(output, source, record)
      : { kind: 'other' }
  if (job.isInPlace && earlier.kind !== 'other' && earlier.kind !== 'changed')
    throw new CuesmithError(
      'E_FILE_ALREADY_EXISTS',
      'The file has been replaced by its translation already.',
      {
        file: output,
        hint: 'Its original is the .backup beside it.',
      },
    )
  const plan = planTranslation({
    source,
    from: job.from,
    record,
    translation: earlier.kind === 'corrected' ? earlier.translation : undefined,
    file: output,
    settings,
    engine: grade,
    // Running the command again with another model, tone or unit asks for that. An unfinished run is always resumed.
    isOutdated: (entry) => entry.by !== by && !entry.unwritten && !isBetter(gradeOf(entry), grade),
  })
  return { plan, recordText, earlier }
}

function toBilingual({ document, origins, matches }: TranslationPlan): SubtitleDocument {
  const cueOf = new Map(matches.map(({ entry, cue }) => [entry, cue]))
  return withSource(document, (cue) => (origins.get(cue) ?? []).flatMap((entry) => cueOf.get(entry) ?? []))
}

/** Returns a warning if an earlier result had to be moved aside. */
async function writeResult(
  job: FileJob,
  { plan, earlier }: PlannedFile,
  credit: string | undefined,
): Promise<Warning[]> {
  const { output } = job
  const backup =
    earlier.kind === 'changed' && !job.isInPlace ? await keepBackup(output, earlier.bytes) : undefined
  const content = await job.write(withCredit(job.isBilingual ? toBilingual(plan) : plan.document, credit))
  noteResult(plan.record, output, content, credit)
  markWritten(plan.record)
  if (backup === undefined) return []
  const message = `Your changes to it cannot be carried over in this form. They are kept in ${backup}.`
  return [createWarning('W_EDITS_NOT_KEPT', message, { file: output })]
}

const countCues = ({ matches, document }: TranslationPlan): Pick<FileOutcome, 'cues' | 'edited'> => ({
  cues: document.cues.filter(showsText).length,
  edited: matches.filter(({ entry }) => entry.edit ?? entry.extra.length).length,
})

export async function translateFile(run: Run, translator: Translator, job: FileJob): Promise<FileOutcome> {
  const { root, id, from, to, output } = job
  const settings = await run.localeSettings(from, to)
  const asked = [from, settings.instructions, ...describeVariant(run.project)]
  const by = `${translator.engine.name} ${fingerprint(JSON.stringify(asked))}`
  if (run.mode !== 'full') {
    const { plan } = await loadAndPlan(job, translator, settings, by)
    return {
      ...countCues(plan),
      cues: plan.matches.filter(({ cue }) => showsText(cue)).length,
      translated: plan.requests.length,
      estimate: translator.estimate(toTranslationInput(plan, from, settings)),
      warnings: plan.warnings,
      errors: [],
    }
  }

  const names = { source: job.name, file: output }
  const warnings: Warning[] = []
  let errors: CuesmithError[] = []
  const adapter: TranslationAdapter<PlannedFile, TranslationRecord> = {
    store: { root, files: diskFiles(root) },
    id,
    records: TRANSLATION_RECORDS,
    file: output,
    locale: to,
    async plan({ isFirst }) {
      const planned = await loadAndPlan(job, translator, settings, by)
      if (isFirst) warnings.push(...planned.plan.warnings)
      return planned
    },
    summarise: ({ plan, recordText }) => ({
      ...plan,
      recordText,
      // A fresh start replaces the old record only once the engine has answered.
      isWorthSaving: plan.missing.length === 0 || plan.record.entries.some(hasTranslation),
      // The output is written even if it is current, since its format or credit may have changed.
      isFileDue: errors.length === 0,
    }),
    async send({ plan }, _, callbacks) {
      const sent = await translateCues(plan, translator, { ...callbacks, from, settings, by })
      errors = errorsOfSent(sent, { ...names, retry: 'Run the command again with --force' })
      warnings.push(...warningsOfSent(sent, names))
      return sent
    },
    async write(planned) {
      warnings.push(...(await writeResult(job, planned, settings.credit)))
      return true
    },
  }
  const update = await changeTranslation(run, adapter, sendRequests(run, adapter, translator))
  if (update && errors.length > 0) job.onIncomplete?.(update.plan.document)
  const counts = update ? countCues(update.plan) : { cues: 0, edited: 0 }
  return { ...counts, translated: update?.sent?.translated ?? 0, warnings, errors }
}
