// Turns the translations of sentences into those of cues.
import type { Piece } from '../../store/translation-record.ts'
import { joinSegments } from '../../subtitles/segments.ts'
import type { Part } from '../../subtitles/sentences.ts'
import { spread } from '../../subtitles/spread.ts'
import { NUMBERED_TAGS, stripTags } from '../../text/numbered-tags.ts'
import type { LocaleSettings } from '../locale-settings.ts'
import { flagForReview } from '../policy.ts'
import { showsEngineText, wordsOf } from './markup-codec.ts'
import { splitIntoPieces, toPieces } from './pieces.ts'
import type { SentencePlan } from './plan-sentences.ts'

/** The translation of one cue. */
export interface CueText {
  text: string
  pieces?: Piece[]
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

/** Each cue numbers its tags from 1. This numbers them through the sentence, and can turn them back. */
export function renumber(parts: Part[]): { texts: string[]; restore: (text: string) => string } {
  const originals: string[] = []
  const texts = parts.map(({ segment }) => {
    const numbers = new Map<string, number>()
    return segment.text.replace(NUMBERED_TAGS, (_, closing: string, number: string, selfClosing: string) => {
      if (!numbers.has(number)) numbers.set(number, originals.push(number))
      return `<${closing}${numbers.get(number)}${selfClosing}>`
    })
  })
  const restore = (text: string): string =>
    text.replace(
      NUMBERED_TAGS,
      (_, closing: string, number: string, selfClosing: string) =>
        `<${closing}${originals[Number(number) - 1]}${selfClosing}>`,
    )
  return { texts, restore }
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
  if (showsEngineText(plan.track.entries[part.cue] ?? {})) return undefined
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

function toCueText({ cues }: SentencePlan, cue: number, placed: PlacedPiece[]): CueText {
  const pieces = placed.map(({ piece }) => piece)
  return {
    text: joinSegments(
      cues[cue]?.segments ?? [],
      placed.map(({ text }) => text),
    ),
    pieces: pieces.some(({ length }) => length > 1) ? pieces : undefined,
  }
}

export function createPlacer(plan: SentencePlan, settings: LocaleSettings): Placer {
  const { track, cues, sentences } = plan
  const done = new Set<Part>()
  /** For each cue and segment. The pieces of sentences that are not sent come from the record. */
  const placed = cues.map(({ segments }) => segments.map((): PlacedPiece | undefined => undefined))
  for (const part of sentences.flatMap(({ parts, isWanted }) => (isWanted ? [] : parts))) {
    const text = recordedPiece(plan, part)
    const piece = track.entries[part.cue]?.pieces?.[part.index]
    if (text !== undefined && piece) placed[part.cue]?.splice(part.index, 1, { text, piece })
  }

  function place(parts: Part[], translation: string): [number, CueText][] {
    const { texts, restore } = renumber(parts)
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
