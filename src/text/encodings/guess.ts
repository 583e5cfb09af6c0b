// Guesses the encoding of bytes that are not Unicode, by decoding them with each candidate and scoring the
// text.
import { analyse } from 'chardet'
import iconv from 'iconv-lite'
import { baseLanguage } from '../language.ts'
import { LANGUAGES, type LanguageProfile } from './languages.ts'
import { scoreText, type Tally, tallyText } from './plausibility.ts'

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
  const telling = lines.filter((line) => /[\x80-\xff]/.test(line))
  const step = Math.ceil(telling.reduce((sum, line) => sum + line.length, 0) / SAMPLE_BYTES)
  const plain = lines.slice(0, 400).filter((line) => /^[ -~]*$/.test(line) && /[a-z] [a-z]/.test(line))
  const sample = [...telling.filter((_, index) => index % step === 0), ...plain]
    .join('\n')
    .slice(0, 2 * SAMPLE_BYTES)
  return Buffer.from(sample.replace(NOT_DIALOGUE, ' '), 'latin1')
}

function priorOf(
  language: LanguageProfile,
  encoding: string,
  { language: hint, declared, areFileNames }: Hints,
): number {
  const isNamed = hint !== undefined && language.tags.includes(baseLanguage(hint))
  const isOtherScript =
    isNamed &&
    baseLanguage(hint) === 'zh' &&
    hint !== 'zh' &&
    /Hant|TW|HK|MO/.test(hint) !== (encoding === 'Big5')
  const isDeclared = declared?.toLowerCase().replace('iso-8859-1', 'windows-1252') === encoding.toLowerCase()
  const isRare = /^(?:macintosh|IBM850)$/.test(encoding)
  const rarity =
    areFileNames && encoding.startsWith('IBM') ? 0 : isRare ? 8 : 1.5 * language.encodings.indexOf(encoding)
  return (
    (isNamed && !isOtherScript ? 12 : 0) +
    (isDeclared ? 20 : 0) -
    rarity -
    Math.log(1 + LANGUAGES.indexOf(language) / 4)
  )
}

export function guessEncoding(bytes: Buffer, hints: Hints): Guess {
  const sample = sampleDialogue(bytes)
  const opinions = new Map(
    analyse(sample)
      .toReversed()
      .map(({ name, confidence }) => [CHARDET_NAMES[name] ?? name, confidence]),
  )
  const texts = new Map<string, string>()
  const readings = new Map<string, { tally: Tally; encoding: string; score: number }>()
  for (const language of LANGUAGES) {
    for (const encoding of language.encodings) {
      const text = texts.get(encoding) ?? decodeAs(sample, encoding)
      texts.set(encoding, text)
      const reading = readings.get(text) ?? { tally: tallyText(text), encoding, score: -Infinity }
      readings.set(text, reading)
      const score =
        scoreText(reading.tally, language, encoding) +
        priorOf(language, encoding, hints) +
        (opinions.get(encoding) ?? 0) / 30
      if (score > reading.score) Object.assign(reading, { encoding, score })
    }
  }
  const [best, ...others] = [...readings.values()].sort((a, b) => b.score - a.score)
  if (!best) throw new Error('No encodings to choose from.')
  // A softmax over the scores. They are rough, so their differences are halved.
  const share = 1 / others.reduce((sum, { score }) => sum + Math.exp((score - best.score) / 2), 1)
  const isGarbled = best.tally.characters.has('\ufffd')
  return {
    encoding: best.encoding,
    confidence: Math.round(100 * (isGarbled ? share / 2 : share)) / 100,
    rival: others[0]?.encoding,
  }
}
