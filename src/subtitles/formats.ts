import { srt } from './formats/srt.ts'
import { vtt } from './formats/vtt.ts'
import type { Format, FormatName } from './model.ts'

/** In the order in which they are tried on a file: those with a signature first. */
export const FORMATS: Record<FormatName, Format> = { vtt, srt }

export const FORMAT_NAMES = Object.keys(FORMATS) as [FormatName, ...FormatName[]]

/** Without dots. Where one track exists in several formats, the earliest here is its source. */
export const SUBTITLE_EXTENSIONS = FORMAT_NAMES.toReversed().flatMap((name) => FORMATS[name].extensions)

export function formatOfExtension(extension: string): FormatName | undefined {
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension.toLowerCase()))
}
