// Asks the policy which version of the source each cue with new words was written for.
import type { Entry, PastTranslation } from '../../store/translation-record.ts'
import { durationMs, plainText } from '../../subtitles/cues.ts'
import { judgeEdit, type Judgement, type Version } from '../judge-edit.ts'
import { flagForReview, hasTranslation, pushUnique } from '../policy.ts'
import type { Context } from './file-context.ts'
import { type MarkupCodec, wordsOf } from './markup-codec.ts'
import type { Correspondence } from './match-translation.ts'
import { isLive, spanAt } from './timeline.ts'
import { hasNewSource } from './timing-changes.ts'

interface CueVersion extends Version {
  /** One for each entry of the group. */
  translations: PastTranslation[]
}

/** A reworded cue that keeps less than this share of its duration, or gains as much, holds other speech. */
const SAME_LENGTH = 0.65

export type CueJudgement = Judgement<CueVersion>

function toVersion(translations: PastTranslation[], codec: MarkupCodec): CueVersion {
  const plain = (texts: string[]): string => texts.map((text) => plainText(codec.parse(text))).join('\n')
  const engineTexts = translations.flatMap((translation) => codec.engineText(translation) ?? [])
  const words = translations.flatMap(({ edit }) => wordsOf(edit))
  return {
    translations,
    source: plain(translations.map(({ source }) => source)),
    engine: engineTexts.length === translations.length ? plain(engineTexts) : undefined,
    edit: words.length > 0 ? plain(words) : undefined,
  }
}

/** Whether the source cue's words have changed since the record was written. */
export function isReworded(entry: Entry, { matchOf, codec }: Context): boolean {
  const match = matchOf.get(entry)
  return match !== undefined && hasNewSource(match, codec)
}

/** Whether the source cue has taken in another or given part away, and the file still has it as it was. */
function isReshaped(entry: Entry, context: Context): boolean {
  const durations = [durationMs(entry), durationMs(spanAt(entry, context.revision))]
  return isReworded(entry, context) && Math.min(...durations) < SAME_LENGTH * Math.max(...durations)
}

function historyOf(entry: Entry, context: Context): { now: PastTranslation; past: PastTranslation[] } {
  const { source = entry.source, reused } = context.matchOf.get(entry) ?? {}
  const past = [...entry.superseded, ...entry.former].filter((other) => other !== reused)
  if (!isReworded(entry, context)) return { now: entry, past }
  return { now: reused ?? { source }, past: hasTranslation(entry) ? [...past, entry] : past }
}

function hasNewWords({ entries, cues }: Correspondence, { authorship, isOld }: Context): boolean {
  const isKnown = (entry: Entry, markup: string): boolean =>
    authorship.isKnown(entry, markup) &&
    // A replaced wording in a file that is up to date was put back on purpose.
    (isOld ||
      entry.unwritten === true ||
      !authorship.wasReplaced(entry, markup) ||
      authorship.isShown(entry, markup))
  return (
    entries.length > 0 &&
    cues.some(({ markup, isBlank }) => !isBlank && !entries.some((entry) => isKnown(entry, markup)))
  )
}

/** Has the groups whose words are new. */
export function judgeCueEdits(
  groups: Correspondence[],
  context: Context,
  { hasEngine, predatesSource }: { hasEngine: boolean; predatesSource: boolean },
): Map<Correspondence, CueJudgement> {
  const { codec } = context
  const edited = groups.filter((group) => hasNewWords(group, context))
  function judge({ entries, cues }: Correspondence): CueJudgement {
    // A person was asked to supply a refused cue, for the source as it is.
    if (entries.some((entry) => entry.refused === true || !isLive(entry))) return { verdict: 'current' }
    if (hasEngine && entries.some((entry) => isReshaped(entry, context))) return { verdict: 'outdated' }
    const histories = entries.map((entry) => historyOf(entry, context))
    // Of merged cues, only the latest change is looked at.
    const past =
      histories.length === 1
        ? histories.flatMap((history) => history.past.map((translation) => [translation]))
        : [histories.map((history) => history.past.at(-1) ?? history.now)]
    return judgeEdit({
      words: cues.map(({ markup }) => plainText(codec.parse(markup))).join('\n'),
      now: toVersion(
        histories.map(({ now }) => now),
        codec,
      ),
      past: histories.some((history) => history.past.length > 0)
        ? past.map((translations) => toVersion(translations, codec))
        : [],
      isTogether: entries.some((entry) => isReworded(entry, context)),
      isOldCopy: context.isOldCopy,
      isAlone: edited.length === 1,
      isFlagged: entries.some(({ review }) => review !== undefined),
      hasEngine,
      predatesSource,
    })
  }
  return new Map(edited.map((group) => [group, judge(group)]))
}

/** Whether a cue corrects a translation that had already been replaced in the file. */
export const correctsReplacedText = (
  judgements: Map<Correspondence, CueJudgement>,
  context: Context,
): boolean =>
  [...judgements].some(
    ([{ entries }, { verdict }]) =>
      verdict === 'outdated' && entries.every((entry) => !entry.unwritten && !isReworded(entry, context)),
  )

/** Flags the correction of an earlier version, and keeps it with that version, so that it comes back with it. */
export function setAside({ entries, cues }: Correspondence, { past }: CueJudgement): void {
  const texts = cues.map(({ markup }) => markup)
  for (const entry of entries) flagForReview(entry, texts)
  const [entry] = entries
  const former = entry?.former.find((other) => other === past?.translations[0])
  if (!entry || !former || entries.length + cues.length > 2) return
  pushUnique(entry.replaced, ...wordsOf(former.edit))
  former.edit = { cues: [{ text: texts[0] }] }
}
