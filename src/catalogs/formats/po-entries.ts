// Parses and writes the entries of a gettext PO file. Existing libraries cannot write a file back unchanged.
import type { Span } from '../splice.ts'

interface PoField extends Span {
  value: string
}

/** Its span runs from its first comment to the end of its last line. */
export interface PoEntry extends Span {
  line: number
  /** By keyword, such as `msgstr[0]`. */
  fields: Map<string, PoField>
  /** Each is a whole line, including its `#`. */
  comments: PoField[]
}

const FIELD = /^\s*(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)?\s*"((?:[^"\\]|\\.)*)"\s*$/
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' }
/** gettext wraps at 79 columns, of which the quotes take two. */
const MAX_LINE_LENGTH = 77

/** Consecutive octal or hexadecimal escapes are decoded together, as the bytes of UTF-8. */
function unescape(text: string): string {
  return text.replace(/(?:\\[0-7]{1,3}|\\x[\da-f]{1,2})+|\\(.)/gi, (run, letter?: string) =>
    letter === undefined
      ? Buffer.from(
          run
            .split('\\')
            .slice(1)
            .map((code) => (/^x/i.test(code) ? parseInt(code.slice(1), 16) : parseInt(code, 8))),
        ).toString()
      : (ESCAPES[letter] ?? letter),
  )
}

function escapeControl(character: string): string {
  const letter = Object.keys(ESCAPES).find((each) => ESCAPES[each] === character)
  return `\\${letter ?? character.charCodeAt(0).toString(8).padStart(3, '0')}`
}

/** Wraps lines as gettext's own tools do, so that the next `msgmerge` changes little. */
export function serializeField(keyword: string, value: string): string {
  const escaped = value.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, escapeControl)
  if (keyword.length + escaped.length < MAX_LINE_LENGTH && !/\n./s.test(value))
    return `${keyword} "${escaped}"`
  const lines = ['']
  let needsNewLine = true
  for (const word of escaped.match(/(?:\\[^n]|[^\\ ])*(?:\\n| +|$)/g)?.filter(Boolean) ?? []) {
    if (needsNewLine || (lines.at(-1) ?? '').length + word.length > MAX_LINE_LENGTH) lines.push('')
    lines[lines.length - 1] += word
    needsNewLine = /(?<!\\)(?:\\\\)*\\n$/.test(word)
  }
  return `${keyword} "${lines.join('"\n"')}"`
}

/** Skips obsolete entries. `fail` is called with a line number and the problem on that line. */
export function readPoEntries(text: string, fail: (line: number, problem: string) => never): PoEntry[] {
  const entries: PoEntry[] = []
  let entry: PoEntry | undefined
  let field: PoField | undefined
  let end = -1
  const isComplete = (): boolean =>
    entry?.fields.has('msgstr') === true || entry?.fields.has('msgstr[0]') === true
  for (const [index, line] of text.split('\n').entries()) {
    const start = end + 1
    end = start + line.length
    if (line.trim() === '') continue
    const isComment = line.trimStart().startsWith('#')
    const [, keyword, quoted] = (!isComment && FIELD.exec(line)) || []
    if (!isComment && (quoted === undefined || (keyword ?? field) === undefined))
      fail(index + 1, 'the line is not gettext PO')
    const canStartEntry = isComment || keyword === 'msgctxt' || keyword === 'msgid'
    if (canStartEntry && entry && !isComplete() && entry.fields.has('msgid'))
      fail(entry.line, 'the entry has no msgstr')
    if (!entry || (canStartEntry && isComplete()))
      entry = { start, end, line: index + 1, fields: new Map(), comments: [] }
    entry.end = end
    if (isComment) {
      field = undefined
      entry.comments.push({ start, end, value: line.trim() })
      // The comments above an obsolete entry belong to it, so they must not carry over to the next one.
      if (line.trimStart().startsWith('#~')) entry = undefined
    } else if (keyword !== undefined) {
      // msgctxt and msgid must come before the entry has a msgid, and all other keywords after.
      if (entry.fields.has(keyword) || canStartEntry === entry.fields.has('msgid'))
        fail(index + 1, `${keyword} is out of place`)
      field = { start, end, value: unescape(quoted ?? '') }
      entry.fields.set(keyword, field)
      if (keyword !== 'msgid') continue
      entry.line = index + 1
      entries.push(entry)
    } else if (field) {
      field.end = end
      field.value += unescape(quoted ?? '')
    }
  }
  return entry?.fields.size && !isComplete() ? fail(entry.line, 'the entry has no msgstr') : entries
}

/**
 * Reads the entries that are commented out with `#~`. Tools do not validate them, so a malformed one is no
 * error: the result is then empty.
 */
export function readObsoleteEntries(text: string): PoEntry[] {
  if (!text.includes('#~')) return []
  const malformed = new SyntaxError()
  try {
    const entries = readPoEntries(text.replace(/^#~\|/gm, '#| ').replace(/^#~/gm, '  '), () => {
      throw malformed
    })
    return entries.filter(({ fields }) => text.startsWith('#~', fields.get('msgid')?.start))
  } catch (error) {
    if (error === malformed) return []
    throw error
  }
}

export const flagsOf = ({ comments }: PoEntry): string[] =>
  comments.flatMap(({ value }) =>
    value.startsWith('#,')
      ? value
          .slice(2)
          .split(',')
          .map((flag) => flag.trim())
      : [],
  )

/** Returns the entry's `msgctxt`, and its extracted and translator comments. */
export const notesOf = ({ fields, comments }: PoEntry): string[] =>
  [fields.get('msgctxt')?.value, ...comments.map(({ value }) => /^#\.? (.+)/.exec(value)?.[1])].flatMap(
    (note) => note || [],
  )
