// Reads one column heading of a glossary table, as Crowdin, Lokalise, Transifex and people write them.
import { tagOfLanguage } from '../../text/language-names.ts'
import { baseLanguage, canonicalTag } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'

export type Role =
  /** A term in `locale`, or without one the source's. */
  | 'term'
  | 'source'
  | 'target'
  | 'note'
  | 'status'
  | 'forbidden'
  | 'translatable'
  | 'source language'
  | 'target language'
  /** Understood, and of no use to a translation. */
  | 'other'

export interface Heading {
  role: Role
  locale?: string
}

/** A longer text is not looked up as a heading. */
const MAX_HEADING_LENGTH = 60
const LANGUAGE = '(?:lang(?:uage)?|lng|locale)(?: code| id| tag)?'
const TEXT = '(?: (?:term|text|string|word|phrase))?'
const ROLES: [Role, RegExp][] = (
  [
    ['source language', `(?:source|src|from) ${LANGUAGE}`],
    ['target language', `(?:(?:target|tgt|trg|to|translation) )?${LANGUAGE}`],
    ['source', `(?:source|src|original)${TEXT}`],
    ['target', `(?:target|tgt|translations?|translated)${TEXT}`],
    ['term', 'terms?|word|phrase'],
    [
      'note',
      '(?:concept |term |usage )?(?:note|comment|context|desc|description|definition|meaning|explanation|remark)s?',
    ],
    ['status', '(?:term )?status'],
    ['forbidden', 'forbidden|deprecated'],
    ['translatable', 'translatable'],
    [
      'other',
      `#|(?:concept|term|string|entry) ?id|concept .*|key|nr|number|pos|part ?of ?speech|(?:is )?case ?sensitive|exact match|type|gender|lemma|url|link|figure|tags?|subject|domain|category|topic|project|client|product|priority|examples?|usage|references?|synonyms?|variations?|abbreviation|acronym|plural|owner|author|reviewer|approved|date|version|(?:last |date )?(?:added|created|updated|modified|reviewed|approved)(?: (?:by|at|on|date))?`,
    ],
  ] as const
).map(([role, source]) => [role, new RegExp(`^(?:${source})$`)])

function roleOf(text: string): Role | undefined {
  const words = text
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .replace(/[\s_:.()[\]-]+/g, ' ')
    .trim()
    .toLowerCase()
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0]
}

let regionsByName: Map<string, string> | undefined

function regionOf(name: string): string | undefined {
  if (!regionsByName) {
    const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' })
    const letters = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'.split('')
    const codes = ['419', ...letters.flatMap((first) => letters.map((second) => first + second))]
    const pairs = codes.flatMap((code) =>
      [names.of(code) ?? [], code].flat().map((key) => [key.toLowerCase(), code] as const),
    )
    regionsByName = new Map([...pairs, ['uk', 'GB'], ['usa', 'US'], ['latam', '419']])
  }
  return regionsByName.get(name.toLowerCase())
}

/** Accepts `fr`, `fr_CA`, `French`, `French (Canada)` and `French [fr-CA]`. */
function findLanguage(text: string): string | undefined {
  const name = text.trim()
  if (name.length < 2 || name.length > MAX_HEADING_LENGTH || !/^\p{L}/u.test(name)) return undefined
  const whole = tagOfLanguage(name)
  const [, first, detail] = /^(.+?)\s*(?:[([,]|\s[-–]\s)\s*(.+?)[)\]]?$/.exec(name) ?? []
  const base = whole === undefined && first !== undefined ? tagOfLanguage(first) : undefined
  if (base === undefined || detail === undefined) return whole
  const tag = tagOfLanguage(detail)
  if (tag !== undefined && baseLanguage(tag) === baseLanguage(base)) return tag
  const region = regionOf(detail)
  return region && canonicalTag(`${base}-${region}`)
}

/** A search of the names takes milliseconds, and a column of languages repeats a few in every row. */
export const languageOf = memoise(findLanguage)

/** The ways to cut a heading in two, as in `Term [en]`, `translation_es` and `Spanish notes`. */
function halvesOf(text: string): [string, string][] {
  return Array.from(text.matchAll(/[\s_:([-]+/g), ({ 0: gap, index }): [string, string] => {
    const rest = text.slice(index + gap.length)
    return [text.slice(0, index), /[([]/.test(gap) ? rest.replace(/[)\]]$/, '') : rest]
  })
}

/** Returns undefined for a heading that is not understood. */
export function readHeading(text: string): Heading | undefined {
  if (text === '' || text.startsWith('#')) return { role: 'other' }
  if (text.length > MAX_HEADING_LENGTH) return undefined
  const role = roleOf(text)
  if (role) return { role }
  for (const halves of halvesOf(text)) {
    for (const [words = '', language = ''] of [halves, halves.toReversed()]) {
      const own = roleOf(words)
      const locale = own && languageOf(language)
      if (own && locale) return { role: own === 'target language' ? 'term' : own, locale }
    }
  }
  const locale = languageOf(text)
  return locale === undefined ? undefined : { role: 'term', locale }
}

/** Whether a heading that is not understood was meant for terms, as `Term [xx]` and `Translation 2` are. */
export const namesTerms = (text: string): boolean =>
  halvesOf(text.slice(0, MAX_HEADING_LENGTH)).some(([words]) =>
    ['term', 'target'].includes(roleOf(words) ?? ''),
  )
