// Detects the language of subtitle text with franc, which compares trigram statistics.
import { francAll } from 'franc'
import { data as trigramsByScript } from 'franc/data.js'
import { expressions } from 'franc/expressions.js'
import { groupBy } from './group-by.ts'
import { baseLanguage, canonicalTag } from './language.ts'
import { memoise } from './memoise.ts'
import { countMatches, UNSPACED, weightedLength } from './scripts.ts'

/** Below this, letter statistics mistake one language for its neighbours too often. */
const MIN_LETTERS = 200
/** The detector reads no more than this. */
const SAMPLE_CHARACTERS = 2000

/** Lines are joined into passages of at least this many letters, and each passage is classified. */
const PASSAGE_LETTERS = 14
const MAX_PASSAGES = 120
/** The share of passages that makes a text monolingual. A bilingual text stays below it. */
const MONOLINGUAL_SHARE = 0.7
/**
 * The least share of each language in a bilingual text. Different scripts are never confused, so less is
 * enough.
 */
const BILINGUAL_SHARE = { sameScript: 0.35, otherScript: 0.2 }
/** A share this small is noise: short passages are misclassified about this often. */
const NOISE_SHARE = 0.15
/**
 * The least number of distinct words. Many numbered or repeated lines still say little about their language.
 */
const MIN_DISTINCT_WORDS = 25
/** Of a real text's trigrams, this share or more are among its language's commonest. */
const MIN_COMMON_TRIGRAM_SHARE = 0.33
/** The share of non-ASCII letters from which a text is assumed to be natural language. */
const MIN_NON_ASCII_SHARE = 0.03

const trigrams = new Map(Object.values(trigramsByScript).flatMap((languages) => Object.entries(languages)))
/**
 * franc's codes for each language. A script that only one language uses is listed under that language's code.
 */
const codesByLanguage = groupBy(
  [...trigrams.keys(), ...Object.keys(expressions).filter((name) => !(name in trigramsByScript))],
  (code) => baseLanguage(canonicalTag(code) ?? code),
)
const codesOf = (tag: string): string[] => codesByLanguage.get(tag === 'no' ? 'nb' : baseLanguage(tag)) ?? []

/**
 * Takes every `step`th text. A file may open with a song or a credit in another language, so samples span all
 * of it.
 */
function takeEvery(texts: string[], step: number): string[] {
  return texts.filter((_, index) => index % Math.ceil(step) === 0)
}

const sampleOf = (texts: string[]): string =>
  takeEvery(texts, texts.join(' ').length / SAMPLE_CHARACTERS).join(' ')

/**
 * The likeliest first. Small relatives of the large languages, such as Scots, win only by chance and are left
 * out.
 */
function rankLanguages(sample: string): string[] {
  return francAll(sample)
    .map(([code]) => canonicalTag(code) ?? '')
    .filter((tag) => tag.length === 2 || tag === 'fil')
}

/** Guesses the language of the texts. Returns undefined if they are too short. */
export function detectLanguage(texts: string[]): string | undefined {
  const sample = sampleOf(texts)
  return weightedLength(sample) < MIN_LETTERS ? undefined : rankLanguages(sample)[0]
}

function toPassages(texts: string[]): string[] {
  const passages: string[] = []
  let pending = ''
  for (const line of texts.flatMap((text) => text.split('\n'))) {
    pending += ` ${line}`
    if (weightedLength(pending) < PASSAGE_LETTERS) continue
    passages.push(pending)
    pending = ''
  }
  // The step is odd, because in a bilingual file an even one could sample only one of two alternating
  // languages.
  const step = Math.ceil(passages.length / MAX_PASSAGES)
  return takeEvery(passages, step % 2 === 0 ? step + 1 : step)
}

/** The share of the passages that are more like `tag` than like `rival`. */
function shareOf(passages: string[], tag: string, rival: string): number {
  const own = codesOf(tag)
  const only = [...own, ...codesOf(rival)]
  const alike = passages.filter((passage) => own.includes(francAll(passage, { only })[0]?.[0] ?? ''))
  return alike.length / passages.length
}

const commonTrigrams = memoise((code) => new Set(trigrams.get(code)?.split('|')))

/** Whether the sample is really that language. franc returns the closest language even for gibberish. */
function fitsLanguage(sample: string, tag: string): boolean {
  const words = sample.toLowerCase().match(UNSPACED.test(sample) ? /[\p{L}]/gu : /[\p{L}\p{M}]+/gu) ?? []
  if (new Set(words).size < MIN_DISTINCT_WORDS) return false
  // Filler text, code and lists of products have next to no accents or letters of other scripts.
  if (countMatches(sample, /(?=\p{L})\P{ASCII}/gu) >= MIN_NON_ASCII_SHARE * weightedLength(sample))
    return true
  const text = ` ${words.join(' ')} `
  const all = Array.from({ length: text.length - 2 }, (_, at) => text.slice(at, at + 3))
  return codesOf(tag).some((code) => {
    const common = commonTrigrams(code)
    return all.filter((trigram) => common.has(trigram)).length >= MIN_COMMON_TRIGRAM_SHARE * all.length
  })
}

/**
 * Whether the texts are in `tag` rather than in `rival`. Returns undefined if they are too short, or if the
 * detector cannot tell the two apart.
 */
export function isRatherIn(texts: string[], tag: string, rival: string): boolean | undefined {
  const passages = toPassages(texts)
  const isSame = baseLanguage(tag) === baseLanguage(rival)
  if (passages.length === 0 || codesOf(tag).length === 0 || isSame) return undefined
  // If franc does not know `rival`, compare with the language that the text is closest to.
  const other = codesOf(rival).length > 0 ? rival : (rankLanguages(sampleOf(texts))[0] ?? rival)
  return baseLanguage(other) === baseLanguage(tag) || shareOf(passages, tag, other) >= MONOLINGUAL_SHARE
}

/** Whether enough of the texts is in `tag` rather than `rival` for them to be at least bilingual. */
export function isPartlyIn(texts: string[], tag: string, rival: string): boolean {
  const isKnown = codesOf(tag).length > 0 && codesOf(rival).length > 0
  const isEnough = weightedLength(sampleOf(texts)) >= MIN_LETTERS
  const scriptOf = (language: string): string | undefined => new Intl.Locale(language).maximize().script
  const least = scriptOf(tag) === scriptOf(rival) ? BILINGUAL_SHARE.sameScript : BILINGUAL_SHARE.otherScript
  return isKnown && isEnough && shareOf(toPassages(texts), tag, rival) >= least
}

/** Whether almost none of the texts is in `tag`, whatever their language is. */
export function isHardlyIn(texts: string[], tag: string): boolean {
  const [likeliest] = rankLanguages(sampleOf(texts))
  if (likeliest === undefined || codesOf(tag).length === 0) return false
  return (
    baseLanguage(likeliest) !== baseLanguage(tag) && shareOf(toPassages(texts), tag, likeliest) <= NOISE_SHARE
  )
}

/**
 * Returns the language of texts that are clearly not in `expected`. Returns undefined for short or mixed
 * texts, and for a close relative of `expected`.
 */
export function detectOtherLanguage(texts: string[], expected: string): string | undefined {
  // franc is unreliable for small languages: it reports Sorani as Persian.
  const isWellKnown = baseLanguage(expected).length === 2 && codesOf(expected).length > 0
  const found = isWellKnown ? detectLanguage(texts) : undefined
  if (found === undefined || codesOf(found).some((code) => codesOf(expected).includes(code))) return undefined
  const isClear =
    shareOf(toPassages(texts), expected, found) <= NOISE_SHARE && fitsLanguage(sampleOf(texts), found)
  return isClear ? found : undefined
}
