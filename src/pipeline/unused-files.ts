// Warnings for the files of a video that are not translated, or not delivered.
import { createWarning, type Warning } from '../errors.ts'
import { withLock } from '../fs/lock.ts'
import type { Project } from '../project/config/project.ts'
import type { SubtitleFile } from '../project/discover/subtitle-file.ts'
import type { TrackSet } from '../project/discover/track-sets.ts'
import { loadRecord } from '../project/read/records.ts'
import { ADOPTED, locksFolder, recordFile, type RecordId, writeRecordText } from '../store/record-files.ts'
import { formatTranslationRecord } from '../store/translation-record.ts'
import { englishName } from '../text/language.ts'
import { withFileEdits } from './load/load-translation.ts'
import type { Run } from './run.ts'

/** `isTranslated` says that `rival` is an engine's translation. */
export function warnOfDuplicate(
  { file, locale, isPlaced }: SubtitleFile,
  rival: string,
  isTranslated: boolean,
): Warning[] {
  const message = `Not used: ${rival} is the ${englishName(locale)} track.`
  if (!isPlaced) return [createWarning('W_DUPLICATE_TRACK', message, { file })]
  // Rules name several forms of one track on purpose. But an engine's words must not hide a person's in silence.
  return isTranslated
    ? [createWarning('W_DUPLICATE_TRACK', `${message} To use this file, delete that one.`, { file })]
    : []
}

export function warnOfNoSource(
  { config }: Project,
  set: TrackSet,
  { file, locale, kind, isPlaced }: SubtitleFile,
): Warning[] {
  if (set.source || set.otherLanguage || kind === 'metadata') return []
  if (set.records.some((id) => id.source === file && id.suffix === ADOPTED)) {
    const message =
      'This adopted translation has lost its source. If that was renamed, rename this file likewise.'
    return [createWarning('W_LEFT_BEHIND', message, { file })]
  }
  if (config.locales.length === 0) return []
  const message = isPlaced
    ? 'It matches a target in "subtitles", and its source does not exist. It is delivered as it is.'
    : `Its name says ${englishName(locale)}, and only files in ${englishName(config.sourceLocale)} (sourceLocale) are translated.`
  return [createWarning('W_NOT_A_SOURCE', message, { file })]
}

/** Records the edits in a translation whose source is gone, so that the file can be deleted with nothing lost. */
async function recordLeftBehind(run: Run, id: RecordId): Promise<void> {
  const { root, files } = run.project
  /** Returns undefined if the record has all edits. */
  async function getUpdatedText(): Promise<string | undefined> {
    const known = await loadRecord(files, id)
    const text = known && formatTranslationRecord(await withFileEdits(run, id, known.record))
    return text === known?.text ? undefined : text
  }
  async function save(): Promise<void> {
    const text = await getUpdatedText()
    if (text !== undefined) await writeRecordText(files, id, text)
  }
  if ((await getUpdatedText()) !== undefined) await withLock(locksFolder(root), recordFile(id), save, run)
}

/** For a translation that cuesmith wrote, and whose source is gone. */
export async function keepLeftBehind(
  run: Run,
  { records }: TrackSet,
  { file, locale }: SubtitleFile,
): Promise<Warning> {
  const message = 'This translation has lost its source and is not delivered.'
  if (run.mode === 'plan') return createWarning('W_LEFT_BEHIND', message, { file })
  for (const id of records) if (id.suffix === locale) await recordLeftBehind(run, id)
  return createWarning('W_LEFT_BEHIND', `${message} Its work is in the records, so you can delete it.`, {
    file,
  })
}
