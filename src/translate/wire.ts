// The `id|text` lines of a request and of its reply. They cost a fifth more tokens than the bare text,
// and need no JSON mode, which not every provider has.
import { weightOf } from '../text/scripts.ts'
import type { Reply } from './engine.ts'

/** Models dress the id up as a list item or in bold. */
const LINE = /^\s*(?:[-*] +)?(?:\*\*)?(\d{1,6})(?:\*\*)?\s*[|｜](.*)$/s
const FENCE = /^\s*(?:```|~~~|---)/
const REASONING = '(?:think|thinking|thought|reasoning)'
const REASONING_END = new RegExp(`</${REASONING}>|\\[/THINK\\]`, 'gi')
const REASONING_START = new RegExp(`^\\s*(?:<${REASONING}>|\\[THINK\\])`, 'i')
const REMARK = /^\W*(?:note\b|let me know|(?:i )?hope th|if you (?:need|want|have|would)|translator)/i

function toWireText(text: string): string {
  return text.replace(/\\(?=[n\\\n])/g, '\\\\').replaceAll('\n', '\\n')
}

function fromWireText(text: string): string {
  return text.replace(/\\([n\\])/g, (_, escaped) => (escaped === 'n' ? '\n' : '\\'))
}

export function writeLines(texts: string[]): string {
  return texts.map((text, index) => `${index + 1}|${toWireText(text)}`).join('\n')
}

/** Templates often put the opening tag into the prompt, so only the closing one can be relied on. */
export function stripReasoning(reply: string, request: string): string {
  // A talk about models may have such a tag in its cues.
  const isQuoted = request.search(REASONING_END) >= 0
  const isOpened = REASONING_START.test(reply)
  const ends = [...reply.matchAll(REASONING_END)]
  const end = isQuoted ? (isOpened ? ends[0] : undefined) : ends.at(-1)
  if (end) return reply.slice(end.index + end[0].length)
  return isOpened ? '' : reply
}

interface Answer {
  id: number
  text: string
  /** The lines right under it that have no id. */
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

/** Without what models add to a cue, and with their other ways of writing a line break. */
function undress(text: string, source: string): string {
  const unless =
    (mark: RegExp, replacement: string) =>
    (from: string): string =>
      source.search(mark) < 0 ? from.replace(mark, replacement) : from
  const echo = toWireText(source)
  const afterEcho = text.trim().startsWith(echo)
    ? /^\s*(?:\||[-=]>|→)\s*(\S.*)/s.exec(text.trim().slice(echo.length))?.[1]
    : undefined
  const steps = [unless(/\\[nN]|<br ?\/?>/g, '\n'), unless(/\s*\|\s*$/g, '')]
  const bare = steps.reduce((from, step) => step(from), fromWireText(afterEcho ?? text))
  return /["“„«「]/.test(source) ? bare : bare.replace(/^\s*"([^"]+)"\s*$/, '$1')
}

/**
 * A line without an id is the rest of the cue above it, from a model that wrote a real line break, or else
 * a remark. The reading wins that is most like the source in length, lines and ending.
 */
function textOf({ text, tail }: Answer, source: string, isLast: boolean): string {
  const lines = (of: string): number => of.split('\n').length
  const readings = [text, ...tail.slice(0, 5)].map((_, taken) => {
    const reading = undress([text, ...tail.slice(0, taken)].join('\n'), source)
    const next = tail[taken]
    const misfit = Math.abs(Math.log((weightOf(reading) + 4) / (weightOf(source) + 4) / 1.2))
    const isUnfinished = /[.?!]$/.test(source) && /[\p{L},]\s*$/u.test(reading)
    const doubts = [
      lines(reading) < lines(source),
      isUnfinished,
      tail.slice(0, taken).some((line) => REMARK.test(line)),
      // Between cues, remarks are rare.
      !isLast && next !== undefined && !REMARK.test(next),
    ]
    return { reading, cost: misfit + 0.3 * doubts.filter(Boolean).length }
  })
  return readings.reduce((best, other) => (other.cost < best.cost ? other : best)).reading
}

/** Reads a reply to `writeLines`. If one id is wrong, cues may have been merged and renumbered, so none is trusted. */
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
  // One id too many means a split cue. An id far from the others is only invented.
  if (texts.has(0) || texts.has(sources.length + 1) || !sources.every((_, index) => texts.has(index + 1)))
    return { problem }
  return { texts: sources.map((_, index) => texts.get(index + 1) ?? '') }
}
