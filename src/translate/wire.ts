// Writes and parses the `id|text` lines of a request and its reply. They cost a fifth more tokens than the
// bare text, and need no JSON mode, which some providers lack.
import { weightedLength } from '../text/scripts.ts'
import type { Reply } from './engine.ts'

/** Models sometimes format the id as a list item, or in bold. */
const LINE = /^\s*(?:[-*] +)?(?:\*\*)?(\d{1,6})(?:\*\*)?\s*[|｜](.*)$/s
const FENCE = /^\s*(?:```|~~~|---)/
const REASONING = '(?:think|thinking|thought|reasoning)'
const REASONING_END = new RegExp(`</${REASONING}>|\\[/THINK\\]`, 'gi')
const REASONING_START = new RegExp(`^\\s*(?:<${REASONING}>|\\[THINK\\])`, 'i')
const REMARK = /^\W*(?:note\b|let me know|(?:i )?hope th|if you (?:need|want|have|would)|translator)/i

/** The most lines without an id that can continue a translation, unless its source has more. */
const MAX_CONTINUATION_LINES = 5
/** The usual length of a translation, relative to its source. */
const USUAL_GROWTH = 1.2
/** Added to each length, so that the ratio of two very short texts is not extreme. */
const LENGTH_SMOOTHING = 4
/** The cost of each sign that a candidate is wrong, in the units of the log of a length ratio. */
const DOUBT_COST = 0.3

function toWireText(text: string): string {
  return text.replace(/\\(?=[n\\\n])/g, '\\\\').replaceAll('\n', '\\n')
}

function fromWireText(text: string): string {
  return text.replace(/\\([n\\])/g, (_, escaped) => (escaped === 'n' ? '\n' : '\\'))
}

export function writeLines(texts: string[]): string {
  return texts.map((text, index) => `${index + 1}|${toWireText(text)}`).join('\n')
}

/** A GBNF grammar, as llama.cpp takes it, that allows only one line with some text for each of the ids. */
export function grammarOfLines(lineCount: number): string {
  const lines = Array.from({ length: lineCount }, (_, index) => `"${index + 1}|" text`)
  return `root ::= ${lines.join(' "\\n" ')} "\\n"?\ntext ::= " "? [^ \\t\\r\\n] [^\\r\\n]*`
}

/**
 * Removes a model's reasoning from its reply. Chat templates often put the opening tag in the prompt, so the
 * reply may have only the closing one.
 */
export function stripReasoning(reply: string, request: string): string {
  const isOpened = REASONING_START.test(reply)
  // The cues may contain the closing tag themselves. It then counts only after an opening one.
  const isQuoted = request.search(REASONING_END) >= 0
  if (isQuoted && !isOpened) return reply
  const end = [...reply.matchAll(REASONING_END)].at(isQuoted ? 0 : -1)
  if (end) return reply.slice(end.index + end[0].length)
  return isOpened ? '' : reply
}

interface Answer {
  id: number
  text: string
  /** The lines directly after it that have no id. */
  tail: string[]
}

function findAnswers(reply: string): Answer[] {
  const answers: Answer[] = []
  let open: Answer | undefined
  for (const line of reply.split(/\r?\n/)) {
    const [, id, text] = LINE.exec(line) ?? []
    if (text !== undefined) answers.push((open = { id: Number(id), text, tail: [] }))
    else if (line.trim() === '' || FENCE.test(line)) open = undefined
    else open?.tail.push(line)
  }
  return answers
}

/**
 * Removes what models add to a translation: an echo of the source, a trailing `|` and quotes. Also
 * converts their other spellings of a line break.
 */
function cleanAnswer(text: string, source: string): string {
  const replaceUnlessInSource = (from: string, pattern: RegExp, replacement: string): string =>
    source.search(pattern) < 0 ? from.replace(pattern, replacement) : from
  const echo = toWireText(source)
  const afterEcho = text.trim().startsWith(echo)
    ? /^\s*(?:\||[-=]>|→)\s*(\S.*)/s.exec(text.trim().slice(echo.length))?.[1]
    : undefined
  const withBreaks = replaceUnlessInSource(fromWireText(afterEcho ?? text), /\\[nN]|<br ?\/?>/g, '\n')
  const bare = replaceUnlessInSource(withBreaks, /\s*\|\s*$/g, '')
  return /["“„«「]/.test(source) ? bare : bare.replace(/^\s*"([^"]+)"\s*$/, '$1')
}

/**
 * A line without an id is either the rest of the translation above it, or a remark by the model. This tries
 * each number of such lines, and returns the candidate that best matches the source in length, line count and
 * final punctuation.
 */
function textOf({ text, tail }: Answer, source: string, isLast: boolean): string {
  const lineCount = (of: string): number => of.split('\n').length
  const mostLines = Math.max(MAX_CONTINUATION_LINES, lineCount(source))
  const candidates = [text, ...tail.slice(0, mostLines)].map((_, taken) => {
    const candidate = cleanAnswer([text, ...tail.slice(0, taken)].join('\n'), source)
    const next = tail[taken]
    const lengthRatio =
      (weightedLength(candidate) + LENGTH_SMOOTHING) / (weightedLength(source) + LENGTH_SMOOTHING)
    const lengthCost = Math.abs(Math.log(lengthRatio / USUAL_GROWTH))
    const isUnfinished = /[.?!]$/.test(source) && /[\p{L},]\s*$/u.test(candidate)
    const doubts = [
      lineCount(candidate) < lineCount(source),
      isUnfinished,
      tail.slice(0, taken).some((line) => REMARK.test(line)),
      // Remarks usually come at the end, so a line between two answers is probably part of the first.
      !isLast && next !== undefined && !REMARK.test(next),
    ]
    return { candidate, cost: lengthCost + DOUBT_COST * doubts.filter(Boolean).length }
  })
  return candidates.reduce((best, other) => (other.cost < best.cost ? other : best)).candidate
}

/** Parses a reply that has no ids: one translation, which remarks by the model may follow. */
export function readText(reply: string, source: string): string {
  const paragraphsOf = (text: string): string[] => text.trim().split(/\n\s*\n/)
  const unfenced = reply
    .split(/\r?\n/)
    .filter((line) => !FENCE.test(line) || source.includes(line.trim()))
    .join('\n')
  const [text = '', ...tail] = paragraphsOf(unfenced)
    .slice(0, paragraphsOf(source).length)
    .flatMap((paragraph) => paragraph.split('\n'))
    .map(toWireText)
  return textOf({ id: 1, text, tail }, source, true)
}

/**
 * Parses a reply to `writeLines`. One wrong id rejects it all, since cues may have been merged and
 * renumbered.
 */
export function readLines(reply: string, sources: string[]): Reply {
  const answers = findAnswers(reply)
  if (answers.length === 0) return { problem: 'the reply held no translation' }
  const texts = new Map<number, string>()
  const problem = 'the reply did not have one line for each cue'
  for (const answer of answers) {
    const { id } = answer
    const text = textOf(answer, sources[id - 1] ?? '', answer === answers.at(-1))
    // Some models repeat the request before they answer it.
    const earlier = texts.get(id)
    if (earlier !== undefined && earlier !== text && earlier !== sources[id - 1]) return { problem }
    texts.set(id, text)
  }
  // An id just outside the range means that a cue was split. One further out is made up, and is ignored.
  if (texts.has(0) || texts.has(sources.length + 1) || !sources.every((_, index) => texts.has(index + 1)))
    return { problem }
  return { texts: sources.map((_, index) => texts.get(index + 1) ?? '') }
}
