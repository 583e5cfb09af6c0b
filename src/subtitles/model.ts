import type { Warning } from '../errors.ts'

export type FormatName = 'srt' | 'vtt'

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

/** What a span means in any format. */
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
}

/** Markup that shows no text. Only the document's own format writes it. */
export interface Marker {
  kind: 'marker'
  native: string
  /** For a timestamp inside a cue, which moves with the cue. */
  atMs?: number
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
  /** Blank lines before the cue, where they are not the format's usual ones. */
  gap?: string
  id?: string
  /** What the format says of a cue beyond times and text, such as WebVTT's cue settings. */
  settings?: string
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
  /** Where the cue's times stand in its file. */
  line?: number
  native?: NativeCue
}

/** What stands before the first cue and after the last, as written. */
export interface Frame {
  header: string
  footer: string
}

export interface SubtitleDocument {
  /** The format that it was read from, and that every `native` detail is spelled in. */
  format: FormatName
  cues: Cue[]
  frame: Frame
  uses: Set<Feature>
  eol: string
  hasBom: boolean
}

/** What a parser reports to. */
export interface Reading {
  warn(code: Warning['code'], line: number, message: string): void
  uses: Set<Feature>
}

export interface Format {
  title: string
  /** The first one is written. */
  extensions: [string, ...string[]]
  /** The features that it keeps when they come from another format. */
  holds: Feature[]
  /** Whether the start of a text is in this format. */
  sniff(head: string): boolean
  /** `text` has `\n` line ends. */
  read(text: string, reading: Reading): Pick<SubtitleDocument, 'cues' | 'frame'>
  /** With `\n` line ends. */
  write(document: SubtitleDocument): string
  /** Reads one cue's text. */
  readMarkup(markup: string): Inline[]
  /** Writes one cue's text. `isOwn` says that its `native` details are in this format. */
  writeMarkup(content: Inline[], isOwn: boolean): string
}
