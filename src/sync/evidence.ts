// Scores how well a phrase fits at each position in the audio. Scores are log-likelihood ratios against a random
// position, so they can be summed and compared with the cost of a cut.
import type { TimeSpan } from '../subtitles/model.ts'
import { findLandmarks, type Landmark } from './landmarks.ts'
import type { Opening, Phrase } from './phrases.ts'
import { type SpeechMap, speechSpans, toLevels } from './speech-map.ts'
import { type Shares, type Style, STYLES } from './styles.ts'

/** How much of a step counts as speech, when adding up the speech inside a phrase. */
const SPOKEN_LEVEL = { centreLogit: -0.5, width: 1 }
/** The standard deviation of that amount: a share of what the text should take, and a number of steps. */
const AMOUNT_SPREAD = { share: 0.15, steps: 6 }
/** Its likelihood is a bell curve on this floor, since text may be condensed, sung or never spoken. */
const AMOUNT_FLOOR = 0.3
/** The likelihood of a random place, roughly. `measureChance` corrects it for each phrase. */
const USUAL_AMOUNT = 0.85
/** The score for each distance from the expected amount, in sixteenths of a deviation. */
const BINS_PER_DEVIATION = 16
const AMOUNT_SCORES = Float32Array.from({ length: 4 * BINS_PER_DEVIATION }, (_, bin) =>
  Math.log((AMOUNT_FLOOR + Math.exp(-0.5 * ((bin + 0.5) / BINS_PER_DEVIATION) ** 2)) / USUAL_AMOUNT),
)
/** The floor for one phrase's score, since any cue may be a sign or a lyric. */
export const WORST_SCORE = -3.5
/** The score of a phrase that starts outside the audio. */
export const OUTSIDE_SCORE = -2.5

type Edge = Opening | 'end'

/** A weighted sum of densities, on top of a share that is the same everywhere. */
interface Mixture {
  flat: number
  parts: { share: number; density: Float32Array }[]
}

export interface Evidence {
  steps: number
  /** From the first speech to the last. */
  spoken: TimeSpan
  /** For each style, where its edges fall. */
  styles: Record<Edge, Mixture>[]
  /** For each step, the score of an edge there if the style is not known. */
  edgeScores: Record<Edge, Float32Array>
  /** Prefix sums of the speech level. */
  speechSums: Float64Array
}

function byEdge<T>(create: (edge: Edge) => T): Record<Edge, T> {
  return {
    afterGap: create('afterGap'),
    afterClause: create('afterClause'),
    midClause: create('midClause'),
    end: create('end'),
  }
}

/** The mixture for an edge, averaged over `styles`. */
function mix(landmarks: Record<Landmark, Float32Array>, styles: Style[], edge: Edge): Mixture {
  const shareOf = ({ start, joint, end, midClause }: Style, name: Landmark): number => {
    const shares: Shares = { afterGap: start, afterClause: joint, midClause: joint, end }[edge]
    return (shares[name] ?? 0) * (edge === 'midClause' ? midClause : 1)
  }
  const parts = Object.entries(landmarks)
    .map(([name, density]) => ({
      share: styles.reduce((total, style) => total + shareOf(style, name as Landmark), 0) / styles.length,
      density,
    }))
    .filter(({ share }) => share > 0)
  return { flat: parts.reduce((left, { share }) => left - share, 1), parts }
}

export function densityAt({ flat, parts }: Mixture, step: number): number {
  let total = flat
  for (const { share, density } of parts) total += share * (density[step] ?? 0)
  return total
}

function toScores({ flat, parts }: Mixture, steps: number): Float32Array {
  const scores = new Float32Array(steps).fill(flat)
  for (const { share, density } of parts)
    for (let step = 0; step < steps; step++) scores[step] = (scores[step] ?? 0) + share * (density[step] ?? 0)
  for (let step = 0; step < steps; step++) scores[step] = Math.log(scores[step] ?? 1)
  return scores
}

function runningSums(levels: Float32Array): Float64Array {
  const sums = new Float64Array(levels.length + 1)
  for (let step = 0; step < levels.length; step++) sums[step + 1] = (sums[step] ?? 0) + (levels[step] ?? 0)
  return sums
}

export function gatherEvidence(map: SpeechMap): Evidence {
  const landmarks = findLandmarks(map)
  const spans = speechSpans(map)
  return {
    steps: map.length,
    spoken: { startMs: spans[0]?.startMs ?? 0, endMs: spans.at(-1)?.endMs ?? 0 },
    styles: STYLES.map((style) => byEdge((edge) => mix(landmarks, [style], edge))),
    edgeScores: byEdge((edge) => toScores(mix(landmarks, STYLES, edge), map.length)),
    speechSums: runningSums(toLevels(map, SPOKEN_LEVEL)),
  }
}

const binsPerStep = ({ expected }: Phrase): number =>
  BINS_PER_DEVIATION / Math.sqrt((AMOUNT_SPREAD.share * expected) ** 2 + AMOUNT_SPREAD.steps ** 2)

const scoreAmount = (bins: number): number =>
  AMOUNT_SCORES[Math.min(AMOUNT_SCORES.length - 1, Math.abs(bins) | 0)] ?? 0

/** How many steps of speech a phrase holds if it starts at the step `at`. */
export function speechInside({ steps, speechSums }: Evidence, { start, end }: Phrase, at: number): number {
  const sumAt = (step: number): number => speechSums[Math.max(0, Math.min(steps, step))] ?? 0
  return sumAt(at + end - start) - sumAt(at)
}

/** Scores that against what its text should take. */
export function scoreSpeech(evidence: Evidence, phrase: Phrase, at: number): number {
  return scoreAmount((speechInside(evidence, phrase, at) - phrase.expected) * binsPerStep(phrase))
}

/** Fills `scores` with the phrase's score, in any style, at the shifts `first`, `first + stride`, and so on. */
export function scoreShifts(
  { steps, edgeScores, speechSums }: Evidence,
  phrase: Phrase,
  first: number,
  stride: number,
  scores: Float32Array,
): void {
  const { start, endWeight, expected } = phrase
  const openings = edgeScores[phrase.opening]
  const endings = edgeScores.end
  const length = phrase.end - start
  const scale = binsPerStep(phrase)
  const from = Math.min(scores.length, Math.max(0, Math.ceil((-start - first) / stride)))
  const to = Math.max(from, Math.min(scores.length, Math.ceil((steps - start - first) / stride)))
  scores.fill(OUTSIDE_SCORE, 0, from).fill(OUTSIDE_SCORE, to)
  for (let index = from, at = start + first + from * stride; index < to; index++, at += stride) {
    // `scoreSpeech`, written out because this is the search's inner loop.
    const inside = (speechSums[Math.min(steps, at + length)] ?? 0) - (speechSums[at] ?? 0)
    const speech = scoreAmount((inside - expected) * scale)
    const score = (openings[at] ?? 0) + endWeight * (endings[Math.min(steps - 1, at + length)] ?? 0) + speech
    scores[index] = score > WORST_SCORE ? score : WORST_SCORE
  }
}
