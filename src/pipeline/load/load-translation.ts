// Reads all that planning one translation needs.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { combineRecords, copyRecord } from '../../plan/cues/combine-records.ts'
import { createMarkupCodec } from '../../plan/cues/markup-codec.ts'
import { countOwnCues, recordFileEdits } from '../../plan/cues/plan-translation.ts'
import { reuseCorrections, reuseMovedCues } from '../../plan/cues/reuse-moved-cues.ts'
import { placedFileOf, recordedFileOf } from '../../project/discover/recorded-file.ts'
import { type LoadedSubtitle, loadRecord, loadSubtitle } from '../../project/read/load-files.ts'
import { recordFile, type RecordId } from '../../store/record-files.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import type { FormatName, SubtitleDocument } from '../../subtitles/model.ts'
import { parseSubtitle } from '../../subtitles/read.ts'
import { writeSubtitle } from '../../subtitles/write.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import type { Run } from '../run.ts'
import type { RecordMatch } from './record-finder.ts'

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

export function inFormat(document: SubtitleDocument, format: FormatName, file: string): SubtitleDocument {
  return document.format === format ? document : parseSubtitle(writeSubtitle(document, format), file).document
}

/** So many texts in common are a scene that moved from one file to another, and no coincidence. */
const BORROWED_CUES = 8

function keysOf({ cues, format }: SubtitleDocument): Set<string> {
  const wording = createMarkupCodec(format)
  return new Set(cues.map(({ content }) => wording.key(wording.serialize(content))).filter(needsTranslation))
}

function unknownKeys(keys: Set<string>, record: TranslationRecord | undefined): Set<string> {
  if (!record) return keys
  const wording = createMarkupCodec(record.format)
  const recorded = new Set(
    record.entries.flatMap((entry) => [entry, ...entry.former]).map((work) => wording.key(work.source)),
  )
  return new Set([...keys].filter((key) => !recorded.has(key)))
}

/** The record that this very source had under another name, if that knows it better than its own does. */
async function findDonor(
  { finder }: Run,
  id: RecordId,
  keys: Set<string>,
  known: number,
): Promise<RecordMatch | undefined> {
  // Two videos may share a greeting without being one video.
  const isOrphansOwn = ({ shared, size }: RecordMatch): boolean =>
    shared.length > known && (shared.length >= 0.3 * keys.size || shared.length >= 0.5 * size)
  const isCopy = ({ shared, size }: RecordMatch): boolean =>
    shared.length > known && shared.length >= 0.8 * keys.size && shared.length >= 0.25 * size
  const orphan = (await finder.findSharing(id, keys, 'orphans')).find(isOrphansOwn)
  return (
    orphan ?? (known < keys.size / 2 ? (await finder.findSharing(id, keys, 'all')).find(isCopy) : undefined)
  )
}

/** Another source's record, with the edits that its translation file has. */
export async function withFileEdits(
  { project }: Run,
  id: RecordId,
  record: TranslationRecord,
): Promise<TranslationRecord> {
  const file = recordedFileOf(project, id, record)
  const loaded = await loadSubtitle(project, file)
  const translation = loaded && inFormat(loaded.document, record.format, file)
  return translation && countOwnCues(record, translation) > 0 ? recordFileEdits(record, translation) : record
}

/** Takes over the donor's record. Gives nothing where the translation file is neither the donor's nor ours. */
async function adopt(
  run: Run,
  state: TranslationState,
  donor: RecordMatch,
  format: FormatName,
): Promise<TranslationState | undefined> {
  const { translation } = state
  const own = state.record && copyRecord(state.record, format)
  const ownCues = translation && own ? countOwnCues(own, translation) : 0
  const cameAlong =
    translation !== undefined && countOwnCues(copyRecord(donor.record, format), translation) > ownCues
  if (translation && !own && !cameAlong) return undefined

  const adopted = copyRecord(
    cameAlong ? donor.record : await withFileEdits(run, donor.id, donor.record),
    format,
  )
  // What was done under this name before stays in the record, where the source that has moved away can find it.
  const earlier = own && translation && !cameAlong ? recordFileEdits(own, translation) : own
  run.finder.inUse.add(recordFile(donor.id))
  return {
    ...state,
    record: earlier ? combineRecords(adopted, earlier) : adopted,
    translation: cameAlong ? translation : undefined,
    repair: `its record is still under the name ${donor.id.source}`,
  }
}

/** Adds the work on scenes that came from other files, and corrections made under an earlier name. */
async function borrow(
  run: Run,
  id: RecordId,
  state: TranslationState,
  keys: Set<string>,
  format: FormatName,
): Promise<TranslationState> {
  let { record, repair } = state
  const lend = async (
    { id: lender, record: theirs }: RecordMatch,
    take: (lent: TranslationRecord) => TranslationRecord | undefined,
  ): Promise<void> => {
    const richer = take(await withFileEdits(run, lender, theirs))
    if (!richer) return
    record = richer
    repair ??= `it has yet to take over work from ${lender.source}`
    run.finder.inUse.add(recordFile(lender))
  }
  for (const earlier of record ? await run.finder.findSharing(id, keys, 'orphans') : []) {
    if (earlier.shared.length >= 0.8 * Math.max(keys.size, earlier.size))
      await lend(earlier, (lent) => record && reuseCorrections(record, lent))
  }
  const wanted = unknownKeys(keys, record)
  for (const lender of wanted.size >= BORROWED_CUES ? await run.finder.findSharing(id, wanted, 'all') : []) {
    const scene = new Set(lender.shared.filter((key) => wanted.has(key)))
    if (scene.size < BORROWED_CUES) continue
    await lend(lender, (lent) => reuseMovedCues(record ?? { format, wrote: [], entries: [] }, lent, scene))
    for (const key of scene) wanted.delete(key)
  }
  return { ...state, record, repair }
}

/** For a record that was made for another path than `file`. Returns undefined where `file` is a person's own. */
async function followMove(
  run: Run,
  id: RecordId,
  state: TranslationState,
  record: TranslationRecord,
): Promise<TranslationState | undefined> {
  const { translation } = state
  if (translation)
    return countOwnCues(copyRecord(record, translation.format), translation) > 0 ? state : undefined
  const isPluginsLayout = record.inline && record.file !== undefined && !run.project.config.subtitles
  if (isPluginsLayout && !run.isInline(id.source, id.suffix)) {
    throw new CuesmithError(
      'E_CONFIG',
      `The bundler plugin keeps its translation in ${record.file}, and this configuration does not say so.`,
      {
        file: id.source,
        hint: `Move the plugin's inline "subtitles" into ${run.project.configFile ?? 'cuesmith.config.ts'}.`,
      },
    )
  }
  return { ...state, record: await withFileEdits(run, id, record) }
}

/** Gives nothing where `file` is not ours: it exists, and no record knows it. */
export async function loadTranslation(
  run: Run,
  id: RecordId,
  source: SubtitleDocument,
  file: string,
): Promise<TranslationState | undefined> {
  // The record is written first and read first, so a run beside this one never makes it seem behind the file.
  const own = await loadRecord(run.project.files, id)
  const loaded = await loadSubtitle(run.project, file)
  const translation = loaded && inFormat(loaded.document, source.format, file)
  const read: TranslationState = {
    record: own?.record,
    recordText: own?.text,
    loaded,
    translation,
    warnings: [],
  }
  const hasMoved = own && own.record.file !== placedFileOf(run.project, id, file)
  const found = hasMoved ? await followMove(run, id, read, own.record) : read
  if (!found) return undefined
  if (own?.wasConflicted) {
    found.repair = 'its record has a git conflict'
    found.warnings.push(
      createWarning('W_RECORD_REPAIRED', 'The record has a git conflict. The work of both sides is kept.', {
        file: recordFile(id),
      }),
    )
  }

  const keys = keysOf(source)
  const known = keys.size - unknownKeys(keys, own?.record).size
  const donor = known < keys.size ? await findDonor(run, id, keys, known) : undefined
  const state = donor
    ? await adopt(run, found, donor, source.format)
    : own || !translation
      ? found
      : undefined
  return state && borrow(run, id, state, keys, source.format)
}
