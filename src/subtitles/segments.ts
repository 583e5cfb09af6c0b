// Cuts a cue's text into segments: its sentences or parts of sentences, and its sound labels.
import { needsTranslation, stripTags } from '../text/numbered-tags.ts'
import { hasOpenTag, splitSentences } from '../text/sentences.ts'
import { joinLines, startsTurn } from './break-points.ts'

/** It depends on its own cue alone, so that a change to one cue leaves the segments of the others as they are. */
export interface Segment {
  /** The words, on one line and with numbered tags. Empty if it is all `lead`. */
  text: string
  /** What stands around the words and is not translated: a dialogue dash, a speaker's name, a music note. */
  lead: string
  trail: string
  /** A sound such as `[door slams]`, which is never part of a sentence. */
  isLabel: boolean
  /** It starts a speaker's turn or a lyric, and so continues no sentence. */
  startsTurn: boolean
  startsLine: boolean
}

const TURN_MARK = /^(?:(?:[-–—‐](?![-–—\d])|>>+|[♪♫]+)\s*)+/
/** Up to three words in capitals. A word in small letters, such as `Note:`, is translated. */
const NAME = /^\p{Lu}[\p{Lu}\d.'’-]+(?: [\p{Lu}\d#.'’-]+){0,2} ?[:：]\s+(?=\S)/u
const NOTES = /\s*[♪♫]+$/
const LABEL = String.raw`(?:\[[^[\]]+\]|【[^【】]+】)`
const ASIDE = String.raw`(?:\([^()]+\)|（[^（）]+）)`
/** Words in round brackets may be part of a sentence, so they are a label only where no sentence can go on. */
const FIRST_LABEL = new RegExp(
  String.raw`^(?:${LABEL}:?(?![,.;])|${ASIDE}:?(?=\s*$|\s*[\p{Lu}\p{Lo}[(♪]))`,
  'u',
)
const LAST_LABEL = new RegExp(String.raw`(?:${LABEL}|(?<=[.?!…。？！]\s*)${ASIDE})$`, 'u')

/** Joins a cue's lines, apart from those that start a turn. */
function toTurns(text: string): string[] {
  const turns: string[] = []
  for (const line of text.split('\n').map((part) => part.trim())) {
    const last = turns.at(-1)
    const startsAfresh =
      last === undefined ||
      (!hasOpenTag(last) &&
        (startsTurn(last, line) || NOTES.test(last) || FIRST_LABEL.exec(line)?.[0] === line))
    if (startsAfresh) turns.push(line)
    else turns[turns.length - 1] = joinLines([last, line])
  }
  return turns
}

/** Splits one sentence into its leading labels, its words and a last label. */
function splitLabels(sentence: string): { text: string; isLabel: boolean }[] {
  const first = FIRST_LABEL.exec(sentence)?.[0]
  if (first !== undefined && !hasOpenTag(first)) {
    const rest = sentence.slice(first.length).trim()
    if (!needsTranslation(rest)) return [{ text: sentence, isLabel: true }]
    return [{ text: first, isLabel: true }, ...splitLabels(rest)]
  }
  const last = LAST_LABEL.exec(sentence)
  const words = sentence.slice(0, last?.index).trim()
  if (!last || !needsTranslation(words) || hasOpenTag(words)) return [{ text: sentence, isLabel: false }]
  return [
    { text: words, isLabel: false },
    { text: last[0], isLabel: true },
  ]
}

function toSegments(sentence: string, startsLine: boolean): Segment[] {
  const mark = TURN_MARK.exec(sentence)?.[0] ?? ''
  const lead = mark + (NAME.exec(sentence.slice(mark.length))?.[0] ?? '')
  const trail = NOTES.exec(sentence.slice(lead.length))?.[0] ?? ''
  const words = sentence.slice(lead.length, sentence.length - trail.length)
  if (!needsTranslation(words))
    return [{ text: '', lead: sentence, trail: '', isLabel: true, startsTurn: true, startsLine }]
  return splitLabels(words).map((part, index, parts) => ({
    ...part,
    lead: index === 0 ? lead : '',
    trail: index === parts.length - 1 ? trail : '',
    startsTurn: index === 0 && lead !== '',
    startsLine: index === 0 && startsLine,
  }))
}

/** `text` has numbered tags. A cue with no words has no segments. */
export function splitIntoSegments(text: string, language: string): Segment[] {
  if (!needsTranslation(text)) return []
  return toTurns(text).flatMap((turn, line) =>
    splitSentences(turn, language).flatMap((sentence, index) =>
      toSegments(sentence, line > 0 && index === 0),
    ),
  )
}

/** Makes a cue's text again from what each segment has become, with its `lead` and `trail` on it. */
export function joinSegments(segments: Segment[], texts: string[]): string {
  return texts.reduce((joined, text, index) => {
    if (segments[index]?.startsLine) return `${joined}\n${text}`
    return /\S/.test(stripTags(joined)) ? joinLines([joined, text]) : joined + text
  }, '')
}
