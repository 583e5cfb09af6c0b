// A menu's access key, as in `&File`. An engine gets the plain words, and the key is chosen anew.
import { FULL_WIDTH } from '../../text/scripts.ts'
import type { Token } from '../model.ts'
import { mapWords, wordsIn } from './tokens.ts'

interface Accelerator {
  mark: string
  letter: string
}

/** Not those of "R&D" or "user_name". */
const PATTERNS: Record<string, RegExp> = {
  '&': /&(?=[\p{L}\p{N}])(?!(?<=\p{Lu}&)\p{Lu})/u,
  _: /(?<=(?:^|\s)(?:\p{Lu}\p{Ll}*)?)_(?=\p{L})/u,
}
const LONGEST_LABEL = 80

export function takeAccelerator(tokens: Token[], marks = ''): { tokens: Token[]; accelerator?: Accelerator } {
  const words = wordsIn(tokens)
  for (const mark of words.length > LONGEST_LABEL ? '' : marks) {
    const at = words.search(PATTERNS[mark] ?? mark)
    const count = words.split(mark).filter((rest, index) => index > 0 && /^\S/.test(rest)).length
    if (at < 0 || count > 1) continue
    const without = (text: string): string => text.replace(new RegExp(`${mark}(?=\\S)`), '')
    return { tokens: mapWords(tokens, without), accelerator: { mark, letter: words.charAt(at + 1) } }
  }
  return { tokens }
}

/** On the same letter if the translation has it. Chinese, Japanese and Korean keep the Latin one in brackets. */
export function putAccelerator(tokens: Token[], { mark, letter }: Accelerator): Token[] {
  const words = wordsIn(tokens)
  if (new RegExp(FULL_WIDTH, 'u').test(words)) {
    const last = tokens.at(-1)
    const key = `(${mark}${letter.toUpperCase()})`
    return typeof last === 'string'
      ? [...tokens.slice(0, -1), last.replace(/(?:\.{3}|[…:：])?$/, (end) => key + end)]
      : [...tokens, key]
  }
  const same = new RegExp(letter, 'iu')
  let pattern: RegExp | undefined = same.test(words) ? same : /[\p{L}\p{N}]/u
  return mapWords(tokens, (text) => {
    const at = pattern ? text.search(pattern) : -1
    if (at >= 0) pattern = undefined
    return at < 0 ? text : text.slice(0, at) + mark + text.slice(at)
  })
}
