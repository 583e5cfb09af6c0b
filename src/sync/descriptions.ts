// A track of descriptions is timed to the pauses in the dialogue. Moved by a line's length, it fits the speech
// fairly well, so it needs a reason of its own to stay.
import { type Evidence, speechInside } from './evidence.ts'
import { sum } from './log-odds.ts'
import type { Phrase } from './phrases.ts'

/** A phrase is in a pause if less than this share of it is speech. */
const PAUSE_SHARE = 0.25
/** The share of descriptions that are. */
const IN_PAUSE = 0.9
/** The share of those that start as a line ends. */
const AFTER_LINE = 0.5
/** Chance is measured at these distances from a phrase, in steps: about 20 seconds to each side. */
const OFFSETS = Array.from({ length: 61 }, (_, index) => 20 * (index - 30))
/** The negative log of the share of subtitles that are descriptions and not named so. */
const DESCRIPTIONS_COST = 3

/** The log-odds against chance that the phrases, as they stand, were placed to avoid the speech. */
export function weighAsDescriptions(evidence: Evidence, phrases: Phrase[]): number {
  const isInAudio = (at: number): boolean => at >= 0 && at < evidence.steps
  const odds = phrases.map((phrase) => {
    const isInPause = (at: number): boolean =>
      speechInside(evidence, phrase, at) < PAUSE_SHARE * (phrase.end - phrase.start)
    if (!isInAudio(phrase.start) || !isInPause(phrase.start)) return Math.log(1 - IN_PAUSE)
    const places = OFFSETS.map((offset) => phrase.start + offset).filter(isInAudio)
    const pauseOdds = places.length / places.filter(isInPause).length
    const startOdds = 1 - AFTER_LINE + AFTER_LINE * Math.exp(evidence.edgeScores.end[phrase.start] ?? 0)
    return Math.log(1 - IN_PAUSE + IN_PAUSE * pauseOdds * startOdds)
  })
  return sum(odds) - DESCRIPTIONS_COST
}
