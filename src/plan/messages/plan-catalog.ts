// Plans one catalog's translation: what to send, and what its record and file should say.
import {
  type Catalog,
  type CatalogFormat,
  type CatalogFormatName,
  type Forms,
  type Message,
  type PluralForm,
  SINGLE,
} from '../../catalogs/model.ts'
import type { CatalogRecord, MessageEntry, MessageTranslation } from '../../store/catalog-record.ts'
import { wordingOf, wordsIn } from '../../text/wording.ts'
import { quote } from '../../text/words.ts'
import {
  applyChoices,
  findAtLines,
  type FlaggedText,
  hasTranslation,
  isMissing,
  markWritten,
  type PolicyOptions,
  type Reason,
  reasonToRetranslate,
  reasonToTranslate,
  type Selection,
  warnOfFlagged,
  withoutDiscarded,
} from '../policy.ts'
import { applyCopying } from './copy-messages.ts'
import { detectMessageEdits } from './detect-edits.ts'
import {
  canonicalOf,
  copyEntry,
  type MatchedMessage,
  setEditedForm,
  setEngineForms,
  showKey,
  valuesOf,
  visibleForms,
} from './entries.ts'
import { applyLeadChange, matchDocument, renderDocument } from './match-document.ts'
import { matchEntries, restoreTranslations } from './match-entries.ts'
import { renderCatalog, type RenderedCatalog } from './render-catalog.ts'
import { withReplacements } from './replace-words.ts'
import { type Language, wantedForms } from './wanted-forms.ts'

interface CatalogInput extends PolicyOptions {
  name: CatalogFormatName
  format: CatalogFormat
  from: string
  source: Catalog
  /** The translation file, if it exists. */
  target: Catalog | undefined
  /** Reads a text as the translation file. */
  read(text: string): Catalog
  record: CatalogRecord | undefined
  /** Translations from other records, which are reused in place of a request. */
  reusable: MessageTranslation[]
  removeExtra?: boolean
  /** Whether a catalog is written while messages are missing. A document never is. */
  allowsGaps: boolean
}

export interface PlannedMessage extends MatchedMessage {
  forms: PluralForm[]
}

export interface MessageRequest {
  match: PlannedMessage
  reason: Reason
  forms: PluralForm[]
}

export interface CatalogPlan extends RenderedCatalog {
  record: CatalogRecord
  /** Without the messages that the file inherits from another. */
  matches: PlannedMessage[]
  requests: MessageRequest[]
  missing: PlannedMessage[]
  isDocument: boolean
  /** Whether `text` may be written, and is not what the file has. */
  isFileDue: boolean
}

function requestFor(match: PlannedMessage, input: CatalogInput): MessageRequest | undefined {
  const { entry, message } = match
  const unedited = match.forms.filter(({ name }) => entry.edit?.[name] === undefined)
  const lacking = unedited.filter(({ name }) => entry.text?.[name] === undefined)
  if (lacking.length > 0) return { match, reason: reasonToTranslate(entry), forms: lacking }
  // Without `by`, the text is a copy of a source that has no words.
  if (unedited.length === 0 || entry.by === undefined) return undefined
  const reason = reasonToRetranslate(entry, () => valuesOf(message.forms).join('\n'), input)
  return reason && { match, reason, forms: unedited }
}

/** What needs no engine: copying a message that has no words, and replacing words. */
function applyLocalChanges(match: PlannedMessage, { from, settings, force }: CatalogInput): void {
  const { entry, message } = match
  applyCopying(match, from, force)
  const raw = entry.raw ?? entry.text
  if (!raw || entry.by === undefined) return
  const replaced = withReplacements(raw, message.syntax, settings)
  if (JSON.stringify(replaced.text) === JSON.stringify(entry.text)) return
  // The file's layout may have been taken over into `text`.
  const wording = (texts: Forms | undefined): string =>
    valuesOf(texts)
      .map((text) => wordingOf(canonicalOf(text, entry.key === undefined)))
      .join('\n')
  if (wording(replaced.text) !== wording(entry.text)) setEngineForms(entry, replaced)
}

function selectEntries(
  matches: MatchedMessage[],
  selection: Selection,
  { file, target }: CatalogInput,
): MessageEntry[] {
  if (selection === 'all') return matches.map(({ entry }) => entry)
  const lineOf = ({ shown }: MatchedMessage): number => shown?.line ?? 0
  const inFile = matches
    .filter((match) => match.shown && isShownToPeople(match))
    .sort((a, b) => lineOf(a) - lineOf(b))
  const lines = target?.text.split('\n') ?? []
  // A message's end is not known. The lines after its first are its own if they have some of its words.
  const reaches = (match: MatchedMessage, line: number): boolean => {
    const texts = [match.shown?.forms, match.message.forms].flatMap(valuesOf)
    const own = new Set(texts.flatMap(wordsIn))
    return line === lineOf(match) || wordsIn(lines[line - 1] ?? '').some((word) => own.has(word))
  }
  const found = findAtLines(selection, inFile, { firstLineOf: lineOf, reaches }, { file, noun: 'message' })
  return found.map(({ entry }) => entry)
}

function removeEdits(entry: MessageEntry): void {
  for (const form of Object.keys(entry.edit ?? {})) setEditedForm(entry, form, undefined)
  if (entry.ownLead) entry.replaced.push(entry.ownLead.text)
  Object.assign(entry, { ownLead: undefined, unwritten: true })
}

function describeFlagged({ entry, shown }: MatchedMessage): FlaggedText {
  return {
    name: entry.key === undefined ? 'this paragraph' : quote(showKey(entry.key)),
    source: valuesOf(entry.source).at(-1) ?? '',
    isUnchanged: valuesOf(entry.edit).join('\n') === entry.review,
    line: shown?.line,
  }
}

const formsToWrite = ({ entry, forms }: PlannedMessage): Forms | undefined => {
  const visible = visibleForms(entry)
  return forms.every(({ name }) => name in visible)
    ? Object.fromEntries(forms.map(({ name }) => [name, visible[name] ?? '']))
    : undefined
}

/** Brings the record up to date with the source and with the edits in `target`. */
function updateRecord(
  input: CatalogInput,
  target: Catalog | undefined,
): (Pick<CatalogPlan, 'record' | 'warnings'> & { matched: MatchedMessage[] }) | undefined {
  const { source, file } = input
  const isDocument = !input.format.splicer
  const recorded = (input.record?.entries ?? []).map(copyEntry)
  const { entries, matches: matched } = matchEntries(recorded, source.messages, isDocument)
  const present = new Map<string | undefined, Message>(
    isDocument ? [] : target?.messages.map((message) => [message.id, message]),
  )
  const options = { ...input, isDocument }
  // A key that is being renamed takes along what a person has just written under its old name.
  const departed = entries.flatMap((entry) => {
    const shown = entry.removed && hasTranslation(entry) ? present.get(entry.key) : undefined
    return shown ? { entry, shown, message: { ...shown, forms: entry.source } } : []
  })
  detectMessageEdits(departed, options)
  restoreTranslations(matched, entries, input.reusable, isDocument)

  const ofParagraphs = isDocument && target ? matchDocument(matched, entries, target, file) : []
  if (!ofParagraphs) return undefined
  for (const match of matched) match.shown ??= present.get(match.message.id)
  const warnings = detectMessageEdits(matched, options)
  if (isDocument) matched.forEach(applyLeadChange)
  applyChoices(input, (selection) => selectEntries(matched, selection, input), removeEdits)
  return {
    record: { ...input.record, format: input.name, entries },
    matched,
    warnings: [...ofParagraphs, ...withoutDiscarded(warnings, input)],
  }
}

/** Reads no file and changes no input. Returns undefined for a document that a person translated by themselves. */
export function planCatalog(input: CatalogInput): CatalogPlan | undefined {
  const { name, source, file } = input
  const { splicer } = input.format
  const { locale } = input.settings
  const isDocument = !splicer
  const target = input.target ?? (splicer && input.read(splicer.createEmpty(source, locale)))
  const updated = updateRecord(input, target)
  if (!updated) return undefined
  const { record, matched } = updated

  const language: Language = {
    locale,
    indexedForms: target && splicer?.pluralForms?.(target, locale),
    allowsZero: name === 'json' || name === 'yaml',
  }
  const matches = matched
    .filter(({ shown }) => !shown?.isInherited)
    .map((match) => ({ ...match, forms: wantedForms(match, language) }))
  for (const match of matches) applyLocalChanges(match, input)
  const requests = matches.flatMap((match) => requestFor(match, input) ?? [])
  const missing = requests.filter(isMissing).map(({ match }) => match)
  const isWritable = missing.length === 0 || (input.allowsGaps && !isDocument)

  const rendered: RenderedCatalog =
    splicer && target
      ? renderCatalog({
          ...input,
          splicer,
          target,
          record,
          language,
          matches: matches.map((match) => ({
            ...match,
            values: isWritable ? formsToWrite(match) : undefined,
          })),
        })
      : { text: renderDocument(matches), extras: [], warnings: [] }
  const isEmpty = !input.target && missing.length > 0 && rendered.text === target?.text
  const isFileDue = isWritable && !isEmpty && rendered.text !== input.target?.text
  if (missing.length === 0 && !isFileDue) markWritten(record)
  return {
    ...rendered,
    record,
    matches,
    requests,
    missing,
    isDocument,
    isFileDue,
    warnings: [
      ...updated.warnings,
      ...rendered.warnings,
      ...warnOfFlagged(matches, describeFlagged, { file, noun: 'message' }),
    ],
  }
}

/** A document's last message is empty, and only holds what follows the last paragraph. */
export const isShownToPeople = ({ message, entry }: MatchedMessage): boolean =>
  entry.key !== undefined || message.forms[SINGLE] !== ''
