// Decides between copying a message and translating it. Neither change of mind loses what was paid for.
import type { Forms, Message, PluralForm } from '../../catalogs/model.ts'
import type { MessageEntry } from '../../store/catalog-record.ts'
import { engineFieldsOf, identityOf, setEngineForms, valuesOf, visibleForms } from './entries.ts'
import { isWordless, sourceTextFor } from './wanted-forms.ts'

interface Copyable {
  entry: MessageEntry
  message: Message
  forms: PluralForm[]
}

/** For a message that was locked and is not any more: its earlier translation, or else none. */
function undoCopy(entry: MessageEntry): void {
  const identity = identityOf(entry.source, false)
  const past = entry.former.findLast(
    ({ source, by }) => by !== undefined && identityOf(source, false) === identity,
  )
  entry.former = entry.former.filter((other) => other !== past)
  setEngineForms(entry, engineFieldsOf(past ?? {}))
}

/**
 * Copies a message that is locked or has no words. An engine's translation of one that has no words, which only an
 * earlier version would have asked for, stays until `isForced`.
 */
export function applyCopying({ entry, message, forms }: Copyable, from: string, isForced = false): void {
  const isCopy = entry.by === undefined && entry.text !== undefined
  const isLacking = forms.some(({ name }) => visibleForms(entry)[name] === undefined)
  const replacesEngine = entry.by !== undefined && (message.isLocked ?? isForced)
  if (!isCopy && !isLacking && !replacesEngine) return
  if (!isWordless(message)) {
    if (isCopy && valuesOf(entry.text).every((text) => valuesOf(message.forms).includes(text)))
      undoCopy(entry)
    return
  }
  if (!isLacking && !replacesEngine) return
  if (entry.by !== undefined && message.isLocked)
    entry.former.push({ source: entry.source, ...engineFieldsOf(entry) })
  const text: Forms = Object.fromEntries(forms.map((form) => [form.name, sourceTextFor(message, form, from)]))
  setEngineForms(entry, engineFieldsOf({ text }))
}
