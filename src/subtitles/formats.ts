import { ass, ssa } from './formats/ass.ts'
import { lrc } from './formats/lrc.ts'
import { microdvd } from './formats/microdvd.ts'
import { sami } from './formats/sami.ts'
import { sbv, subviewer } from './formats/sbv.ts'
import { srt } from './formats/srt.ts'
import { ttml } from './formats/ttml.ts'
import { vtt } from './formats/vtt.ts'
import type { Format, FormatName } from './model.ts'

export const FORMATS: Record<FormatName, Format> = {
  srt,
  vtt,
  ass,
  ssa,
  ttml,
  smi: sami,
  sbv,
  sub: microdvd,
  subviewer,
  lrc,
}

/**
 * Formats with a clear signature come before those that are recognised by a line that any text might have.
 */
const SNIFFING_ORDER: FormatName[] = [
  'vtt',
  'ttml',
  'smi',
  'sbv',
  'subviewer',
  'sub',
  'ass',
  'ssa',
  'srt',
  'lrc',
]

/** Detects the format from the start of a text. */
export function sniffFormat(head: string): FormatName | undefined {
  // A cue's text may quote another format, so a file that opens like SRT is SRT.
  if (/^\s*(?:\d+\s*\n)?[\d:,. ]{7,30}-->/.test(head)) return 'srt'
  return SNIFFING_ORDER.find((name) => FORMATS[name].sniff(head))
}
