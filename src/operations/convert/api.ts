// The public `convert`.
import type { Warning } from '../../errors.ts'
import { convertSubtitle } from '../../subtitles/convert.ts'
import { OUTPUT_FORMATS } from '../../subtitles/format-names.ts'
import type { OutputFormat } from '../../subtitles/model.ts'
import {
  checkArguments,
  type FileInput,
  type FileOptions,
  isText,
  numberRule,
  openInput,
  type OptionRules,
  runOnFile,
} from '../file-api.ts'

/** The options of `convert`. */
export interface ConvertFileOptions extends FileOptions {
  /** The format to write. `json` and `txt` are transcripts. */
  format: OutputFormat
  /** The input's encoding, such as `windows-1251`. Detected by default. A byte-order mark overrides it. */
  encoding?: string
  /** Frames per second, for MicroDVD. A rate that the file states overrides it. */
  fps?: number
}

/** What `convert` returns. */
export interface ConvertFileResult {
  /** The subtitle in the new format. */
  content: string
  /** Problems in the input, and what the new format cannot hold. */
  warnings: Warning[]
}

const RULES: OptionRules<ConvertFileOptions> = {
  format: {
    expected: `one of ${OUTPUT_FORMATS.join(', ')}`,
    accepts: (value) => OUTPUT_FORMATS.some((format) => format === value),
    isRequired: true,
  },
  encoding: { expected: 'the name of an encoding, such as "windows-1251"', accepts: isText },
  fps: numberRule(1, 1000),
}

export async function convert(input: FileInput, options: ConvertFileOptions): Promise<ConvertFileResult> {
  checkArguments(input, options, RULES)
  const { format, encoding, fps } = options
  const file = openInput(input)
  return runOnFile(file, options, async () => {
    const { content, warnings } = await convertSubtitle(await file.read(), file.name, {
      format,
      encoding,
      isForced: true,
      fps,
    })
    return { content: typeof content === 'string' ? content : new TextDecoder().decode(content), warnings }
  })
}
