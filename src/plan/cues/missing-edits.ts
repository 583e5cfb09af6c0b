// What a translation file lacks of its record: a person took it out, or the file is an older one.
import { createWarning, type Warning } from '../../errors.ts'
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import { count, quote } from '../../text/words.ts'
import { pushUnique, wordsOf } from './markup-codec.ts'
import { setEdit } from './record-cue-edits.ts'
import { isLive } from './timeline.ts'

/** Edits, by `editKey`, that the person made moments ago and may take back as any editor lets them. */
export type Undoable = Pick<ReadonlySet<string>, 'has'>

/** A recorded edit that the file no longer shows. */
export interface MissingEdit {
  entry: Entry
  key: string
  line?: number
  apply(): void
}

export function editKey({ source }: Entry, cues: EditedCue[]): string {
  return JSON.stringify([source, cues.map(({ text, startMs, endMs }) => [text, startMs, endMs])])
}

const name = (entries: Entry[]): string =>
  `${count(entries.length, 'cue')} (first: ${quote(entries[0]?.source ?? '')})`

/** Whether going from `before` to `after` gives up a person's words, or all that they did. */
export function undoes(before: Edit | undefined, after: Edit | undefined): boolean {
  if (!before || (before.cues.length === 0 && !before.merge)) return false
  return !after || (after.cues.length > 0 && wordsOf(after).length === 0 && wordsOf(before).length > 0)
}

/** For each cue of `lost` that a person had added next to one of `entries`. */
export function findMissingExtras(entries: Entry[], lost: Set<EditedCue>): MissingEdit[] {
  return entries.flatMap((entry) =>
    entry.extra
      .filter((extra) => !entry.unwritten && lost.has(extra))
      .map((extra) => ({
        entry,
        key: editKey(entry, [extra]),
        apply() {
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
export function resolveMissingEdits(
  undoings: MissingEdit[],
  isBeingEdited: boolean,
  { undoable, file }: { undoable?: Undoable; file: string },
): Warning[] {
  const recentMerges = new Set(
    undoings.flatMap(({ entry, key }) => (undoable?.has(key) && entry.edit?.merge?.id) || []),
  )
  const isRecent = ({ entry, key }: MissingEdit): boolean =>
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
