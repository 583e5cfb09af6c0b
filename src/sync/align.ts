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
  /** Changes nothing where the subtitle is in time, and where we decline. */
  correction: Correction
  /** From 0 to 1. Below 0.5 we decline. */
  confidence: number
  /** Why no correction can be trusted. */
  declined?: string
  /** Cues, on the subtitle's own timeline, that match no speech where the correction puts them. */
  doubtful: TimeSpan[]
}

/** The detector hears speech some 25 ms late, and captioners bring a cue up some 60 ms early. */
const LEAD_MS = 85
/** Log-odds. About one wrong subtitle in 300 reaches this on a short clip, and fewer on a long one. */
const ENOUGH_EVIDENCE = 5
/** Nobody sees a smaller error, and captioners' habits differ by as much. */
const UNNOTICED_MS = 150
const REFINED_STEPS = 8

/** The offset at which the starts of a run's cues meet onsets best, between the detector's steps. */
function refine(evidence: Evidence, starts: number[], trust: number): { steps: number; spread: number } {
  const nudges = Array.from({ length: 2 * REFINED_STEPS + 1 }, (_, index) => index - REFINED_STEPS)
  const [exact = [], loose = []] = [evidence.onsets, evidence.looseOnsets].map((onsets) =>
    nudges.map((nudge) => sum(starts.map((start) => onsets[start + nudge] ?? -2))),
  )
  // Going by the exact shape, loosely timed cues would be put where a few of them happen to fit.
  const scores = Math.max(...loose) > Math.max(...exact) - 0.05 * starts.length ? loose : exact
  const top = Math.max(...scores)
  // With many cues the peak is narrower than a step. Flattened, its neighbours tell where between them it is.
  const weights = scores.map((score) =>
    Math.exp((score - top) * Math.min(trust, (scores === exact ? 15 : 100) / starts.length)),
  )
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
    // The part of a file before its first cut is often in time, and then stays as it is.
    if (rate === 1 && Math.abs(offsetMs) < LEAD_MS) offsetMs = 0

    const [before, cue] = [cues[first - 1], cues[first]]
    const startMs = cue?.startMs ?? 0
    offsetMs = Math.max(offsetMs, Math.ceil(lastStartMs - startMs * rate))
    lastStartMs = (cues[end - 1]?.startMs ?? 0) * rate + offsetMs
    // In the middle of the pause, so that a cue that is retimed a little stays on its side of the cut.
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
  // Neighbouring cues share their luck, which only full trust drowns out. Sliding them together shows it.
  const slid = Math.max(0, support.deviations) ** 2 / 2 - 4
  return Math.min(support.total, slid) - cost
}

function decline(declined: string, confidence = 0): Alignment {
  return { correction: NO_CORRECTION, confidence, declined, doubtful: [] }
}

/** Finds the correction that puts the cues in time with the speech, or declines. */
export function align({ map, cues: unordered, leadMs = LEAD_MS }: AlignmentInput): Alignment {
  const cues = unordered.toSorted(byStart)
  if (cues.filter(({ isSpeech }) => isSpeech).length < 2)
    return decline('the subtitle has too few spoken cues to go by')
  if (sum(speechSpans(map).map(({ startMs, endMs }) => endMs - startMs)) < 1000)
    return decline('no speech was heard')

  const [heardMs, lastMs] = [map.length * STEP_MS, cues.at(-1)?.endMs ?? 0]
  const clock = (ms: number): string => formatClock(ms, '.').slice(0, -4)
  const cutOff =
    heardMs < 0.8 * lastMs
      ? ` (the audio ends at ${clock(heardMs)} and the subtitle at ${clock(lastMs)}, so the media may be cut off)`
      : ''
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
  if (fit.runs.length === 1 && fit.support.unmatched.length === 0 && fit.margin < 1.5)
    return decline('two different offsets fit the speech about equally well', 0.49)
  const correction = toCorrection(evidence, cues, fit, leadMs)
  const { unmatched } = fit.support
  if (sum(unmatched.map(({ first, last }) => last - first + 1)) > cues.length / 3) {
    return decline(`over a third of the cues match no speech under any timing${cutOff}`, 0.49)
  }
  const doubtful = unmatched.map(({ first, last }) => ({
    startMs: cues[first]?.startMs ?? 0,
    endMs: cues[last]?.endMs ?? 0,
  }))
  return { correction, confidence, doubtful }
}
