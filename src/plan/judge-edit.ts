// A translation file does not say which version of its source a person was looking at. This works that out for
// each new edit, of a cue or a message, from which translation the words resemble.
import { type Comparison, compareWords, keywordsOf } from '../text/wording.ts'

/** One version of a source text, with its translations. */
export interface Version {
  source: string
  engine?: string | undefined
  edit?: string | undefined
}

/**
 * - `current`: the words translate the source as it is.
 * - `assumed`: nothing shows which version they translate. They stay, and the run says so.
 * - `doubtful`: they may well translate an earlier version. They stay, and are flagged.
 * - `outdated`: they translate an earlier version. They are flagged, and kept only in the record.
 */
export type Verdict = 'current' | 'assumed' | 'doubtful' | 'outdated'

export interface EditFacts<V extends Version> {
  /** What a person has written. */
  words: string
  now: Version
  /** The earlier versions that had a translation, oldest first. */
  past: V[]
  /** Whether the source changed since the last run too, so that one person may have changed both files. */
  isTogether: boolean
  /** Whether the file is known to have had these words before that change. */
  predatesSource: boolean
  /** Whether other texts show that the file is an old copy. */
  isOldCopy: boolean
  /** Whether it is the file's only new edit. */
  isAlone: boolean
  /** Whether the text waits for review, so that new words may be the reviewer's answer. */
  isFlagged: boolean
  hasEngine: boolean
  /** Returns a key that is equal for texts with the same placeholders. */
  placeholdersOf?: (text: string) => string
}

export interface Judgement<V> {
  verdict: Verdict
  /** The version that the words seem to translate. */
  past?: V
}

/** Words that are more like a translation than this were made from it. */
const MADE_FROM = 0.5
/** So were words that are this much more like it than like any other. */
const CLEAR_LEAD = 0.25
/** A translation that has kept this much more of its words than its source has did not follow the source. */
const LAG = 0.35

/** A source that is less like its earlier version than this says something else. */
const REWRITTEN = 0.4

const UNLIKE: Comparison = { distance: Infinity, likeness: 0 }

function nearest(words: string, ...texts: (string | undefined)[]): Comparison {
  const comparisons = texts.map((text) => (text === undefined ? UNLIKE : compareWords(words, text)))
  return comparisons.reduce((best, other) => (other.distance < best.distance ? other : best))
}

const isNearer = (one: Comparison, other: Comparison): boolean =>
  one.distance < other.distance && (one.likeness > MADE_FROM || one.likeness - other.likeness >= CLEAR_LEAD)

/** Whether the source has changed far more than the words have. */
const lagsBehind = ({ likeness }: Comparison, past: Version, now: Version): boolean =>
  likeness > MADE_FROM && likeness - compareWords(past.source, now.source).likeness > LAG

/** Numbers are the same in most languages, so they show a change that is too small for `lagsBehind`. */
function hasOldNumber(words: string, past: Version, now: Version): boolean {
  const numbersIn = (text: string): string[] => text.match(/\d+/g) ?? []
  const written = numbersIn(words)
  const onlyIn = (one: Version, other: Version): string[] =>
    numbersIn(one.source).filter((number) => !numbersIn(other.source).includes(number))
  const isWritten = (number: string): boolean => written.includes(number)
  const added = onlyIn(now, past)
  return onlyIn(past, now).some(isWritten) && added.length > 0 && !added.some(isWritten)
}

/** For a source that has no translation yet, so that the file can only have shown the one before. */
function judgeUntranslated(facts: EditFacts<Version>, past: Version): Verdict {
  const { words, now, isTogether, hasEngine, placeholdersOf } = facts
  const outdated = hasEngine ? 'outdated' : 'doubtful'
  if (placeholdersOf && placeholdersOf(past.source) !== placeholdersOf(now.source)) {
    if (placeholdersOf(words) === placeholdersOf(now.source)) return 'current'
    if (placeholdersOf(words) === placeholdersOf(past.source)) return outdated
  }
  if (isTogether && facts.predatesSource) return outdated
  const kept = nearest(words, past.edit ?? past.engine)
  const seemsOld = lagsBehind(kept, past, now) || hasOldNumber(words, past, now)
  const onlyPunctuates = kept.distance === 0 && compareWords(past.source, now.source).distance > 0
  if (isTogether) return seemsOld || onlyPunctuates ? 'doubtful' : 'assumed'
  return seemsOld ? outdated : 'current'
}

/** For words that resemble a person's wording of an earlier version, which a reviewer may be taking back. */
function judgeEarlierWording(facts: EditFacts<Version>, past: Version, wording: string): Verdict {
  const { words, now, isOldCopy, isAlone, isFlagged } = facts
  const isAdapted = nearest(words, now.engine).distance < nearest(wording, now.engine).distance
  if (isAdapted && !hasOldNumber(words, past, now)) return 'current'
  if (isOldCopy) return 'outdated'
  // Pasting the wording back alone always works, so that a person can overrule the verdict.
  if (isAlone && words === wording) return 'doubtful'
  const kept = nearest(words, wording)
  if (lagsBehind(kept, past, now)) return 'outdated'
  const followsSource = kept.likeness <= compareWords(past.source, now.source).likeness
  if (!isFlagged || !followsSource || hasOldNumber(words, past, now)) return 'doubtful'
  return kept.likeness > MADE_FROM ? 'assumed' : 'current'
}

/** Of the keywords that only one of the two versions has, how many there are and how many the words have. */
function countKeywords(words: string, own: Version, other: Version): { all: number; used: number } {
  const keywordsIn = ({ engine = '', edit = '' }: Version): Set<string> => keywordsOf(`${engine} ${edit}`)
  const shared = keywordsIn(other)
  const written = keywordsOf(words)
  const only = [...keywordsIn(own)].filter((keyword) => !shared.has(keyword))
  return { all: only.length, used: only.filter((keyword) => written.has(keyword)).length }
}

/**
 * For words that are nearer to the engine's old translation than to its new one. An engine rephrases more than the
 * source's change called for, so a reviewer may well go back to the old phrasing and bring it up to date.
 */
function judgeOldPhrasing({ words, now }: EditFacts<Version>, past: Version): Verdict {
  if (hasOldNumber(words, past, now) || lagsBehind(nearest(words, past.engine), past, now)) return 'outdated'
  const old = countKeywords(words, past, now)
  const isUpdated = countKeywords(words, now, past).used > 0 || (old.all > 0 && old.used === 0)
  if (isUpdated) return 'assumed'
  return 2 * old.used >= old.all ? 'outdated' : 'doubtful'
}

/** For words that are near to neither translation. */
function judgeFreeWording({ words, now, isOldCopy, isFlagged }: EditFacts<Version>, past: Version): Verdict {
  const lead = countKeywords(words, now, past).used - countKeywords(words, past, now).used
  const isRewritten = compareWords(past.source, now.source).likeness < REWRITTEN
  if (lead > 0) return 'current'
  if (isOldCopy) return isRewritten ? 'outdated' : 'doubtful'
  if (lead === 0 && (isFlagged || now.edit !== undefined)) return 'current'
  return isRewritten ? 'doubtful' : 'assumed'
}

function judgeAgainst(facts: EditFacts<Version>, past: Version): Verdict {
  const { words, now } = facts
  // The change did not reach the translation, as with a typo in the source, so a correction fits both versions.
  if (past.engine !== undefined && nearest(past.engine, now.engine).distance === 0) return 'current'
  const toNew = nearest(words, now.engine, now.edit)
  const toEngine = nearest(words, past.engine)
  const toEdit = nearest(words, past.edit)
  if (past.edit !== undefined && toEdit.distance <= toEngine.distance && isNearer(toEdit, toNew))
    return judgeEarlierWording(facts, past, past.edit)
  if (isNearer(toEngine, toNew)) return judgeOldPhrasing(facts, past)
  if (isNearer(toNew, nearest(words, past.engine, past.edit))) return 'current'
  return judgeFreeWording(facts, past)
}

const SEVERITY: Verdict[] = ['current', 'assumed', 'doubtful', 'outdated']

export function judgeEdit<V extends Version>(facts: EditFacts<V>): Judgement<V> {
  const { words, now } = facts
  const latest = facts.past.at(-1)
  if (!latest) return { verdict: 'current' }
  if ((now.engine ?? now.edit) === undefined)
    return { verdict: judgeUntranslated(facts, latest), past: latest }
  const distanceTo = ({ engine, edit }: Version): number => nearest(words, engine, edit).distance
  const judgements = facts.past
    .toReversed()
    .sort((a, b) => distanceTo(a) - distanceTo(b))
    .map((past) => ({ verdict: judgeAgainst(facts, past), past }))
  return judgements.reduce((worst, other) =>
    SEVERITY.indexOf(other.verdict) > SEVERITY.indexOf(worst.verdict) ? other : worst,
  )
}
