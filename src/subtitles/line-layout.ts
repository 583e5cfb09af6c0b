// Breaks a translation into lines. Models copy the source's line breaks, which rarely suit another language.
import { stripBidi } from '../text/bidi.ts'
import { baseLanguage } from '../text/language.ts'
import { memoise } from '../text/memoise.ts'
import { NUMBERED_TAGS, stripTags } from '../text/numbered-tags.ts'
import { FULL_WIDTH, UNSPACED } from '../text/scripts.ts'
import { lineWidth } from './readability.ts'

const SENTENCE_END = /[.?!…。？！؟।♪][\p{Pe}\p{Pf}"']*$/u
const CLAUSE_END = /[,;:、，；：،؛—–)\]]$/u
/**
 * Characters that must not start a line. French puts a space before some, and CJK forbids the others and
 * small kana.
 */
const NEVER_FIRST = /^[\p{Pe}?!:;%,.…»”’、。，？！：；・ー々ゝゞぁぃぅぇぉっゃゅょァィゥェォッャュョๆฯ،؛؟।]/u
const NEVER_LAST = /(?:[\p{Ps}«“¿¡]|(?:^|\s)[-–—]|\b(?:Mr|Mrs|Ms|Dr|St|Sr|Sra|M|Mme)\.)$/u
const DASH = /^(?:[-–—‐](?![-–—\d])|>>)/
/** Where a second speaker starts: a dash after the end of a sentence. */
const TURN = /(?<=[.?!…。？！؟।"”»」)\]](?:<\/\d+>)*)\s*(?=(?:<\d+>)*[-–—‐](?![-–—\d]))/u
/** Matches between two sentences that each have their own tags, as two speakers' voices or colours do. */
const VOICES = /(?<=^<\d+>[^<]*[.?!…。？！]<\/\d+>)\s*(?=<\d+>[^<]*<\/\d+>$)/
/**
 * Languages whose short words belong with the word before them. In most others they belong with the next
 * word.
 */
const POSTPOSITIONAL = new Set('hi ur bn mr ne pa gu tr az ko ta te hu fi eu'.split(' '))
/** Longer texts are left alone: no real cue is this many characters, and the search would be slow. */
const MAX_TEXT_LENGTH = 1000
/** A word of up to this many letters is assumed to be an article, a preposition or a particle. */
const SHORT_WORD_LETTERS = 3

/** The cost of a break at each kind of place. A line that is too long costs over 2. */
const BREAK_COST = {
  afterSentence: 0,
  afterClause: 0.1,
  afterParticle: 0.3,
  betweenWords: 0.4,
  betweenUnspacedWords: 0.5,
  insidePhrase: 0.7,
  insideUnspacedPhrase: 1.2,
  forbidden: 10,
}
/** Breaks ties in favour of a shorter top line, which covers less of the picture. */
const LONGER_TOP_COST = 0.02
/** Makes very unequal lines cost far more than slightly unequal ones. */
const CUBED_IMBALANCE_WEIGHT = 4
/** The difference between the lines is relative to their total, but to no more than this many full lines. */
const MAX_IMBALANCE_BASE = 1.5

const visibleText = (text: string): string => stripBidi(stripTags(text)).trim()
const segmenterFor = memoise((locale) => new Intl.Segmenter(locale, { granularity: 'word' }))

export function joinLines(lines: string[]): string {
  const isFullWidth = (character = ''): boolean =>
    FULL_WIDTH.test(character) && !/\p{sc=Hangul}/u.test(character)
  return lines.reduce(
    (text, line) =>
      text + (isFullWidth(visibleText(text).at(-1)) || isFullWidth(visibleText(line)[0]) ? '' : ' ') + line,
  )
}

/** Offsets at which a second line may start. Never inside a tag, or between a tag and its words. */
function findBreaks(text: string, locale: string): number[] {
  const spaces = Array.from(text.matchAll(/[ \u3000]+/g), ({ 0: space, index }) => index + space.length)
  if (!UNSPACED.test(text)) return spaces
  // The offset in `text` of each visible character, or of the opening tags just before it.
  const offsets = Array.from(text.matchAll(new RegExp(`(?:<\\d+>)*(?:${NUMBERED_TAGS.source}|([^]))`, 'g')))
    .filter((match) => match[4] !== undefined)
    .map(({ index }) => index)
  const plain = stripTags(text)
  const words = [...segmenterFor(locale).segment(plain)].filter(
    ({ index }) =>
      index > 0 &&
      [plain[index - 1], plain[index]].some((side = '') => UNSPACED.test(side) || FULL_WIDTH.test(side)),
  )
  return [...spaces, ...words.flatMap(({ index }) => offsets[index] ?? [])]
}

/** The cost of breaking between these two lines, from the words and punctuation on each side. */
function breakCost(top: string, bottom: string, isAtSpace: boolean, locale: string): number {
  if (NEVER_FIRST.test(bottom) && !/^(?:\.\.\.|»)\p{L}/u.test(bottom)) return BREAK_COST.forbidden
  if (NEVER_LAST.test(top) || (DASH.test(bottom) && !SENTENCE_END.test(top))) return BREAK_COST.forbidden
  if (SENTENCE_END.test(top)) return BREAK_COST.afterSentence
  if (CLAUSE_END.test(top)) return BREAK_COST.afterClause
  // In these scripts a space ends a phrase, and a word in hiragana belongs to the word before it.
  if (UNSPACED.test(top.slice(-1)) || UNSPACED.test(bottom.slice(0, 1))) {
    if (isAtSpace) return BREAK_COST.afterClause
    if (/^\p{sc=Hiragana}|^[的了着过吗呢吧们]/u.test(bottom) || /\d$/.test(top))
      return BREAK_COST.insideUnspacedPhrase
    return /[はがをにでともへ]$/.test(top) ? BREAK_COST.afterParticle : BREAK_COST.betweenUnspacedWords
  }
  const last = top.split(' ').at(-1) ?? ''
  const next = bottom.split(' ')[0] ?? ''
  const boundWord = POSTPOSITIONAL.has(baseLanguage(locale)) ? next : last
  const isName = /^\p{Lu}\p{Ll}/u.test(last) && /^\p{Lu}\p{Ll}/u.test(next)
  return isName || boundWord.length <= SHORT_WORD_LETTERS || /\d$/.test(last)
    ? BREAK_COST.insidePhrase
    : BREAK_COST.betweenWords
}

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

/**
 * Whether `line` starts a new speaker: it has a dash, a name, a music note or its own tags, or follows a
 * sound.
 */
function startsTurn(before: string, line: string): boolean {
  const isSpan = (text: string): boolean => /^<(\d+)>.*<\/\1>$/.test(text)
  const above = visibleText(before)
  const text = visibleText(line)
  return (
    DASH.test(text) ||
    /^(?:♪|\p{Lu}[\p{Lu} .]{1,20}:)/u.test(text) ||
    /^[[(（].*[\])）]$/.test(above) ||
    (isSpan(before) && isSpan(line) && SENTENCE_END.test(above))
  )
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
