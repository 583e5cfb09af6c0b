// AssemblyScript. The forward pass of Silero VAD v6 at 16 kHz.
import { allocate, LANES, multiply, ROW, sigmoid, tanh, VECTOR } from './lanes'
import { BINS, twoSpectra } from './spectrum'

export { allocate }

const STEP: usize = 512
const CONTEXT: usize = 64
const HIDDEN: usize = 128

function layerBytes(inputs: usize, outputs: usize): usize {
  return (inputs + 1) * outputs * 4
}

const samples = allocate((CONTEXT + STEP + CONTEXT) * ROW)
const spectra = allocate(4 * BINS * ROW)
const first = allocate(4 * 128 * ROW)
const second = allocate(2 * 64 * ROW)
const third = allocate(64 * ROW)
/** The encoder's output, followed by the LSTM's hidden state, so that one product computes all four gates. */
const recurrent = allocate(2 * HIDDEN * ROW)
const cell = allocate(HIDDEN * ROW)
const gates = allocate(4 * HIDDEN * ROW)
const rectified = allocate(HIDDEN * ROW)
const logits = allocate(4 * ROW)

/** Loads one step's samples, preceded by their context. The end is padded by reflection, as in the model. */
function loadSamples(pcm: usize, laneBytes: usize): void {
  const length = CONTEXT + STEP
  for (let lane: usize = 0; lane < LANES; lane++) {
    const from = pcm + lane * laneBytes
    for (let index: usize = 0; index < length; index++) {
      store<f32>(samples + index * ROW + lane * 4, f32(load<i16>(from + index * 2)) * (1.0 / 32768))
    }
  }
  for (let index: usize = 0; index < CONTEXT; index++) {
    memory.copy(samples + (length + index) * ROW, samples + (length - 2 - index) * ROW, ROW)
  }
}

/** A convolution of width 3 and padding 1, with ReLU. Returns where the next layer's weights start. */
function convolve(
  layer: usize,
  input: usize,
  length: usize,
  channels: usize,
  stride: usize,
  output: usize,
  outputs: usize,
): usize {
  for (let centre: usize = 0; centre < length; centre += stride) {
    const from = centre === 0 ? centre : centre - 1
    const to = min(centre + 2, length)
    const skipped: usize = centre === 0 ? channels : 0
    const out = output + (centre / stride) * outputs * ROW
    multiply(
      layer,
      3 * channels,
      outputs,
      skipped,
      (to - from) * channels,
      input + from * channels * ROW,
      out,
      0,
    )
  }
  return layer + layerBytes(3 * channels, outputs)
}

/** One step of the LSTM. Returns where the next layer's weights start. */
function stepLstm(layer: usize): usize {
  multiply(layer, 2 * HIDDEN, 4 * HIDDEN, 0, 2 * HIDDEN, recurrent, gates, -Infinity)
  const gate = HIDDEN * ROW
  for (let at: usize = 0; at < gate; at += VECTOR) {
    const kept = f32x4.mul(sigmoid(v128.load(gates + gate + at)), v128.load(cell + at))
    const added = f32x4.mul(sigmoid(v128.load(gates + at)), tanh(v128.load(gates + 2 * gate + at)))
    const state = f32x4.add(kept, added)
    const hidden = f32x4.mul(sigmoid(v128.load(gates + 3 * gate + at)), tanh(state))
    v128.store(cell + at, state)
    v128.store(recurrent + gate + at, hidden)
    v128.store(rectified + at, f32x4.pmax(hidden, f32x4.splat(0)))
  }
  return layer + layerBytes(2 * HIDDEN, 4 * HIDDEN)
}

/**
 * Runs eight pieces from a fresh state for `steps` steps, and writes a row of speech probabilities for
 * each step. A piece is 16-bit samples: 64 of context, then 512 a step. Pieces start `laneBytes` apart.
 */
export function detect(weights: usize, pcm: usize, laneBytes: usize, steps: usize, output: usize): void {
  memory.fill(recurrent, 0, 2 * HIDDEN * ROW)
  memory.fill(cell, 0, HIDDEN * ROW)
  for (let step: usize = 0; step < steps; step++) {
    loadSamples(pcm + step * STEP * 2, laneBytes)
    for (let half: usize = 0; half < ROW; half += VECTOR) {
      twoSpectra(samples + half, spectra + half)
      twoSpectra(samples + 256 * ROW + half, spectra + 2 * BINS * ROW + half)
    }
    let layer = convolve(weights, spectra, 4, BINS, 1, first, 128)
    layer = convolve(layer, first, 4, 128, 2, second, 64)
    layer = convolve(layer, second, 2, 64, 2, third, 64)
    layer = convolve(layer, third, 1, 64, 1, recurrent, HIDDEN)
    layer = stepLstm(layer)
    multiply(layer, HIDDEN, 4, 0, HIDDEN, rectified, logits, -Infinity)
    v128.store(output + step * ROW, sigmoid(v128.load(logits)))
    v128.store(output + step * ROW, sigmoid(v128.load(logits, 16)), 16)
  }
}
