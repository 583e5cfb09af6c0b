// Small steps on the entries of a catalog's record.
import type { Forms, Message } from '../../catalogs/model.ts'
import type { CatalogRecord, MessageEntry, MessageWork } from '../../store/catalog-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { remember } from '../plan/wording.ts'

/** From a document that was renamed, it brings what a person made of the code before the paragraph. */
export type LentWork = MessageWork & Pick<MessageEntry, 'ownLead'>

/** A message of the source and its entry. */
export interface MessageSlot {
  message: Message
  entry: MessageEntry
  /** Earlier work on this very text, under another key or from before a rewording. */
  recalled?: LentWork
  /** The work on its earlier text has gone to another key, along with that text. */
  hasMoved?: boolean
  /** The message as the translation file has it. */
  shown?: Message
}

export const valuesOf = (forms: Forms | undefined): string[] => Object.values(forms ?? {})

/** Where a document's lines were wrapped does not count. */
export function identityOf(forms: Forms, isDocument: boolean): string {
  return isDocument
    ? valuesOf(forms)
        .join()
        .replace(/[ \t]*\n[ \t>]*/g, ' ')
    : JSON.stringify(Object.entries(forms).sort(([a], [b]) => (a < b ? -1 : 1)))
}

export const isReworded = ({ entry, message }: MessageSlot, isDocument: boolean): boolean =>
  identityOf(entry.source, isDocument) !== identityOf(message.forms, isDocument)

/** For people: PO and Qt join a context to its text with a control character. */
export const showKey = (id: string): string => id.replaceAll('\x04', ' › ')

export const hasWork = ({ text, edit }: MessageWork): boolean => text !== undefined || edit !== undefined

/** A person's forms over the engine's. */
export const visibleForms = ({ text, edit }: MessageWork): Forms => ({ ...text, ...edit })

export const createEntry = (source: Forms, key?: string): MessageEntry => ({
  source,
  key,
  parts: [],
  wrote: [],
  replaced: [],
  former: [],
})

/** With every field present, so that it can replace another's. */
export const machineOf = ({
  text,
  raw,
  by,
  draft,
  terms,
}: Partial<MessageWork>): Omit<MessageWork, 'source' | 'edit'> => ({ text, raw, by, draft, terms })

export const workOf = (work: MessageWork): MessageWork => ({
  source: work.source,
  ...machineOf(work),
  edit: work.edit,
})

export const copyEntry = (entry: MessageEntry): MessageEntry => ({
  ...entry,
  parts: [...entry.parts],
  wrote: [...entry.wrote],
  replaced: [...entry.replaced],
  former: [...entry.former],
})

/** The engine's earlier text is remembered, so that it is never taken for a person's. */
export function setMachineForms(entry: MessageEntry, work: Omit<MessageWork, 'source' | 'edit'>): void {
  const kept = valuesOf(work.text)
  remember(
    entry.wrote,
    ...valuesOf(entry.text)
      .filter((text) => !kept.includes(text))
      .map((text) => fingerprint(text)),
  )
  Object.assign(entry, work, { unwritten: true })
}

/** Without `text`, the form is the engine's again. */
export function setEditedForm(entry: MessageEntry, form: string, text: string | undefined): void {
  const { [form]: before, ...others } = entry.edit ?? {}
  if (before !== text) remember(entry.replaced, before || undefined)
  const edit = text === undefined ? others : { ...entry.edit, [form]: text }
  entry.edit = Object.keys(edit).length > 0 ? edit : undefined
}

export function markWritten({ entries }: CatalogRecord): void {
  for (const entry of entries) entry.unwritten = entry.refused = undefined
}
