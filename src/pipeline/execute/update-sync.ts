// Finds the correction for one subtitle: the recorded one, or a new measurement.
import { createWarning, CuesmithError, describeError, type Warning } from '../../errors.ts'
import { cacheFolder } from '../../fs/cache.ts'
import { isSameSubtitle, planSync, sampleCues } from '../../plan/sync.ts'
import { type FoundMedia, syncSettingsOf } from '../../project/discover/find-media.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import type { Files } from '../../store/project-files.ts'
import { readRecordText, recordFile, SYNC, writeRecordText } from '../../store/record-files.ts'
import { formatSyncRecord, parseSyncRecord, type SyncRecord } from '../../store/sync-record.ts'
import type { Cue } from '../../subtitles/model.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { changesTimes, constantCorrection, NO_CORRECTION, shiftCorrection } from '../../sync/correction.ts'
import { measureSync } from '../../sync/measure.ts'
import { isInconclusive } from '../../sync/refusals.ts'
import { syncWarnings } from '../../sync/retime.ts'
import { audioId, audioIds, type Media } from '../../sync/speech-cache.ts'
import type { Diagnostics, SyncResult } from '../results.ts'
import type { Run } from '../run.ts'

async function readRecords(
  files: Files,
  source: string,
): Promise<{ text: string | undefined; records: SyncRecord[] }> {
  const id = { source, suffix: SYNC }
  const text = await readRecordText(files, id)
  return { text, records: text === undefined ? [] : parseSyncRecord(text, recordFile(id)) }
}

export interface SyncUpdate extends Partial<Diagnostics> {
  /** Absent for a subtitle that has no media and never had. */
  sync?: SyncResult
}

/** The measurements of these cues from before their file was renamed. */
async function findLeftBehind(run: Run, cues: Cue[]): Promise<SyncRecord[]> {
  const found: SyncRecord[] = []
  for (const id of await run.finder.orphans(SYNC)) {
    const records = (await readRecords(run.project.files, id.source)).records.filter((record) =>
      isSameSubtitle(record, cues),
    )
    if (records.length > 0) run.finder.inUse.add(recordFile(id))
    found.push(...records)
  }
  return found
}

/** Uses the first of `media` that has audio. Returns the first failure if none has. */
async function measure(
  run: Run,
  file: string,
  cues: Cue[],
  media: Media[],
): Promise<{ record: SyncRecord; warnings: Warning[] } | CuesmithError> {
  let failure: CuesmithError | undefined
  for (const candidate of media) {
    try {
      const alignment = await run.decodeLimit(() => {
        run.onProgress?.({ type: 'sync', file, media: candidate.file })
        return measureSync(cues, candidate, {
          cacheFolder: cacheFolder(run.project.root),
          signal: run.signal,
        })
      })
      const { audio, correction, confidence, declined } = alignment
      return {
        record: { media: audio, confidence, declined, ...correction, cue: sampleCues(cues) },
        warnings: syncWarnings(cues, alignment, file),
      }
    } catch (error) {
      if (!(error instanceof CuesmithError)) throw error
      failure ??= error
    }
  }
  return failure ?? new CuesmithError('E_AUDIO_PROCESSING', 'There is no media to listen to.')
}

function toUpdate(
  { rate, segments, declined, nudgeMs }: Pick<SyncRecord, 'rate' | 'segments' | 'declined' | 'nudgeMs'>,
  file: string,
): SyncUpdate {
  if (nudgeMs)
    return { sync: { status: 'corrected', ...shiftCorrection({ rate, segments }, nudgeMs), nudgeMs } }
  if (declined === undefined)
    return { sync: { status: changesTimes({ rate, segments }) ? 'corrected' : 'in-sync', rate, segments } }
  const sync: SyncResult = { status: 'declined', rate, segments }
  // Short clips and songs often prove nothing either way. A warning on every build would only hide the real ones.
  if (isInconclusive(declined)) return { sync }
  const warning = createWarning('W_SYNC_DECLINED', `Not synced: ${declined}. Its own times are delivered.`, {
    file,
  })
  return { sync, warnings: [warning] }
}

const warnIsDue = (file: string, message: string): Warning[] => [
  createWarning('W_SYNC_DUE', message, { file }),
]

/** One subtitle, with its sync records as they were read. */
interface SyncJob {
  run: Run
  file: string
  cues: Cue[]
  media: Media[]
  recordText: string | undefined
  records: SyncRecord[]
}

async function save({ run, file, recordText }: SyncJob, record: SyncRecord): Promise<SyncUpdate> {
  const text = formatSyncRecord({ ...record, inline: run.isInline(file) || undefined })
  if (run.mode !== 'plan' && text !== recordText)
    await writeRecordText(run.project.files, { source: file, suffix: SYNC }, text)
  return toUpdate(record, file)
}

/** A nudge is relative to a measurement, so it is kept only if the timeline and the outcome are the same as before. */
async function saveMeasurement(
  job: SyncJob,
  measured: SyncRecord,
  fallback: SyncRecord | undefined,
): Promise<SyncUpdate> {
  const nudgeMs = (fallback ?? job.records[0])?.nudgeMs
  if (!nudgeMs) return save(job, measured)
  if (fallback && (fallback.declined === undefined) === (measured.declined === undefined))
    return save(job, { ...measured, nudgeMs })
  const { sync, warnings = [] } = await save(job, measured)
  const message = `It was synced anew, so your nudge of ${nudgeMs} ms no longer applies. Check it in the studio.`
  return { sync, warnings: [createWarning('W_NUDGE_DROPPED', message, { file: job.file }), ...warnings] }
}

/** Measures if the run may. `fallback` fits the subtitle, but was measured on other media. */
async function measureOrReport(
  job: SyncJob,
  reason: string,
  fallback: SyncRecord | undefined,
): Promise<SyncUpdate> {
  const { run, file, cues, media } = job
  const outcome = run.mode === 'full' ? await measure(run, file, cues, media) : undefined
  if (outcome && !(outcome instanceof CuesmithError)) {
    const { sync, warnings = [] } = await saveMeasurement(job, outcome.record, fallback)
    return { sync, warnings: [...outcome.warnings, ...warnings] }
  }
  // A fault in the media file itself, such as no audio, is recorded as a refusal, so that a frozen build passes.
  if (outcome?.file !== undefined && !fallback) {
    const declined = outcome.reason.replace(/^The/, 'the').replace(/\.$/, '')
    const refusal = {
      media: media[0] ? audioId(media[0]) : '',
      confidence: 0,
      declined,
      ...NO_CORRECTION,
      cue: sampleCues(cues),
    }
    return saveMeasurement(job, refusal, undefined)
  }
  const instead = fallback ? 'the earlier correction is used' : 'its own times are delivered'
  return {
    sync: { status: 'due', ...shiftCorrection(fallback ?? NO_CORRECTION, fallback?.nudgeMs ?? 0) },
    stale: [{ file, reason: `to sync with ${media[0]?.file} (${reason})` }],
    warnings: outcome && warnIsDue(file, `It could not be synced, so ${instead}. ${describeError(outcome)}`),
  }
}

export async function updateSync(
  run: Run,
  { file, kind }: Pick<SubtitleFile, 'file' | 'kind'>,
  cues: Cue[],
  { media, isInferred }: FoundMedia,
): Promise<SyncUpdate> {
  const settings = syncSettingsOf(run.project, file)
  if (!settings) return {}
  if ((settings.offsetMs ?? settings.rate) !== undefined)
    return toUpdate(constantCorrection(Math.round(settings.offsetMs ?? 0), settings.rate), file)

  const { text: recordText, records } = await readRecords(run.project.files, file)
  // Chapters and descriptions are not timed by speech, but a nudge that their record holds still counts.
  if (!isSpeech(kind)) {
    const nudgeMs = records[0]?.nudgeMs
    return nudgeMs ? toUpdate({ ...NO_CORRECTION, nudgeMs }, file) : {}
  }
  const job: SyncJob = { run, file, cues, media, recordText, records }
  const hashes = media.flatMap(audioIds)
  let plan = planSync(cues, records, hashes)
  if (plan.action !== 'apply')
    plan = planSync(cues, [...records, ...(await findLeftBehind(run, cues))], hashes)

  if (plan.action === 'none') {
    if (settings.media === undefined) return {}
    const message = `Its media, ${settings.media}, is not here and was never measured, so its own times are delivered.`
    return { warnings: warnIsDue(file, message) }
  }
  if (plan.action === 'unavailable') {
    const message =
      'Its times changed since it was synced, and the media is not here, so its own times are delivered. Build where the media is, and commit .cuesmith.'
    return { sync: { status: 'due', ...NO_CORRECTION }, warnings: warnIsDue(file, message) }
  }
  if (plan.action === 'apply') {
    if (run.force && media.length > 0) return measureOrReport(job, 'forced', plan.record)
    return save(job, { ...plan.record, nudgeMs: (run.nudges?.get(file) ?? plan.record.nudgeMs) || undefined })
  }
  // Media that is paired only by a similar name is a guess, so not having measured it fails no frozen build.
  if (isInferred && recordText === undefined && run.mode === 'plan' && !run.countsDrafts) {
    const message = `It was never synced with ${media[0]?.file}, so its own times are delivered. Build, and commit .cuesmith.`
    return { warnings: warnIsDue(file, message) }
  }
  return measureOrReport(job, plan.reason, plan.fallback)
}
