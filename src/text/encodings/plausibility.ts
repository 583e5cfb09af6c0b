// Scores a decoded text by its log-likelihood in one language. Every byte adds to the score, so that
// single-byte and double-byte decodings of the same bytes can be compared.
import iconv from 'iconv-lite'
import { ENGLISH, type LanguageProfile } from './languages.ts'

const ASCII = -3
const PUNCTUATION = '’‘“”„…–—«»¡¿°€£•·´ºª©®™½\u00a0\u00ad\u200e\u200f'
const WIDE_PUNCTUATION = /[\u3000-\u3011\u30fb\uff01-\uff5e…―‘’“”♪]/
const IMPOSSIBLE = /[\p{Cc}\p{Co}\p{Cn}\ufffd]/u
const LETTER = /[\p{L}\p{M}]/u

/** Statistics of a decoded text, computed once and scored against each language. */
export interface Tally {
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

export function tallyText(text: string): Tally {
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
  if (letters.includes(character)) return tags.includes('ja') ? -4.2 : -4.8
  if (WIDE_PUNCTUATION.test(character)) return -5.5
  if (/[ぁ-ヶ]/.test(character)) return tags.includes('ja') ? -6 : -12
  if (/[ｦ-ﾟà-ü]/.test(character)) return -9
  return isEveryday(character, encoding) ? (tags.includes('ko') ? -8 : -8.7) : -14
}

function scoreLetter(character: string, { letters, script }: LanguageProfile): number {
  const rank = Math.max(letters.indexOf(character), letters.indexOf(character.toLowerCase()))
  // In a Latin script most letters are ASCII, so any other is less likely.
  const rarity = script === 'latin' ? -2 : 0
  if (rank >= 0) return rarity - Math.log((rank + 3) * Math.log(1 + letters.length / 2.5))
  if (PUNCTUATION.includes(character)) return /[’“”„«»…]/.test(character) ? -6.5 : -7.5
  // Names bring in the letters of other languages, above all western ones.
  if (script === 'latin' && /[à-öø-ü]/i.test(character) && !/[ðþ]/i.test(character)) return -10
  return LETTER.test(character) ? -12 : -12.5
}

/**
 * How much better the ASCII letters fit the language than English. It is capped, since a file may quote
 * another language at length.
 */
function scoreAscii({ asciiLetters }: Tally, { ascii }: LanguageProfile): number {
  const frequency = (order: string, letter: string): number =>
    Math.log(order.includes(letter) ? 0.115 * 0.885 ** order.indexOf(letter) : 0.002)
  let score = 0
  for (const [letter, times] of asciiLetters)
    score += times * (frequency(ascii, letter) - frequency(ENGLISH, letter))
  return 12 * Math.tanh(score / 30)
}

export function scoreText(tally: Tally, language: LanguageProfile, encoding: string): number {
  const { script } = language
  let score = ASCII * tally.asciiCharacters
  let [capitals, small] = [0, 0]
  for (const [character, times] of tally.characters) {
    if (IMPOSSIBLE.test(character)) score -= 22 * times
    else
      score +=
        times *
        (script === 'ideographs'
          ? scoreIdeograph(character, language, encoding)
          : scoreLetter(character, language))
    if (character !== character.toLowerCase()) capitals += times
    else if (character !== character.toUpperCase()) small += times
  }
  // Capitals are unlikely, but the penalty is capped because some captions are all in capitals.
  score -= Math.min(2.5 * capitals, 4 + 4 * small) + 5 * (tally.innerCapitals + tally.misspellings)
  score -= 3 * (script === 'ideographs' ? tally.gluedLetters : tally.innerSigns)
  if (script === 'latin')
    return (
      score +
      scoreAscii(tally, language) +
      2 * Math.min(8, language.words.filter((word) => tally.words.has(word)).length)
    )
  return score - (script === 'alphabet' ? 6 : 2) * tally.scriptChanges - Math.min(8, 0.7 * tally.asciiWords)
}
