// Finds the edits and cues that a record has and its translation file lacks.
import { createWarning, type Warning } from '../../errors.ts'
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { describeTexts, type MissingEdit, pushUnique } from '../policy.ts'
import { wordsOf } from './markup-codec.ts'
import { setEdit } from './record-cue-edits.ts'
import { allSpans, isLive, spanAt } from './timeline.ts'

const stampOf = ({ startMs, endMs }: TimeSpan): string => fingerprint(`edited at ${startMs} ${endMs}`)

/**
 * git merges one branch's edit of a cue and another's retime in the record, but not in the translation file. If the
 * retimed side is taken there, that looks like a revert. So a retimed cue notes that it has had an edit at its times.
 */
export function stampEdit(entry: Entry): void {
  if (!entry.edit || entry.retimed.length === 0) return
  const stamps = allSpans(entry).map(stampOf)
  entry.wrote = [...entry.wrote.filter((hash) => !stamps.includes(hash)), stampOf(entry)]
}

/** For an edit that a file with the record's latest `revision` lacks. */
export const isEditFromMerge = (entry: Entry, revision: number): boolean =>
  entry.retimed.some(([until]) => until <= revision) &&
  !entry.wrote.includes(stampOf(spanAt(entry, revision)))

/** Whether going from `before` to `after` gives up a person's words, or all that they did. */
export function undoes(before: Edit | undefined, after: Edit | undefined): boolean {
  if (!before) return false
  return !after || (after.cues.length > 0 && wordsOf(after).length === 0 && wordsOf(before).length > 0)
}

/** `lost` are cues that a person had added and that the file does not have as they were. */
export function findMissingExtras(entries: Entry[], lost: Set<EditedCue>): MissingEdit[] {
  return entries.flatMap((entry) =>
    entry.extra
      .filter((extra) => !entry.unwritten && lost.has(extra))
      .map((extra) => ({
        source: entry.source,
        words: extra.text,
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
