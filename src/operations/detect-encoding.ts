import { basename } from 'node:path'
import { createWarning, type Warning } from '../errors.ts'
import type { InputFile } from '../inputs/collect.ts'
import { parseSubtitleName } from '../subtitles/file-name.ts'
import { isSubtitleFile } from '../subtitles/format-names.ts'
import { decodeText } from '../text/decode.ts'
import { extensionOf } from '../text/paths.ts'

export interface DetectedEncoding {
  encoding: string
  /** From 0 to 1. */
  confidence: number
  hasBom: boolean
  byteCount: number
  /** Part of one decoded line, by which a person can tell a wrong guess. */
  sample: string
  warnings: Warning[]
}

const SAMPLE_CHARACTERS = 60

/** Which files of a folder, glob or archive to examine. */
export const isSubtitleOrText = (name: string): boolean => isSubtitleFile(name) || extensionOf(name) === 'txt'

/** Samples the first non-ASCII text, which a wrong guess would garble, or else the first words. */
function sampleOf(text: string): string {
  const nonAscii = text.search(/\P{ASCII}/u)
  const centre = nonAscii >= 0 ? nonAscii : Math.max(0, text.search(/\p{L} \p{L}/u))
  const start = Math.max(centre - SAMPLE_CHARACTERS / 2, text.lastIndexOf('\n', centre) + 1)
  return text.slice(start, start + SAMPLE_CHARACTERS).split(/[\r\n]/, 1)[0] ?? ''
}

/** `language` guides the guess. By default, it is the one in the file's name. */
export async function detectEncoding(
  input: InputFile,
  language = parseSubtitleName(basename(input.name)).locale,
): Promise<DetectedEncoding> {
  const bytes = await input.read()
  const { text, encoding, confidence, hasBom, doubt } = await decodeText(bytes, { language })
  const warnings = doubt
    ? [createWarning('W_ENCODING', doubt.message, { file: input.name, line: doubt.line })]
    : []
  return { encoding, confidence, hasBom, byteCount: bytes.length, sample: sampleOf(text), warnings }
}
