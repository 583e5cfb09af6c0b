// Weighs phrases at one shift against chance. The search always returns its best path, even for unrelated audio.
import { STEP_MS } from './batch-shape.ts'
import { densityAt, type Evidence, OUTSIDE_SCORE, scoreShifts, scoreSpeech, WORST_SCORE } from './evidence.ts'
import { sum } from './log-odds.ts'
import type { Phrase } from './phrases.ts'
import { STYLES } from './styles.ts'

/** The chance that a phrase is in another style than the one before, as in a programme of several clips. */
const STYLE_CHANGE = 0.02
/** How much rarer a length of whole seconds is in an exact style. */
const ROUND_IF_EXACT = 0.3
/** Chance is measured at this many places around a phrase, this many steps apart. */
const NEARBY = { places: 240, stride: Math.round(160 / STEP_MS) }
/** The floor for that, so that a phrase that fits nowhere near does not count for a fit. */
const LEAST_CHANCE = -1.5
/** A stretch of phrases may match no speech, such as a captioned song, at this cost however long it is. */
const UNMATCHED_STRETCH_COST = 12

/** Indexes of phrases. */
interface Stretch {
  first: number
  last: number
}

/**
 * For each phrase, the log of the odds that it would get on average near where `shift` puts it. Lively talk
 * suits any cue, so only what a phrase scores above that is evidence.
 */
export function measureChance(evidence: Evidence, phrases: Phrase[], shift: number): Float64Array {
  const scores = new Float32Array(NEARBY.places)
  const reach = (NEARBY.places * NEARBY.stride) / 2
  return Float64Array.from(phrases, (phrase) => {
    const first = Math.max(-phrase.start, Math.min(shift, evidence.steps - phrase.start - reach) - reach)
    scoreShifts(evidence, phrase, first, NEARBY.stride, scores)
    const places = Math.min(NEARBY.places, Math.ceil((evidence.steps - phrase.start - first) / NEARBY.stride))
    let total = 0
    for (let index = 0; index < places; index++) total += Math.exp(scores[index] ?? 0)
    return Math.max(LEAST_CHANCE, Math.log(total / places))
  })
}

function favourLooseStyles(beliefs: Float64Array): void {
  const favoured = beliefs.map((belief, which) => belief * (STYLES[which]?.isLoose ? 1 : ROUND_IF_EXACT))
  const total = sum(favoured)
  beliefs.set(favoured.map((belief) => belief / total))
}

/**
 * For each phrase, the log-odds of its place against chance. The style is hidden, so this is the forward
 * algorithm: each phrase is judged by the styles that explain those before it.
 */
export function weighPhrases(
  evidence: Evidence,
  phrases: Phrase[],
  shift: number,
  chance: Float64Array,
): Float64Array {
  const { steps, styles } = evidence
  const beliefs = new Float64Array(styles.length).fill(1 / styles.length)
  const worst = Math.exp(WORST_SCORE)
  const odds = new Float64Array(phrases.length).fill(OUTSIDE_SCORE)
  phrases.forEach((phrase, index) => {
    const at = phrase.start + shift
    if (at < 0 || at >= steps) return
    const end = Math.min(steps - 1, phrase.end + shift)
    const speech = Math.exp(scoreSpeech(evidence, phrase, at) - (chance[index] ?? 0))
    if (phrase.isRound) favourLooseStyles(beliefs)
    let total = 0
    styles.forEach((style, which) => {
      const ending = phrase.endWeight === 0 ? 1 : densityAt(style.end, end) ** phrase.endWeight
      const likelihood = Math.max(
        worst,
        densityAt(style[phrase.opening], at) * ending * (STYLES[which]?.isSung ? 1 : speech),
      )
      total += beliefs[which] = (beliefs[which] ?? 0) * likelihood
    })
    for (let which = 0; which < beliefs.length; which++)
      beliefs[which] = ((1 - STYLE_CHANGE) * (beliefs[which] ?? 0)) / total + STYLE_CHANGE / beliefs.length
    odds[index] = Math.log(total)
  })
  return odds
}

/** Sums the log-odds, and skips each stretch of phrases that costs less to declare unmatched. */
export function addUp(odds: Float64Array): { total: number; unmatched: Stretch[] } {
  let total = 0
  let unmatched: Stretch[] = []
  const best = { total, unmatched, first: 0 }
  odds.forEach((value, index) => {
    if (total > best.total) Object.assign(best, { total, unmatched, first: index })
    total += value
    if (best.total - UNMATCHED_STRETCH_COST > total) {
      total = best.total - UNMATCHED_STRETCH_COST
      unmatched = [...best.unmatched, { first: best.first, last: index }]
    }
  })
  return { total, unmatched }
}
