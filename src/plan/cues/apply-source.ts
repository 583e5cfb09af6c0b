// Gives a record the source's new texts, once the edits in the translation file are known.
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import type { Segment } from '../../subtitles/segments.ts'
import type { LocaleSettings } from '../locale-settings.ts'
import type { DetectedEdits } from './detect-edits.ts'
import { foldLayoutEdit } from './follow-layout.ts'
import { handOverCorrections } from './hand-over.ts'
import type { MarkupCodec } from './markup-codec.ts'
import { keepSentences, restorePieces } from './pieces.ts'
import { carryOverRecut } from './recut/recut.ts'
import type { Segmenter } from './segment-cues.ts'
import { applyTextChanges } from './text-changes.ts'
import { isLive } from './timeline.ts'
import { hasNewSource, type MatchedCue } from './timing-changes.ts'

interface SourceChange {
  record: TranslationRecord
  matches: MatchedCue[]
  /** The record's revision before this plan. */
  recorded: number
  edits: DetectedEdits
  from: string
  codec: MarkupCodec
  segmenter: Segmenter
  settings: LocaleSettings
}

/** Returns whether the source was re-cut. */
export function applySource(change: SourceChange): boolean {
  const { record, matches, recorded, edits, codec, segmenter } = change
  const { entries, format } = record
  const revision = recorded + 1
  const reworded = new Set(matches.filter((match) => hasNewSource(match, codec)).map(({ entry }) => entry))
  for (const { entry } of matches) foldLayoutEdit(entry, codec)
  const hasOpenSentences = ({ entry, together, reused }: MatchedCue): boolean =>
    change.settings.unit === 'sentence' && reworded.has(entry) && !together && !reused
  const copies = new Map(
    matches.filter(hasOpenSentences).map(({ entry }) => {
      const edit = entry.edit?.merge ? undefined : entry.edit
      return [entry, { ...entry, edit, removed: revision }]
    }),
  )
  applyTextChanges(entries, matches, revision, codec)
  const track = { entries: matches.map(({ entry }) => entry), codec }
  keepSentences(
    track,
    matches.map(({ entry, together }) => together?.source ?? entry.source),
  )
  restorePieces(track, () => [])

  const justGone = entries.filter(({ removed }) => removed === revision)
  // An old copy of the translation may correct cues that the source lost in an earlier run.
  const longGone = [...edits.reworded].filter((entry) => !isLive(entry) && entry.removed !== revision)
  if (justGone.length + longGone.length + copies.size === 0) return false
  const cues = new Map(matches.map(({ entry, cue }) => [entry, cue]))
  const segmentsOf = (entry: Entry): Segment[] => segmenter.segmentsOf(entry.source, cues.get(entry))
  const input = { ...change, entries, format, segmentsOf }
  // A file that has the source's present cues was made after those that are gone.
  const isFileBehind = edits.revision !== undefined
  const recut = carryOverRecut({
    ...input,
    revision: recorded,
    reworded: copies,
    isNewer: () => isFileBehind,
  })
  const inOldCopy = new Set(longGone)
  const isNewer = (entry: Entry): boolean => inOldCopy.has(entry)
  const corrected =
    longGone.length > 0
      ? carryOverRecut({ ...input, revision: edits.revision ?? recorded, reworded: new Map(), isNewer })
      : recut
  handOverCorrections(
    entries,
    justGone.filter((entry) => isFileBehind && !recut.has(entry)),
    (entry) => reworded.has(entry),
  )
  handOverCorrections(
    entries,
    longGone.filter((entry) => !corrected.has(entry)),
    ({ former }) => former.length > 0,
  )
  return recut.size > 0
}
