// Finds the placeholders and tags of the common libraries in a message.
import type { Syntax, Token } from '../model.ts'

/** Without the flag for a space, which would find one in "100% sure". */
export const PRINTF = String.raw`%(?:\d{1,2}\$)?[-+#0',]{0,3}(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?(?:<PRI\w+>|(?:hh?|ll?|[zjq])?[a-zA-Z@])`
/** Symfony's, where the second sign does not begin another argument, as in `%dx%d` or `%lld%%`. */
export const BETWEEN_PERCENTS = String.raw`%[a-zA-Z_]\w{1,40}%(?![\w@%]|[-.]\w)`
const NAMED = [
  String.raw`\{\{[^{}]{1,200}\}\}\}?`,
  String.raw`\$t\((?:[^()]|\([^()]*\)){1,200}\)`,
  String.raw`[%$]?\{ ?(?:[\p{L}\p{N}_.$-]*|'[^']{1,40}')(?: ?[,:!][^{}]{0,80})? ?\}`,
  String.raw`%[(<]\w+[)>][-+#0]*\d*(?:\.\d+)?[a-z]`,
  String.raw`%#@\w+@`,
  BETWEEN_PERCENTS,
  // Chrome's extensions, and Laravel.
  String.raw`\$[A-Za-z_]\w{0,40}\$`,
  String.raw`(?<=^|[\s("'])(?::[a-z_]\w{1,40}\b(?!:))`,
  String.raw`(?<![\p{L}\p{N}])@(?:\.\w+)?:[\w.]*\w`,
].join('|')
export const QT_ARGUMENT = String.raw`%L?(?:\d{1,2}|n)`
export const VARIABLE = `${NAMED}|${PRINTF}|%\\d{1,2}`

/** Stands for something of ICU's while the text around it is read. */
export const HELD = /\ue000(\d+)\ue001/g
export const TAG = String.raw`<\/?[\w:.-]{1,60}(?:\s[^<>]{0,2000})?\/?>`
const OTHERS = [
  String.raw`<style\b[^<>]{0,200}>[^<]{0,5000}<\/style>`,
  HELD.source.replace('(', '(?:'),
  '%%',
  '&&',
  String.raw`&(?:[a-zA-Z]\w{1,9}|#\d{1,7}|#x[\da-fA-F]{1,6});`,
  String.raw`\bhttps?:\/\/[^\s<>"'\ue000]*[^\s<>"'.,;:!?)\ue000]`,
  String.raw`(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+`,
  '`[^`\\n]{1,200}`',
  // Replies are tidied line by line, and vue-i18n parts its plural forms with bars.
  String.raw`(?<!\s)\s*[\n\t]\s*| \| `,
].join('|')

function nameOfTag(mark: string): { name: string; isClosing: boolean } | undefined {
  const [, slash, name] = /^(?:<|&lt;)(\/?)([\w:.-]+)/.exec(mark) ?? []
  return name === undefined || /\/(?:>|&gt;)$|.<\/style>$/s.test(mark)
    ? undefined
    : { name, isClosing: slash === '/' }
}

/** Gives a tag what stands up to its closing one. A tag without a partner stays a mark of its own. */
export function pairTags(flat: Token[]): Token[] {
  const tokens: Token[] = []
  const open: { name: string; at: number; mark: string }[] = []
  for (const token of flat) {
    const mark = typeof token === 'string' || token.children ? '' : token.open
    const tag = nameOfTag(mark)
    const depth = tag?.isClosing ? open.findLastIndex(({ name }) => name === tag.name) : -1
    const [partner] = depth < 0 ? [] : open.splice(depth)
    if (partner)
      tokens.push({ open: partner.mark, children: tokens.splice(partner.at).slice(1), close: mark })
    else {
      // Deeper than any real message, tags stay apart.
      if (tag && !tag.isClosing && open.length < 50) open.push({ name: tag.name, at: tokens.length, mark })
      tokens.push(token)
    }
  }
  return tokens
}

/** `marks` has no groups that capture. */
export function createTokeniser(
  marks: string,
  decode = (words: string): string => words,
): (text: string) => Token[] {
  const pattern = new RegExp(`(${marks})`, 'u')
  return (text) =>
    pairTags(
      text
        .split(pattern)
        .flatMap((piece, index): Token | [] => (index % 2 === 1 ? { open: piece } : decode(piece) || [])),
    )
}

export const marksWith = (variables: string): string => `${variables}|${OTHERS}|${TAG}`

export const COMMON_SYNTAX: Syntax = { parse: createTokeniser(marksWith(VARIABLE)) }

export function mapWords(tokens: Token[], change: (words: string) => string): Token[] {
  return tokens.map((token) =>
    typeof token === 'string'
      ? change(token)
      : { ...token, children: token.children && mapWords(token.children, change) },
  )
}

export function joinTokens(tokens: Token[]): string {
  return tokens
    .map((token) =>
      typeof token === 'string' ? token : token.open + joinTokens(token.children ?? []) + (token.close ?? ''),
    )
    .join('')
}

/** The text for people, with a space for each mark. */
export function wordsIn(tokens: Token[]): string {
  return tokens
    .map((token) => (typeof token === 'string' ? token : token.children ? wordsIn(token.children) : ' '))
    .join('')
}
