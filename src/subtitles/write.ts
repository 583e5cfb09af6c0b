import { createWarning, type Warning } from '../errors.ts'
import { FORMATS } from './formats.ts'
import type { OutputFormat, SubtitleDocument } from './model.ts'
import { writeJson, writeText } from './transcripts.ts'

/** Writes the document as `format`. In its own format, line ends and the byte-order mark stay too. */
export function writeSubtitle(original: SubtitleDocument, format: OutputFormat = original.format): string {
  if (format === 'json') return writeJson(original.cues)
  if (format === 'txt') return writeText(original.cues)
  const document = FORMATS[format].upgrade?.(original) ?? original
  const text = FORMATS[format].write(document)
  if (format !== document.format) return text
  return (
    (document.hasBom ? '\ufeff' : '') + (document.eol === '\n' ? text : text.replaceAll('\n', document.eol))
  )
}

/**
 * Returns one warning that lists the features that `format` loses. Transcripts are meant to be plain and get
 * none.
 */
export function reportLosses(document: SubtitleDocument, format: OutputFormat, file: string): Warning[] {
  if (
    format === document.format ||
    format === 'json' ||
    format === 'txt' ||
    FORMATS[format].upgrade?.(document)
  )
    return []
  const { uses, cues } = document
  const target = FORMATS[format]
  // Exact positions are converted only if the parser could express them as a `point`.
  const supports = target.supports.filter(
    (feature) => feature !== 'exact positions' || cues.some(({ position }) => position?.point),
  )
  const lost = [
    ...[...uses].filter((feature) => !supports.includes(feature)),
    ...(target.findLosses?.(cues) ?? []),
  ]
  return lost.length > 0
    ? [createWarning('W_DROPPED', `Not carried into ${target.title}: ${lost.join(', ')}.`, { file })]
    : []
}
