// Suggests glossary terms without a model: names, and words and phrases that recur.
import { groupBy } from '../../text/group-by.ts'
import { baseLanguage } from '../../text/language.ts'
import { UNSPACED } from '../../text/scripts.ts'

interface Candidate {
  source: string
  occurrences: number
  kind: 'name' | 'term'
}

/** Common English words. Words of under four letters need no list, because they are too short to be terms. */
const EVERYDAY = new Set(
  `able about above actually after again against almost along already also although always among another anybody anyone
  anything anyway around away back basically because become been before began behind being believe best better between
  both bring call called came cannot certain certainly change come comes coming could course days different does doing
  done down during each either else enough even ever every everybody everyone everything exactly example fact feel felt
  find first found from gets getting give given goes going gonna good great guess happen happened happy hard have having
  hear heard hello help here herself himself idea important inside instead into itself just keep kind knew know last later
  least leave left less life like little live long look looked looking lots made make makes making many maybe mean means
  might more most much must myself need needs never next nice nobody nothing often okay once only other others over part
  people perhaps person place please point pretty probably quite rather real really remember right said same saying says
  second seem seemed seems seen several should show since some somebody someone something sometimes sorry sort start
  started still stop stuff such sure take taken talk talking tell than thank thanks that their them themselves then there
  these they thing things think thinking this those though thought three through time times today together told took
  tried trying turn under understand until upon used using very wait wanna want wanted wants ways week well went were
  what whatever when where whether which while whole will with within without work worked working world would yeah year
  years your yourself`.split(/\s+/),
)
const MAX_PHRASE_WORDS = 4
/** The shortest word that can be a term. Only English has a list of common words, so others need more. */
const MIN_TERM_LENGTH = { english: 4, unspaced: 2, other: 6 }
/** A word is too common to be a term if it occurs `base` times, plus once for every `perWords` words. */
const TOO_COMMON = { base: 20, perWords: 200 }
/** A word is a name if more than this share of its uses in mid-sentence are capitalised. */
const NAME_SHARE = 0.6
/** The uses that a candidate needs, and its score for each. A lone word is the weakest evidence. */
const RATINGS = {
  name: { minUses: 2, weight: 3 },
  phrase: { minUses: 2, weight: 2 },
  word: { minUses: 3, weight: 1 },
}
/** A lone word that is shorter than this scores less, in proportion. */
const FULL_WEIGHT_LENGTH = 12
/** A candidate is dropped if at least this share of its uses are inside one longer candidate. */
const NESTED_SHARE = 0.75

interface Word {
  text: string
  startsSentence: boolean
}

/** Splits a text into runs of words with no punctuation between them. */
function toClauses(text: string, locale: string): Word[][] {
  const clauses: Word[][] = [[]]
  let startsSentence = true
  // Segment line by line, because the segmenter is slower than linear in the length of its input.
  const segmenter = new Intl.Segmenter(locale, { granularity: 'word' })
  for (const line of text.split('\n')) {
    for (const { segment, isWordLike } of segmenter.segment(line)) {
      if (isWordLike && /\p{L}/u.test(segment)) {
        const word = segment.replace(/['’]s$/, '')
        clauses.at(-1)?.push({ text: word, startsSentence })
        startsSentence = false
        if (word !== segment) clauses.push([])
      } else if (segment.trim() !== '') {
        clauses.push([])
        startsSentence ||= /[.?!:…。？！"“[(♪>–—-]/.test(segment)
      }
    }
  }
  return clauses
}

const hasCapital = (word: string): boolean => /\p{Lu}/u.test(word)

const isEveryday = (lower: string): boolean =>
  EVERYDAY.has(lower) || /^(?:i|ok|oh|ah|mr|mrs|ms)$|['’](?:[tmd]|ll|ve|re)$/.test(lower) || lower.length < 2

type WordKind = Candidate['kind'] | undefined

/** Returns a function that tells whether one of `words` can be part of a name, of a term, or of neither. */
function createClassifier(words: Word[], locale: string): (word: Word) => WordKind {
  // In a text that is mostly capitals, a capital is no sign of a name.
  const hasLowerCase = words.filter((word) => !hasCapital(word.text)).length > words.length / 3
  const minSpacedLength = baseLanguage(locale) === 'en' ? MIN_TERM_LENGTH.english : MIN_TERM_LENGTH.other
  const tooManyUses = TOO_COMMON.base + words.length / TOO_COMMON.perWords

  function classify(lower: string, uses: Word[]): WordKind {
    if (isEveryday(lower)) return undefined
    const midSentence = uses.filter(({ startsSentence }) => !startsSentence)
    const capitalised = midSentence.filter((use) => hasCapital(use.text))
    if (hasLowerCase && capitalised.length > midSentence.length * NAME_SHARE) return 'name'
    const minLength = UNSPACED.test(lower) ? MIN_TERM_LENGTH.unspaced : minSpacedLength
    const isLong = lower.length >= minLength && !/^\p{sc=Hiragana}+$/u.test(lower)
    return isLong && uses.length < tooManyUses ? 'term' : undefined
  }

  const usesByWord = groupBy(words, (word) => word.text.toLowerCase())
  const kinds = new Map([...usesByWord].map(([lower, uses]) => [lower, classify(lower, uses)]))
  return (word) => kinds.get(word.text.toLowerCase())
}

/** Every run of up to `MAX_PHRASE_WORDS` words in a clause. */
function phrasesOf(clause: Word[]): Word[][] {
  return clause.flatMap((_, first) =>
    Array.from({ length: Math.min(MAX_PHRASE_WORDS, clause.length - first) }, (__, more) =>
      clause.slice(first, first + more + 1),
    ),
  )
}

function joinWords(phrase: Word[]): string {
  return phrase
    .map((word) => word.text)
    .reduce((a, b) => (UNSPACED.test(a.slice(-1)) && UNSPACED.test(b) ? a + b : `${a} ${b}`))
}

interface ScoredCandidate extends Candidate {
  score: number
  phrase: Word[]
}

/** Scores a phrase by its uses. Returns undefined if it is too rare. */
function scorePhrase(
  lower: string,
  uses: Word[][],
  kindOf: (word: Word) => WordKind,
): ScoredCandidate | undefined {
  // Take the most common spelling in mid-sentence, where a capital means something.
  const midSentence = uses.filter(([word]) => !word?.startsSentence)
  const [usual] = [...groupBy(midSentence, joinWords).values()].sort((a, b) => b.length - a.length)
  const phrase = usual?.[0] ?? uses[0] ?? []
  const isName =
    phrase.every((word) => hasCapital(word.text)) && phrase.some((word) => kindOf(word) === 'name')
  const termRating = phrase.length > 1 ? RATINGS.phrase : RATINGS.word
  const rating = isName ? RATINGS.name : termRating
  if (uses.length < rating.minUses) return undefined
  const lengthFactor = rating === RATINGS.word ? Math.min(1, lower.length / FULL_WEIGHT_LENGTH) : 1
  return {
    source: isName || !phrase[0]?.startsSentence ? joinWords(phrase) : lower,
    kind: isName ? 'name' : 'term',
    occurrences: uses.length,
    score: rating.weight * lengthFactor * uses.length,
    phrase,
  }
}

/** Drops "York" if it nearly always occurs as "New York". */
function withoutNested(candidates: ScoredCandidate[]): ScoredCandidate[] {
  const nestedUses = new Map<string, number>()
  for (const { phrase, occurrences } of candidates.filter((candidate) => candidate.phrase.length > 1)) {
    for (const shorter of [phrase.slice(1), phrase.slice(0, -1)]) {
      const key = joinWords(shorter).toLowerCase()
      nestedUses.set(key, Math.max(nestedUses.get(key) ?? 0, occurrences))
    }
  }
  return candidates.filter(
    ({ source, occurrences }) => (nestedUses.get(source.toLowerCase()) ?? 0) < NESTED_SHARE * occurrences,
  )
}

/** Returns the likeliest candidates first. `text` has one line for each cue. */
export function findCandidates(text: string, locale: string): Candidate[] {
  const clauses = toClauses(text, locale === 'und' ? 'en' : locale)
  const kindOf = createClassifier(clauses.flat(), locale)
  const phrases = clauses.flatMap(phrasesOf).filter((phrase) => phrase.every(kindOf))
  const usesByPhrase = groupBy(phrases, (phrase) => joinWords(phrase).toLowerCase())
  const scored = [...usesByPhrase].flatMap(([lower, uses]) => scorePhrase(lower, uses, kindOf) ?? [])
  return withoutNested(scored)
    .sort((a, b) => b.score - a.score)
    .map(({ source, kind, occurrences }) => ({ source, kind, occurrences }))
}
