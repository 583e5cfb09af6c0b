// A file that is not valid UTF-8 may still be UTF-8 for the most part: it was damaged, or joined to another.
import { isUtf8 } from 'node:buffer'

const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g
/** Text in a double-byte encoding forms a UTF-8 sequence by chance, but seldom more than this for each stray byte. */
const SEQUENCES_PER_STRAY = 2

interface SortedLine {
  /** With its line end. */
  bytes: Buffer
  /** `damaged` is UTF-8 but for a character or two, and `legacy` is in another encoding. */
  kind: 'ascii' | 'utf8' | 'damaged' | 'legacy'
  /** The number of valid multi-byte UTF-8 sequences in it. */
  sequences: number
}

function sortLine(line: string): SortedLine {
  const bytes = Buffer.from(line, 'latin1')
  const sequences = line.match(SEQUENCE)?.length ?? 0
  if (isUtf8(bytes)) return { bytes, sequences, kind: sequences > 0 ? 'utf8' : 'ascii' }
  const strays = bytes.toString().split('\ufffd').length - 1
  return { bytes, sequences, kind: sequences > SEQUENCES_PER_STRAY * strays ? 'damaged' : 'legacy' }
}

export function sortLines(bytes: Buffer): SortedLine[] {
  return bytes
    .toString('latin1')
    .split(/(?<=[\r\n])/)
    .map(sortLine)
}

export function isMostlyUtf8(lines: SortedLine[]): boolean {
  const own = lines.filter(({ kind }) => kind === 'utf8' || kind === 'damaged')
  const others = lines.filter(({ kind }) => kind === 'legacy').length
  // A short line in a double-byte encoding passes for UTF-8 now and then, so a few characters prove little.
  const isSure = own.reduce((sum, { sequences }) => sum + sequences, 0) >= 4
  return own.length >= (isSure ? others / 3 : others)
}
