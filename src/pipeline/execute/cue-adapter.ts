// How the executor loads, plans, sends and writes one translation of a subtitle.
import { planTranslation, type TranslationPlan } from '../../plan/cues/plan-translation.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { hasTranslation, markWritten, withoutUndoneIfMerged } from '../../plan/policy.ts'
import { placedFileOf } from '../../project/discover/recorded-file.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import { type LoadedSubtitle, loadSubtitle, requireSubtitle } from '../../project/read/load-files.ts'
import { TRANSLATION_RECORDS, tryLoadRecord } from '../../project/read/records.ts'
import { readRecordText, type RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import { FORMATS } from '../../subtitles/formats.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { collapseRepeats } from '../../subtitles/simplify.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { writeSubtitle } from '../../subtitles/write.ts'
import { loadTranslation, type TranslationState } from '../load/load-translation.ts'
import { policyOptionsOf, type Run } from '../run.ts'
import { executePlan, type TranslationAdapter, type UpdateResult } from './execute-plan.ts'
import { translateCues } from './send-cues.ts'
import { refuseIfAdoptedElsewhere } from './update-adopted.ts'

export interface CueTarget {
  source: SubtitleFile
  /** The source as last read. */
  loaded: LoadedSubtitle
  locale: string
  file: string
  settings: LocaleSettings
  /** The record of the same source in another format, whose translations are reused in place of a request. */
  fallback?: TranslationRecord
}

export interface PlannedCues {
  state: TranslationState
  plan: TranslationPlan
}

const idOf = ({ source, locale }: CueTarget): RecordId => ({ source: source.file, suffix: locale })

function adaptToKind(settings: LocaleSettings, kind: SubtitleFile['kind']): LocaleSettings {
  if (isSpeech(kind)) return settings
  // A chapter menu and a screen reader break lines by themselves, and would present a credit as one more entry.
  // A chapter's title has no full stop, and yet does not go on in the next one.
  const unit = kind === 'chapters' ? 'cue' : settings.unit
  return { ...settings, unit, lineLength: Infinity, credit: undefined }
}

export async function toCueTarget(
  run: Run,
  source: SubtitleFile,
  loaded: LoadedSubtitle,
  { file, locale }: SubtitleFile,
): Promise<CueTarget> {
  const settings = await run.localeSettings(
    run.foreignSource ? run.project.config.sourceLocale : source.locale,
    locale,
  )
  return { source, loaded, locale, file, settings: adaptToKind(settings, source.kind) }
}

/** The source with its repeats collapsed and its header relabelled, which its translation is built from. */
export function toTranslationTemplate(source: SubtitleDocument, locale: string): SubtitleDocument {
  const original = collapseRepeats(source)
  return { ...(FORMATS[original.format].relabel?.(original, locale) ?? original), language: locale }
}

async function loadAndPlan(run: Run, target: CueTarget, isFirst: boolean): Promise<PlannedCues | undefined> {
  const { source, locale, file, settings } = target
  const id = idOf(target)
  const document = toTranslationTemplate(target.loaded.document, locale)
  const state = await loadTranslation(run, id, document, file)
  if (!state) return undefined
  if (!state.record) await refuseIfAdoptedElsewhere(run, target, document)
  const plan = planTranslation({
    ...policyOptionsOf(run, { source: source.file, file }, settings, isFirst),
    source: document,
    from: source.locale,
    record: state.record,
    translation: state.translation,
    fallback: target.fallback ?? (await tryLoadRecord(TRANSLATION_RECORDS, run.fallbackFiles, id)),
  })
  plan.record.file = placedFileOf(run.project, id, file)
  plan.record.inline = run.isInline(source.file, locale) || undefined
  return { state, plan }
}

export function createCueAdapter(
  run: Run,
  target: CueTarget,
): TranslationAdapter<PlannedCues, TranslationRecord> {
  const { project } = run
  const { file, locale, settings, source } = target
  return {
    store: project,
    id: idOf(target),
    records: TRANSLATION_RECORDS,
    file,
    locale,
    async plan({ isFirst, reloadsSource }) {
      if (reloadsSource) target.loaded = await requireSubtitle(project, source.file, target.loaded)
      return loadAndPlan(run, target, isFirst)
    },
    summarise: ({ state, plan }) => ({
      ...plan,
      recordText: state.recordText,
      isWorthSaving:
        state.recordText !== undefined ||
        plan.missing.length === 0 ||
        plan.record.entries.some(hasTranslation),
      isFileDue: plan.missing.length === 0 && !plan.isFileCurrent,
      warnings: [...state.warnings, ...withoutUndoneIfMerged(plan.warnings, state.wasConflicted)],
      inputs: [
        { file: source.file, bytes: target.loaded.bytes },
        { file, bytes: state.loaded?.bytes },
      ],
    }),
    send: ({ plan }, translator, callbacks) =>
      translateCues(plan, translator, {
        ...callbacks,
        from: source.locale,
        settings,
        by: translator.engine.name,
      }),
    async write({ state, plan }) {
      if ((await loadSubtitle(project, file, state.loaded)) !== state.loaded) return false
      await project.files.write(file, writeSubtitle(plan.document), { durable: true })
      plan.isFileCurrent = true
      markWritten(plan.record)
      return true
    },
  }
}

/** Returns undefined if the file is a person's own. */
export async function updateTranslation(
  run: Run,
  target: CueTarget,
): Promise<UpdateResult<PlannedCues> | undefined> {
  const update = await executePlan(run, createCueAdapter(run, target))
  if (update || (await readRecordText(run.project.files, idOf(target))) === undefined) return update
  // A concurrent run wrote both the record and the file, after the record was looked for and before the file was read.
  return executePlan(run, createCueAdapter(run, target))
}
