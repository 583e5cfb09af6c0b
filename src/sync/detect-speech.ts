import { BATCH_SAMPLES, LEAD_SAMPLES, SAMPLE_RATE } from './batch-shape.ts'
import { fromProbability, type SpeechMap } from './speech-map.ts'
import { detectInWorker, WORKERS } from './worker-pool.ts'

const LEAD_BYTES = LEAD_SAMPLES * 2
const BATCH_BYTES = LEAD_BYTES + BATCH_SAMPLES * 2

/** Detects speech in 16 kHz mono 16-bit samples while they are still arriving. */
export async function detectSpeech(
  pcm: AsyncIterable<Uint8Array>,
  onDecoded?: (ms: number) => void,
): Promise<SpeechMap> {
  const parts: Promise<Uint8Array>[] = []
  const freeBuffers: ArrayBuffer[] = []
  let batch = new Uint8Array(BATCH_BYTES)
  let filled = LEAD_BYTES

  function submit(): void {
    const part = detectInWorker(new Int16Array(batch.buffer, 0, filled >> 1)).then(
      ({ probabilities, buffer }) => {
        freeBuffers.push(buffer)
        return Uint8Array.from(probabilities, fromProbability)
      },
    )
    // Avoid an unhandled rejection. The promise is awaited below, unless the decoder throws first.
    part.catch(() => {})
    parts.push(part)
    onDecoded?.((1000 * parts.length * BATCH_SAMPLES) / SAMPLE_RATE)
  }

  for await (let chunk of pcm) {
    while (filled + chunk.length >= BATCH_BYTES) {
      batch.set(chunk.subarray(0, BATCH_BYTES - filled), filled)
      chunk = chunk.subarray(BATCH_BYTES - filled)
      filled = BATCH_BYTES
      const next = new Uint8Array(freeBuffers.pop() ?? new ArrayBuffer(BATCH_BYTES))
      next.set(batch.subarray(-LEAD_BYTES))
      submit()
      batch = next
      filled = LEAD_BYTES
      // Backpressure, for when the decoder is faster than the detector.
      if (parts.length > WORKERS + 1) await parts.at(-WORKERS - 2)
    }
    batch.set(chunk, filled)
    filled += chunk.length
  }
  if (filled > LEAD_BYTES + 1) submit()
  return Buffer.concat(await Promise.all(parts))
}
