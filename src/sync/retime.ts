// Applies a correction to a subtitle, and warns about its effects.
import { createWarning, type Warning } from '../errors.ts'
import { formatClock } from '../subtitles/clock.ts'
import { plainText, retimeCue } from '../subtitles/cues.ts'
import { FORMATS } from '../subtitles/formats.ts'
import type { Cue, SubtitleDocument, TimeSpan } from '../subtitles/model.ts'
import { count } from '../text/words.ts'
import type { Alignment } from './align.ts'
import { changesTimes, type Correction, moverFor } from './correction.ts'
import type { TimedCue } from './fit.ts'

const SOUNDS = /\[[^[\]]*\]|\([^()]*\)|（[^（）]*）|【[^【】]*】/g

/** False for a cue that has only bracketed sounds, or that starts with a music note. */
function isSpeech({ content }: Cue): boolean {
  const text = plainText(content)
  return !/^[♪♫#]/.test(text) && /[\p{L}\p{N}]/u.test(text.replace(SOUNDS, ''))
}

export function toTimedCues(cues: Cue[]): TimedCue[] {
  return cues.map((cue) => ({ startMs: cue.startMs, endMs: cue.endMs, isSpeech: isSpeech(cue) }))
}

export function applyCorrection(document: SubtitleDocument, correction: Correction): SubtitleDocument {
  if (!changesTimes(correction)) return document
  const moved = {
    ...document,
    cues: document.cues.map((cue) => retimeCue(cue, moverFor(correction, cue.startMs))),
  }
  const move = ({ startMs, endMs }: TimeSpan): TimeSpan => {
    const moveTime = moverFor(correction, startMs)
    return { startMs: moveTime(startMs), endMs: moveTime(endMs) }
  }
  return FORMATS[document.format].retimeComments?.(moved, move) ?? moved
}

/** The warnings for a correction that was accepted. */
export function syncWarnings(
  cues: Cue[],
  { correction, doubtful }: Pick<Alignment, 'correction' | 'doubtful'>,
  file: string,
): Warning[] {
  const warnings = doubtful.map(({ startMs, endMs }) => {
    const message = `The cues from ${formatClock(startMs, '.')} to ${formatClock(endMs, '.')} match no speech. They move with their neighbours; check them.`
    return createWarning('W_SYNC_DOUBTFUL', message, {
      file,
      line: cues.find((cue) => cue.startMs === startMs)?.line,
    })
  })
  const early = cues.filter(({ startMs, endMs }) => endMs > 0 && moverFor(correction, startMs)(endMs) <= 0)
  if (early.length > 0) {
    const message = `${count(early.length, 'cue')} would come before the media starts, and will stand unseen at time zero.`
    warnings.push(createWarning('W_SYNC_BEFORE_START', message, { file, line: early[0]?.line }))
  }
  return warnings
}
