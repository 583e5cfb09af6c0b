// Reads a glossary that was saved from a spreadsheet, as CSV or TSV.
import type { CuesmithError } from '../../errors.ts'
import { baseLanguage, englishName } from '../../text/language.ts'
import { listSome, quote } from '../../text/words.ts'
import { badGlossary, type GlossaryEntry, localeMatchRank } from './entries.ts'
import { type Heading, languageOf, namesTerms, readHeading, type Role } from './headings.ts'

/** How many rows are searched for the column headings, since a title may come before them. */
const ROWS_SEARCHED = 5
/** Looking up a heading is slow, and no export has more. */
const MAX_COLUMNS = 500
/** A table without headings has a term, its translation and a note. */
const PLAIN_COLUMNS = 3
const HINT =
  'Head the columns "source", "target", "note" and "locale", or with languages such as "en" and "French". Put # before a heading to leave its column out.'
/** Language codes that are as likely to be a term or its translation. */
const CODE_OR_WORD = /^(?:[a-z]{3}|am|an|as|be|he|hi|id|is|it|my|no|or|so|to)$/i
const REJECTED_STATUS = /^(?:not[ _]?recommended|obsolete|deprecated|forbidden|rejected)$/i

interface Row {
  cells: string[]
  line: number
}

interface Column extends Heading {
  at: number
}

interface Layout {
  source: Column
  targets: Column[]
  columns: Column[]
}

const PLAIN: Layout = {
  source: { role: 'source', at: 0 },
  targets: [{ role: 'target', at: 1 }],
  columns: [{ role: 'note', at: 2 }],
}

/** DeepL's glossaries have no headings, and end each row with its two languages. */
const DEEPL: Layout = {
  ...PLAIN,
  columns: [
    { role: 'source language', at: 2 },
    { role: 'target language', at: 3 },
  ],
}

const isDeeplRow = ({ cells }: Row): boolean =>
  cells.length === 4 &&
  cells.slice(2).every((cell) => /^[a-z]{2}(?:-\w{2,4})?$/i.test(cell) && languageOf(cell))

function toRows(text: string): Row[] {
  const unquoted = text.replace(/"[^"]*"/g, '')
  const [delimiter = ','] = ['\t', ';', ',', '|'].sort(
    (a, b) => unquoted.split(b).length - unquoted.split(a).length,
  )
  const rows: Row[] = [{ cells: [], line: 1 }]
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}\\n]*))([${delimiter}\\n]|$)`, 'g')
  let line = 1
  for (const [whole, quoted, plain = '', end] of text.matchAll(cell)) {
    rows.at(-1)?.cells.push((quoted?.replaceAll('""', '"') ?? plain).trim())
    line += whole.split('\n').length - 1
    if (end !== delimiter) rows.push({ cells: [], line })
  }
  return rows.filter(({ cells }) => cells.some(Boolean) && !/^(?:```|sep=)/.test(cells[0] ?? ''))
}

const isComment = ({ cells }: Row): boolean => cells[0]?.startsWith('#') ?? false
const holdsTerms = ({ role }: Heading): boolean => role === 'term' || role === 'source' || role === 'target'

function toColumns({ cells }: Row): Column[] {
  const columns = cells.slice(0, MAX_COLUMNS).flatMap((cell, at) => {
    const heading = readHeading(cell)
    return heading && cell !== '' ? { ...heading, at } : []
  })
  // Before the terms, "id" and "no" mean an identifier and a number, not Indonesian and Norwegian.
  const isCounter = ({ at }: Column): boolean => /^(?:id|no\.?)$/i.test(cells[at] ?? '')
  const first = columns.find((column) => holdsTerms(column) && !isCounter(column))?.at ?? 0
  return columns.map((column) =>
    isCounter(column) && column.at < first ? { role: 'other', at: column.at } : column,
  )
}

function toLayout(columns: Column[], from: string): Layout | undefined {
  const terms = columns.filter(holdsTerms)
  const fit = ({ locale = '' }: Column): number =>
    Number(baseLanguage(locale) === baseLanguage(from)) + localeMatchRank(locale, from)
  const source =
    terms.find(({ role, locale }) => role === 'source' || (role === 'term' && locale === undefined)) ??
    (from === 'und'
      ? terms.find(({ locale }) => locale)
      : terms.filter(fit).sort((a, b) => fit(b) - fit(a))[0])
  const targets = terms.filter((column) => column !== source && (column.locale ?? column.role === 'target'))
  return source && targets.length > 0 ? { source, targets, columns } : undefined
}

/** Whether a row that gives no layout is headings all the same, and no term with its translation. */
function looksLikeHeadings({ cells }: Row, found: Column[]): boolean {
  const columns = found.filter(
    ({ at, locale }) => locale === undefined || !CODE_OR_WORD.test(cells[at] ?? ''),
  )
  const filled = cells.filter(Boolean)
  // "English,anglais" and "source,fuente" are terms, and "en,Spansh" and "Term [xx],Term [yy]" are not.
  const isTelling = ({ at, role, locale }: Column): boolean =>
    locale === undefined
      ? role.endsWith(' language') && columns.length > 1
      : /[_[(]|^[a-z]{2}-[A-Z]{2}$|^en$/.test(cells[at] ?? '')
  return (
    columns.filter(holdsTerms).length > 1 ||
    columns.some(isTelling) ||
    // "Term,Definition" explains its terms, and does not translate them.
    (columns.some(({ role }) => role === 'term' || role === 'source') &&
      columns.some(({ role }) => role === 'note')) ||
    (filled.length > 2 && columns.length > 1) ||
    filled.filter(namesTerms).length > 1 ||
    filled.length > PLAIN_COLUMNS
  )
}

/**
 * Three words with capitals, above terms without, may be headings in a language that is not known here. If the
 * second column is also wordier than the third, it holds descriptions, which would pass for translations.
 */
function headsDescriptions({ cells }: Row, body: Row[]): boolean {
  const wordsIn = (cell = ''): number => cell.split(' ').filter(Boolean).length
  const described = body.filter(
    ({ cells: [term = '', second, third] }) =>
      /^\p{Ll}/u.test(term) && wordsIn(third) > 0 && wordsIn(second) > wordsIn(third),
  )
  return cells.every((cell) => /^\p{Lu}\p{Ll}+$/u.test(cell)) && 2 * described.length > body.length
}

function refuse({ cells, line }: Row, unknown: number[], file: string, otherwise: string): CuesmithError {
  const names = listSome(unknown.map((at) => quote(cells[at] ?? '')))
  const problem =
    unknown.length > 1 ? `the headings ${names} are not understood` : `the heading ${names} is not understood`
  return badGlossary(file, line, unknown.length > 0 ? problem : otherwise, HINT)
}

const unknownIn = ({ cells }: Row, columns: Column[]): number[] =>
  [...cells.keys()].filter((at) => cells[at] !== '' && !columns.some((column) => column.at === at))

/** Throws if a column that is not understood may hold terms or say what language they are in. */
function checkLayout(heading: Row, body: Row[], { source, targets, columns }: Layout, file: string): void {
  const isByLanguage = source.role === 'term' && targets.some(({ role }) => role === 'term')
  const hasPrefixes = targets.every(({ at }) => namesTerms(heading.cells[at] ?? ''))
  const holdsLanguages = (at: number): boolean =>
    body.length > 0 &&
    body
      .slice(0, ROWS_SEARCHED)
      .every(({ cells }) => !/^no$/i.test(cells[at] ?? '') && languageOf(cells[at] ?? ''))
  const doubtful = unknownIn(heading, columns).filter(
    (at) =>
      namesTerms(heading.cells[at] ?? '') ||
      (isByLanguage ? at > source.at && !hasPrefixes : holdsLanguages(at)),
  )
  if (doubtful.length > 0 || targets.filter(({ locale }) => locale === undefined).length > 1)
    throw refuse(
      heading,
      doubtful,
      file,
      'several columns hold translations, and do not say into which language',
    )
}

function toEntries(
  { cells, line }: Row,
  { source, targets, columns }: Layout,
  file: string,
  from: string,
): GlossaryEntry[] {
  const valueOf = (role: Role, locale?: string): string =>
    columns.flatMap(
      (column) => (column.role === role && column.locale === locale && cells[column.at]) || [],
    )[0] ?? ''
  function languageIn(role: Role): string | undefined {
    const written = valueOf(role)
    const tag = languageOf(written)
    if (tag !== undefined || written === '' || written === '*') return tag
    throw badGlossary(
      file,
      line,
      `${quote(written)} is not a language`,
      'Write a tag such as "fr", or a name such as "French".',
    )
  }
  const isRejected = (locale?: string): boolean =>
    REJECTED_STATUS.test(valueOf('status', locale)) || /^(?:yes|true|1)$/i.test(valueOf('forbidden', locale))

  const term = cells[source.at] ?? ''
  const sourceLocale = languageIn('source language') ?? from
  if (isRejected() || (from !== 'und' && baseLanguage(sourceLocale) !== baseLanguage(from))) return []
  if (/^(?:no|false|0)$/i.test(valueOf('translatable'))) return [{ source: term, target: term }]
  return targets
    .filter(({ locale }) => !isRejected(locale))
    .map(({ at, locale = languageIn('target language') }) => ({
      source: term,
      target: cells[at] ?? '',
      locale,
      note: valueOf('note') || valueOf('note', source.locale) || valueOf('note', locale),
    }))
}

export function readTableGlossary(text: string, file: string, from: string): GlossaryEntry[] {
  // A heading row may start with "#", for a column of numbers.
  const all = toRows(text).filter((row) => !isComment(row) || row.cells[0] === '#')
  const [top] = all
  if (top && all.every(isDeeplRow) && !readHeading(top.cells[0] ?? ''))
    return all.flatMap((row) => toEntries(row, DEEPL, file, from))
  const searched = all.slice(0, ROWS_SEARCHED).map((row) => ({ row, columns: toColumns(row) }))
  for (const [index, { row, columns }] of searched.entries()) {
    const layout = toLayout(columns, from)
    if (!layout) continue
    const below = all.slice(index + 1).filter((other) => !isComment(other))
    checkLayout(row, below, layout, file)
    return below.flatMap((other) => toEntries(other, layout, file, from))
  }
  const first = searched.find(({ row }) => !isComment(row) && row.cells.filter(Boolean).length > 1)
  const body = all.filter((row) => !isComment(row) && row !== first?.row)
  if (first && (looksLikeHeadings(first.row, first.columns) || headsDescriptions(first.row, body))) {
    const problem = `it has no column of ${from === 'und' ? '' : `${englishName(from)} `}terms with one of translations`
    throw refuse(first.row, unknownIn(first.row, first.columns), file, problem)
  }
  return all.filter((row) => !isComment(row)).flatMap((row) => toEntries(row, PLAIN, file, from))
}
