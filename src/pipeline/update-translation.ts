// Plans one translation from what is on disk, and carries the plan out.
import { CuesmithError, type Warning } from '../errors.ts'
import { withLock } from '../store/lock.ts'
import {
  locksFolder,
  readRecordText,
  recordFile,
  type RecordId,
  writeRecordText,
} from '../store/record-files.ts'
import { formatTranslationRecord, type TranslationRecord } from '../store/translation-record.ts'
import { FORMATS } from '../subtitles/formats.ts'
import type { SubtitleDocument } from '../subtitles/model.ts'
import { collapseRolling } from '../subtitles/simplify.ts'
import { writeSubtitle } from '../subtitles/write.ts'
import type { Translator } from '../translate/translator.ts'
import type { SubtitleFile } from './discover.ts'
import { loadTranslation, type TranslationState, withFileEdits } from './load-translation.ts'
import { hasWork } from './plan/advance-timeline.ts'
import { combineRecords } from './plan/combine-records.ts'
import type { Guide } from './plan/guide.ts'
import {
  markWritten,
  planTranslation,
  type TranslationInput,
  type TranslationPlan,
} from './plan/plan-translation.ts'
import { type LoadedSubtitle, loadRecord, loadSubtitle, requireSubtitle } from './read-project-files.ts'
import type { Run } from './run.ts'
import { type Sent, translateCues } from './translate-cues.ts'

export interface Target {
  source: SubtitleFile
  /** The source as last read. */
  loaded: LoadedSubtitle
  locale: string
  file: string
  guide: Guide
}

export interface Planned {
  state: TranslationState
  plan: TranslationPlan
}

export interface TranslationUpdate extends Planned {
  sent?: Sent
  /** From every time that the files were read. */
  warnings: Warning[]
}

const idOf = ({ source, locale }: Target): RecordId => ({ source: source.file, subject: locale })

function findDiscards(
  { discard = [] }: Run,
  file: string,
  translation: SubtitleDocument | undefined,
): TranslationInput['discard'] {
  const lines = discard.filter((request) => request.file === file).map(({ line }) => line)
  if (lines.length === 0) return undefined
  if (lines.includes(undefined)) return 'all'
  return lines.map((line = 0) => {
    // A cue's number stands on the line above its times.
    const cue = translation?.cues.findLast(
      (candidate) => (candidate.line ?? Infinity) <= line + (candidate.native?.id === undefined ? 0 : 1),
    )
    if (cue) return cue
    throw new CuesmithError('E_CONFIG', 'No cue stands at that line, so no edit can be discarded.', {
      file,
      line,
    })
  })
}

/** A source as the pattern of its translation. */
export function asPattern(source: SubtitleDocument, locale: string): SubtitleDocument {
  const original = collapseRolling(source)
  return { ...(FORMATS[original.format].relabel?.(original, locale) ?? original), language: locale }
}

/** `isFirst` applies what a run asks for once only: forcing, and discarding edits. */
async function planFromDisk(run: Run, target: Target, isFirst: boolean): Promise<Planned | undefined> {
  const { source, locale, file, guide } = target
  const document = asPattern(target.loaded.document, locale)
  const state = await loadTranslation(run, idOf(target), document, file)
  if (!state) return undefined
  const plan = planTranslation({
    source: document,
    record: state.record,
    translation: state.translation,
    file,
    guide,
    spare: await run.findSpare?.(idOf(target)),
    engine: run.translator && (run.translator.engine.isDraft ? 'draft' : 'final'),
    undoable: run.recentEdits,
    force: isFirst && run.force,
    discard: isFirst ? findDiscards(run, file, state.translation) : undefined,
  })
  plan.record.inline = run.isInline(source.file, locale) || undefined
  return { state, plan }
}

/** Keeps a record file up to date. If git changed it meanwhile, the work in both versions is kept. */
function createSaver(
  { project: { files } }: Run,
  id: RecordId,
  known: string | undefined,
): (record: TranslationRecord) => Promise<void> {
  let onDisk = known
  let theirs: TranslationRecord | undefined
  return async (record) => {
    if ((await readRecordText(files, id)) !== onDisk) theirs = (await loadRecord(files, id))?.record
    const text = formatTranslationRecord(theirs ? combineRecords(theirs, record) : record)
    if (text !== onDisk || theirs) await writeRecordText(files, id, text)
    onDisk = text
  }
}

/** A record with nothing in it would only claim the translation's name. */
const isWorthKeeping = ({ state, plan }: Planned): boolean =>
  state.recordText !== undefined || plan.missing.length === 0 || plan.record.entries.some(hasWork)

function needsWriting(planned: Planned): boolean {
  const { state, plan } = planned
  if (plan.missing.length === 0 && !plan.isFileCurrent) return true
  return isWorthKeeping(planned) && formatTranslationRecord(plan.record) !== state.recordText
}

/** Returns false, and leaves the translation file alone, if a person saved it after it was read. */
async function write(run: Run, target: Target, planned: Planned): Promise<boolean> {
  const { state, plan } = planned
  const save = createSaver(run, idOf(target), state.recordText)
  // The record goes first: it can tell an older file from an edited one, but not a newer one.
  if (isWorthKeeping(planned)) await save(plan.record)
  state.repair = undefined
  if (plan.missing.length > 0 || plan.isFileCurrent) return true
  if ((await loadSubtitle(run.project, target.file, state.loaded)) !== state.loaded) return false
  await run.project.files.write(target.file, writeSubtitle(plan.document), { durable: true })
  plan.isFileCurrent = true
  markWritten(plan.record)
  await save(plan.record)
  return true
}

/** Changes a plan's record, and saves it as it goes. */
export type Work = (
  planned: Planned,
  save: (record: TranslationRecord) => Promise<void>,
) => Promise<Sent | undefined>

/** Sends what the plan asks for. */
export function sending(run: Run, translator: Translator, target: Target): Work {
  return async (planned, save) => {
    const { plan } = planned
    const { file, locale, guide, source } = target
    if (plan.requests.length === 0) return undefined
    if (isWorthKeeping(planned)) await save(plan.record)
    const onProgress = (done: number): void =>
      run.onProgress?.({ type: 'translate', file, locale, done, total: plan.requests.length })
    return translateCues(plan, translator, {
      from: source.locale,
      guide,
      by: translator.engine.name,
      save,
      onProgress,
    })
  }
}

async function carryOut(
  run: Run,
  target: Target,
  work: Work | undefined,
): Promise<TranslationUpdate | undefined> {
  const { project } = run
  const warnings: Warning[] = []
  // Files may change while this run waits for the lock or for the engine, so each step reads them again.
  const replan = async (isFirst: boolean): Promise<Planned | undefined> => {
    target.loaded = await requireSubtitle(project, target.source.file, target.loaded)
    const planned = await planFromDisk(run, target, isFirst)
    warnings.push(...(planned?.state.warnings ?? []), ...(planned?.plan.warnings ?? []))
    for (const key of planned?.plan.freshEdits ?? []) run.recentEdits?.add(key)
    return planned
  }

  let planned = await replan(true)
  let sent: TranslationUpdate['sent']
  if (planned && work) {
    sent = await work(planned, createSaver(run, idOf(target), planned.state.recordText))
    planned = await replan(false)
  }
  while (planned && !(await write(run, target, planned))) planned = await replan(false)
  return planned && { ...planned, sent, warnings }
}

/** Gives nothing where the file is not ours. Only a run that has something to change takes the lock. */
export async function updateTranslation(run: Run, target: Target): Promise<TranslationUpdate | undefined> {
  const planned = await planFromDisk(run, target, true)
  const id = idOf(target)
  const { files } = run.project
  // Another run may have written both the record and the file between our reading the one and the other.
  if (!planned)
    return (await readRecordText(files, id)) === undefined ? undefined : updateTranslation(run, target)
  const translator = run.mode === 'full' && planned.plan.requests.length > 0 ? run.translator : undefined
  if (run.mode === 'plan' || !(translator || needsWriting(planned))) {
    return { ...planned, warnings: [...planned.state.warnings, ...planned.plan.warnings] }
  }
  return changeTranslation(run, target, translator && sending(run, translator, target))
}

/** Under the translation's lock: plans, does `work`, and writes the record and the file. */
export function changeTranslation(
  run: Run,
  target: Target,
  work: Work | undefined,
): Promise<TranslationUpdate | undefined> {
  return withLock(
    locksFolder(run.project.root),
    recordFile(idOf(target)),
    () => carryOut(run, target, work),
    {
      signal: run.signal,
      onWait: () => run.onProgress?.({ type: 'wait', file: target.file }),
    },
  )
}

/** Records the edits in a translation whose source is gone, so that the file can be deleted with nothing lost. */
export async function recordLeftBehind(run: Run, id: RecordId): Promise<void> {
  const { root, files } = run.project
  const update = async (isLocked: boolean): Promise<void> => {
    const known = await loadRecord(files, id)
    const text = known && formatTranslationRecord(await withFileEdits(run, id, known.record))
    if (text === undefined || text === known?.text) return
    await (isLocked
      ? writeRecordText(files, id, text)
      : withLock(locksFolder(root), recordFile(id), () => update(true), run))
  }
  await update(false)
}
