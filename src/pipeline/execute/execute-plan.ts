// Carries out the plan for one translation, of a subtitle or of a catalog, so that nothing is lost to a
// crash, to another run or to a person who is editing.
import { CuesmithError, type Warning } from '../../errors.ts'
import { withLock } from '../../fs/lock.ts'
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
import type { SendResult } from './report-sent.ts'

export interface RecordKind<R> {
  load(files: Files, id: RecordId): Promise<{ record: R; wasConflicted: boolean } | undefined>
  format(record: R): string
  /** With the work of both. */
  combine(ours: R, theirs: R): R
}

/** What a plan asks for. */
export interface Step<R> {
  record: R
  /** The record file as it is. */
  recordText: string | undefined
  isWorthKeeping: boolean
  requests: unknown[]
  isFileDue: boolean
  /** The edits that were not in the record, for `Run.recentEdits`. */
  freshEdits: string[]
  warnings: Warning[]
}

type Save<R> = (record: R) => Promise<void>

/** What differs between kinds of translation. `P` is a plan with all that was read for it. */
export interface Keeper<P, R> {
  /** Where the record is kept. */
  store: { root: string; files: Files }
  id: RecordId
  file: string
  locale: string
  records: RecordKind<R>
  /**
   * Gives nothing where the file is not ours. `isFirst` applies what a run asks for once only, such as
   * forcing, and `isAgain` says that the source may have changed since it was read.
   */
  plan(isFirst: boolean, isAgain: boolean): Promise<P | undefined>
  stepOf(planned: P): Step<R>
  send(
    planned: P,
    translator: Translator,
    job: { save: Save<R>; onProgress: (done: number) => void },
  ): Promise<SendResult>
  /** Gives false, and leaves the file alone, if a person saved it after it was read. */
  writeFile(planned: P): Promise<boolean>
}

/** `warnings` are from every time that the files were read. */
export type Kept<P> = P & { sent?: SendResult; warnings: Warning[]; isSaved: boolean }

/** Changes a plan's record, and saves it as it goes. */
export type Work<P, R> = (planned: P, save: Save<R>) => Promise<SendResult | undefined>

/** Another version of a record. That it is damaged or conflicted is not this run's concern. */
export async function loadSpare<R>(
  records: RecordKind<R>,
  files: Files | undefined,
  id: RecordId,
): Promise<R | undefined> {
  try {
    const loaded = files && (await records.load(files, id))
    return loaded?.wasConflicted ? undefined : loaded?.record
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}

/** Keeps a record file up to date. If git changed it meanwhile, the work in both versions is kept. */
function createSaver<R>(
  { store: { files }, id, records }: Keeper<unknown, R>,
  known: string | undefined,
): Save<R> {
  let onDisk = known
  let theirs: R | undefined
  return async (record) => {
    if ((await readRecordText(files, id)) !== onDisk) theirs = (await records.load(files, id))?.record
    const text = records.format(theirs ? records.combine(theirs, record) : record)
    if (text !== onDisk || theirs) await writeRecordText(files, id, text)
    onDisk = text
  }
}

/** Sends what the plan asks for. */
export function sending<P, R>(run: Run, keeper: Keeper<P, R>, translator: Translator): Work<P, R> {
  return async (planned, save) => {
    const { record, requests, isWorthKeeping } = keeper.stepOf(planned)
    const { file, locale } = keeper
    if (requests.length === 0) return undefined
    if (isWorthKeeping) await save(record)
    const onProgress = (done: number): void =>
      run.onProgress?.({ type: 'translate', file, locale, done, total: requests.length })
    return keeper.send(planned, translator, { save, onProgress })
  }
}

async function write<P, R>(keeper: Keeper<P, R>, planned: P): Promise<boolean> {
  const { record, recordText, isWorthKeeping, isFileDue } = keeper.stepOf(planned)
  const save = createSaver(keeper, recordText)
  // The record goes first: it can tell an older file from an edited one, but not a newer one.
  if (isWorthKeeping) await save(record)
  if (!isFileDue) return true
  if (!(await keeper.writeFile(planned))) return false
  await save(record)
  return true
}

async function carryOut<P, R>(
  run: Run,
  keeper: Keeper<P, R>,
  work: Work<P, R> | undefined,
): Promise<Kept<P> | undefined> {
  const warnings: Warning[] = []
  // Files may change while this run waits for the lock or for the engine, so each step reads them again.
  async function replan(isFirst: boolean): Promise<P | undefined> {
    const planned = await keeper.plan(isFirst, true)
    const step = planned && keeper.stepOf(planned)
    warnings.push(...(step?.warnings ?? []))
    for (const key of step?.freshEdits ?? []) run.recentEdits?.add(key)
    return planned
  }

  let planned = await replan(true)
  let sent: SendResult | undefined
  if (planned && work) {
    sent = await work(planned, createSaver(keeper, keeper.stepOf(planned).recordText))
    planned = await replan(false)
  }
  while (planned && !(await write(keeper, planned))) planned = await replan(false)
  return planned && { ...planned, sent, warnings, isSaved: true }
}

/** Under the translation's lock: plans, does `work`, and writes the record and the file. */
export function changeTranslation<P, R>(
  run: Run,
  keeper: Keeper<P, R>,
  work: Work<P, R> | undefined,
): Promise<Kept<P> | undefined> {
  return withLock(locksFolder(keeper.store.root), recordFile(keeper.id), () => carryOut(run, keeper, work), {
    signal: run.signal,
    onWait: () => run.onProgress?.({ type: 'wait', file: keeper.file }),
  })
}

/** Does what the run's mode allows. Only a run that has something to change takes the lock. */
export async function keepTranslation<P, R>(run: Run, keeper: Keeper<P, R>): Promise<Kept<P> | undefined> {
  const planned = await keeper.plan(true, false)
  if (!planned) return undefined
  const { record, recordText, isWorthKeeping, isFileDue, requests, warnings } = keeper.stepOf(planned)
  const translator = run.mode === 'full' && requests.length > 0 ? run.translator : undefined
  const isDue =
    run.mode !== 'plan' &&
    (translator !== undefined ||
      isFileDue ||
      (isWorthKeeping && keeper.records.format(record) !== recordText))
  return isDue
    ? changeTranslation(run, keeper, translator && sending(run, keeper, translator))
    : { ...planned, warnings, isSaved: false }
}
