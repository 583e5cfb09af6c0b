// When a sentence is translated whole, each of its cues gets a piece, and words may move between them. So a
// piece is right only while all cues of its sentence are unchanged, and still show their pieces of it.
import {
  engineFields,
  type Entry,
  type PastTranslation,
  type Piece,
  type Translation,
} from '../../store/translation-record.ts'
import { joinLines } from '../../subtitles/break-points.ts'
import { stripBidi } from '../../text/bidi.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import { type Grade, gradeOf, isBetter } from '../../translate/grade.ts'
import { type MarkupCodec, showsEngineText } from './markup-codec.ts'
import { partialOf, pieceOf } from './partial.ts'
import { setEngineText } from './text-changes.ts'

/** The entries of a source's cues, in order. */
export interface Track {
  entries: Entry[]
  codec: MarkupCodec
}

/** A sentence that spans the cues from `first` up to `end`. */
interface SharedSentence {
  sourceHash: string
  piecesHash: string
  first: number
  end: number
}

/** It only has to tell apart a few translations of one sentence. */
const PIECES_HASH_LENGTH = 6

/** Markup is left out, so that converting the source to a format with less of it changes no hash. */
export function hashOfCues({ entries, codec }: Track, first: number, end: number): string {
  const texts = entries.slice(first, end).map(({ source }) => stripTags(codec.key(source)))
  return fingerprint(texts.join('\n'))
}

/** The sentences that a translation of the cue at `index` shares with other cues. */
export function spansOf({ pieces = [] }: Translation, index: number): SharedSentence[] {
  return pieces.flatMap((piece) => {
    if (piece.length === 1) return []
    const [, position, size, sourceHash, piecesHash] = piece
    const first = index - position + 1
    return { sourceHash, piecesHash, first, end: first + size }
  })
}

export const isUnchanged = (track: Track, { sourceHash, first, end }: SharedSentence): boolean =>
  first >= 0 && hashOfCues(track, first, end) === sourceHash

/** Whether a translation of the cue at `index` was made for the cues that are around it now. */
export const fitsSource = (track: Track, translation: Translation, index: number): boolean =>
  spansOf(translation, index).every((span) => isUnchanged(track, span))

const hasPiece = (translation: Translation, index: number, sentence: SharedSentence): boolean =>
  spansOf(translation, index).some(
    ({ first, sourceHash, piecesHash }) =>
      first === sentence.first && sourceHash === sentence.sourceHash && piecesHash === sentence.piecesHash,
  )

/** The cues of a sentence that show engine text from elsewhere. */
function findStrays({ entries }: Track, span: SharedSentence): number[] {
  return entries
    .slice(span.first, span.end)
    .flatMap((entry, offset) =>
      showsEngineText(entry) && !hasPiece(entry, span.first + offset, span) ? span.first + offset : [],
    )
}

export const isIntact = (track: Track, span: SharedSentence): boolean =>
  isUnchanged(track, span) && findStrays(track, span).length === 0

/** Whether the cue at `index` has a piece of a sentence that has changed. */
export function isInChangedSentence(track: Track, index: number): boolean {
  const entry = track.entries[index]
  return entry?.pieces !== undefined && !spansOf(entry, index).every((span) => isIntact(track, span))
}

export const countShown = (text: string): number => stripBidi(text).replace(/\s/g, '').length

/** Describes the pieces `texts` of a sentence whose first cue is at the index `first`. */
export function toPieces(track: Track, first: number, texts: string[]): Piece[] {
  if (texts.length === 1) return texts.map((text) => [countShown(text)])
  const sourceHash = hashOfCues(track, first, first + texts.length)
  const piecesHash = fingerprint(texts.join('\n'), PIECES_HASH_LENGTH)
  return texts.map((text, index) => [countShown(text), index + 1, texts.length, sourceHash, piecesHash])
}

/** The text of each piece of an entry that has `count` segments. Undefined if the record cannot tell. */
export function splitIntoPieces(entry: Entry, count: number): (string | undefined)[] | undefined {
  const { raw, text, pieces } = entry
  const partial = partialOf(entry, count)
  if (partial) return partial.map(pieceOf)
  let rest = stripBidi(raw ?? text ?? '')
  if (rest === '') return undefined
  if (count === 1) return [joinLines(rest.split('\n'))]
  const total = pieces?.reduce((sum, [length]) => sum + length, 0)
  if (pieces?.length !== count || total !== countShown(rest)) return undefined
  return pieces.map(([length]) => {
    const piece = new RegExp(String.raw`^(?:\s*\S){${length}}`).exec(rest)?.[0] ?? ''
    rest = rest.slice(piece.length)
    return joinLines(piece.trim().split('\n'))
  })
}

/**
 * Gives the cue at `index` a translation. The old one is kept if undoing a change to the source would need it, and
 * not otherwise, or `restorePieces` could put it back over the new text.
 */
export function replacePieces(track: Track, index: number, translation: Omit<Translation, 'edit'>): void {
  const entry = track.entries[index]
  if (!entry) return
  const keyOf = (of: Translation): string =>
    JSON.stringify(spansOf(of, index).map(({ sourceHash }) => sourceHash))
  const replaced = [keyOf(entry), keyOf(translation)]
  const isSameCue = ({ source }: PastTranslation): boolean =>
    track.codec.key(source) === track.codec.key(entry.source)
  entry.superseded = entry.superseded.filter((past) => !(isSameCue(past) && replaced.includes(keyOf(past))))
  const isRegrouped = translation.pieces !== undefined && replaced[0] !== replaced[1]
  const isOfUse =
    entry.text !== undefined &&
    (isRegrouped || !fitsSource(track, entry, index)) &&
    !isBetter(gradeOf(translation), gradeOf(entry))
  if (isOfUse) entry.superseded.push({ source: entry.source, ...engineFields(entry) })
  setEngineText(entry, engineFields(translation), track.codec)
}

/**
 * Where a person has changed a cue's source and its translation together, the other cues of its sentence keep
 * their pieces. `before` has each cue's source from before that.
 */
export function keepSentences(track: Track, before: string[]): void {
  const { entries, codec } = track
  if (entries.every(({ source }, index) => source === before[index])) return
  const earlier = {
    codec,
    entries: entries.map((entry, index) => ({ ...entry, source: before[index] ?? '' })),
  }
  for (const [index, entry] of entries.entries()) {
    if (fitsSource(track, entry, index)) continue
    const pieces = entry.pieces?.map((piece): Piece => {
      const [span] = spansOf({ pieces: [piece] }, index)
      if (!span || piece.length === 1 || !isUnchanged(earlier, span)) return piece
      return [piece[0], piece[1], piece[2], hashOfCues(track, span.first, span.end), piece[4]]
    })
    if (JSON.stringify(pieces) !== JSON.stringify(entry.pieces))
      replacePieces(track, index, { ...engineFields(entry), pieces })
  }
}

/** The cues at `indexes`, and all that share a sentence with them, directly or through other cues. */
export function withSharedCues(track: Track, indexes: number[]): Set<number> {
  const found = new Set(indexes)
  // A loop over a set also visits what is added during it.
  for (const index of found) {
    for (const sentence of spansOf(track.entries[index] ?? {}, index)) {
      for (let other = Math.max(0, sentence.first); other < sentence.end; other++) {
        const entry = track.entries[other]
        if (entry && showsEngineText(entry) && hasPiece(entry, other, sentence)) found.add(other)
      }
    }
  }
  return found
}

/**
 * Where a sentence is back as it once was, gives its cues the pieces that they had then. `findOthers` returns an
 * entry's translations in another record.
 */
export function restorePieces(track: Track, findOthers: (entry: Entry) => PastTranslation[]): void {
  const { entries, codec } = track
  function restore(index: number, isWanted: (past: Translation) => boolean): void {
    const entry = entries[index]
    const found =
      entry &&
      [...entry.superseded, ...findOthers(entry)].find(
        (past) =>
          codec.key(past.source) === codec.key(entry.source) &&
          fitsSource(track, past, index) &&
          isWanted(past),
      )
    if (found) replacePieces(track, index, found)
  }

  for (const [index, entry] of entries.entries()) {
    if (!isInChangedSentence(track, index)) continue
    if (!fitsSource(track, entry, index)) {
      restore(index, (past) => past.pieces !== undefined)
      // A translation of the cue alone fits any sentence, so it is the last choice.
      if (!fitsSource(track, entry, index)) restore(index, () => true)
    }
    for (const span of spansOf(entry, index).filter((own) => isUnchanged(track, own)))
      for (const stray of findStrays(track, span)) restore(stray, (past) => hasPiece(past, stray, span))
  }
}

/**
 * Recorded sentences keep their bounds, whatever new times or new rules would make of them. Otherwise sending
 * one sentence could break the next one, and so on through the file.
 */
export function recordedJoin(
  track: Track,
  index: number,
  due: Set<number>,
  engine: Grade,
): boolean | undefined {
  const pair = track.entries.slice(index, index + 2).map((entry, offset) => ({ entry, at: index + offset }))
  const notDue = pair.filter(({ at }) => !due.has(at))
  const spans = notDue.flatMap(({ entry, at }) => spansOf(entry, at)).filter((span) => isIntact(track, span))
  if (spans.some(({ first, end }) => first <= index && index + 1 < end)) return true
  // A sentence stops short of a cue that a better engine has translated.
  const outranks = notDue.some(
    ({ entry }) => entry.text && showsEngineText(entry) && isBetter(gradeOf(entry), engine),
  )
  return outranks || (notDue.length === 2 && spans.length > 0) ? false : undefined
}
