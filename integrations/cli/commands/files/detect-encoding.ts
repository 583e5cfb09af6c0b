import { basename } from 'node:path'
import { createWarning } from '../../../../src/errors.ts'
import type { InputFile } from '../../../../src/inputs/collect.ts'
import { parseSubtitleName } from '../../../../src/subtitles/file-name.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { decodeText } from '../../../../src/text/decode.ts'
import { extensionOf } from '../../../../src/text/paths.ts'
import { gatherInputs, type InputFlags, passWarnings, type ReadFlags, runBatch } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'
import { formatTable } from '../../table.ts'

export interface DetectEncodingFlags extends InputFlags, Pick<ReadFlags, 'language' | 'strict'> {
  verbose?: boolean
}

const SAMPLE_CHARACTERS = 60

/** Words that would show a wrong guess, or failing those any words. */
function sampleOf(text: string): string {
  const at = Math.max(
    0,
    [/\P{ASCII}/u, /\p{L} \p{L}/u].map((pattern) => text.search(pattern)).find((index) => index >= 0) ?? 0,
  )
  const from = Math.max(at - SAMPLE_CHARACTERS / 2, text.lastIndexOf('\n', at) + 1)
  return text.slice(from, from + SAMPLE_CHARACTERS).split(/[\r\n]/, 1)[0] ?? ''
}

export async function runDetectEncoding(
  paths: string[],
  flags: DetectEncodingFlags,
  context: CommandContext,
): Promise<CommandResult<'detect-encoding'>> {
  const inputs = await gatherInputs(
    paths,
    flags,
    (name) => isSubtitleFile(name) || extensionOf(name) === 'txt',
    context,
  )
  async function detect(input: InputFile) {
    const bytes = await input.read()
    const language = flags.language ?? parseSubtitleName(basename(input.name)).locale
    const { text, encoding, confidence, hasBom, doubt } = await decodeText(bytes, { language })
    passWarnings(
      doubt ? [createWarning('W_ENCODING', doubt.message, { file: input.name, line: doubt.line })] : [],
      flags,
      context,
    )
    return {
      encoding,
      confidence,
      has_bom: hasBom,
      bytes_sampled: bytes.length,
      sample: flags.verbose ? sampleOf(text) : undefined,
    }
  }
  const { attempts, error } = await runBatch(inputs, ({ name }) => name, detect, context)
  const rows = attempts.flatMap(({ item, value }) => {
    if (!value) return []
    const cells = [
      item.name,
      value.encoding + (value.has_bom ? ' with BOM' : ''),
      `${Math.round(value.confidence * 100)}%`,
    ]
    return [value.sample === undefined ? cells : [...cells, value.sample]]
  })
  if (rows.length > 0)
    context.terminal.answer(
      formatTable(['File', 'Encoding', 'Confidence', ...(flags.verbose ? ['Sample'] : [])], rows),
    )
  return {
    data: {
      files: attempts.map((attempt) => ({
        path: attempt.item.name,
        ...attempt.value,
        ...toOutcome(attempt.error),
      })),
    },
    error,
  }
}
