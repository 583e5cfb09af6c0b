// Translates a file that belongs to no project, by the same plan and the same kind of record as a build.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { withLock } from '../../fs/lock.ts'
import { keepBackup } from '../../inputs/outputs.ts'
import { errorsOfSent, warningsOfSent } from '../../pipeline/execute/report-sent.ts'
import { toTranslationInput, translateCues } from '../../pipeline/execute/translate-cues.ts'
import { toTranslationTemplate } from '../../pipeline/execute/update-translation.ts'
import type { Run } from '../../pipeline/run.ts'
import { markWritten, planTranslation, type TranslationPlan } from '../../plan/cues/plan-translation.ts'
import { loadRecord } from '../../project/read/load-files.ts'
import { diskFiles } from '../../store/project-files.ts'
import { locksFolder, recordFile, type RecordId, writeRecordText } from '../../store/record-files.ts'
import { formatTranslationRecord, type TranslationRecord } from '../../store/translation-record.ts'
import { withCredit, withSource } from '../../subtitles/add-text.ts'
import { showsText } from '../../subtitles/cues.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import type { Usage } from '../../translate/engine.ts'
import type { Translator } from '../../translate/translator.ts'
import { type EarlierResult, hasResult, noteResult, readEarlierResult } from './earlier-result.ts'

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
  /** Forget the record, and with it those corrections. */
  isAfresh: boolean
  /** Gives what it wrote. */
  write(translation: SubtitleDocument): Promise<string>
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

export async function translateFile(run: Run, translator: Translator, job: FileJob): Promise<FileOutcome> {
  const { root, id, from, to, output } = job
  const files = diskFiles(root)
  const guide = await run.localeSettings(from, to)
  const source = toTranslationTemplate(job.source, to)
  const by = `${translator.engine.name} ${fingerprint(JSON.stringify([from, guide.instructions]))}`
  const save = (record: TranslationRecord): Promise<void> =>
    writeRecordText(files, id, formatTranslationRecord(record))

  let earlier: EarlierResult = { kind: 'other' }

  async function plan(record: TranslationRecord | undefined): Promise<TranslationPlan> {
    if (record && !job.isAfresh && !job.isInMemory) earlier = await readEarlierResult(output, source, record)
    if (job.isInPlace && earlier.kind !== 'other' && earlier.kind !== 'changed') {
      throw new CuesmithError(
        'E_FILE_ALREADY_EXISTS',
        'The file has been replaced by its translation already.',
        {
          file: output,
          hint: 'Its original is the .backup beside it.',
        },
      )
    }
    return planTranslation({
      source,
      record,
      translation: earlier.kind === 'corrected' ? earlier.translation : undefined,
      file: output,
      guide,
      engine: translator.engine.isDraft ? 'draft' : 'final',
      // Whoever runs the command again with another model or tone wants that. Unfinished work is always resumed.
      isOutdated: (entry) =>
        entry.by !== by && !entry.unwritten && (entry.draft ?? !translator.engine.isDraft),
      // No git brings an older result back, so an edit that is gone was undone.
      undoable: { has: () => true },
    })
  }

  const describe = ({ slots, document, warnings }: TranslationPlan, translated: number): FileOutcome => ({
    cues: document.cues.filter(showsText).length,
    translated,
    edited: slots.filter(({ entry }) => entry.edit ?? entry.extra.length).length,
    warnings,
    errors: [],
  })

  async function recorded(): Promise<TranslationRecord | undefined> {
    const loaded = await loadRecord(files, id).catch((error: unknown) => {
      if (!(error instanceof CuesmithError)) throw error
      if (job.isAfresh) return undefined
      const file = `${root}/${error.file}`
      throw new CuesmithError(error.code, error.reason, {
        file,
        line: error.line,
        hint: 'Mend it, or start afresh with --retranslate.',
      })
    })
    // A fresh start that was interrupted is resumed, like any other.
    return job.isAfresh && loaded && hasResult(loaded.record) ? undefined : loaded?.record
  }

  async function carryOut(): Promise<FileOutcome> {
    let planned = await plan(await recorded())
    const total = planned.requests.length
    const warnings = [...planned.warnings]
    if (total > 0) {
      const onProgress = (done: number): void =>
        run.onProgress?.({ type: 'translate', file: output, locale: to, done, total })
      const sent = await translateCues(planned, translator, { from, guide, by, save, onProgress })
      const names = { source: job.name, file: output }
      const errors = errorsOfSent(sent, { ...names, retry: 'Run the command again with --force' })
      warnings.push(...warningsOfSent(sent, names))
      if (errors.length > 0) return { ...describe(planned, sent.translated), warnings, errors }
      planned = await plan(planned.record)
    }
    const { document, origins, slots, record } = planned
    const cueOf = new Map(slots.map(({ entry, cue }) => [entry, cue]))
    const shown = job.isBilingual
      ? withSource(document, (cue) => (origins.get(cue) ?? []).flatMap((entry) => cueOf.get(entry) ?? []))
      : document
    // The corrections in the file that is about to be replaced are saved first.
    await save(record)
    if (earlier.kind === 'changed' && !job.isInPlace) {
      const message = `Your changes to it cannot be carried over in this form. They are kept in ${await keepBackup(output, earlier.bytes)}.`
      warnings.push(createWarning('W_EDITS_NOT_KEPT', message, { file: output }))
    }
    noteResult(record, output, await job.write(withCredit(shown, guide.credit)), guide.credit)
    markWritten(record)
    await save(record)
    return { ...describe(planned, total), warnings }
  }

  if (run.mode === 'full') {
    const onWait = (): void => run.onProgress?.({ type: 'wait', file: output })
    return withLock(locksFolder(root), recordFile(id), carryOut, { signal: run.signal, onWait })
  }
  const planned = await plan(await recorded())
  return {
    ...describe(planned, planned.requests.length),
    cues: source.cues.filter(showsText).length,
    estimate: translator.estimate(toTranslationInput(planned, from, guide)),
  }
}
