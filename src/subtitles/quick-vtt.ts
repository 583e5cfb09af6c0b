// The fast path from SRT to WebVTT. For most cues that conversion is a copy with two commas changed, and
// doing it on the bytes is several times faster than parsing. Any other cue is left to the parser and the
// writer. A property test checks that the output is the same as theirs.
import { isUtf8 } from 'node:buffer'

const LF = 0x0a
const CR = 0x0d
const SPACE = 0x20
const DOT = 0x2e
const SLASH = 0x2f
const ZERO = 0x30
const LESS = 0x3c
const GREATER = 0x3e
/** The same limits as in the SRT parser. */
const MAX_HOUR_DIGITS = 6
const MAX_NUMBER_DIGITS = 10
const ARROW = Buffer.from(' --> ')
/** The pattern of a time after its hours. Each digit is the largest that is valid in its place. */
const CLOCK_REST = Buffer.from(':59:59,999')
const PLAIN_TAGS = Buffer.from('ibu')

/**
 * Bytes that need a closer look: controls, markup, and the UTF-8 lead bytes of special spaces, marks and
 * arrows.
 */
const SPECIAL_BYTES = new Uint8Array(256).fill(1, 0, SPACE)
for (const byte of Buffer.from('<>&{\\\xc2\xe1\xe2\xe3\xef', 'latin1')) SPECIAL_BYTES[byte] = 1
const UNUSUAL_CHARACTER = /[\s\u200b-\u200f\u202a-\u202e→]/

export interface QuickVtt {
  /**
   * The copied cues, each after two line ends. There is one run before each of `others`, and one after the
   * last.
   */
  runs: Buffer[]
  /** The cues that need the parser, as SRT. */
  others: string[]
  plainCues: number
}

function lineEndLength(bytes: Buffer, at: number): number {
  if (bytes[at] === LF) return 1
  return bytes[at] === CR && bytes[at + 1] === LF ? 2 : 0
}

/**
 * Returns undefined unless the file is UTF-8 SRT whose cues are numbered, sorted and regularly separated.
 * Its steps are closures, so that they share the read and write offsets without an allocation for each cue.
 */
export function copyPlainCues(bytes: Buffer): QuickVtt | undefined {
  const out = Buffer.allocUnsafe(bytes.length + 4)
  let at = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0
  let written = 0

  function skipLineEnd(): boolean {
    const length = lineEndLength(bytes, at)
    at += length
    return length > 0
  }

  /** Copies a time. Returns its digits as one number, which sorts as times do, or -1 if it is malformed. */
  function copyClock(): number {
    const from = at
    let value = 0
    for (let digit = (bytes[at] ?? 0) - ZERO; digit >= 0 && digit <= 9; digit = (bytes[++at] ?? 0) - ZERO) {
      value = value * 10 + digit
      out[written++] = digit + ZERO
    }
    if (at - from < 2 || at - from > MAX_HOUR_DIGITS || (at - from > 2 && bytes[from] === ZERO)) return -1
    for (let index = 0; index < CLOCK_REST.length; index++) {
      const byte = bytes[at++] ?? 0
      const most = CLOCK_REST[index] ?? 0
      const isDigit = most >= ZERO && most <= ZERO + 9
      if (isDigit ? byte < ZERO || byte > most : byte !== most) return -1
      if (isDigit) value = value * 10 + byte - ZERO
      out[written++] = byte < ZERO ? DOT : byte
    }
    return value
  }

  /** Copies a cue's text up to the blank line. Returns false if the text needs the parser. */
  function copyText(): boolean {
    // The hot loop runs on locals: variables that closures share live on the heap.
    let from = at
    let to = written
    let isPlain = true
    let openTag = 0
    while (from < bytes.length && bytes[from] !== LF && bytes[from] !== CR) {
      out[to++] = LF
      isPlain &&= bytes[from] !== SPACE
      for (let byte = bytes[from] ?? LF; byte !== LF && byte !== CR; byte = bytes[++from] ?? LF) {
        out[to++] = byte
        if (SPECIAL_BYTES[byte] === 0) continue
        if (byte >= 0x80)
          isPlain &&= !UNUSUAL_CHARACTER.test(bytes.toString('utf8', from, from + (byte === 0xc2 ? 2 : 3)))
        else if (
          byte === LESS &&
          openTag === 0 &&
          bytes[from + 2] === GREATER &&
          PLAIN_TAGS.includes(bytes[from + 1] ?? 0)
        ) {
          openTag = bytes[from + 1] ?? 0
          // The writer drops an empty span and merges two adjacent equal ones, so those are not plain copies.
          isPlain &&=
            (bytes[from + 3] ?? 0) > SPACE && bytes[from + 3] !== LESS && bytes[from - 1] !== GREATER
          out[to++] = bytes[++from] ?? 0
          out[to++] = bytes[++from] ?? 0
        } else if (
          byte === LESS &&
          openTag !== 0 &&
          bytes[from + 1] === SLASH &&
          bytes[from + 2] === openTag &&
          bytes[from + 3] === GREATER
        ) {
          openTag = 0
          for (let rest = 3; rest > 0; rest--) out[to++] = bytes[++from] ?? 0
        } else isPlain = false
      }
      isPlain &&= bytes[from - 1] !== SPACE
      from += lineEndLength(bytes, from)
    }
    at = from
    written = to
    return isPlain && openTag === 0
  }

  const result: QuickVtt = { runs: [], others: [], plainCues: 0 }
  let runStart = 0
  let lastStart = 0
  do {
    const cueAt = at
    const cueWritten = written
    while ((bytes[at] ?? 0) >= ZERO && (bytes[at] ?? 0) <= ZERO + 9) at++
    if (at === cueAt || at - cueAt > MAX_NUMBER_DIGITS || !skipLineEnd()) return undefined
    out[written++] = out[written++] = LF
    const start = copyClock()
    for (let index = 0; index < ARROW.length; index++)
      if ((out[written++] = bytes[at++] ?? 0) !== ARROW[index]) return undefined
    if (start < lastStart || copyClock() < start || !skipLineEnd()) return undefined
    lastStart = start

    const textAt = at
    const isPlain = copyText()
    if (isPlain && at > textAt) result.plainCues++
    else written = cueWritten
    if (!isPlain) {
      result.runs.push(out.subarray(runStart, (runStart = written)))
      result.others.push(bytes.toString('utf8', cueAt, at))
    }
    if (at < bytes.length && !skipLineEnd()) return undefined
    while (skipLineEnd());
  } while (at < bytes.length)
  result.runs.push(out.subarray(runStart, written))
  return isUtf8(bytes) ? result : undefined
}
