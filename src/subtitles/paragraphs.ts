// A track as a transcript for a page: paragraphs, with their speakers and times.
import { stripBidi } from '../text/bidi.ts'
import { escapeAttribute as escape } from '../text/escape-xml.ts'
import { groupBy } from '../text/group-by.ts'
import { joinLines } from './break-points.ts'
import { byStart, plainText, showsText } from './cues.ts'
import type { Cue, Inline, TimeSpan } from './model.ts'
import { PARAGRAPH_PAUSE_MS } from './transcripts.ts'

export interface Paragraph extends TimeSpan {
  /** Undefined unless the track names one. */
  speaker?: string
  text: string
}

/** One line of a cue. */
interface Line extends TimeSpan {
  text: string
  /** The speaker, if the file's markup names one. */
  voice: string | undefined
}

/** A paragraph of this many characters ends at the next end of a sentence. */
const LONG_PARAGRAPH = 400
/**
 * Automatic captions have no punctuation, so a paragraph of this many characters ends with the current cue.
 */
const LONGEST_PARAGRAPH = 900
/** A pause this long ends a paragraph even in the middle of a sentence. */
const LONG_PAUSE_MS = 2 * PARAGRAPH_PAUSE_MS

const SENTENCE_END = /[.!?…。！？؟।♪\])]["'”’»」]?$/u
const NEW_SPEAKER = /^(?:>>+|[-–—‐](?![-–—\d]))\s*/
const LABEL = /^([\p{Lu}\p{Lo}][\p{L}\p{M}\d.'’-]*(?: [\p{L}\p{M}\d.'’-]+){0,3}) ?(?::\s+|：\s*)(?=\S)/u

function toLines(cue: Cue): Line[] {
  const turns: { voice: string | undefined; content: Inline[] }[] = []
  for (const node of cue.content) {
    const voice = typeof node === 'object' && node.kind === 'span' ? node.style.speaker : undefined
    const last = turns.at(-1)
    if (last && (voice === undefined || voice === last.voice)) last.content.push(node)
    else turns.push({ voice: voice ?? cue.style?.speaker, content: [node] })
  }
  const { startMs, endMs } = cue
  return turns.flatMap(({ voice, content }) =>
    stripBidi(plainText(content))
      .split('\n')
      .filter(Boolean)
      .map((text) => ({ startMs, endMs, voice, text })),
  )
}

/**
 * Finds the labels that are speakers' names. `ADA:` and `>> Ada:` always are. `Ada:` could be a word such as
 * `Note:`, and counts only if several labels recur or most cues have one.
 */
function findNames(lines: Line[], cues: number): Set<string | undefined> {
  const labelled = groupBy(lines, ({ text }) => LABEL.exec(text.replace(NEW_SPEAKER, ''))?.[1])
  labelled.delete(undefined)
  const recurring = [...labelled.values()].filter(({ length }) => length > 1)
  const isDialogue = recurring.length > 1 || [...labelled.values()].flat().length > cues / 2
  const names = [...labelled].filter(
    ([label = '', found]) =>
      (isDialogue && (found.length > 1 || recurring.length < 2)) ||
      /^\p{Lu}[^\p{Ll}]+$/u.test(label) ||
      found.some(({ text }) => NEW_SPEAKER.test(text)),
  )
  return new Set(names.map(([label]) => label))
}

function isComplete({ text, endMs }: Paragraph, next: Line): boolean {
  if (next.startMs - endMs >= LONG_PAUSE_MS) return true
  if (!SENTENCE_END.test(text)) return text.length >= LONGEST_PARAGRAPH && next.endMs !== endMs
  return text.length >= LONG_PARAGRAPH || next.startMs - endMs >= PARAGRAPH_PAUSE_MS
}

export function toParagraphs(all: Cue[]): Paragraph[] {
  const cues = all.filter(showsText).sort(byStart)
  const lines = cues.flatMap(toLines)
  const names = findNames(lines, cues.length)
  const paragraphs: Paragraph[] = []
  for (const line of lines) {
    const last = paragraphs.at(-1)
    const unmarked = line.text.replace(NEW_SPEAKER, '')
    const [prefix = '', label] = LABEL.exec(unmarked) ?? []
    const text = names.has(label) ? unmarked.slice(prefix.length) : unmarked
    const named = line.voice ?? (names.has(label) ? label : undefined)
    const isNewSpeaker = named === undefined ? unmarked !== line.text : named !== last?.speaker
    if (text === '') continue
    if (last && !isNewSpeaker && !isComplete(last, line)) {
      last.text = joinLines([last.text, text])
      last.endMs = Math.max(last.endMs, line.endMs)
    } else {
      const speaker = isNewSpeaker ? named : last?.speaker
      paragraphs.push({ startMs: line.startMs, endMs: line.endMs, speaker, text })
    }
  }
  return paragraphs
}

/** `1:05` or `1:02:05`. */
function toClock(seconds: number): string {
  const hours = Math.floor(seconds / 3600)
  const minutes = Math.floor(seconds / 60) % 60
  const pad = (value: number): string => String(value).padStart(2, '0')
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(seconds % 60)}`
}

/** A fragment to put into a page. It has no script and no style. */
export function toTranscriptHtml(paragraphs: Paragraph[], language: string, dir: string): string {
  const items = paragraphs.map(({ startMs, endMs, speaker, text }) => {
    const seconds = Math.floor(startMs / 1000)
    const time = `<time datetime="PT${seconds}S">${toClock(seconds)}</time>`
    const who = speaker === undefined ? '' : `<b class="speaker">${escape(speaker)}</b> `
    return `  <p data-start-ms="${startMs}" data-end-ms="${endMs}">${time} ${who}${escape(text)}</p>\n`
  })
  return `<div class="transcript" lang="${escape(language)}" dir="${dir}">\n${items.join('')}</div>\n`
}
