// Finds what a remux would lose: parts of a Matroska file that ffmpeg neither reports nor copies. It reads
// the file's elements directly (RFC 9559).
import { type FileHandle, open } from 'node:fs/promises'

interface Uncopied {
  /** Without these the film would play differently. */
  structure: string[]
  /** Without these a player may choose another track. */
  details: string[]
}

interface Element {
  id: number
  /** The offsets of its content in the file. */
  start: number
  end: number
}

const ID = {
  segment: 0x18538067,
  info: 0x1549a966,
  previousSegment: 0x3cb923,
  nextSegment: 0x3eb923,
  tracks: 0x1654ae6b,
  track: 0xae,
  isEnabled: 0xb9,
  fullLanguage: 0x22b59d,
  chapters: 0x1043a770,
  edition: 0x45b9,
  isOrdered: 0x45dd,
  chapter: 0xb6,
}
const MAX_ID_BYTES = 4
const MAX_SIZE_BYTES = 8
const HEAD_BYTES = MAX_ID_BYTES + MAX_SIZE_BYTES
/** Enough for the only values that are read: flags and language tags. */
const VALUE_BYTES = 64

async function readAt(file: FileHandle, start: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, start)
  return buffer.subarray(0, bytesRead)
}

/** The width in bytes of a variable-length integer: one more than the leading zeros of its first byte. */
const widthOf = (first = 0): number => Math.clz32(first) - 23

/** Lists an element's children, and stops at damaged data, which ffmpeg reports later. */
async function childrenOf(file: FileHandle, { start, end }: Omit<Element, 'id'>): Promise<Element[]> {
  const children: Element[] = []
  for (let at = start; at < end;) {
    const head = await readAt(file, at, HEAD_BYTES)
    const idWidth = widthOf(head[0])
    const sizeWidth = widthOf(head[idWidth])
    if (idWidth > MAX_ID_BYTES || sizeWidth > MAX_SIZE_BYTES || idWidth + sizeWidth > head.length) break
    const digits = [...head.subarray(idWidth, idWidth + sizeWidth)]
    const size = digits.reduce(
      (sum, byte, place) => 256 * sum + (place ? byte : byte & (0xff >> sizeWidth)),
      0,
    )
    const content = at + idWidth + sizeWidth
    // A size of all ones is unknown, as in a recording: the element goes on to the end of its parent.
    at = size >= 2 ** (7 * sizeWidth) - 1 ? end : Math.min(end, content + size)
    children.push({ id: head.readUIntBE(0, idWidth), start: content, end: Math.max(content, at) })
  }
  return children
}

async function inspect(file: FileHandle): Promise<Uncopied> {
  const inside = async (parents: Omit<Element, 'id'>[]): Promise<Element[]> =>
    (await Promise.all(parents.map((parent) => childrenOf(file, parent)))).flat()
  const only = (elements: Element[], id: number): Element[] => elements.filter((element) => element.id === id)
  const valuesOf = (elements: Element[], id: number): Promise<Buffer[]> =>
    Promise.all(
      only(elements, id).map(({ start, end }) => readAt(file, start, Math.min(VALUE_BYTES, end - start))),
    )

  const top = await inside(only(await inside([{ start: 0, end: (await file.stat()).size }]), ID.segment))
  const info = await inside(only(top, ID.info))
  const editions = only(await inside(only(top, ID.chapters).slice(0, 1)), ID.edition)
  const ofEditions = await inside(editions)
  const ofChapters = await inside(only(ofEditions, ID.chapter))
  const ofTracks = await inside(only(await inside(only(top, ID.tracks)), ID.track))
  const languages = (await valuesOf(ofTracks, ID.fullLanguage)).map((tag) => /^[\w-]*/.exec(String(tag))?.[0])
  const regional = [...new Set(languages.filter((tag) => tag?.includes('-')))]
  const isOff = (flag: Buffer): boolean => flag.length > 0 && !flag.some(Boolean)

  return {
    structure: [
      (await valuesOf(ofEditions, ID.isOrdered)).some((flag) => flag.some(Boolean)) && 'ordered chapters',
      only(ofChapters, ID.chapter).length > 0 && 'nested chapters',
      editions.length > 1 && 'further editions',
      info.some(({ id }) => id === ID.previousSegment || id === ID.nextSegment) && 'links to other files',
    ].filter((found) => found !== false),
    details: [
      regional.length > 0 && `the region or script of its tracks' languages (${regional.join(', ')})`,
      (await valuesOf(ofTracks, ID.isEnabled)).some(isOff) && 'that a track is disabled',
    ].filter((found) => found !== false),
  }
}

export async function findRemuxLosses(path: string): Promise<Uncopied> {
  const file = await open(path)
  return inspect(file).finally(() => file.close())
}
