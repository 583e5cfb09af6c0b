// Prepares a message's tokens for an engine: splits a long text, and replaces markup with numbered tags.
import { fingerprint } from '../../text/fingerprint.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import type { Token } from '../model.ts'

interface TaggedText {
  text: string
  /** Each self-closing tag, such as `<1/>`, with the markup that it replaces. */
  legend: [tag: string, markup: string][]
  /** Turns the numbered tags in a translation back into markup. */
  restore(translation: string): Token[]
}

/** In characters. */
const MAX_PIECE_LENGTH = 1500
const UP_TO_LIMIT = `[^]{1,${MAX_PIECE_LENGTH}}`
/** A sentence. One that is too long is cut at a space, or else at the limit. */
const SENTENCE = new RegExp(
  String.raw`${UP_TO_LIMIT}?(?:[.!?…]["'”’)]*\s+|[。！？]+|$)|${UP_TO_LIMIT}\s|${UP_TO_LIMIT}`,
  'gu',
)
/** Matches a quarter of all hexadecimal hashes, so that a piece has about four sentences. */
const BOUNDARY_HASH = /[0-3]$/

export function tagTokens(tokens: Token[]): TaggedText {
  const markupTokens: Exclude<Token, string>[] = []
  const write = (list: Token[]): string =>
    list
      .map((token) => {
        // Text that already looks like a numbered tag is protected like any other markup.
        if (typeof token === 'string')
          return token.replace(NUMBERED_TAGS, (literal) => `<${markupTokens.push({ open: literal })}/>`)
        const number = markupTokens.push(token)
        return token.children ? `<${number}>${write(token.children)}</${number}>` : `<${number}/>`
      })
      .join('')
  const text = write(tokens)

  function restore(translation: string): Token[] {
    const stack: Token[][] = [[]]
    let from = 0
    function add(token: Token): void {
      if (token !== '') stack.at(-1)?.push(token)
    }
    for (const { 0: tag, 1: closing, 2: number, index } of translation.matchAll(NUMBERED_TAGS)) {
      add(translation.slice(from, index))
      from = index + tag.length
      const token = markupTokens[Number(number) - 1]
      if (!token?.children) add(token ?? tag)
      else if (!closing) {
        const children: Token[] = []
        add({ ...token, children })
        stack.push(children)
      } else if (stack.length > 1) stack.pop()
    }
    add(translation.slice(from))
    return stack[0] ?? []
  }
  return {
    text,
    restore,
    legend: markupTokens.flatMap((token, index) => (token.children ? [] : [[`<${index + 1}/>`, token.open]])),
  }
}

/**
 * Splits a long text into groups of sentences. Boundaries are chosen by a sentence's hash, not its position,
 * so that an edit leaves the other groups unchanged and their translations can be reused.
 */
export function splitLongText(tokens: Token[], length: number): Token[][] {
  if (length <= MAX_PIECE_LENGTH) return [tokens]
  const groups: Token[][] = [[]]
  let size = 0
  for (const token of tokens) {
    const sentences = typeof token === 'string' ? (token.match(SENTENCE) ?? []) : [token]
    sentences.forEach((sentence, index) => {
      groups.at(-1)?.push(sentence)
      if (typeof sentence !== 'string') return
      size += sentence.length
      const endsSentence = index < sentences.length - 1 || /[.!?。]\s*$/.test(sentence)
      if (!endsSentence || (size < MAX_PIECE_LENGTH && !BOUNDARY_HASH.test(fingerprint(sentence)))) return
      groups.push([])
      size = 0
    })
  }
  return groups.filter((group) => group.length > 0)
}
