import { francAll } from 'franc'
import { data as trigramsByScript } from 'franc/data.js'
import { expressions } from 'franc/expressions.js'
import { groupBy } from './group-by.ts'
import { baseLanguage, canonicalTag } from './language.ts'
import { memoise } from './memoise.ts'
import { countMatches, UNSPACED, weightOf } from './scripts.ts'

/** Below this, letter statistics mistake one language for its neighbours too often. */
const ENOUGH_LETTERS = 200
/** The detector reads no more than this. */
const SAMPLE_CHARACTERS = 2000

/** A line is judged by itself if it has this many letters, and else together with the next. */
const PASSAGE_LETTERS = 14
const MOST_PASSAGES = 120
/** A text is in a language if this share of it is, which a bilingual one does not reach. */
const MOSTLY = 0.7
/** A bilingual text has at least this share in each language. Across scripts no passage is misjudged, so less is enough. */
const PARTLY = { sameScript: 0.35, otherScript: 0.2 }
/** Short passages of any text are misjudged about this often. */
const HARDLY = 0.15
/** Numbered or repeated lines say too little of their language, however many they are. */
const ENOUGH_WORDS = 25
/** Of a real text's trigrams, this share or more are among its language's commonest. */
const LEAST_FIT = 0.33
const SOME_ACCENTS = 0.03

const trigrams = new Map(Object.values(trigramsByScript).flatMap((languages) => Object.entries(languages)))
/** The detector's codes for each language. It knows a script that only one language uses by that language's code. */
const codesByLanguage = groupBy(
  [...trigrams.keys(), ...Object.keys(expressions).filter((name) => !(name in trigramsByScript))],
  (code) => baseLanguage(canonicalTag(code) ?? code),
)
const codesOf = (tag: string): string[] => codesByLanguage.get(tag === 'no' ? 'nb' : baseLanguage(tag)) ?? []

/** A file may open with a song or a credit in another language, so a sample is spread over all of it. */
function spread(texts: string[], step: number): string[] {
  return texts.filter((_, index) => index % Math.ceil(step) === 0)
}

const sampleOf = (texts: string[]): string =>
  spread(texts, texts.join(' ').length / SAMPLE_CHARACTERS).join(' ')

/** The likeliest first. Small relatives of the large languages, such as Scots, win only by chance and are left out. */
function rankLanguages(sample: string): string[] {
  return francAll(sample)
    .map(([code]) => canonicalTag(code) ?? '')
    .filter((tag) => tag.length === 2 || tag === 'fil')
}

/** A guess at the language of some texts, or nothing where they are too short for one. */
export function detectLanguage(texts: string[]): string | undefined {
  const sample = sampleOf(texts)
  return weightOf(sample) < ENOUGH_LETTERS ? undefined : rankLanguages(sample)[0]
}

function toPassages(texts: string[]): string[] {
  const passages: string[] = []
  let pending = ''
  for (const line of texts.flatMap((text) => text.split('\n'))) {
    pending += ` ${line}`
    if (weightOf(pending) < PASSAGE_LETTERS) continue
    passages.push(pending)
    pending = ''
  }
  // Every other line may be a translation of the one above, and an even step would see only one of the two.
  const step = Math.ceil(passages.length / MOST_PASSAGES)
  return spread(passages, step % 2 === 0 ? step + 1 : step)
}

/** The share of the passages that are more like `tag` than like `rival`. */
function shareOf(passages: string[], tag: string, rival: string): number {
  const own = codesOf(tag)
  const only = [...own, ...codesOf(rival)]
  const alike = passages.filter((passage) => own.includes(francAll(passage, { only })[0]?.[0] ?? ''))
  return alike.length / passages.length
}

const commonTrigrams = memoise((code) => new Set(trigrams.get(code)?.split('|')))

/** Whether the text is real words of the language. The detector itself only says which language is the least unlike. */
function fitsLanguage(sample: string, tag: string): boolean {
  const words = sample.toLowerCase().match(UNSPACED.test(sample) ? /[\p{L}]/gu : /[\p{L}\p{M}]+/gu) ?? []
  if (new Set(words).size < ENOUGH_WORDS) return false
  // Filler text, code and lists of products have next to no accents or letters of other scripts.
  if (countMatches(sample, /(?=\p{L})\P{ASCII}/gu) >= SOME_ACCENTS * weightOf(sample)) return true
  const text = ` ${words.join(' ')} `
  const all = Array.from({ length: text.length - 2 }, (_, at) => text.slice(at, at + 3))
  return codesOf(tag).some((code) => {
    const common = commonTrigrams(code)
    return all.filter((trigram) => common.has(trigram)).length >= LEAST_FIT * all.length
  })
}

/**
 * Whether the texts are in the language `tag` and not in `rival`, which something else suggests. Returns
 * undefined where they are too short to tell, or the detector cannot tell the two apart.
 */
export function isRatherIn(texts: string[], tag: string, rival: string): boolean | undefined {
  const passages = toPassages(texts)
  const isSame = baseLanguage(tag) === baseLanguage(rival)
  if (passages.length === 0 || codesOf(tag).length === 0 || isSame) return undefined
  // A language that the detector lacks is stood in for by the one that the text is most like.
  const other = codesOf(rival).length > 0 ? rival : (rankLanguages(sampleOf(texts))[0] ?? rival)
  return baseLanguage(other) === baseLanguage(tag) || shareOf(passages, tag, other) >= MOSTLY
}

/** Whether so much of the texts is in `tag`, and not in `rival`, that they are at least bilingual. */
export function isPartlyIn(texts: string[], tag: string, rival: string): boolean {
  const isKnown = codesOf(tag).length > 0 && codesOf(rival).length > 0
  const isEnough = weightOf(sampleOf(texts)) >= ENOUGH_LETTERS
  const scriptOf = (language: string): string | undefined => new Intl.Locale(language).maximize().script
  const least = scriptOf(tag) === scriptOf(rival) ? PARTLY.sameScript : PARTLY.otherScript
  return isKnown && isEnough && shareOf(toPassages(texts), tag, rival) >= least
}

/** Whether next to none of the texts is in `tag`. It need not know which language they are in. */
export function isHardlyIn(texts: string[], tag: string): boolean {
  const [likeliest] = rankLanguages(sampleOf(texts))
  if (likeliest === undefined || codesOf(tag).length === 0) return false
  return baseLanguage(likeliest) !== baseLanguage(tag) && shareOf(toPassages(texts), tag, likeliest) <= HARDLY
}

/** The language of texts that are plainly not in `expected`. Short and mixed texts, and close relatives, are not plain. */
export function detectOtherLanguage(texts: string[], expected: string): string | undefined {
  // Its models of small languages are poor: real Sorani comes out as Persian.
  const isWellKnown = baseLanguage(expected).length === 2 && codesOf(expected).length > 0
  const found = isWellKnown ? detectLanguage(texts) : undefined
  if (found === undefined || codesOf(found).some((code) => codesOf(expected).includes(code))) return undefined
  const isPlain =
    shareOf(toPassages(texts), expected, found) <= HARDLY && fitsLanguage(sampleOf(texts), found)
  return isPlain ? found : undefined
}
