// A source that is exported again may have the same words in other cues. Their translations, and people's
// corrections of those, are then cut at the new boundaries, and nothing is sent for them.
import type { Entry, SegmentText } from '../../../store/translation-record.ts'
import type { FormatName } from '../../../subtitles/model.ts'
import type { Segment } from '../../../subtitles/segments.ts'
import { stripTags } from '../../../text/numbered-tags.ts'
import { wordingOf } from '../../../text/wording.ts'
import { gradeOf, isBetter } from '../../../translate/grade.ts'
import { finishText, termsFingerprint } from '../../locale-settings.ts'
import { flagForReview } from '../../policy.ts'
import { wordsOf } from '../markup-codec.ts'
import { isKnown, joinEdits, joinTexts, setJoinedEdit } from '../partial.ts'
import { setEngineText } from '../text-changes.ts'
import { isLive, isPresentAt, mergesOf } from '../timeline.ts'
import type { MatchedCue } from '../timing-changes.ts'
import { carryRun, findRuns, type Run, shownOf } from './carry-run.ts'
import { findOverlaps, locateSegments, onlyRecut, type Stretch } from './locate.ts'
import { createPieceCheck, reseal } from './reseal.ts'
import { type RecutTools, segmentTextsOf } from './segment-texts.ts'

export interface RecutInput extends RecutTools {
  entries: Entry[]
  matches: MatchedCue[]
  format: FormatName
  /** The source's language. */
  from: string
  /** The revision whose cues have the translations. */
  revision: number
  /** For entries whose text has changed in place, a removed copy from before that. */
  reworded: Map<Entry, Entry>
  /** Whether an earlier cue's words are newer than those that the present cues may have. */
  isNewer: (entry: Entry) => boolean
}

/** The new translation of one present cue. */
interface Carried {
  texts: SegmentText[]
  /** The earlier cues that it comes from. */
  origins: Set<Entry>
  hasEngineText: boolean
}

function createTextsReader(input: RecutInput): (entry: Entry) => SegmentText[] {
  const merges = mergesOf(input.entries)
  const known = new Map<Entry, SegmentText[]>()
  return (entry) => {
    const members = (entry.edit?.merge && merges.get(entry.edit.merge.id)) ?? [entry]
    const texts = known.get(entry) ?? segmentTextsOf(entry, members, input)
    known.set(entry, texts)
    return texts
  }
}

/** A cue is as good as the worst of its origins, and is due if a glossary change had made one of them due. */
function recordEngineText({ entry, cue }: MatchedCue, { texts, origins }: Carried, input: RecutInput): void {
  const { codec, settings, format, segmentsOf } = input
  const termsOf = ({ source }: Entry): string | undefined =>
    termsFingerprint(codec.tagged(source).text, settings)
  const sources = [...origins].filter(({ text }) => text !== undefined)
  const [{ by, draft } = entry] = sources.toSorted((a, b) => (isBetter(gradeOf(a), gradeOf(b)) ? 1 : -1))
  const outdated = sources.find((origin) => origin.terms !== termsOf(origin))
  const terms = outdated ? outdated.terms : termsOf(entry)
  const text = joinTexts(
    segmentsOf(entry),
    texts.map((each) => each.text ?? ''),
  )
  setEngineText(
    entry,
    { ...finishText(text, cue, format, settings), by, draft, terms, pieces: undefined },
    codec,
  )
}

function record(match: MatchedCue, carried: Carried, input: RecutInput): void {
  const { entry } = match
  const { texts } = carried
  entry.partial = texts.every(isKnown) || !texts.some(isKnown) ? undefined : texts
  if (!texts.every(isKnown)) return
  if (!carried.hasEngineText && texts.every(({ text }) => text !== undefined))
    recordEngineText(match, carried, input)
  setJoinedEdit(match, joinEdits(input.segmentsOf(entry), texts), input)
  entry.review ??= [...carried.origins].find((origin) => origin.review)?.review
}

/** A cue whose share of a translation has no word repeats its neighbour's, as "Merci." may stay for two cues. */
function fillEmptyCues(
  { present }: Run,
  texts: SegmentText[],
  key: keyof SegmentText,
  tools: RecutTools,
): void {
  const words = texts.map((text) => text[key])
  for (const [index, own] of texts.entries()) {
    const cue = present[index]?.cue
    if (own[key] !== '' || !cue || tools.segmentsOf(cue).length > 1) continue
    const neighbour = words.slice(0, index).findLast(Boolean) ?? words.find(Boolean)
    own[key] = neighbour && stripTags(neighbour)
  }
}

/** Changes `entries` in place. Returns the earlier cues whose corrections are all accounted for. */
export function carryOverRecut(input: RecutInput): Set<Entry> {
  const { entries, matches, revision, settings, segmentsOf, isNewer } = input
  const before = entries
    .filter((entry) => isPresentAt(entry, revision))
    .map((entry) => input.reworded.get(entry) ?? entry)
  const now = matches.map(({ entry }) => entry)
  const gone = before.filter((entry) => !isLive(entry))
  const come = now.filter((entry) => !isPresentAt(entry, revision) || input.reworded.has(entry))
  if (gone.length === 0 || come.length === 0) return new Set()
  const segmented = (list: Entry[]): Map<Entry, Segment[]> =>
    new Map(list.map((entry) => [entry, segmentsOf(entry)]))
  const located = locateSegments(segmented(gone), segmented(come))
  // Where cues are sent, a reworded one is sent whole. Where sentences are, its unchanged sentences are not sent.
  const recut = settings.unit === 'cue' ? onlyRecut(located) : located
  const textsOf = createTextsReader(input)
  const holds = createPieceCheck(before, now, input)
  const carried = new Map<Entry, Carried>()
  const settled = new Set<Stretch<Entry>>()
  const textAt = ({ cue, index }: Stretch<Entry>): SegmentText => textsOf(cue)[index] ?? {}
  const wordingOfAll = (texts: SegmentText[]): string =>
    wordingOf(stripTags(texts.map((text) => shownOf(text, settings)).join(' ')))

  for (const run of findRuns(recut)) {
    const texts = run.earlier.map((stretch) => (holds(stretch.cue, stretch.index) ? textAt(stretch) : {}))
    const existing = run.present.map(textAt)
    const overrides = run.earlier.some(({ cue }) => isNewer(cue))
    if (existing.every(isKnown) && (!overrides || wordingOfAll(existing) === wordingOfAll(texts))) {
      for (const stretch of run.present) settled.add(stretch)
      continue
    }
    const engineTexts = existing.flatMap(({ text }) => text ?? [])
    const hasEngineText = engineTexts.length === existing.length
    const moved = carryRun(run, texts, hasEngineText ? engineTexts : undefined, settings)
    fillEmptyCues(run, moved, 'text', input)
    // Otherwise a person has removed a cue, and its words stay out.
    if (texts.every(({ edit }) => edit !== '')) fillEmptyCues(run, moved, 'edit', input)
    for (const [position, stretch] of run.present.entries()) {
      const { cue, index, from, to } = stretch
      const text = moved[position] ?? {}
      if (!isKnown(text) || (!overrides && isKnown(existing[position] ?? {}))) continue
      const own = carried.get(cue) ?? { texts: textsOf(cue), origins: new Set(), hasEngineText: true }
      own.texts[index] = text
      own.hasEngineText &&= hasEngineText && cue.text !== undefined
      for (const other of run.earlier) if (other.from < to && from < other.to) own.origins.add(other.cue)
      settled.add(stretch)
      carried.set(cue, own)
    }
  }

  for (const match of matches) {
    const own = carried.get(match.entry)
    if (!own) continue
    // A segment such as a lone note has no words to find.
    for (const [index, { text, lead }] of segmentsOf(match.entry).entries())
      if (text === '' && !isKnown(own.texts[index] ?? {})) own.texts[index] = { text: lead }
    record(match, own, input)
  }
  if (carried.size > 0 && (settings.unit === 'sentence' || before.some(({ pieces }) => pieces))) {
    const retranslated = [...carried].flatMap(([entry, { hasEngineText }]) => (hasEngineText ? [] : entry))
    reseal({ ...input, carried: new Set(retranslated), textsOf, holds }, input)
  }

  const found = new Set<SegmentText>()
  for (const [stretch, overlapped] of findOverlaps(recut.earlier, recut.present)) {
    found.add(textAt(stretch))
    if (textAt(stretch).edit === undefined || !isNewer(stretch.cue)) continue
    const words = wordsOf(stretch.cue.edit)
    for (const other of overlapped) if (!settled.has(other)) flagForReview(other.cue, words)
  }
  const isFound = (text: SegmentText): boolean => text.edit === undefined || found.has(text)
  return new Set(recut.earlier.map(({ cue }) => cue).filter((entry) => textsOf(entry).every(isFound)))
}
