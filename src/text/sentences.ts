// Finds where sentences end, in text that may have numbered tags. `Intl.Segmenter` knows no abbreviations,
// and its results differ between versions of Node.
import { baseLanguage } from './language.ts'
import { NUMBERED_TAGS, stripTags } from './numbered-tags.ts'

const words = (list: string): Set<string> => new Set(list.split(' '))

/** Abbreviations that lead on to more, so that their full stop never ends a sentence. Case counts. */
const LEADING = words(
  'Mr Mrs Ms Mx Dr Prof St Mt Gen Col Capt Lt Sgt Rev Gov Sen Hon Fr Sr Sra Srta Dra Mme Mlle MM Hr Sig Dott ' +
    'vs cf e.g i.e E.g I.e z.B d.h bzw ca ggf inkl vgl p.ex p.ej approx',
)
/** These lead on to a number: "No. 5", but "No. I won't." */
const BEFORE_NUMBER = words(
  'no nr fig vol ch sec art p pp jan feb mar apr jun jul aug sep sept oct nov dec рис стр',
)
/** These end a sentence only if a capital follows. */
const TRAILING = words('etc inc ltd co corp jr al dept min max misc usw ecc enz др г гг')
/** Languages that write "3rd" as "3.". */
const DOTTED_ORDINALS = words('de da nb nn no fi et is cs sk pl hu sl hr sr bs lv tr')

const CLOSERS = String.raw`(?:[\p{Pe}"'”’»]| »|</\d+>)*`
const FINAL_MARK = new RegExp(String.raw`([.?!…。？！؟।۔]+|--|—)${CLOSERS}$`, 'u')
/** Chinese and Japanese put no space after their marks. */
const CANDIDATE = new RegExp(String.raw`[.?!…؟।۔]${CLOSERS}\s+(?=[^\s»])|[。？！]+${CLOSERS}\s*(?=\S)`, 'gu')
/** A Chinese or Japanese sentence usually goes on after its quotation. */
const OPEN_QUOTATION = /[「『][^「『」』]*$/
/** More than any abbreviation or run of closing marks needs. It keeps the search linear. */
const LOOK_AROUND = 60

const startsInLowerCase = (text: string): boolean => /^[^\p{L}\p{N}]*\p{Ll}/u.test(text)

/** Whether the full stop after `before` is an abbreviation's, so that the sentence goes on with `next`. */
function isAbbreviation(before: string, next: string, language: string): boolean {
  // Thai has no full stop, only abbreviations.
  if (/\p{sc=Thai}$/u.test(before)) return true
  const word = /[\p{L}\p{N}.]*$/u.exec(before)?.[0] ?? ''
  if (LEADING.has(word)) return true
  if (BEFORE_NUMBER.has(word.toLowerCase()) && /^\d/.test(next)) return true
  if (/^\d{1,2}$/.test(word)) return before.trim() === word || DOTTED_ORDINALS.has(baseLanguage(language))
  // A capital is an initial, unless it follows a small letter and a short word follows: "vitamin C. It helps".
  const isLastWord = /(?:^|\s)\p{Ll}+ .$/u.test(before) && /^\p{Lu}\p{Ll}{0,3}\s/u.test(next)
  if (/^\p{Lu}$/u.test(word) && word !== 'I' && !isLastWord) return true
  const isDotted = /^\p{L}{1,2}(?:\.\p{L}{1,2})+$/u.test(word)
  const isShort = isDotted || /^\p{L}$/u.test(word) || TRAILING.has(word.toLowerCase())
  return isShort && (startsInLowerCase(next) || /^\d/.test(next))
}

/** Whether `text` ends with a mark that ends its sentence, given the text that follows. */
export function endsSentence(text: string, following: string, language: string): boolean {
  const end = stripTags(text.slice(-LOOK_AROUND)).trimEnd()
  const next = stripTags(following.slice(0, LOOK_AROUND)).trimStart()
  const found = FINAL_MARK.exec(end)
  if (!found) return false
  const [, mark = ''] = found
  if (mark === '.') return !isAbbreviation(end.slice(0, found.index), next, language)
  if (/[。？！]/.test(mark)) return !/^(?:と|って)/.test(next) || found[0] === mark
  // A pause, or the end of a quotation that the sentence goes on from: "Why?" she asked.
  if (!/[?!؟।۔]/.test(mark)) return !startsInLowerCase(next) && !/^(?:\.\.\.|…)/.test(next)
  return found[0] === mark || !startsInLowerCase(next)
}

/** Whether an opening tag in `text` has no closing one there. */
export function hasOpenTag(text: string): boolean {
  let depth = 0
  for (const [, closing, , selfClosing] of text.matchAll(NUMBERED_TAGS))
    if (!selfClosing) depth += closing ? -1 : 1
  return depth > 0
}

/** Splits one line into its sentences, but never inside a pair of tags. */
export function splitSentences(text: string, language: string): string[] {
  const hasCapitals = /\p{Lu}/u.test(text)
  const sentences: string[] = []
  let start = 0
  for (const { 0: mark, index } of text.matchAll(CANDIDATE)) {
    const end = index + mark.length
    const sentence = text.slice(start, end).trim()
    const next = text.slice(end, end + LOOK_AROUND)
    // Where sentences start with capitals, a mark before a small letter is an abbreviation that is not listed.
    const goesOn = hasCapitals && !/[。？！]/.test(mark) && startsInLowerCase(stripTags(next))
    const hasWords = /[\p{L}\p{N}]/u.test(stripTags(sentence)) && /[\p{L}\p{N}]/u.test(stripTags(next))
    if (
      goesOn ||
      !hasWords ||
      !endsSentence(sentence, next, language) ||
      hasOpenTag(sentence) ||
      OPEN_QUOTATION.test(sentence)
    )
      continue
    sentences.push(sentence)
    start = end
  }
  return [...sentences, text.slice(start).trim()].filter(Boolean)
}
