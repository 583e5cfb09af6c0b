import { catalogFormatOf } from '../catalogs/format-names.ts'
import { CuesmithError } from '../errors.ts'
import { isJsonFile, writtenExtensionOf } from '../subtitles/format-names.ts'
import { sniffFormat } from '../subtitles/formats.ts'
import { readJsonTranscript, startsLikeJson } from '../subtitles/formats/json.ts'
import type { ReadOnlyFormat } from '../subtitles/model.ts'
import { silentContext } from '../subtitles/parse-helpers.ts'
import { sniffsReadOnly } from '../subtitles/read-only.ts'
import { isOtherTranscript } from '../subtitles/unsupported.ts'
import { decodeText } from '../text/decode.ts'
import type { InputFile } from './collect.ts'

const SNIFFED_BYTES = 4096

/** Undefined after a read error, which is reported later, when the input is processed. */
async function readText(input: InputFile, length?: number): Promise<string | undefined> {
  const bytes = await input.read().catch(() => undefined)
  return bytes && (await decodeText(bytes.subarray(0, length))).text.replace(/\r\n?/g, '\n')
}

/** `other` is a transcript that cannot be read, which the subtitle parser then says. */
function findTranscriptFormat(text: string): ReadOnlyFormat | 'other' | undefined {
  if (!startsLikeJson(text)) return undefined
  try {
    const read = readJsonTranscript(text, silentContext())
    // A catalog may have an empty list under one of a transcript's keys.
    if (read && (read.cues.length > 0 || /^\s*\{\s*"(?:cues|text|segments|wireMagic)"/.test(text)))
      return read.format
  } catch (error) {
    if (!(error instanceof CuesmithError)) throw error
    if (/"(?:start|tStartMs)"\s*:\s*\d/.test(text)) return 'other'
  }
  return isOtherTranscript(text) ? 'other' : undefined
}

/**
 * Whether an input is a message catalog. The extension decides, except for .json, .txt and .xml, which may be
 * subtitles.
 */
export async function isCatalogInput(input: InputFile): Promise<boolean> {
  if (isJsonFile(input.name)) return findTranscriptFormat((await readText(input)) ?? '') === undefined
  const format = catalogFormatOf(input.name)
  if (format !== 'text' && format !== 'android') return format !== undefined
  const head = await readText(input, SNIFFED_BYTES)
  return head !== undefined && sniffFormat(head) === undefined && !sniffsReadOnly(head)
}

/** The extension of a subtitle's translation. Of the kinds of JSON, only our own can be written. */
export async function translationExtensionOf(input: InputFile): Promise<string> {
  const isOwnJson = isJsonFile(input.name) && findTranscriptFormat((await readText(input)) ?? '') === 'json'
  return isOwnJson ? 'json' : writtenExtensionOf(input.relative) || 'srt'
}
