import { createWarning, type Warning } from '../errors.ts'
import { showsText } from './cues.ts'
import { DEFAULT_FPS } from './formats/microdvd.ts'
import type { FormatName, OutputFormat, ReadOnlyFormat } from './model.ts'
import { readForCommand, type ReadOptions } from './read.ts'
import { collapseRepeats, keepOneLanguage } from './simplify.ts'
import { warnOfTimelineStart } from './timeline-start.ts'
import { reportLosses, writeSubtitle } from './write.ts'

export interface ConvertOptions extends ReadOptions {
  format: OutputFormat
  /** Keep each line of rolling captions, and each sentence with word highlighting, once. */
  collapse?: boolean
  /** The cues are some of a file's, so the first of them is not its start. */
  isExcerpt?: boolean
}

export interface Conversion<Content = string | Uint8Array> {
  content: Content
  sourceFormat: FormatName | ReadOnlyFormat
  /** The number of cues that show text. */
  cues: number
  warnings: Warning[]
}

/** The general conversion: parses the file into cues and writes them. */
export async function convertCues(
  bytes: Buffer,
  file: string,
  options: ConvertOptions,
): Promise<Conversion<string>> {
  const { format, fps, language } = options
  const read = await readForCommand(bytes, file, options)
  const isRewrite = format === read.document.format
  const single =
    isRewrite && language === undefined
      ? { document: read.document, warnings: [] }
      : keepOneLanguage(read.document, file)
  const document = {
    ...(options.collapse ? collapseRepeats(single.document) : single.document),
    fps: read.document.fps ?? fps,
  }
  const warnings = [...read.warnings, ...single.warnings, ...reportLosses(document, format, file)]
  const warn = (code: Warning['code'], message: string): void =>
    void warnings.push(createWarning(code, message, { file }))
  if (format === 'sub' && document.fps === undefined)
    warn(
      'W_FRAME_RATE_ASSUMED',
      `MicroDVD counts in frames, and ${DEFAULT_FPS} a second is assumed. Give the video's rate with --fps.`,
    )
  if (fps !== undefined && document.fps !== fps)
    warn(
      'W_FRAME_RATE_IGNORED',
      `The file states ${document.fps} frames a second, so --fps is not used. "cuesmith sync --from-fps" changes a rate.`,
    )
  const advise = (offsetMs: number): string => `"cuesmith sync --offset=${offsetMs / 1000}" takes that off.`
  if (!options.isExcerpt) warnings.push(...warnOfTimelineStart(document.cues, file, advise))
  return {
    content: writeSubtitle(document, format),
    sourceFormat: document.readFrom ?? document.format,
    cues: document.cues.filter(showsText).length,
    warnings,
  }
}
