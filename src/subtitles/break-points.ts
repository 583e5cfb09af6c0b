// Where a text may be broken, between two lines or two cues, and how good each place is.
import { stripBidi } from '../text/bidi.ts'
import { baseLanguage } from '../text/language.ts'
import { memoise } from '../text/memoise.ts'
import { NUMBERED_TAGS, stripTags } from '../text/numbered-tags.ts'
import { FULL_WIDTH, UNSPACED } from '../text/scripts.ts'
import { roleOf } from './function-words.ts'

export const SENTENCE_END = /[.?!…。？！؟।♪][\p{Pe}\p{Pf}"']*$/u
const CLAUSE_END = /[,;:、，；：،؛—–)\]]$/u
/**
 * Characters that must not start a line. French puts a space before some, and CJK forbids the others and
 * small kana.
 */
const NEVER_FIRST = /^[\p{Pe}?!:;%,.…»”’、。，？！：；・ー々ゝゞぁぃぅぇぉっゃゅょァィゥェォッャュョๆฯ،؛؟।]/u
const NEVER_LAST = /(?:[\p{Ps}«“¿¡]|(?:^|\s)[-–—]|\b(?:Mr|Mrs|Ms|Dr|St|Sr|Sra|M|Mme)\.)$/u
export const DASH = /^(?:[-–—‐](?![-–—\d])|>>)/
/**
 * Languages whose short words belong with the word before them. In most others they belong with the next
 * word.
 */
const POSTPOSITIONAL = new Set('hi ur bn mr ne pa gu tr az ko ta te hu fi eu'.split(' '))
/** In a language with no list of function words, a word of up to this many letters is assumed to be an article, a preposition or a particle. */
const SHORT_WORD_LETTERS = 3

/** A name before what its bearer says, such as `Ada: Why?`. */
export const SPEAKER =
  /^(?:\p{Lu}[\p{L}\p{M}.'’-]*(?: [\p{Lu}\d][\p{L}\p{M}.]*){0,2} ?: +[\p{Lu}\p{Lo}\p{Pi}"¿¡]|\p{Lo}{1,4}：.)/u
/** Enough characters on each side for `breakCost` to judge a break. */
export const BREAK_CONTEXT = 40

/** The cost of a break at each kind of place. A line or a cue that is too long costs over 2. */
export const BREAK_COST = {
  afterSentence: 0,
  afterClause: 0.1,
  beforeClause: 0.2,
  beforePhrase: 0.3,
  afterParticle: 0.3,
  betweenWords: 0.4,
  betweenUnspacedWords: 0.5,
  betweenContentWords: 0.55,
  insidePhrase: 0.7,
  afterFunctionWord: 0.9,
  insideUnspacedPhrase: 1.2,
  forbidden: 10,
}

export const visibleText = (text: string): string => stripBidi(stripTags(text)).trim()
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
export function findBreaks(text: string, locale: string): number[] {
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

function costBetweenWords(last: string, next: string, locale: string): number {
  const isName = /(?<!\p{Ll})\p{Lu}\p{Ll}[\p{L}\p{M}]*$/u.test(last) && /^\p{Lu}\p{Ll}/u.test(next)
  if (isName || /\d$/.test(last)) return BREAK_COST.insidePhrase
  const lastRole = roleOf(last, locale)
  const nextRole = roleOf(next, locale)
  if (lastRole === undefined) {
    const boundWord = POSTPOSITIONAL.has(baseLanguage(locale)) ? next : last
    return boundWord.length <= SHORT_WORD_LETTERS ? BREAK_COST.insidePhrase : BREAK_COST.betweenWords
  }
  if (lastRole === 'clause') return BREAK_COST.insidePhrase
  if (nextRole === 'trailing' || !['content', 'trailing'].includes(lastRole))
    return BREAK_COST.afterFunctionWord
  if (nextRole === 'clause') return BREAK_COST.beforeClause
  if (nextRole === 'phrase') return BREAK_COST.beforePhrase
  // Two content words in a row are most often an adjective and its noun, and a link ties two nouns.
  return nextRole === 'bound' ? BREAK_COST.betweenWords : BREAK_COST.betweenContentWords
}

/** The cost of breaking between these two lines, from the words and punctuation on each side. */
export function breakCost(top: string, bottom: string, isAtSpace: boolean, locale: string): number {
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
  return costBetweenWords(top.slice(top.lastIndexOf(' ') + 1), bottom.split(' ', 1)[0] ?? '', locale)
}

/**
 * Whether `line` starts a new speaker: it has a dash, a name, a music note or its own tags, or follows a
 * sound.
 */
export function startsTurn(before: string, line: string): boolean {
  const isSpan = (text: string): boolean => /^<(\d+)>.*<\/\1>$/.test(text)
  const above = visibleText(before)
  const text = visibleText(line)
  return (
    DASH.test(text) ||
    /^(?:♪|\p{Lu}[\p{Lu} .]{1,20}:)/u.test(text) ||
    SPEAKER.test(text) ||
    /^\[?<\d+\/>\]? ?[:：]/.test(line) ||
    /^[[(（].*[\])）]$/.test(above) ||
    (isSpan(before) && isSpan(line) && SENTENCE_END.test(above))
  )
}
