import { createWarning, escalate, type Warning } from '../errors.ts'
import { showsText } from './cues.ts'
import { USUAL_FPS } from './formats/microdvd.ts'
import type { FormatName, OutputFormat } from './model.ts'
import { decodeSubtitle, type ReadOptions, type ReadResult } from './read.ts'
import { CUE_SKIPPED } from './reading.ts'
import { collapseRolling, keepOneLanguage } from './simplify.ts'
import { reportLosses, writeSubtitle } from './write.ts'

export interface ConvertOptions extends ReadOptions {
  format: OutputFormat
  /** Keep each line of rolling automatic captions once. */
  collapse?: boolean
}

export interface Conversion {
  text: string
  sourceFormat: FormatName
  /** Those that show text. */
  cues: number
  warnings: Warning[]
}

/** Reads a subtitle for a file command. Unreadable cues are warnings, unless there are no others. */
export async function readForCommand(bytes: Buffer, file: string, options: ReadOptions): Promise<ReadResult> {
  const read = await decodeSubtitle(bytes, file, options)
  const skipped = read.warnings.find(({ code }) => code === CUE_SKIPPED || code === 'W_STRAY_TEXT')
  if (skipped && read.document.cues.length === 0)
    throw escalate(skipped, 'No cue of the file can be read. Correct the times.')
  return read
}

export async function convertSubtitle(
  bytes: Buffer,
  file: string,
  options: ConvertOptions,
): Promise<Conversion> {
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
  const warn = (message: string): void => void warnings.push(createWarning('W_FRAME_RATE', message, { file }))
  if (format === 'sub' && document.fps === undefined)
    warn(`MicroDVD counts in frames, and ${USUAL_FPS} a second is assumed. Give the video's rate with --fps.`)
  if (fps !== undefined && document.fps !== fps)
    warn(
      `The file states ${document.fps} frames a second, so --fps is not used. "cuesmith sync --from-fps" changes a rate.`,
    )
  return {
    text: writeSubtitle(document, format),
    sourceFormat: document.format,
    cues: document.cues.filter(showsText).length,
    warnings,
  }
}
