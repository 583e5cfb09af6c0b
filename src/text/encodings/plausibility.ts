// Scores a decoded text by its log-likelihood in one language. Every byte adds to the score, so that
// single-byte and double-byte decodings of the same bytes can be compared.
import iconv from 'iconv-lite'
import { ENGLISH, type LanguageProfile } from './languages.ts'

/** The log-likelihood of one character of each kind. */
const CHARACTER = {
  ascii: -3,
  /** Added for a language in Latin script, where most letters are ASCII. */
  accentedLetter: -2,
  commonPunctuation: -6.5,
  otherPunctuation: -7.5,
  westernLetter: -10,
  foreignLetter: -12,
  symbol: -12.5,
  impossible: -22,
}
/** The same in a double-byte encoding. */
const WIDE_CHARACTER = {
  frequentJapanese: -4.2,
  frequent: -4.8,
  punctuation: -5.5,
  kanaInJapanese: -6,
  everydayKorean: -8,
  everyday: -8.7,
  halfWidthOrAccented: -9,
  kanaElsewhere: -12,
  rare: -14,
}
/** What each occurrence subtracts from the score. */
const PENALTY = {
  capital: 2.5,
  /** The penalty for capitals is capped at this for each small letter, and this once more. */
  capitalCap: 4,
  misspelling: 5,
  misplacedCharacter: 3,
  scriptChangeInAlphabet: 6,
  scriptChangeInIdeographs: 2,
  asciiWord: 0.7,
  allAsciiWords: 8,
}
const COMMON_WORD_BONUS = 2
const MAX_COMMON_WORDS = 8
/** ASCII letters' frequencies are modelled as falling by a constant ratio from the most frequent. */
const ASCII_FREQUENCY = { first: 0.115, ratio: 0.885, unlisted: 0.002 }
/** The score for ASCII letters levels off at `max`, from a raw score of about `scale`. */
const ASCII_FIT = { max: 12, scale: 30 }
/** Other letters' frequencies follow Zipf's law: 1 / (rank + `offset`), roughly normalised with `spread`. */
const ZIPF = { offset: 3, spread: 2.5 }

const PUNCTUATION = '’‘“”„…–—«»¡¿°€£•·´ºª©®™½\u00a0\u00ad\u200e\u200f'
const WIDE_PUNCTUATION = /[\u3000-\u3011\u30fb\uff01-\uff5e…―‘’“”♪]/
const IMPOSSIBLE = /[\p{Cc}\p{Co}\p{Cn}\ufffd]/u
const LETTER = /[\p{L}\p{M}]/u

/** Statistics of a decoded text, computed once and scored against each language. */
export interface TextStats {
  characters: Map<string, number>
  asciiCharacters: number
  asciiLetters: Map<string, number>
  asciiWords: number
  words: Set<string>
  /** A letter beyond ASCII next to one within it. */
  scriptChanges: number
  /** A lone letter of another script straight after three small Latin ones, as when an accent is misread. */
  gluedLetters: number
  /** A capital straight after a small letter, where one is beyond ASCII. */
  innerCapitals: number
  /** A symbol between two letters. */
  innerSigns: number
  /**
   * Impossible spellings: a combining mark with no letter, a final form inside a word, and what ž and Ά
   * become in a similar code page.
   */
  misspellings: number
}

export function countText(text: string): TextStats {
  const characters = new Map<string, number>()
  const asciiLetters = new Map<string, number>()
  for (const letter of text.toLowerCase().match(/[a-z]/g) ?? [])
    asciiLetters.set(letter, (asciiLetters.get(letter) ?? 0) + 1)
  let beyondAscii = 0
  for (const character of text) {
    if (character < '\x80') continue
    characters.set(character, (characters.get(character) ?? 0) + 1)
    beyondAscii += character.length
  }
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0
  return {
    characters,
    asciiLetters,
    asciiCharacters: text.length - beyondAscii,
    asciiWords: count(/[a-z]{2,}/gi),
    words: new Set(text.toLowerCase().match(/\p{L}+/gu)),
    scriptChanges: count(/[a-zA-Z](?=[^\P{L}a-zA-Z])|[^\P{L}a-zA-Z](?=[a-zA-Z])/gu),
    gluedLetters: count(/[a-z]{3}[^\P{L}\p{Script=Latin}](?![^\P{L}\p{Script=Latin}])/gu),
    innerCapitals: count(/\p{Ll}[^\P{Lu}A-Z]|[^\P{Ll}a-z]\p{Lu}/gu),
    innerSigns: count(/(?<=\p{L})[^\p{L}\p{M}\p{ASCII}’´·—–…\u00a0\u00ad\u200c](?=\p{L})/gu),
    misspellings: count(/(?<![\p{L}\p{M}])\p{M}|[ςךםןףץ](?=\p{L})|ľ(?=[eií])|(?<!\p{L})’(?=[α-ω])/gu),
  }
}

/** Whether an ideograph is a common one. The national standards put those in their first ranges. */
function isEveryday(character: string, encoding: string): boolean {
  const [lead = 0, trail = 0] = iconv.encode(character, encoding)
  if (encoding === 'Big5') return lead >= 0xa4 && lead <= 0xc6
  if (encoding === 'Shift_JIS') return lead >= 0x88 && lead <= 0x98
  return trail >= 0xa1 && lead >= 0xb0 && lead <= ({ 'EUC-KR': 0xc8, 'EUC-JP': 0xcf }[encoding] ?? 0xd7)
}

function scoreIdeograph(character: string, { letters, tags }: LanguageProfile, encoding: string): number {
  if (letters.includes(character))
    return tags.includes('ja') ? WIDE_CHARACTER.frequentJapanese : WIDE_CHARACTER.frequent
  if (WIDE_PUNCTUATION.test(character)) return WIDE_CHARACTER.punctuation
  if (/[ぁ-ヶ]/.test(character))
    return tags.includes('ja') ? WIDE_CHARACTER.kanaInJapanese : WIDE_CHARACTER.kanaElsewhere
  if (/[ｦ-ﾟà-ü]/.test(character)) return WIDE_CHARACTER.halfWidthOrAccented
  if (!isEveryday(character, encoding)) return WIDE_CHARACTER.rare
  return tags.includes('ko') ? WIDE_CHARACTER.everydayKorean : WIDE_CHARACTER.everyday
}

function scoreLetter(character: string, { letters, script }: LanguageProfile): number {
  const rank = Math.max(letters.indexOf(character), letters.indexOf(character.toLowerCase()))
  const rarity = script === 'latin' ? CHARACTER.accentedLetter : 0
  if (rank >= 0) return rarity - Math.log((rank + ZIPF.offset) * Math.log(1 + letters.length / ZIPF.spread))
  if (PUNCTUATION.includes(character))
    return /[’“”„«»…]/.test(character) ? CHARACTER.commonPunctuation : CHARACTER.otherPunctuation
  // Names bring in the letters of other languages, above all western ones.
  if (script === 'latin' && /[à-öø-ü]/i.test(character) && !/[ðþ]/i.test(character))
    return CHARACTER.westernLetter
  return LETTER.test(character) ? CHARACTER.foreignLetter : CHARACTER.symbol
}

/**
 * How much better the ASCII letters fit the language than English. It is capped, since a file may quote
 * another language at length.
 */
function scoreAscii({ asciiLetters }: TextStats, { ascii }: LanguageProfile): number {
  const frequency = (order: string, letter: string): number =>
    Math.log(
      order.includes(letter)
        ? ASCII_FREQUENCY.first * ASCII_FREQUENCY.ratio ** order.indexOf(letter)
        : ASCII_FREQUENCY.unlisted,
    )
  let score = 0
  for (const [letter, times] of asciiLetters)
    score += times * (frequency(ascii, letter) - frequency(ENGLISH, letter))
  return ASCII_FIT.max * Math.tanh(score / ASCII_FIT.scale)
}

function scoreCharacter(character: string, language: LanguageProfile, encoding: string): number {
  if (IMPOSSIBLE.test(character)) return CHARACTER.impossible
  return language.script === 'ideographs'
    ? scoreIdeograph(character, language, encoding)
    : scoreLetter(character, language)
}

export function scoreText(stats: TextStats, language: LanguageProfile, encoding: string): number {
  const { script } = language
  let score = CHARACTER.ascii * stats.asciiCharacters
  let capitals = 0
  let small = 0
  for (const [character, times] of stats.characters) {
    score += times * scoreCharacter(character, language, encoding)
    if (character !== character.toLowerCase()) capitals += times
    else if (character !== character.toUpperCase()) small += times
  }
  // Capitals are unlikely, but the penalty is capped because some captions are all in capitals.
  const capitalsPenalty = Math.min(PENALTY.capital * capitals, PENALTY.capitalCap * (small + 1))
  score -= capitalsPenalty + PENALTY.misspelling * (stats.innerCapitals + stats.misspellings)
  score -= PENALTY.misplacedCharacter * (script === 'ideographs' ? stats.gluedLetters : stats.innerSigns)
  if (script === 'latin') {
    const commonWords = language.words.filter((word) => stats.words.has(word)).length
    return score + scoreAscii(stats, language) + COMMON_WORD_BONUS * Math.min(MAX_COMMON_WORDS, commonWords)
  }
  const scriptChangePenalty =
    script === 'alphabet' ? PENALTY.scriptChangeInAlphabet : PENALTY.scriptChangeInIdeographs
  const asciiWordsPenalty = Math.min(PENALTY.allAsciiWords, PENALTY.asciiWord * stats.asciiWords)
  return score - scriptChangePenalty * stats.scriptChanges - asciiWordsPenalty
}
