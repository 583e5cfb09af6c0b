// gettext PO and POT, which hold each message's source beside its translation.
import { tagOfLanguage } from '../../text/language-names.ts'
import { baseLanguage } from '../../text/language.ts'
import { formsOfHeader, pluralHeaderFor } from '../gettext-plurals.ts'
import {
  type Catalog,
  type CatalogFormat,
  type Forms,
  type Message,
  type CatalogParseContext,
  SINGLE,
  type Syntax,
} from '../model.ts'
import { applySplices, cutOut, findAnchors, insertAt, type Splice } from '../splice.ts'
import { COMMON_SYNTAX, createTokeniser, marksWith, VARIABLE } from '../syntax/tokens.ts'
import {
  flagsOf,
  notesOf,
  type PoEntry,
  readObsoleteEntries,
  readPoEntries,
  spellField,
} from './po-entries.ts'

interface Po extends Catalog {
  messages: (Message & { entry: PoEntry })[]
  header: PoEntry | undefined
  locale: string
}

const SYNTAX: Syntax = { ...COMMON_SYNTAX, accelerators: '&_' }
const PRINTF_SYNTAX: Syntax = { ...SYNTAX, isPrintf: true }
/** By an entry's flag. Python's % takes no numbers. */
const FLAGGED: [flag: RegExp, syntax: Syntax][] = [
  [/^(?:c|objc|php|awk|java-printf|javascript|ruby|perl)-format$/, { ...PRINTF_SYNTAX, canNumber: true }],
  [/^(?:python|lua|tcl|go|boost|elisp|object-pascal)-format$/, PRINTF_SYNTAX],
  [/^sh-format$/, { parse: createTokeniser(marksWith(String.raw`\$[A-Za-z_]\w*|${VARIABLE}`)) }],
]

const headerText = (header: PoEntry | undefined): string => header?.fields.get('msgstr')?.value ?? ''
const keywordOf = (form: string): string => (form === SINGLE ? 'msgstr' : `msgstr[${form}]`)

function languageOf(text: string): string | undefined {
  const name = /^"Language: *([\p{L}_-]+)/mu.exec(text)?.[1]
  return name && tagOfLanguage(name)
}

function read(text: string, reading: CatalogParseContext, source?: Po): Po {
  const { locale, fail } = reading
  const entries = readPoEntries(text, (line, problem) =>
    fail(line, `The catalog cannot be read: ${problem}.`, 'Check its keywords and quotes.'),
  )
  const header = entries.find(({ fields }) => fields.get('msgid')?.value === '' && !fields.has('msgctxt'))
  // A catalog in the source language may have keys for its ids, and the words as their translations.
  const isInSourceLanguage =
    baseLanguage(languageOf(text) ?? reading.namedLocale ?? '') === baseLanguage(locale)
  const messages = new Map<string, Po['messages'][number]>()
  const wanted = new Set(source?.messages.map(({ id }) => id))
  const obsolete = new Set(source ? readObsoleteEntries(text) : [])
  for (const entry of [...entries.filter((other) => other !== header), ...obsolete]) {
    const { fields, line } = entry
    const [context, singular = '', plural] = ['msgctxt', 'msgid', 'msgid_plural'].map(
      (keyword) => fields.get(keyword)?.value,
    )
    const id = context === undefined ? singular : `${context}\x04${singular}`
    // msgfmt refuses a message that stands beside its obsolete self, whose translation is still good.
    const isObsolete = obsolete.has(entry)
    if (isObsolete && (messages.has(id) || !wanted.has(id))) continue
    if (messages.has(id))
      fail(
        line,
        `The message stands twice, first on line ${messages.get(id)?.line}.`,
        'Remove one, or give it a msgctxt.',
      )
    const flags = flagsOf(entry)
    const given = [...fields].flatMap(([keyword, { value }]) =>
      keyword.startsWith('msgstr') ? [[keyword.replace(/\D/g, ''), value] as const] : [],
    )
    const hasOwnWords =
      isInSourceLanguage && !flags.includes('fuzzy') && given.every(([, value]) => value !== '')
    messages.set(id, {
      id,
      entry,
      line,
      forms:
        source || hasOwnWords
          ? Object.fromEntries(given)
          : plural === undefined
            ? { [SINGLE]: singular }
            : { 0: singular, 1: plural },
      syntax: FLAGGED.find(([pattern]) => flags.some((flag) => pattern.test(flag)))?.[1] ?? SYNTAX,
      note: notesOf(entry).join('; ') || undefined,
      plural: plural === undefined ? undefined : 'cardinal',
      isUnfinished: flags.includes('fuzzy'),
      isObsolete,
    })
  }
  return { text, messages: [...messages.values()], header, locale }
}

const spellForms = (forms: Forms): string =>
  Object.entries(forms)
    .map(([form, value]) => spellField(keywordOf(form), value))
    .join('\n')

/** Without `fuzzy`, and without the earlier source that came with it. */
function clearFuzzy(text: string, { comments }: PoEntry): Splice[] {
  return comments.flatMap((comment) => {
    const flags = comment.value.replace(/,\s*fuzzy\b/, '')
    if (!/^#[,|]/.test(comment.value) || (flags === comment.value && flags.startsWith('#,'))) return []
    return flags === '#' || flags.startsWith('#|') ? cutOut(text, comment) : { ...comment, text: flags }
  })
}

function updateEntry(
  text: string,
  { entry, plural, isUnfinished }: Po['messages'][number],
  forms: Forms,
): Splice[] {
  const own = [...entry.fields].filter(([keyword]) => keyword.startsWith('msgstr'))
  const splices = isUnfinished ? clearFuzzy(text, entry) : []
  // Where nothing is translated yet, the number of forms may be the template's.
  if (
    isUnfinished ||
    own.every(([, { value }]) => value === '') ||
    (plural === undefined) !== SINGLE in forms
  )
    return [...splices, { start: own[0]?.[1].start ?? entry.end, end: entry.end, text: spellForms(forms) }]
  return Object.entries(forms).map(([form, value]) => {
    const field = entry.fields.get(keywordOf(form))
    return field
      ? { ...field, text: spellField(keywordOf(form), value) }
      : insertAt(entry.end, `\n${spellField(keywordOf(form), value)}`)
  })
}

function copyEntry({ text }: Po, { entry }: Po['messages'][number], forms: Forms): string {
  const comments = entry.comments
    .map(({ value }) => value.replace(/^(#(?:,.*)?),\s*fuzzy\b/, '$1'))
    .filter((comment) => /^#[.:,]/.test(comment))
  const ids = [...entry.fields].flatMap(([keyword, { start, end }]) =>
    keyword.startsWith('msgstr') ? [] : text.slice(start, end),
  )
  return [...comments, ...ids, spellForms(forms)].join('\n')
}

/** A header that was copied from a template has yet to say how plurals go and what the encoding is. */
function completeHeader({ text, header, locale }: Po, needsPlurals: boolean): Splice[] {
  const field = header?.fields.get('msgstr')
  if (!field) return [insertAt(0, `${spellHeader(locale, '')}\n`)]
  const written = text.slice(field.start, field.end)
  let completed = written.replace(/charset=(?:CHARSET|(?:US-)?ASCII)/i, 'charset=UTF-8')
  if (needsPlurals && !formsOfHeader(field.value))
    completed = `${completed.replace(/\n"Plural-Forms:.*\\n"/, '')}\n"Plural-Forms: ${pluralHeaderFor(locale)}\\n"`
  return completed === written ? [] : [{ ...field, text: completed }]
}

function spellHeader(locale: string, template: string): string {
  const kept = template
    .split('\n')
    .filter((line) => /^(?:Project-Id-Version|Report-Msgid-Bugs-To|POT-Creation-Date):/.test(line))
  const lines = [
    ...kept,
    `Language: ${locale.replaceAll('-', '_')}`,
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit',
    `Plural-Forms: ${pluralHeaderFor(locale)}`,
  ]
  return `msgid ""\nmsgstr ""\n${lines.map((line) => `${JSON.stringify(`${line}\n`)}\n`).join('')}`
}

function update(target: Po, source: Po, changes: Map<string, Forms>): string {
  const { text, header } = target
  const present = new Map(target.messages.map((message) => [message.id, message]))
  const splices = completeHeader(
    target,
    source.messages.some(({ id, plural }) => plural && changes.has(id)),
  )
  for (const message of source.messages) {
    const [own, forms] = [present.get(message.id), changes.get(message.id)]
    if (!own || !forms) continue
    const notes = own.entry.comments.flatMap(({ value }) => (value.startsWith('# ') ? `${value}\n` : []))
    splices.push(
      ...(own.isObsolete || own.plural !== message.plural
        ? [{ ...own.entry, text: notes.join('') + copyEntry(source, message, forms) }]
        : updateEntry(text, own, forms)),
    )
  }
  for (const { item, after } of findAnchors(source.messages, ({ id }) => present.get(id))) {
    const [forms, previous] = [changes.get(item.id), after?.entry ?? header]
    if (forms)
      splices.push(
        previous
          ? insertAt(previous.end, `\n\n${copyEntry(source, item, forms)}`)
          : insertAt(0, `${copyEntry(source, item, forms)}\n\n`),
      )
  }
  return applySplices(text, splices)
}

export const po: CatalogFormat<Po> = {
  read,
  languageOf,
  splicer: {
    blank: ({ header }, locale) => spellHeader(locale, headerText(header)),
    update,
    remove({ text, messages }, places) {
      const entries = new Map(messages.map(({ id, entry }) => [id, entry]))
      const splices = places.flatMap(({ id, form }) => {
        const span = form === undefined ? entries.get(id) : entries.get(id)?.fields.get(keywordOf(form))
        if (!span) return []
        return cutOut(
          text,
          form === undefined && text.startsWith('\n\n', span.end)
            ? { start: span.start, end: span.end + 1 }
            : span,
        )
      })
      return applySplices(text, splices)
    },
    pluralForms: ({ header }, locale) =>
      formsOfHeader(headerText(header)) ?? formsOfHeader(pluralHeaderFor(locale)) ?? [],
  },
}
