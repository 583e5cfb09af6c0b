// Writes cues as a JSON or plain-text transcript.
import { tidyLines } from '../text/words.ts'
import { byStart, plainText } from './cues.ts'
import type { Cue } from './model.ts'
import { toRuns } from './styles.ts'

/** A pause this long starts a new paragraph. */
export const PARAGRAPH_PAUSE_MS = 2000

interface Voice {
  speaker?: string
  text: string
}

/** A cue with one speaker has `speaker`. One with several has `voices`, whose texts add up to `text`. */
interface TranscriptCue extends Voice {
  start: number
  end: number
  voices?: Voice[]
}

const tidy = (text: string): string => tidyLines(text).replace(/[ \t]{2,}/g, ' ')

function voicesOf({ content, style }: Cue): Voice[] {
  const voices: Voice[] = []
  for (const { text, style: own } of toRuns(content, style)) {
    const last = voices.at(-1)
    if (last && (last.speaker === own.speaker || text.trim() === '')) last.text += text
    else if (text.trim() !== '') voices.push({ speaker: own.speaker, text })
  }
  return voices.map(({ speaker, text }, index) => {
    const next = voices[index + 1]?.text
    const gap =
      next === undefined ? '' : text.slice(text.trimEnd().length) + next.slice(0, -next.trimStart().length)
    return { speaker, text: tidy(text) + (gap.includes('\n') ? '\n' : gap.slice(0, 1)) }
  })
}

function visibleCues(cues: Cue[]): TranscriptCue[] {
  return cues
    .toSorted(byStart)
    .map((cue): TranscriptCue => {
      const voices = voicesOf(cue)
      const shown = { start: cue.startMs, end: cue.endMs, text: tidy(plainText(cue.content)) }
      return voices.length > 1 ? { ...shown, voices } : { ...shown, speaker: voices[0]?.speaker }
    })
    .filter(({ text }) => text !== '')
}

export function writeJson(cues: Cue[]): string {
  return `{"cues":[${visibleCues(cues)
    .map((cue) => `\n${JSON.stringify(cue)}`)
    .join(',')}\n]}\n`
}

/**
 * One line for each cue, or for each of its speakers, who are named where they change. Otherwise a line break
 * stays only before a dash or `>>`, which marks another speaker.
 */
export function writeText(cues: Cue[]): string {
  let written = ''
  let lastEnd = Infinity
  let lastSpeaker: string | undefined
  for (const cue of visibleCues(cues)) {
    if (cue.start - lastEnd >= PARAGRAPH_PAUSE_MS) {
      written += '\n'
      lastSpeaker = undefined
    }
    lastEnd = cue.end
    for (const { speaker, text } of cue.voices ?? [cue]) {
      if (speaker && speaker !== lastSpeaker) written += `${speaker}: `
      written += `${text.trim().replace(/\n(?![-–—]|>>)/g, ' ')}\n`
      lastSpeaker = speaker
    }
  }
  return written
}
