import { open } from 'node:fs/promises'
import { fingerprint } from '../text/fingerprint.ts'

const SAMPLES = 16
const SAMPLE_BYTES = 32_768
const LFS_POINTER = 'version https://git-lfs'

/**
 * Tells media files apart by their size and a few samples, so that a film is never read whole and a
 * clone gives the same answer. A Git LFS pointer has none: its media is absent.
 */
export async function fingerprintMedia(path: string): Promise<string | undefined> {
  const handle = await open(path)
  try {
    const { size } = await handle.stat()
    const sampled = Buffer.alloc(Math.min(size, SAMPLES * SAMPLE_BYTES))
    const spare = size - sampled.length
    for (let index = 0; index * SAMPLE_BYTES < sampled.length; index++) {
      const at = index * SAMPLE_BYTES
      await handle.read(
        sampled,
        at,
        Math.min(SAMPLE_BYTES, sampled.length - at),
        at + Math.floor((spare * index) / (SAMPLES - 1)),
      )
    }
    if (size < 1024 && sampled.toString('latin1').startsWith(LFS_POINTER)) return undefined
    return fingerprint(Buffer.concat([Buffer.from(`${size}\n`), sampled]), 16)
  } finally {
    await handle.close()
  }
}
