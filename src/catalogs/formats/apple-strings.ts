// Apple's .strings.
import {
  type Catalog,
  type CatalogFormat,
  type Forms,
  type Message,
  type CatalogParseContext,
  SINGLE,
  type Syntax,
} from '../model.ts'
import { applySplices, cutOut, findAnchors, insertAt, lineEnd, type Span } from '../splice.ts'
import { createTokeniser, marksWith, VARIABLE } from '../syntax/tokens.ts'

/** From its comment to its semicolon. */
interface Pair extends Message, Span {
  /** Empty, before the semicolon, where the key stands alone. */
  value: Span
}

interface Strings extends Catalog {
  messages: Pair[]
}

/** With Foundation's markup for agreement, as in `^[%lld item](inflect: true)`. */
const SYNTAX: Syntax = {
  parse: createTokeniser(marksWith(String.raw`${VARIABLE}|\^\[|\]\(\w+:[^()]{1,80}\)`)),
  canNumber: true,
}
const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|[\w$./:-]+/y
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' }

function unquote(written: string): string {
  if (!written.startsWith('"')) return written
  return written
    .slice(1, -1)
    .replace(/\\[Uu]([\da-fA-F]{4})|\\([^])/g, (_, code: string | undefined, letter: string) =>
      code === undefined ? (ESCAPES[letter] ?? letter) : String.fromCharCode(parseInt(code, 16)),
    )
}

const quoted = (text = ''): string =>
  `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t').replaceAll('\r', '\\r')}"`

function read(text: string, { lineAt, fail }: CatalogParseContext): Strings {
  const messages = new Map<string, Pair>()
  let at = 0
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at
    const [found] = pattern.exec(text) ?? []
    at += found?.length ?? 0
    return found
  }
  for (let gap = take(BLANK) ?? ''; at < text.length; gap = take(BLANK) ?? '') {
    const keyAt = at
    const expected = (what: string): never =>
      fail(
        lineAt(keyAt),
        `The catalog cannot be read: ${what} is missing.`,
        'Each entry is written "key" = "text";',
      )
    // Only a comment on the lines right above is the entry's own.
    const [own = '', comment] =
      /(?<=^|\n)[ \t]*(\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)[ \t]*\n[ \t]*$/.exec(
        messages.size > 0 ? gap.replace(/^.*/, '.') : gap,
      ) ?? []
    const id = unquote(take(STRING) ?? expected('a key or its closing quote'))
    take(BLANK)
    const hasValue = take(/=/y) !== undefined
    take(BLANK)
    const start = at
    const words = hasValue ? unquote(take(STRING) ?? expected('a text or its closing quote')) : id
    const value = { start, end: at }
    take(BLANK)
    if (take(/;/y) === undefined) expected('a semicolon')
    const note = comment
      ?.replace(/^\/[/*]+|\*+\/$/g, '')
      .trim()
      .replace(/^No comment provided.*/, '')
    messages.delete(id)
    messages.set(id, {
      id,
      value,
      start: keyAt - own.length,
      end: at,
      forms: { [SINGLE]: words },
      line: lineAt(keyAt),
      syntax: SYNTAX,
      note: note || undefined,
    })
  }
  return { text, messages: [...messages.values()] }
}

function update({ text, messages }: Strings, source: Strings, changes: Map<string, Forms>): string {
  const present = new Map(messages.map((message) => [message.id, message]))
  const valueOf = ({ id, value }: Pair): string =>
    `${value.start === value.end ? ' = ' : ''}${quoted(changes.get(id)?.[SINGLE])}`
  const splices = messages
    .filter(({ id }) => changes.has(id))
    .map((pair) => ({ ...pair.value, text: valueOf(pair) }))
  const gap = /;\n\n/.test(messages.length > 1 ? text : source.text) ? '\n\n' : '\n'
  const added = findAnchors(source.messages, ({ id }) => present.get(id)).filter(({ item }) =>
    changes.has(item.id),
  )
  const [first] = messages
  added.forEach(({ item, after }, index) => {
    const entry = `${source.text.slice(item.start, item.value.start)}${valueOf(item)};`
    const end = after && lineEnd(text, after.end)
    if (after && end !== undefined)
      splices.push(
        insertAt(
          /^\s*(?:\/\/.*|\/\*.*\*\/\s*)?$/.test(text.slice(after.end, end)) ? end : after.end,
          gap + entry,
        ),
      )
    else if (first) splices.push(insertAt(first.start, entry + gap))
    else
      splices.push(
        insertAt(
          text.length,
          `${index > 0 || /[^\n]$/.test(text) ? gap : ''}${entry}${index === added.length - 1 ? '\n' : ''}`,
        ),
      )
  })
  return applySplices(text, splices)
}

export const appleStrings: CatalogFormat<Strings> = {
  read,
  splicer: {
    blank: () => '',
    update,
    remove({ text, messages }, places) {
      const ids = new Set(places.map(({ id }) => id))
      return applySplices(
        text,
        messages.filter(({ id }) => ids.has(id)).map((pair) => cutOut(text, pair)),
      )
    },
  },
}
