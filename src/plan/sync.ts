// Decides whether a recorded sync correction still applies, or has to be measured again.
import type { SyncRecord } from '../store/sync-record.ts'
import { plainText } from '../subtitles/cues.ts'
import type { Cue } from '../subtitles/model.ts'
import { fingerprint } from '../text/fingerprint.ts'

const SAMPLED_CUES = 24
/** This many sampled cues in a row at other times mean that a part of the file was moved. */
const MOVED_RUN = 3
/** A correction still fits while this share of the sampled cues are in place, and twice as many as have moved. */
const LEAST_IN_PLACE = 1 / 3

type SyncPlan =
  /** There is no media, and there never was. */
  | { action: 'none' }
  | { action: 'apply'; record: SyncRecord }
  /** `fallback` fits the source but was measured on other media. */
  | { action: 'measure'; reason: string; fallback?: SyncRecord }
  /** A measurement is due, but the media is not here. */
  | { action: 'unavailable' }

const textFingerprint = (cue: Cue): string =>
  fingerprint(plainText(cue.content).normalize().replace(/\s+/g, ' '), 6)

export function sampleCues(cues: Cue[]): SyncRecord['cue'] {
  const size = Math.min(SAMPLED_CUES, cues.length)
  return Array.from(
    { length: size },
    (_, index) => cues[Math.round((index * (cues.length - 1)) / Math.max(1, size - 1))],
  )
    .filter((cue) => cue !== undefined)
    .map((cue) => [cue.startMs, textFingerprint(cue)])
}

/** Whether the source still has the timeline that was measured. Words may change, and so may a few times. */
function fitsTimeline({ cue: samples }: SyncRecord, cues: Cue[]): boolean {
  const textAt = new Map(cues.map((cue) => [cue.startMs, textFingerprint(cue)]))
  const texts = new Set(cues.map(textFingerprint))
  let run = 0
  let inPlace = 0
  let moved = 0
  for (const [startMs, text] of samples) {
    // On a regular grid a shift puts another cue at the same time, so the text is compared too.
    if (textAt.get(startMs) === text || (textAt.has(startMs) && !texts.has(text))) {
      inPlace++
      run = 0
    } else if (texts.has(text)) {
      moved++
      if (++run === MOVED_RUN) return false
    }
  }
  return inPlace >= 2 * moved && inPlace >= LEAST_IN_PLACE * samples.length
}

/** Whether the record of a renamed or deleted file was measured on these cues. */
export function isSameSubtitle({ cue: samples }: SyncRecord, cues: Cue[]): boolean {
  const texts = new Set(cues.map(textFingerprint))
  return samples.filter(([, text]) => texts.has(text)).length > samples.length / 2
}

/** `records` are the candidates, best first; `media` holds the fingerprint of each media file present. */
export function planSync(cues: Cue[], records: SyncRecord[], media: string[]): SyncPlan {
  const fitting = records.filter((record) => fitsTimeline(record, cues))
  const record = fitting.find((candidate) => media.length === 0 || media.includes(candidate.media))
  if (record) return { action: 'apply', record }
  if (media.length === 0) return { action: records.length > 0 ? 'unavailable' : 'none' }
  if (records.length === 0) return { action: 'measure', reason: 'it was never measured' }
  return {
    action: 'measure',
    reason: fitting.length > 0 ? 'the media changed' : 'its times changed',
    fallback: fitting[0],
  }
}
