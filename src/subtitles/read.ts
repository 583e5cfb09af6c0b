// Reads a subtitle from its bytes: detects the encoding, then parses the text.
import { basename } from 'node:path'
import { createWarning, CuesmithError, escalate } from '../errors.ts'
import { type DecodeOptions, decodeText } from '../text/decode.ts'
import { parseSubtitleName } from './file-name.ts'
import { CUE_SKIPPED } from './parse-helpers.ts'
import { type ParseOptions, parseSubtitle, type ReadResult } from './parse.ts'
import { refuseKnownBinary } from './unsupported.ts'

export { parseSubtitle, type ReadResult }

export interface ReadOptions extends ParseOptions, Omit<DecodeOptions, 'language'> {}

/** The signatures of image-based subtitles: VobSub, Blu-ray PGS, and VobSub's index file. */
// oxlint-disable-next-line no-control-regex -- these files are binary
const PICTURES = /^(?:\0\0\x01\xba|PG[^]{8}\x16|# VobSub index)/

export async function decodeSubtitle(
  bytes: Buffer,
  file: string,
  options: ReadOptions = {},
): Promise<ReadResult> {
  const signature = bytes.toString('latin1', 0, 20)
  refuseKnownBinary(signature, file)
  if (PICTURES.test(signature)) {
    throw new CuesmithError('E_SUBTITLE_FORMAT', 'The subtitles are pictures, not text.', {
      file,
      hint: 'Turn them into text with an OCR tool first.',
    })
  }
  const language = options.language ?? parseSubtitleName(basename(file)).locale
  const { text, hasBom, doubt } = await decodeText(bytes, { ...options, language })
  const { document, warnings } = parseSubtitle(text, file, { ...options, language })
  if (doubt) warnings.unshift(createWarning('W_ENCODING', doubt.message, { file, line: doubt.line }))
  return { document: { ...document, hasBom: hasBom && !document.readFrom }, warnings }
}

/**
 * For commands that take files. An unreadable cue is a warning, but a file with only such cues is an error.
 */
export async function readForCommand(bytes: Buffer, file: string, options: ReadOptions): Promise<ReadResult> {
  const read = await decodeSubtitle(bytes, file, options)
  const skipped = read.warnings.find(({ code }) => code === CUE_SKIPPED || code === 'W_STRAY_TEXT')
  if (skipped && read.document.cues.length === 0)
    throw escalate(skipped, 'No cue of the file can be read. Correct the times.')
  return read
}
