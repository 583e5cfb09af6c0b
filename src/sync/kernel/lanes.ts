// AssemblyScript, compiled to WebAssembly SIMD by scripts/build-detector.js.
//
// Eight pieces of audio go through the network at once. Every number of the network is a "row" of
// eight floats, one for each piece, so all arithmetic is plain vector arithmetic and each weight is
// loaded once for all eight.

export const LANES: usize = 8
/** Bytes in one row. */
export const ROW: usize = 32
/** Bytes in one vector: half a row. */
export const VECTOR: usize = 16

let allocated: usize = (__heap_base + 63) & ~63

/** Allocates zeroed memory, aligned to 64 bytes. It is never freed. */
export function allocate(bytes: usize): usize {
  const start = allocated
  allocated = (start + bytes + 63) & ~63
  const missingPages = i32((allocated + 0xffff) >> 16) - memory.size()
  if (missingPages > 0) memory.grow(missingPages)
  return start
}

/** e^x: a power of two times a Taylor polynomial, good to a float's last digit or two. */
function exp(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, f32x4.splat(-80)), f32x4.splat(80))
  const power = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)))
  const rest = f32x4.sub(x, f32x4.mul(power, f32x4.splat(Mathf.LN2)))
  let sum = f32x4.splat(1.0 / 720)
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1.0 / 120))
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1.0 / 24))
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1.0 / 6))
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(0.5))
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1))
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1))
  return f32x4.mul(sum, i32x4.shl(i32x4.add(i32x4.trunc_sat_f32x4_s(power), i32x4.splat(127)), 23))
}

export function sigmoid(x: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), exp(f32x4.neg(x))))
}

export function tanh(x: v128): v128 {
  const doubled = sigmoid(f32x4.add(x, x))
  return f32x4.sub(f32x4.add(doubled, doubled), f32x4.splat(1))
}

/**
 * `outputs` rows of `max(floor, bias + weights · input)`, from `count` input rows.
 *
 * A layer is stored in blocks of four outputs: four biases, then four weights for each of its `inputs`.
 * `skipped` leaves out the first weights, where a convolution hangs over the edge of its input. Four
 * outputs by two vectors is the largest block whose sums stay in registers.
 */
export function multiply(
  layer: usize,
  inputs: usize,
  outputs: usize,
  skipped: usize,
  count: usize,
  input: usize,
  output: usize,
  floor: f32,
): void {
  const lowest = f32x4.splat(floor)
  for (let block: usize = 0; block < outputs / 4; block++) {
    const biases = layer + block * (inputs + 1) * 16
    let a0 = v128.load32_splat(biases)
    let b0 = v128.load32_splat(biases, 4)
    let c0 = v128.load32_splat(biases, 8)
    let d0 = v128.load32_splat(biases, 12)
    let a1 = a0
    let b1 = b0
    let c1 = c0
    let d1 = d0
    let weights = biases + (skipped + 1) * 16
    let row = input
    const end = input + count * ROW
    do {
      const x0 = v128.load(row)
      const x1 = v128.load(row, 16)
      const a = v128.load32_splat(weights)
      a0 = f32x4.add(a0, f32x4.mul(a, x0))
      a1 = f32x4.add(a1, f32x4.mul(a, x1))
      const b = v128.load32_splat(weights, 4)
      b0 = f32x4.add(b0, f32x4.mul(b, x0))
      b1 = f32x4.add(b1, f32x4.mul(b, x1))
      const c = v128.load32_splat(weights, 8)
      c0 = f32x4.add(c0, f32x4.mul(c, x0))
      c1 = f32x4.add(c1, f32x4.mul(c, x1))
      const d = v128.load32_splat(weights, 12)
      d0 = f32x4.add(d0, f32x4.mul(d, x0))
      d1 = f32x4.add(d1, f32x4.mul(d, x1))
      weights += 16
      row += ROW
    } while (row < end)
    const out = output + block * 4 * ROW
    v128.store(out, f32x4.pmax(a0, lowest))
    v128.store(out, f32x4.pmax(a1, lowest), 16)
    v128.store(out, f32x4.pmax(b0, lowest), 32)
    v128.store(out, f32x4.pmax(b1, lowest), 48)
    v128.store(out, f32x4.pmax(c0, lowest), 64)
    v128.store(out, f32x4.pmax(c1, lowest), 80)
    v128.store(out, f32x4.pmax(d0, lowest), 96)
    v128.store(out, f32x4.pmax(d1, lowest), 112)
  }
}
