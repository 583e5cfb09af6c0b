// Decodes a file's bytes into text, detecting the encoding.
import { isUtf8 } from 'node:buffer'
import { CuesmithError } from '../errors.ts'
import { isMostlyUtf8, classifyLines } from './encodings/mixed.ts'

export interface DecodeOptions {
  /** The encoding of a file that is not Unicode, in place of a guess. */
  encoding?: string
  /** Use `encoding` even where the bytes would also pass as UTF-8. */
  isForced?: boolean
  /** The language that the text is said to be in, which guides a guess. */
  language?: string
}

interface DecodedText {
  /** Without its byte-order mark. */
  text: string
  encoding: string
  hasBom: boolean
  /** From 0 to 1. */
  confidence: number
  /** Set if the text may be decoded wrongly: the reason, and the first line affected. */
  doubt?: { line: number; message: string }
}

const BYTE_ORDER_MARKS: [encoding: string, bytes: number[]][] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
]
/** A guess with less confidence than this gets a warning. */
const MIN_CONFIDENCE = 0.9
/** For a file whose lines are in two encodings. */
const MIXED_CONFIDENCE = 0.5
/** How far into the file to look for signs of UTF-16, and for an XML declaration. */
const UTF16_SNIFF_BYTES = 4096
const DECLARATION_BYTES = 200

/** Detects UTF-16 that has no byte-order mark. Timestamps are ASCII, so their bytes alternate with zeros. */
function sniffUtf16(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, UTF16_SNIFF_BYTES)
  // oxlint-disable-next-line no-control-regex -- the zeros are what is looked for
  const at = head.search(/(?:[ -~]\0){5}/)
  if (at < 0) return undefined
  return at % 2 === 0 ? 'UTF-16LE' : 'UTF-16BE'
}

function lineOf(text: string, pattern: RegExp): number {
  return text.slice(0, Math.max(0, text.search(pattern))).split(/\r\n?|\n/).length
}

/** Decodes bytes that are not valid UTF-8: a legacy encoding, or UTF-8 with some lines that are not. */
async function decodeLegacy(
  bytes: Buffer,
  hasBom: boolean,
  { encoding, language }: DecodeOptions,
): Promise<DecodedText> {
  const { decodeAs, guessEncoding } = await import('./encodings/guess.ts')
  const lines = classifyLines(bytes)
  const isMixed = hasBom || isMostlyUtf8(lines)
  const legacy = lines.filter(({ kind }) => kind === 'legacy').map((line) => line.bytes)
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    bytes.toString('latin1', 0, DECLARATION_BYTES),
  )?.[1]
  const guess =
    encoding === undefined
      ? guessEncoding(isMixed ? Buffer.concat(legacy) : bytes, { language, declared })
      : { encoding, confidence: 1 }
  if (isMixed) {
    const texts = lines.map((line) =>
      line.kind === 'legacy' ? decodeAs(line.bytes, guess.encoding) : line.bytes.toString(),
    )
    const first = lines.findIndex(({ kind }) => kind === 'legacy' || kind === 'damaged')
    const message = `The file is UTF-8, but from here on some lines are ${legacy.length > 0 ? `not, and are read as ${guess.encoding}` : 'damaged'}. Check them.`
    const doubt = { line: lineOf(texts.slice(0, first).join(''), /$/), message }
    return { text: texts.join(''), encoding: 'UTF-8', hasBom, confidence: MIXED_CONFIDENCE, doubt }
  }
  const text = decodeAs(bytes, guess.encoding)
  const rival = 'rival' in guess ? ` (it may be ${guess.rival})` : ''
  const message = `Read as ${guess.encoding}, which is a doubtful guess${rival}. Check the text, and if it is wrong name the encoding with --encoding or the "encoding" option.`
  const doubt = guess.confidence < MIN_CONFIDENCE ? { line: lineOf(text, /\P{ASCII}/u), message } : undefined
  return { text, encoding: guess.encoding, hasBom, confidence: guess.confidence, doubt }
}

/** Tries the byte-order mark, then UTF-16 without one, then strict UTF-8, and only then guesses. */
export async function decodeText(bytes: Buffer, options: DecodeOptions = {}): Promise<DecodedText> {
  const named = /^utf-?8$/i.test(options.encoding ?? '') ? undefined : options.encoding
  if (named !== undefined && !(await import('./encodings/guess.ts')).isKnownEncoding(named)) {
    throw new CuesmithError('E_CONFIG', `"${named}" is not a known encoding.`, {
      hint: 'Use a name such as windows-1251, Shift_JIS or GBK.',
    })
  }
  const mark = BYTE_ORDER_MARKS.find(([, start]) => start.every((byte, index) => bytes[index] === byte))
  const body = bytes.subarray(mark?.[1].length ?? 0)
  const hasBom = mark !== undefined
  const encoding = mark?.[0] ?? (options.isForced ? named : undefined) ?? sniffUtf16(bytes) ?? 'UTF-8'
  if (encoding === 'UTF-8' && isUtf8(body))
    return { text: body.toString('utf8'), encoding, hasBom, confidence: 1 }

  // This uses iconv-lite, because TextDecoder reads windows-1252 as Latin-1 on Node 20.
  const { decodeAs } = await import('./encodings/guess.ts')
  const decoded: DecodedText =
    encoding === 'UTF-8'
      ? await decodeLegacy(body, hasBom, { ...options, encoding: named })
      : { text: decodeAs(body, encoding), encoding, hasBom, confidence: 1 }
  if (options.encoding !== named && !decoded.encoding.startsWith('UTF')) {
    decoded.doubt ??= {
      line: lineOf(decoded.text, /\P{ASCII}/u),
      message: `The file is not UTF-8, so it is read as ${decoded.encoding}.`,
    }
  }
  if (decoded.text.includes('\ufffd')) {
    decoded.doubt ??= {
      line: lineOf(decoded.text, /\ufffd/),
      message: `Some bytes are not ${decoded.encoding}, and show as "\ufffd".`,
    }
  }
  return decoded
}
