// Breaks a translation into lines. Models copy the source's line breaks, which rarely suit another language.
import { UNSPACED } from '../text/scripts.ts'
import {
  BREAK_COST,
  breakCost,
  DASH,
  findBreaks,
  joinLines,
  SENTENCE_END,
  startsTurn,
  visibleText,
} from './break-points.ts'
import { lineWidth } from './readability.ts'

/** Where a second speaker starts: a dash after the end of a sentence. */
const TURN = /(?<=[.?!…。？！؟।"”»」)\]](?:<\/\d+>)*)\s*(?=(?:<\d+>)*[-–—‐](?![-–—\d]))/u
/** Matches between two sentences that each have their own tags, as two speakers' voices or colours do. */
const VOICES = /(?<=^<\d+>[^<]*[.?!…。？！]<\/\d+>)\s*(?=<\d+>[^<]*<\/\d+>$)/
/** Longer texts are left alone: no real cue is this many characters, and the search would be slow. */
const MAX_TEXT_LENGTH = 1000
/** Breaks ties in favour of a shorter top line, which covers less of the picture. */
const LONGER_TOP_COST = 0.02
/** Makes very unequal lines cost far more than slightly unequal ones. */
const CUBED_IMBALANCE_WEIGHT = 4
/** The difference between the lines is relative to their total, but to no more than this many full lines. */
const MAX_IMBALANCE_BASE = 1.5

/** The cost of two lines' widths, each given as a share of the limit. */
function widthCost(upper: number, lower: number): number {
  const widest = Math.max(upper, lower)
  const overflow = widest > 1 ? 1 + widest : 0
  const imbalance = Math.abs(upper - lower) / Math.min(MAX_IMBALANCE_BASE, upper + lower)
  const imbalanceCost =
    imbalance + CUBED_IMBALANCE_WEIGHT * imbalance ** 3 + (upper > lower ? LONGER_TOP_COST : 0)
  return overflow + imbalanceCost
}

function breakInTwo(text: string, locale: string, limit: number): string[] {
  let best = { cost: Infinity, lines: [text] }
  for (const at of findBreaks(text, locale)) {
    const lines = [text.slice(0, at).trimEnd(), text.slice(at).trimStart()]
    const [top = '', bottom = ''] = lines.map(visibleText)
    if (top === '' || bottom === '') continue
    const isAtSpace = /\s/.test(text[at - 1] ?? '')
    const cost =
      widthCost(lineWidth(top, locale) / limit, lineWidth(bottom, locale) / limit) +
      breakCost(top, bottom, isAtSpace, locale)
    if (cost < best.cost) best = { cost, lines }
  }
  return best.cost < BREAK_COST.forbidden || lineWidth(visibleText(text), locale) > 2 * limit
    ? best.lines
    : [text]
}

/** One line for each speaker, if the text is a dialogue. */
function splitDialogue(lines: string[]): string[] | undefined {
  const turns: string[][] = []
  for (const line of lines) {
    const last = turns.at(-1)
    if (last && !startsTurn(joinLines(last), line)) last.push(line)
    else turns.push([line])
  }
  const [only = '', ...others] = turns.map(joinLines)
  // Chinese and Thai subtitles end their sentences with no mark.
  const turn = UNSPACED.test(only) ? /(?<=[^\s>-])\s*(?=(?:<\d+>)*-[^\w-])|\s+(?=(?:<\d+>)*-\D)/ : TURN
  const speakers =
    others.length > 0 ? [only, ...others] : only.split(DASH.test(visibleText(only)) ? turn : VOICES)
  // More than two lines are allowed only if each starts with a dialogue dash.
  return speakers.length === 2 ||
    (speakers.length > 2 && speakers.every((line) => DASH.test(visibleText(line))))
    ? speakers
    : undefined
}

/**
 * Breaks `text`, which has numbered tags, into at most two balanced lines of `limit` characters, or one line
 * for each speaker. An existing break is kept if it is acceptable, since it may be deliberate.
 */
export function layOut(text: string, locale: string, limit: number): string {
  if (text.length > MAX_TEXT_LENGTH) return text
  const lines = text.split('\n')
  const dialogue = splitDialogue(lines)
  if (dialogue) return dialogue.join('\n')

  const whole = joinLines(lines)
  const fitsOneLine = lineWidth(visibleText(whole), locale) <= limit
  const widths = lines.map((line) => lineWidth(visibleText(line), locale))
  const [top = '', bottom = ''] = lines.map(visibleText)
  const isEven = fitsOneLine || Math.min(...widths) >= Math.max(...widths) / 2 || SENTENCE_END.test(top)
  const isGood =
    lines.length === 2 &&
    Math.max(...widths) <= limit &&
    isEven &&
    breakCost(top, bottom, true, locale) < BREAK_COST.forbidden
  if (isGood) return text
  return fitsOneLine ? whole : breakInTwo(whole, locale, limit).join('\n')
}
