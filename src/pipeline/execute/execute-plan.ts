// Executes the plan for one translation, so that nothing is lost to a crash, to another run or to a person
// who is editing. Subtitles, catalogs and files outside a project each bring an adapter.
import { resolve } from 'node:path'
import type { Warning } from '../../errors.ts'
import { checkRoomFor } from '../../fs/check-room.ts'
import { withLock } from '../../fs/lock.ts'
import { storedPathOf } from '../../project/config/package-records.ts'
import type { RecordKind } from '../../project/read/records.ts'
import type { Files } from '../../store/project-files.ts'
import {
  locksFolder,
  readRecordText,
  recordFile,
  type RecordId,
  writeRecordText,
} from '../../store/record-files.ts'
import type { Translator } from '../../translate/translator.ts'
import type { Run } from '../run.ts'
import type { SendResult } from './send-result.ts'

/** What the executor needs to know of a plan. */
export interface PlanSummary<R> {
  record: R
  /** The record file as it was read. */
  recordText: string | undefined
  /** False for a record with nothing in it, which would only claim the translation's name. */
  isWorthSaving: boolean
  requests: unknown[]
  isFileDue: boolean
  warnings: Warning[]
  /** The source and the translation as they were read. Without these, the plan is never reused. */
  inputs?: { file: string; bytes: Buffer | undefined }[]
}

export interface PlanPass {
  /** Whether to apply what a run asks for only once: forcing, and discarding or approving. */
  isFirst: boolean
  /** Whether the source may have changed since it was read. */
  reloadsSource: boolean
}

export type SaveRecord<R> = (record: R) => Promise<void>

export interface SendCallbacks<R> {
  save: SaveRecord<R>
  onProgress: (done: number) => void
}

/** What differs between kinds of translation. `P` is a plan with all that was loaded for it, and `R` its record. */
export interface TranslationAdapter<P, R> {
  /** Where the record is stored. */
  store: { root: string; files: Files }
  id: RecordId
  records: RecordKind<R>
  file: string
  locale: string
  /** Loads the files and plans. Returns undefined if the translation file is a person's own. */
  plan(pass: PlanPass): Promise<P | undefined>
  summarise(planned: P): PlanSummary<R>
  send(planned: P, translator: Translator, callbacks: SendCallbacks<R>): Promise<SendResult>
  /** Returns false, and leaves the file alone, if a person saved it after it was read. */
  write(planned: P): Promise<boolean>
}

/** The last plan. `warnings` are from every time that the files were read. */
export type UpdateResult<P> = P & { sent?: SendResult; warnings: Warning[]; isSaved: boolean }

/** Changes a plan's record in place, and saves it as it goes. */
export type RecordChange<P, R> = (planned: P, save: SaveRecord<R>) => Promise<SendResult | undefined>

/** If git changes the record file during the run, both versions are combined. */
function createSaver<R>(
  { store: { files }, id, records }: TranslationAdapter<unknown, R>,
  known: string | undefined,
): SaveRecord<R> {
  let onDisk = known
  let theirs: R | undefined
  return async (record) => {
    if ((await readRecordText(files, id)) !== onDisk) theirs = (await records.load(files, id))?.record
    const text = records.format(theirs ? records.combine(theirs, record) : record)
    if (text !== onDisk || theirs) await writeRecordText(files, id, text)
    onDisk = text
  }
}

/** The change that a build makes: it sends the plan's requests. */
export function sendRequests<P, R>(
  run: Run,
  adapter: TranslationAdapter<P, R>,
  translator: Translator,
): RecordChange<P, R> {
  return async (planned, save) => {
    const { record, requests, isWorthSaving } = adapter.summarise(planned)
    const { file, locale } = adapter
    if (requests.length === 0) return undefined
    if (isWorthSaving) await save(record)
    // A reply that cannot be saved would be paid for again.
    const { root, files } = adapter.store
    await checkRoomFor(
      resolve(root, storedPathOf(files, recordFile(adapter.id))),
      adapter.records.format(record),
    )
    const onProgress = (done: number): void =>
      run.onProgress?.({ type: 'translate', file, locale, done, total: requests.length })
    return adapter.send(planned, translator, { save, onProgress })
  }
}

/** Returns false if the translation file changed after it was read. */
async function writePlan<P, R>(adapter: TranslationAdapter<P, R>, planned: P): Promise<boolean> {
  const { record, recordText, isWorthSaving, isFileDue } = adapter.summarise(planned)
  const save = createSaver(adapter, recordText)
  // The record is written first. After a crash it can recognise an older file, but a newer one would look edited.
  if (isWorthSaving) await save(record)
  if (!isFileDue) return true
  if (!(await adapter.write(planned))) return false
  await save(record)
  return true
}

/** Whether a plan that was made before taking the lock still holds. */
async function isStillValid<P, R>(run: Run, adapter: TranslationAdapter<P, R>, planned: P): Promise<boolean> {
  const { inputs, recordText } = adapter.summarise(planned)
  // The run that held the lock may have added translations to the fallback record.
  if (!inputs || run.fallbackFiles) return false
  if ((await readRecordText(adapter.store.files, adapter.id)) !== recordText) return false
  for (const { file, bytes } of inputs) {
    const now = await run.project.files.read(file)
    if (now && bytes ? !now.equals(bytes) : now !== bytes) return false
  }
  return true
}

/**
 * Under the translation's lock: plans, applies `change`, and writes the record and the file. `earlier` is a plan
 * from before the lock, which is reused if its files are unchanged.
 */
export function changeTranslation<P, R>(
  run: Run,
  adapter: TranslationAdapter<P, R>,
  change: RecordChange<P, R> | undefined,
  earlier?: P,
): Promise<UpdateResult<P> | undefined> {
  const warnings: Warning[] = []
  function collect(planned: P | undefined): P | undefined {
    if (planned) warnings.push(...adapter.summarise(planned).warnings)
    return planned
  }
  const replan = async (isFirst: boolean): Promise<P | undefined> =>
    collect(await adapter.plan({ isFirst, reloadsSource: true }))

  async function execute(): Promise<UpdateResult<P> | undefined> {
    let planned =
      earlier && (await isStillValid(run, adapter, earlier)) ? collect(earlier) : await replan(true)
    let sent: SendResult | undefined
    if (planned && change) {
      sent = await change(planned, createSaver(adapter, adapter.summarise(planned).recordText))
      // A person may have saved either file while the engine was working.
      planned = await replan(false)
    }
    while (planned && !(await writePlan(adapter, planned))) planned = await replan(false)
    return planned && { ...planned, sent, warnings, isSaved: true }
  }

  return withLock(locksFolder(adapter.store.root), recordFile(adapter.id), execute, {
    signal: run.signal,
    onWait: () => run.onProgress?.({ type: 'wait', file: adapter.file }),
  })
}

/** Plans, and then does what the run's mode allows. Only a run that has something to change takes the lock. */
export async function executePlan<P, R>(
  run: Run,
  adapter: TranslationAdapter<P, R>,
): Promise<UpdateResult<P> | undefined> {
  const planned = await adapter.plan({ isFirst: true, reloadsSource: false })
  if (!planned) return undefined
  const { record, recordText, isWorthSaving, isFileDue, requests, warnings } = adapter.summarise(planned)
  const translator = run.mode === 'full' && requests.length > 0 ? run.translator : undefined
  const isRecordDue = (): boolean => isWorthSaving && adapter.records.format(record) !== recordText
  if (run.mode === 'plan' || !(translator || isFileDue || isRecordDue()))
    return { ...planned, warnings, isSaved: false }
  return changeTranslation(run, adapter, translator && sendRequests(run, adapter, translator), planned)
}
