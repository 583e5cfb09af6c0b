// Finds the cues of a person's own translation that a change to the source has outdated.
import type { AdoptedCue } from '../../store/adopted-record.ts'
import { createCoverFinder } from '../../subtitles/covering.ts'
import { byStart, plainText, showsText } from '../../subtitles/cues.ts'
import type { Cue, TimeSpan } from '../../subtitles/model.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Pair } from '../align.ts'
import { matchEqual, matchSource } from './match-source.ts'

/** A source cue that was reworded, added or removed. */
export interface SourceChange {
  before: AdoptedCue | undefined
  after: Cue | undefined
  /** The translation's cues that cover it. None where the translation has nothing at that time. */
  cues: Cue[]
}

export interface AdoptedPlan {
  /** As it should be now. It keeps the old text of each change until that is dealt with. */
  record: AdoptedCue[]
  outdated: SourceChange[]
}

/** The words alone: a change of case, punctuation or spacing needs no new translation. `1.5` stays apart from `15`. */
const wordsKey = (text: string): string =>
  text
    .normalize()
    .toLowerCase()
    .replace(/(?<!\d)[.,]|[.,](?!\d)|[^\p{L}\p{M}\p{N}\p{S}%.,]/gu, '')

/** Any change but of spacing and line breaks counts as a person's look at the cue. */
export const coverKey = ({ content }: Cue): string =>
  fingerprint(plainText(content).normalize().replace(/\s/g, ''))

/**
 * The indexes of `cues` whose words `others` lack. `equal` pairs the unchanged ones. A cue that was only moved,
 * or cut anew between the same unchanged neighbours, lacks none.
 */
function findReworded(cues: { key: string }[], others: { key: string }[], equal: Pair[]): Set<number> {
  const paired = new Set(equal.map(([, other]) => other))
  const moved = new Set(others.filter((_, index) => !paired.has(index)).map(({ key }) => key))
  const reworded = new Set<number>()
  let start = 0
  let otherStart = 0
  for (const [end, otherEnd] of [...equal, [cues.length, others.length] satisfies Pair]) {
    const text = others
      .slice(otherStart, otherEnd)
      .map(({ key }) => key)
      .join('')
    for (const [offset, { key }] of cues.slice(start, end).entries())
      if (!text.includes(key) && !moved.has(key)) reworded.add(start + offset)
    start = end + 1
    otherStart = otherEnd + 1
  }
  return reworded
}

/** `recorded` is undefined to adopt a translation as it is. `isApproved` says which changes a person has accepted. */
export function planAdopted(
  recorded: AdoptedCue[] | undefined,
  source: Cue[],
  translation: Cue[],
  isApproved: (change: SourceChange) => boolean = () => false,
): AdoptedPlan {
  const coverOf = createCoverFinder(translation)
  const toEntry = (cue: Cue, cues = coverOf(cue)): AdoptedCue => ({
    source: plainText(cue.content),
    startMs: cue.startMs,
    endMs: cue.endMs,
    cover: [...new Set(cues.map(coverKey))],
  })
  const current = source.filter(showsText).sort(byStart)
  if (!recorded) return { record: current.map((cue) => toEntry(cue)), outdated: [] }

  const byKey = groupBy(translation.filter(showsText), coverKey)
  const known = new Set(recorded.flatMap(({ cover }) => cover))
  const freshAt = (span: TimeSpan): Cue[] => coverOf(span).filter((cue) => !known.has(coverKey(cue)))
  /** The cues that the record names and that are still there. Of equal lines, the nearest. */
  const survivorsOf = (entry: AdoptedCue): Cue[] =>
    entry.cover.flatMap((key) => {
      const distance = ({ startMs }: Cue): number => Math.abs(startMs - entry.startMs)
      return (byKey.get(key) ?? []).toSorted((a, b) => distance(a) - distance(b)).slice(0, 1)
    })

  const before = recorded.map((entry) => ({ ...entry, key: wordsKey(entry.source) }))
  const after = current.map((cue) => ({ ...cue, key: wordsKey(plainText(cue.content)) }))
  const equal = matchEqual(before, after)
  const lost = findReworded(before, after, equal)
  const gained = findReworded(
    after,
    before,
    equal.map(([from, to]) => [to, from]),
  )
  const plan: AdoptedPlan = { record: [], outdated: [] }

  /** `from` indexes the record and `to` the source. One is undefined for a cue that was added or removed. */
  function compare(from: number | undefined, to: number | undefined): void {
    const entry = recorded?.[from ?? -1]
    const cue = current[to ?? -1]
    const survivors = entry ? survivorsOf(entry) : []
    if (!lost.has(from ?? -1) && !gained.has(to ?? -1)) {
      if (!cue) return
      const isSame = entry && wordsKey(entry.source) === after[to ?? -1]?.key
      // The two files may since have been retimed apart, so a cue's words count for more than its time.
      plan.record.push(toEntry(cue, isSame ? [...survivors, ...freshAt(cue)] : undefined))
      return
    }
    const span = cue ?? entry
    const isEdited = survivors.length < (entry?.cover.length ?? 0) || (span && freshAt(span).length > 0)
    const change = {
      before: entry,
      after: cue,
      cues: survivors.length > 0 || !cue ? survivors : coverOf(cue),
    }
    const needsNothing = !cue && change.cues.length === 0
    if (isEdited || needsNothing || isApproved(change)) {
      if (cue) plan.record.push(toEntry(cue))
      return
    }
    if (entry) plan.record.push(entry)
    plan.outdated.push(change)
  }

  const pairs = matchSource(before, after)
  let nextBefore = 0
  let nextAfter = 0
  for (const [from, to] of [...pairs, [before.length, after.length] satisfies Pair]) {
    for (; nextBefore < from; nextBefore++) compare(nextBefore, undefined)
    for (; nextAfter < to; nextAfter++) compare(undefined, nextAfter)
    if (from < before.length) compare(nextBefore++, nextAfter++)
  }
  return plan
}
