// A correction whose source cue is gone is flagged on the cue that took its place, so that a person looks at it.
import type { Entry } from '../../store/translation-record.ts'
import { overlapMs } from '../../subtitles/cues.ts'
import { flagForReview } from '../policy.ts'
import { wordsOf } from './markup-codec.ts'
import { isLive, spanAt } from './timeline.ts'

/** The entries around the one at `index`, up to the nearest on each side that `ends` the search. */
function neighbours(entries: Entry[], index: number, ends: (entry: Entry) => boolean): Entry[] {
  const first = entries.findLastIndex((entry, at) => at < index && ends(entry))
  const last = entries.findIndex((entry, at) => at > index && ends(entry))
  return entries.slice(first + 1, last < 0 ? undefined : last)
}

/** `gone` are entries with corrections that no cue shows. `isChanged` tells which cues have other words than before. */
export function handOverCorrections(
  entries: Entry[],
  gone: Entry[],
  isChanged: (entry: Entry) => boolean,
): void {
  for (const entry of gone) {
    const words = entry.edit?.merge ? [] : wordsOf(entry.edit)
    if (words.length === 0) continue
    const revision = entry.removed ?? 0
    const span = spanAt(entry, revision)
    const mayInherit = (other: Entry): boolean =>
      isLive(other) && (other.added === revision || isChanged(other))
    const heirs = neighbours(entries, entries.indexOf(entry), (other) => isLive(other) && !mayInherit(other))
      .filter(mayInherit)
      .filter((other) => overlapMs(spanAt(other, revision), span) > 0)
    const heir = heirs.find(({ text }) => text === undefined) ?? heirs[0]
    if (!heir) continue
    // Where source cues were joined, the corrections of all of them are the reference for the one that stays.
    const own = heir.review === undefined || heir.review === words.join('\n') ? [] : [heir.review]
    flagForReview(heir, heir.startMs <= span.startMs ? [...own, ...words] : [...words, ...own])
  }
}
