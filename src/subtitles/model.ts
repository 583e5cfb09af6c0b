import type { Warning } from '../errors.ts'

/** The formats that are read and written. `sub` is MicroDVD and `smi` is SAMI. */
export type FormatName = 'srt' | 'vtt' | 'ass' | 'ssa' | 'ttml' | 'smi' | 'sbv' | 'sub' | 'subviewer' | 'lrc'

/** `json` and `txt` are transcripts, which are only written. */
export type OutputFormat = FormatName | 'json' | 'txt'

/** What a file can use. When a conversion's target does not hold one, the user is told. */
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

/** What a span means in any format. `false` turns off what holds around the span. */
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
  /** The tags as the document's own format spells them. They may say more than `style` does. */
  native?: { open: string; close: string }
  /** It is there only to time its words, which means nothing in a translation. */
  isKaraoke?: true
  /** Its part in a ruby annotation: the text, the reading set beside it, or a bracket for players with no ruby. */
  ruby?: 'base' | 'reading' | 'bracket'
}

/** Markup that shows no text. Only the document's own format writes it. */
interface Marker {
  kind: 'marker'
  native: string
  /** For a timestamp inside a cue, which moves with the cue. */
  atMs?: number
  /** Times a word or a syllable, which means nothing in a translation. */
  isKaraoke?: true
}

/** Strings are plain text, with `\n` for a line break. */
export type Inline = string | Span | Marker

export interface Position {
  row: 'top' | 'middle' | 'bottom'
  column: 'left' | 'center' | 'right'
  /** Where the corner or edge that `row` and `column` name sits in the picture. */
  point?: { xPercent: number; yPercent: number }
}

export interface TimeSpan {
  startMs: number
  endMs: number
}

/** How a cue stood in its file, for a rewrite in the same format that changes nothing else. */
export interface NativeCue {
  /** Comments and other blocks between the previous cue and this one. */
  comments?: string
  /** Layout before the cue: unusual blank lines, or in a markup format all that leads up to it. */
  gap?: string
  id?: string
  /** What the format says of a cue beyond times and text, such as WebVTT's cue settings. */
  settings?: string
  /** What the cue shares with its neighbours: the attributes of a TTML `div`, a SAMI class. */
  group?: string
  /** The times as written. Absent once they change, and where they were malformed. */
  timing?: string
  /** The text as written. Absent once it changes, and where it was malformed. */
  markup?: string
}

export interface Cue extends TimeSpan {
  content: Inline[]
  /** Applies to the whole cue, and comes from outside its text: a named style, an actor field. */
  style?: Style
  position?: Position
  /** In a file that holds several languages. */
  language?: string
  /** Where the cue's times stand in its file. */
  line?: number
  native?: NativeCue
}

/** What stands before the first cue and after the last, as written. */
export interface Frame {
  header: string
  footer: string
  /** What closes the layout that the cues' `gap`s opened. */
  closing?: string
}

export interface SubtitleDocument {
  /** The format that it was read from, and that every `native` detail is spelled in. */
  format: FormatName
  cues: Cue[]
  frame: Frame
  uses: Set<Feature>
  /** A BCP 47 tag, for formats that state one. */
  language?: string
  /** For a format that counts in frames. */
  fps?: number
  eol: string
  hasBom: boolean
}

/** What a parser reports to. */
export interface ParseContext {
  warn(code: Warning['code'], line: number, message: string): void
  uses: Set<Feature>
  /** Stops reading a file that nothing sound can be made of. */
  fail(line: number, message: string, hint: string): never
  /** The frame rate to use where the file states none. */
  fps?: number
}

export interface Format {
  title: string
  /** The features that it keeps when they come from another format. */
  holds: Feature[]
  /** What else it cannot hold of these cues. */
  loses?(cues: Cue[]): Feature[]
  /** Its smallest step of time, if that is over a millisecond. */
  tickMs?(fps: number | undefined): number
  /** The document with `language` wherever it states its own, as the pattern of a translation. */
  relabel?(document: SubtitleDocument, language: string): SubtitleDocument
  /** Moves the times that stand outside the cues. */
  retimeRest?(document: SubtitleDocument, move: (span: TimeSpan) => TimeSpan): SubtitleDocument
  /** A document of a close relative in this format, with nothing lost. */
  adopt?(document: SubtitleDocument): SubtitleDocument | undefined
  /** Whether the start of a text is in this format. */
  sniff(head: string): boolean
  /** `text` has `\n` line ends. */
  read(text: string, reading: ParseContext): Pick<SubtitleDocument, 'cues' | 'frame' | 'fps'>
  /** With `\n` line ends. */
  write(document: SubtitleDocument): string
  /** Reads one cue's text. */
  readMarkup(markup: string): Inline[]
  /** Writes one cue's text. `isOwn` says that its `native` details are in this format. */
  writeMarkup(content: Inline[], isOwn: boolean): string
}
