// Aligns cues with a speech map, or declines.
import { formatClock } from '../subtitles/clock.ts'
import { byStart } from '../subtitles/cues.ts'
import type { TimeSpan } from '../subtitles/model.ts'
import { STEP_MS } from './batch-shape.ts'
import { type Correction, NO_CORRECTION } from './correction.ts'
import { type Evidence, gatherEvidence, speechInside } from './evidence.ts'
import { findFits, type Fit } from './fit.ts'
import { judge } from './judge.ts'
import { sum } from './log-odds.ts'
import type { TimedCue } from './phrases.ts'
import { INCONCLUSIVE, isInconclusive, MISMATCH } from './refusals.ts'
import { type SpeechMap, spokenMs } from './speech-map.ts'
import { addUp } from './support.ts'

export interface AlignmentInput {
  map: SpeechMap
  cues: TimedCue[]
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

/** The confidence falls from 0.5 to 0 as a fit comes this many log-odds short. */
const CONFIDENCE_SCALE = 5
/** The confidence reported for a fit that has enough evidence but is declined for another reason. */
const DECLINED_CONFIDENCE = 0.49
const MIN_SPEECH_MS = 1000
/** Audio that is shorter than this share of the subtitle may have been cut off. */
const CUT_OFF_SHARE = 0.8
/** A fit is declined if more than this share of the phrases speak against it. */
const MAX_UNMATCHED_SHARE = 0.5
/** A phrase with less than this share of its speech may be sung, so it spoils no fit. But it is worth a look. */
const SILENT = { share: 0.05, odds: -1.5 }

function toConfidence(surplus: number): number {
  const odds = Math.max(0, surplus + CONFIDENCE_SCALE)
  return Math.floor((100 * odds) / (odds + CONFIDENCE_SCALE)) / 100
}

function decline(declined: string, confidence = 0): Alignment {
  const capped = Math.min(confidence, DECLINED_CONFIDENCE)
  return { correction: NO_CORRECTION, confidence: capped, declined, doubtful: [] }
}

/** A remark to append to a reason for declining, if the audio is much shorter than the subtitle. */
function describeCutOff(audioMs: number, subtitleMs: number): string {
  if (audioMs >= CUT_OFF_SHARE * subtitleMs) return ''
  const clock = (ms: number): string => formatClock(ms, '.').slice(0, -4)
  return ` (the audio ends at ${clock(audioMs)} and the subtitle at ${clock(subtitleMs)}, so the media may be cut off)`
}

function unmatchedShare({ runs, phrases }: Fit): number {
  const stretches = runs.flatMap(({ byPhrase }) => addUp(byPhrase).unmatched)
  return sum(stretches.map(({ first, last }) => last - first + 1)) / phrases.length
}

function findDoubtful(evidence: Evidence, cues: TimedCue[], { runs, phrases }: Fit): TimeSpan[] {
  return runs.flatMap(({ first: offset, shift, byPhrase }) => {
    const odds = byPhrase.map((value, index) => {
      const phrase = phrases[offset + index]
      const isSilent =
        phrase &&
        speechInside(evidence, phrase, phrase.start + Math.round(shift)) < SILENT.share * phrase.expected
      return isSilent ? Math.min(value, SILENT.odds) : value
    })
    return addUp(odds).unmatched.map(({ first, last }) => ({
      startMs: cues[phrases[offset + first]?.firstCue ?? 0]?.startMs ?? 0,
      endMs: cues[phrases[offset + last]?.lastCue ?? 0]?.endMs ?? 0,
    }))
  })
}

/** Finds the correction that puts the cues in time with the speech, or declines. */
export function align({ map, cues: unordered }: AlignmentInput): Alignment {
  const cues = unordered.toSorted(byStart)
  if (cues.filter(({ isSpeech }) => isSpeech).length < 2) return decline(INCONCLUSIVE.fewCues)
  if (spokenMs(map) < MIN_SPEECH_MS) return decline(INCONCLUSIVE.noSpeech)

  const evidence = gatherEvidence(map)
  const { fit, correction, surplus, declined } = judge(evidence, cues, findFits(evidence, cues))
  const confidence = toConfidence(surplus)
  const cutOff = describeCutOff(map.length * STEP_MS, cues.at(-1)?.endMs ?? 0)
  if (declined !== undefined)
    return decline(isInconclusive(declined) ? declined : declined + cutOff, confidence)
  if (unmatchedShare(fit) > MAX_UNMATCHED_SHARE) return decline(MISMATCH.partFits + cutOff, confidence)
  return { correction, confidence, doubtful: findDoubtful(evidence, cues, fit) }
}
