// The rules that cues and messages share: why a text is sent to the engine, and what becomes of people's edits.
// `cues/` and `messages/` only find out which text in a file is which, and judge-edit.ts which source an edit is for.
import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { count, quote } from '../text/words.ts'
import { type Grade, gradeOf, isBetter } from '../translate/grade.ts'
import { type LocaleSettings, termsFingerprint } from './locale-settings.ts'

/** Why a text goes to the engine. `sentence`: another cue of its sentence has changed. */
export type Reason = 'new' | 'changed' | 'sentence' | 'draft' | 'glossary' | 'forced'

/** All texts of a translation file, or those at some of its lines. */
export type Selection = 'all' | number[]

/** What the policy needs to know of a run. */
export interface PolicyOptions {
  /** Names the translation in warnings. */
  file: string
  settings: LocaleSettings
  /** Absent with no engine. */
  engine?: Grade
  force?: boolean
  /** Set by the hook where a commit changes the source and not the translation, whose edits are thus older. */
  predatesSource?: boolean
  /** The edits to give up. */
  discard?: Selection
  /** The flagged texts that a person has reviewed and leaves as they are. */
  approve?: Selection
}

/** The fields that the entries of cues and of messages have in common. */
interface SharedEntry {
  text?: unknown
  edit?: unknown
  by?: string
  draft?: true
  terms?: string
  review?: string
  unwritten?: true
  refused?: true
  wrote: string[]
  replaced: string[]
  former: unknown[]
}

/** So many flagged texts are named, and the rest are counted. */
const NAMED_REVIEWS = 5

export const hasTranslation = ({ text, edit }: Pick<SharedEntry, 'text' | 'edit'>): boolean =>
  text !== undefined || edit !== undefined

/** Whether the request is for a text that has no translation to show meanwhile. */
export const isMissing = ({ reason }: { reason: Reason }): boolean => reason === 'new' || reason === 'changed'

export function pushUnique(list: string[], ...values: (string | undefined)[]): void {
  for (const value of values) if (value !== undefined && !list.includes(value)) list.push(value)
}

/** Remembers an output of the engine's, so that it is never taken for a person's edit, even if it is rewrapped. */
export function rememberOutput({ wrote }: Pick<SharedEntry, 'wrote'>, text: string, unwrapped: string): void {
  pushUnique(wrote, fingerprint(text), fingerprint(unwrapped))
}

export const wasOutput = ({ wrote }: Pick<SharedEntry, 'wrote'>, text: string, unwrapped: string): boolean =>
  wrote.length > 0 && (wrote.includes(fingerprint(text)) || wrote.includes(fingerprint(unwrapped)))

/** For a text that lacks the engine's translation. */
export const reasonToTranslate = ({ former, text }: SharedEntry): Reason =>
  former.length > 0 && text === undefined ? 'changed' : 'new'

/** For a text that has one. `getSource` is called only if there is a glossary to look in. */
export function reasonToRetranslate(
  entry: SharedEntry,
  getSource: () => string,
  { engine, force, settings }: PolicyOptions,
): Reason | undefined {
  if (engine && isBetter(engine, gradeOf(entry))) return 'draft'
  // An engine never replaces the work of a better one.
  if (engine && isBetter(gradeOf(entry), engine)) return undefined
  if (settings.hasGlossary && entry.terms !== termsFingerprint(getSource(), settings)) return 'glossary'
  return force ? 'forced' : undefined
}

/** Keeps a person's `words` in the record, and asks for a review since they are no longer shown. */
export function flagForReview(entry: SharedEntry, words: string[]): void {
  pushUnique(entry.replaced, ...words)
  entry.unwritten = true
  if (words.length > 0) entry.review = words.join('\n')
}

/** Whether one of two merged records has an edit that the other never saw, and so its file neither. */
export function hasOneSidedEdit<E extends SharedEntry>(
  ours: E,
  theirs: E,
  wordsOf: (entry: E) => string[],
): boolean {
  const isNewTo = (other: E, own: E): boolean =>
    own.edit !== undefined &&
    other.edit === undefined &&
    !wordsOf(own).some((words) => other.replaced.includes(words))
  return isNewTo(ours, theirs) || isNewTo(theirs, ours)
}

/** Call once the translation file has all that the record says. */
export function markWritten({ entries }: { entries: SharedEntry[] }): void {
  for (const entry of entries) entry.unwritten = entry.refused = undefined
}

/**
 * For each of `lines`, the last of `items` that starts at or before it. `items` are in the file's order, and
 * `reaches` tells whether an item extends to a line.
 */
export function findAtLines<T>(
  lines: number[],
  items: T[],
  { firstLineOf, reaches }: { firstLineOf: (item: T) => number; reaches: (item: T, line: number) => boolean },
  { file, noun }: { file: string; noun: string },
): T[] {
  return lines.map((line) => {
    const found = items.findLast((item) => firstLineOf(item) <= line)
    if (found !== undefined && reaches(found, line)) return found
    throw new CuesmithError('E_CONFIG', `No ${noun} stands at that line.`, {
      file,
      line,
      hint: `Name a line of the ${noun}'s text, or the file alone for all of them.`,
    })
  })
}

/** Carries out `discard` and `approve`. `removeEdits` clears an entry's edits, and keeps their words in `replaced`. */
export function applyChoices<E extends SharedEntry>(
  { discard, approve }: PolicyOptions,
  select: (selection: Selection) => E[],
  removeEdits: (entry: E) => void,
): void {
  if (discard) {
    for (const entry of select(discard)) {
      removeEdits(entry)
      entry.review = undefined
    }
  }
  if (approve) for (const entry of select(approve)) entry.review = undefined
}

const ABOUT_EDITS = new Set(['W_EDIT_RESTORED', 'W_EDIT_UNDONE', 'W_EDIT_KEPT', 'W_OLD_TEXT'])

/** Where edits are being discarded, saying that they were kept or put back would contradict that. */
export const withoutDiscarded = (warnings: Warning[], { discard }: PolicyOptions): Warning[] =>
  discard ? warnings.filter(({ code }) => !ABOUT_EDITS.has(code)) : warnings

/** After a git conflict, a person has chosen between two edits, and needs no word of the one that lost. */
export const withoutUndoneIfMerged = (warnings: Warning[], wasConflicted = false): Warning[] =>
  wasConflicted ? warnings.filter(({ code }) => code !== 'W_EDIT_UNDONE') : warnings

/** A text of a translation file, for a warning. */
export interface PlacedText {
  /** The source text that it translates. */
  source: string
  line?: number | undefined
}

/** An edit that the record has and the translation file lacks. */
export interface MissingEdit extends PlacedText {
  /** Undefined if it changed no words. */
  words: string | undefined
  /** Whether git's merge of the record brought it, from a branch whose version of the file was not taken. */
  isFromMerge?: boolean
  /** Takes it out of the record's current text. Not needed where other words take its place. */
  undo?: () => void
}

/** Such as `2 cues (first: "Hello")`. */
export const describeTexts = (texts: { source: string }[], noun: string): string =>
  `${count(texts.length, noun)} (first: ${quote(texts[0]?.source ?? '')})`

const discardCommand = (file: string, line: number | undefined): string =>
  `cuesmith build --discard-edits ${file}${line === undefined ? '' : `:${line}`}`

/**
 * A file that lacks a recorded edit has been reverted, or is another branch's, so the edit is undone. A file that
 * is also behind its source (`isOldCopy`), or that never had the edit, lacks it by accident and gets it back.
 */
export function resolveMissingEdits(
  missing: MissingEdit[],
  isOldCopy: boolean,
  { file, noun }: { file: string; noun: string },
): Warning[] {
  const restored = missing.filter(({ isFromMerge }) => isOldCopy || isFromMerge)
  const undone = missing.filter(({ isFromMerge }) => !isOldCopy && !isFromMerge)
  for (const edit of undone) edit.undo?.()
  const warnings: Warning[] = []
  if (restored[0]) {
    const { line } = restored[0]
    const message = `Putting back the edits to ${describeTexts(restored, noun)}, which this copy of the file never had. To give one up: ${discardCommand(file, line)}`
    warnings.push(createWarning('W_EDIT_RESTORED', message, { file, line }))
  }
  if (undone[0]) {
    const { line, words } = undone[0]
    const kept = words === undefined ? '' : ` The record keeps the words, such as ${quote(words)}.`
    const message = `The file no longer has the edits to ${describeTexts(undone, noun)}, so they are undone.${kept}`
    warnings.push(createWarning('W_EDIT_UNDONE', message, { file, line }))
  }
  return warnings
}

/** Says once that new words were taken for the source as it is now, where nothing showed whether they are. */
export function warnOfAssumed(
  texts: PlacedText[],
  { file, noun }: { file: string; noun: string },
): Warning[] {
  const [first] = texts
  if (!first) return []
  const { line } = first
  const message = `Keeping your new words for ${describeTexts(texts, noun)} whose source has changed. If they translate the old source: ${discardCommand(file, line)}`
  return [createWarning('W_EDIT_KEPT', message, { file, line })]
}

/** A text that is exactly an earlier translation is one that git brought back, unless a person typed it. */
export function warnOfOldTexts(
  texts: PlacedText[],
  { file, noun }: { file: string; noun: string },
): Warning[] {
  const [first] = texts
  if (!first) return []
  const message = `Replacing an earlier translation of ${describeTexts(texts, noun)} with the current one. To keep such words, enter them in "cuesmith studio".`
  return [createWarning('W_OLD_TEXT', message, { file, line: first.line })]
}

/** How a review warning names one flagged text. */
export interface FlaggedText {
  /** Such as `the cue at 00:01:02,000`. */
  name: string
  source: string
  /** Whether the file still shows the person's earlier words. */
  isUnchanged?: boolean
  /** Whether the text is part of a longer sentence, which may have changed elsewhere. */
  isInSentence?: boolean
  line?: number
}

/** A flagged text is named in every run, until a person edits or approves it. */
export function warnOfFlagged<T extends { entry: SharedEntry }>(
  texts: T[],
  describe: (text: T) => FlaggedText,
  { file, noun }: { file: string; noun: string },
): Warning[] {
  const flagged = texts.filter(({ entry }) => entry.review !== undefined)
  const warnings = flagged.slice(0, NAMED_REVIEWS).map((text) => {
    const { name, source, isUnchanged, isInSentence, line } = describe(text)
    const words = `${isUnchanged ? 'it still has your wording' : 'you had written'} ${quote(text.entry.review ?? '')}`
    const change = isInSentence
      ? `the sentence of ${quote(source)} has changed`
      : `its source is now ${quote(source)}`
    const choices = isUnchanged
      ? 'Edit it'
      : 'That is only in the record now. Paste it back, edit the new text'
    const message = `Review ${name}: ${change}, and ${words}. ${choices}, or accept it with "cuesmith approve".`
    return createWarning('W_REVIEW', message, line === undefined ? { file } : { file, line })
  })
  const more = flagged.length - warnings.length
  if (more > 0)
    warnings.push(
      createWarning('W_REVIEW', `${count(more, `more ${noun}`)} to review. The studio lists them.`, { file }),
    )
  return warnings
}
