// The rules that cues and messages share: why a text is sent to the engine, and what becomes of people's edits.
// `cues/` and `messages/` only find out which text in a file is which.
import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { count, quote } from '../text/words.ts'
import { type Grade, gradeOf, isBetter } from '../translate/grade.ts'
import { type LocaleSettings, termsFingerprint } from './locale-settings.ts'

/** Why a text goes to the engine. `sentence`: another cue of its sentence has changed. */
export type Reason = 'new' | 'changed' | 'sentence' | 'draft' | 'glossary' | 'forced'

/** The keys of edits that a person made moments ago, and so may take back with their editor's Undo. */
export type Undoable = Pick<ReadonlySet<string>, 'has'>

/** For a file that git never restores, where an edit that is gone can only have been undone. */
export const ALWAYS_UNDOABLE: Undoable = { has: () => true }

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
  undoable?: Undoable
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

/** Call once the translation file has all that the record says. */
export function markWritten({ entries }: { entries: SharedEntry[] }): void {
  for (const entry of entries) entry.unwritten = entry.refused = undefined
}

/** For each of `lines`, the last of `items` that starts at or before it. `items` are in the file's order. */
export function findAtLines<T>(
  lines: number[],
  items: T[],
  firstLineOf: (item: T) => number,
  { file, noun }: { file: string; noun: string },
): T[] {
  return lines.map((line) => {
    const found = items.findLast((item) => firstLineOf(item) <= line)
    if (found === undefined)
      throw new CuesmithError('E_CONFIG', `No ${noun} stands at that line.`, { file, line })
    return found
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

/** Where edits are being discarded, saying that they were put back would contradict that. */
export const withoutDiscarded = (warnings: Warning[], { discard }: PolicyOptions): Warning[] =>
  discard ? warnings.filter(({ code }) => code !== 'W_EDIT_RESTORED' && code !== 'W_EDIT_UNDONE') : warnings

/** An edit that the record has and the translation file lacks. */
export interface MissingEdit {
  /** The source text that it translates. */
  source: string
  line?: number
  /** Whether it is one of `PolicyOptions.undoable`. */
  isRecent: boolean
  /** Takes it out of the record's current text. */
  undo(): void
}

/** Such as `2 cues (first: "Hello")`. */
export const describeTexts = (texts: { source: string }[], noun: string): string =>
  `${count(texts.length, noun)} (first: ${quote(texts[0]?.source ?? '')})`

/**
 * A file that lacks a recorded edit looks the same whether a person undid the edit or git restored an older
 * version. So the edit is put back, unless it is recent or the file has other new edits (`isBeingEdited`).
 */
export function resolveMissingEdits(
  missing: MissingEdit[],
  isBeingEdited: boolean,
  { file, noun }: { file: string; noun: string },
): Warning[] {
  for (const edit of missing) if (isBeingEdited || edit.isRecent) edit.undo()
  const older = missing.filter(({ isRecent }) => !isRecent)
  if (older.length === 0) return []

  const line = older[0]?.line
  const edits = `the edits to ${describeTexts(older, noun)}`
  if (isBeingEdited)
    return [
      createWarning('W_EDIT_UNDONE', `You have undone ${edits}. The words stay in the record.`, {
        file,
        line,
      }),
    ]
  const command = `cuesmith build --discard-edits ${file}${line === undefined ? '' : `:${line}`}`
  const message = `Putting back ${edits}, which the file has lost. To give one up: ${command}`
  return [createWarning('W_EDIT_RESTORED', message, { file, line })]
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
    const message = `Review ${name}: ${change}, and ${words}.`
    return createWarning('W_REVIEW', message, line === undefined ? { file } : { file, line })
  })
  const more = flagged.length - warnings.length
  if (more > 0)
    warnings.push(
      createWarning('W_REVIEW', `${count(more, `more ${noun}`)} to review. The studio lists them.`, { file }),
    )
  return warnings
}
