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
  ttml: ['ttml', 'dfxp'],
  smi: ['smi', 'sami'],
  sbv: ['sbv'],
  sub: ['sub'],
  subviewer: ['sub'],
  lrc: ['lrc'],
  vtt: ['vtt'],
}
const ALIASES = new Map<string, OutputFormat>([
  ['webvtt', 'vtt'],
  ['subrip', 'srt'],
  ['microdvd', 'sub'],
  ['text', 'txt'],
])

export const FORMAT_NAMES = Object.keys(EXTENSIONS) as [FormatName, ...FormatName[]]
export const OUTPUT_FORMATS: [OutputFormat, ...OutputFormat[]] = [...FORMAT_NAMES, 'json', 'txt']
/** Without dots. */
export const SUBTITLE_EXTENSIONS = [...new Set(Object.values(EXTENSIONS).flat())]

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
