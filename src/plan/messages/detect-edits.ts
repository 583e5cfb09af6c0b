// Compares a translated catalog with its record, records what a person changed, and applies the source's new texts.
import type { Forms } from '../../catalogs/model.ts'
import { placeholdersOf } from '../../catalogs/syntax/placeholders.ts'
import type { Warning } from '../../errors.ts'
import type { MessageEntry } from '../../store/catalog-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import {
  flagForReview,
  hasTranslation,
  type PolicyOptions,
  pushUnique,
  resolveMissingEdits,
} from '../policy.ts'
import {
  engineFieldsOf,
  isReworded,
  type MatchedMessage,
  setEditedForm,
  setEngineForms,
  translationOf,
  valuesOf,
} from './entries.ts'
import { isWordless } from './wanted-forms.ts'

interface DetectOptions extends Pick<PolicyOptions, 'file' | 'engine' | 'undoable'> {
  isDocument: boolean
}

/** Identifies an edit in `PolicyOptions.undoable`. */
const editKey = ({ key, source }: MessageEntry, text: string | undefined): string =>
  JSON.stringify([key ?? source, text])

/** Moves the translation of an earlier text to `former`, and restores one that the new text has had. */
function reword(match: MatchedMessage, isDocument: boolean): void {
  const { entry, message, reused } = match
  if (isReworded(match, isDocument)) {
    // A person's own number format or address does not depend on the source's.
    const keepsEdit = isWordless(message) && isWordless({ ...message, forms: entry.source })
    const words = keepsEdit ? [] : valuesOf(entry.edit).filter(Boolean)
    if (hasTranslation(entry) && !keepsEdit) entry.former.push(translationOf(entry))
    setEngineForms(entry, engineFieldsOf({}))
    if (match.hasMoved) pushUnique(entry.replaced, ...words)
    else flagForReview(entry, words)
    Object.assign(entry, { edit: keepsEdit ? entry.edit : undefined, refused: undefined })
  }
  entry.source = message.forms
  if (!reused) return
  entry.former = entry.former.filter((past) => past !== reused)
  setEngineForms(entry, engineFieldsOf(reused))
  if (reused.ownLead?.source === message.lead && !match.shown) entry.ownLead ??= reused.ownLead
  if (!reused.edit) return
  entry.edit = { ...reused.edit, ...entry.edit }
  entry.review = undefined
}

/**
 * Where a message and its translation were changed together, the translation may be a correction of the old
 * one. It is for the new one if its placeholders say so, or if there is no model to ask.
 */
function isForNewSource(
  match: MatchedMessage,
  written: Forms,
  { isDocument, engine }: DetectOptions,
): boolean {
  const { entry, message, hasMoved } = match
  const namesOf = (forms: Forms): string =>
    [...new Set(valuesOf(forms).flatMap((text) => placeholdersOf(text, message.syntax)))].sort().join()
  if (!isReworded(match, isDocument) || engine !== 'final' || !hasTranslation(entry) || hasMoved) return true
  return namesOf(written) === namesOf(message.forms) && namesOf(written) !== namesOf(entry.source)
}

interface Differences {
  /** The forms that the record does not know. */
  written: Forms
  /** Those that show the engine's text where a person's is recorded. */
  undone: string[]
}

function compareWithRecord({ entry, reused, shown, message }: MatchedMessage): Differences {
  const reading: Differences = { written: {}, undone: [] }
  if (!shown || shown.isInherited) return reading
  for (const [form, text] of Object.entries(shown.forms)) {
    if (
      text === '' ||
      text === entry.edit?.[form] ||
      text === reused?.edit?.[form] ||
      text === reused?.text?.[form]
    )
      continue
    if (text === entry.text?.[form]) {
      if (entry.edit?.[form] !== undefined && !entry.unwritten && !shown.isUnfinished)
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

/** Changes the entries in place. `fresh` has the keys of the edits that are new. */
export function detectMessageEdits(
  matches: MatchedMessage[],
  options: DetectOptions,
): { warnings: Warning[]; fresh: string[] } {
  const { file, isDocument, undoable } = options
  const differences = matches.map((match) => ({ match, ...compareWithRecord(match) }))
  const isBeingEdited = differences.some(
    ({ match, written }) =>
      !match.shown?.isUnfinished && valuesOf(written).length > 0 && hasTranslation(match.entry),
  )
  const missing = differences.flatMap(({ match: { entry, message, shown }, undone }) =>
    undone.map((form) => ({
      source: valuesOf(message.forms)[0] ?? '',
      line: shown?.line,
      isRecent: undoable?.has(editKey(entry, entry.edit?.[form])) === true,
      undo: () => setEditedForm(entry, form, undefined),
    })),
  )
  const warnings = resolveMissingEdits(missing, isBeingEdited, { file, noun: 'message' })

  const fresh: string[] = []
  for (const { match, written } of differences) {
    const { entry, shown } = match
    const recordEdit = (): void => {
      for (const [form, text] of Object.entries(written)) {
        setEditedForm(entry, form, text)
        fresh.push(editKey(entry, text))
        entry.review = undefined
      }
    }
    // An edit that is recorded before the source's new text is applied is flagged, and one after it stands.
    const isForNew =
      valuesOf(written).length > 0 && !shown?.isUnfinished && isForNewSource(match, written, options)
    if (shown?.isUnfinished) pushUnique(entry.replaced, ...valuesOf(written))
    else if (!isForNew) recordEdit()
    reword(match, isDocument)
    if (isForNew) recordEdit()
  }
  return { fresh, warnings }
}
