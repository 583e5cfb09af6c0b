// Tokenises a message into text and markup: the placeholders and tags of the common i18n libraries.
import type { Syntax, Token } from '../model.ts'

/** Leaves out printf's space flag, which would match "% s" in "100% sure". */
export const PRINTF = String.raw`%(?:\d{1,2}\$)?[-+#0',]{0,3}(?:\d{1,3}|\*)?(?:\.(?:\d{1,3}|\*))?(?:<PRI\w+>|(?:hh?|ll?|[zjq])?[a-zA-Z@])`
/** Symfony's `%name%`, unless the second sign starts a printf argument, as in `%dx%d` or `%lld%%`. */
export const SYMFONY_VARIABLE = String.raw`%[a-zA-Z_]\w{1,40}%(?![\w@%]|[-.]\w)`
const NAMED_VARIABLE = [
  // i18next's {{name}} and $t(key).
  String.raw`\{\{[^{}]{1,200}\}\}\}?`,
  String.raw`\$t\((?:[^()]|\([^()]*\)){1,200}\)`,
  // {name}, {0:N}, %{name} and ${name}.
  String.raw`[%$]?\{ ?(?:[\p{L}\p{N}_.$-]*|'[^']{1,40}')(?: ?[,:!][^{}]{0,80})? ?\}`,
  // Python's %(name)s and Ruby's %<name>s.
  String.raw`%[(<]\w+[)>][-+#0]*\d*(?:\.\d+)?[a-z]`,
  // Apple's %#@name@.
  String.raw`%#@\w+@`,
  SYMFONY_VARIABLE,
  // Chrome extensions' $NAME$ and Laravel's :name, which :Name and :NAME show in capitals.
  String.raw`\$[A-Za-z_]\w{0,40}\$`,
  String.raw`(?<=^|[\s("'])(?::[A-Za-z_]\w{1,40}\b(?!:))`,
  // vue-i18n's @:key.
  String.raw`(?<![\p{L}\p{N}])@(?:\.\w+)?:[\w.]*\w`,
].join('|')
export const QT_ARGUMENT = String.raw`%L?(?:\d{1,2}|n)`
export const VARIABLE = `${NAMED_VARIABLE}|${PRINTF}|%\\d{1,2}`

/** The stand-in for an ICU argument while the text around it is tokenised. It holds the part's index. */
export const MASKED_PART = /\ue000(\d+)\ue001/g
export const TAG = String.raw`<\/?[\w:.-]{1,60}(?:\s[^<>]{0,2000})?\/?>`
/** What else must not be translated: styles, escapes, entities, URLs, email addresses and inline code. */
const OTHER_MARKUP = [
  String.raw`<style\b[^<>]{0,200}>[^<]{0,5000}<\/style>`,
  MASKED_PART.source.replace('(', '(?:'),
  '%%',
  '&&',
  String.raw`&(?:[a-zA-Z]\w{1,9}|#\d{1,7}|#x[\da-fA-F]{1,6});`,
  String.raw`\bhttps?:\/\/[^\s<>"'\ue000]*[^\s<>"'.,;:!?)\ue000]`,
  String.raw`(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+`,
  '`[^`\\n]{1,200}`',
  // Line breaks and tabs would not survive the clean-up of a reply. vue-i18n separates plural forms with
  // bars.
  String.raw`(?<!\s)\s*[\n\t]\s*| \| `,
].join('|')
/** Deeper than any real message. Beyond it, tags are left unpaired. */
const MAX_TAG_DEPTH = 50

/** Returns undefined for a self-closing tag, and for markup that is not a tag. */
function parseTag(markup: string): { name: string; isClosing: boolean } | undefined {
  const [, slash, name] = /^(?:<|&lt;)(\/?)([\w:.-]+)/.exec(markup) ?? []
  return name === undefined || /\/(?:>|&gt;)$|.<\/style>$/s.test(markup)
    ? undefined
    : { name, isClosing: slash === '/' }
}

/** Nests the tokens between an opening and a closing tag as its children. An unmatched tag stays as it is. */
export function pairTags(flat: Token[]): Token[] {
  const tokens: Token[] = []
  const openTags: { name: string; index: number; markup: string }[] = []
  for (const token of flat) {
    const markup = typeof token === 'string' || token.children ? '' : token.open
    const tag = parseTag(markup)
    const depth = tag?.isClosing ? openTags.findLastIndex(({ name }) => name === tag.name) : -1
    const [opening] = depth < 0 ? [] : openTags.splice(depth)
    if (opening) {
      tokens.push({ open: opening.markup, children: tokens.splice(opening.index).slice(1), close: markup })
      continue
    }
    if (tag && !tag.isClosing && openTags.length < MAX_TAG_DEPTH)
      openTags.push({ name: tag.name, index: tokens.length, markup })
    tokens.push(token)
  }
  return tokens
}

/** `markupPattern` must have no capturing groups. `decode` unescapes the text between its matches. */
export function createTokeniser(
  markupPattern: string,
  decode = (text: string): string => text,
): (text: string) => Token[] {
  const pattern = new RegExp(`(${markupPattern})`, 'u')
  return (text) =>
    pairTags(
      text
        .split(pattern)
        .flatMap((piece, index): Token | [] => (index % 2 === 1 ? { open: piece } : decode(piece) || [])),
    )
}

/** Extends a pattern for a format's placeholders with the markup that all formats share. */
export const withCommonMarkup = (variables: string): string => `${variables}|${OTHER_MARKUP}|${TAG}`

export const COMMON_SYNTAX: Syntax = { parse: createTokeniser(withCommonMarkup(VARIABLE)) }

export function mapText(tokens: Token[], change: (text: string) => string): Token[] {
  return tokens.map((token) =>
    typeof token === 'string'
      ? change(token)
      : { ...token, children: token.children && mapText(token.children, change) },
  )
}

export function joinTokens(tokens: Token[]): string {
  return tokens
    .map((token) =>
      typeof token === 'string' ? token : token.open + joinTokens(token.children ?? []) + (token.close ?? ''),
    )
    .join('')
}

/** Returns the text without its markup. Markup that has no children becomes a space. */
export function plainTextOf(tokens: Token[]): string {
  return tokens
    .map((token) => {
      if (typeof token === 'string') return token
      return token.children ? plainTextOf(token.children) : ' '
    })
    .join('')
}
