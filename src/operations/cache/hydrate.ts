// Adopts translations that cuesmith did not write, by making records for them.
import { createWarning, type Warning } from '../../errors.ts'
import { withLock } from '../../fs/lock.ts'
import { forEachAsset } from '../../pipeline/build-assets.ts'
import { toTranslationTemplate } from '../../pipeline/execute/cue-adapter.ts'
import { inFormat } from '../../pipeline/load/load-translation.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import { planAdopted } from '../../plan/cues/plan-adopted.ts'
import { planTranslation } from '../../plan/cues/plan-translation.ts'
import { openProject } from '../../project/config/project.ts'
import { assignTracks } from '../../project/discover/assign-tracks.ts'
import { isCatalogOf } from '../../project/discover/json-sources.ts'
import { placedFileOf, recordedFileOf } from '../../project/discover/recorded-file.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import { requireSubtitle } from '../../project/read/load-files.ts'
import { loadRecord } from '../../project/read/records.ts'
import { formatAdoptedRecord } from '../../store/adopted-record.ts'
import {
  ADOPTED,
  locksFolder,
  readRecordText,
  recordFile,
  type RecordId,
  writeRecordText,
} from '../../store/record-files.ts'
import { formatTranslationRecord } from '../../store/translation-record.ts'
import { createCoverFinder } from '../../subtitles/covering.ts'
import { showsText } from '../../subtitles/cues.ts'
import type { Cue } from '../../subtitles/model.ts'
import { listNamed } from '../named-tracks.ts'

export interface Adopted {
  file: string
  /** The cues that were adopted, and those of the source that a build will send. */
  cues: number
  missing: number
  /** It is never written. A build only names the cues that a change to the source has outdated. */
  hasOwnTiming?: true
}

/** Of a file's cues, so many must start and end with a source cue. Otherwise words would be recorded for the wrong cues. */
const LEAST_ALIGNMENT = 0.9
/** Of a source's cues, so many show that a translation is the same cues at other times. */
const LEAST_SHIFTED = 0.8
const SAME_TIME_MS = 250

/** The share of `cues` that, moved by `shiftMs`, start and end with one of `others`. */
function shareTimedLike(cues: Cue[], others: Cue[], shiftMs = 0): number {
  const coverOf = createCoverFinder(others)
  const shown = cues.filter(showsText)
  const alike = shown.filter((cue) => {
    const span = { startMs: cue.startMs + shiftMs, endMs: cue.endMs + shiftMs }
    return coverOf(span).some(
      ({ startMs, endMs }) =>
        Math.max(Math.abs(startMs - span.startMs), Math.abs(endMs - span.endMs)) <= SAME_TIME_MS,
    )
  })
  return alike.length / Math.max(1, shown.length)
}

function isOnlyShifted(source: Cue[], translation: Cue[]): boolean {
  const shiftMs = (translation[0]?.startMs ?? 0) - (source[0]?.startMs ?? 0)
  return (
    Math.abs(shiftMs) > SAME_TIME_MS &&
    shareTimedLike(source, translation, shiftMs) >= LEAST_SHIFTED &&
    shareTimedLike(source, translation) < LEAST_SHIFTED
  )
}

async function saveUnlessPresent(run: Run, id: RecordId, text: string): Promise<void> {
  const { root, files } = run.project
  const save = async (): Promise<void> => {
    if ((await readRecordText(files, id)) === undefined) await writeRecordText(files, id, text)
  }
  await withLock(locksFolder(root), recordFile(id), save, run)
}

/** `canBeKept` says that a build could write this file. Returns the reason where it cannot be adopted. */
async function adopt(
  run: Run,
  source: SubtitleFile,
  { file, locale }: SubtitleFile,
  { canBeKept, dryRun }: { canBeKept: boolean; dryRun: boolean },
): Promise<Adopted | string> {
  const { project } = run
  const pattern = toTranslationTemplate((await requireSubtitle(project, source.file)).document, locale)
  const { document } = await requireSubtitle(project, file)
  if (isOnlyShifted(pattern.cues, document.cues))
    return `Its cues are those of ${source.file} at other times. This mends it: cuesmith sync ${file} --reference ${source.file} -o ${file} --force`

  if (!canBeKept || shareTimedLike(document.cues, pattern.cues) < LEAST_ALIGNMENT) {
    const { record } = planAdopted(undefined, pattern.cues, document.cues)
    if (record.every(({ cover }) => cover.length === 0))
      return `None of its cues is shown at the time of one of ${source.file}.`
    if (!dryRun) await saveUnlessPresent(run, { source: file, suffix: ADOPTED }, formatAdoptedRecord(record))
    return { file, cues: document.cues.filter(showsText).length, missing: 0, hasOwnTiming: true }
  }

  const { record, matches, missing, warnings } = planTranslation({
    source: pattern,
    from: source.locale,
    record: undefined,
    translation: inFormat(document, pattern.format, file),
    file,
    settings: await run.localeSettings(source.locale, locale),
  })
  if (warnings.some(({ code }) => code === 'W_SOURCE_COPIED')) return "It holds the source's own words."
  const id = { source: source.file, suffix: locale }
  if (!dryRun)
    await saveUnlessPresent(
      run,
      id,
      formatTranslationRecord({ ...record, file: placedFileOf(project, id, file) }),
    )
  return { file, cues: matches.length - missing.length, missing: missing.length }
}

async function isRecorded(
  { project }: Run,
  { records }: TrackSet,
  { file, locale, isPlaced }: SubtitleFile,
): Promise<boolean> {
  for (const id of records) {
    if (id.suffix === ADOPTED && id.source === file) return true
    if (id.suffix !== locale) continue
    // Rules may name several files for one language, and a record is about one of them.
    if (!isPlaced || recordedFileOf(project, id, (await loadRecord(project.files, id))?.record) === file)
      return true
  }
  return false
}

/** Changes no subtitle and makes no request. */
export async function hydrateRecords(
  cwd: string,
  { paths, dryRun, signal }: { paths: string[]; dryRun: boolean; signal: AbortSignal },
): Promise<{ adopted: Adopted[]; warnings: Warning[] }> {
  const project = await openProject({ cwd })
  const run = createRun(project, { mode: 'plan', signal })
  const named = new Set(
    (await listNamed(project, cwd, paths)).filter((file) => !isCatalogOf(project.config, file)),
  )

  async function hydrateSet(given: TrackSet): Promise<(Adopted | Warning)[]> {
    const { set } = await inspectSet(project, given)
    const source = set.otherLanguage ? undefined : set.source
    const { languages } = assignTracks(project, set)
    const found: (Adopted | Warning)[] = []
    for (const sibling of set.others) {
      const { file, locale, kind } = sibling
      const isWanted =
        paths.length === 0 ? source !== undefined : named.has(file) || named.has(source?.file ?? '')
      if (
        !isWanted ||
        kind === 'metadata' ||
        locale === source?.locale ||
        (await isRecorded(run, set, sibling))
      )
        continue
      const canBeKept =
        languages.some(({ name, isSupplied }) => name === sibling && !isSupplied) &&
        !set.records.some(({ suffix }) => suffix === locale)
      const result = source ? await adopt(run, source, sibling, { canBeKept, dryRun }) : 'It has no source.'
      found.push(
        typeof result === 'string'
          ? createWarning('W_NOT_ADOPTED', `Not adopted. ${result}`, { file })
          : result,
      )
    }
    return found
  }

  const results = (await forEachAsset(run, await run.discover([...named]), hydrateSet)).flat()
  return {
    adopted: results.filter((result) => 'cues' in result),
    warnings: results.filter((result) => 'code' in result),
  }
}
