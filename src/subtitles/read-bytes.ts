// Reads a subtitle's bytes from a file or a stream, up to a size limit.
import { open } from 'node:fs/promises'
import { CuesmithError } from '../errors.ts'

export const MAX_SUBTITLE_BYTES = 50 * 2 ** 20

export function tooLarge(file: string): CuesmithError {
  return new CuesmithError('E_SUBTITLE_FORMAT', 'The file is over the limit of 50 MiB for a subtitle.', {
    file,
    hint: 'Check that it is a text subtitle, and split it if it is.',
  })
}

/** Reads a stream to its end, and throws as soon as it passes the limit. */
export async function readSubtitleStream(stream: AsyncIterable<Buffer>, file: string): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of stream) {
    if ((size += chunk.length) > MAX_SUBTITLE_BYTES) throw tooLarge(file)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

/** Reads the file at `path`, checking its size first. `file` names it in messages. */
export async function readSubtitleBytes(path: string, file: string): Promise<Buffer> {
  const handle = await open(path)
  try {
    const stats = await handle.stat()
    if (stats.size > MAX_SUBTITLE_BYTES) throw tooLarge(file)
    // A pipe reports no size, so its bytes are counted as they arrive.
    return await (stats.isFile()
      ? handle.readFile()
      : readSubtitleStream(handle.createReadStream({ autoClose: false }), file))
  } finally {
    await handle.close()
  }
}
