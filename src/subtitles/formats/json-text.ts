// Parses a transcript's JSON, and finds the lines that `JSON.parse` does not tell.
import { quote } from '../../text/words.ts'
import type { ParseContext } from '../model.ts'
import { createLineCounter, MAX_NESTING } from '../parse-helpers.ts'

export type JsonObject = Record<string, unknown>

export interface ParsedJson {
  root: unknown
  /** The lines of the objects in each list of the root, by its key. A root that is itself a list has the key ''. */
  lines: Map<string, number[]>
}

const BARE_WORD = /[^\s"[\]{}:,]+/y
const LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|true|false|null)$/i
/** Python writes these, and Whisper's scores sometimes are one. */
const NOT_A_NUMBER = /^(?:NaN|-?Infinity)$/
const HINT = 'Correct that line, or export the file again.'

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The offset of the quote that ends the string which starts at `from`, or the text's length. */
function findStringEnd(text: string, from: number): number {
  let at = from + 1
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1
  return at
}

/** Returns the text with `null` for each of Python's non-numbers. Throws on the faults that it can place. */
function scan(text: string, context: ParseContext): { valid: string; lines: ParsedJson['lines'] } {
  const lineAt = createLineCounter(text)
  const lines: ParsedJson['lines'] = new Map()
  const open: string[] = []
  let list: number[] = []
  let key = ''
  let valid = ''
  let copied = 0
  let previous = ''
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at)
    if (character <= ' ') continue
    if (character === '"') {
      const end = findStringEnd(text, at)
      if (open.length === 1 && open[0] === '{' && previous !== ':') key = text.slice(at + 1, end)
      at = end
    } else if (character === '[' || character === '{') {
      const listDepth = open[0] === '{' ? 1 : 0
      if (character === '[' && open.length === listDepth) lines.set(key, (list = []))
      if (character === '{' && open.length === listDepth + 1 && open.at(-1) === '[') list.push(lineAt(at))
      if (open.push(character) > MAX_NESTING)
        context.fail(lineAt(at), `The JSON nests deeper than the limit of ${MAX_NESTING}.`, HINT)
    } else if (character === ']' || character === '}') {
      if (previous === ',') context.fail(lineAt(at), `The JSON has a comma before "${character}".`, HINT)
      open.pop()
    } else if (character !== ':' && character !== ',') {
      BARE_WORD.lastIndex = at
      const word = BARE_WORD.exec(text)?.[0] ?? character
      if (NOT_A_NUMBER.test(word)) {
        valid += `${text.slice(copied, at)}null`
        copied = at + word.length
      } else if (!LITERAL.test(word)) context.fail(lineAt(at), `${quote(word)} is not JSON.`, HINT)
      at += word.length - 1
    }
    previous = character
  }
  if (open.length > 0) context.fail(lineAt(text.trimEnd().length), 'The JSON is cut off.', HINT)
  return { valid: valid + text.slice(copied), lines }
}

export function parseJson(text: string, context: ParseContext): ParsedJson {
  const { valid, lines } = scan(text, context)
  try {
    return { root: JSON.parse(valid), lines }
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? 0)
    return context.fail(createLineCounter(valid)(position), 'The JSON is not well-formed.', HINT)
  }
}
