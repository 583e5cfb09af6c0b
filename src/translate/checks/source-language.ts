// Finds a reply that is a paraphrase of its source, or a remark on it, and no translation. Letter statistics
// are too unsure on a text as short as a cue, so the evidence is whole words: the source language's common
// words and the source's own, where the target language's are missing.
import { baseLanguage } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import { lettersOf } from '../../text/scripts.ts'
import { commonWordsOf, LISTED_LANGUAGES } from './common-words.ts'

/**
 * Any of these is firm evidence: that many different common words of the language, where they and the source's
 * own words make up that share of the text.
 */
const FIRM_EVIDENCE = [
  { commonWords: 1, share: 1 },
  { commonWords: 2, share: 0.4 },
  { commonWords: 3, share: 0.25 },
]
/** The same where the target language has no list, so that a word which it shares cannot be told. */
const FIRM_EVIDENCE_WITHOUT_LIST = [{ commonWords: 3, share: 0.7 }]
/** Common words that are not from the source outweigh the target language's if there are this many for each. */
const OUTWEIGHING_FACTOR = 4
/** A shorter word may be one of the target language's by chance, as "once" is in Spanish. */
const MIN_UNMISTAKABLE_LENGTH = 6
/** This many words that are added to the whole source are only a mark, such as `[fr]`. */
const MAX_MARK_WORDS = 3
/** Languages that share most of their common words with English. */
const ENGLISH_RELATIVES = new Set(['bi', 'jam', 'kri', 'pcm', 'sco', 'tpi'])

const IDEOGRAPH = String.raw`[\p{sc=Han}\p{sc=Hiragana}]`
const WORD = new RegExp(String.raw`${IDEOGRAPH}|(?:(?!${IDEOGRAPH})[\p{L}\p{M}])+`, 'gu')
const ENGLISH_CONTRACTION = /(?<=\p{L})['’](?:s|t|d|m|re|ve|ll)(?!\p{L})/giu
const QUOTATION =
  /"[^"]*"|[“„][^“”]*[“”]|«[^»]*»|»[^«]*«|「[^」]*」|`[^`]*`|(?<![\p{L}\p{N}])['‘][^'‘’]+['’](?!\p{L})/gu
/** An identifier, a path or an address. */
const CODE = /(?<!\S)\S*?(?:[_/@=\\]|[a-z]\d|\p{L}[.(]\p{L})\S*/gu
/** A capitalised word inside a sentence, which is a name or a part of a title. */
const NAME = /(?<=[\p{L}\p{N},] +)\p{Lu}[\p{L}\p{M}]+/gu

const SET_OFF = /\[[^\]]*\]|\([^)]*\)|\{[^}]*\}|^[^:\n]{1,24}:/gm

const fold = (text: string): string => text.normalize().replace(ENGLISH_CONTRACTION, '').toLowerCase()
const wordsOf = (text: string): string[] => fold(text).match(WORD) ?? []

/** Leaves out what a translation may rightly keep in any language. */
function proseWordsOf(text: string): string[] {
  const unquoted = text.replace(QUOTATION, ' ')
  const prose = (/\p{L}/u.test(unquoted) ? unquoted : text).replace(CODE, ' ')
  return wordsOf(/\p{Ll}/u.test(prose) ? prose.replace(NAME, ' ') : prose)
}

const withoutAccents = (word: string): string => word.normalize('NFD').replace(/\p{M}/gu, '')

/** A word that a text has and its source has not. */
interface Addition {
  word: string
  /** It is in brackets, or in a label before a colon. */
  isSetOff: boolean
  /** Only spaces part it from the source's words before and after. */
  isInside: boolean
}

/** The positions of the words that are left once `wanted` are taken out in order. Undefined if one is missing. */
function leftInOrder(words: string[], wanted: string[]): number[] | undefined {
  // A mark may be spelt like the source's first word, so look first for the source in one piece.
  const start = words.findIndex((_, first) => wanted.every((word, step) => words[first + step] === word))
  let found = 0
  const left = [...words.keys()].filter((position) => {
    const isNext = position >= start && words[position] === wanted[found]
    if (isNext) found++
    return !isNext
  })
  return found === wanted.length ? left : undefined
}

/** The same in any order. Words that were only shuffled are a paraphrase, unless they were reversed. */
function leftInAnyOrder(words: string[], wanted: string[]): number[] | undefined {
  const taken = new Set<number>()
  for (const word of wanted)
    taken.add(words.findLastIndex((other, position) => other === word && !taken.has(position)))
  const left = [...words.keys()].filter((position) => !taken.has(position))
  const isShuffled = left.length === 0 && words.at(-1) !== wanted[0]
  return taken.has(-1) || isShuffled ? undefined : left
}

/** Returns undefined unless `text` has all of the source's words. */
function findAdditions(text: string, source: string): Addition[] | undefined {
  const wanted = wordsOf(source).map(withoutAccents)
  const folded = fold(text)
  const matches = [...folded.matchAll(WORD)]
  const words = matches.map(([word]) => withoutAccents(word))
  // A mark may be joined to the first or the last word.
  if (words.length === wanted.length && words.join(' ').includes(wanted.join(' '))) return []
  const left = leftInOrder(words, wanted) ?? leftInAnyOrder(words, wanted)
  if (!left) return undefined
  const kept = [...words.keys()].filter((position) => !left.includes(position))
  const marks = [...folded.matchAll(SET_OFF)]
  return matches.flatMap(({ 0: word, index }, position) => {
    if (!left.includes(position)) return []
    const isSpaced = folded[index - 1] === ' ' && folded[index + word.length] === ' '
    return {
      word,
      isSetOff: marks.some((mark) => index >= mark.index && index < mark.index + mark[0].length),
      isInside: isSpaced && position > Math.min(...kept) && position < Math.max(...kept),
    }
  })
}

export function containsSource(text: string, source: string): boolean {
  return findAdditions(stripTags(text), stripTags(source)) !== undefined
}

interface Languages {
  /** The common words of the language that the text must not be in. */
  unwanted: Set<string>
  target: Set<string> | undefined
}

const isUnwantedWord = (word: string, { unwanted, target }: Languages): boolean =>
  unwanted.has(word) && !target?.has(word)

/** The words of the sources: of the text's own, and of all that were sent with it. */
interface SourceWords {
  own: Set<string>
  all: Set<string>
}

const NO_SOURCE: SourceWords = { own: new Set(), all: new Set() }

function hasFirmEvidence(words: string[], { own, all }: SourceWords, languages: Languages): boolean {
  const { unwanted, target } = languages
  const common = [...new Set(words)].filter((word) => isUnwantedWord(word, languages))
  const ofTarget = words.filter((word) => target?.has(word) && !unwanted.has(word) && !own.has(word))
  if (common.filter((word) => !own.has(word)).length < OUTWEIGHING_FACTOR * ofTarget.length) return false
  const isByChance = (word: string): boolean =>
    word.length < MIN_UNMISTAKABLE_LENGTH && (words.length === 1 || !all.has(word))
  if (common.length === 1 && common.every(isByChance)) return false
  const known = words.filter((word) => unwanted.has(word) || all.has(word))
  return (target ? FIRM_EVIDENCE : FIRM_EVIDENCE_WITHOUT_LIST).some(
    ({ commonWords, share }) => common.length >= commonWords && known.length >= share * words.length,
  )
}

/** The listed language that has the most of the texts' words. */
function guessLanguage(texts: string[]): string {
  const words = texts.flatMap(wordsOf)
  const hits = LISTED_LANGUAGES.map((language) => words.filter((word) => commonWordsOf(language)?.has(word)))
  const counts = hits.map(({ length }) => length)
  return LISTED_LANGUAGES[counts.indexOf(Math.max(...counts))] ?? 'en'
}

/** Takes the two tags with a space between. A text in another script is left to the check on scripts. */
const languagesOf = memoise((pair): Languages | undefined => {
  const [from = '', to = ''] = pair.split(' ')
  const unwanted = commonWordsOf(from)
  const target = commonWordsOf(baseLanguage(to))
  const letters = lettersOf(to)
  if (!unwanted || !letters || from === baseLanguage(to) || [...unwanted].join('').search(letters) < 0)
    return undefined
  // A language with no list may be a close relative of the source's. Those of English are few and known.
  return target || (from === 'en' && !ENGLISH_RELATIVES.has(baseLanguage(to)))
    ? { unwanted, target }
    : undefined
})

export interface LanguageCheck {
  /** Whether the text is plainly prose in the source's language. */
  isSourceProse(text: string): boolean
  /**
   * Whether `text` is in the source's language, or in English, in which models make their remarks. The whole
   * source with a mark added is not: that is how pseudo-localisation works.
   */
  isUntranslated(text: string, source: string): boolean
}

/** `sources` show the language if `from` is `und`. */
export function createLanguageCheck(from: string, to: string, sources: string[]): LanguageCheck {
  const language = from === 'und' ? guessLanguage(sources.map(stripTags)) : baseLanguage(from)
  const candidates = [...new Set([language, 'en'])].flatMap((tag) => languagesOf(`${tag} ${to}`) ?? [])
  const all = new Set(sources.map(stripTags).flatMap(wordsOf))
  const isUnwanted = (words: string[], sourceWords = NO_SOURCE): boolean =>
    candidates.some((languages) => hasFirmEvidence(words, sourceWords, languages))

  function isOnlyMark(additions: Addition[]): boolean {
    // Some languages' tags, such as `it`, are common words of others.
    const isProse = ({ word, isSetOff, isInside }: Addition): boolean =>
      !isSetOff &&
      word !== baseLanguage(to) &&
      (isInside || candidates.some((languages) => isUnwantedWord(word, languages)))
    if (additions.some(isProse)) return false
    return additions.length <= MAX_MARK_WORDS || !isUnwanted(additions.map(({ word }) => word))
  }

  return {
    isSourceProse: (text) => isUnwanted(proseWordsOf(stripTags(text)), { own: new Set(), all }),
    isUntranslated(taggedText, taggedSource) {
      const text = stripTags(taggedText)
      const source = stripTags(taggedSource)
      if (!isUnwanted(proseWordsOf(text), { own: new Set(wordsOf(source)), all })) return false
      const additions = findAdditions(text, source)
      return !additions || !isOnlyMark(additions)
    },
  }
}
