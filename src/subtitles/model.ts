// The cue model that every subtitle format is parsed into, and the interface that a format implements.
import type { Warning } from '../errors.ts'

/** The formats that are read and written. `sub` is MicroDVD and `smi` is SAMI. */
export type FormatName = 'srt' | 'vtt' | 'ass' | 'ssa' | 'ttml' | 'smi' | 'sbv' | 'sub' | 'subviewer' | 'lrc'

/** The formats that are read as if they were WebVTT. `json` is our own transcript, which holds no styles. */
export type ReadOnlyFormat = 'whisper' | 'json' | 'json3' | 'srv3' | 'scc'

/** `json` and `txt` are transcripts. */
export type OutputFormat = FormatName | 'json' | 'txt'

/** Something that a file may use. A conversion warns of those that its target does not support. */
export type Feature =
  | 'italics'
  | 'bold'
  | 'underline'
  | 'strikeout'
  | 'colour'
  | 'speakers'
  | 'alignment'
  | 'exact positions'
  | 'fonts'
  | 'other styling'
  | 'ruby'
  | 'karaoke timing'
  | 'regions'
  | 'comments'
  | 'metadata'
  | 'drawings'
  | 'attachments'
  | 'line breaks'
  | 'overlapping times'
  | 'styling within a line'
  | 'the character |'

/** Styling that is independent of any format. `false` turns off a style that the span would inherit. */
export interface Style {
  italic?: boolean
  bold?: boolean
  underline?: boolean
  strike?: boolean
  /** `#rrggbb`. */
  color?: string
  speaker?: string
}

export interface Span {
  kind: 'span'
  style: Style
  children: Inline[]
  /** The tags as written in the document's format. They may express more than `style` does. */
  native?: { open: string; close: string }
  /** The span only times its words, so a translation drops it. */
  isKaraoke?: true
  /** Its text is a tag that the cue speaks of, such as `<s>` in a lesson, and that its file does not escape. */
  isMention?: true
  /** Its role in a ruby annotation: the base text, its reading, or a bracket for players without ruby. */
  ruby?: 'base' | 'reading' | 'bracket'
}

/** Markup that shows no text. It is dropped when the document is converted to another format. */
interface Marker {
  kind: 'marker'
  native: string
  /** For a timestamp inside a cue, which moves with the cue. */
  atMs?: number
  /** It times a word or a syllable, so a translation drops it. */
  isKaraoke?: true
}

/** Strings are plain text, with `\n` for a line break. */
export type Inline = string | Span | Marker

export interface Position {
  row: 'top' | 'middle' | 'bottom'
  column: 'left' | 'center' | 'right'
  /** An exact position in the picture, of the corner or edge of the text that `row` and `column` name. */
  point?: { xPercent: number; yPercent: number }
}

export interface TimeSpan {
  startMs: number
  endMs: number
}

/** How a cue was written in its file, so that a rewrite in the same format changes nothing else. */
export interface NativeCue {
  /** Comments and other blocks between the previous cue and this one. */
  comments?: string
  /**
   * The layout before the cue: unusual blank lines or, in TTML and SAMI, all the markup since the last cue.
   */
  gap?: string
  id?: string
  /** The cue's other fields, such as WebVTT's cue settings. */
  settings?: string
  /** What the cue shares with its neighbours: the attributes of a TTML `div`, a SAMI class. */
  group?: string
  /** The times as written. Undefined if they have changed or were malformed. */
  timing?: string
  /** The text as written. Undefined if it has changed or was malformed. */
  markup?: string
}

export interface Cue extends TimeSpan {
  content: Inline[]
  /** Applies to the whole cue, and comes from outside its text: a named style, an actor field. */
  style?: Style
  position?: Position
  /** The cue's language, in a file that has several. */
  language?: string
  /** The line of the cue's times in its file, counted from 1. */
  line?: number
  /** How far down the picture its top is, in percent, where a TTML file says so. */
  topPercent?: number
  /** How long an hour lasts, where its times were timecode. At 29.97 frames a second it can be 3.6 s longer. */
  timecodeHourMs?: number
  /** For a sentence whose words were highlighted in turn: the cues that it was made from. */
  steps?: Cue[]
  native?: NativeCue
}

export interface ReadOnlyCues {
  format: ReadOnlyFormat
  cues: Cue[]
}

/** The text before the first cue and after the last, as written. */
export interface Frame {
  header: string
  footer: string
  /** The end tags for elements that the cues' `gap`s opened. It comes before `footer`. */
  closing?: string
}

export interface SubtitleDocument {
  /** The format that it was parsed from. Every `native` detail is in this format's syntax. */
  format: FormatName
  /** The file's own format, if that is only read. `format` is then WebVTT. */
  readFrom?: ReadOnlyFormat
  /** Whether its times are written as timecode, as iTT requires. */
  usesTimecode?: boolean
  cues: Cue[]
  frame: Frame
  uses: Set<Feature>
  /** A BCP 47 tag, for formats that state one. */
  language?: string
  /** The frame rate, for a format that counts in frames. */
  fps?: number
  eol: string
  hasBom: boolean
}

/** Collects a parser's warnings and the features that it finds. */
export interface ParseContext {
  warn(code: Warning['code'], line: number, message: string): void
  uses: Set<Feature>
  /** Throws, for a file that is too broken to parse. */
  fail(line: number, message: string, hint: string): never
  /** The frame rate to use where the file states none. */
  fps?: number
  /** Read SRT's tags as the first release did, whose records depend on it: `<bold>` is text, and no short tag is. */
  isFirstReading?: boolean
}

export interface Format {
  title: string
  /** The features that survive a conversion to this format. */
  supports: Feature[]
  /** Further losses, which depend on the cues themselves: overlaps, for example. */
  findLosses?(cues: Cue[]): Feature[]
  /** The resolution of its times, if that is coarser than a millisecond. */
  tickMs?(fps: number | undefined): number
  /**
   * Returns the document with `language` in place of the one that it declares, as a translation's template.
   */
  relabel?(document: SubtitleDocument, language: string): SubtitleDocument
  /** Moves the times that are outside the cues, such as those of comment lines. */
  retimeComments?(document: SubtitleDocument, move: (span: TimeSpan) => TimeSpan): SubtitleDocument
  /**
   * Converts a document from an older version of this format without loss. Returns undefined for any other.
   */
  upgrade?(document: SubtitleDocument): SubtitleDocument | undefined
  /** Whether the start of a text is in this format. */
  sniff(head: string): boolean
  /** `text` has `\n` line ends. */
  read(text: string, context: ParseContext): Pick<SubtitleDocument, 'cues' | 'frame' | 'fps' | 'usesTimecode'>
  /** Returns text with `\n` line ends. */
  write(document: SubtitleDocument): string
  /** Parses one cue's text. */
  readMarkup(markup: string, context?: ParseContext): Inline[]
  /** Writes one cue's text. With `isSameFormat`, its `native` details are in this format and are used. */
  writeMarkup(content: Inline[], isSameFormat: boolean): string
}
