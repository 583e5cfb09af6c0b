// Turns the translations of sentences into those of cues.
import type { Piece } from '../../store/translation-record.ts'
import { joinSegments } from '../../subtitles/segments.ts'
import type { Part } from '../../subtitles/sentences.ts'
import { spread } from '../../subtitles/spread.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import type { LocaleSettings } from '../locale-settings.ts'
import { flagForReview } from '../policy.ts'
import { showsEngineText, wordsOf } from './markup-codec.ts'
import { joinEdits, partialOf } from './partial.ts'
import { countShown, splitIntoPieces, toPieces } from './pieces.ts'
import type { SentencePlan } from './plan-sentences.ts'
import { renumber } from './renumber.ts'

/** The translation of one cue. */
export interface CueText {
  text: string
  pieces?: Piece[]
  /** With a person's words, which a re-cut has brought to another sentence of the cue. */
  edit?: string | undefined
}

export interface Placer {
  /**
   * Spreads a sentence's translation over its parts, and returns the cues that then have all their pieces, by
   * their indexes. Returns none if the translation cannot be spread.
   */
  place(parts: Part[], translation: string): [number, CueText][]
  isPlaced: (part: Part) => boolean
}

interface PlacedPiece {
  text: string
  piece: Piece
}

/** What a person wrote for a part. Their words can be told from the rest of a cue only if it has no rest. */
export function personsWords({ track, cues }: SentencePlan, { cue }: Part): string | undefined {
  const words = wordsOf(track.entries[cue]?.edit).map((markup) => track.codec.tagged(markup).text)
  return words.length > 0 && cues[cue]?.segments.length === 1 ? words.join(' ') : undefined
}

export function recordedPiece({ track, cues }: SentencePlan, { cue, index }: Part): string | undefined {
  const entry = track.entries[cue]
  return entry && splitIntoPieces(entry, cues[cue]?.segments.length ?? 0)?.[index]
}

/**
 * For a cue that a person has reworded, merged or removed: the words that their version stands for. Those are the
 * engine's earlier ones, where the record has them.
 */
function fixedWords(plan: SentencePlan, part: Part): string | undefined {
  const entry = plan.track.entries[part.cue]
  if (showsEngineText(entry ?? {}) && entry?.partial?.[part.index]?.edit === undefined) return undefined
  const { lead, trail } = part.segment
  const piece = recordedPiece(plan, part)
  return piece?.slice(piece.startsWith(lead) ? lead.length : 0).replace(trail, '') ?? personsWords(plan, part)
}

const lettersOf = (text = ''): string =>
  stripTags(text)
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase()

/**
 * A person's words stay when another cue of their sentence changes. They are flagged if the engine's piece under
 * them is not the one that they stood for, since the cues around them then may lack or repeat some words.
 */
function flagIfAffected(plan: SentencePlan, part: Part, { text, piece }: PlacedPiece): void {
  const { entries } = plan.track
  const { edit, pieces } = entries[part.cue] ?? {}
  const sourceBefore = pieces?.[part.index]?.[3]
  if (showsEngineText({ edit }) || sourceBefore === undefined || sourceBefore === piece[3]) return
  if (lettersOf(text) === lettersOf(recordedPiece(plan, part))) return
  // Of merged cues, one has the words.
  const owner = edit?.merge
    ? entries.find((entry) => entry.edit?.merge?.id === edit.merge?.id && wordsOf(entry.edit).length > 0)
    : entries[part.cue]
  if (owner) flagForReview(owner, wordsOf(owner.edit))
}

function toCueText({ track, cues }: SentencePlan, cue: number, placed: PlacedPiece[]): CueText {
  const pieces = placed.map(({ piece }) => piece)
  const segments = cues[cue]?.segments ?? []
  const entry = track.entries[cue]
  const partial = entry && partialOf(entry, segments.length)
  return {
    text: joinSegments(
      segments,
      placed.map(({ text }) => text),
    ),
    pieces: pieces.some(({ length }) => length > 1) ? pieces : undefined,
    edit: joinEdits(
      segments,
      placed.map(({ text }, index) => ({ text, edit: partial?.[index]?.edit })),
    ),
  }
}

export function createPlacer(plan: SentencePlan, settings: LocaleSettings): Placer {
  const { track, cues, sentences } = plan
  const done = new Set<Part>()
  /** For each cue and segment. The pieces of sentences that are not sent come from the record. */
  const placed = cues.map(({ segments }) => segments.map((): PlacedPiece | undefined => undefined))
  for (const part of sentences.flatMap(({ parts, isWanted }) => (isWanted ? [] : parts))) {
    const text = recordedPiece(plan, part)
    const { pieces, partial } = track.entries[part.cue] ?? {}
    const piece: Piece | undefined = pieces?.[part.index] ?? (partial && [countShown(text ?? '')])
    if (text !== undefined && piece) placed[part.cue]?.splice(part.index, 1, { text, piece })
  }

  function place(parts: Part[], translation: string): [number, CueText][] {
    const { texts, restore } = renumber(parts.map(({ segment }) => segment.text))
    const slots = parts.map((part, index) => ({
      source: texts[index] ?? '',
      durationMs: part.durationMs,
      fixed: fixedWords(plan, part),
    }))
    const words = spread(translation, slots, settings)
    if (!words) return []
    const written = parts.map(
      ({ segment }, index) => segment.lead + restore(words[index] ?? '') + segment.trail,
    )
    const pieces = toPieces(track, parts[0]?.cue ?? 0, written)
    return parts.flatMap((part, index): [number, CueText][] => {
      const own = placed[part.cue] ?? []
      const latest: PlacedPiece = { text: written[index] ?? '', piece: pieces[index] ?? [0] }
      own[part.index] = latest
      done.add(part)
      flagIfAffected(plan, part, latest)
      return own.every((piece) => piece !== undefined) ? [[part.cue, toCueText(plan, part.cue, own)]] : []
    })
  }
  return { place, isPlaced: (part) => done.has(part) }
}
