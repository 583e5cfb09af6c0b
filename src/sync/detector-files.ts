import { createRequire } from 'node:module'

/**
 * The path of a file in `dist`. The package's `imports` map resolves it from the source and from any chunk.
 */
export function detectorFile(name: 'silero.wasm' | 'weights.bin' | 'worker.js'): string {
  return createRequire(import.meta.url).resolve(`#detector/${name}`)
}
