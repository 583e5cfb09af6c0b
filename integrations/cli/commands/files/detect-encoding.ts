import type { InputFile } from '../../../../src/inputs/collect.ts'
import {
  type DetectedEncoding,
  detectEncoding,
  isSubtitleOrText,
} from '../../../../src/operations/detect-encoding.ts'
import { gatherInputs, type InputFlags, passWarnings, type ReadFlags, runBatch } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'
import { formatTable } from '../../table.ts'

export interface DetectEncodingFlags extends InputFlags, Pick<ReadFlags, 'language' | 'strict'> {
  verbose?: boolean
}

function toRow(name: string, detected: DetectedEncoding, isVerbose: boolean): string[] {
  const { encoding, hasBom, confidence, sample } = detected
  const cells = [name, hasBom ? `${encoding} with BOM` : encoding, `${Math.round(confidence * 100)}%`]
  return isVerbose ? [...cells, sample] : cells
}

export async function runDetectEncoding(
  paths: string[],
  flags: DetectEncodingFlags,
  context: CommandContext,
): Promise<CommandResult<'detect-encoding'>> {
  const { verbose = false } = flags
  const inputs = await gatherInputs(paths, flags, isSubtitleOrText, context)
  async function detect(input: InputFile): Promise<DetectedEncoding> {
    const detected = await detectEncoding(input, flags.language)
    passWarnings(detected.warnings, flags, context)
    return detected
  }
  const batch = await runBatch(inputs, ({ name }) => name, detect, context)

  const headings = ['File', 'Encoding', 'Confidence', ...(verbose ? ['Sample'] : [])]
  const rows = batch.attempts.flatMap(({ item, value }) => (value ? [toRow(item.name, value, verbose)] : []))
  if (rows.length > 0) context.terminal.answer(formatTable(headings, rows))
  const files = batch.attempts.map(({ item, value, error }) => ({
    path: item.name,
    encoding: value?.encoding,
    confidence: value?.confidence,
    has_bom: value?.hasBom,
    bytes_sampled: value?.byteCount,
    sample: verbose ? value?.sample : undefined,
    ...toOutcome(error),
  }))
  return { data: { files }, error: batch.error }
}
