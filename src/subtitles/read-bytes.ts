// Getting a subtitle's bytes, within the limit on their number.
import { open } from 'node:fs/promises'
import { CuesmithError } from '../errors.ts'

export const MAX_SUBTITLE_BYTES = 50 * 2 ** 20
export function tooLarge(file: string): CuesmithError {
  return new CuesmithError('E_SUBTITLE_FORMAT', 'The file is over the limit of 50 MiB for a subtitle.', {
    file,
    hint: 'Check that it is a text subtitle, and split it if it is.',
  })
}

/** Reads a stream, and stops as soon as it is too long for a subtitle. */
export async function readSubtitleStream(stream: AsyncIterable<Buffer>, file: string): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of stream) {
    if ((size += chunk.length) > MAX_SUBTITLE_BYTES) throw tooLarge(file)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

/** Reads a subtitle's bytes, refusing before it reads them if they are too many. */
export async function readSubtitleBytes(path: string, file: string): Promise<Buffer> {
  const handle = await open(path)
  try {
    const stats = await handle.stat()
    if (stats.size > MAX_SUBTITLE_BYTES) throw tooLarge(file)
    // A pipe has no size to go by.
    return await (stats.isFile()
      ? handle.readFile()
      : readSubtitleStream(handle.createReadStream({ autoClose: false }), file))
  } finally {
    await handle.close()
  }
}
