// Reads a file that is compared: a reference, an existing translation, or its source.
import type { Warning } from '../../errors.ts'
import type { InputFile } from '../../inputs/collect.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { CUE_SKIPPED } from '../../subtitles/parse-helpers.ts'
import { readForCommand, type ReadOptions } from '../../subtitles/read.ts'
import { collapseRepeats, keepOneLanguage } from '../../subtitles/simplify.ts'

const LOST_TEXT_CODES = new Set([CUE_SKIPPED, 'W_STRAY_TEXT', 'W_ENCODING', 'W_OTHER_LANGUAGES'])

/** Whether a parser's warning may bear on a score. An odd time or tag that was understood does not. */
export const affectsScore = ({ code }: Warning): boolean => LOST_TEXT_CODES.has(code)

export async function readCompared(
  input: InputFile,
  options: ReadOptions,
): Promise<{ document: SubtitleDocument; warnings: Warning[] }> {
  const parsed = await readForCommand(await input.read(), input.name, options)
  const { document, warnings } = keepOneLanguage(parsed.document, input.name)
  return {
    document: collapseRepeats(document),
    warnings: [...parsed.warnings, ...warnings].filter(affectsScore),
  }
}
