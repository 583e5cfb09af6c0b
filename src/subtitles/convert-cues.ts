import { createWarning, type Warning } from '../errors.ts'
import { showsText } from './cues.ts'
import { DEFAULT_FPS } from './formats/microdvd.ts'
import type { FormatName, OutputFormat } from './model.ts'
import { readForCommand, type ReadOptions } from './read.ts'
import { collapseRolling, keepOneLanguage } from './simplify.ts'
import { reportLosses, writeSubtitle } from './write.ts'

export interface ConvertOptions extends ReadOptions {
  format: OutputFormat
  /** Keep each line of rolling automatic captions once. */
  collapse?: boolean
}

export interface Conversion<Content = string | Uint8Array> {
  content: Content
  sourceFormat: FormatName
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
    ...(options.collapse ? collapseRolling(single.document) : single.document),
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
  return {
    content: writeSubtitle(document, format),
    sourceFormat: document.format,
    cues: document.cues.filter(showsText).length,
    warnings,
  }
}
