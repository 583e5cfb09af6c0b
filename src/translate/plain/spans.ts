// Puts pairs of tags, such as italics or a link, around the right words of a plain model's translation.
import { findBreaks } from '../../subtitles/break-points.ts'
import { diceSimilarity, letterPairs } from '../../text/similarity.ts'
import { type Asker, translateSentence } from './sentence.ts'

export interface Translated {
  text: string
  /** What could not be kept. */
  doubt?: string
}

const PAIRED_TAGS = /(?:<\d+>)+|(?:<\/\d+>)+/g
const SPAN = /((?:<\d+>)+)([^<]+)((?:<\/\d+>)+)/g
/** How alike some words of the sentence must be to a span's own translation, to be taken for that span. */
const LEAST_SIMILARITY = 0.7
/** A span's translation is looked for in at most this many times its words, and a long span by brackets alone. */
const MOST_GROWTH = 2
const MOST_SPAN_WORDS = 12

/** Each word's start and end. Punctuation at either end is not part of it. */
function findWords(text: string, language: string): [start: number, end: number][] {
  const starts = [...new Set([0, ...findBreaks(text, language)])].sort((a, b) => a - b)
  return starts.flatMap((start, index): [number, number][] => {
    const word = /[\p{L}\p{N}%](?:.*[\p{L}\p{M}\p{N}])?/u.exec(text.slice(start, starts[index + 1]))
    return word ? [[start + word.index, start + word.index + word[0].length]] : []
  })
}

/** Inserts each text at its offset. Those at one offset keep their order. */
function insertAll(text: string, insertions: { at: number; tags: string }[]): string {
  return insertions
    .toSorted((a, b) => a.at - b.at)
    .reduceRight((result, { at, tags }) => result.slice(0, at) + tags + result.slice(at), text)
}

/** Translates each span alone, and looks for those words in the sentence's translation. */
async function placeBySimilarity(source: string, plain: string, asker: Asker): Promise<string | undefined> {
  // Spans inside spans are left to the other ways.
  if (source.replace(SPAN, '').search(PAIRED_TAGS) >= 0) return undefined
  const words = findWords(plain, asker.to)
  const taken: { at: number; tags: string }[] = []
  const spans = [...source.matchAll(SPAN)]
  const alone = await Promise.all(spans.map(([, , inner = '']) => translateSentence(inner.trim(), asker)))
  const free = new Set(words.keys())
  for (const [position, [, open = '', inner = '', close = '']] of spans.entries()) {
    // A name or a piece of code may stand in the sentence as it is.
    const wanted = [alone[position] ?? '', inner].map(letterPairs)
    const mostWords = MOST_GROWTH * Math.min(MOST_SPAN_WORDS, findWords(inner, asker.from).length)
    let best = { score: 0, first: 0, last: 0 }
    for (const first of free) {
      for (let last = first; free.has(last) && last - first <= mostWords; last++) {
        const pairs = letterPairs(plain.slice(words[first]?.[0], words[last]?.[1]))
        const score = Math.max(...wanted.map((own) => diceSimilarity(own, pairs)))
        if (score > best.score) best = { score, first, last }
      }
    }
    if (best.score < LEAST_SIMILARITY) return undefined
    for (let index = best.first; index <= best.last; index++) free.delete(index)
    taken.push(
      { at: words[best.first]?.[0] ?? 0, tags: open },
      { at: words[best.last]?.[1] ?? 0, tags: close },
    )
  }
  return insertAll(plain, taken)
}

/** Sends square brackets in place of the tags. Models keep them around the same words more often than not. */
async function placeByBrackets(source: string, asker: Asker): Promise<string | undefined> {
  if (/[[\]]/.test(source)) return undefined
  const tags = source.match(PAIRED_TAGS) ?? []
  const isOpening = (tag: string): boolean => !tag.startsWith('</')
  const reply = await translateSentence(
    source.replace(PAIRED_TAGS, (tag) => (isOpening(tag) ? '[ ' : ' ]')),
    asker,
  )
  const expected = tags.map((tag) => (isOpening(tag) ? '[' : ']')).join('')
  if (reply?.replace(/[^[\]]/g, '') !== expected || /\[\s*\]/.test(reply)) return undefined
  return reply.replace(/\[\s*|\s*\](?: (?=[.,]))?/g, () => tags.shift() ?? '')
}

/** Puts the `tags` of `source` as far into `plain` as they are into the source, between words. */
export function placeByPosition(source: string, plain: string, tags: RegExp, language: string): string {
  const words = findWords(plain, language)
  const length = source.replace(tags, '').length
  let word = 0
  let isEmpty = false
  const insertions = [...source.matchAll(tags)].map(({ 0: found, index }) => {
    const share = source.slice(0, index).replace(tags, '').length / length
    const isClosing = found.startsWith('</')
    const last = isClosing ? words.length : words.length - 1
    // A span gets at least one word.
    word = Math.max(
      word,
      Math.min(last, Math.max(word + Number(isClosing && isEmpty), Math.round(share * words.length))),
    )
    isEmpty = !isClosing
    if (share === 1) return { at: plain.length, tags: found }
    return { at: (isClosing ? words[word - 1]?.[1] : words[word]?.[0]) ?? plain.length, tags: found }
  })
  // A tag never moves before the one that it followed.
  let at = 0
  return insertAll(
    plain,
    insertions.map((item) => ({ ...item, at: (at = Math.max(at, item.at)) })),
  )
}

/** `source` is one sentence, whose only tags are pairs. */
export async function translateSpans(source: string, asker: Asker): Promise<Translated | undefined> {
  const words = source.replace(PAIRED_TAGS, '')
  const plain = await translateSentence(words, asker)
  if (plain === undefined) return undefined
  if (asker.untranslated.has(words)) return { text: source, doubt: 'the model has no translation for it' }
  if (source.search(PAIRED_TAGS) < 0) return { text: plain }
  const text = (await placeBySimilarity(source, plain, asker)) ?? (await placeByBrackets(source, asker))
  if (text !== undefined) return { text }
  return {
    text: placeByPosition(source, plain, PAIRED_TAGS, asker.to),
    doubt: 'its markup may be around the wrong words',
  }
}
