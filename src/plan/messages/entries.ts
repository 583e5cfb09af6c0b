// Reads and changes the entries of a catalog's record.
import { canonicalInline } from '../../catalogs/formats/markdown-canonical.ts'
import type { Forms, Message } from '../../catalogs/model.ts'
import type { MessageEntry, MessageTranslation } from '../../store/catalog-record.ts'
import { pushUnique, rememberOutput } from '../policy.ts'

/** `ownLead` comes along from a renamed document. A paragraph's lead is the code and markup before it. */
export type ReusableTranslation = MessageTranslation & Pick<MessageEntry, 'ownLead'>

/** A message of the source and its entry. */
export interface MatchedMessage {
  message: Message
  entry: MessageEntry
  /** A translation of the same text, under another key or from before a rewording. */
  reused?: ReusableTranslation
  /** Its earlier text has moved to another key, and took its translation along. */
  hasMoved?: boolean
  /** The message as the translation file has it. */
  shown?: Message
}

export const valuesOf = (forms: Forms | undefined): string[] => Object.values(forms ?? {})

/** Equal for two ways to write one text. In a document, line wrapping and the spelling of markup are ignored. */
export const canonicalOf = (text: string, isDocument: boolean): string =>
  isDocument ? canonicalInline(text) : text.normalize()

/** Equal for two versions of one source text. */
export function identityOf(forms: Forms, isDocument: boolean): string {
  if (isDocument) return canonicalInline(valuesOf(forms).join())
  return JSON.stringify(Object.entries(forms).sort(([a], [b]) => (a < b ? -1 : 1))).normalize()
}

export const isReworded = ({ entry, message }: MatchedMessage, isDocument: boolean): boolean =>
  identityOf(entry.source, isDocument) !== identityOf(message.forms, isDocument)

/** For people: PO and Qt join a context to its text with a control character. */
export const showKey = (id: string): string => id.replaceAll('\x04', ' › ')

/** A person's forms over the engine's. */
export const visibleForms = ({ text, edit }: MessageTranslation): Forms => ({ ...text, ...edit })

export const createEntry = (source: Forms, key?: string): MessageEntry => ({
  source,
  key,
  parts: [],
  wrote: [],
  replaced: [],
  former: [],
})

/** With every field present, so that it can replace another's. */
export const engineFieldsOf = ({
  text,
  raw,
  by,
  draft,
  terms,
}: Partial<MessageTranslation>): Omit<MessageTranslation, 'source' | 'edit'> => ({
  text,
  raw,
  by,
  draft,
  terms,
})

export const translationOf = (translation: MessageTranslation): MessageTranslation => ({
  source: translation.source,
  ...engineFieldsOf(translation),
  edit: translation.edit,
})

export const copyEntry = (entry: MessageEntry): MessageEntry => ({
  ...entry,
  parts: [...entry.parts],
  wrote: [...entry.wrote],
  replaced: [...entry.replaced],
  former: [...entry.former],
})

/** Records a hash of the engine's earlier text, so that it is never taken for a person's edit. */
export function setEngineForms(
  entry: MessageEntry,
  translation: Omit<MessageTranslation, 'source' | 'edit'>,
): void {
  const kept = valuesOf(translation.text)
  for (const text of valuesOf(entry.text))
    if (!kept.includes(text)) rememberOutput(entry, text, canonicalOf(text, entry.key === undefined))
  Object.assign(entry, translation, { unwritten: true })
}

/** Without `text`, the form is the engine's again. */
export function setEditedForm(entry: MessageEntry, form: string, text: string | undefined): void {
  const { [form]: before, ...others } = entry.edit ?? {}
  if (before !== text) pushUnique(entry.replaced, before || undefined)
  const edit = text === undefined ? others : { ...entry.edit, [form]: text }
  entry.edit = Object.keys(edit).length > 0 ? edit : undefined
}
