// Scores how well a cue fits at each position in the audio. Scores are log-likelihood ratios against a random
// position, so they can be summed and compared with the cost of a cut.
import { type SpeechMap, toLogit } from './speech-map.ts'

/** A model of where cues start or end, relative to an edge of speech. Lengths are in detector steps. */
interface EdgeShape {
  /** 1 where speech starts, -1 where it stops. */
  direction: number
  /** An edge is measured by comparing this much audio before and after it. */
  window: number
  /** The standard deviation of the distance from the edge: `tight` for most cues, `loose` for the rest. */
  tight: number
  loose: number
  delay: number
  /** The share of cues that match no edge at all. */
  otherLanguage: number
}

// These numbers were fitted by maximum likelihood to correct timings of recorded speech, then loosened.
// Endings were loosened most, because captioners differ widely there.
const ONSET: EdgeShape = { direction: 1, window: 6, tight: 2, loose: 8, delay: 0, otherLanguage: 0.1 }
const ENDING: EdgeShape = { direction: -1, window: 12, tight: 5, loose: 10, delay: 11, otherLanguage: 0.22 }
/** The share of cues that follow `EdgeShape.loose`. */
const LOOSE_SHARE = 0.3
/** Onsets, endings and speech inside the cue are correlated, so each edge is discounted a little. */
const EDGE_WEIGHT = 0.9
const SPEECH_WEIGHT = 2.4
/** A cue stays on screen after its speech ends, so speech is expected only in this first share of it. */
const SPOKEN_SHARE = 0.7
/** The floor for one cue's score, since any cue may be a sign or a lyric. */
const WORST_SCORE = -3.5
/** The score of a cue that starts outside the audio. */
const OUTSIDE_SCORE = -2.5
/** A logit maps to a speech level by a wide sigmoid centred below 0, to keep faint speech under music. */
const SPEECH_LEVEL = { centreLogit: -2.5, width: 1.5 }

/** A cue, with its times in detector steps. */
export interface Probe {
  start: number
  end: number
  isSpeech: boolean
  /** How much the end counts. It is lower if the cue ends only because the next one starts. */
  endWeight: number
}

export interface Evidence {
  steps: number
  /** For each step, the score of a cue starting there. */
  onsets: Float32Array
  /** The same, for loosely timed cues. */
  looseOnsets: Float32Array
  /** For each step, the score of a cue ending there. */
  endings: Float32Array
  /** Prefix sums of the speech level. */
  speechSums: Float64Array
  meanSpeech: number
}

function runningSums(values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length + 1)
  for (let index = 0; index < values.length; index++)
    sums[index + 1] = (sums[index] ?? 0) + (values[index] ?? 0)
  return sums
}

/** Adds `share` of `values`, blurred by a bell curve `spread` steps wide and moved `delay` steps later. */
function addBlurred(
  into: Float32Array,
  values: Float32Array,
  share: number,
  spread: number,
  delay: number,
): void {
  const reach = Math.ceil(3 * spread)
  const bell = Float32Array.from(
    { length: 2 * reach + 1 },
    (_, index) =>
      (share * Math.exp(-0.5 * ((index - reach) / spread) ** 2)) / (spread * Math.sqrt(2 * Math.PI)),
  )
  for (let step = 0; step < values.length; step++) {
    const value = values[step] ?? 0
    if (value < 1e-4) continue
    const first = step + delay - reach
    const last = Math.min(bell.length, into.length - first)
    for (let index = Math.max(0, -first); index < last; index++)
      into[first + index] = (into[first + index] ?? 0) + value * (bell[index] ?? 0)
  }
}

/** Scores each step as the start or the end of a cue. `strength` is a scratch buffer, and is overwritten. */
function scoreEdges(
  sums: Float64Array,
  strength: Float32Array,
  { direction, window, tight, loose, delay, otherLanguage }: EdgeShape,
): Float32Array {
  const steps = sums.length - 1
  const mean = (from: number, length: number): number =>
    ((sums[Math.max(0, Math.min(steps, from + length))] ?? 0) -
      (sums[Math.max(0, Math.min(steps, from))] ?? 0)) /
    length
  for (let step = 0; step < steps; step++) {
    const rise = direction * (mean(step, window) - mean(step - window, window))
    strength[step] = rise > 0 ? rise * Math.sqrt(rise) : 0
  }
  const density = new Float32Array(steps)
  addBlurred(density, strength, 1 - LOOSE_SHARE, tight, delay)
  addBlurred(density, strength, LOOSE_SHARE, loose, delay)
  const average = density.reduce((sum, value) => sum + value, 0) / steps || 1
  for (let step = 0; step < steps; step++)
    density[step] =
      EDGE_WEIGHT * Math.log(otherLanguage + ((1 - otherLanguage) * (density[step] ?? 0)) / average)
  return density
}

export function gatherEvidence(map: SpeechMap): Evidence {
  const levels = Float32Array.from(
    { length: 256 },
    (_, byte) => 1 / (1 + Math.exp(-(toLogit(byte) - SPEECH_LEVEL.centreLogit) / SPEECH_LEVEL.width)),
  )
  const speech = new Float32Array(map.length)
  map.forEach((byte, step) => (speech[step] = levels[byte] ?? 0))
  const sums = runningSums(speech)
  return {
    steps: map.length,
    onsets: scoreEdges(sums, speech, ONSET),
    looseOnsets: scoreEdges(sums, speech, { ...ONSET, tight: ONSET.loose }),
    endings: scoreEdges(sums, speech, ENDING),
    speechSums: sums,
    meanSpeech: (sums.at(-1) ?? 0) / map.length,
  }
}

/** Fills `scores` with the cue's score at the shifts `first`, `first + stride`, and so on. */
export function scoreShifts(
  { steps, onsets, endings, speechSums, meanSpeech }: Evidence,
  probe: Probe,
  first: number,
  stride: number,
  scores: Float32Array,
): void {
  const { start, isSpeech, endWeight } = probe
  if (!isSpeech) return void scores.fill(0)
  const length = Math.max(1, probe.end - start)
  const core = Math.max(1, Math.round(length * SPOKEN_SHARE))
  const inside = SPEECH_WEIGHT / core
  const from = Math.min(scores.length, Math.max(0, Math.ceil((-start - first) / stride)))
  const to = Math.max(from, Math.min(scores.length, Math.ceil((steps - start - first) / stride)))
  scores.fill(OUTSIDE_SCORE, 0, from).fill(OUTSIDE_SCORE, to)
  for (let index = from, at = start + first + from * stride; index < to; index++, at += stride) {
    const until = Math.min(steps, at + core)
    const excessSpeech = (speechSums[until] ?? 0) - (speechSums[at] ?? 0) - meanSpeech * (until - at)
    const score =
      (onsets[at] ?? 0) + endWeight * (endings[Math.min(steps - 1, at + length)] ?? 0) + inside * excessSpeech
    scores[index] = score > WORST_SCORE ? score : WORST_SCORE
  }
}
