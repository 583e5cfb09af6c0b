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
import { applySplices, deleteSpan, findInsertions, insertAt, type Splice } from '../splice.ts'
import { COMMON_SYNTAX, createTokeniser, withCommonMarkup, VARIABLE } from '../syntax/tokens.ts'
import {
  flagsOf,
  notesOf,
  type PoEntry,
  readObsoleteEntries,
  readPoEntries,
  serializeField,
} from './po-entries.ts'

interface PoMessage extends Message {
  entry: PoEntry
}

interface Po extends Catalog {
  messages: PoMessage[]
  header: PoEntry | undefined
  locale: string
}

const SYNTAX: Syntax = { ...COMMON_SYNTAX, accelerators: '&_' }
const PRINTF_SYNTAX: Syntax = { ...SYNTAX, isPrintf: true }
/** The first row that matches one of an entry's flags wins. Those in the second cannot number arguments. */
const SYNTAX_BY_FLAG: [flag: RegExp, syntax: Syntax][] = [
  [
    /^(?:c|objc|php|awk|java-printf|javascript|ruby|perl)-format$/,
    { ...PRINTF_SYNTAX, allowsNumberedArguments: true },
  ],
  [/^(?:python|lua|tcl|go|boost|elisp|object-pascal)-format$/, PRINTF_SYNTAX],
  [/^sh-format$/, { parse: createTokeniser(withCommonMarkup(String.raw`\$[A-Za-z_]\w*|${VARIABLE}`)) }],
]

const headerText = (header: PoEntry | undefined): string => header?.fields.get('msgstr')?.value ?? ''
const keywordOf = (form: string): string => (form === SINGLE ? 'msgstr' : `msgstr[${form}]`)

function languageOf(text: string): string | undefined {
  const name = /^"Language: *([\p{L}_-]+)/mu.exec(text)?.[1]
  return name && tagOfLanguage(name)
}

/** gettext joins the context and the msgid with this character too. */
const CONTEXT_SEPARATOR = '\x04'

function idOf({ fields }: PoEntry): string {
  const msgctxt = fields.get('msgctxt')?.value
  const msgid = fields.get('msgid')?.value ?? ''
  return msgctxt === undefined ? msgid : msgctxt + CONTEXT_SEPARATOR + msgid
}

function msgidFormsOf({ fields }: PoEntry): Forms {
  const singular = fields.get('msgid')?.value ?? ''
  const plural = fields.get('msgid_plural')?.value
  return plural === undefined ? { [SINGLE]: singular } : { 0: singular, 1: plural }
}

function toMessage(entry: PoEntry, isTranslation: boolean, isInSourceLanguage: boolean): PoMessage {
  const { fields, line } = entry
  const flags = flagsOf(entry)
  const isFuzzy = flags.includes('fuzzy')
  const msgstrs = [...fields].flatMap(([keyword, { value }]) =>
    keyword.startsWith('msgstr') ? [[keyword.replace(/\D/g, ''), value] as const] : [],
  )
  // A catalog in the source language may use keys as its msgids, with the source text in msgstr.
  const hasSourceInMsgstr = isInSourceLanguage && !isFuzzy && msgstrs.every(([, value]) => value !== '')
  return {
    id: idOf(entry),
    entry,
    line,
    forms: isTranslation || hasSourceInMsgstr ? Object.fromEntries(msgstrs) : msgidFormsOf(entry),
    syntax: SYNTAX_BY_FLAG.find(([pattern]) => flags.some((flag) => pattern.test(flag)))?.[1] ?? SYNTAX,
    note: notesOf(entry).join('; ') || undefined,
    plural: fields.has('msgid_plural') ? 'cardinal' : undefined,
    isUnfinished: isFuzzy,
    isObsolete: false,
  }
}

function read(text: string, context: CatalogParseContext, source?: Po): Po {
  const { locale, fail } = context
  const entries = readPoEntries(text, (line, problem) =>
    fail(line, `The catalog cannot be read: ${problem}.`, 'Check its keywords and quotes.'),
  )
  const header = entries.find(({ fields }) => fields.get('msgid')?.value === '' && !fields.has('msgctxt'))
  const isInSourceLanguage =
    baseLanguage(languageOf(text) ?? context.pathLocale ?? '') === baseLanguage(locale)
  const messages = new Map<string, PoMessage>()
  for (const entry of entries) {
    if (entry === header) continue
    const message = toMessage(entry, source !== undefined, isInSourceLanguage)
    const duplicate = messages.get(message.id)
    if (duplicate)
      fail(
        entry.line,
        `The message stands twice, first on line ${duplicate.line}.`,
        'Remove one, or give it a msgctxt.',
      )
    messages.set(message.id, message)
  }
  // If the source has an obsolete message again, revive that entry: its translation is still good, and msgfmt
  // would reject a second entry with the same id.
  if (source) {
    const sourceIds = new Set(source.messages.map(({ id }) => id))
    for (const entry of readObsoleteEntries(text)) {
      const id = idOf(entry)
      if (sourceIds.has(id) && !messages.has(id))
        messages.set(id, { ...toMessage(entry, true, isInSourceLanguage), isObsolete: true })
    }
  }
  return { text, messages: [...messages.values()], header, locale }
}

const serializeForms = (forms: Forms): string =>
  Object.entries(forms)
    .map(([form, value]) => serializeField(keywordOf(form), value))
    .join('\n')

/** Removes the `fuzzy` flag, and the `#|` comments that hold the previous source text. */
function clearFuzzy(text: string, { comments }: PoEntry): Splice[] {
  return comments.flatMap((comment) => {
    const flags = comment.value.replace(/,\s*fuzzy\b/, '')
    if (!/^#[,|]/.test(comment.value) || (flags === comment.value && flags.startsWith('#,'))) return []
    return flags === '#' || flags.startsWith('#|') ? deleteSpan(text, comment) : { ...comment, text: flags }
  })
}

function updateEntry(text: string, { entry, plural, isUnfinished }: PoMessage, forms: Forms): Splice[] {
  const msgstrs = [...entry.fields].filter(([keyword]) => keyword.startsWith('msgstr'))
  // An untranslated entry may have the template's number of forms, so all of them are replaced.
  const isUntranslated = msgstrs.every(([, { value }]) => value === '')
  const changesPlurality = (plural === undefined) !== SINGLE in forms
  if (isUnfinished || isUntranslated || changesPlurality) {
    const splice = { start: msgstrs[0]?.[1].start ?? entry.end, end: entry.end, text: serializeForms(forms) }
    return isUnfinished ? [...clearFuzzy(text, entry), splice] : [splice]
  }
  return Object.entries(forms).map(([form, value]) => {
    const field = entry.fields.get(keywordOf(form))
    return field
      ? { ...field, text: serializeField(keywordOf(form), value) }
      : insertAt(entry.end, `\n${serializeField(keywordOf(form), value)}`)
  })
}

/** Copies a source entry with these translations, and without its `fuzzy` flag or translator comments. */
function copyEntry({ text }: Po, { entry }: PoMessage, forms: Forms): string {
  const comments = entry.comments
    .map(({ value }) => value.replace(/^(#(?:,.*)?),\s*fuzzy\b/, '$1'))
    .filter((comment) => /^#[.:,]/.test(comment))
  const ids = [...entry.fields].flatMap(([keyword, { start, end }]) =>
    keyword.startsWith('msgstr') ? [] : text.slice(start, end),
  )
  return [...comments, ...ids, serializeForms(forms)].join('\n')
}

/** Adds the header if it is missing. One that was copied from a template gets its charset and plural rule. */
function completeHeader({ text, header, locale }: Po, needsPlurals: boolean): Splice[] {
  const field = header?.fields.get('msgstr')
  if (!field) return [insertAt(0, `${serializeHeader(locale, '')}\n`)]
  const written = text.slice(field.start, field.end)
  let completed = written.replace(/charset=(?:CHARSET|(?:US-)?ASCII)/i, 'charset=UTF-8')
  if (needsPlurals && !formsOfHeader(field.value))
    completed = `${completed.replace(/\n"Plural-Forms:.*\\n"/, '')}\n"Plural-Forms: ${pluralHeaderFor(locale)}\\n"`
  return completed === written ? [] : [{ ...field, text: completed }]
}

function serializeHeader(locale: string, template: string): string {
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
  const targetById = new Map(target.messages.map((message) => [message.id, message]))
  const splices = completeHeader(
    target,
    source.messages.some(({ id, plural }) => plural && changes.has(id)),
  )
  for (const message of source.messages) {
    const existing = targetById.get(message.id)
    const forms = changes.get(message.id)
    if (!existing || !forms) continue
    if (!existing.isObsolete && existing.plural === message.plural) {
      splices.push(...updateEntry(text, existing, forms))
      continue
    }
    // Rewrite the whole entry from the source, and keep only its translator comments.
    const comments = existing.entry.comments.flatMap(({ value }) =>
      value.startsWith('# ') ? `${value}\n` : [],
    )
    splices.push({ ...existing.entry, text: comments.join('') + copyEntry(source, message, forms) })
  }
  for (const { item, after } of findInsertions(source.messages, ({ id }) => targetById.get(id))) {
    const forms = changes.get(item.id)
    if (!forms) continue
    const entry = copyEntry(source, item, forms)
    const previous = after?.entry ?? header
    splices.push(previous ? insertAt(previous.end, `\n\n${entry}`) : insertAt(0, `${entry}\n\n`))
  }
  return applySplices(text, splices)
}

export const po: CatalogFormat<Po> = {
  read,
  languageOf,
  splicer: {
    createEmpty: ({ header }, locale) => serializeHeader(locale, headerText(header)),
    update,
    remove({ text, messages }, places) {
      const entries = new Map(messages.map(({ id, entry }) => [id, entry]))
      const splices = places.flatMap(({ id, form }) => {
        const span = form === undefined ? entries.get(id) : entries.get(id)?.fields.get(keywordOf(form))
        if (!span) return []
        // A whole entry takes the blank line below it along.
        const hasBlankLine = form === undefined && text.startsWith('\n\n', span.end)
        return deleteSpan(text, { start: span.start, end: hasBlankLine ? span.end + 1 : span.end })
      })
      return applySplices(text, splices)
    },
    pluralForms: ({ header }, locale) =>
      formsOfHeader(headerText(header)) ?? formsOfHeader(pluralHeaderFor(locale)) ?? [],
  },
}
