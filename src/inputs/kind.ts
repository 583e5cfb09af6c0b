import { catalogFormatOf } from '../catalogs/format-names.ts'
import { sniffFormat } from '../subtitles/formats.ts'
import { decodeText } from '../text/decode.ts'
import type { InputFile } from './collect.ts'

const SNIFFED_BYTES = 4096

/**
 * Whether an input is a message catalog. The extension decides, except for .txt and .xml, which may be
 * subtitles.
 */
export async function isCatalogInput(input: InputFile): Promise<boolean> {
  const format = catalogFormatOf(input.name)
  if (format !== 'text' && format !== 'android') return format !== undefined
  // A read error is reported later, when the input is processed.
  const bytes = await input.read().catch(() => undefined)
  const head = bytes && (await decodeText(bytes.subarray(0, SNIFFED_BYTES))).text.replace(/\r\n?/g, '\n')
  return head !== undefined && sniffFormat(head) === undefined
}
