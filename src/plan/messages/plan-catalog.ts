// Says what a catalog's translation should be and what that takes. It reads no file and changes no input.
import {
  type Catalog,
  type CatalogFormat,
  type CatalogFormatName,
  type Forms,
  type Message,
  type PluralForm,
  SINGLE,
} from '../../catalogs/model.ts'
import { createWarning, type Warning } from '../../errors.ts'
import type { CatalogRecord, MessageTranslation } from '../../store/catalog-record.ts'
import { count, quote } from '../../text/words.ts'
import type { Reason } from '../cues/plan-translation.ts'
import { type LocaleSettings, termsFingerprint } from '../locale-settings.ts'
import { detectMessageEdits } from './detect-edits.ts'
import {
  copyEntry,
  hasTranslation,
  engineFieldsOf,
  markWritten,
  type MatchedMessage,
  setEditedForm,
  setEngineForms,
  showKey,
  valuesOf,
  visibleForms,
} from './entries.ts'
import { advanceLead, matchDocument, renderDocument } from './match-document.ts'
import { matchEntries, restoreTranslations } from './match-entries.ts'
import { renderCatalog, type RenderedCatalog } from './render-catalog.ts'
import { withReplacements } from './replace-words.ts'
import { isWordless, type Language, sourceTextFor, wantedForms } from './wanted-forms.ts'

interface CatalogInput {
  name: CatalogFormatName
  format: CatalogFormat
  from: string
  source: Catalog
  /** The translation file, if it exists. */
  target: Catalog | undefined
  /** Reads a text as the translation file. */
  read(text: string): Catalog
  record: CatalogRecord | undefined
  /** Names the translation in warnings. */
  file: string
  guide: LocaleSettings
  /** Whether the engine gives drafts or final text. With drafts, `force` redoes only drafts. */
  engine?: 'draft' | 'final'
  force?: boolean
  /** Work from other records, which is taken in place of a request. */
  lent: MessageTranslation[]
  undoable?: Pick<ReadonlySet<string>, 'has'>
  /** The edits to give up: all, or those at some lines of the translation file. */
  discard?: 'all' | number[]
  removeExtra?: boolean
  /** Whether a catalog is written while messages are missing. A document never is. */
  allowsGaps: boolean
}

export interface PlannedMessage extends MatchedMessage {
  forms: PluralForm[]
}

export interface MessageRequest {
  slot: PlannedMessage
  reason: Reason
  forms: PluralForm[]
}

export interface CatalogPlan extends RenderedCatalog {
  record: CatalogRecord
  /** Without the messages that the file leaves to others. */
  slots: PlannedMessage[]
  requests: MessageRequest[]
  missing: PlannedMessage[]
  isDocument: boolean
  /** Whether `text` may be written, and is not what the file has. */
  isFileDue: boolean
  freshEdits: string[]
}

const NAMED_REVIEWS = 5

function requestFor(
  slot: PlannedMessage,
  { engine, force, guide }: CatalogInput,
): MessageRequest | undefined {
  const { entry, message } = slot
  const open = slot.forms.filter(({ name }) => entry.edit?.[name] === undefined)
  const lacking = open.filter(({ name }) => entry.text?.[name] === undefined)
  const request = (reason: Reason, forms = open): MessageRequest => ({ slot, reason, forms })
  if (lacking.length > 0)
    return request(entry.former.length > 0 && !hasTranslation(entry) ? 'changed' : 'new', lacking)
  if (open.length === 0 || entry.by === undefined) return undefined
  if (entry.draft && engine === 'final') return request('draft')
  const canRedo = entry.draft || engine !== 'draft'
  if (
    canRedo &&
    guide.hasGlossary &&
    entry.terms !== termsFingerprint(valuesOf(message.forms).join('\n'), guide)
  )
    return request('glossary')
  return force && canRedo ? request('forced') : undefined
}

/** What needs no engine: copying a message that has no words, and replacing words. */
function applyLocalChanges({ entry, message, forms }: PlannedMessage, { from, guide }: CatalogInput): void {
  const isLacking = forms.some(({ name }) => visibleForms(entry)[name] === undefined)
  if (isLacking && isWordless(message))
    setEngineForms(
      entry,
      engineFieldsOf({
        text: Object.fromEntries(forms.map((form) => [form.name, sourceTextFor(message, form, from)])),
      }),
    )
  const raw = entry.raw ?? entry.text
  if (!raw || entry.by === undefined) return
  const work = withReplacements(raw, message.syntax, guide)
  if (JSON.stringify(work.text) !== JSON.stringify(entry.text)) setEngineForms(entry, work)
}

function discardEdits(slots: MatchedMessage[], discard: CatalogInput['discard']): void {
  const shown = slots.filter((slot) => slot.shown).sort((a, b) => (a.shown?.line ?? 0) - (b.shown?.line ?? 0))
  const chosen =
    discard === 'all'
      ? slots
      : (discard ?? []).flatMap((line) => shown.findLast((slot) => (slot.shown?.line ?? 0) <= line) ?? [])
  for (const { entry } of chosen) {
    for (const form of Object.keys(entry.edit ?? {})) setEditedForm(entry, form, undefined)
    if (entry.ownLead) entry.replaced.push(entry.ownLead.text)
    Object.assign(entry, { review: undefined, ownLead: undefined, unwritten: true })
  }
}

/** A flagged message is named in every run until a person has looked at it. */
function reviewWarnings(slots: MatchedMessage[], file: string): Warning[] {
  const flagged = slots.filter(({ entry }) => entry.review !== undefined)
  const warnings = flagged.slice(0, NAMED_REVIEWS).map(({ entry, shown }) => {
    const name = entry.key === undefined ? 'this paragraph' : quote(showKey(entry.key))
    const message = `Review ${name}: its source is now ${quote(valuesOf(entry.source).at(-1) ?? '')}, and you had written ${quote(entry.review ?? '')}.`
    return createWarning('W_REVIEW', message, { file, line: shown?.line })
  })
  const more = flagged.length - warnings.length
  return more > 0
    ? [
        ...warnings,
        createWarning('W_REVIEW', `${count(more, 'more message')} to review. The studio lists them.`, {
          file,
        }),
      ]
    : warnings
}

const formsToWrite = ({ entry, forms }: PlannedMessage): Forms | undefined => {
  const visible = visibleForms(entry)
  return forms.every(({ name }) => name in visible)
    ? Object.fromEntries(forms.map(({ name }) => [name, visible[name] ?? '']))
    : undefined
}

/** Gives nothing for a document that is a person's own. */
export function planCatalog(input: CatalogInput): CatalogPlan | undefined {
  const {
    name,
    format: { splicer },
    source,
    file,
    guide: { locale },
  } = input
  const isDocument = !splicer
  const { entries, slots: matched } = matchEntries(
    (input.record?.entries ?? []).map(copyEntry),
    source.messages,
    isDocument,
  )
  const record: CatalogRecord = { ...input.record, format: name, entries }
  const target = input.target ?? (splicer && input.read(splicer.blank(source, locale)))
  const present = new Map<string | undefined, Message>(
    isDocument ? [] : target?.messages.map((message) => [message.id, message]),
  )
  const absorbing = { file, isDocument, hasModel: input.engine === 'final', undoable: input.undoable }
  // A key that is being renamed takes along what a person has just written under its old name.
  const departed = entries.flatMap((entry) => {
    const shown = entry.removed && hasTranslation(entry) ? present.get(entry.key) : undefined
    return shown ? { entry, shown, message: { ...shown, forms: entry.source } } : []
  })
  detectMessageEdits(departed, absorbing)
  restoreTranslations(matched, entries, input.lent, isDocument)

  const pairing = isDocument && target ? matchDocument(matched, entries, target, file) : []
  if (!pairing) return undefined
  for (const slot of matched) slot.shown ??= present.get(slot.message.id)
  const absorbed = detectMessageEdits(matched, absorbing)
  if (isDocument) matched.forEach(advanceLead)
  discardEdits(matched, input.discard)

  const language: Language = {
    locale,
    indexedForms: target && splicer?.pluralForms?.(target, locale),
    allowsZero: name === 'json' || name === 'yaml',
  }
  const slots = matched
    .filter(({ shown }) => !shown?.isInherited)
    .map((slot) => ({ ...slot, forms: wantedForms(slot, language) }))
  for (const slot of slots) applyLocalChanges(slot, input)
  const requests = slots.flatMap((slot) => requestFor(slot, input) ?? [])
  const missing = requests
    .filter(({ reason }) => reason === 'new' || reason === 'changed')
    .map(({ slot }) => slot)
  const isWritable = missing.length === 0 || (input.allowsGaps && !isDocument)

  const rendered: RenderedCatalog =
    splicer && target
      ? renderCatalog({
          ...input,
          splicer,
          target,
          record,
          language,
          slots: slots.map((slot) => ({ ...slot, values: isWritable ? formsToWrite(slot) : undefined })),
        })
      : { text: renderDocument(slots), extras: [], warnings: [] }
  const isEmpty = !input.target && missing.length > 0 && rendered.text === target?.text
  const isFileDue = isWritable && !isEmpty && rendered.text !== input.target?.text
  if (missing.length === 0 && !isFileDue) markWritten(record)
  const own = input.discard ? [] : absorbed.warnings
  return {
    ...rendered,
    record,
    slots,
    requests,
    missing,
    isDocument,
    isFileDue,
    freshEdits: absorbed.fresh,
    warnings: [...pairing, ...own, ...rendered.warnings, ...reviewWarnings(slots, file)],
  }
}

/** A document's last message is only the end of its text. */
export const isShownToPeople = ({ message, entry }: MatchedMessage): boolean =>
  entry.key !== undefined || message.forms[SINGLE] !== ''
