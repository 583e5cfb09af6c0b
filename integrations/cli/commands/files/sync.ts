import { CuesmithError, toCuesmithError } from '../../../../src/errors.ts'
import { nearestCacheFolder } from '../../../../src/fs/cache.ts'
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { checkOutput, type Output, writeOutput } from '../../../../src/inputs/outputs.ts'
import { fingerprintMedia } from '../../../../src/media/fingerprint-media.ts'
import { findRoot } from '../../../../src/project/config/locate.ts'
import { formatClock } from '../../../../src/subtitles/clock.ts'
import { formatOfExtension, outputFormatNamed } from '../../../../src/subtitles/format-names.ts'
import type { Cue, OutputFormat, SubtitleDocument } from '../../../../src/subtitles/model.ts'
import { readSubtitleBytes } from '../../../../src/subtitles/read-bytes.ts'
import { readForCommand } from '../../../../src/subtitles/read.ts'
import { collapseRolling } from '../../../../src/subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../../../src/subtitles/write.ts'
import { changesTimes, type Correction, describeCorrection } from '../../../../src/sync/correction.ts'
import { detectSpeechCached, type Media } from '../../../../src/sync/listen.ts'
import { measureAgainst, type Measurement, measureSync } from '../../../../src/sync/measure.ts'
import { drawPlot } from '../../../../src/sync/plot.ts'
import { applyCorrection, syncWarnings } from '../../../../src/sync/retime.ts'
import { speechSpans } from '../../../../src/sync/speech-map.ts'
import { extensionOf } from '../../../../src/text/paths.ts'
import { passWarnings, runBatch, summarise, toReadOptions } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toCorrectionFields, toOutcome } from '../../envelope.ts'
import { findJobs, manualCorrection, type SyncFlags, type SyncJob } from './sync-jobs.ts'

/** A manual correction has no confidence, and a map only for a plot. */
type Finding = Omit<Measurement, 'map' | 'confidence'> & Partial<Measurement>

/** From 0 to 1; the likelihood of speech that counts as speech is one less this. */
const USUAL_SENSITIVITY = 0.5

async function openMedia({ input, media: file }: SyncJob, { audioTrack }: SyncFlags): Promise<Media> {
  if (file === undefined) {
    throw new CuesmithError('E_FILE_MATCHING', 'No audio or video has the same stem.', {
      file: input.name,
      hint: 'Name one with -v, or use --reference or --offset.',
    })
  }
  const fingerprint = await fingerprintMedia(file).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  if (fingerprint !== undefined) return { path: file, file, fingerprint, audioTrack }
  throw new CuesmithError('E_AUDIO_PROCESSING', 'This is a Git LFS pointer, not the media.', {
    file,
    hint: 'Run "git lfs pull".',
  })
}

async function createMeasurer(
  flags: SyncFlags,
  { signal, terminal }: CommandContext,
): Promise<(job: SyncJob, cues: Cue[]) => Promise<Finding>> {
  const manual = manualCorrection(flags)
  const options = { cacheFolder: nearestCacheFolder(findRoot(process.cwd()).root), signal }
  if (manual) {
    return async (job) => {
      const map =
        flags.plot !== undefined && job.media !== undefined
          ? await detectSpeechCached(await openMedia(job, flags), options)
          : undefined
      return { correction: manual, doubtful: [], map }
    }
  }
  const { reference: file } = flags
  if (file === undefined) {
    return async (job, cues) => {
      const media = await openMedia(job, flags)
      // The subtitle's length is the best guess at the media's that costs nothing.
      const totalSeconds = Math.round((cues.at(-1)?.endMs ?? 0) / 1000)
      const onHeard = (ms: number): void =>
        terminal.progress.detail(`seconds of ${media.file}`, Math.round(ms / 1000), totalSeconds)
      return measureSync(cues, media, { ...options, onHeard })
    }
  }
  const bytes = await readSubtitleBytes(file, file).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  const { cues: reference } = collapseRolling(
    (await readForCommand(bytes, file, { fps: flags.fps })).document,
  )
  return (_job, cues) => measureAgainst(cues, reference, signal)
}

/** The input's own format, unless the user asks for a file with another extension. */
function formatFor({ input, path }: SyncJob, { format }: SubtitleDocument): OutputFormat {
  const extension = extensionOf(path)
  const isAnother =
    extension !== extensionOf(input.name) &&
    formatOfExtension(extension) !== formatOfExtension(format === 'subviewer' ? 'sub' : format)
  return (isAnother && outputFormatNamed(extension)) || format
}

function describeSegments({ segments }: Correction): string[] {
  return segments.map(
    ({ fromMs, offsetMs }) =>
      `  from ${formatClock(fromMs, '.')}: ${offsetMs > 0 ? '+' : ''}${(offsetMs / 1000).toFixed(3)} s`,
  )
}

function toInput(
  { input, media }: SyncJob,
  found: Finding | undefined,
  flags: SyncFlags,
): Omit<Payloads['sync']['inputs'][number], 'status'> {
  const sensitivity = flags.vadSensitivity ?? USUAL_SENSITIVITY
  const speech =
    found?.map && found.confidence !== undefined && media !== undefined
      ? speechSpans(found.map, 1 - sensitivity)
      : undefined
  const segments = speech?.map(({ startMs, endMs }) => ({
    start: startMs / 1000,
    end: endMs / 1000,
    duration: (endMs - startMs) / 1000,
  }))
  return {
    subtitle_path: input.name,
    audio_path: media,
    reference_path: flags.reference,
    detected_offset_ms: found?.correction.segments[0]?.offsetMs ?? 0,
    confidence: found?.confidence,
    ...(found && toCorrectionFields(found.correction)),
    vad: segments && { sensitivity, padding_ms: 0, segments },
  }
}

export async function runSync(
  paths: string[],
  flags: SyncFlags,
  context: CommandContext,
): Promise<CommandResult<'sync'>> {
  const { force = false, dryRun = false } = flags
  const { terminal } = context
  const measure = await createMeasurer(flags, context)
  const jobs = await findJobs(paths, flags, context)
  const findings = new Map<SyncJob, Finding>()

  async function sync(job: SyncJob): Promise<void> {
    const { name } = job.input
    const plot: Output | undefined =
      flags.plot === undefined ? undefined : { input: job.input, path: flags.plot, isInPlace: false }
    const bytes = await job.input.read()
    if (!dryRun) await checkOutput(job, force)
    if (plot) await checkOutput(plot, force)
    const { document, warnings } = await readForCommand(bytes, name, toReadOptions(flags))
    const { cues } = collapseRolling(document)
    const found = await measure(job, cues)
    findings.set(job, found)
    const { correction, confidence, declined, map } = found
    const verdict = declined === undefined ? describeCorrection(correction) : `Not synced: ${declined}.`
    const summary =
      confidence === undefined || declined !== undefined
        ? verdict
        : `${verdict} (confidence ${Math.round(confidence * 100)}%)`
    if (plot) {
      const speech = map ? speechSpans(map, 1 - (flags.vadSensitivity ?? USUAL_SENSITIVITY)) : []
      await writeOutput(
        plot,
        drawPlot({
          title: name,
          subtitle: summary,
          speech,
          cues,
          correction: declined === undefined ? correction : undefined,
        }),
        force,
        process.stdout,
      )
    }
    if (declined !== undefined) {
      throw new CuesmithError('E_AUDIO_PROCESSING', verdict, {
        file: name,
        hint: 'Nothing was written. --plot shows the speech against the cues, and --offset moves them by hand.',
      })
    }

    const format = formatFor(job, document)
    const isSame = !changesTimes(correction) && format === document.format
    passWarnings(
      [...warnings, ...syncWarnings(cues, found, name), ...reportLosses(document, format, name)],
      flags,
      context,
    )
    if (!dryRun)
      await writeOutput(
        job,
        isSame ? bytes : writeSubtitle(applyCorrection(document, correction), format),
        force,
        process.stdout,
      )
    if (job.path === STANDARD_STREAM && !dryRun) return
    terminal.success(`${name}${dryRun ? '' : ` → ${job.path}`}: ${summary}`)
    if (flags.verbose) for (const line of describeSegments(correction)) terminal.note(line)
  }

  const batch = await runBatch(jobs, ({ input }) => input.name, sync, context)
  summarise(batch, dryRun ? 'measured' : 'synced', context)
  const data: Payloads['sync'] = {
    method: manualCorrection(flags) ? 'manual' : flags.reference === undefined ? 'vad' : 'auto',
    inputs: context.isJson
      ? batch.attempts.map(({ item, error }) => ({
          ...toInput(item, findings.get(item), flags),
          ...toOutcome(error),
        }))
      : [],
    operations: batch.attempts.map(({ item, error }) => ({
      subtitle_path: item.input.name,
      output_path: error ? undefined : item.path,
      applied: !error && !dryRun,
      dry_run: dryRun,
      ...toOutcome(error),
    })),
  }
  return { data, error: batch.error }
}
