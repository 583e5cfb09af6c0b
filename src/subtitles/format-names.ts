// The formats' names and extensions. They are apart from formats.ts, so that using a name does not load every
// parser.
import { extensionOf } from '../text/paths.ts'
import type { FormatName, OutputFormat } from './model.ts'

/**
 * New files get a format's first extension. If a track exists in several formats, the earliest listed is its
 * source.
 */
const EXTENSIONS: Record<FormatName, [string, ...string[]]> = {
  srt: ['srt'],
  ass: ['ass'],
  ssa: ['ssa'],
  ttml: ['ttml', 'dfxp', 'itt'],
  smi: ['smi', 'sami'],
  sbv: ['sbv'],
  sub: ['sub'],
  subviewer: ['sub'],
  lrc: ['lrc'],
  vtt: ['vtt'],
}
/** Of the formats that are only read. `.json` is not among them, since most such files are no subtitles. */
const READ_ONLY_EXTENSIONS = ['scc', 'srv3', 'ytt', 'json3']
const ALIASES = new Map<string, OutputFormat>([
  ['webvtt', 'vtt'],
  ['subrip', 'srt'],
  ['microdvd', 'sub'],
  ['text', 'txt'],
])

export const FORMAT_NAMES = Object.keys(EXTENSIONS) as [FormatName, ...FormatName[]]
export const OUTPUT_FORMATS: [OutputFormat, ...OutputFormat[]] = [...FORMAT_NAMES, 'json', 'txt']
/** Without dots. */
export const SUBTITLE_EXTENSIONS = [...new Set(Object.values(EXTENSIONS).flat()), ...READ_ONLY_EXTENSIONS]

export function formatOfExtension(extension: string): FormatName | undefined {
  return FORMAT_NAMES.find((name) => EXTENSIONS[name].includes(extension.toLowerCase()))
}

/** Accepts a format's name, an alias or one of its extensions, in any case. */
export function outputFormatNamed(name: string): OutputFormat | undefined {
  const lower = name.toLowerCase()
  return OUTPUT_FORMATS.find((format) => format === lower) ?? ALIASES.get(lower) ?? formatOfExtension(lower)
}

export function extensionOfFormat(format: OutputFormat): string {
  return format === 'json' || format === 'txt' ? format : EXTENSIONS[format][0]
}

export function isSubtitleFile(path: string): boolean {
  return SUBTITLE_EXTENSIONS.includes(extensionOf(path))
}

export const isJsonFile = (path: string): boolean => extensionOf(path) === 'json'

/** Whether a subtitle of this name is read as WebVTT, and so cannot be written back. */
export const isReadOnlyFile = (path: string): boolean =>
  isJsonFile(path) || READ_ONLY_EXTENSIONS.includes(extensionOf(path))

/** The extension for a subtitle's translations and corrected copies: its own, unless that format is only read. */
export const writtenExtensionOf = (path: string): string => (isReadOnlyFile(path) ? 'vtt' : extensionOf(path))
