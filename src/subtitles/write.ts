import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { extensionOf } from '../text/paths.ts'
import { listSome } from '../text/words.ts'
import { isReadOnlyFile, outputFormatNamed } from './format-names.ts'
import { FORMATS } from './formats.ts'
import { findLinesUsing } from './losses.ts'
import type { OutputFormat, ReadOnlyFormat, SubtitleDocument } from './model.ts'
import { READ_ONLY_TITLES } from './read-only.ts'
import { joinRows } from './rows.ts'
import { writeJson, writeText } from './transcripts.ts'

function notWritten(format: ReadOnlyFormat, file?: string): CuesmithError {
  return new CuesmithError('E_SUBTITLE_FORMAT', `${READ_ONLY_TITLES[format]} is read, but not written.`, {
    file,
    hint: file
      ? 'Give the result a name that ends in .vtt.'
      : 'Make WebVTT of it with "cuesmith convert", and work on that.',
  })
}

/** The format in which the changed cues of a file that is only read are saved at `path`. */
export function formatForReadOnly(source: ReadOnlyFormat, path: string): OutputFormat {
  const named = outputFormatNamed(extensionOf(path))
  if (!named && isReadOnlyFile(path)) throw notWritten(source, path)
  return named ?? 'vtt'
}

/** Throws for a format that is only read, so that WebVTT is never saved under such a file's name. */
export function ownFormatOf({ format, readFrom }: SubtitleDocument): OutputFormat {
  if (!readFrom) return format
  if (readFrom === 'json') return readFrom
  throw notWritten(readFrom)
}

/** Writes the document as `format`. In its own format, line ends and the byte-order mark stay too. */
export function writeSubtitle(original: SubtitleDocument, format = ownFormatOf(original)): string {
  if (format === 'json') return writeJson(original.cues)
  if (format === 'txt') return writeText(original.cues)
  const document = FORMATS[format].upgrade?.(original) ?? original
  const stacksUpwards = document.format === 'ttml' && (format === 'vtt' || format === 'srt')
  const text = FORMATS[format].write(
    stacksUpwards ? { ...document, cues: joinRows(document.cues) } : document,
  )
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
  if (lost.length === 0) return []
  const [line, ...others] = findLinesUsing(cues, lost)
  const also =
    others.length > 0 ? ` Also on line${others.length > 1 ? 's' : ''} ${listSome(others.map(String))}.` : ''
  const place = line === undefined ? { file } : { file, line }
  return [createWarning('W_DROPPED', `Not carried into ${target.title}: ${lost.join(', ')}.${also}`, place)]
}
