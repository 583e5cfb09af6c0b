// Weighs a path against chance. The search always returns its best path, even for unrelated audio.
import { type Evidence, type Probe, scoreShifts } from './evidence.ts'
import { type Run, UNMATCHED_COST } from './search.ts'

/**
 * The factors on the scores that are tried: 1 suits careful captions, and less suits loose captions or noisy
 * audio. The loop in `weighPath` depends on these exact values.
 */
const TRUSTS = [1, 0.5, 0.25] as const
/** Chance is estimated from up to this many positions in the audio, at least `MIN_STRIDE` steps apart. */
const MAX_SAMPLES = 1500
const MIN_STRIDE = 3
/** An unmatched stretch costs a little more here than in the search, which also charges for each cue. */
const UNMATCHED_STRETCH_EXTRA = 4
/** Shifts within this many steps of the path are part of its peak, so they are not samples of chance. */
const PEAK_STEPS = 24

export interface Support {
  /** The trust under which the path is most likely. */
  trust: number
  /** For each cue, the log-odds of its position against a random one, under that trust. */
  byCue: Float64Array
  /** The sum of `byCue`, with a flat cost in place of each unmatched stretch. */
  total: number
  /** Stretches of cues that match no speech where the path puts them. */
  unmatched: { first: number; last: number }[]
  /** How many standard deviations the path scores above the same path at other offsets in the audio. */
  deviations: number
}

function shiftOfCue(runs: Run[], index: number): number {
  return runs.findLast(({ first }) => first <= index)?.shift ?? 0
}

export function sum(values: Iterable<number>): number {
  let total = 0
  for (const value of values) total += value
  return total
}

/** Sums the log-odds, and skips each stretch of cues that costs less to declare unmatched. */
function addUp(byCue: Float64Array): Pick<Support, 'total' | 'unmatched'> {
  let matched: Pick<Support, 'total' | 'unmatched'> = { total: 0, unmatched: [] }
  let best = { ...matched, first: 0 }
  byCue.forEach((odds, index) => {
    if (matched.total > best.total) best = { ...matched, first: index }
    matched = { ...matched, total: matched.total + odds }
    const skipping = best.total - UNMATCHED_COST - UNMATCHED_STRETCH_EXTRA
    if (skipping > matched.total)
      matched = { total: skipping, unmatched: [...best.unmatched, { first: best.first, last: index }] }
  })
  return matched
}

export function weighPath(evidence: Evidence, probes: Probe[], runs: Run[]): Support {
  const stride = Math.max(MIN_STRIDE, Math.ceil(evidence.steps / MAX_SAMPLES))
  const samples = Math.floor(evidence.steps / stride)
  const scores = new Float32Array(samples)
  const ownScore = new Float32Array(1)
  // The total score of all cues at each offset from the path, wrapping round at the end of the audio.
  const totalsByOffset = new Float64Array(samples)
  const odds = TRUSTS.map((trust) => ({ trust, byCue: new Float64Array(probes.length) }))
  let actual = 0

  probes.forEach((probe, index) => {
    if (!probe.isSpeech) return
    const shift = shiftOfCue(runs, index)
    const place = Math.floor((probe.start + shift) / stride)
    scoreShifts(evidence, probe, shift, 1, ownScore)
    scoreShifts(evidence, probe, shift - place * stride, stride, scores)
    const score = ownScore[0] ?? 0
    actual += score
    // The sums of exp(trust * score) for the three trusts, with one call of exp for each sample.
    let full = 0
    let half = 0
    let quarter = 0
    for (
      let sample = 0, offset = ((-place % samples) + samples) % samples;
      sample < samples;
      sample++, offset++
    ) {
      const value = scores[sample] ?? 0
      const root = Math.exp(value / 4)
      quarter += root
      half += root * root
      full += root * root * root * root
      totalsByOffset[offset % samples] = (totalsByOffset[offset % samples] ?? 0) + value
    }
    const means = [full / samples, half / samples, quarter / samples]
    odds.forEach(({ trust, byCue }, which) => (byCue[index] = trust * score - Math.log(means[which] ?? 1)))
  })

  const skipped = Math.ceil(PEAK_STEPS / stride)
  const chance = totalsByOffset.subarray(skipped, samples - skipped + 1)
  const mean = sum(chance) / chance.length
  const spread = Math.sqrt(sum(chance.map((value) => (value - mean) ** 2)) / chance.length)
  const best = odds
    .map((option) => ({ ...option, ...addUp(option.byCue) }))
    .reduce((a, b) => (b.total > a.total ? b : a))
  return { ...best, deviations: spread > 0 ? (actual - mean) / spread : 0 }
}
