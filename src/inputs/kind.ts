import { catalogFormatOf } from '../catalogs/format-names.ts'
import { sniffFormat } from '../subtitles/formats.ts'
import { decodeText } from '../text/decode.ts'
import type { InputFile } from './collect.ts'

/** By its extension, except that subtitles are often saved as .txt or .xml. */
export async function isCatalogInput(input: InputFile): Promise<boolean> {
  const format = catalogFormatOf(input.name)
  if (format !== 'text' && format !== 'android') return format !== undefined
  // One that cannot be read fails in its turn.
  const bytes = await input.read().catch(() => undefined)
  const head = bytes && (await decodeText(bytes.subarray(0, 4096))).text.replace(/\r\n?/g, '\n')
  return head !== undefined && sniffFormat(head) === undefined
}
