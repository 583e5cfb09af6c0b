// Reads all that planning one translation needs.
import { posix } from 'node:path'
import { createWarning, type Warning } from '../errors.ts'
import { recordFile, type RecordId } from '../store/record-files.ts'
import type { TranslationRecord } from '../store/translation-record.ts'
import { formatSubtitleName } from '../subtitles/file-name.ts'
import type { FormatName, SubtitleDocument } from '../subtitles/model.ts'
import { parseSubtitle } from '../subtitles/read.ts'
import { writeSubtitle } from '../subtitles/write.ts'
import { describeFile, type SubtitleFile } from './discover.ts'
import { combineRecords, copyRecord } from './plan/combine-records.ts'
import { absorbTranslation, countOwnCues } from './plan/plan-translation.ts'
import { createWording, needsTranslation } from './plan/wording.ts'
import { type LoadedSubtitle, loadRecord, loadSubtitle } from './read-project-files.ts'
import type { Donor } from './record-finder.ts'
import type { Run } from './run.ts'

export interface TranslationState {
  record: TranslationRecord | undefined
  /** The record file as it is, to tell whether it needs writing or has changed since. */
  recordText: string | undefined
  /** The translation file as it is. */
  loaded: LoadedSubtitle | undefined
  /** The translation file, if it has to be read against `record`. */
  translation: SubtitleDocument | undefined
  /** Why the record file itself has to be written before a clone could build from it. */
  repair?: string
  warnings: Warning[]
}

/** Where the translation of `source` goes. */
export function translationFileOf(source: SubtitleFile, locale: string): string {
  return posix.join(posix.dirname(source.file), formatSubtitleName({ ...source, locale }))
}

function inFormat(
  loaded: LoadedSubtitle | undefined,
  format: FormatName,
  file: string,
): SubtitleDocument | undefined {
  if (!loaded) return undefined
  return loaded.document.format === format
    ? loaded.document
    : parseSubtitle(writeSubtitle(loaded.document, format), file).document
}

async function findDonor(
  run: Run,
  id: RecordId,
  source: SubtitleDocument,
  own: TranslationRecord | undefined,
): Promise<Donor | undefined> {
  const wording = createWording(source.format)
  const keys = new Set(
    source.cues.map(({ content }) => wording.key(wording.spell(content))).filter(needsTranslation),
  )
  const ownWording = own && own.format !== source.format ? createWording(own.format) : wording
  const recorded = new Set(
    own?.entries.flatMap((entry) => [entry, ...entry.former]).map((work) => ownWording.key(work.source)),
  )
  const known = [...keys].filter((key) => recorded.has(key)).length
  return known === keys.size ? undefined : run.finder.findDonor(id, keys, known)
}

/** The donor's record, with the edits that its own translation file has if that was left behind. */
async function withEditsLeftBehind(run: Run, { id, record }: Donor): Promise<TranslationRecord> {
  const file = translationFileOf(describeFile(run.project, id.source), id.subject)
  const translation = inFormat(await loadSubtitle(run.project, file), record.format, file)
  return translation && countOwnCues(record, translation) > 0
    ? absorbTranslation(record, translation)
    : record
}

/** Gives nothing where `file` is not ours: it exists, and no record knows it. */
export async function loadTranslation(
  run: Run,
  id: RecordId,
  source: SubtitleDocument,
  file: string,
): Promise<TranslationState | undefined> {
  const { root } = run.project
  // The record is written first and read first, so a run beside this one never makes it seem behind the file.
  const own = await loadRecord(root, id)
  const loaded = await loadSubtitle(run.project, file)
  const translation = inFormat(loaded, source.format, file)
  const state: TranslationState = {
    record: own?.record,
    recordText: own?.text,
    loaded,
    translation,
    warnings: [],
  }
  if (own?.wasConflicted) {
    state.repair = 'its record has a git conflict'
    state.warnings.push(
      createWarning('W_RECORD_REPAIRED', 'The record has a git conflict. The work of both sides is kept.', {
        file: recordFile(id),
      }),
    )
  }

  const donor = await findDonor(run, id, source, own?.record)
  if (!donor) return own || !translation ? state : undefined
  run.finder.inUse.add(recordFile(donor.id))
  const ownRecord = own && copyRecord(own.record, source.format)
  const ownCues = translation && ownRecord ? countOwnCues(ownRecord, translation) : 0
  const cameAlong =
    translation !== undefined && countOwnCues(copyRecord(donor.record, source.format), translation) > ownCues
  if (translation && !own && !cameAlong) return undefined

  const adopted = copyRecord(cameAlong ? donor.record : await withEditsLeftBehind(run, donor), source.format)
  // What was done under this name before stays in the record, where the source that has moved away can find it.
  const earlier =
    ownRecord && translation && !cameAlong ? absorbTranslation(ownRecord, translation) : ownRecord
  return {
    ...state,
    record: earlier ? combineRecords(adopted, earlier) : adopted,
    translation: cameAlong ? translation : undefined,
    repair: `its record is still under the name ${donor.id.source}`,
  }
}
