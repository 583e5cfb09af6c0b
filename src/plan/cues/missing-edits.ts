// Finds the edits and cues that a record has and its translation file lacks.
import { createWarning, type Warning } from '../../errors.ts'
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import { describeTexts, type MissingEdit, pushUnique, type Undoable } from '../policy.ts'
import { wordsOf } from './markup-codec.ts'
import { setEdit } from './record-cue-edits.ts'
import { isLive } from './timeline.ts'

export interface LostEdit {
  entry: Entry
  key: string
  line?: number
  undo: () => void
}

/** Identifies an edit in `PolicyOptions.undoable`. */
export function editKey({ source }: Entry, cues: EditedCue[]): string {
  return JSON.stringify([source, cues.map(({ text, startMs, endMs }) => [text, startMs, endMs])])
}

/** Undoing a recent merge shows in each of the merged cues, though only one of them has the edit's key. */
export function toMissingEdits(lost: LostEdit[], undoable: Undoable | undefined): MissingEdit[] {
  const recentMerges = new Set(
    lost.flatMap(({ entry, key }) => (undoable?.has(key) && entry.edit?.merge?.id) || []),
  )
  return lost.map(({ entry, key, line, undo }) => ({
    source: entry.source,
    line,
    isRecent: undoable?.has(key) === true || recentMerges.has(entry.edit?.merge?.id ?? ''),
    undo,
  }))
}

/** Whether going from `before` to `after` gives up a person's words, or all that they did. */
export function undoes(before: Edit | undefined, after: Edit | undefined): boolean {
  if (!before || (before.cues.length === 0 && !before.merge)) return false
  return !after || (after.cues.length > 0 && wordsOf(after).length === 0 && wordsOf(before).length > 0)
}

/** `lost` are cues that a person had added and that the file lacks. */
export function findMissingExtras(entries: Entry[], lost: Set<EditedCue>): LostEdit[] {
  return entries.flatMap((entry) =>
    entry.extra
      .filter((extra) => !entry.unwritten && lost.has(extra))
      .map((extra) => ({
        entry,
        key: editKey(entry, [extra]),
        undo() {
          pushUnique(entry.replaced, extra.text)
          entry.extra = entry.extra.filter((other) => other !== extra)
        },
      })),
  )
}

/** A cue that is not in the file was removed by a person, unless the file may simply never have had it. */
export function recordRemovedCues(absent: Entry[], isFragment: boolean, file: string): Warning[] {
  const removed = new Set(
    absent.filter((entry) => !isFragment && entry.added === undefined && !entry.unwritten),
  )
  for (const entry of removed) setEdit(entry, { cues: [] })
  const restored = absent.filter((entry) => !removed.has(entry) && !entry.unwritten && isLive(entry))
  const warnings: Warning[] = []
  if (removed.size > 0)
    warnings.push(
      createWarning('W_CUE_REMOVED', `Keeping your removal of ${describeTexts([...removed], 'cue')}.`, {
        file,
      }),
    )
  if (restored.length > 0) {
    const message = `Putting back ${describeTexts(restored, 'cue')} that the file lacks. To leave a cue out, keep its times and empty its text.`
    warnings.push(createWarning('W_CUE_RESTORED', message, { file }))
  }
  return warnings
}
