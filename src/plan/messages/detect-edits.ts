// Compares a translated catalog with its record, records what a person changed, and applies the source's new texts.
import type { Forms } from '../../catalogs/model.ts'
import { placeholdersOf } from '../../catalogs/syntax/placeholders.ts'
import type { Warning } from '../../errors.ts'
import type { MessageTranslation } from '../../store/catalog-record.ts'
import { judgeEdit, type Judgement, type Version } from '../judge-edit.ts'
import {
  flagForReview,
  hasTranslation,
  type PlacedText,
  type PolicyOptions,
  pushUnique,
  resolveMissingEdits,
  warnOfAssumed,
  warnOfOldTexts,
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
import { type Differences, readMessage } from './read-message.ts'
import { isWordless } from './wanted-forms.ts'

interface DetectOptions extends Pick<PolicyOptions, 'file' | 'engine' | 'predatesSource'> {
  isDocument: boolean
}

interface MessageVersion extends Version {
  translation: MessageTranslation
}

type Judgements = Map<MatchedMessage, Judgement<MessageVersion>>

/** Moves the translation of an earlier text to `former`, and restores one that the new text has had. */
function reword({ match, restored }: Differences, isDocument: boolean): void {
  const { entry, message, reused } = match
  if (isReworded(match, isDocument)) {
    // A person's own number format or address does not depend on the source's.
    const keepsEdit = isWordless(message) && isWordless({ ...message, forms: entry.source })
    const words = keepsEdit ? [] : valuesOf(entry.edit).filter(Boolean)
    if (hasTranslation(entry) && !keepsEdit) entry.former.push(translationOf(entry))
    setEngineForms(entry, engineFieldsOf({}))
    if (match.hasMoved === true || restored) pushUnique(entry.replaced, ...words)
    else flagForReview(entry, words)
    Object.assign(entry, { edit: keepsEdit ? entry.edit : undefined, refused: undefined })
  }
  entry.source = message.forms
  if (!reused) return
  entry.former = entry.former.filter((past) => past !== reused)
  setEngineForms(entry, engineFieldsOf(reused))
  if (reused.ownLead?.source === message.lead && !match.shown) entry.ownLead ??= reused.ownLead
  if (!reused.edit) return
  if (restored === 'engine') pushUnique(entry.replaced, ...valuesOf(reused.edit))
  else entry.edit = { ...reused.edit, ...entry.edit }
  entry.review = undefined
}

/** Only the `forms` that a person has written are compared. */
function toVersion(translation: MessageTranslation, forms: string[]): MessageVersion {
  const pick = (texts: Forms | undefined): string | undefined =>
    forms.flatMap((form) => texts?.[form] ?? []).join('\n') || undefined
  const { source, text, edit } = translation
  return { translation, source: valuesOf(source).join('\n'), engine: pick(text), edit: pick(edit) }
}

function judge(
  { match, written }: Differences,
  file: { isOldCopy: boolean; isAlone: boolean },
  { isDocument, engine, predatesSource = false }: DetectOptions,
): Judgement<MessageVersion> {
  const { entry, message, reused, hasMoved } = match
  // A person was asked to supply a refused message, for the source as it is.
  if (hasMoved === true || entry.refused) return { verdict: 'current' }
  const forms = Object.keys(written)
  const isTogether = isReworded(match, isDocument)
  const past = [...entry.former, ...(isTogether ? [entry] : [])]
    .filter((translation) => translation !== reused)
    .map((translation) => toVersion(translation, forms))
  return judgeEdit({
    ...file,
    words: valuesOf(written).join('\n'),
    now: toVersion(isTogether ? (reused ?? { source: message.forms }) : entry, forms),
    past: past.filter((version) => (version.engine ?? version.edit) !== undefined),
    isTogether,
    predatesSource,
    isFlagged: entry.review !== undefined,
    hasEngine: engine !== undefined,
    placeholdersOf: (text) => placeholdersOf(text, message.syntax).join(),
  })
}

function judgeAll(
  differences: Differences[],
  options: DetectOptions,
): { judgements: Judgements; isOldCopy: boolean } {
  const edited = differences.filter(
    ({ match, written }) => !match.shown?.isUnfinished && valuesOf(written).length > 0,
  )
  const file = { isOldCopy: differences.some(({ isBehind }) => isBehind), isAlone: edited.length === 1 }
  const judgements = new Map(edited.map((each) => [each.match, judge(each, file, options)]))
  const correctsReplacedText = [...judgements].some(
    ([match, { verdict }]) =>
      verdict === 'outdated' && !match.entry.unwritten && !isReworded(match, options.isDocument),
  )
  return { judgements, isOldCopy: file.isOldCopy || correctsReplacedText }
}

/** Flags the correction of an earlier version, and keeps it with that version, so that it comes back with it. */
function setAside({ entry }: MatchedMessage, written: Forms, past: MessageTranslation | undefined): void {
  flagForReview(entry, valuesOf(written))
  pushUnique(entry.replaced, ...valuesOf(past?.edit))
  entry.former = entry.former.map((other) =>
    other === past ? { ...past, edit: { ...past.edit, ...written } } : other,
  )
}

function recordEdit({ entry }: MatchedMessage, written: Forms): void {
  for (const [form, text] of Object.entries(written)) setEditedForm(entry, form, text)
  entry.review = undefined
}

/** Changes the entries in place. */
export function detectMessageEdits(matches: MatchedMessage[], options: DetectOptions): Warning[] {
  const { file, isDocument } = options
  const differences = matches.map((match) => readMessage(match, isDocument))
  const { judgements, isOldCopy } = judgeAll(differences, options)
  const placeOf = ({ message, shown }: MatchedMessage): PlacedText => ({
    source: valuesOf(message.forms)[0] ?? '',
    line: shown?.line,
  })
  const missing = differences.flatMap(({ match, undone }) =>
    undone.map((form) => ({
      ...placeOf(match),
      words: match.entry.edit?.[form],
      undo: () => setEditedForm(match.entry, form, undefined),
    })),
  )
  const superseded = differences
    .filter(({ match, takenBack }) => takenBack && match.entry.edit && !isReworded(match, isDocument))
    .map(({ match }) => ({ ...placeOf(match), words: valuesOf(match.entry.edit)[0] }))
  const oldTexts = differences.flatMap(({ match, isOldText }) => (isOldText ? placeOf(match) : []))
  const place = { file, noun: isDocument ? 'paragraph' : 'message' }
  const warnings = resolveMissingEdits([...missing, ...superseded], isOldCopy, place)
  // A file that lacks edits too was plainly restored, and has its warning.
  if (warnings.length === 0) warnings.push(...warnOfOldTexts(oldTexts, place))

  for (const difference of differences) {
    const { match, written, takenBack } = difference
    const { verdict, past } = judgements.get(match) ?? {}
    if (match.shown?.isUnfinished) pushUnique(match.entry.replaced, ...valuesOf(written))
    // An old copy has a person's earlier wording by accident.
    if (isOldCopy && takenBack) {
      reword(difference, isDocument)
      continue
    }
    // `reword` flags the edits that it finds, so an outdated one is recorded before it and any other after it.
    if (verdict === 'outdated' && isReworded(match, isDocument)) recordEdit(match, written)
    else if (verdict === 'outdated') setAside(match, written, past?.translation)
    reword(difference, isDocument)
    if (verdict === undefined || verdict === 'outdated') continue
    recordEdit(match, written)
    if (verdict === 'doubtful') match.entry.review = valuesOf(written).join('\n')
  }
  const assumed = [...judgements].flatMap(([match, { verdict }]) =>
    verdict === 'assumed' ? placeOf(match) : [],
  )
  return [...warnings, ...warnOfAssumed(assumed, place)]
}
