// Cuts a cue's text into segments: its sentences or parts of sentences, and its sound labels.
import { needsTranslation, stripTags } from '../text/numbered-tags.ts'
import { hasOpenTag, splitSentences } from '../text/sentences.ts'
import { joinLines, SPEAKER, startsTurn } from './break-points.ts'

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

export const wholeText = ({ lead, text, trail }: Segment): string => lead + text + trail

const TURN_MARK = /^(?:(?:[-–—‐](?![-–—\d])|>>+|[♪♫]+)\s*)+/
/** Up to three words in capitals, or a tag that stands for a name. A word in small letters, such as `Note:`, is translated. */
const NAME = /^(?:\p{Lu}[\p{Lu}\d.'’-]+(?: [\p{Lu}\d#.'’-]+){0,2}|\[?<\d+\/>\]?) ?[:：]\s+(?=\S)/u
/** Headings that are written like a speaker's name. */
const HEADING =
  /^(?:NOTE|WARNING|CAUTION|IMPORTANT|TIP|HINT|STEP|PART|CHAPTER|LESSON|EXAMPLE|QUESTION|ANSWER|UPDATE)\b/
const NOTES = / ?[♪♫]{1,9}$/
const LABEL = String.raw`(?:\[[^[\]]+\]|【[^【】]+】)`
const ASIDE = String.raw`(?:\([^()]+\)|（[^（）]+）)`
/** Words in round brackets may be part of a sentence, so they are a label only where no sentence can go on. */
const FIRST_LABEL = new RegExp(
  String.raw`^(?:${LABEL}:?(?![,.;])|${ASIDE}:?(?=\s*$|\s*[\p{Lu}\p{Lo}[(♪]))`,
  'u',
)
const LAST_LABEL = new RegExp(String.raw`(?:${LABEL}|(?<=[.?!…。？！]\s*)${ASIDE})$`, 'u')

/** Joins a cue's lines, apart from those that start a turn. */
function toTurns(text: string, keepsLines: boolean): string[] {
  const turns: string[] = []
  for (const line of text.split('\n').map((part) => part.trim())) {
    const last = turns.at(-1)
    const isNewTurn =
      last === undefined ||
      (!hasOpenTag(last) &&
        (keepsLines || startsTurn(last, line) || NOTES.test(last) || FIRST_LABEL.exec(line)?.[0] === line))
    if (isNewTurn) turns.push(line)
    else turns[turns.length - 1] = joinLines([last, line])
  }
  return turns
}

/** Splits one sentence into its leading labels, its words and a last label. */
function splitLabels(sentence: string): Pick<Segment, 'text' | 'isLabel'>[] {
  const labels: Pick<Segment, 'text' | 'isLabel'>[] = []
  let rest = sentence
  for (
    let first = FIRST_LABEL.exec(rest)?.[0];
    first && !hasOpenTag(first);
    first = FIRST_LABEL.exec(rest)?.[0]
  ) {
    const after = rest.slice(first.length).trimStart()
    if (!needsTranslation(after)) return [...labels, { text: rest, isLabel: true }]
    labels.push({ text: first, isLabel: true })
    rest = after
  }
  const last = LAST_LABEL.exec(rest)
  const words = rest.slice(0, last?.index).trim()
  if (!last || !needsTranslation(words) || hasOpenTag(words))
    return [...labels, { text: rest, isLabel: false }]
  return [...labels, { text: words, isLabel: false }, { text: last[0], isLabel: true }]
}

/** In text that is all capitals, only a turn mark before it tells a name from the start of a sentence. */
function findName(text: string, isAfterMark: boolean): string {
  const name = NAME.exec(text)?.[0]
  return name && !HEADING.test(name) && (isAfterMark || /[\p{Ll}\p{Lo}]/u.test(text)) ? name : ''
}

function toSegments(sentence: string, startsLine: boolean): Segment[] {
  const mark = TURN_MARK.exec(sentence)?.[0] ?? ''
  const lead = mark + findName(sentence.slice(mark.length), mark !== '')
  const trail = NOTES.exec(sentence.slice(lead.length))?.[0] ?? ''
  const words = sentence.slice(lead.length, sentence.length - trail.length)
  if (!needsTranslation(words))
    return [{ text: '', lead: sentence, trail: '', isLabel: true, startsTurn: true, startsLine }]
  return splitLabels(words).map((part, index, parts) => ({
    ...part,
    lead: index === 0 ? lead : '',
    trail: index === parts.length - 1 ? trail : '',
    startsTurn: index === 0 && (lead !== '' || SPEAKER.test(words)),
    startsLine: index === 0 && startsLine,
  }))
}

/** `text` has numbered tags. A cue with no words has no segments. A sign `keepsLines`, which were placed by hand. */
export function splitIntoSegments(text: string, language: string, keepsLines = false): Segment[] {
  if (!needsTranslation(text)) return []
  return toTurns(text.replace(/[ \t]+/g, ' '), keepsLines).flatMap((turn, line) =>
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
