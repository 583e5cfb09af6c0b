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
import { audioId, type Media } from '../../sync/listen.ts'
import { measureSync } from '../../sync/measure.ts'
import { syncWarnings } from '../../sync/retime.ts'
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

/** What was measured for these cues under a name that they no longer have. */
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

/** Listens to the first of `media` that has audio. */
async function measure(
  run: Run,
  file: string,
  cues: Cue[],
  media: Media[],
  findings: Diagnostics,
): Promise<SyncRecord | CuesmithError> {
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
      findings.warnings.push(...syncWarnings(cues, alignment, file))
      const { correction, confidence, declined } = alignment
      return { media: audioId(candidate), confidence, declined, ...correction, cue: sampleCues(cues) }
    } catch (error) {
      if (!(error instanceof CuesmithError)) throw error
      failure ??= error
    }
  }
  return failure ?? new CuesmithError('E_AUDIO_PROCESSING', 'There is no media to listen to.')
}

function toResult(
  { rate, segments, declined, nudgeMs }: Pick<SyncRecord, 'rate' | 'segments' | 'declined' | 'nudgeMs'>,
  file: string,
  findings: Diagnostics,
): SyncResult {
  if (nudgeMs) return { status: 'corrected', ...shiftCorrection({ rate, segments }, nudgeMs), nudgeMs }
  if (declined === undefined)
    return { status: changesTimes({ rate, segments }) ? 'corrected' : 'in-sync', rate, segments }
  findings.warnings.push(
    createWarning('W_SYNC_DECLINED', `Not synced: ${declined}. Its own times are delivered.`, { file }),
  )
  return { status: 'declined', rate, segments }
}

/** A nudge is relative to what was measured, so it outlives a new measurement only of the same timeline and outcome. */
function keepNudge(
  measured: SyncRecord,
  earlier: SyncRecord | undefined,
  fits: boolean,
  warn: (message: string) => void,
): SyncRecord {
  if (!earlier?.nudgeMs) return measured
  if (fits && (earlier.declined === undefined) === (measured.declined === undefined))
    return { ...measured, nudgeMs: earlier.nudgeMs }
  warn(
    `It was synced anew, so your nudge of ${earlier.nudgeMs} ms no longer applies. Check it in the studio.`,
  )
  return measured
}

/** Gives nothing for a subtitle that has no media and never had. */
export async function updateSync(
  run: Run,
  { file, kind }: Pick<SubtitleFile, 'file' | 'kind'>,
  cues: Cue[],
  { media, isInferred }: FoundMedia,
  findings: Diagnostics,
): Promise<SyncResult | undefined> {
  const { files } = run.project
  const settings = syncSettingsOf(run.project, file)
  if (!settings) return undefined
  if ((settings.offsetMs ?? settings.rate) !== undefined)
    return toResult(constantCorrection(Math.round(settings.offsetMs ?? 0), settings.rate), file, findings)

  const own = await readRecords(files, file)
  // Chapters and descriptions are not timed by speech, but a nudge that their record holds still counts.
  if (!isSpeech(kind)) {
    const nudgeMs = own.records[0]?.nudgeMs
    return nudgeMs ? toResult({ ...NO_CORRECTION, nudgeMs }, file, findings) : undefined
  }
  const fingerprints = media.map(audioId)
  let plan = planSync(cues, own.records, fingerprints)
  if (plan.action !== 'apply')
    plan = planSync(cues, [...own.records, ...(await findLeftBehind(run, cues))], fingerprints)
  if (plan.action === 'apply' && run.force && media.length > 0)
    plan = { action: 'measure', reason: 'forced', fallback: plan.record }

  const keep = async (record: SyncRecord): Promise<SyncResult> => {
    const text = formatSyncRecord({ ...record, inline: run.isInline(file) || undefined })
    if (run.mode !== 'plan' && text !== own.text)
      await writeRecordText(files, { source: file, suffix: SYNC }, text)
    return toResult(record, file, findings)
  }
  const warn = (message: string, code: Warning['code'] = 'W_SYNC_DUE'): void =>
    void findings.warnings.push(createWarning(code, message, { file }))

  if (plan.action === 'none') {
    if (settings.media !== undefined)
      warn(
        `Its media, ${settings.media}, is not here and was never measured, so its own times are delivered.`,
      )
    return undefined
  }
  if (plan.action === 'apply')
    return keep({ ...plan.record, nudgeMs: (run.nudges?.get(file) ?? plan.record.nudgeMs) || undefined })
  if (plan.action === 'unavailable') {
    warn(
      'Its times changed since it was synced, and the media is not here, so its own times are delivered. Build where the media is, and commit .cuesmith.',
    )
    return { status: 'due', ...NO_CORRECTION }
  }
  // A project that passed before its media could be paired by a like name must still pass.
  if (isInferred && own.text === undefined && run.mode === 'plan' && !run.countsDrafts) {
    warn(
      `It was never synced with ${media[0]?.file}, so its own times are delivered. Build, and commit .cuesmith.`,
    )
    return undefined
  }
  const outcome = run.mode === 'full' ? await measure(run, file, cues, media, findings) : undefined
  const { fallback } = plan
  const renew = (measured: SyncRecord): Promise<SyncResult> =>
    keep(
      keepNudge(measured, fallback ?? own.records[0], fallback !== undefined, (message) =>
        warn(message, 'W_NUDGE_DROPPED'),
      ),
    )
  if (outcome && !(outcome instanceof CuesmithError)) return renew(outcome)
  // Media with nothing to hear will not get better, and a frozen build should not wait for it to.
  if (outcome?.file !== undefined && !fallback) {
    const declined = outcome.reason.replace(/^The/, 'the').replace(/\.$/, '')
    return renew({
      media: fingerprints[0] ?? '',
      confidence: 0,
      declined,
      ...NO_CORRECTION,
      cue: sampleCues(cues),
    })
  }
  if (outcome)
    warn(
      `It could not be synced, so ${fallback ? 'the earlier correction is used' : 'its own times are delivered'}. ${describeError(outcome)}`,
    )
  findings.stale.push({ file, reason: `to sync with ${media[0]?.file} (${plan.reason})` })
  return { status: 'due', ...shiftCorrection(fallback ?? NO_CORRECTION, fallback?.nudgeMs ?? 0) }
}
