// AssemblyScript. The model's first layer is a Fourier transform written as a convolution. An FFT computes
// the same numbers with a fraction of the arithmetic.
import { allocate, ROW, VECTOR } from './lanes'

const SIZE: usize = 256
export const BINS: usize = 129

const real = allocate(SIZE * VECTOR)
const imaginary = allocate(SIZE * VECTOR)
const cosines = allocate(SIZE * 4)
const sines = allocate(SIZE * 4)
const hann = allocate(SIZE * 4)
const bitReversed = allocate(SIZE)

for (let index: usize = 0; index < SIZE; index++) {
  const angle = (2 * Math.PI * f64(index)) / f64(SIZE)
  store<f32>(cosines + index * 4, f32(Math.cos(angle)))
  store<f32>(sines + index * 4, f32(-Math.sin(angle)))
  store<f32>(hann + index * 4, f32(0.5 - 0.5 * Math.cos(angle)))
  let reversed: usize = 0
  for (let bit: usize = 0; bit < 8; bit++) reversed |= ((index >> bit) & 1) << (7 - bit)
  store<u8>(bitReversed + index, u8(reversed))
}

function transform(): void {
  for (let half: usize = 1; half < SIZE; half *= 2) {
    for (let k: usize = 0; k < half; k++) {
      const turn = k * (SIZE / 2 / half) * 4
      const cos = v128.load32_splat(cosines + turn)
      const sin = v128.load32_splat(sines + turn)
      for (let a = k * VECTOR; a < SIZE * VECTOR; a += 2 * half * VECTOR) {
        const b = a + half * VECTOR
        const br = v128.load(real + b)
        const bi = v128.load(imaginary + b)
        const tr = f32x4.sub(f32x4.mul(br, cos), f32x4.mul(bi, sin))
        const ti = f32x4.add(f32x4.mul(br, sin), f32x4.mul(bi, cos))
        const ar = v128.load(real + a)
        const ai = v128.load(imaginary + a)
        v128.store(real + a, f32x4.add(ar, tr))
        v128.store(imaginary + a, f32x4.add(ai, ti))
        v128.store(real + b, f32x4.sub(ar, tr))
        v128.store(imaginary + b, f32x4.sub(ai, ti))
      }
    }
  }
}

function halfMagnitude(x: v128, y: v128): v128 {
  return f32x4.mul(f32x4.sqrt(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y))), f32x4.splat(0.5))
}

/**
 * The magnitudes of two windows, 128 samples apart, for half the lanes. The windows are real, so one
 * complex transform does both: the first as its real part and the second as its imaginary part.
 */
export function twoSpectra(samples: usize, output: usize): void {
  for (let index: usize = 0; index < SIZE; index++) {
    const weight = v128.load32_splat(hann + index * 4)
    const to = usize(load<u8>(bitReversed + index)) * VECTOR
    v128.store(real + to, f32x4.mul(weight, v128.load(samples + index * ROW)))
    v128.store(imaginary + to, f32x4.mul(weight, v128.load(samples + (index + 128) * ROW)))
  }
  transform()
  for (let bin: usize = 0; bin < BINS; bin++) {
    const mirror = ((SIZE - bin) % SIZE) * VECTOR
    const ar = v128.load(real + bin * VECTOR)
    const ai = v128.load(imaginary + bin * VECTOR)
    const br = v128.load(real + mirror)
    const bi = v128.load(imaginary + mirror)
    v128.store(output + bin * ROW, halfMagnitude(f32x4.add(ar, br), f32x4.sub(ai, bi)))
    v128.store(output + (BINS + bin) * ROW, halfMagnitude(f32x4.add(ai, bi), f32x4.sub(ar, br)))
  }
}
