// A track beside its source, one row for each cue that a person may read or correct.
import { createMarkupCodec, type MarkupCodec } from '../../plan/cues/markup-codec.ts'
import type { TranslationPlan } from '../../plan/cues/plan-translation.ts'
import type { Part } from '../../plan/cues/render.ts'
import type { Entry } from '../../store/translation-record.ts'
import { byStart, showsText } from '../../subtitles/cues.ts'
import { toEditableText } from '../../subtitles/editable-text.ts'
import type { Cue, Inline, SubtitleDocument, TimeSpan } from '../../subtitles/model.ts'
import { pairCues } from '../../subtitles/pairing.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { groupBy } from '../../text/group-by.ts'

export interface Row extends TimeSpan {
  /** Stays the same while cues around it come, go and move. */
  id: string
  /** In a catalog, where the times mean nothing: its key or line, and its plural form. */
  label?: string
  source: string
  /** Empty where there is no translation. */
  text: string
  /** `stale` has a translation that is to be made again, and `removed` was left out by a person. */
  state: 'done' | 'missing' | 'stale' | 'draft' | 'corrected' | 'removed'
  /** Why a person should look at it. */
  flag?: { reason: 'refused' } | { reason: 'source-changed'; earlier: string }
  /** The engine's version, where a person's is shown. */
  engineText?: string
}

/** A row, and what a correction of it changes. */
export interface PlacedRow {
  row: Row
  /** Absent where the track shows nothing. */
  cue: Cue | undefined
  sourceCue: Cue | undefined
  /** In a translation that a build keeps. */
  part?: Part
}

/** The embedding around right-to-left lines is put back on saving. */
export const editableOf = (content: Inline[], { serialize }: MarkupCodec): string =>
  toEditableText(content, serialize).text.replace(/[\u202a-\u202e]/g, '')

export function stateOf(
  facts: Record<'isRemoved' | 'isMissing' | 'isCorrected' | 'isDraft' | 'isDue', boolean | undefined>,
): Row['state'] {
  if (facts.isRemoved) return 'removed'
  if (facts.isMissing) return 'missing'
  if (facts.isCorrected) return 'corrected'
  if (facts.isDraft) return 'draft'
  return facts.isDue ? 'stale' : 'done'
}

export function flagOf(
  { review, refused }: Pick<Entry, 'review' | 'refused'>,
  hasText: boolean,
): Row['flag'] {
  if (review !== undefined) return { reason: 'source-changed', earlier: review }
  return refused && !hasText ? { reason: 'refused' } : undefined
}

export function createIds(): (name: string) => string {
  const counts = new Map<string, number>()
  return (name) => {
    counts.set(name, (counts.get(name) ?? 0) + 1)
    return `${fingerprint(name)}-${counts.get(name)}`
  }
}

export function rowsOfTranslation({
  matches,
  parts,
  origins,
  requests,
  codec,
}: TranslationPlan): PlacedRow[] {
  const idOf = createIds()
  const shown = groupBy(parts, ([, { entry }]) => entry)
  const reasons = new Map(requests.map(({ match, reason }) => [match.entry, reason]))
  const cueOf = new Map(matches.map(({ entry, cue }) => [entry, cue]))
  const editable = (markup: string): string => editableOf(codec.parse(markup), codec)

  const rows = matches.flatMap(({ entry, cue: sourceCue }): PlacedRow[] => {
    const own = shown.get(entry) ?? []
    const hasMain = own.some(([, { edited }]) => !entry.extra.includes(edited))
    // The other cues of a merge stand in the row of the one that holds it.
    const lacking =
      hasMain || entry.edit?.merge ? [] : [[undefined, { entry, edited: entry.edit?.cues[0] ?? {} }] as const]
    const reason = reasons.get(entry)
    const review = entry.review === undefined ? undefined : editable(entry.review)
    const flag = flagOf({ review, refused: entry.refused }, hasMain)
    return [...lacking, ...own].flatMap(([cue, part]) => {
      const isAdded = entry.extra.includes(part.edited)
      if (!isAdded && !showsText(sourceCue)) return []
      const sources = isAdded
        ? []
        : ((cue && origins.get(cue)) ?? [entry]).flatMap((member) => cueOf.get(member) ?? [])
      const isCorrected = part.edited.text !== undefined
      const isRemoved = !cue && !reason
      const engineText =
        !isAdded && (isCorrected || isRemoved) && own.length < 2 && !entry.edit?.merge
          ? codec.engineText(entry)
          : undefined
      const { startMs, endMs } = cue ?? sourceCue
      const row: Row = {
        id: idOf(isAdded ? `+${entry.source}` : entry.source),
        startMs,
        endMs,
        source: sources.map(({ content }) => editableOf(content, codec)).join('\n'),
        text: cue ? editableOf(cue.content, codec) : '',
        state: stateOf({
          isRemoved,
          isMissing: !cue,
          isCorrected,
          isDraft: entry.draft,
          isDue: reason !== undefined,
        }),
        flag: isAdded ? undefined : flag,
        engineText: engineText ? editable(engineText) : undefined,
      }
      return { row, cue, sourceCue: sources[0], part }
    })
  })
  return rows.sort((a, b) => byStart(a.row, b.row))
}

/** For a file that has no record. `moved` applies a file's sync correction, so that cues are paired by their times in the video. */
export function rowsOfFile(
  track: SubtitleDocument,
  source?: { document: SubtitleDocument; moved: (document: SubtitleDocument) => Cue[] },
): PlacedRow[] {
  const idOf = createIds()
  const codec = createMarkupCodec(track.format)
  const sourceCodec = createMarkupCodec((source?.document ?? track).format)
  const moved = source?.moved(track) ?? []
  const sourceOf = source && pairCues(source.moved(source.document), moved).sourceOf
  return track.cues
    .flatMap((cue, index): PlacedRow[] => {
      if (!showsText(cue)) return []
      const { startMs, endMs } = cue
      const sourceCue = sourceOf?.get(moved[index] ?? cue)
      const row: Row = {
        id: idOf(`${startMs} ${endMs}`),
        startMs,
        endMs,
        source: sourceCue ? editableOf(sourceCue.content, sourceCodec) : '',
        text: editableOf(cue.content, codec),
        state: 'done',
      }
      return [{ row, cue, sourceCue }]
    })
    .sort((a, b) => byStart(a.row, b.row))
}
