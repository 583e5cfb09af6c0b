// One run of a message's text as an engine sees it, with numbered tags for all that must stay.
import { fingerprint } from '../../text/fingerprint.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import type { Token } from '../model.ts'

interface Tagged {
  text: string
  /** What its single tags stand for, by their numbers. */
  marks: [tag: string, mark: string][]
  restore(translation: string): Token[]
}

const LONGEST_PIECE = 1500
const SENTENCE = /[^]{1,1500}?(?:[.!?…]["'”’)]*\s+|[。！？]+|$)|[^]{1,1500}\s|[^]{1,1500}/gu

export function tagTokens(tokens: Token[]): Tagged {
  const known: Exclude<Token, string>[] = []
  const write = (list: Token[]): string =>
    list
      .map((token) => {
        if (typeof token === 'string')
          return token.replace(NUMBERED_TAGS, (literal) => `<${known.push({ open: literal })}/>`)
        const number = known.push(token)
        return token.children ? `<${number}>${write(token.children)}</${number}>` : `<${number}/>`
      })
      .join('')
  const text = write(tokens)

  function restore(translation: string): Token[] {
    const open: Token[][] = [[]]
    let from = 0
    const add = (token: Token): void => (token === '' ? undefined : void open.at(-1)?.push(token))
    for (const { 0: tag, 1: closing, 2: number, index } of translation.matchAll(NUMBERED_TAGS)) {
      add(translation.slice(from, index))
      from = index + tag.length
      const token = known[Number(number) - 1]
      if (!token?.children) add(token ?? tag)
      else if (!closing) {
        const children: Token[] = []
        add({ ...token, children })
        open.push(children)
      } else if (open.length > 1) open.pop()
    }
    add(translation.slice(from))
    return open[0] ?? []
  }
  return {
    text,
    restore,
    marks: known.flatMap((token, index) => (token.children ? [] : [[`<${index + 1}/>`, token.open]])),
  }
}

/**
 * A long text in runs of sentences. Where a run ends depends on its last sentence, so that a change to one
 * leaves the runs before and after it as they were.
 */
export function splitLong(tokens: Token[], length: number): Token[][] {
  if (length <= LONGEST_PIECE) return [tokens]
  const runs: Token[][] = [[]]
  let size = 0
  for (const token of tokens) {
    const sentences = typeof token === 'string' ? (token.match(SENTENCE) ?? []) : [token]
    sentences.forEach((sentence, index) => {
      runs.at(-1)?.push(sentence)
      if (typeof sentence !== 'string') return
      size += sentence.length
      const isEnd = index < sentences.length - 1 || /[.!?。]\s*$/.test(sentence)
      if (!isEnd || (size < LONGEST_PIECE && !/[0-3]$/.test(fingerprint(sentence)))) return
      runs.push([])
      size = 0
    })
  }
  return runs.filter((run) => run.length > 0)
}
