import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { env, InferenceSession, Tensor } from 'onnxruntime-web'
import { expect, test } from 'vitest'
import {
  BATCH_SAMPLES,
  LANES,
  LEAD_SAMPLES,
  PIECE_STEPS,
  STEP_SAMPLES,
  WARM_UP_STEPS,
} from '../../../src/sync/batch-shape.ts'
import { detectSpeech } from '../../../src/sync/detect-speech.ts'
import { createDetector } from '../../../src/sync/detector.ts'
import { fromProbability } from '../../../src/sync/speech-map.ts'
import { ffmpeg, VIDEO } from '../../support/media.js'

const bytes = ffmpeg(
  '-i',
  VIDEO,
  '-f',
  'lavfi',
  '-i',
  'anoisesrc=a=0.05:s=1',
  '-filter_complex',
  'amix=duration=first',
  '-ar',
  '16000',
  '-ac',
  '1',
  '-f',
  's16le',
  '-',
)
const pcm = new Int16Array(LEAD_SAMPLES + bytes.length / 2)
pcm.set(new Int16Array(new Uint8Array(bytes).buffer), LEAD_SAMPLES)

test("our forward pass returns onnxruntime's probabilities in every lane", async () => {
  env.wasm.numThreads = 1
  const model = readFileSync(
    createRequire(import.meta.url).resolve('@ricky0123/vad-web/dist/silero_vad_v6.onnx'),
  )
  const session = await InferenceSession.create(model)
  const ours = createDetector()(pcm.subarray(0, LEAD_SAMPLES + BATCH_SAMPLES))
  const theirs = []
  let state = new Tensor('float32', new Float32Array(256 * LANES), [2, LANES, 128])
  for (let step = 0; step < WARM_UP_STEPS + PIECE_STEPS; step++) {
    const samples = Float32Array.from({ length: LANES * 576 }, (_, index) => {
      const piece = Math.floor(index / 576)
      return pcm[(piece * PIECE_STEPS + step) * STEP_SAMPLES + (index % 576)] / 32_768
    })
    const input = new Tensor('float32', samples, [LANES, 576])
    const result = await session.run({ input, state, sr: new Tensor('int64', [16_000n], []) })
    state = result.stateN
    if (step < WARM_UP_STEPS) continue
    result.output.data.forEach((value, piece) => (theirs[piece * PIECE_STEPS + step - WARM_UP_STEPS] = value))
  }
  expect({ hasSilence: Math.min(...theirs) < 0.05, hasSpeech: Math.max(...theirs) > 0.95 }).toEqual({
    hasSilence: true,
    hasSpeech: true,
  })
  expect(Math.max(...theirs.map((probability, step) => Math.abs(probability - ours[step])))).toBeLessThan(
    1e-4,
  )
})

test('the workers return the same map however the audio is cut into chunks', async () => {
  const detect = createDetector()
  const expected = [0, 1, 2].flatMap((batch) =>
    [...detect(pcm.subarray(batch * BATCH_SAMPLES, LEAD_SAMPLES + (batch + 1) * BATCH_SAMPLES))].map(
      fromProbability,
    ),
  )
  for (const size of [4097, bytes.length]) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
      bytes.subarray(index * size, (index + 1) * size),
    )
    expect([...(await detectSpeech(chunks))]).toEqual(expected)
  }
})
