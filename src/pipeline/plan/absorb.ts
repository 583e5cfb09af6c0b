// Takes what a person did in a translation file into the record.
import { createWarning, type Warning } from '../../errors.ts'
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import { count, quote } from '../../text/words.ts'
import { absorbAddition, absorbRecut, correctsOldSentence, readCue, setEdit } from './absorb-cues.ts'
import { type Slot } from './advance-timeline.ts'
import { flagForReview } from './advance-wording.ts'
import { type Context, showsEarlierOutput, withoutRecorded } from './file-context.ts'
import { createAuthorship, type FileCue } from './file-cues.ts'
import { type Correspondence, matchTranslation } from './match-translation.ts'
import { pickRevision } from './pick-revision.ts'
import { isLive, isPresentAt, mergesOf } from './timeline.ts'
import { remember, type Wording, wordsOf } from './wording.ts'

export interface AbsorbInput {
  entries: Entry[]
  slots: Slot[]
  cues: FileCue[]
  /** The record's revision before this plan. */
  recorded: number
  wording: Wording
  /** Names the translation in warnings. */
  file: string
  /** Whether an engine will translate what has no translation. */
  hasEngine?: boolean
  /** Edits, by `editKey`, that the person made moments ago and may take back as any editor lets them. */
  undoable?: Pick<ReadonlySet<string>, 'has'>
}

export interface Absorbed {
  warnings: Warning[]
  /** The keys of the edits that are new. */
  fresh: string[]
}

/** A recorded edit that the file no longer shows. */
interface Undoing {
  entry: Entry
  key: string
  line?: number
  apply(): void
}

/** A whole file moved by more than this was not fine-tuned, but synced by hand. */
const SHIFTED_MS = 300

function editKey({ source }: Entry, cues: EditedCue[]): string {
  return JSON.stringify([source, cues.map(({ text, startMs, endMs }) => [text, startMs, endMs])])
}

const name = (entries: Entry[]): string =>
  `${count(entries.length, 'cue')} (first: ${quote(entries[0]?.source ?? '')})`

/** Whether going from `before` to `after` gives up a person's words, or all that they did. */
function undoes(before: Edit | undefined, after: Edit | undefined): boolean {
  if (!before || (before.cues.length === 0 && !before.merge)) return false
  return !after || (after.cues.length > 0 && wordsOf(after).length === 0 && wordsOf(before).length > 0)
}

/** A file whose cues are mostly the source's own words was overwritten with the source. */
function isCopyOfSource(groups: Correspondence[], { authorship }: Context, total: number): boolean {
  const copies = groups.filter(
    ({ entries: [entry], cues: [cue] }) =>
      entry &&
      cue?.markup === entry.source &&
      needsTranslation(cue.markup) &&
      !authorship.isKnown(entry, cue.markup),
  )
  return copies.length > Math.max(1, total / 2)
}

/** A cue that is not in the file was removed by a person, unless the file may simply never have had it. */
function absorbAbsences(absent: Entry[], isFragment: boolean, file: string): Warning[] {
  const removed = new Set(
    absent.filter((entry) => !isFragment && entry.added === undefined && !entry.unwritten),
  )
  for (const entry of removed) setEdit(entry, { cues: [] })
  const restored = absent.filter((entry) => !removed.has(entry) && !entry.unwritten && isLive(entry))
  const warnings: Warning[] = []
  if (removed.size > 0)
    warnings.push(createWarning('W_CUE_REMOVED', `Keeping your removal of ${name([...removed])}.`, { file }))
  if (restored.length > 0) {
    const message = `Putting back ${name(restored)} that the file lacks. To leave a cue out, keep its times and empty its text.`
    warnings.push(createWarning('W_CUE_RESTORED', message, { file }))
  }
  return warnings
}

/**
 * A file without a recorded edit looks the same whether a person undid it or git brought back an older
 * version. So the edit stands, unless something shows that the person is at work on this very file.
 */
function settleUndoings(
  undoings: Undoing[],
  isBeingEdited: boolean,
  { undoable, file }: AbsorbInput,
): Warning[] {
  const recentMerges = new Set(
    undoings.flatMap(({ entry, key }) => (undoable?.has(key) && entry.edit?.merge?.id) || []),
  )
  const isRecent = ({ entry, key }: Undoing): boolean =>
    undoable?.has(key) === true || recentMerges.has(entry.edit?.merge?.id ?? '')
  const others = undoings.filter((undoing) => !isRecent(undoing))
  for (const undoing of isBeingEdited ? undoings : undoings.filter(isRecent)) undoing.apply()
  const line = others[0]?.line
  const edits = `the edits to ${name(others.map(({ entry }) => entry))}`
  if (others.length === 0) return []
  if (isBeingEdited)
    return [
      createWarning('W_EDIT_UNDONE', `You have undone ${edits}. The words stay in the record.`, {
        file,
        line,
      }),
    ]
  const command = `cuesmith build --discard-edits ${file}${line === undefined ? '' : `:${line}`}`
  return [
    createWarning(
      'W_EDIT_RESTORED',
      `Putting back ${edits}, which the file has lost. To give one up: ${command}`,
      { file, line },
    ),
  ]
}

/** Changes `entries` in place. */
export function absorb(input: AbsorbInput): Absorbed {
  const { entries, slots, cues, recorded, wording, file } = input
  const authorship = createAuthorship(slots, wording)
  const revision = pickRevision(entries, cues, recorded, authorship, wording)
  const present = entries.filter((entry) => isPresentAt(entry, revision))
  const slotOf = new Map(slots.map((slot) => [slot.entry, slot]))
  const context: Context = {
    revision,
    wording,
    authorship,
    slotOf,
    merges: mergesOf(present),
    isOld: revision < recorded,
  }

  const open = withoutRecorded(entries, cues, context)
  const groups = matchTranslation(open.entries, open.cues, context)
  if (isCopyOfSource(groups, context, cues.length)) {
    return {
      fresh: [],
      warnings: [
        createWarning(
          'W_SOURCE_COPIED',
          "The file holds the source's own words, so the translation is put back.",
          { file },
        ),
      ],
    }
  }
  context.isOld ||= showsEarlierOutput(groups, context)

  const isShown = (entry: Entry): boolean =>
    entry.edit
      ? entry.edit.cues.length > 0 || entry.edit.merge !== undefined
      : Boolean(authorship.machine(entry))
  const expected = present.filter(isShown).length
  const absent: Entry[] = []
  const additions: FileCue[] = []
  const edited: Entry[] = []
  const undoings: Undoing[] = []
  for (const group of groups) {
    const [entry] = group.entries
    const [cue] = group.cues
    const words = group.cues.map(({ markup }) => markup).join('\n')
    const isNew = (member: Entry): boolean => !authorship.isKnown(member, words)
    const outdated = input.hasEngine
      ? group.entries.filter((member) => isNew(member) && correctsOldSentence(member, words, context))
      : []
    if (!entry) additions.push(...group.cues)
    else if (!cue) {
      if (isPresentAt(entry, revision) && isShown(entry)) absent.push(entry)
    } else if (outdated.length > 0)
      for (const member of group.entries)
        flagForReview(
          member,
          group.cues.map(({ markup }) => markup),
        )
    else if (group.entries.length + group.cues.length > 2) {
      if (absorbRecut(group, context)) edited.push(entry)
    } else {
      const edit = readCue(entry, cue, context)
      if (edit === false) continue
      const key = editKey(entry, entry.edit?.cues ?? [])
      if (undoes(entry.edit, edit))
        undoings.push({ entry, key, line: cue.line, apply: () => setEdit(entry, edit) })
      else {
        if (edit && editKey(entry, edit.cues) !== key) edited.push(entry)
        setEdit(entry, edit)
      }
    }
  }

  // A file without most of its cues was cut off, or holds only the cues that a person supplies.
  const isFragment = absent.length > expected / 2
  for (const entry of context.isOld || isFragment ? [] : present.filter(({ unwritten }) => !unwritten)) {
    for (const extra of entry.extra.filter((cue) => open.lostExtras.has(cue))) {
      const apply = (): void => {
        remember(entry.replaced, extra.text)
        entry.extra = entry.extra.filter((other) => other !== extra)
      }
      undoings.push({ entry, key: editKey(entry, [extra]), apply })
    }
  }
  const extrasBefore = new Set(entries.flatMap(({ extra }) => extra))
  for (const cue of additions) absorbAddition(cue, present.length > 0 ? present : entries, context)
  const fresh = [
    ...edited.map((entry) => editKey(entry, entry.edit?.cues ?? [])),
    ...entries.flatMap((entry) =>
      entry.extra.filter((extra) => !extrasBefore.has(extra)).map((extra) => editKey(entry, [extra])),
    ),
  ]
  // What an old file lacks only seems to be absent from it now.
  const missed = context.isOld
    ? entries.filter(
        (entry) =>
          isLive(entry) && !isPresentAt(entry, revision) && isShown(entry) && (entry.added ?? 0) <= recorded,
      )
    : []
  const shown = new Set(groups.flatMap((group) => (group.cues.length > 0 ? group.entries : [])))
  const warnings = [
    ...settleUndoings(undoings, fresh.length > 0, input),
    ...absorbAbsences([...absent, ...missed.filter((entry) => !shown.has(entry))], isFragment, file),
  ]
  if (
    edited.filter(({ edit }) => Math.abs(edit?.cues[0]?.startMs ?? 0) > SHIFTED_MS).length >
    Math.max(2, expected / 2)
  ) {
    const message =
      "You moved most cues away from the source's times. That is kept, and the source's sync correction comes on top of it. To fix the timing of both, change the source."
    warnings.push(createWarning('W_TRANSLATION_MOVED', message, { file }))
  }
  return { warnings, fresh }
}
