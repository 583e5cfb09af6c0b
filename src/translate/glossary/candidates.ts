// Finds likely glossary terms with no model: names, and words and phrases that recur.
import { groupBy } from '../../text/group-by.ts'
import { baseLanguage } from '../../text/language.ts'
import { UNSPACED } from '../../text/scripts.ts'

export interface Candidate {
  source: string
  occurrences: number
  kind: 'name' | 'term'
}

/** Everyday English of four letters or more. Shorter words, in any language, are taken to be such. */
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
const LONGEST_PHRASE = 4

interface Word {
  text: string
  startsSentence: boolean
}

/** The runs of words that no punctuation divides. */
function toClauses(text: string, locale: string): Word[][] {
  const clauses: Word[][] = [[]]
  let startsSentence = true
  // The segmenter's time grows faster than its text, and a line is short.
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

/** The likeliest first. `text` has a line for each cue. */
export function findCandidates(text: string, locale: string): Candidate[] {
  const clauses = toClauses(text, locale === 'und' ? 'en' : locale)
  const words = clauses.flat()
  const spellings = groupBy(words, (word) => word.text.toLowerCase())
  const isCapital = (word: string): boolean => /\p{Lu}/u.test(word)
  const hasLowerCase = words.filter((word) => !isCapital(word.text)).length > words.length / 3
  // Without a list for the language, its everyday words are those that are short or very frequent.
  const shortest = baseLanguage(locale) === 'en' ? 4 : 6
  const kinds = new Map(
    [...spellings].map(([lower, uses]): [string, Candidate['kind'] | undefined] => {
      const inside = uses.filter(({ startsSentence }) => !startsSentence)
      const isEveryday =
        EVERYDAY.has(lower) ||
        /^(?:i|ok|oh|ah|mr|mrs|ms)$|['’](?:[tmd]|ll|ve|re)$/.test(lower) ||
        lower.length < 2
      if (isEveryday) return [lower, undefined]
      if (hasLowerCase && inside.filter((use) => isCapital(use.text)).length > inside.length * 0.6)
        return [lower, 'name']
      const isLong =
        lower.length >= (UNSPACED.test(lower) ? 2 : shortest) && !/^\p{sc=Hiragana}+$/u.test(lower)
      return [lower, isLong && uses.length < 20 + words.length / 200 ? 'term' : undefined]
    }),
  )
  const kindOf = (word: Word): Candidate['kind'] | undefined => kinds.get(word.text.toLowerCase())

  const phrases = clauses.flatMap((clause) =>
    clause.flatMap((_, first) =>
      Array.from({ length: Math.min(LONGEST_PHRASE, clause.length - first) }, (__, more) =>
        clause.slice(first, first + more + 1),
      ),
    ),
  )
  const spell = (phrase: Word[]): string =>
    phrase
      .map((word) => word.text)
      .reduce((a, b) => (UNSPACED.test(a.slice(-1)) && UNSPACED.test(b) ? a + b : `${a} ${b}`))
  const found = [
    ...groupBy(
      phrases.filter((phrase) => phrase.every(kindOf)),
      (phrase) => spell(phrase).toLowerCase(),
    ),
  ].flatMap(([lower, uses]) => {
    const inside = uses.filter(([word]) => !word?.startsSentence)
    const [usual] = [...groupBy(inside, spell).values()].sort((a, b) => b.length - a.length)
    const phrase = usual?.[0] ?? uses[0] ?? []
    const kind: Candidate['kind'] =
      phrase.every((word) => isCapital(word.text)) && phrase.some((word) => kindOf(word) === 'name')
        ? 'name'
        : 'term'
    // One common word has to recur more often than a name or a phrase to be a term.
    const weight = kind === 'name' ? 3 : phrase.length > 1 ? 2 : Math.min(1, lower.length / 12)
    const isRecurring = uses.length >= (kind === 'name' || phrase.length > 1 ? 2 : 3)
    const source = kind === 'name' || !phrase[0]?.startsSentence ? spell(phrase) : lower
    return isRecurring ? { source, kind, occurrences: uses.length, score: weight * uses.length, phrase } : []
  })

  // Words that nearly always stand in a longer term are no term of their own.
  const withinLonger = new Map<string, number>()
  for (const { phrase, occurrences } of found.filter((candidate) => candidate.phrase.length > 1)) {
    for (const part of [phrase.slice(1), phrase.slice(0, -1)].map((shorter) => spell(shorter).toLowerCase()))
      withinLonger.set(part, Math.max(withinLonger.get(part) ?? 0, occurrences))
  }
  return found
    .filter(({ source, occurrences }) => (withinLonger.get(source.toLowerCase()) ?? 0) < 0.75 * occurrences)
    .sort((a, b) => b.score - a.score)
    .map(({ source, kind, occurrences }) => ({ source, kind, occurrences }))
}
