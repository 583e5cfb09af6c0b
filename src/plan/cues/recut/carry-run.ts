// Carries the translation of one run of words from the earlier cues that held it to the present ones.
import type { Entry, SegmentText } from '../../../store/translation-record.ts'
import { splitIntoSegments } from '../../../subtitles/segments.ts'
import { NUMBERED_TAGS, stripTags } from '../../../text/numbered-tags.ts'
import type { LocaleSettings } from '../../locale-settings.ts'
import { renumber } from '../renumber.ts'
import { findOverlaps, type Recut, type Stretch } from './locate.ts'
import { respread } from './respread.ts'
import { asShown, toSegmentText } from './segment-texts.ts'

/** Segments that follow each other in both versions. The first and last of `present` may reach past `earlier`. */
export type Run = Recut<Entry, Entry>

/** Few sentences span more cues than this. */
const SENTENCE_CUES = 4

/** A run ends where both versions have a boundary, which is at least at the end of each sentence. */
export function findRuns({ earlier, present }: Recut<Entry, Entry>): Run[] {
  const runs: Run[] = []
  for (const [stretch, overlapped] of findOverlaps(earlier, present)) {
    const run = runs.at(-1)
    if (run?.earlier.at(-1)?.to === stretch.from && run.present.at(-1) === overlapped[0]) {
      run.earlier.push(stretch)
      run.present.push(...overlapped.slice(1))
    } else runs.push({ earlier: [stretch], present: overlapped })
  }
  return runs
}

/** Whether all words of a present segment are in the run. */
export const isCovered = ({ from, to }: Stretch<Entry>, { earlier }: Run): boolean =>
  from >= (earlier[0]?.from ?? Infinity) && to <= (earlier.at(-1)?.to ?? 0)

/** Tags around a whole segment, such as its voice, depend on where the cues are cut. So they are not carried. */
function unwrap(text: string): { open: string[]; inner: string; close: string[] } {
  const [, number, inner] = /^<(\d+)>(.*)<\/\1>$/s.exec(text) ?? []
  if (inner === undefined) return { open: [], inner: text, close: [] }
  const rest = unwrap(inner)
  return { open: [`<${number}>`, ...rest.open], inner: rest.inner, close: [...rest.close, `</${number}>`] }
}

/** Whether the other version has the same dash, name or note at this place, so that its translation can stay. */
const sharesLead = ({ from, segment }: Stretch<Entry>, others: Stretch<Entry>[]): boolean =>
  others.some((other) => other.from === from && other.segment.lead === segment.lead)
const sharesTrail = ({ to, segment }: Stretch<Entry>, others: Stretch<Entry>[]): boolean =>
  others.some((other) => other.to === to && other.segment.trail === segment.trail)

function undress(text: string, stretch: Stretch<Entry>, { present }: Run, locale: string): string {
  const { lead, trail, text: source } = stretch.segment
  const { open, close } = unwrap(source)
  let bare = [...open, ...close].reduce((rest, tag) => rest.replace(tag, ''), text)
  const isInside = ({ from, to, segment }: Stretch<Entry>): boolean =>
    from <= stretch.from && stretch.from < to && segment.text.includes(lead)
  if (lead && !sharesLead(stretch, present) && !present.some(isInside))
    bare = bare.slice(splitIntoSegments(bare, locale)[0]?.lead.length ?? 0)
  return trail && !sharesTrail(stretch, present) ? bare.replace(trail, '') : bare
}

function dress(text: string, stretch: Stretch<Entry>, { earlier }: Run): string {
  if (text === '') return ''
  const { lead, trail, text: source } = stretch.segment
  const { open, close } = unwrap(source)
  const before = sharesLead(stretch, earlier) || text.startsWith(lead.trim()) ? '' : lead
  return [before, ...open, text, ...close, sharesTrail(stretch, earlier) ? '' : trail].join('')
}

/** Takes a text for each earlier segment, and returns one for each present segment. */
function move(
  run: Run,
  texts: string[],
  fixed: (string | undefined)[] | undefined,
  settings: LocaleSettings,
): string[] | undefined {
  const { earlier, present } = run
  const sourcesOf = (stretches: Stretch<Entry>[]): ReturnType<typeof renumber> =>
    renumber(stretches.map(({ segment }) => unwrap(segment.text).inner))
  const before = sourcesOf(earlier)
  const after = sourcesOf(present)
  const translations = earlier.map((stretch, index) => ({
    ...stretch,
    text: before.apply(undress(texts[index] ?? '', stretch, run, settings.locale), index),
  }))
  const tagsOf = (sources: string[]): string | undefined => sources.join('').match(NUMBERED_TAGS)?.join('')
  const hasTags = translations.some(({ text }) => text !== stripTags(text))
  if (hasTags && tagsOf(before.texts) !== tagsOf(after.texts)) return undefined
  const places = present.map(({ from, to }, index) => ({
    from,
    to,
    source: after.texts[index] ?? '',
    fixed: fixed?.[index],
  }))
  return respread(translations, places, settings)?.map((piece, index) => {
    const stretch = present[index]
    return stretch ? dress(after.restore(piece), stretch, run) : piece
  })
}

const allDefined = (texts: (string | undefined)[]): texts is string[] => !texts.includes(undefined)

export const shownOf = ({ text, edit }: SegmentText, settings: LocaleSettings): string | undefined =>
  edit ?? (text && asShown(text, settings))

/**
 * `texts` has the translation of each earlier segment. The result has that of each present one, which is empty if
 * it cannot be told. If they have the engine's translation already, `existing` has it, and only edits are carried.
 */
export function carryRun(
  run: Run,
  texts: SegmentText[],
  existing: string[] | undefined,
  settings: LocaleSettings,
): SegmentText[] {
  // Where a sentence has changed, a cut through what is left of it could drop or repeat a word. So all of it is
  // sent. Text with no punctuation has long runs, and the saving is worth that risk.
  const isWhole = run.present.every((stretch) => isCovered(stretch, run))
  if (!isWhole && run.earlier.length <= SENTENCE_CUES) return run.present.map(() => ({}))
  const isEdited = texts.some(({ edit }) => edit !== undefined)
  const shownTexts = texts.map((text) => shownOf(text, settings))
  // A person's words matter more than their markup.
  const shown =
    isEdited && allDefined(shownTexts)
      ? (move(run, shownTexts, existing, settings) ??
        move(run, shownTexts.map(stripTags), existing, settings))
      : undefined
  if (isEdited && !shown) return run.present.map(() => ({}))
  const engineTexts = texts.map(({ text }) => text)
  const tagsOf = (text = ''): number => text.match(NUMBERED_TAGS)?.length ?? 0
  // Cutting the engine's text like the person's keeps their edit to the cues that have their words.
  const moved = existing ?? (allDefined(engineTexts) ? move(run, engineTexts, shown, settings) : undefined)
  return run.present.map((stretch, index) => {
    if (!isCovered(stretch, run)) return {}
    const text = moved?.[index]
    const hasAllTags = text === '' || tagsOf(text) === tagsOf(stretch.segment.text)
    return toSegmentText(hasAllTags ? text : undefined, shown?.[index], settings)
  })
}
