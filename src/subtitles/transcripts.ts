// Writes cues as a JSON or plain-text transcript.
import { byStart, plainText } from './cues.ts'
import type { Cue } from './model.ts'

/** A pause this long starts a new paragraph. */
export const PARAGRAPH_PAUSE_MS = 2000

function visibleCues(cues: Cue[]): { start: number; end: number; text: string }[] {
  return cues
    .toSorted(byStart)
    .map(({ startMs, endMs, content }) => ({
      start: startMs,
      end: endMs,
      text: plainText(content).replace(/[ \t]{2,}/g, ' '),
    }))
    .filter(({ text }) => text !== '')
}

export function writeJson(cues: Cue[]): string {
  return `{"cues":[${visibleCues(cues)
    .map((cue) => `\n${JSON.stringify(cue)}`)
    .join(',')}\n]}\n`
}

/** One line for each cue. A line break stays only before a dash or `>>`, which marks another speaker. */
export function writeText(cues: Cue[]): string {
  let lastEnd = Infinity
  const lines = visibleCues(cues).map(({ start, end, text }) => {
    const pause = start - lastEnd >= PARAGRAPH_PAUSE_MS ? '\n' : ''
    lastEnd = end
    return `${pause}${text.replace(/\n(?![-–—]|>>)/g, ' ')}\n`
  })
  return lines.join('')
}
