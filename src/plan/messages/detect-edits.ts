// Takes what a person wrote in a translation file into the record, and then gives each entry its new source.
import type { Forms } from '../../catalogs/model.ts'
import { placeholdersOf } from '../../catalogs/syntax/placeholders.ts'
import { createWarning, type Warning } from '../../errors.ts'
import type { MessageEntry } from '../../store/catalog-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { count, quote } from '../../text/words.ts'
import { pushUnique } from '../cues/markup-codec.ts'
import {
  hasTranslation,
  isReworded,
  engineFieldsOf,
  type MatchedMessage,
  setEditedForm,
  setEngineForms,
  valuesOf,
  translationOf,
} from './entries.ts'
import { isWordless } from './wanted-forms.ts'

interface Absorbing {
  file: string
  isDocument: boolean
  hasModel: boolean
  /** Edits that count as undone if the file no longer has them. Others are put back. */
  undoable?: Pick<ReadonlySet<string>, 'has'>
}

const editKey = ({ key, source }: MessageEntry, text: string | undefined): string =>
  JSON.stringify([key ?? source, text])

/** Sets aside the work that was done for another text, and takes up what was done for this one. */
function reword(slot: MatchedMessage, isDocument: boolean): void {
  const { entry, message, recalled } = slot
  if (isReworded(slot, isDocument)) {
    // A person's own number format or address does not depend on the source's.
    const keepsEdit = isWordless(message) && isWordless({ ...message, forms: entry.source })
    const words = keepsEdit ? [] : valuesOf(entry.edit).filter(Boolean)
    if (hasTranslation(entry) && !keepsEdit) entry.former.push(translationOf(entry))
    setEngineForms(entry, engineFieldsOf({}))
    pushUnique(entry.replaced, ...words)
    Object.assign(entry, {
      edit: keepsEdit ? entry.edit : undefined,
      refused: undefined,
      review: words.length > 0 && !slot.hasMoved ? words.join('\n') : entry.review,
    })
  }
  entry.source = message.forms
  if (!recalled) return
  entry.former = entry.former.filter((work) => work !== recalled)
  setEngineForms(entry, engineFieldsOf(recalled))
  if (recalled.ownLead?.source === message.lead && !slot.shown) entry.ownLead ??= recalled.ownLead
  if (!recalled.edit) return
  entry.edit = { ...recalled.edit, ...entry.edit }
  entry.review = undefined
}

/**
 * Where a message and its translation were changed together, the translation may be a correction of the old
 * one. It is for the new one if its placeholders say so, or if there is no model to ask.
 */
function isForNewSource(slot: MatchedMessage, written: Forms, { isDocument, hasModel }: Absorbing): boolean {
  const { entry, message, hasMoved } = slot
  const namesOf = (forms: Forms): string =>
    [...new Set(valuesOf(forms).flatMap((text) => placeholdersOf(text, message.syntax)))].sort().join()
  if (!isReworded(slot, isDocument) || !hasModel || !hasTranslation(entry) || hasMoved) return true
  return namesOf(written) === namesOf(message.forms) && namesOf(written) !== namesOf(entry.source)
}

interface Reading {
  /** The forms that the record does not know. */
  written: Forms
  /** Those that show the engine's text where a person's is recorded. */
  undone: string[]
}

function readShown({ entry, recalled, shown, message }: MatchedMessage): Reading {
  const reading: Reading = { written: {}, undone: [] }
  for (const [form, text] of shown && !shown.isInherited ? Object.entries(shown.forms) : []) {
    if (
      text === '' ||
      text === entry.edit?.[form] ||
      text === recalled?.edit?.[form] ||
      text === recalled?.text?.[form]
    )
      continue
    if (text === entry.text?.[form]) {
      if (entry.edit?.[form] !== undefined && !entry.unwritten && !shown?.isUnfinished)
        reading.undone.push(form)
    } else if (
      !entry.wrote.includes(fingerprint(text)) &&
      !(entry.unwritten && entry.replaced.includes(text))
    ) {
      if (text !== message.forms[form] || !isWordless(message)) reading.written[form] = text
    }
  }
  return reading
}

/** Changes the slots' entries in place. `fresh` has the keys of the edits that are new. */
export function detectMessageEdits(
  slots: MatchedMessage[],
  absorbing: Absorbing,
): { warnings: Warning[]; fresh: string[] } {
  const { file, isDocument, undoable } = absorbing
  const readings = slots.map((slot) => ({ slot, ...readShown(slot) }))
  const edits = readings.filter(
    ({ slot, written }) => !slot.shown?.isUnfinished && valuesOf(written).length > 0,
  )
  // A file without a recorded edit looks the same whether a person undid it or git brought back an older one.
  const isBeingEdited = edits.some(({ slot }) => hasTranslation(slot.entry))
  const restored: MatchedMessage[] = []
  const fresh: string[] = []
  for (const { slot, written, undone } of readings) {
    const { entry, shown } = slot
    for (const form of undone) {
      if (isBeingEdited || undoable?.has(editKey(entry, entry.edit?.[form])))
        setEditedForm(entry, form, undefined)
      else restored.push(slot)
    }
    const take = (): void => {
      for (const [form, text] of Object.entries(written)) {
        setEditedForm(entry, form, text)
        fresh.push(editKey(entry, text))
        entry.review = undefined
      }
    }
    const isLate =
      valuesOf(written).length > 0 && !shown?.isUnfinished && isForNewSource(slot, written, absorbing)
    if (shown?.isUnfinished) pushUnique(entry.replaced, ...valuesOf(written))
    else if (!isLate) take()
    reword(slot, isDocument)
    if (isLate) take()
  }
  const [first] = restored
  const line = first?.shown?.line
  const message = `Putting back the edits to ${count(restored.length, 'message')} (first: ${quote(valuesOf(first?.message.forms)[0] ?? '')}), which the file has lost. To give one up: cuesmith build --discard-edits ${file}:${line}`
  return { fresh, warnings: first ? [createWarning('W_EDIT_RESTORED', message, { file, line })] : [] }
}
