// Syncs one file on disk. Measuring and writing are separate steps, so that the caller can report the
// measurement of a file that then fails.
import { onDisk } from '../../inputs/collect.ts'
import { checkOutput, writeOutput } from '../../inputs/outputs.ts'
import { formatOfExtension, outputFormatNamed } from '../../subtitles/format-names.ts'
import type { OutputFormat, SubtitleDocument, TimeSpan } from '../../subtitles/model.ts'
import { formatForReadOnly } from '../../subtitles/write.ts'
import { drawPlot } from '../../sync/plot.ts'
import { speechSpans } from '../../sync/speech-map.ts'
import { extensionOf } from '../../text/paths.ts'
import type { FileContext } from '../file-context.ts'
import type { SyncJob, SyncPathsOptions } from './plan-jobs.ts'
import {
  correctSubtitle,
  createMeasurer,
  describeOutcome,
  type MeasureContext,
  type MeasuredSubtitle,
  measureSubtitle,
  rejectIfDeclined,
  type SyncOutcome,
} from './sync-subtitle.ts'

/** Returns undefined if no speech was looked for. A higher `sensitivity`, from 0 to 1, finds more. */
export function listSpeech({ map }: SyncOutcome, sensitivity: number): TimeSpan[] | undefined {
  return map && speechSpans(map, 1 - sensitivity)
}

/** The returned function checks a job's outputs first, so that no audio is decoded in vain. */
export async function createJobMeasurer(
  options: SyncPathsOptions,
  context: MeasureContext,
): Promise<(job: SyncJob) => Promise<MeasuredSubtitle>> {
  const { manual, fps, audioTrack, plot, dryRun, force = false } = options
  const reference = options.reference === undefined ? undefined : onDisk(options.reference, 'named')
  const needsSpeech = plot !== undefined
  const measure = await createMeasurer({ manual, reference, fps, audioTrack, needsSpeech }, context)
  return async (job) => {
    const bytes = await job.input.read()
    if (!dryRun) await checkOutput(job, force)
    if (plot !== undefined) await checkOutput({ path: plot, isInPlace: false }, force)
    return measureSubtitle({ name: job.input.name, bytes, media: job.media }, measure, options)
  }
}

/** The input's own format, unless the output has another format's extension. */
function chooseFormat({ input, path }: SyncJob, { format, readFrom }: SubtitleDocument): OutputFormat {
  if (readFrom) return formatForReadOnly(readFrom, path)
  const extension = extensionOf(path)
  // SubViewer and MicroDVD share the extension .sub.
  const formatByExtension = formatOfExtension(format === 'subviewer' ? 'sub' : format)
  if (extension === extensionOf(input.name) || formatOfExtension(extension) === formatByExtension)
    return format
  return outputFormatNamed(extension) ?? format
}

function toPlot({ name, cues, outcome }: MeasuredSubtitle, sensitivity: number): string {
  return drawPlot({
    title: name,
    subtitle: describeOutcome(outcome),
    speech: listSpeech(outcome, sensitivity) ?? [],
    cues,
    correction: outcome.declined === undefined ? outcome.correction : undefined,
  })
}

/** Writes the plot and then the subtitle. If the correction was declined, it rejects after the plot. */
export async function writeSyncOutputs(
  job: SyncJob,
  measured: MeasuredSubtitle,
  { plot, sensitivity, dryRun, force = false }: SyncPathsOptions,
  { stdout, checkWarnings }: FileContext,
): Promise<void> {
  if (plot !== undefined)
    await writeOutput({ path: plot, isInPlace: false }, toPlot(measured, sensitivity), force, stdout)
  rejectIfDeclined(
    measured,
    'Nothing was written. --plot shows the speech against the cues, and --offset moves them by hand.',
  )
  const { content, warnings } = correctSubtitle(measured, chooseFormat(job, measured.document))
  checkWarnings(warnings)
  if (!dryRun) await writeOutput(job, content, force, stdout)
}
