// The syntax of gettext's PO files. The libraries that read them cannot write them back unchanged.
import type { Span } from '../splice.ts'

interface PoField extends Span {
  value: string
}

/** From its first comment to the end of its last line. */
export interface PoEntry extends Span {
  line: number
  /** By keyword, such as `msgstr[0]`. */
  fields: Map<string, PoField>
  /** Whole lines. */
  comments: PoField[]
}

const FIELD = /^\s*(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)?\s*"((?:[^"\\]|\\.)*)"\s*$/
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', a: '\x07', b: '\b', f: '\f', v: '\v' }
const WIDTH = 77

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

/** Wrapped as gettext's own tools do, so that the next `msgmerge` changes little. */
export function spellField(keyword: string, value: string): string {
  const escaped = value
    .replace(/["\\]/g, '\\$&')
    .replace(
      /\p{Cc}/gu,
      (control) =>
        `\\${Object.keys(ESCAPES).find((letter) => ESCAPES[letter] === control) ?? control.charCodeAt(0).toString(8).padStart(3, '0')}`,
    )
  if (keyword.length + escaped.length < WIDTH && !/\n./s.test(value)) return `${keyword} "${escaped}"`
  const lines = ['']
  let isEnded = true
  for (const word of escaped.match(/(?:\\[^n]|[^\\ ])*(?:\\n| +|$)/g)?.filter(Boolean) ?? []) {
    if (isEnded || (lines.at(-1) ?? '').length + word.length > WIDTH) lines.push('')
    lines[lines.length - 1] += word
    isEnded = /(?<!\\)(?:\\\\)*\\n$/.test(word)
  }
  return `${keyword} "${lines.join('"\n"')}"`
}

/** Obsolete entries are left out. `fail` gets a line and what is wrong with it. */
export function readPoEntries(text: string, fail: (line: number, problem: string) => never): PoEntry[] {
  const entries: PoEntry[] = []
  let entry: PoEntry | undefined
  let field: PoField | undefined
  let end = -1
  const isWhole = (): boolean =>
    entry?.fields.has('msgstr') === true || entry?.fields.has('msgstr[0]') === true
  for (const [index, line] of text.split('\n').entries()) {
    const start = end + 1
    end = start + line.length
    if (line.trim() === '') continue
    const isComment = line.trimStart().startsWith('#')
    const [, keyword, quoted] = (!isComment && FIELD.exec(line)) || []
    if (!isComment && (quoted === undefined || (keyword ?? field) === undefined))
      fail(index + 1, 'the line is not gettext PO')
    const opens = isComment || keyword === 'msgctxt' || keyword === 'msgid'
    if (opens && entry && !isWhole() && entry.fields.has('msgid')) fail(entry.line, 'the entry has no msgstr')
    if (!entry || (opens && isWhole()))
      entry = { start, end, line: index + 1, fields: new Map(), comments: [] }
    entry.end = end
    if (isComment) {
      field = undefined
      entry.comments.push({ start, end, value: line.trim() })
      // The comments above an obsolete entry are its own, and not the next entry's.
      if (line.trimStart().startsWith('#~')) entry = undefined
    } else if (keyword !== undefined) {
      if (entry.fields.has(keyword) || opens === entry.fields.has('msgid'))
        fail(index + 1, `${keyword} is out of place`)
      entry.fields.set(keyword, (field = { start, end, value: unescape(quoted ?? '') }))
      if (keyword !== 'msgid') continue
      entry.line = index + 1
      entries.push(entry)
    } else if (field) Object.assign(field, { end, value: field.value + unescape(quoted ?? '') })
  }
  return entry?.fields.size && !isWhole() ? fail(entry.line, 'the entry has no msgstr') : entries
}

/** Those behind `#~`. Tools do not check them, so if any is malformed there are none. */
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

/** Its context, and the comments for and by translators. */
export const notesOf = ({ fields, comments }: PoEntry): string[] =>
  [fields.get('msgctxt')?.value, ...comments.map(({ value }) => /^#\.? (.+)/.exec(value)?.[1])].flatMap(
    (note) => note || [],
  )
