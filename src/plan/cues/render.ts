// Builds a translation's cues from its record.
import type { EditedCue, Entry, TranslationRecord } from '../../store/translation-record.ts'
import { byStart } from '../../subtitles/cues.ts'
import type { Cue, SubtitleDocument, TimeSpan } from '../../subtitles/model.ts'
import { toFileCues } from './file-cues.ts'
import { detailsFingerprint, detailsOf, frameFingerprint, type MarkupCodec } from './markup-codec.ts'
import { coveringSpan, mergesOf, placeCue } from './timeline.ts'
import type { MatchedCue } from './timing-changes.ts'

/** Where a rendered cue is stored. `edited` is from the entry's edit or additions, or `{}` for the engine's text. */
export interface Part {
  entry: Entry
  edited: EditedCue
}

export interface Rendering {
  /** Lacks the cues that have no translation yet. */
  document: SubtitleDocument
  /** The source cues that each cue stands for. */
  origins: Map<Cue, Entry[]>
  /** Where in the record each cue is kept. */
  parts: Map<Cue, Part>
}

/** The translation that the record describes, on the source's present timeline. */
export function render(
  record: TranslationRecord,
  matches: MatchedCue[],
  source: SubtitleDocument,
  codec: MarkupCodec,
): Rendering {
  const merges = mergesOf(matches.map(({ entry }) => entry))
  const origins = new Map<Cue, Entry[]>()
  const parts = new Map<Cue, Part>()
  for (const { entry, cue: sourceCue } of matches) {
    const edit = entry.edit ?? { cues: [{}] }
    const members = (edit.merge && merges.get(edit.merge.id)) ?? [entry]
    const add = (edited: EditedCue, span: TimeSpan, inherits: boolean): void => {
      const markup = edited.text ?? codec.engineText(entry)
      if (markup === undefined || (edited.text ?? entry.text) === '') return
      const details = edited.details ?? (inherits ? detailsOf(sourceCue) : undefined)
      // SubRip's numbers must run on, so its writer counts them anew.
      const id = details?.id ?? (inherits && source.format !== 'srt' ? sourceCue.native?.id : undefined)
      const cue = { ...span, content: codec.parse(markup), native: { ...details, id, markup } }
      origins.set(cue, members)
      parts.set(cue, { entry, edited })
    }
    for (const edited of edit.cues) {
      add(edited, placeCue(edited, edit, coveringSpan(members)), edit.cues.length === 1 && !edit.merge)
    }
    for (const extra of entry.extra) add(extra, placeCue(extra, {}, entry), false)
  }
  const cues = [...origins.keys()]
  if (source.cues.every((cue, index) => cue.startMs >= (source.cues[index - 1]?.startMs ?? -Infinity)))
    cues.sort(byStart)
  return { document: { ...source, cues, frame: record.frame ?? source.frame }, origins, parts }
}

/** Whether two files say the same, however their editors laid them out. */
export function haveSameContent(a: SubtitleDocument, b: SubtitleDocument, codec: MarkupCodec): boolean {
  const digest = (document: SubtitleDocument): string =>
    toFileCues(document, codec)
      .filter(({ markup }) => markup !== '')
      .map((cue) =>
        JSON.stringify([codec.timeKey(cue), cue.markup.normalize(), detailsFingerprint(cue.details)]),
      )
      .sort()
      .join('\n')
  return frameFingerprint(a.frame) === frameFingerprint(b.frame) && digest(a) === digest(b)
}
