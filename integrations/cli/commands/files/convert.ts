import { basename, dirname, extname, join } from 'node:path'
import { createWarning } from '../../../../src/errors.ts'
import { STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { type Output, planOutputs, writeOutput } from '../../../../src/inputs/outputs.ts'
import type { Conversion } from '../../../../src/subtitles/convert-cues.ts'
import { convertSubtitle } from '../../../../src/subtitles/convert.ts'
import {
  extensionOfFormat,
  isSubtitleFile,
  outputFormatNamed,
} from '../../../../src/subtitles/format-names.ts'
import type { OutputFormat } from '../../../../src/subtitles/model.ts'
import { extensionOf } from '../../../../src/text/paths.ts'
import { count } from '../../../../src/text/words.ts'
import {
  checkStandardOutput,
  gatherInputs,
  type InputFlags,
  isSingleFile,
  passWarnings,
  type ReadFlags,
  runBatch,
  summarise,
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

async function chooseFormat({ format, output = '' }: ConvertFlags): Promise<OutputFormat> {
  const named = format ?? outputFormatNamed(extensionOf(output))
  if (named) return named
  const { openProject } = await import('../../../../src/project/config/project.ts')
  return (await openProject({ cwd: process.cwd() })).config.formats[0] ?? 'vtt'
}

export async function runConvert(
  paths: string[],
  flags: ConvertFlags,
  context: CommandContext,
): Promise<CommandResult<'convert'>> {
  const inputs = await gatherInputs(paths, flags, isSubtitleFile, context)
  const format = await chooseFormat(flags)
  const rename = (name: string): string =>
    join(dirname(name), `${basename(name, extname(name))}.${extensionOfFormat(format)}`)
  const planned = await planOutputs(inputs, { output: flags.output, isSingle: isSingleFile(inputs), rename })
  checkStandardOutput(planned, context)
  // A folder holds the results of earlier runs too.
  const outputs = planned.filter(({ input, isInPlace }) => !isInPlace || input.origin !== 'found')
  if (outputs.length < planned.length) {
    const message = `Skipped ${count(planned.length - outputs.length, 'file')} that would be their own result. To rewrite one in place, name it and add --force.`
    context.warn(createWarning('W_SKIPPED', message))
  }

  const read = new Map<Output, Omit<Conversion, 'content'>>()
  async function convert(output: Output): Promise<void> {
    const { input, path } = output
    const { content, ...conversion } = await convertSubtitle(await input.read(), input.name, {
      ...toReadOptions(flags),
      format,
      collapse: flags.collapse,
    })
    read.set(output, conversion)
    passWarnings(conversion.warnings, flags, context)
    await writeOutput(output, content, flags.force ?? false, process.stdout)
    if (path !== STANDARD_STREAM)
      context.terminal.success(`${input.name} → ${path} (${count(conversion.cues, 'cue')})`)
  }
  const batch = await runBatch(outputs, ({ input }) => input.name, convert, context)
  summarise(batch, 'converted', context)
  const conversions = batch.attempts.map(({ item, error }) => ({
    input: item.input.name,
    output: item.path,
    source_format: read.get(item)?.sourceFormat,
    target_format: format,
    encoding: 'UTF-8',
    applied: !error,
    entry_count: read.get(item)?.cues,
    ...toOutcome(error),
  }))
  return { data: { conversions }, error: batch.error }
}
