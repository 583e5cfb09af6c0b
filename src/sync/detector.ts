// Loads the WebAssembly build of the Silero speech detector (see kernel/).
import { readFileSync } from 'node:fs'
import {
  BATCH_SAMPLES,
  LANES,
  LEAD_SAMPLES,
  PIECE_STEPS,
  STEP_SAMPLES,
  WARM_UP_STEPS,
} from './batch-shape.ts'
import { detectorFile } from './detector-files.ts'

interface Kernel {
  memory: { buffer: ArrayBuffer }
  allocate(bytes: number): number
  detect(weights: number, pcm: number, laneBytes: number, steps: number, output: number): void
}

// Node has this global, but TypeScript declares it only with the DOM's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: Kernel }
}

/**
 * Returns a function that computes the probability of speech in each step of a batch. Its input starts with
 * `LEAD_SAMPLES` of the preceding audio.
 */
export function createDetector(): (pcm: Int16Array) => Float32Array<ArrayBuffer> {
  const kernel = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(detectorFile('silero.wasm'))))
    .exports
  const weights = readFileSync(detectorFile('weights.bin'))
  const rows = WARM_UP_STEPS + PIECE_STEPS
  const weightsAt = kernel.allocate(weights.length)
  const pcmAt = kernel.allocate((LEAD_SAMPLES + BATCH_SAMPLES) * 2)
  const outputAt = kernel.allocate(rows * LANES * 4)
  const { buffer } = kernel.memory
  new Uint8Array(buffer).set(weights, weightsAt)
  const samples = new Int16Array(buffer, pcmAt, LEAD_SAMPLES + BATCH_SAMPLES)
  const output = new Float32Array(buffer, outputAt, rows * LANES)

  return (pcm) => {
    samples.set(pcm)
    samples.fill(0, pcm.length)
    const steps = Math.ceil((pcm.length - LEAD_SAMPLES) / STEP_SAMPLES)
    kernel.detect(
      weightsAt,
      pcmAt,
      PIECE_STEPS * STEP_SAMPLES * 2,
      Math.min(rows, WARM_UP_STEPS + steps),
      outputAt,
    )
    return Float32Array.from({ length: steps }, (_, step) => {
      const lane = Math.floor(step / PIECE_STEPS)
      return output[(WARM_UP_STEPS + (step % PIECE_STEPS)) * LANES + lane] ?? 0
    })
  }
}
