// Converts files on disk: plans an output for each input, then converts and writes them one at a time.
import { dirname, join, parse } from 'node:path'
import { createWarning, CuesmithError } from '../../errors.ts'
import { type Output, planOutputs, writeOutput } from '../../inputs/outputs.ts'
import type { Conversion } from '../../subtitles/convert-cues.ts'
import { convertSubtitle } from '../../subtitles/convert.ts'
import {
  extensionOfFormat,
  isReadOnlyFile,
  isSubtitleFile,
  outputFormatNamed,
} from '../../subtitles/format-names.ts'
import type { OutputFormat } from '../../subtitles/model.ts'
import type { ReadOptions } from '../../subtitles/read.ts'
import { extensionOf } from '../../text/paths.ts'
import { count } from '../../text/words.ts'
import { type FileContext, isSingleFile } from '../file-context.ts'

interface ConvertPathsOptions extends ReadOptions {
  /** By default, the format of the output's extension, or else the first configured one. */
  format?: OutputFormat
  /** A file, a folder or "-". By default, each output goes beside its input. */
  output?: string
  /** Replace outputs that exist. */
  force?: boolean
  /** Keep each line of rolling captions, and each sentence with word highlighting, once. */
  collapse?: boolean
}

export interface ConvertJob extends Output {
  format: OutputFormat
}

async function chooseFormat({ format, output = '' }: ConvertPathsOptions): Promise<OutputFormat> {
  const named = format ?? outputFormatNamed(extensionOf(output))
  if (named) return named
  if (isReadOnlyFile(output))
    throw new CuesmithError('E_ARGUMENT_PARSING', `.${extensionOf(output)} is read, but not written.`, {
      hint: 'Give the result a name that ends in .vtt or .srt.',
    })
  const { openProject } = await import('../../project/config/project.ts')
  return (await openProject({ cwd: process.cwd() })).config.formats[0] ?? 'vtt'
}

export async function planConvertJobs(
  paths: string[],
  options: ConvertPathsOptions,
  context: FileContext,
): Promise<ConvertJob[]> {
  const inputs = await context.collect(paths, isSubtitleFile)
  const format = await chooseFormat(options)
  const planned = await planOutputs(inputs, {
    output: options.output,
    isSingle: isSingleFile(inputs),
    rename: (path) => join(dirname(path), `${parse(path).name}.${extensionOfFormat(format)}`),
  })
  context.checkOutputs(planned)
  // A file that was found in a folder and would replace itself is probably the output of an earlier run.
  const outputs = planned.filter(({ input, isInPlace }) => !isInPlace || input.origin !== 'found')
  if (outputs.length < planned.length) {
    const message = `Skipped ${count(planned.length - outputs.length, 'file')} that would be their own result. To rewrite one in place, name it and add --force.`
    context.onWarning(createWarning('W_SKIPPED', message))
  }
  return outputs.map((output) => ({ ...output, format }))
}

/** Separate from `writeConversion`, so that the caller can describe an input whose output fails. */
export async function convertJob(
  { input, format }: ConvertJob,
  options: ConvertPathsOptions,
): Promise<Conversion> {
  return convertSubtitle(await input.read(), input.name, { ...options, format })
}

export async function writeConversion(
  job: ConvertJob,
  { content, warnings }: Conversion,
  { force = false }: ConvertPathsOptions,
  context: FileContext,
): Promise<void> {
  context.checkWarnings(warnings)
  await writeOutput(job, content, force, context.stdout)
}
