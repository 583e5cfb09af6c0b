// Applies a correction to a subtitle, and warns about its effects.
import { createWarning, type Warning } from '../errors.ts'
import { formatClock } from '../subtitles/clock.ts'
import { plainText, retimeCue } from '../subtitles/cues.ts'
import { FORMATS } from '../subtitles/formats.ts'
import type { Cue, SubtitleDocument, TimeSpan } from '../subtitles/model.ts'
import { count } from '../text/words.ts'
import type { Alignment } from './align.ts'
import { changesTimes, type Correction, moverFor } from './correction.ts'
import type { TimedCue } from './phrases.ts'

const SOUNDS = /\[[^[\]]*\]|\([^()]*\)|（[^（）]*）|【[^【】]*】/g

/** Punctuation that ends a sentence or a clause in any script, before any closing quotes or brackets. */
const CLAUSE_END = /[\p{Terminal_Punctuation}…–—][\s"'\p{Pe}\p{Pf}\p{Pi}]*$/u
/** Only the end of a text is searched for that, which keeps a huge cue cheap. */
const ENDING_LENGTH = 8

const NOT_LETTERS = /[^\p{L}\p{N}]+/gu

export function toTimedCues(cues: Cue[]): TimedCue[] {
  return cues.map(({ startMs, endMs, content }) => {
    const text = plainText(content)
    const letters = text.replace(SOUNDS, '').replace(NOT_LETTERS, '').length
    const isSpeech = letters > 0 && !/^[♪♫#]/.test(text)
    return { startMs, endMs, isSpeech, letters, endsClause: CLAUSE_END.test(text.slice(-ENDING_LENGTH)) }
  })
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

/** The warnings about the media, and for a correction that was accepted. */
export function syncWarnings(
  cues: Cue[],
  {
    correction,
    doubtful,
    warnings: ofMedia = [],
  }: Pick<Alignment, 'correction' | 'doubtful'> & { warnings?: Warning[] },
  file: string,
): Warning[] {
  const advice = changesTimes(correction) ? 'They move with their neighbours; check them.' : 'Check them.'
  const warnings = doubtful.map(({ startMs, endMs }) => {
    const message = `The cues from ${formatClock(startMs, '.')} to ${formatClock(endMs, '.')} match no speech. ${advice}`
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
  return [...ofMedia, ...warnings]
}
