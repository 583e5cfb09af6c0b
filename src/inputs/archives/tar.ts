import { createReadStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { Parser } from 'tar/parse'
import { type EntryHeader, MAX_ARCHIVE_BYTES, type ArchiveContents } from './contents.ts'

/** An allowance for the headers and padding of the largest permitted number of entries. */
const OVERHEAD_BYTES = MAX_ARCHIVE_BYTES / 32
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

export async function unpackTar(
  path: string,
  contents: ArchiveContents,
  signal?: AbortSignal,
): Promise<void> {
  let failure: unknown
  let hasEnded = false
  const parser = new Parser({
    strict: true,
    onReadEntry(entry) {
      try {
        const name = contents.accept({ name: entry.path, size: entry.size, kind: kindOf(entry.type) })
        const chunks: Buffer[] = []
        if (name === undefined) entry.resume()
        else
          entry
            .on('end', () => contents.entries.push({ name, content: Buffer.concat(chunks) }))
            .on('data', (chunk) => chunks.push(chunk))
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
