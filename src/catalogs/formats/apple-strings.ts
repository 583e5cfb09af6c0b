// Apple's .strings files.
import {
  type Catalog,
  type CatalogFormat,
  type Forms,
  type Message,
  type CatalogParseContext,
  SINGLE,
  type Syntax,
} from '../model.ts'
import { applySplices, deleteSpan, findInsertions, insertAt, lineEnd, type Span } from '../splice.ts'
import { createTokeniser, withCommonMarkup, VARIABLE } from '../syntax/tokens.ts'

/** A `"key" = "text";` entry. Its span runs from its comment to its semicolon. */
interface StringsEntry extends Message, Span {
  /** In `"key";`, which has no value, this is an empty span before the semicolon. */
  value: Span
}

interface Strings extends Catalog {
  messages: StringsEntry[]
}

/** Includes Foundation's markup for grammatical agreement, as in `^[%lld item](inflect: true)`. */
const SYNTAX: Syntax = {
  parse: createTokeniser(withCommonMarkup(String.raw`${VARIABLE}|\^\[|\]\(\w+:[^()]{1,80}\)`)),
  allowsNumberedArguments: true,
}
const SPACE_AND_COMMENTS = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|[\w$./:-]+/y
/** A comment that starts a line and ends on the line directly above a key. */
const COMMENT_ABOVE = /(?<=^|\n)[ \t]*(\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)[ \t]*\n[ \t]*$/
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' }

function unquote(written: string): string {
  if (!written.startsWith('"')) return written
  return written
    .slice(1, -1)
    .replace(/\\[Uu]([\da-fA-F]{4})|\\([^])/g, (_, code: string | undefined, letter: string) =>
      code === undefined ? (ESCAPES[letter] ?? letter) : String.fromCharCode(parseInt(code, 16)),
    )
}

const quote = (text = ''): string =>
  `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t').replaceAll('\r', '\\r')}"`

function read(text: string, { lineAt, fail }: CatalogParseContext): Strings {
  const messages = new Map<string, StringsEntry>()
  let offset = 0
  function consume(pattern: RegExp): string | undefined {
    pattern.lastIndex = offset
    const [found] = pattern.exec(text) ?? []
    offset += found?.length ?? 0
    return found
  }
  for (;;) {
    const gap = consume(SPACE_AND_COMMENTS) ?? ''
    if (offset >= text.length) break
    const keyStart = offset
    const failMissing = (what: string): never =>
      fail(
        lineAt(keyStart),
        `The catalog cannot be read: ${what} is missing.`,
        'Each entry is written "key" = "text";',
      )
    // Mask the rest of the previous entry's line, since a comment there is about that entry.
    const above = messages.size > 0 ? gap.replace(/^.*/, '.') : gap
    const [commentLines = '', comment] = COMMENT_ABOVE.exec(above) ?? []
    const id = unquote(consume(STRING) ?? failMissing('a key or its closing quote'))
    consume(SPACE_AND_COMMENTS)
    const hasValue = consume(/=/y) !== undefined
    consume(SPACE_AND_COMMENTS)
    const start = offset
    const content = hasValue ? unquote(consume(STRING) ?? failMissing('a text or its closing quote')) : id
    const value = { start, end: offset }
    consume(SPACE_AND_COMMENTS)
    if (consume(/;/y) === undefined) failMissing('a semicolon')
    const note = comment
      ?.replace(/^\/[/*]+|\*+\/$/g, '')
      .trim()
      .replace(/^No comment provided.*/, '')
    // The last of duplicate keys wins.
    messages.delete(id)
    messages.set(id, {
      id,
      value,
      start: keyStart - commentLines.length,
      end: offset,
      forms: { [SINGLE]: content },
      line: lineAt(keyStart),
      syntax: SYNTAX,
      note: note || undefined,
    })
  }
  return { text, messages: [...messages.values()] }
}

function update({ text, messages }: Strings, source: Strings, changes: Map<string, Forms>): string {
  const targetById = new Map(messages.map((message) => [message.id, message]))
  const valueOf = ({ id, value }: StringsEntry): string =>
    `${value.start === value.end ? ' = ' : ''}${quote(changes.get(id)?.[SINGLE])}`
  const splices = messages
    .filter(({ id }) => changes.has(id))
    .map((message) => ({ ...message.value, text: valueOf(message) }))
  const gap = /;\n\n/.test(messages.length > 1 ? text : source.text) ? '\n\n' : '\n'
  const added = findInsertions(source.messages, ({ id }) => targetById.get(id)).filter(({ item }) =>
    changes.has(item.id),
  )
  const [first] = messages
  added.forEach(({ item, after }, index) => {
    const entry = `${source.text.slice(item.start, item.value.start)}${valueOf(item)};`
    if (after) {
      // Insert after a trailing comment, so that it stays with its entry.
      const end = lineEnd(text, after.end)
      const isLastOnLine = /^\s*(?:\/\/.*|\/\*.*\*\/\s*)?$/.test(text.slice(after.end, end))
      splices.push(insertAt(isLastOnLine ? end : after.end, gap + entry))
    } else if (first) {
      splices.push(insertAt(first.start, entry + gap))
    } else {
      const prefix = index > 0 || /[^\n]$/.test(text) ? gap : ''
      const suffix = index === added.length - 1 ? '\n' : ''
      splices.push(insertAt(text.length, prefix + entry + suffix))
    }
  })
  return applySplices(text, splices)
}

export const appleStrings: CatalogFormat<Strings> = {
  read,
  splicer: {
    createEmpty: () => '',
    update,
    remove({ text, messages }, places) {
      const ids = new Set(places.map(({ id }) => id))
      return applySplices(
        text,
        messages.filter(({ id }) => ids.has(id)).map((message) => deleteSpan(text, message)),
      )
    },
  },
}
