// Plans one translation from what is on disk, and carries the plan out.
import { withLock } from '../../fs/lock.ts'
import { combineRecords } from '../../plan/cues/combine-records.ts'
import { markWritten, planTranslation, type TranslationPlan } from '../../plan/cues/plan-translation.ts'
import { hasTranslation } from '../../plan/cues/timing-changes.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { placedFileOf } from '../../project/discover/recorded-file.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import {
  type LoadedSubtitle,
  loadRecord,
  loadSubtitle,
  requireSubtitle,
} from '../../project/read/load-files.ts'
import {
  locksFolder,
  readRecordText,
  recordFile,
  type RecordId,
  writeRecordText,
} from '../../store/record-files.ts'
import { formatTranslationRecord, type TranslationRecord } from '../../store/translation-record.ts'
import { FORMATS } from '../../subtitles/formats.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { collapseRolling } from '../../subtitles/simplify.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { writeSubtitle } from '../../subtitles/write.ts'
import { loadTranslation, type TranslationState, withFileEdits } from '../load/load-translation.ts'
import type { Run } from '../run.ts'
import { cuesAtLines } from './cues-at-lines.ts'
import { type Keeper, keepTranslation, type Kept, loadSpare, type RecordKind } from './execute-plan.ts'
import { translateCues } from './translate-cues.ts'

export interface Target {
  source: SubtitleFile
  /** The source as last read. */
  loaded: LoadedSubtitle
  locale: string
  file: string
  guide: LocaleSettings
  /** The record of the same source in another format, whose translations are taken in place of a request. */
  spare?: TranslationRecord
}

export interface Planned {
  state: TranslationState
  plan: TranslationPlan
}

export type TranslationUpdate = Kept<Planned>

export const TRANSLATION_RECORDS: RecordKind<TranslationRecord> = {
  load: loadRecord,
  format: formatTranslationRecord,
  combine: combineRecords,
}

const idOf = ({ source, locale }: Target): RecordId => ({ source: source.file, suffix: locale })

/** The translation `name` of a source that has been read. */
export async function targetOf(
  run: Run,
  source: SubtitleFile,
  loaded: LoadedSubtitle,
  { file, locale }: SubtitleFile,
): Promise<Target> {
  const guide = await run.localeSettings(
    run.foreignSource ? run.project.config.sourceLocale : source.locale,
    locale,
  )
  // A menu of chapters and a screen reader break lines by themselves, and would show a credit as one more.
  const own = isSpeech(source.kind) ? guide : { ...guide, lineLength: Infinity, credit: undefined }
  return { source, loaded, locale, file, guide: own }
}

/** A source as the pattern of its translation. */
export function toTranslationTemplate(source: SubtitleDocument, locale: string): SubtitleDocument {
  const original = collapseRolling(source)
  return { ...(FORMATS[original.format].relabel?.(original, locale) ?? original), language: locale }
}

/** `isFirst` applies what a run asks for once only: forcing, and discarding edits. */
async function planFromDisk(run: Run, target: Target, isFirst: boolean): Promise<Planned | undefined> {
  const { source, locale, file, guide } = target
  const document = toTranslationTemplate(target.loaded.document, locale)
  const state = await loadTranslation(run, idOf(target), document, file)
  if (!state) return undefined
  const plan = planTranslation({
    source: document,
    record: state.record,
    translation: state.translation,
    file,
    guide,
    spare: target.spare ?? (await loadSpare(TRANSLATION_RECORDS, run.fallbackFiles, idOf(target))),
    engine: run.translator && (run.translator.engine.isDraft ? 'draft' : 'final'),
    undoable: run.recentEdits,
    force: isFirst && run.force,
    discard: isFirst ? cuesAtLines(run.discard, file, state.translation) : undefined,
    approve: cuesAtLines(run.approve, file, state.translation),
  })
  plan.record.file = placedFileOf(run.project, idOf(target), file)
  plan.record.inline = run.isInline(source.file, locale) || undefined
  return { state, plan }
}

/** The subtitle's side of carrying a plan out. */
export function keeperOf(run: Run, target: Target): Keeper<Planned, TranslationRecord> {
  const { project } = run
  const { file, locale, guide, source } = target
  return {
    store: project,
    id: idOf(target),
    file,
    records: TRANSLATION_RECORDS,
    async plan(isFirst, isAgain) {
      if (isAgain) target.loaded = await requireSubtitle(project, source.file, target.loaded)
      return planFromDisk(run, target, isFirst)
    },
    stepOf: ({ state, plan }) => ({
      ...plan,
      recordText: state.recordText,
      // A record with nothing in it would only claim the translation's name.
      isWorthKeeping:
        state.recordText !== undefined ||
        plan.missing.length === 0 ||
        plan.record.entries.some(hasTranslation),
      isFileDue: plan.missing.length === 0 && !plan.isFileCurrent,
      warnings: [...state.warnings, ...plan.warnings],
    }),
    send: ({ plan }, translator, { save, onProgress }) =>
      translateCues(plan, translator, {
        from: source.locale,
        guide,
        by: translator.engine.name,
        save,
        onProgress,
      }),
    async writeFile({ state, plan }) {
      if ((await loadSubtitle(project, file, state.loaded)) !== state.loaded) return false
      await project.files.write(file, writeSubtitle(plan.document), { durable: true })
      plan.isFileCurrent = true
      markWritten(plan.record)
      return true
    },
    locale,
  }
}

/** Gives nothing where the file is not ours. */
export async function updateTranslation(run: Run, target: Target): Promise<TranslationUpdate | undefined> {
  const update = await keepTranslation(run, keeperOf(run, target))
  // Another run may have written both the record and the file between our reading the one and the other.
  return (
    update ??
    ((await readRecordText(run.project.files, idOf(target))) === undefined
      ? undefined
      : keepTranslation(run, keeperOf(run, target)))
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
