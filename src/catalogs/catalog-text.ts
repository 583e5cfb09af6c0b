// A file's bytes as text, and a changed text as bytes like those that it had.
import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { decodeText } from '../text/decode.ts'
import { groupBy } from '../text/group-by.ts'
import { quote } from '../text/words.ts'

const MAX_CATALOG_BYTES = 20 * 2 ** 20

export interface CatalogText {
  file: string
  bytes: Buffer
  /** With its own line ends. */
  text: string
  encoding: string
  hasBom: boolean
  warnings: Warning[]
}

const DECLARED = /^<\?xml[^>]*encoding=["']([\w-]+)|^"Content-Type:.*charset=([\w-]+)/m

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
  const [, xml, po] = /\.(?:md|markdown|mdx|txt)$/i.test(file)
    ? []
    : (DECLARED.exec(bytes.toString('latin1', 0, 4096)) ?? [])
  const declared = /^(?:utf|charset$|(?:us-)?ascii$)/i.test(xml ?? po ?? 'utf') ? undefined : (xml ?? po)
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

/** Gives the line of an offset in a text with `\n` line ends. */
export function createLineFinder(text: string): (offset: number) => number {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]
  return (offset) => {
    let [low, high] = [0, starts.length]
    while (high - low > 1) {
      const middle = (low + high) >> 1
      if ((starts[middle] ?? 0) <= offset) low = middle
      else high = middle
    }
    return low + 1
  }
}

/** In a file whose line ends are mixed, each line that was there keeps its own. */
function withLineEnds(text: string, like: string): string {
  const lines = Array.from(like.matchAll(/([^\r\n]*)(\r\n?|\n)/g), ([, line = '', end = '\n']) => ({
    line,
    end,
  }))
  const ends = [...groupBy(lines, ({ end }) => end)].sort(([, a], [, b]) => b.length - a.length)
  const usual = ends[0]?.[0] ?? '\n'
  if (ends.length < 2) return text.replaceAll('\n', usual)
  const known = groupBy(lines.reverse(), ({ line }) => line)
  return text.replace(/([^\n]*)\n/g, (_, line: string) => line + (known.get(line)?.pop()?.end ?? usual))
}

/** `like` is the file that is replaced. For a new one it is the source, whose legacy encoding is not taken over. */
export async function encodeCatalog(text: string, like: CatalogText, file: string): Promise<Buffer> {
  const encoding = like.file === file || like.encoding.startsWith('UTF') ? like.encoding : 'UTF-8'
  const iconv = encoding === 'UTF-8' ? undefined : (await import('iconv-lite')).default
  const encode = (content: string): Buffer =>
    iconv?.encode(content, encoding, { addBOM: false }) ?? Buffer.from(content)
  const mark = like.hasBom ? '\ufeff' : ''
  const isSafe =
    like.file !== file || (like.warnings.length === 0 && encode(mark + like.text).equals(like.bytes))
  const lost = encoding.startsWith('UTF')
    ? undefined
    : [...new Set(text)].find((character) => iconv?.decode(encode(character), encoding) !== character)
  if (isSafe && lost === undefined) return encode(mark + withLineEnds(text, like.text))
  const problem =
    lost === undefined ? 'Its encoding is in doubt' : `Its encoding, ${encoding}, cannot hold ${quote(lost)}`
  throw new CuesmithError('E_CATALOG_FORMAT', `${problem}, so it is left as it is.`, {
    file,
    line: like.warnings[0]?.line ?? 1,
    hint: 'Save it as UTF-8. The translations wait in the record.',
  })
}
