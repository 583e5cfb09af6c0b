// Loads what planning a subtitle's translation needs: its file, its record, and what other records can add.
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { combineRecords, copyRecord } from '../../plan/cues/combine-records.ts'
import { createMarkupCodec } from '../../plan/cues/markup-codec.ts'
import { countOwnCues, recordFileEdits } from '../../plan/cues/plan-translation.ts'
import { withRecordedSteps } from '../../plan/cues/recorded-steps.ts'
import { reuseCorrections, reuseMovedCues } from '../../plan/cues/reuse-moved-cues.ts'
import { placedFileOf, recordedFileOf } from '../../project/discover/recorded-file.ts'
import { type LoadedSubtitle, loadSubtitle } from '../../project/read/load-files.ts'
import { loadRecord } from '../../project/read/records.ts'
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
  wasConflicted?: boolean
  warnings: Warning[]
}

export function inFormat(document: SubtitleDocument, format: FormatName, file: string): SubtitleDocument {
  return document.format === format ? document : parseSubtitle(writeSubtitle(document, format), file).document
}

/** So many texts in common are a scene that moved from one file to another, and no coincidence. */
const LEAST_MOVED_CUES = 8
/**
 * A record whose source is gone was this source's if they share this much of the source's texts or of the
 * record's. Less may be a greeting that two videos have in common.
 */
const RENAMED = { ofSource: 0.3, ofRecord: 0.5 }
/** A record whose source still exists must share more, in both directions, for this source to be its copy. */
const COPIED = { ofSource: 0.8, ofRecord: 0.25 }
/** Corrections are taken from an orphaned record only if it shares this much in both directions. */
const SAME_VIDEO = 0.8

function keysOf({ cues, format }: SubtitleDocument): Set<string> {
  const codec = createMarkupCodec(format)
  return new Set(cues.map(({ content }) => codec.key(codec.serialize(content))).filter(needsTranslation))
}

function unknownKeys(keys: Set<string>, record: TranslationRecord | undefined): Set<string> {
  if (!record) return keys
  const codec = createMarkupCodec(record.format)
  const recorded = new Set(
    record.entries.flatMap((entry) => [entry, ...entry.former]).map((work) => codec.key(work.source)),
  )
  return new Set([...keys].filter((key) => !recorded.has(key)))
}

/** The record that this source had under another name, if that has more of its texts than the `known` in its own. */
async function findRenamedRecord(
  { finder }: Run,
  id: RecordId,
  keys: Set<string>,
  known: number,
): Promise<RecordMatch | undefined> {
  const isOrphansOwn = ({ shared, size }: RecordMatch): boolean =>
    shared.length > known &&
    (shared.length >= RENAMED.ofSource * keys.size || shared.length >= RENAMED.ofRecord * size)
  const isCopy = ({ shared, size }: RecordMatch): boolean =>
    shared.length > known &&
    shared.length >= COPIED.ofSource * keys.size &&
    shared.length >= COPIED.ofRecord * size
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

/** Takes over the record from the earlier name. Returns undefined if the translation file belongs to neither record. */
async function followRename(
  run: Run,
  state: TranslationState,
  renamed: RecordMatch,
  format: FormatName,
): Promise<TranslationState | undefined> {
  const { translation } = state
  const own = state.record && copyRecord(state.record, format)
  const ownCues = translation && own ? countOwnCues(own, translation) : 0
  const cameAlong =
    translation !== undefined && countOwnCues(copyRecord(renamed.record, format), translation) > ownCues
  if (translation && !own && !cameAlong) return undefined

  const adopted = copyRecord(
    cameAlong ? renamed.record : await withFileEdits(run, renamed.id, renamed.record),
    format,
  )
  // If another source had this name before, its translations stay in the record, where it can find them again.
  const earlier = own && translation && !cameAlong ? recordFileEdits(own, translation) : own
  run.finder.inUse.add(recordFile(renamed.id))
  return {
    ...state,
    record: earlier ? combineRecords(adopted, earlier) : adopted,
    translation: cameAlong ? translation : undefined,
    repair: `its record is still under the name ${renamed.id.source}`,
  }
}

/** Adds the translations of scenes that came from other files, and corrections made under an earlier name. */
async function reuseOtherRecords(
  run: Run,
  id: RecordId,
  state: TranslationState,
  keys: Set<string>,
  format: FormatName,
): Promise<TranslationState> {
  let { record, repair } = state
  async function reuse(
    match: RecordMatch,
    merge: (theirs: TranslationRecord) => TranslationRecord | undefined,
  ): Promise<void> {
    const merged = merge(await withFileEdits(run, match.id, match.record))
    if (!merged) return
    record = merged
    repair ??= `it has yet to take over work from ${match.id.source}`
    run.finder.inUse.add(recordFile(match.id))
  }

  const orphans = record ? await run.finder.findSharing(id, keys, 'orphans') : []
  for (const orphan of orphans) {
    if (orphan.shared.length >= SAME_VIDEO * Math.max(keys.size, orphan.size))
      await reuse(orphan, (theirs) => record && reuseCorrections(record, theirs))
  }
  const wanted = unknownKeys(keys, record)
  if (wanted.size < LEAST_MOVED_CUES) return { ...state, record, repair }
  for (const match of await run.finder.findSharing(id, wanted, 'all')) {
    const scene = new Set(match.shared.filter((key) => wanted.has(key)))
    if (scene.size < LEAST_MOVED_CUES) continue
    await reuse(match, (theirs) =>
      reuseMovedCues(record ?? { format, wrote: [], entries: [] }, theirs, scene),
    )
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

/** Returns undefined if `file` is a person's own: it exists, and no record knows it. */
export async function loadTranslation(
  run: Run,
  id: RecordId,
  source: SubtitleDocument,
  file: string,
): Promise<TranslationState | undefined> {
  // The record is written first and read first, so a concurrent run never makes it seem older than the file.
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
    found.wasConflicted = true
    found.warnings.push(
      createWarning('W_RECORD_REPAIRED', 'The record has a git conflict. The work of both sides is kept.', {
        file: recordFile(id),
      }),
    )
  }

  const keys = keysOf(withRecordedSteps(source, own?.record))
  const known = keys.size - unknownKeys(keys, own?.record).size
  let renamed = known < keys.size ? await findRenamedRecord(run, id, keys, known) : undefined
  if (!renamed && !own && source.cues.some(({ steps }) => steps))
    renamed = await findRenamedRecord(
      run,
      id,
      keysOf({ ...source, cues: source.cues.flatMap((cue) => cue.steps ?? cue) }),
      0,
    )
  if (!renamed && !own && translation) return undefined
  const state = renamed ? await followRename(run, found, renamed, source.format) : found
  return state && reuseOtherRecords(run, id, state, keys, source.format)
}
