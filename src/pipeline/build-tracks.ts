// Builds the tracks of one video: its source is read and synced, and each language is planned and translated.
import { notFound } from '../errors.ts'
import { showsEngineText } from '../plan/cues/markup-codec.ts'
import type { TranslationPlan } from '../plan/cues/plan-translation.ts'
import { type Assignment, assignTracks, type LanguageAssignment } from '../project/discover/assign-tracks.ts'
import type { FoundMedia } from '../project/discover/find-media.ts'
import type { SubtitleFile } from '../project/discover/subtitle-file.ts'
import { membersOf, type TrackSet } from '../project/discover/track-sets.ts'
import { inspectSet } from '../project/read/inspect-set.ts'
import { type LoadedSubtitle, requireSubtitle } from '../project/read/load-files.ts'
import { checkTimelineStart } from '../project/read/timeline-warning.ts'
import { ADOPTED } from '../store/record-files.ts'
import { withCredit } from '../subtitles/add-text.ts'
import { plainText, showsText, withTimes } from '../subtitles/cues.ts'
import type { SubtitleDocument } from '../subtitles/model.ts'
import { parseSubtitle } from '../subtitles/read.ts'
import { collapseRolling } from '../subtitles/simplify.ts'
import { writeSubtitle } from '../subtitles/write.ts'
import { type CueTarget, toCueTarget, updateTranslation } from './execute/cue-adapter.ts'
import { countTranslation, reportTranslation, whyFileIsDue } from './execute/report.ts'
import { toTranslationInput } from './execute/send-cues.ts'
import { updateAdopted } from './execute/update-adopted.ts'
import { updateSync } from './execute/update-sync.ts'
import { type LayoutNote, takeNotes } from './layout-notes.ts'
import { type Diagnostics, mergeDiagnostics, type TrackResult } from './results.ts'
import { catchFailure, type Run } from './run.ts'
import { keepLeftBehind, warnOfDuplicate, warnOfNoSource } from './unused-files.ts'

export interface Track {
  result: TrackResult
  name: SubtitleFile
  /** On its own file's timeline. Absent for metadata, and for a translation that has no cue yet. */
  document: SubtitleDocument | undefined
  /** For metadata, which is delivered as it is. */
  bytes?: Buffer
  /** For a translation. */
  plan?: TranslationPlan
}

export interface BuiltTracks extends Diagnostics {
  /** With what its files' content showed. */
  set: TrackSet
  /** The source first, then the configured languages in their order, then other siblings. */
  tracks: Track[]
  /** The translations of the source's further formats, which are not delivered. */
  copies: TrackResult[]
  notes: LayoutNote[]
}

/** The outcome for one file. `track` is absent if it failed or is not delivered. */
interface BuiltFile extends Partial<Diagnostics> {
  track?: Track
  copies?: TrackResult[]
}

/** What the files of one video share while they are built. */
interface SetContext {
  run: Run
  set: TrackSet
  /** Returns undefined where nothing is synced. */
  findMedia(): Promise<FoundMedia> | undefined
}

/** Round-trips through the format, so that a translation is delivered the same before and after its file is written. */
function asWritten(document: SubtitleDocument, file: string): SubtitleDocument {
  const read = parseSubtitle(writeSubtitle({ ...document, hasBom: false }), file, document).document
  // A file cannot hold negative times, but a sync correction may yet make them positive.
  const early = document.cues.filter(({ startMs }) => startMs < 0)
  read.cues = read.cues.map((cue) => {
    const index =
      cue.startMs === 0 ? early.findIndex(({ content }) => plainText(content) === plainText(cue.content)) : -1
    return withTimes(cue, (index >= 0 && early.splice(index, 1)[0]) || cue)
  })
  return read
}

/** A source, or a sibling: a file that cuesmith does not write. */
async function buildOwnTrack(
  context: SetContext,
  name: SubtitleFile,
  known?: LoadedSubtitle,
): Promise<BuiltFile> {
  const { run, set } = context
  const { file, locale, kind } = name
  const result = { file, locale, role: name === set.source ? 'source' : 'sibling' } as const
  if (kind === 'metadata') {
    const bytes = await run.project.files.read(file)
    if (!bytes) throw notFound(file)
    const cues = bytes.toString().split('-->').length - 1
    return { track: { name, document: undefined, bytes, result: { ...result, cues, deliveries: [] } } }
  }
  const { document, warnings } = known ?? (await requireSubtitle(run.project, file))
  const found = await context.findMedia()
  const synced = found && (await updateSync(run, name, collapseRolling(document).cues, found))
  const cues = document.cues.filter(showsText).length
  const isMeasured = synced?.sync?.status === 'corrected' || synced?.sync?.status === 'in-sync'
  const late = checkTimelineStart(run.project, name, document.cues, isMeasured)
  return {
    ...mergeDiagnostics([{ warnings: [...warnings, ...late] }, { warnings: found?.warnings }, synced ?? {}]),
    track: { name, document, result: { ...result, cues, sync: synced?.sync, deliveries: [] } },
  }
}

/** Returns undefined if the file turns out to be a person's own. */
async function buildTranslation(
  run: Run,
  target: CueTarget,
  name: SubtitleFile,
): Promise<BuiltFile | undefined> {
  const update = await updateTranslation(run, target)
  if (!update) return undefined
  const { plan, sent, state, isSaved } = update
  const { source, file, locale, settings } = target
  const repair = isSaved ? undefined : state.repair
  const diagnostics = reportTranslation(run, {
    source: source.file,
    file,
    noun: 'cue',
    requests: plan.requests,
    sent,
    warnings: [...(state.loaded?.warnings ?? []), ...update.warnings],
    staleReason: plan.isFileCurrent ? repair : whyFileIsDue(state.loaded !== undefined),
    getInput: () => toTranslationInput(plan, source.locale, settings),
  })
  const translation = countTranslation(update, {
    isDraft: (entry) => entry.draft && showsEngineText(entry),
    isEdited: ({ edit, extra }) => edit ?? extra.length,
  })
  const cues = plan.document.cues.filter(showsText).length
  const document = cues > 0 || translation.missing === 0 ? asWritten(plan.document, file) : undefined
  const result: TrackResult = { file, locale, role: 'translation', cues, translation, deliveries: [] }
  return {
    ...diagnostics,
    track: { name, document: document && withCredit(document, settings.credit), plan, result },
  }
}

/** One of the configured languages. */
async function buildLanguage(
  context: SetContext,
  source: SubtitleFile,
  loaded: LoadedSubtitle,
  { name, isSupplied, copies }: LanguageAssignment,
): Promise<BuiltFile> {
  const { run } = context
  const built = isSupplied
    ? undefined
    : await buildTranslation(run, await toCueTarget(run, source, loaded, name), name)
  const plan = built?.track?.plan
  if (!plan) return buildOwnTrack(context, name)

  // Each further format reuses the translations just paid for. If that request failed, it would only fail again.
  const mode = plan.missing.length > 0 ? 'plan' : run.mode
  const copying = { ...run, mode, force: false, onEstimate: undefined }
  const builtCopies: BuiltFile[] = []
  for (const copy of copies) {
    const target = await toCueTarget(
      run,
      copy.source,
      await requireSubtitle(run.project, copy.source.file),
      copy.name,
    )
    builtCopies.push((await buildTranslation(copying, { ...target, fallback: plan.record }, copy.name)) ?? {})
  }
  return {
    ...mergeDiagnostics([built, ...builtCopies]),
    track: built.track,
    copies: builtCopies.flatMap(({ track }) => track?.result ?? []),
  }
}

async function buildSourceAndLanguages(
  context: SetContext,
  source: SubtitleFile,
  loaded: LoadedSubtitle | undefined,
  languages: LanguageAssignment[],
): Promise<BuiltFile[]> {
  const { run } = context
  const [own, ...others]: [BuiltFile, ...BuiltFile[]] = await Promise.all([
    catchFailure(run, source.file, () => buildOwnTrack(context, source, loaded)),
    ...languages.map(async (language) =>
      loaded
        ? catchFailure(run, language.name.file, () => buildLanguage(context, source, loaded, language))
        : {},
    ),
  ])
  // A translation is on its source's timeline, so it cannot be delivered without the source's sync correction.
  for (const other of others) {
    if (other.track?.result.role !== 'translation') continue
    if (own.track) other.track.result.sync = own.track.result.sync
    else other.track = undefined
  }
  return [own, ...others]
}

/** A file that is neither the source nor one of the configured languages. `tracks` are those built so far. */
async function buildOther(
  context: SetContext,
  { name, rival, isRecorded }: Assignment['rest'][number],
  tracks: Track[],
  known: LoadedSubtitle | undefined,
): Promise<BuiltFile> {
  const { run, set } = context
  if (rival) {
    const isTranslated = tracks.some((track) => track.name === rival && track.plan)
    return { warnings: warnOfDuplicate(name, rival.file, isTranslated) }
  }
  if (isRecorded) return set.source ? {} : { warnings: [await keepLeftBehind(run, set, name)] }
  const built = await buildOwnTrack(context, name, known)
  return {
    ...mergeDiagnostics([{ warnings: warnOfNoSource(run.project, set, name) }, built]),
    track: built.track,
  }
}

/** One file's failure leaves the others to finish. */
export async function buildTracks(given: Run, named: TrackSet): Promise<BuiltTracks> {
  const { project } = given
  const { set, loaded: first } = await inspectSet(project, named)
  const { source, otherLanguage } = set
  const run = otherLanguage ? { ...given, translator: undefined, foreignSource: otherLanguage } : given
  const assignment = assignTracks(project, set)
  const syncs = project.config.sync !== false && !assignment.isReadOnly
  let media: Promise<FoundMedia> | undefined
  const context: SetContext = {
    run,
    set,
    findMedia: () => (syncs ? (media ??= run.findMedia(set, project.files)) : undefined),
  }

  const files: BuiltFile[] = []
  const getTracks = (): Track[] => files.flatMap(({ track }) => track ?? [])
  let loaded: LoadedSubtitle | undefined
  if (source?.kind === 'metadata')
    files.push(...(await buildSourceAndLanguages(context, source, undefined, [])))
  else if (source) {
    const read = first ?? (await catchFailure(run, source.file, () => requireSubtitle(project, source.file)))
    if ('document' in read) loaded = read
    else files.push(read)
    if (loaded) files.push(...(await buildSourceAndLanguages(context, source, loaded, assignment.languages)))
  }
  for (const other of assignment.rest) {
    const known = other.name === membersOf(set)[0] ? first : undefined
    files.push(await catchFailure(run, other.name.file, () => buildOther(context, other, getTracks(), known)))
  }

  const tracks = getTracks()
  if (source && loaded) {
    const original = { file: source.file, document: loaded.document }
    for (const { file } of set.others) {
      if (tracks.some(({ name, plan }) => plan && name.file === file)) continue
      const isAdopted = set.records.some((id) => id.source === file && id.suffix === ADOPTED)
      files.push(
        await catchFailure(run, file, async () => ({
          warnings: await updateAdopted(run, file, original, isAdopted),
        })),
      )
    }
  }
  const notes = await takeNotes(project, set, assignment, tracks[0])
  run.signal.throwIfAborted()
  return {
    set,
    tracks,
    copies: files.flatMap(({ copies = [] }) => copies),
    notes,
    ...mergeDiagnostics(files),
  }
}
