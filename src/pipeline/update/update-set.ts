// One video's way through the pipeline: read, plan, translate and sync.
import { createWarning, toCuesmithError } from '../../errors.ts'
import { withCredit } from '../../subtitles/add-text.ts'
import { plainText, showsText, withTimes } from '../../subtitles/cues.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { parseSubtitle } from '../../subtitles/read.ts'
import { collapseRolling } from '../../subtitles/simplify.ts'
import { writeSubtitle } from '../../subtitles/write.ts'
import { englishName } from '../../text/language.ts'
import { type Assignment, assignTracks } from '../discover/assign-tracks.ts'
import type { SubtitleFile, TrackSet } from '../discover/track-sets.ts'
import type { TranslationPlan } from '../plan/plan-translation.ts'
import { type LoadedSubtitle, requireSubtitle } from '../read/load-files.ts'
import { type Findings, gatherFindings, type TrackResult } from '../results.ts'
import type { Run } from '../run.ts'
import { reportTranslation } from './report-translation.ts'
import { updateSync } from './update-sync.ts'
import { recordLeftBehind, updateTranslation } from './update-translation.ts'

export interface Track {
  result: TrackResult
  name: SubtitleFile
  /** On its own file's timeline. Absent for a translation that has no cue yet. */
  document: SubtitleDocument | undefined
  /** For a translation. */
  plan?: TranslationPlan
}

export interface SetOutcome extends Findings {
  /** The source first, then the configured languages in their order, then other siblings. */
  tracks: Track[]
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

export async function updateSet(run: Run, set: TrackSet): Promise<SetOutcome> {
  const { project } = run
  const { source, records } = set
  const { isReadOnly, languages, rest } = assignTracks(project, set)
  const syncs = project.config.sync && !isReadOnly
  const reports: Findings[] = []
  let foundMedia: ReturnType<Run['findMedia']> | undefined

  /** One track's failure leaves the others to finish. Each has its own findings, to keep their order fixed. */
  async function attempt<T>(file: string, work: (findings: Findings) => Promise<T>): Promise<T | undefined> {
    const findings: Findings = { stale: [], warnings: [], errors: [] }
    reports.push(findings)
    try {
      return await work(findings)
    } catch (error) {
      if (!run.signal.aborted) findings.errors.push(toCuesmithError(error, file))
      return undefined
    }
  }

  async function ownTrack(name: SubtitleFile, findings: Findings, known?: LoadedSubtitle): Promise<Track> {
    const { file, locale } = name
    const { document, warnings } = known ?? (await requireSubtitle(project, file))
    findings.warnings.push(...warnings)
    const found = syncs ? await (foundMedia ??= run.findMedia(set, project.files)) : undefined
    findings.warnings.push(...(found?.warnings ?? []))
    const sync = found && (await updateSync(run, file, collapseRolling(document).cues, found.media, findings))
    const role = name === source ? 'source' : 'sibling'
    return {
      name,
      document,
      result: { file, locale, role, cues: document.cues.filter(showsText).length, sync, deliveries: [] },
    }
  }

  async function languageTrack(
    from: SubtitleFile,
    loaded: LoadedSubtitle,
    { locale, name, isSupplied }: Assignment['languages'][number],
    findings: Findings,
  ): Promise<Track | undefined> {
    if (isSupplied) return ownTrack(name, findings)
    const guide = await run.guides(from.locale, locale)
    const target = {
      source: from,
      loaded,
      locale,
      file: name.file,
      guide,
    }
    const update = await updateTranslation(run, target)
    if (!update) return ownTrack(name, findings)
    const translation = reportTranslation(run, target, update, findings)
    const cues = update.plan.document.cues.filter(showsText)
    const document =
      cues.length > 0 || translation.missing === 0 ? asWritten(update.plan.document, target.file) : undefined
    return {
      name,
      document: document && withCredit(document, guide.credit),
      plan: update.plan,
      result: {
        file: target.file,
        locale,
        role: 'translation',
        cues: cues.length,
        translation,
        deliveries: [],
      },
    }
  }

  const tracks: Track[] = []
  const loaded = source && (await attempt(source.file, () => requireSubtitle(project, source.file)))
  if (source && loaded) {
    const done = await Promise.all([
      attempt(source.file, (findings) => ownTrack(source, findings, loaded)),
      ...languages.map((language) =>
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

  for (const { name: other, rival, isRecorded } of rest) {
    const { file, locale } = other
    await attempt(file, async (findings) => {
      const warn = (code: `W_${string}`, message: string): void =>
        void findings.warnings.push(createWarning(code, message, { file }))
      if (rival)
        return warn('W_DUPLICATE_TRACK', `Not used: ${rival.file} is the ${englishName(locale)} track.`)
      if (isRecorded) {
        if (source) return undefined
        const isSafe = run.mode !== 'plan'
        for (const id of isSafe ? records.filter(({ subject }) => subject === locale) : [])
          await recordLeftBehind(run, id)
        return warn(
          'W_LEFT_BEHIND',
          `This translation has lost its source and is not delivered.${isSafe ? ' Its work is in the records, so you can delete it.' : ''}`,
        )
      }
      if (!source && project.config.locales.length > 0) {
        warn(
          'W_NOT_A_SOURCE',
          `Its name says ${englishName(locale)}, and only files in ${englishName(project.config.sourceLocale)} (sourceLocale) are translated.`,
        )
      }
      return void tracks.push(await ownTrack(other, findings))
    })
  }
  run.signal.throwIfAborted()
  return { tracks, ...gatherFindings(reports) }
}
