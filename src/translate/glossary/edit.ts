// Adds and removes terms in the text of a glossary file, and keeps the file's structure.
import { CuesmithError } from '../../errors.ts'
import { tagFromNamePart } from '../../text/language.ts'
import type { GlossaryEntry } from './entries.ts'
import { isByLanguage, isObject, type JsonObject, listOf, parseGlossaryJson } from './read-json.ts'
import { cellsOf } from './read-text.ts'
import { glossaryFormatOf } from './read.ts'

const isSame = (a: unknown, b: string): boolean =>
  typeof a === 'string' && a.trim().toLowerCase() === b.toLowerCase()

/** Sets a property. Plain assignment would fail for a term named `__proto__`. */
function setOwn(object: JsonObject, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true })
}

const keyFor = (object: JsonObject, locale: string): string =>
  Object.keys(object).find((key) => tagFromNamePart(key) === locale) ?? locale

function editJson(text: string, file: string, edit: (json: unknown) => void): string {
  const json = parseGlossaryJson(text, file)
  edit(json)
  return `${JSON.stringify(json, undefined, /^([ \t]+)\S/m.exec(text)?.[1] ?? 2)}\n`
}

/** Converts a term's value to the long form, `{ "*": "marée" }`, which has room for languages and a note. */
function toTermFields(value: unknown): JsonObject {
  if (isObject(value)) return value
  return value === undefined || value === '' ? {} : { '*': value }
}

function addToObject(terms: JsonObject, { source, target, locale, note }: GlossaryEntry): void {
  const key =
    Object.keys(terms).find((other) => (source === target ? other === source : isSame(other, source))) ??
    source
  const existing = Object.hasOwn(terms, key) ? terms[key] : undefined
  const value = source === target ? null : target
  if (locale === undefined && note === undefined && !isObject(existing)) return setOwn(terms, key, value)
  const fields = toTermFields(existing)
  setOwn(terms, key, { ...fields, [locale ? keyFor(fields, locale) : '*']: value, ...(note && { note }) })
}

function removeFromObject(terms: JsonObject, source: string, locale: string | undefined): void {
  for (const [key, value] of Object.entries(terms).filter(([other]) => isSame(other, source))) {
    if (locale !== undefined && isObject(value)) delete value[keyFor(value, locale)]
    const isEmpty = isObject(value) && Object.keys(value).every((field) => field === 'note')
    if (locale === undefined || isEmpty) delete terms[key]
  }
}

function removeFromList(list: unknown[], source: string, matchesLocale: (locale: unknown) => boolean): void {
  const kept = list.filter((item) => {
    const fields = isObject(item) ? item : { source: item }
    return !(isSame(fields.source ?? fields.term, source) && matchesLocale(fields.locale))
  })
  list.splice(0, list.length, ...kept)
}

function notEditable(file: string, why: string): CuesmithError {
  return new CuesmithError('E_CONFIG', `This glossary cannot be changed by command: ${why}.`, {
    file,
    hint: 'Change it in your editor, or use a JSON glossary.',
  })
}

const withoutLines = (text: string, source: string): string =>
  text
    .split(/(?<=\n)/)
    .filter((line) => !isSame(cellsOf(line)[0], source))
    .join('')

function toTextLine({ source, target, note }: GlossaryEntry): string {
  if (note) return [source, target, note].join('\t')
  return source === target ? source : `${source} = ${target}`.trimEnd()
}

/** Returns the new text. For a file that holds one language, pass entries without a `locale`. */
export function addTerms(text: string, file: string, entries: GlossaryEntry[]): string {
  const format = glossaryFormatOf(file)
  if (format === 'json') {
    return editJson(text, file, (json) => {
      const list = listOf(json)
      const hasGroups = isObject(json) && isByLanguage(json)
      for (const entry of entries) {
        if (list) {
          removeFromList(list, entry.source, (locale) => locale === entry.locale)
          list.push(entry)
        } else if (isObject(json) && !hasGroups) addToObject(json, entry)
        else if (isObject(json) && entry.locale) {
          const group = (json[keyFor(json, entry.locale)] ??= {})
          if (isObject(group)) addToObject(group, { ...entry, locale: undefined })
        } else throw notEditable(file, 'it is grouped by language, and the term has none')
      }
    })
  }
  if (format !== 'text') throw notEditable(file, 'only JSON and text files can')
  if (entries.some(({ locale }) => locale))
    throw notEditable(file, 'a text glossary holds one language, which its name gives')
  return entries.reduce((before, entry) => {
    const { source } = entry
    const line = toTextLine(entry)
    if (cellsOf(line)[0] !== source)
      throw notEditable(file, 'the term holds a character that separates columns')
    return `${withoutLines(before, source).replace(/[^\n]$/, '$&\n')}${line}\n`
  }, text)
}

/** Returns the new text. Without `locale`, the term is removed for every language. */
export function removeTerm(text: string, file: string, source: string, locale: string | undefined): string {
  const format = glossaryFormatOf(file)
  if (format === 'text') return withoutLines(text, source)
  if (format !== 'json') throw notEditable(file, 'only JSON and text files can')
  return editJson(text, file, (json) => {
    const list = listOf(json)
    if (list)
      removeFromList(list, source, (own) => locale === undefined || tagFromNamePart(String(own)) === locale)
    else if (isObject(json) && !isByLanguage(json)) removeFromObject(json, source, locale)
    else if (isObject(json)) {
      const groups = locale === undefined ? Object.values(json) : [json[keyFor(json, locale)]]
      for (const group of groups.filter(isObject)) removeFromObject(group, source, undefined)
    }
  })
}
