// Matches the source's messages with a record's entries: by key, or in a document by text and order.
import type { Message } from '../../catalogs/model.ts'
import type { MessageEntry, MessageTranslation } from '../../store/catalog-record.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'
import { letterPairs, diceSimilarity } from '../../text/similarity.ts'
import { bestPairs, fillGaps, type Pair, uniqueAnchors } from '../align.ts'
import { hasTranslation } from '../policy.ts'
import { createEntry, identityOf, isReworded, type MatchedMessage, translationOf } from './entries.ts'

/** Past this many candidate pairs the document was replaced, not edited. */
const MAX_COMPARISONS = 40_000
/** A reworded paragraph is at least this much like its earlier version. */
const LEAST_LIKENESS = 0.4

export function pairEqual(before: string[], after: string[]): Pair[] {
  if (before.length === after.length && before.every((text, index) => text === after[index]))
    return before.map((_, index) => [index, index])
  return fillGaps(uniqueAnchors(before, after), [before.length, after.length], (gap) =>
    bestPairs(gap.before, gap.after, (from, to) => Number(before[from] === after[to])),
  )
}

/** Pairs the texts in a gap between equal ones: in order if both sides have as many, and otherwise by likeness. */
export function pairReworded(old: number[], fresh: number[], before: string[], after: string[]): Pair[] {
  if (old.length === fresh.length) return old.map((from, index) => [from, fresh[index] ?? 0])
  if (old.length * fresh.length > MAX_COMPARISONS) return []
  const lettersOf = (indexes: number[], texts: string[]): Map<number, Set<string>> =>
    new Map(indexes.map((index) => [index, letterPairs(texts[index] ?? '')]))
  const oldLetters = lettersOf(old, before)
  const freshLetters = lettersOf(fresh, after)
  return bestPairs(old, fresh, (from, to) => {
    const score = diceSimilarity(oldLetters.get(from), freshLetters.get(to))
    return score >= LEAST_LIKENESS ? score : 0
  })
}

function matchParagraphs(recorded: MessageEntry[], messages: Message[]): (MessageEntry | undefined)[] {
  const live = recorded.filter(({ removed }) => !removed)
  const before = live.map(({ source }) => identityOf(source, true))
  const after = messages.map(({ forms }) => identityOf(forms, true))
  const wasThere = new Set(recorded.map(({ source }) => identityOf(source, true)))
  const isThere = new Set(after)
  const pairs = fillGaps(pairEqual(before, after), [before.length, after.length], (gap) =>
    pairReworded(
      gap.before.filter((index) => !isThere.has(before[index] ?? '')),
      gap.after.filter((index) => !wasThere.has(after[index] ?? '')),
      before,
      after,
    ),
  )
  const inPlace = new Map(pairs.map(([from, to]) => [to, live[from]]))
  const taken = new Set(inPlace.values())
  const departed = groupBy(
    recorded.filter((entry) => !taken.has(entry)),
    ({ source }) => identityOf(source, true),
  )
  return after.map((identity, index) => inPlace.get(index) ?? departed.get(identity)?.shift())
}

/**
 * Finds a translation for each text that has none. It may be the message's own from before a rewording, that of
 * a key which is gone or now has another text (as when an item is inserted into a list), or one of `reusable`.
 */
export function restoreTranslations(
  matches: MatchedMessage[],
  entries: MessageEntry[],
  reusable: MessageTranslation[],
  isDocument: boolean,
): void {
  const reworded = new Map(
    matches
      .filter((match) => isReworded(match, isDocument))
      .map((match) => [translationOf(match.entry), match]),
  )
  const wanting = matches.filter((match) => !hasTranslation(match.entry) || isReworded(match, isDocument))
  if (wanting.length === 0) return
  const pool = [
    ...reworded.keys(),
    ...entries.filter(({ removed }) => removed),
    ...entries.flatMap(({ former }) => former),
    ...reusable,
  ]
  const translations = groupBy(pool.filter(hasTranslation), ({ source }) => identityOf(source, isDocument))
  for (const match of wanting) {
    const identity = identityOf(match.message.forms, isDocument)
    const candidates = translations.get(identity) ?? []
    const [first] = candidates
    const own =
      first && reworded.has(first)
        ? undefined
        : match.entry.former.findLast(({ source }) => identityOf(source, isDocument) === identity)
    // Equal texts may have different translations, so each is used once while there are others.
    match.reused = own ?? (candidates.length > 1 ? candidates.shift() : first)
    const previous = match.reused && reworded.get(match.reused)
    if (previous) previous.hasMoved = true
  }
}

/** The entries of messages that are gone keep their place among the others. */
export function matchEntries(
  recorded: MessageEntry[],
  messages: Message[],
  isDocument: boolean,
): { entries: MessageEntry[]; matches: MatchedMessage[] } {
  const byKey = new Map(recorded.map((entry) => [entry.key, entry]))
  const known = isDocument ? matchParagraphs(recorded, messages) : messages.map(({ id }) => byKey.get(id))
  const matches = messages.map((message, index): MatchedMessage => {
    const entry = known[index] ?? {
      ...createEntry(message.forms, isDocument ? undefined : message.id),
      lead: message.lead === undefined ? undefined : fingerprint(message.lead),
    }
    if (isDocument && recorded.length > 0 && (!known[index] || entry.removed)) entry.added = true
    entry.removed = undefined
    return { message, entry }
  })
  const live = new Set(matches.map(({ entry }) => entry))
  const following = new Map<MessageEntry | undefined, MessageEntry[]>()
  let last: MessageEntry | undefined
  for (const entry of recorded) {
    if (live.has(entry)) last = entry
    else if (hasTranslation(entry) || entry.former.length + entry.replaced.length > 0) {
      entry.removed = true
      following.set(last, following.get(last) ?? [])
      following.get(last)?.push(entry)
    }
  }
  return {
    matches,
    entries: [
      ...(following.get(undefined) ?? []),
      ...matches.flatMap(({ entry }) => [entry, ...(following.get(entry) ?? [])]),
    ],
  }
}
