// How well a cue fits at each place in the audio. Scores are log-likelihood ratios against a cue put
// anywhere at random, so that they can be added up and weighed against the odds of a cut.
import { type SpeechMap, toLogit } from './speech-map.ts'

/** How the starts or the ends of cues lie to those of speech. Lengths are in the detector's steps. */
interface EdgeShape {
  /** 1 where speech starts, -1 where it stops. */
  direction: number
  /** An edge is the difference between this much audio before and after. */
  window: number
  /** Most cues are this close to their edge, and the rest within `loose`. */
  tight: number
  loose: number
  delay: number
  /** The share of cues that meet no edge at all. */
  stray: number
}

// The numbers were fitted for the likelihood of correct timings on recorded speech, then loosened,
// most of all for endings, where captioners' habits differ widely.
const ONSET: EdgeShape = { direction: 1, window: 6, tight: 2, loose: 8, delay: 0, stray: 0.1 }
const ENDING: EdgeShape = { direction: -1, window: 12, tight: 5, loose: 10, delay: 11, stray: 0.22 }
const LOOSE_SHARE = 0.3
/** The three kinds of evidence overlap, so each edge counts a little less than it would alone. */
const EDGE_WEIGHT = 0.9
const SPEECH_WEIGHT = 2.4
/** A cue stays up after its speech, so only its first part is expected to hold some. */
const SPOKEN_SHARE = 0.7
/** No single cue, which may be a sign or a lyric, can count against a place by more than this. */
const WORST_SCORE = -3.5
const OUTSIDE_SCORE = -2.5

/** A cue in the detector's steps. */
export interface Probe {
  start: number
  end: number
  isSpeech: boolean
  /** An end that only makes way for the next cue says little. */
  endWeight: number
}

export interface Evidence {
  steps: number
  /** By step: that a cue starts here. */
  onsets: Float32Array
  /** The same, for a captioner who is never exact. */
  looseOnsets: Float32Array
  /** By step: that a cue ends here. */
  endings: Float32Array
  /** Running sum of speech. */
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

/** `strength` is room to work in. */
function scoreEdges(
  sums: Float64Array,
  strength: Float32Array,
  { direction, window, tight, loose, delay, stray }: EdgeShape,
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
    density[step] = EDGE_WEIGHT * Math.log(stray + ((1 - stray) * (density[step] ?? 0)) / average)
  return density
}

export function gatherEvidence(map: SpeechMap): Evidence {
  // The detector's own threshold would throw away the faint signs of speech under music.
  const levels = Float32Array.from(
    { length: 256 },
    (_, byte) => 1 / (1 + Math.exp(-(toLogit(byte) + 2.5) / 1.5)),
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

/** Writes the cue's score at `count` shifts, `stride` steps apart from `first` on, into `scores`. */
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
    const heard = (speechSums[until] ?? 0) - (speechSums[at] ?? 0) - meanSpeech * (until - at)
    const score =
      (onsets[at] ?? 0) + endWeight * (endings[Math.min(steps - 1, at + length)] ?? 0) + inside * heard
    scores[index] = score > WORST_SCORE ? score : WORST_SCORE
  }
}
