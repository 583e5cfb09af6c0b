// One video's way through the pipeline: read, plan, translate and sync.
import { createWarning, notFound, toCuesmithError, type Warning } from '../errors.ts'
import type { TranslationPlan } from '../plan/cues/plan-translation.ts'
import { type Assignment, assignTracks, type Language } from '../project/discover/assign-tracks.ts'
import { syncSettingsOf } from '../project/discover/find-media.ts'
import type { SubtitleFile } from '../project/discover/subtitle-file.ts'
import { membersOf, type TrackSet } from '../project/discover/track-sets.ts'
import { inspectSet } from '../project/read/inspect-set.ts'
import { type LoadedSubtitle, requireSubtitle } from '../project/read/load-files.ts'
import { findUnclaimed } from '../project/read/other-language.ts'
import { ADOPTED } from '../store/record-files.ts'
import { withCredit } from '../subtitles/add-text.ts'
import { plainText, showsText, withTimes } from '../subtitles/cues.ts'
import type { SubtitleDocument } from '../subtitles/model.ts'
import { parseSubtitle } from '../subtitles/read.ts'
import { collapseRolling } from '../subtitles/simplify.ts'
import { isSpeech } from '../subtitles/track-kinds.ts'
import { writeSubtitle } from '../subtitles/write.ts'
import { englishName } from '../text/language.ts'
import { reportTranslation } from './execute/report-translation.ts'
import { updateAdopted } from './execute/update-adopted.ts'
import { updateSync } from './execute/update-sync.ts'
import { recordLeftBehind, targetOf, updateTranslation } from './execute/update-translation.ts'
import type { LayoutNote } from './layout-notes.ts'
import { type Diagnostics, mergeDiagnostics, type TrackResult } from './results.ts'
import type { Run } from './run.ts'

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

/** As it is or will be read from its file, so that it is delivered the same before and after that is written. */
function asWritten(document: SubtitleDocument, file: string): SubtitleDocument {
  const read = parseSubtitle(writeSubtitle({ ...document, hasBom: false }), file, document).document
  // A file cannot hold negative times, but a correction may yet bring them into view.
  const early = document.cues.filter(({ startMs }) => startMs < 0)
  read.cues = read.cues.map((cue) => {
    const index =
      cue.startMs === 0 ? early.findIndex(({ content }) => plainText(content) === plainText(cue.content)) : -1
    return withTimes(cue, (index >= 0 && early.splice(index, 1)[0]) || cue)
  })
  return read
}

/** Returns undefined where the file turns out to be a person's own. */
async function translatedTrack(
  run: Run,
  source: SubtitleFile,
  loaded: LoadedSubtitle,
  name: SubtitleFile,
  findings: Diagnostics,
  spare?: TranslationPlan['record'],
): Promise<Track | undefined> {
  const { file, locale } = name
  const target = { ...(await targetOf(run, source, loaded, name)), spare }
  const update = await updateTranslation(run, target)
  if (!update) return undefined
  const { plan } = update
  const translation = reportTranslation(run, target, update, findings)
  const cues = plan.document.cues.filter(showsText).length
  const document = cues > 0 || translation.missing === 0 ? asWritten(plan.document, file) : undefined
  return {
    name,
    document: document && withCredit(document, target.guide.credit),
    plan,
    result: { file, locale, role: 'translation', cues, translation, deliveries: [] },
  }
}

function warnOfDuplicate(
  { file, locale, isPlaced }: SubtitleFile,
  rival: Track | undefined,
  other: string,
): Warning[] {
  const message = `Not used: ${other} is the ${englishName(locale)} track.`
  if (!isPlaced) return [createWarning('W_DUPLICATE_TRACK', message, { file })]
  // Rules name several forms of one track on purpose. But an engine's words must not hide a person's in silence.
  return rival?.plan
    ? [createWarning('W_DUPLICATE_TRACK', `${message} To use this file, delete that one.`, { file })]
    : []
}

function warnOfNoSource({ project: { config } }: Run, { file, locale, isPlaced }: SubtitleFile): Warning {
  const message = isPlaced
    ? 'It matches a target in "subtitles", and its source does not exist. It is delivered as it is.'
    : `Its name says ${englishName(locale)}, and only files in ${englishName(config.sourceLocale)} (sourceLocale) are translated.`
  return createWarning('W_NOT_A_SOURCE', message, { file })
}

async function keepLeftBehind(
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

/** What is said once for all sets. */
async function takeNotes(
  run: Run,
  set: TrackSet,
  { languages }: Assignment,
  tracks: Track[],
): Promise<LayoutNote[]> {
  const { project } = run
  const { source, stray } = set
  if (stray) return [{ stray }]
  const [first] = tracks
  if (!first) return []
  const { file, kind } = first.name
  const settings = syncSettingsOf(project, file)
  const lacksMedia =
    isSpeech(kind) &&
    set.nearbyMedia?.length &&
    !first.result.sync &&
    settings &&
    settings.media === undefined
  const locales = languages.filter(({ name }) => name.isPlaced !== true).map(({ locale }) => locale)
  const unclaimed = source ? await findUnclaimed(project, source, locales) : []
  const own = membersOf(set).map((member) => member.file)
  return [
    ...(lacksMedia ? [{ withoutMedia: file }] : []),
    ...unclaimed.filter((other) => !own.includes(other.file)).map((other) => ({ stray: other })),
  ]
}

export async function buildTracks(given: Run, named: TrackSet): Promise<BuiltTracks> {
  const { project } = given
  const { set, loaded: inspected } = await inspectSet(project, named)
  const { source, records, stray } = set
  const run = stray ? { ...given, translator: undefined, stray } : given
  const assignment = assignTracks(project, set)
  const syncs = project.config.sync && !assignment.isReadOnly
  const reports: Diagnostics[] = []
  const copies: TrackResult[][] = assignment.languages.map(() => [])
  let foundMedia: ReturnType<Run['findMedia']> | undefined

  /** One track's failure leaves the others to finish. Each has its own findings, to keep their order fixed. */
  async function attempt<T>(
    file: string,
    work: (findings: Diagnostics) => Promise<T>,
  ): Promise<T | undefined> {
    const findings: Diagnostics = { stale: [], warnings: [], errors: [] }
    reports.push(findings)
    try {
      return await work(findings)
    } catch (error) {
      if (!run.signal.aborted) findings.errors.push(toCuesmithError(error, file))
      return undefined
    }
  }

  async function ownTrack(name: SubtitleFile, findings: Diagnostics, known?: LoadedSubtitle): Promise<Track> {
    const { file, locale, kind } = name
    const result = { file, locale, role: name === source ? 'source' : 'sibling' } as const
    if (kind === 'metadata') {
      const bytes = await project.files.read(file)
      if (!bytes) throw notFound(file)
      const cues = bytes.toString().split('-->').length - 1
      return { name, document: undefined, bytes, result: { ...result, cues, deliveries: [] } }
    }
    const { document, warnings } = known ?? (await requireSubtitle(project, file))
    findings.warnings.push(...warnings)
    const found = syncs ? await (foundMedia ??= run.findMedia(set, project.files)) : undefined
    findings.warnings.push(...(found?.warnings ?? []))
    const sync = found && (await updateSync(run, name, collapseRolling(document).cues, found, findings))
    const cues = document.cues.filter(showsText).length
    return { name, document, result: { ...result, cues, sync, deliveries: [] } }
  }

  async function languageTrack(
    from: SubtitleFile,
    loaded: LoadedSubtitle,
    language: Language,
    findings: Diagnostics,
  ): Promise<Track> {
    const { name, isSupplied } = language
    const track = isSupplied ? undefined : await translatedTrack(run, from, loaded, name, findings)
    if (!track?.plan) return ownTrack(name, findings)
    // Each further format takes the words just paid for. Where that failed, it would only fail again.
    const mode = track.plan.missing.length > 0 ? 'plan' : run.mode
    const copying = { ...run, mode, force: false, onEstimate: undefined }
    for (const copy of language.copies) {
      const other = await requireSubtitle(project, copy.source.file)
      const made = await translatedTrack(copying, copy.source, other, copy.name, findings, track.plan.record)
      if (made) copies[assignment.languages.indexOf(language)]?.push(made.result)
    }
    return track
  }

  const tracks: Track[] = []
  const isMetadata = source?.kind === 'metadata'
  const loaded =
    source && !isMetadata
      ? (inspected ?? (await attempt(source.file, () => requireSubtitle(project, source.file))))
      : undefined
  if (source && (loaded || isMetadata)) {
    const done = await Promise.all([
      attempt(source.file, (findings) => ownTrack(source, findings, loaded)),
      ...assignment.languages.map(
        async (language) =>
          loaded &&
          attempt(language.name.file, (findings) => languageTrack(source, loaded, language, findings)),
      ),
    ])
    // A translation is on its source's timeline, so without the source's correction it cannot be delivered.
    const sync = done[0]?.result.sync
    for (const track of done) {
      if (track?.result.role === 'translation') track.result.sync = sync
      if (track && (done[0] || track.result.role !== 'translation')) tracks.push(track)
    }
  }

  for (const { name, rival, isRecorded } of assignment.rest) {
    await attempt(name.file, async (findings) => {
      const { warnings } = findings
      if (rival) {
        const track = tracks.find((other) => other.name === rival)
        warnings.push(...warnOfDuplicate(name, track, rival.file))
      } else if (isRecorded) {
        if (!source) warnings.push(await keepLeftBehind(run, set, name))
      } else {
        const isNeeded = !source && !stray && name.kind !== 'metadata' && project.config.locales.length > 0
        if (isNeeded) warnings.push(warnOfNoSource(run, name))
        tracks.push(await ownTrack(name, findings, name === membersOf(set)[0] ? inspected : undefined))
      }
    })
  }

  if (source && loaded) {
    const original = { file: source.file, document: loaded.document }
    for (const { file } of set.others) {
      if (tracks.some(({ name, plan }) => plan && name.file === file)) continue
      const isAdopted = records.some((id) => id.source === file && id.suffix === ADOPTED)
      await attempt(file, async ({ warnings }) => {
        for (const warning of await updateAdopted(run, file, original, isAdopted)) warnings.push(warning)
      })
    }
  }
  const notes = await takeNotes(run, set, assignment, tracks)
  run.signal.throwIfAborted()
  return { set, tracks, copies: copies.flat(), notes, ...mergeDiagnostics(reports) }
}
