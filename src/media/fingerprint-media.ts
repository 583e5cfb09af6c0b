import { open } from 'node:fs/promises'
import { fingerprint } from '../text/fingerprint.ts'

const SAMPLES = 16
const SAMPLE_BYTES = 32_768
const LFS_POINTER = 'version https://git-lfs'
/** Git LFS requires a pointer file to be smaller than this. */
const MAX_POINTER_BYTES = 1024

/**
 * Hashes a media file's size and a few samples of it, so that a film is never read whole and every clone gets
 * the same hash. Returns undefined for a Git LFS pointer, whose media has not been fetched.
 */
export async function fingerprintMedia(path: string): Promise<string | undefined> {
  const handle = await open(path)
  try {
    const { size } = await handle.stat()
    const sampled = Buffer.alloc(Math.min(size, SAMPLES * SAMPLE_BYTES))
    const skippedBytes = size - sampled.length
    for (let index = 0; index * SAMPLE_BYTES < sampled.length; index++) {
      const at = index * SAMPLE_BYTES
      await handle.read(
        sampled,
        at,
        Math.min(SAMPLE_BYTES, sampled.length - at),
        at + Math.floor((skippedBytes * index) / (SAMPLES - 1)),
      )
    }
    if (size < MAX_POINTER_BYTES && sampled.toString('latin1').startsWith(LFS_POINTER)) return undefined
    return fingerprint(Buffer.concat([Buffer.from(`${size}\n`), sampled]), 16)
  } finally {
    await handle.close()
  }
}
