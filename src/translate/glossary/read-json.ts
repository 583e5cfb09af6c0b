import { messageOf } from '../../errors.ts'
import { tagFromNamePart } from '../../text/language.ts'
import { quote } from '../../text/words.ts'
import { badGlossary, type GlossaryEntry } from './entries.ts'

const FORMAT_HINT =
  'Write { "tide": "marée" }, { "tide": { "fr": "marée", "note": "…" } }, or null for a term that stays as it is.'

export type JsonObject = Record<string, unknown>

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export function parseGlossaryJson(text: string, file: string): unknown {
  try {
    return text.trim() === '' ? {} : JSON.parse(text)
  } catch (error) {
    const position = Number(/at position (\d+)/.exec(messageOf(error))?.[1] ?? findUnexpected(text))
    throw badGlossary(file, text.slice(0, position).split('\n').length, 'it is not JSON', FORMAT_HINT)
  }
}

/**
 * Node reports no position for an unexpected token. This bisects for the shortest prefix that has the error.
 */
function findUnexpected(text: string): number {
  let low = 0
  let high = text.length
  while (low < high) {
    const middle = (low + high) >> 1
    try {
      JSON.parse(text.slice(0, middle + 1))
      low = middle + 1
    } catch (error) {
      if (messageOf(error).startsWith('Unexpected token')) high = middle
      else low = middle + 1
    }
  }
  return low
}

/**
 * Whether the top-level keys are languages, as in `{ "fr": { "tide": "marée" } }`. In `{ "it": { "fr": "il" }
 * }`, "it" is a term.
 */
export function isByLanguage(json: JsonObject): boolean {
  const isField = (key: string): boolean =>
    key === 'note' || key === '*' || tagFromNamePart(key) !== undefined
  const groups = Object.entries(json)
  return (
    groups.every(([key, terms]) => tagFromNamePart(key) !== undefined && isObject(terms)) &&
    groups.some(([, terms]) => !Object.keys(terms ?? {}).every(isField))
  )
}

/** Returns the entries of a glossary that is `[…]` or `{ "terms": […] }`, and otherwise undefined. */
export function listOf(json: unknown): unknown[] | undefined {
  const list = isObject(json) ? json.terms : json
  return Array.isArray(list) ? list : undefined
}

export function readJsonGlossary(text: string, file: string): GlossaryEntry[] {
  const json = parseGlossaryJson(text, file)
  const fail = (near: string, problem: string): never => {
    const line = text.slice(0, Math.max(0, text.indexOf(JSON.stringify(near)))).split('\n').length
    throw badGlossary(file, line, problem, FORMAT_HINT)
  }
  const localeOf = (key: string, source: string): string | undefined =>
    key === '*'
      ? undefined
      : (tagFromNamePart(key) ?? fail(source, `${quote(key)} under ${quote(source)} is no language tag`))

  function readValue(source: string, value: unknown, locale?: string, note?: unknown): GlossaryEntry[] {
    if (value === null || typeof value === 'string')
      return [{ source, target: value ?? source, locale, note: typeof note === 'string' ? note : undefined }]
    if (!isObject(value)) return fail(source, `the translation of ${quote(source)} is not text`)
    return Object.entries(value).flatMap(([key, target]) =>
      key === 'note' ? [] : readValue(source, target, localeOf(key, source) ?? locale, value.note ?? note),
    )
  }

  function readItem(item: unknown): GlossaryEntry[] {
    if (typeof item === 'string') return readValue(item, null)
    const fields = isObject(item) ? item : {}
    const source = fields.source ?? fields.term
    if (typeof source !== 'string') return fail(Object.keys(fields)[0] ?? '', 'an entry has no "source"')
    const locale = typeof fields.locale === 'string' ? localeOf(fields.locale, source) : undefined
    return readValue(
      source,
      fields.target ?? fields.translation ?? fields.translations ?? null,
      locale,
      fields.note,
    )
  }

  const list = listOf(json)
  if (list) return list.flatMap(readItem)
  if (!isObject(json)) return fail('', 'it is neither an object nor a list')
  const groups = isByLanguage(json) ? Object.entries(json) : [['*', json] as const]
  return groups.flatMap(([key, terms]) =>
    Object.entries(terms ?? {}).flatMap(([source, value]) => readValue(source, value, localeOf(key, source))),
  )
}
