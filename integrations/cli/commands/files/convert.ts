import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import {
  type Conversion,
  type ConvertJob,
  convertJob,
  type OutputFormat,
  planConvertJobs,
  writeConversion,
} from '../../../../src/operations/convert/index.ts'
import { count } from '../../../../src/text/words.ts'
import {
  type InputFlags,
  type ReadFlags,
  runBatch,
  summarise,
  toFileContext,
  toReadOptions,
} from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'

export interface ConvertFlags extends InputFlags, ReadFlags {
  format?: OutputFormat
  output?: string
  force?: boolean
  collapse?: boolean
}

export async function runConvert(
  paths: string[],
  flags: ConvertFlags,
  context: CommandContext,
): Promise<CommandResult<'convert'>> {
  const options = { ...flags, ...toReadOptions(flags) }
  const fileContext = toFileContext(flags, context)
  const jobs = await planConvertJobs([...paths, ...(flags.input ?? [])], options, fileContext)

  // The envelope describes an input even if writing its output fails.
  const parsed = new Map<ConvertJob, Pick<Conversion, 'sourceFormat' | 'cues'>>()
  async function convert(job: ConvertJob): Promise<void> {
    const conversion = await convertJob(job, options)
    const { sourceFormat, cues } = conversion
    parsed.set(job, { sourceFormat, cues })
    await writeConversion(job, conversion, options, fileContext)
    if (job.path !== STANDARD_STREAM)
      context.terminal.success(`${job.input.name} → ${job.path} (${count(cues, 'cue')})`)
  }
  const batch = await runBatch(jobs, ({ input }) => input.name, convert, context)
  summarise(batch, 'converted', context)

  const conversions = batch.attempts.map(({ item, error }) => ({
    input: item.input.name,
    output: item.path,
    source_format: parsed.get(item)?.sourceFormat,
    target_format: item.format,
    encoding: 'UTF-8',
    applied: !error,
    entry_count: parsed.get(item)?.cues,
    ...toOutcome(error),
  }))
  return { data: { conversions }, error: batch.error }
}
