// Turns one changed cue of a translation file, or a split or merge, into an edit in the record.
import type { Edit, EditedCue, Entry } from '../../store/translation-record.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { letterPairs, diceSimilarity } from '../../text/similarity.ts'
import { pushUnique } from '../policy.ts'
import { type Context, hasOurDetails } from './file-context.ts'
import type { FileCue } from './file-cues.ts'
import { wordsOf } from './markup-codec.ts'
import type { Correspondence } from './match-translation.ts'
import { allSpans, coveringSpan, spanAt } from './timeline.ts'

/** A correction of an old sentence keeps more than this share of that sentence's letter pairs. */
const LEAST_KEPT = 0.7
/** And it keeps this much more of them than the new source keeps of the old source. */
const LEAST_MARGIN = 0.35

function toEditedCue({ markup, startMs, endMs, details }: FileCue, span: TimeSpan): EditedCue {
  return { text: markup, startMs: startMs - span.startMs, endMs: endMs - span.startMs, details }
}

export function setEdit(entry: Entry, edit: Edit | undefined): void {
  const words = wordsOf(edit)
  const before = wordsOf(entry.edit)
  pushUnique(entry.replaced, ...before.filter((codec) => !words.includes(codec)))
  // New words clear the flag. The flagged words themselves do not, since git may have restored them.
  if (words.some((codec) => !before.includes(codec)) && words.join('\n') !== entry.review)
    entry.review = undefined
  entry.edit = edit
}

/**
 * While a reworded cue waits for the engine, its file still shows the old translation. An edit that stays much
 * closer to that than the new source stays to the old one corrects the old sentence, and is not for the new.
 */
export function correctsOldSentence(entry: Entry, words: string, { codec, authorship }: Context): boolean {
  const former = entry.former.at(-1)
  if (
    !former ||
    entry.refused ||
    authorship.engineText(entry) !== undefined ||
    wordsOf(entry.edit).length > 0
  )
    return false
  const shown = letterPairs(wordsOf(former.edit).join(' ') || (codec.engineText(former) ?? ''))
  const written = letterPairs(words)
  const kept = [...shown].filter((pair) => written.has(pair)).length / shown.size
  return (
    kept > LEAST_KEPT &&
    kept - diceSimilarity(letterPairs(former.source), letterPairs(entry.source)) > LEAST_MARGIN
  )
}

/**
 * Compares one cue with the engine's output for its entry. Returns the difference as an edit, undefined if there
 * is none, and `false` if the file is behind the record here, so that nothing can be concluded.
 */
export function readCue(entry: Entry, cue: FileCue, context: Context): Edit | undefined | false {
  const { codec, authorship, revision } = context
  const isCurrent = cue.markup === authorship.engineText(entry)
  const isOwnWording = wordsOf(entry.edit).includes(cue.markup)
  const isOther = !isCurrent && !isOwnWording && authorship.isOtherOutput(entry, cue.markup)
  const lags = context.isOld || entry.unwritten === true || isOther
  // The file still shows an edit that has since been replaced.
  if (lags && !isCurrent && !isOwnWording && entry.replaced.includes(cue.markup)) return false
  if (cue.isBlank && !isCurrent && !isOther) return { cues: [] }

  const span = spanAt(entry, revision)
  const changes: EditedCue = {}
  if (!isCurrent && !isOther) changes.text = cue.markup
  if (!hasOurDetails(entry, cue, context)) changes.details = cue.details ?? {}
  const isRetimed = !allSpans(entry).some((ours) => codec.timeKey(ours) === codec.timeKey(cue))
  if (isRetimed)
    Object.assign(changes, { startMs: cue.startMs - span.startMs, endMs: cue.endMs - span.startMs })

  if (Object.keys(changes).length === 0) return lags ? false : undefined
  const kept = lags && entry.edit?.cues.length === 1 && !entry.edit.merge ? entry.edit : undefined
  return {
    cues: [{ ...kept?.cues[0], ...changes }],
    spanMs: isRetimed ? span.endMs - span.startMs : kept?.spanMs,
  }
}

/** A split, a merge, or both at once. Returns whether it is new. */
export function recordSplitOrMerge(
  { entries, cues }: Correspondence,
  { revision, isOld, authorship }: Context,
): boolean {
  const lags = isOld || entries.some(({ unwritten }) => unwritten)
  const isSuperseded = ({ markup }: FileCue): boolean =>
    entries.some((entry) => entry.replaced.includes(markup) || authorship.isOtherOutput(entry, markup))
  const isRecorded = ({ markup }: FileCue): boolean =>
    entries.some(({ edit }) => wordsOf(edit).includes(markup))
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
    )
    if (index > 0) entry.review = undefined
  })
  return true
}

/** A cue that a person added is stored with the source cue before it, and moves with that. */
export function recordAddedCue(cue: FileCue, present: Entry[], { revision, isOld }: Context): void {
  const host = present.findLast((entry) => spanAt(entry, revision).startMs <= cue.startMs) ?? present[0]
  if (!host || cue.isBlank || ((isOld || host.unwritten) && host.replaced.includes(cue.markup))) return
  host.extra.push(toEditedCue(cue, spanAt(host, revision)))
}
