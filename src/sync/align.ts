// Aligns cues with a speech map, and decides whether the result is reliable enough to apply.
import { formatClock } from '../subtitles/clock.ts'
import { byStart } from '../subtitles/cues.ts'
import type { TimeSpan } from '../subtitles/model.ts'
import { STEP_MS } from './batch-shape.ts'
import { type Correction, moverFor, NO_CORRECTION, type Segment } from './correction.ts'
import { type Evidence, gatherEvidence } from './evidence.ts'
import { findFit, type TimedCue, type WeighedFit } from './fit.ts'
import { type SpeechMap, speechSpans } from './speech-map.ts'
import { sum } from './support.ts'

export interface AlignmentInput {
  map: SpeechMap
  cues: TimedCue[]
  /** How long before an onset in the map a cue should start. */
  leadMs?: number
}

export interface Alignment {
  /** `NO_CORRECTION` if the subtitle is already in time, or if the alignment was declined. */
  correction: Correction
  /** From 0 to 1. Below 0.5 the alignment is declined. */
  confidence: number
  /** Why the alignment was declined. */
  declined?: string
  /** Spans of cues that match no speech even after the correction, in the subtitle's original times. */
  doubtful: TimeSpan[]
}

/** The detector reports speech about 25 ms late, and captioners show a cue about 60 ms early. */
const LEAD_MS = 85
/**
 * The log-odds needed to accept a fit. About one wrong subtitle in 300 reaches it on a short clip, and fewer
 * on a long one.
 */
const ENOUGH_EVIDENCE = 5
/** Viewers do not notice a smaller error, and captioners differ from each other by as much. */
const UNNOTICED_MS = 150
/** The confidence reported for a fit that has enough evidence but is declined for another reason. */
const DECLINED_CONFIDENCE = 0.49
const MIN_SPEECH_MS = 1000
/** The log-odds by which a single offset must beat the next best one. */
const MIN_MARGIN = 1.5
/** Audio that is shorter than this share of the subtitle may have been cut off. */
const CUT_OFF_SHARE = 0.8
/** Subtracted from the log-odds that come from `Support.deviations`. */
const DEVIATION_PENALTY = 4

/** How many steps `refine` searches on each side. */
const REFINED_STEPS = 8
/** The score of a cue that starts outside the audio. */
const OUTSIDE_ONSET_SCORE = -2
/** The exact model of onsets is used only if it beats the loose one by this much for each cue. */
const EXACT_ADVANTAGE = 0.05
/** The scores are scaled as if there were at most this many cues. */
const EFFECTIVE_CUES = { exact: 15, loose: 100 }

/**
 * Finds the small offset, in fractions of a step, at which the cues' starts best match speech onsets.
 * `spread` is its standard deviation.
 */
function refine(evidence: Evidence, starts: number[], trust: number): { steps: number; spread: number } {
  const nudges = Array.from({ length: 2 * REFINED_STEPS + 1 }, (_, index) => index - REFINED_STEPS)
  const scoreNudges = (onsets: Float32Array): number[] =>
    nudges.map((nudge) => sum(starts.map((start) => onsets[start + nudge] ?? OUTSIDE_ONSET_SCORE)))
  const exact = scoreNudges(evidence.onsets)
  const loose = scoreNudges(evidence.looseOnsets)
  // The exact model would move loosely timed cues to wherever a few of them happen to fit.
  const isLoose = Math.max(...loose) > Math.max(...exact) - EXACT_ADVANTAGE * starts.length
  const scores = isLoose ? loose : exact
  const top = Math.max(...scores)
  // With many cues the peak is narrower than a step. Flatten it, so that the average can fall between steps.
  const sharpness = Math.min(trust, EFFECTIVE_CUES[isLoose ? 'loose' : 'exact'] / starts.length)
  const weights = scores.map((score) => Math.exp((score - top) * sharpness))
  const average = (value: (nudge: number) => number): number =>
    sum(nudges.map((nudge, index) => value(nudge) * (weights[index] ?? 0))) / sum(weights)
  const steps = average((nudge) => nudge)
  return { steps, spread: Math.sqrt(average((nudge) => (nudge - steps) ** 2)) }
}

function toCorrection(
  evidence: Evidence,
  cues: TimedCue[],
  { rate, runs, probes, support }: WeighedFit,
  leadMs: number,
): Correction {
  const segments: Segment[] = []
  let lastStartMs = -Infinity
  runs.forEach(({ first, shift }, index) => {
    const end = runs[index + 1]?.first ?? cues.length
    const starts = probes.slice(first, end).flatMap(({ start, isSpeech }) => (isSpeech ? start + shift : []))
    const { steps, spread } = refine(evidence, starts, support.trust)
    let offsetMs = Math.round((shift + steps) * STEP_MS - leadMs)
    if (rate === 1 && runs.length === 1 && Math.abs(offsetMs) < UNNOTICED_MS + spread * STEP_MS) offsetMs = 0
    // The part of a file before its first cut is often in time already, and is then left alone.
    if (rate === 1 && Math.abs(offsetMs) < LEAD_MS) offsetMs = 0

    const before = cues[first - 1]
    const startMs = cues[first]?.startMs ?? 0
    // Never move a run before the last cue of the previous one.
    offsetMs = Math.max(offsetMs, Math.ceil(lastStartMs - startMs * rate))
    lastStartMs = (cues[end - 1]?.startMs ?? 0) * rate + offsetMs
    // Cut in the middle of the pause, so that a cue that is later retimed a little stays on its side.
    const fromMs = before
      ? Math.ceil((Math.max(before.startMs, before.endMs < startMs ? before.endMs : 0) + startMs) / 2)
      : 0
    if (offsetMs !== segments.at(-1)?.offsetMs) segments.push({ fromMs, offsetMs })
  })
  const correction = { rate, segments }
  const moves = cues.map(({ startMs }) => Math.abs(moverFor(correction, startMs)(startMs) - startMs))
  return moves.every((ms) => ms < UNNOTICED_MS) ? NO_CORRECTION : correction
}

/** The log-odds that the fit is real and not chance. */
function evidenceFor({ support, cost }: WeighedFit): number {
  if (support.trust === 1) return support.total - cost
  // The sum treats cues as independent, but neighbours tend to match by chance together. For a loose fit
  // that matters, so cap it by how far the fit stands out from the whole subtitle at other offsets.
  const asWhole = Math.max(0, support.deviations) ** 2 / 2 - DEVIATION_PENALTY
  return Math.min(support.total, asWhole) - cost
}

function decline(declined: string, confidence = 0): Alignment {
  return { correction: NO_CORRECTION, confidence, declined, doubtful: [] }
}

/** A remark to append to a reason for declining, if the audio is much shorter than the subtitle. */
function describeCutOff(audioMs: number, subtitleMs: number): string {
  if (audioMs >= CUT_OFF_SHARE * subtitleMs) return ''
  const clock = (ms: number): string => formatClock(ms, '.').slice(0, -4)
  return ` (the audio ends at ${clock(audioMs)} and the subtitle at ${clock(subtitleMs)}, so the media may be cut off)`
}

/** Finds the correction that puts the cues in time with the speech, or declines. */
export function align({ map, cues: unordered, leadMs = LEAD_MS }: AlignmentInput): Alignment {
  const cues = unordered.toSorted(byStart)
  if (cues.filter(({ isSpeech }) => isSpeech).length < 2)
    return decline('the subtitle has too few spoken cues to go by')
  if (sum(speechSpans(map).map(({ startMs, endMs }) => endMs - startMs)) < MIN_SPEECH_MS)
    return decline('no speech was heard')

  const cutOff = describeCutOff(map.length * STEP_MS, cues.at(-1)?.endMs ?? 0)
  const evidence = gatherEvidence(map)
  const fit = findFit(evidence, cues)
  const odds = Math.max(0, evidenceFor(fit))
  const confidence = Math.floor((100 * odds) / (odds + ENOUGH_EVIDENCE)) / 100
  if (odds < ENOUGH_EVIDENCE) {
    return decline(
      `no timing fits the speech clearly better than chance; the subtitle may belong to other media, or be too short to tell${cutOff}`,
      confidence,
    )
  }
  if (fit.runs.length === 1 && fit.support.unmatched.length === 0 && fit.margin < MIN_MARGIN)
    return decline('two different offsets fit the speech about equally well', DECLINED_CONFIDENCE)
  const correction = toCorrection(evidence, cues, fit, leadMs)
  const { unmatched } = fit.support
  if (sum(unmatched.map(({ first, last }) => last - first + 1)) > cues.length / 3) {
    return decline(`over a third of the cues match no speech under any timing${cutOff}`, DECLINED_CONFIDENCE)
  }
  const doubtful = unmatched.map(({ first, last }) => ({
    startMs: cues[first]?.startMs ?? 0,
    endMs: cues[last]?.endMs ?? 0,
  }))
  return { correction, confidence, doubtful }
}
