// Guesses the encoding of bytes that are not Unicode, by decoding them with each candidate and scoring the
// text.
import { analyse } from 'chardet'
import iconv from 'iconv-lite'
import { baseLanguage } from '../language.ts'
import { LANGUAGES, type LanguageProfile } from './languages.ts'
import { scoreText, type TextStats, countText } from './plausibility.ts'

interface Guess {
  encoding: string
  /** From 0 to 1: the estimated probability that this encoding is the right one. */
  confidence: number
  /** The next likeliest encoding that decodes to a different text. */
  rival?: string
}

interface Hints {
  /** From the file's name. */
  language?: string
  /** From an XML declaration. */
  declared?: string
  /** Names in a zip archive, for which Windows uses the code pages of DOS. */
  areFileNames?: boolean
}

const SAMPLE_BYTES = 32_768
/** ASCII lines for the sample come from this many lines at the top. */
const ASCII_SAMPLE_LINES = 400
/** Bonuses and penalties, as log-likelihoods. */
const PRIOR = {
  namedLanguage: 12,
  declaredEncoding: 20,
  rareEncoding: 8,
  /** For each place down a language's list of encodings. */
  perEncodingRank: 1.5,
  /** The language at this index of `LANGUAGES` is half as likely as the first. */
  halvingLanguageRank: 4,
}
/**
 * Scales chardet's confidence, from 0 to 100, down to about 3 points, so that it only decides close cases.
 */
const CHARDET_DIVISOR = 30
/**
 * Times and tags, which are the same in every encoding and would outweigh the dialogue. The patterns avoid
 * matching the second byte of a double-byte character.
 */
const NOT_DIALOGUE =
  /^(?:Dialogue:(?:[ -+\--~]{0,60},){9}|\{\d+\}\{\d*\}|\[[\d:.]+\])|<[ -;=?-~]{1,300}>|(?<![\x80-\xff])\{\\[ -|~]{1,300}\}/gm
const CHARDET_NAMES: Record<string, string> = { 'ISO-8859-1': 'windows-1252', 'ISO-8859-9': 'windows-1254' }

export function decodeAs(bytes: Buffer, encoding: string): string {
  const text = iconv.decode(bytes, encoding)
  // This code page writes Vietnamese tones as separate marks.
  return /1258$/.test(encoding) ? text.normalize() : text
}

export function isKnownEncoding(encoding: string): boolean {
  return iconv.encodingExists(encoding) && !/^(?:hex|base64|utf-?7.*)$/i.test(encoding)
}

/**
 * Samples lines with non-ASCII bytes from the whole file, and adds some ASCII lines as evidence of the
 * language.
 */
function sampleDialogue(bytes: Buffer): Buffer {
  const lines = bytes.toString('latin1').split(/[\r\n]+/)
  const nonAscii = lines.filter((line) => /[\x80-\xff]/.test(line))
  const step = Math.ceil(nonAscii.reduce((sum, line) => sum + line.length, 0) / SAMPLE_BYTES)
  const plain = lines
    .slice(0, ASCII_SAMPLE_LINES)
    .filter((line) => /^[ -~]*$/.test(line) && /[a-z] [a-z]/.test(line))
  const sample = [...nonAscii.filter((_, index) => index % step === 0), ...plain]
    .join('\n')
    .slice(0, 2 * SAMPLE_BYTES)
  return Buffer.from(sample.replace(NOT_DIALOGUE, ' '), 'latin1')
}

function rarityPenalty(language: LanguageProfile, encoding: string, { areFileNames }: Hints): number {
  if (areFileNames && encoding.startsWith('IBM')) return 0
  if (/^(?:macintosh|IBM850)$/.test(encoding)) return PRIOR.rareEncoding
  return PRIOR.perEncodingRank * language.encodings.indexOf(encoding)
}

/** How likely a language and an encoding are before looking at the text, in the units of `scoreText`. */
function priorOf(language: LanguageProfile, encoding: string, hints: Hints): number {
  const { language: hint, declared } = hints
  const isNamed = hint !== undefined && language.tags.includes(baseLanguage(hint))
  // Big5 is for traditional Chinese, so `zh-CN` is no evidence for it, and `zh-TW` none for the others.
  const isOtherScript =
    isNamed &&
    baseLanguage(hint) === 'zh' &&
    hint !== 'zh' &&
    /Hant|TW|HK|MO/.test(hint) !== (encoding === 'Big5')
  const isDeclared = declared?.toLowerCase().replace('iso-8859-1', 'windows-1252') === encoding.toLowerCase()
  return (
    (isNamed && !isOtherScript ? PRIOR.namedLanguage : 0) +
    (isDeclared ? PRIOR.declaredEncoding : 0) -
    rarityPenalty(language, encoding, hints) -
    Math.log(1 + LANGUAGES.indexOf(language) / PRIOR.halvingLanguageRank)
  )
}

export function guessEncoding(bytes: Buffer, hints: Hints): Guess {
  const sample = sampleDialogue(bytes)
  const chardetScores = new Map(
    analyse(sample)
      .toReversed()
      .map(({ name, confidence }) => [CHARDET_NAMES[name] ?? name, confidence]),
  )
  const texts = new Map<string, string>()
  const candidates = new Map<string, { stats: TextStats; encoding: string; score: number }>()
  for (const language of LANGUAGES) {
    for (const encoding of language.encodings) {
      const text = texts.get(encoding) ?? decodeAs(sample, encoding)
      texts.set(encoding, text)
      const candidate = candidates.get(text) ?? { stats: countText(text), encoding, score: -Infinity }
      candidates.set(text, candidate)
      const score =
        scoreText(candidate.stats, language, encoding) +
        priorOf(language, encoding, hints) +
        (chardetScores.get(encoding) ?? 0) / CHARDET_DIVISOR
      if (score > candidate.score) Object.assign(candidate, { encoding, score })
    }
  }
  const [best, ...others] = [...candidates.values()].sort((a, b) => b.score - a.score)
  if (!best) throw new Error('No encodings to choose from.')
  // A softmax over the scores. They are rough, so their differences are halved.
  const share = 1 / others.reduce((sum, { score }) => sum + Math.exp((score - best.score) / 2), 1)
  const isGarbled = best.stats.characters.has('\ufffd')
  return {
    encoding: best.encoding,
    confidence: Math.round(100 * (isGarbled ? share / 2 : share)) / 100,
    rival: others[0]?.encoding,
  }
}
