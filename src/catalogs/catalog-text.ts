// Decodes a catalog's bytes, and encodes its changed text with the same encoding, BOM and line ends.
import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { decodeText } from '../text/decode.ts'
import { groupBy } from '../text/group-by.ts'
import { quote } from '../text/words.ts'

const MAX_CATALOG_BYTES = 20 * 2 ** 20

export interface CatalogText {
  file: string
  bytes: Buffer
  /** With the file's original line ends. */
  text: string
  encoding: string
  hasBom: boolean
  warnings: Warning[]
}

/** An XML declaration, or a PO header. */
const ENCODING_DECLARATION = /^<\?xml[^>]*encoding=["']([\w-]+)|^"Content-Type:.*charset=([\w-]+)/m
/** How far into the file to look for one. */
const HEADER_BYTES = 4096

/**
 * Returns the legacy encoding that a file declares. UTF, ASCII and a template's `CHARSET` are left to
 * detection.
 */
function findDeclaredEncoding(bytes: Buffer, file: string): string | undefined {
  // In a document, a declaration would only be an example.
  if (/\.(?:md|markdown|mdx|txt)$/i.test(file)) return undefined
  const [, xml, po] = ENCODING_DECLARATION.exec(bytes.toString('latin1', 0, HEADER_BYTES)) ?? []
  const declared = xml ?? po
  return declared === undefined || /^(?:utf|charset$|(?:us-)?ascii$)/i.test(declared) ? undefined : declared
}

export async function decodeCatalog(
  bytes: Buffer,
  file: string,
  options: { encoding?: string; language?: string },
): Promise<CatalogText> {
  if (bytes.length > MAX_CATALOG_BYTES)
    throw new CuesmithError('E_CATALOG_FORMAT', 'The file is over the limit of 20 MiB for a catalog.', {
      file,
      hint: 'Split it.',
    })
  const declared = findDeclaredEncoding(bytes, file)
  const isKnown =
    declared !== undefined && (await import('../text/encodings/guess.ts')).isKnownEncoding(declared)
  const { text, encoding, hasBom, doubt } = await decodeText(
    bytes,
    isKnown ? { encoding: declared, isForced: true } : options,
  )
  const warnings = doubt ? [createWarning('W_ENCODING', doubt.message, { file, line: doubt.line })] : []
  return { file, bytes, text, encoding, hasBom, warnings }
}

export const toLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n')

/** Returns a function from an offset to its line number, from 1. The text must have `\n` line ends. */
export function createLineFinder(text: string): (offset: number) => number {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]
  return (offset) => {
    let low = 0
    let high = starts.length
    while (high - low > 1) {
      const middle = (low + high) >> 1
      if ((starts[middle] ?? 0) <= offset) low = middle
      else high = middle
    }
    return low + 1
  }
}

/**
 * Restores the line ends of `original`. If they are mixed, unchanged lines keep theirs, and others get the
 * most common.
 */
function restoreLineEnds(text: string, original: string): string {
  const lines = Array.from(original.matchAll(/([^\r\n]*)(\r\n?|\n)/g), ([, line = '', end = '\n']) => ({
    line,
    end,
  }))
  const ends = [...groupBy(lines, ({ end }) => end)].sort(([, a], [, b]) => b.length - a.length)
  const mostCommon = ends[0]?.[0] ?? '\n'
  if (ends.length < 2) return text.replaceAll('\n', mostCommon)
  const byContent = groupBy(lines.reverse(), ({ line }) => line)
  return text.replace(
    /([^\n]*)\n/g,
    (_, line: string) => line + (byContent.get(line)?.pop()?.end ?? mostCommon),
  )
}

/**
 * Encodes the text as `original` was encoded. That is the file being replaced or, for a new file, its source,
 * whose encoding is copied only if it is Unicode. Throws rather than lose a character.
 */
export async function encodeCatalog(text: string, original: CatalogText, file: string): Promise<Buffer> {
  const encoding = original.file === file || original.encoding.startsWith('UTF') ? original.encoding : 'UTF-8'
  const iconv = encoding === 'UTF-8' ? undefined : (await import('iconv-lite')).default
  const encode = (content: string): Buffer =>
    iconv?.encode(content, encoding, { addBOM: false }) ?? Buffer.from(content)
  const bom = original.hasBom ? '\ufeff' : ''
  // Overwriting is safe only if the old text encodes back to the same bytes.
  const isSafe =
    original.file !== file ||
    (original.warnings.length === 0 && encode(bom + original.text).equals(original.bytes))
  const unencodable = encoding.startsWith('UTF')
    ? undefined
    : [...new Set(text)].find((character) => iconv?.decode(encode(character), encoding) !== character)
  if (isSafe && unencodable === undefined) return encode(bom + restoreLineEnds(text, original.text))
  const problem =
    unencodable === undefined
      ? 'Its encoding is in doubt'
      : `Its encoding, ${encoding}, cannot hold ${quote(unencodable)}`
  throw new CuesmithError('E_CATALOG_FORMAT', `${problem}, so it is left as it is.`, {
    file,
    line: original.warnings[0]?.line ?? 1,
    hint: 'Save it as UTF-8. The translations wait in the record.',
  })
}
