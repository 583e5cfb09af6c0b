import { createReadStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { Parser } from 'tar/parse'
import type { ReadEntry } from 'tar/read-entry'
import { type EntryHeader, MAX_ARCHIVE_BYTES, type ArchiveContents } from './contents.ts'

/** An allowance for the headers and padding of the largest permitted number of entries. */
const OVERHEAD_BYTES = MAX_ARCHIVE_BYTES / 32
/** So much is unpacked before the archive is known to be within its limits. */
const UNCHECKED_BYTES = 32 * 2 ** 20
const GZIP_SIGNATURE = 0x1f8b
const GUNZIP_CHUNK_BYTES = 2 ** 18

function kindOf(type: string): EntryHeader['kind'] {
  if (type === 'Directory') return 'folder'
  return /^(?:Old|Contiguous)?File$/.test(type) ? 'file' : 'link'
}

async function isGzip(path: string): Promise<boolean> {
  const handle = await open(path)
  const { buffer } = await handle.read(Buffer.alloc(2), 0, 2).finally(() => handle.close())
  return buffer.readUInt16BE() === GZIP_SIGNATURE
}

/** `onEntry` must consume the entry. */
async function readTar(
  path: string,
  contents: ArchiveContents,
  onEntry: (entry: ReadEntry) => void,
  signal?: AbortSignal,
): Promise<void> {
  let failure: unknown
  let hasEnded = false
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      try {
        onEntry(entry)
      } catch (error) {
        failure ??= error
      }
    },
  })
  parser.on('error', (error) => (failure ??= error)).on('eof', () => (hasEnded = true))

  // Decompress here instead of in the parser, so that the size limit also counts bytes that no header
  // declares.
  const isCompressed = await isGzip(path)
  const source = createReadStream(path, { signal })
  // Errors reach the loop below through the last stream, so the callback has nothing to do.
  const chunks: AsyncIterable<Buffer> = isCompressed
    ? pipeline(source, createGunzip({ chunkSize: GUNZIP_CHUNK_BYTES }), () => {})
    : source
  let bytes = 0
  for await (const chunk of chunks) {
    contents.checkSize((bytes += chunk.length) - OVERHEAD_BYTES)
    if (!hasEnded) parser.write(chunk)
    if (failure) throw failure
  }
  parser.end()
  if (failure) throw failure
}

/** A tar has no index, so a large one is read twice: to check all of it against the limits, and then for the rest. */
export async function unpackTar(
  path: string,
  contents: ArchiveContents,
  signal?: AbortSignal,
): Promise<void> {
  function unpack(entry: ReadEntry, name: string | undefined): void {
    if (name === undefined) return entry.resume()
    const chunks: Buffer[] = []
    entry
      .on('end', () => contents.entries.push({ name, content: Buffer.concat(chunks) }))
      // A copy, since a small entry would keep its whole chunk in memory.
      .on('data', (chunk) => chunks.push(Buffer.from(chunk)))
  }

  /** The names of the entries that wait for the second reading, by their place in the archive. */
  const deferred = new Map<number, string>()
  let place = 0
  let bytes = 0
  function check(entry: ReadEntry): void {
    const name = contents.accept({ name: entry.path, size: entry.size, kind: kindOf(entry.type) })
    const isDeferred = name !== undefined && (bytes += entry.size) > UNCHECKED_BYTES
    if (isDeferred) deferred.set(place, name)
    place++
    unpack(entry, isDeferred ? undefined : name)
  }
  await readTar(path, contents, check, signal)
  place = 0
  if (deferred.size > 0)
    await readTar(path, contents, (entry) => unpack(entry, deferred.get(place++)), signal)
}
