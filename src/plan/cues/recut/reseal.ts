// A piece of a sentence names the cues that the sentence spans. After a re-cut those are other cues.
import { engineFields, type Entry, type Piece, type SegmentText } from '../../../store/translation-record.ts'
import { joinIntoSentences } from '../../../subtitles/sentences.ts'
import { pieceOf } from '../partial.ts'
import {
  countShown,
  isInChangedSentence,
  isUnchanged,
  recordedJoin,
  replacePieces,
  spansOf,
  toPieces,
  type Track,
} from '../pieces.ts'
import type { MatchedCue } from '../timing-changes.ts'
import { lettersOf } from './locate.ts'
import type { RecutTools } from './segment-texts.ts'

/** Tells whether the engine's words for a segment still hold. */
export type PieceCheck = (entry: Entry, segment: number) => boolean

/** Words move between the cues of a sentence, so a piece holds only if the source still has all of its sentence. */
export function createPieceCheck(
  before: Entry[],
  now: Entry[],
  { codec, segmentsOf }: RecutTools,
): PieceCheck {
  const track = { entries: before, codec }
  const indexOf = new Map(before.map((entry, index) => [entry, index]))
  let letters: string | undefined
  return (entry, segment) => {
    const piece = entry.pieces?.[segment]
    const index = indexOf.get(entry)
    const [span] = piece && index !== undefined ? spansOf({ pieces: [piece] }, index) : []
    if (!span) return true
    const parts = before
      .slice(span.first, span.end)
      .flatMap((member, at) => segmentsOf(member).at(at ? 0 : -1) ?? [])
    letters ??= now.flatMap(segmentsOf).map(lettersOf).join('')
    return isUnchanged(track, span) && letters.includes(parts.map(lettersOf).join(''))
  }
}

interface Resealing {
  matches: MatchedCue[]
  /** The source's language. */
  from: string
  /** The entries whose translation has been carried over. */
  carried: Set<Entry>
  textsOf: (entry: Entry) => SegmentText[]
  holds: PieceCheck
}

/** Describes anew the pieces of each sentence that a re-cut has touched and that has all its words. */
export function reseal({ matches, from, carried, textsOf, holds }: Resealing, tools: RecutTools): void {
  const track: Track = { entries: matches.map(({ entry }) => entry), codec: tools.codec }
  const touched = new Set(
    matches.flatMap(({ entry }, index) =>
      carried.has(entry) || isInChangedSentence(track, index) ? index : [],
    ),
  )
  const cues = matches.map(({ entry, cue }, index) => ({
    cue,
    segments: tools.segmentsOf(entry),
    joinsNext: recordedJoin(track, index, touched, 'final'),
  }))
  const pieces = new Map<number, Piece[]>()
  function piecesAt(index: number, entry: Entry): Piece[] {
    const own = carried.has(entry) ? undefined : entry.pieces
    const list =
      pieces.get(index) ??
      own?.slice() ??
      textsOf(entry).map((known): Piece => [countShown(pieceOf(known) ?? '')])
    pieces.set(index, list)
    return list
  }

  for (const [index, entry] of track.entries.entries()) if (carried.has(entry)) piecesAt(index, entry)
  for (const parts of joinIntoSentences(cues, from)) {
    if (!parts.some(({ cue }) => touched.has(cue))) continue
    const texts = parts.flatMap(({ cue, index }) => {
      const entry = track.entries[cue]
      return (
        (entry && (carried.has(entry) || holds(entry, index)) ? pieceOf(textsOf(entry)[index] ?? {}) : []) ??
        []
      )
    })
    if (texts.length < parts.length) continue
    const sealed = toPieces(track, parts[0]?.cue ?? 0, texts)
    for (const [position, { cue, index }] of parts.entries()) {
      const entry = track.entries[cue]
      if (entry) piecesAt(cue, entry)[index] = sealed[position] ?? [0]
    }
  }
  for (const [index, list] of pieces) {
    const entry = track.entries[index]
    const own = list.length > 1 || (list[0]?.length ?? 0) > 1 ? list : undefined
    if (!entry || JSON.stringify(own) === JSON.stringify(entry.pieces)) continue
    if (entry.text === undefined && !entry.partial) continue
    if (carried.has(entry)) entry.pieces = own
    else replacePieces(track, index, { ...engineFields(entry), pieces: own })
  }
}
