// Weighs a path that the search found against chance. The search always finds something.
import { type Evidence, type Probe, scoreShifts } from './evidence.ts'
import { type Run, UNMATCHED_COST } from './search.ts'

/** Scores count in full for careful captions, and less for loose ones or for a detector that struggles. */
const TRUSTS = [1, 0.5, 0.25] as const
const MAX_SAMPLES = 1500
/** Shifts within this many steps share the peak, and are no sample of chance. */
const PEAK_STEPS = 24

export interface Support {
  /** The trust under which the path is most likely. */
  trust: number
  /** For each cue: the log-odds of its place against a random one, under that trust. */
  byCue: Float64Array
  /** The sum of `byCue`, with a flat price for each unmatched stretch. */
  total: number
  /** Stretches of cues that match no speech where the path puts them. */
  unmatched: { first: number; last: number }[]
  /** Standard deviations by which the path beats the same cues slid round the audio as a whole. */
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

function addUp(byCue: Float64Array): Pick<Support, 'total' | 'unmatched'> {
  let matched: Pick<Support, 'total' | 'unmatched'> = { total: 0, unmatched: [] }
  let best = { ...matched, first: 0 }
  byCue.forEach((odds, index) => {
    if (matched.total > best.total) best = { ...matched, first: index }
    matched = { ...matched, total: matched.total + odds }
    const skipping = best.total - UNMATCHED_COST - 4
    if (skipping > matched.total)
      matched = { total: skipping, unmatched: [...best.unmatched, { first: best.first, last: index }] }
  })
  return matched
}

export function weighPath(evidence: Evidence, probes: Probe[], runs: Run[]): Support {
  const stride = Math.max(3, Math.ceil(evidence.steps / MAX_SAMPLES))
  const samples = Math.floor(evidence.steps / stride)
  const scores = new Float32Array(samples)
  const own = new Float32Array(1)
  const slid = new Float64Array(samples)
  const odds = TRUSTS.map((trust) => ({ trust, byCue: new Float64Array(probes.length) }))
  let actual = 0

  probes.forEach((probe, index) => {
    if (!probe.isSpeech) return
    const shift = shiftOfCue(runs, index)
    const place = Math.floor((probe.start + shift) / stride)
    scoreShifts(evidence, probe, shift, 1, own)
    scoreShifts(evidence, probe, shift - place * stride, stride, scores)
    const score = own[0] ?? 0
    actual += score
    let [full, half, quarter] = [0, 0, 0]
    for (
      let sample = 0, turn = ((-place % samples) + samples) % samples;
      sample < samples;
      sample++, turn++
    ) {
      const value = scores[sample] ?? 0
      const root = Math.exp(value / 4)
      quarter += root
      half += root * root
      full += root * root * root * root
      slid[turn % samples] = (slid[turn % samples] ?? 0) + value
    }
    const means = [full / samples, half / samples, quarter / samples]
    odds.forEach(({ trust, byCue }, which) => (byCue[index] = trust * score - Math.log(means[which] ?? 1)))
  })

  const skipped = Math.ceil(PEAK_STEPS / stride)
  const chance = slid.subarray(skipped, samples - skipped + 1)
  const mean = sum(chance) / chance.length
  const spread = Math.sqrt(sum(chance.map((value) => (value - mean) ** 2)) / chance.length)
  const best = odds
    .map((option) => ({ ...option, ...addUp(option.byCue) }))
    .reduce((a, b) => (b.total > a.total ? b : a))
  return { ...best, deviations: spread > 0 ? (actual - mean) / spread : 0 }
}
