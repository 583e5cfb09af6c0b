import { createWarning, type Warning } from '../errors.ts'
import { FORMATS } from './formats.ts'
import type { FormatName, SubtitleDocument } from './model.ts'

/** Writes the document as `format`. In its own format, line ends and the byte-order mark stay too. */
export function writeSubtitle(document: SubtitleDocument, format: FormatName = document.format): string {
  const text = FORMATS[format].write(document)
  if (format !== document.format) return text
  return (
    (document.hasBom ? '\ufeff' : '') + (document.eol === '\n' ? text : text.replaceAll('\n', document.eol))
  )
}

/** One warning for everything in the document that `format` has no place for. */
export function reportLosses(document: SubtitleDocument, format: FormatName, file: string): Warning[] {
  if (format === document.format) return []
  const { title, holds } = FORMATS[format]
  const lost = [...document.uses].filter((feature) => !holds.includes(feature))
  return lost.length > 0
    ? [createWarning('W_DROPPED', `Not carried into ${title}: ${lost.join(', ')}.`, { file })]
    : []
}
