// Turns one changed cue of a translation file, or a split or merge, into an edit in the record.
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { pushUnique } from '../policy.ts'
import { type Context, hasOurDetails } from './file-context.ts'
import type { FileCue } from './file-cues.ts'
import { followLayout } from './follow-layout.ts'
import { type MarkupCodec, wordsOf } from './markup-codec.ts'
import type { Correspondence } from './match-translation.ts'
import { allSpans, coveringSpan, spanAt } from './timeline.ts'

function toEditedCue({ markup, startMs, endMs, details }: FileCue, span: TimeSpan): EditedCue {
  return { text: markup, startMs: startMs - span.startMs, endMs: endMs - span.startMs, details }
}

/** With a `codec`, words that were only rewrapped are not new. */
export function setEdit(entry: Entry, edit: Edit | undefined, codec?: MarkupCodec): void {
  const words = wordsOf(edit)
  const before = wordsOf(entry.edit)
  const isAmong = (text: string, others: string[]): boolean =>
    others.some((other) => codec?.hasSameWords(text, other) ?? text === other)
  pushUnique(entry.replaced, ...before.filter((text) => !isAmong(text, words)))
  // New words clear the flag. The flagged words themselves do not, since git may have restored them.
  const isFlaggedWording = entry.review !== undefined && isAmong(words.join('\n'), [entry.review])
  if (words.some((text) => !isAmong(text, before)) && !isFlaggedWording) entry.review = undefined
  entry.edit = edit
}

/**
 * Compares one cue with the engine's output for its entry. Returns the difference as an edit, undefined if there
 * is none, and `false` if the file is behind the record here, so that nothing can be concluded.
 */
export function readCue(entry: Entry, cue: FileCue, context: Context): Edit | undefined | false {
  const { codec, authorship, revision, isOldCopy } = context
  const { markup } = cue
  const ownWording = wordsOf(entry.edit).find((words) => codec.hasSameWords(markup, words))
  // A file that is yet to be written may have the layout of the engine's previous text.
  const isCurrent =
    markup === authorship.engineText(entry) ||
    (ownWording === undefined &&
      codec.hasSameWords(markup, authorship.engineText(entry)) &&
      (entry.unwritten === true || followLayout(entry, markup, codec)))
  const isUnshown = !isCurrent && ownWording === undefined
  const isOther = isUnshown && authorship.isOtherOutput(entry, markup)
  const isBehind = entry.unwritten === true || (isOther && !isOldCopy)
  const lags = context.isOld || isBehind
  // The file still shows an edit that has since been replaced.
  if (lags && isUnshown && authorship.wasReplaced(entry, markup))
    return isOldCopy && !isBehind ? undefined : false
  if (cue.isBlank && !isCurrent && !isOther) return { cues: [] }

  const span = spanAt(entry, revision)
  const changes: EditedCue = {}
  if (!isCurrent && !isOther)
    changes.text = ownWording?.normalize() === markup.normalize() ? ownWording : markup
  if (!hasOurDetails(entry, cue, context)) changes.details = cue.details ?? {}
  const isRetimed = !allSpans(entry).some((ours) => codec.timeKey(ours) === codec.timeKey(cue))
  if (isRetimed)
    Object.assign(changes, { startMs: cue.startMs - span.startMs, endMs: cue.endMs - span.startMs })

  if (Object.keys(changes).length === 0) return isBehind ? false : undefined
  const kept = lags && entry.edit?.cues.length === 1 && !entry.edit.merge ? entry.edit : undefined
  return {
    cues: [{ ...kept?.cues[0], ...changes }],
    spanMs: isRetimed ? span.endMs - span.startMs : kept?.spanMs,
  }
}

/** A split, a merge, or both at once. Returns whether it is new. */
export function recordSplitOrMerge(
  { entries, cues }: Correspondence,
  { revision, isOld, authorship, codec }: Context,
): boolean {
  const lags = isOld || entries.some(({ unwritten }) => unwritten)
  const isSuperseded = ({ markup }: FileCue): boolean =>
    entries.some((entry) => authorship.wasReplaced(entry, markup) || authorship.isOtherOutput(entry, markup))
  const isRecorded = ({ markup }: FileCue): boolean =>
    entries.some(({ edit }) => wordsOf(edit).some((words) => codec.hasSameWords(markup, words)))
  // Of a split cue, only one part may have been corrected since.
  if (lags && cues.some(isSuperseded) && cues.every((cue) => isSuperseded(cue) || isRecorded(cue)))
    return false
  const span = coveringSpan(entries.map((entry) => spanAt(entry, revision)))
  const edited = cues.filter(({ isBlank }) => !isBlank).map((cue) => toEditedCue(cue, span))
  const id = fingerprint(JSON.stringify([entries.map(({ source }) => source), span, edited]))
  const merge = entries.length > 1 && edited.length > 0 ? { id, size: entries.length } : undefined
  entries.forEach((entry, index) => {
    setEdit(
      entry,
      index === 0 ? { cues: edited, spanMs: span.endMs - span.startMs, merge } : { cues: [], merge },
      codec,
    )
    if (index > 0) entry.review = undefined
  })
  return true
}

/** A cue that a person added is stored with the source cue before it, and moves with that. */
export function recordAddedCue(
  cue: FileCue,
  present: Entry[],
  { revision, isOld, authorship }: Context,
): void {
  const host = present.findLast((entry) => spanAt(entry, revision).startMs <= cue.startMs) ?? present[0]
  if (!host || cue.isBlank || ((isOld || host.unwritten) && authorship.wasReplaced(host, cue.markup))) return
  host.extra.push(toEditedCue(cue, spanAt(host, revision)))
}
