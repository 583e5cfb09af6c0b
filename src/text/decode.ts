import { isUtf8 } from 'node:buffer'

export interface DecodedText {
  /** Without its byte-order mark. */
  text: string
  encoding: string
  hasBom: boolean
}

const BYTE_ORDER_MARKS: [encoding: string, bytes: number[]][] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
]

/** Timestamps are ASCII, so UTF-16 without a mark shows as zeros in every other byte. */
function sniffUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 4096)
  let even = 0
  let odd = 0
  sample.forEach((byte, index) => {
    if (byte === 0 && index % 2 === 0) even++
    else if (byte === 0) odd++
  })
  if (Math.max(even, odd) < sample.length / 10 || Math.min(even, odd) * 4 >= Math.max(even, odd))
    return undefined
  return odd > even ? 'UTF-16LE' : 'UTF-16BE'
}

export async function decodeText(bytes: Buffer): Promise<DecodedText> {
  const mark = BYTE_ORDER_MARKS.find(([, start]) => start.every((byte, index) => bytes[index] === byte))
  const body = bytes.subarray(mark?.[1].length ?? 0)
  const declared = mark?.[0] ?? sniffUtf16(bytes) ?? 'UTF-8'
  const hasBom = mark !== undefined
  if (declared === 'UTF-8' && isUtf8(body)) return { text: body.toString('utf8'), encoding: declared, hasBom }

  const [{ default: iconv }, chardet] = await Promise.all([import('iconv-lite'), import('chardet')])
  const encoding =
    declared === 'UTF-8'
      ? (chardet.analyse(body).find(({ name }) => name !== 'UTF-8' && iconv.encodingExists(name))?.name ??
        'windows-1252')
      : declared
  return { text: iconv.decode(body, encoding), encoding, hasBom }
}
