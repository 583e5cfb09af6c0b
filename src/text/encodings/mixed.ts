// A file that is not valid UTF-8 may still be UTF-8 for the most part: it was damaged, or joined to another.
import { isUtf8 } from 'node:buffer'

const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g
/**
 * Text in a double-byte encoding forms a UTF-8 sequence by chance, but seldom more than this for each stray
 * byte.
 */
const SEQUENCES_PER_STRAY = 2
/**
 * A short line in a double-byte encoding may pass for UTF-8, so fewer valid sequences than this prove little.
 */
const CONVINCING_SEQUENCES = 4
/** With that evidence, the file counts as UTF-8 even with this many legacy lines for each UTF-8 one. */
const MAX_LEGACY_RATIO = 3

interface ClassifiedLine {
  /** With its line end. */
  bytes: Buffer
  /** `damaged` is UTF-8 but for a character or two, and `legacy` is in another encoding. */
  kind: 'ascii' | 'utf8' | 'damaged' | 'legacy'
  /** The number of valid multi-byte UTF-8 sequences in it. */
  sequences: number
}

function classifyLine(line: string): ClassifiedLine {
  const bytes = Buffer.from(line, 'latin1')
  const sequences = line.match(SEQUENCE)?.length ?? 0
  if (isUtf8(bytes)) return { bytes, sequences, kind: sequences > 0 ? 'utf8' : 'ascii' }
  const foreignFiles = bytes.toString().split('\ufffd').length - 1
  return { bytes, sequences, kind: sequences > SEQUENCES_PER_STRAY * foreignFiles ? 'damaged' : 'legacy' }
}

export function classifyLines(bytes: Buffer): ClassifiedLine[] {
  return bytes
    .toString('latin1')
    .split(/(?<=[\r\n])/)
    .map(classifyLine)
}

export function isMostlyUtf8(lines: ClassifiedLine[]): boolean {
  const own = lines.filter(({ kind }) => kind === 'utf8' || kind === 'damaged')
  const others = lines.filter(({ kind }) => kind === 'legacy').length
  const isSure = own.reduce((sum, { sequences }) => sum + sequences, 0) >= CONVINCING_SEQUENCES
  return own.length >= (isSure ? others / MAX_LEGACY_RATIO : others)
}
