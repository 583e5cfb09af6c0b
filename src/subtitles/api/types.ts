// The public types of `cuesmith/subtitles`. They refer to nothing in model.ts, which is free to change.
import type { Warning } from '../../errors.ts'

/** A subtitle format. `smi` is SAMI, `sbv` is YouTube's format, and `sub` is MicroDVD. */
export type SubtitleFormat =
  | 'srt'
  | 'vtt'
  | 'ass'
  | 'ssa'
  | 'ttml'
  | 'smi'
  | 'sbv'
  | 'sub'
  | 'subviewer'
  | 'lrc'

/** A text and the time that it is shown. A copy made with `{ ...cue }` keeps the cue's style and position. */
export interface SubtitleCue {
  /** In milliseconds from the start of the media. */
  startMs: number
  /** In milliseconds from the start of the media. */
  endMs: number
  /** Plain text, with `\n` between lines. It is never markup: `<i>` here is shown as three characters. */
  text: string
}

/** A subtitle file. A copy made with `{ ...document }` keeps the file's header, styles and notes. */
export interface Subtitles {
  /** The format that it was parsed from, which `stringify` writes by default. */
  format: SubtitleFormat
  /** In the order of the file. */
  cues: SubtitleCue[]
}

/** The options of `parse`. */
export interface ParseOptions {
  /**
   * The file's name, for messages. A language in it, as in `talk.fr.smi`, selects among a file's languages.
   */
  name?: string
  /** Frames per second, for a file that counts in frames and states no rate, and for writing MicroDVD. */
  fps?: number
}

/** What `parse` returns. */
export interface ParseResult {
  /** The cues, to read, change and pass to `stringify`. */
  document: Subtitles
  /** What was repaired or skipped, each with its line. */
  warnings: Warning[]
}
