// Finds the places in the audio at which a cue may start or end. Each kind of place becomes a density over the
// steps with a mean of 1, so its value says how much likelier an edge is there than at a random place.
import { PIECE_STEPS, STEP_MS } from './batch-shape.ts'
import { type SpeechMap, toLevels } from './speech-map.ts'

/** The detector reports speech about 25 ms late, and captioners show a cue about 60 ms early. */
export const LEAD_MS = 85
/** People leave a cue on screen about this long after its speech ends. */
export const LINGER_MS = 350

/** A bell curve around each place where speech rises, falls, or dips between two stretches of it. */
interface Shape {
  around: 'rise' | 'fall' | 'dip'
  delayMs: number
  spreadMs: number
}

const SHAPES = {
  onset: { around: 'rise', delayMs: -LEAD_MS, spreadMs: 40 },
  nearOnset: { around: 'rise', delayMs: -LEAD_MS, spreadMs: 250 },
  beforeOnset: { around: 'rise', delayMs: -500, spreadMs: 400 },
  wordEnd: { around: 'fall', delayMs: -110, spreadMs: 100 },
  linger: { around: 'fall', delayMs: LINGER_MS - LEAD_MS, spreadMs: 200 },
  longLinger: { around: 'fall', delayMs: 700, spreadMs: 600 },
  pause: { around: 'dip', delayMs: -30, spreadMs: 50 },
  nearPause: { around: 'dip', delayMs: -60, spreadMs: 250 },
} satisfies Record<string, Shape>

export type Landmark = keyof typeof SHAPES

/** A logit maps to a speech level by a wide sigmoid centred below 0, to keep faint speech under music. */
const SPEECH_LEVEL = { centreLogit: -3.5, width: 3 }
/** A rise or a fall is measured by comparing this many steps before and after it. */
const WINDOW = { rise: 6, fall: 14 }
/** A dip is measured against the speech on each side, which counts for this much less with each step. */
const DIP_DECAY = 0.995
/** Weaker edges are the detector's noise. */
const MIN_STRENGTH = 1e-4

/** A density is compared with its mean this many steps to each side. */
const NEARBY_STEPS = 100
/** The share of a density's overall mean that is added everywhere. */
const FLOOR_SHARE = 0.03

/** Favours clear edges over faint ones. */
const toStrength = (contrast: number): number => (contrast > 0 ? contrast * Math.sqrt(contrast) : 0)

function findEdges(levels: Float32Array, kind: 'rise' | 'fall', into: Float32Array): void {
  const window = WINDOW[kind]
  const scale = (kind === 'rise' ? 1 : -1) / window
  const levelAt = (step: number): number => (step >= 0 && step < levels.length ? (levels[step] ?? 0) : 0)
  let change = 0
  for (let step = 0; step < window; step++) change += levelAt(step)
  for (let step = 0; step < levels.length; step++) {
    // The detector starts afresh with each piece. In music its level jumps there, which is no edge.
    const seam = Math.round(step / PIECE_STEPS) * PIECE_STEPS
    const overlap = seam > 0 ? Math.max(0, window - Math.abs(step - seam)) : 0
    const jump = overlap && overlap * (levelAt(seam) - levelAt(seam - 1))
    into[step] = toStrength(scale * (change - jump))
    change += levelAt(step + window) - 2 * levelAt(step) + levelAt(step - window)
  }
}

function findDips(levels: Float32Array, into: Float32Array): void {
  for (let step = 0, before = 0; step < levels.length; step++)
    into[step] = before = Math.max(levels[step] ?? 0, before * DIP_DECAY)
  for (let step = levels.length - 1, after = 0; step >= 0; step--) {
    const level = levels[step] ?? 0
    after = Math.max(level, after * DIP_DECAY)
    into[step] = toStrength(Math.min(into[step] ?? 0, after) - level)
  }
}

function toDensity(strengths: Float32Array, { delayMs, spreadMs }: Shape): Float32Array {
  const reach = Math.ceil((3 * spreadMs + Math.abs(delayMs)) / STEP_MS)
  const bell = Float32Array.from({ length: 2 * reach + 1 }, (_, index) =>
    Math.exp(-0.5 * (((index - reach) * STEP_MS - delayMs) / spreadMs) ** 2),
  )
  const density = new Float32Array(strengths.length)
  for (let step = 0; step < strengths.length; step++) {
    const strength = strengths[step] ?? 0
    if (strength < MIN_STRENGTH) continue
    const first = step - reach
    const last = Math.min(bell.length, density.length - first)
    for (let index = Math.max(0, -first); index < last; index++)
      density[first + index] = (density[first + index] ?? 0) + strength * (bell[index] ?? 0)
  }
  return density
}

/**
 * Divides a density by its mean nearby, so that a faint edge in a song counts as a clear one does in talk. Where
 * there are no edges at all, it comes out flat.
 */
function normalise(density: Float32Array, sums: Float64Array): Float32Array {
  const steps = density.length
  for (let step = 0; step < steps; step++) sums[step + 1] = (sums[step] ?? 0) + (density[step] ?? 0)
  const floor = (FLOOR_SHARE * (sums[steps] ?? 0)) / steps || 1
  for (let step = 0; step < steps; step++) {
    const from = Math.max(0, step - NEARBY_STEPS)
    const to = Math.min(steps, step + NEARBY_STEPS)
    const mean = ((sums[to] ?? 0) - (sums[from] ?? 0)) / (to - from)
    density[step] = ((density[step] ?? 0) + floor) / (mean + floor)
  }
  return density
}

export function findLandmarks(map: SpeechMap): Record<Landmark, Float32Array> {
  const levels = toLevels(map, SPEECH_LEVEL)
  const strengths = new Float32Array(levels.length)
  const sums = new Float64Array(levels.length + 1)
  let held: Shape['around'] | undefined
  const densityOf = (shape: Shape): Float32Array => {
    if (shape.around === 'dip' && held !== 'dip') findDips(levels, strengths)
    if (shape.around !== 'dip' && held !== shape.around) findEdges(levels, shape.around, strengths)
    held = shape.around
    return normalise(toDensity(strengths, shape), sums)
  }
  return {
    onset: densityOf(SHAPES.onset),
    nearOnset: densityOf(SHAPES.nearOnset),
    beforeOnset: densityOf(SHAPES.beforeOnset),
    wordEnd: densityOf(SHAPES.wordEnd),
    linger: densityOf(SHAPES.linger),
    longLinger: densityOf(SHAPES.longLinger),
    pause: densityOf(SHAPES.pause),
    nearPause: densityOf(SHAPES.nearPause),
  }
}
