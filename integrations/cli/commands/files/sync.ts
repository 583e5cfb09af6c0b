import { CuesmithError } from '../../../../src/errors.ts'
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import {
  constantCorrection,
  type Correction,
  createJobMeasurer,
  describeOutcome,
  formatClock,
  listSpeech,
  planSyncJobs,
  type SyncJob,
  type SyncOutcome,
  type SyncPathsOptions,
  writeSyncOutputs,
} from '../../../../src/operations/sync/index.ts'
import {
  type InputFlags,
  type ReadFlags,
  runBatch,
  summarise,
  toFileContext,
  toReadOptions,
} from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toCorrectionFields, toOutcome } from '../../envelope.ts'

export interface SyncFlags extends InputFlags, ReadFlags {
  video?: string
  subtitle?: string
  reference?: string
  batch?: string | true
  offset?: number
  fromFps?: number
  toFps?: number
  audioTrack?: number
  method?: 'auto' | 'vad' | 'manual'
  vadSensitivity?: number
  output?: string
  plot?: string
  dryRun?: boolean
  force?: boolean
  verbose?: boolean
}

/** Lists audio as speech where that is more likely than not. */
const DEFAULT_SENSITIVITY = 0.5

const invalid = (message: string, hint?: string): CuesmithError =>
  new CuesmithError('E_INVALID_SYNC_CONFIGURATION', message, { hint })

/** Returns undefined if the correction is to be measured. */
function toManualCorrection({ offset, fromFps, toFps, method }: SyncFlags): Correction | undefined {
  if ((fromFps === undefined) !== (toFps === undefined)) throw invalid('--from-fps and --to-fps go together.')
  const isManual = offset !== undefined || fromFps !== undefined
  if (method === 'manual' && !isManual)
    throw invalid('The manual method needs --offset, or --from-fps and --to-fps.')
  if (method === 'vad' && isManual)
    throw invalid(
      'The vad method finds the correction itself.',
      'Leave out --method, or --offset and --from-fps.',
    )
  if (!isManual) return undefined
  return constantCorrection(Math.round((offset ?? 0) * 1000), (fromFps ?? 1) / (toFps ?? 1))
}

/** The paths of the arguments and the flags together. A bare --batch means the current folder. */
function listPaths(args: string[], { subtitle, batch, video, input = [] }: SyncFlags): string[] {
  const paths = [subtitle, ...args, batch, ...input].filter((path) => typeof path === 'string')
  return paths.length === 0 && batch && video === undefined ? ['.'] : paths
}

function describeSegments({ segments }: Correction): string[] {
  return segments.map(
    ({ fromMs, offsetMs }) =>
      `  from ${formatClock(fromMs, '.')}: ${offsetMs > 0 ? '+' : ''}${(offsetMs / 1000).toFixed(3)} s`,
  )
}

function toMethodName({ manual, reference }: SyncPathsOptions): Payloads['sync']['method'] {
  if (manual) return 'manual'
  return reference === undefined ? 'vad' : 'auto'
}

function toInputFields(
  { input, media }: SyncJob,
  outcome: SyncOutcome | undefined,
  options: SyncPathsOptions,
): Omit<Payloads['sync']['inputs'][number], 'status'> {
  const { sensitivity, reference } = options
  const speech = outcome && toMethodName(options) === 'vad' ? listSpeech(outcome, sensitivity) : undefined
  const segments = speech?.map(({ startMs, endMs }) => ({
    start: startMs / 1000,
    end: endMs / 1000,
    duration: (endMs - startMs) / 1000,
  }))
  return {
    subtitle_path: input.name,
    audio_path: media,
    reference_path: reference,
    detected_offset_ms: outcome?.correction.segments[0]?.offsetMs ?? 0,
    confidence: outcome?.confidence,
    ...(outcome && toCorrectionFields(outcome.correction)),
    vad: segments && { sensitivity, padding_ms: 0, segments },
  }
}

export async function runSync(
  args: string[],
  flags: SyncFlags,
  context: CommandContext,
): Promise<CommandResult<'sync'>> {
  const { dryRun = false } = flags
  const { terminal, signal } = context
  const options: SyncPathsOptions = {
    ...flags,
    ...toReadOptions(flags),
    manual: toManualCorrection(flags),
    isBatch: Boolean(flags.batch),
    sensitivity: flags.vadSensitivity ?? DEFAULT_SENSITIVITY,
  }
  const fileContext = toFileContext(flags, context)
  const measure = await createJobMeasurer(options, {
    signal,
    onDecoded: (media, doneMs, totalMs) =>
      terminal.progress.detail(`seconds of ${media}`, Math.round(doneMs / 1000), Math.round(totalMs / 1000)),
  })
  const jobs = await planSyncJobs(listPaths(args, flags), options, fileContext)

  // The envelope has a file's measurement even if it was declined or could not be written.
  const outcomes = new Map<SyncJob, SyncOutcome>()
  async function sync(job: SyncJob): Promise<void> {
    const measured = await measure(job)
    const { outcome } = measured
    outcomes.set(job, outcome)
    await writeSyncOutputs(job, measured, options, fileContext)
    if (job.path === STANDARD_STREAM && !dryRun) return
    terminal.success(`${job.input.name}${dryRun ? '' : ` → ${job.path}`}: ${describeOutcome(outcome)}`)
    if (flags.verbose) for (const line of describeSegments(outcome.correction)) terminal.note(line)
  }
  const batch = await runBatch(jobs, ({ input }) => input.name, sync, context)
  summarise(batch, dryRun ? 'measured' : 'synced', context)

  const data: Payloads['sync'] = {
    method: toMethodName(options),
    // Listing the speech scans each file's whole speech map, and text output does not show it.
    inputs: context.isJson
      ? batch.attempts.map(({ item, error }) => ({
          ...toInputFields(item, outcomes.get(item), options),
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
