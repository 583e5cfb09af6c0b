// Cuts the translations of some stretches of a source at other places of that source.
import { findBreaks } from '../../../subtitles/break-points.ts'
import { joinParts } from '../../../subtitles/sentences.ts'
import { spread } from '../../../subtitles/spread.ts'
import { stripTags } from '../../../text/numbered-tags.ts'
import type { LocaleSettings } from '../../locale-settings.ts'
import type { Range } from './locate.ts'

export interface Translated extends Range {
  text: string
}

export interface Place extends Range {
  /** With numbered tags. */
  source: string
  /** Words that its piece should resemble. */
  fixed?: string | undefined
}

/** Spreading more places at once is slow, and lets the words drift from their time. */
const PLACES_AT_ONCE = 6

/** How many characters of the translations belong to a place. */
function shareOf(place: Range, translations: Translated[]): number {
  return translations.reduce((sum, { from, to, text }) => {
    const overlap = Math.min(to, place.to) - Math.max(from, place.from)
    return sum + (Math.max(0, overlap) / (to - from)) * stripTags(text).length
  }, 0)
}

/** For a text with too few good breaks. Each word goes to the place that holds its middle, so some get none. */
function shareWords(text: string, shares: number[], locale: string): string[] {
  const cuts = [...new Set([0, ...findBreaks(text, locale), text.length])].sort((a, b) => a - b)
  const total = shares.reduce((sum, share) => sum + share, 0)
  let sum = 0
  const ends = shares.map((share) => ((sum += share) / total) * text.length)
  const pieces = shares.map(() => '')
  for (const [index, from] of cuts.slice(0, -1).entries()) {
    const to = cuts[index + 1] ?? from
    pieces[ends.findIndex((end) => (from + to) / 2 <= end)] += text.slice(from, to)
  }
  return pieces.map((piece) => piece.trim())
}

function spreadOnce(
  translations: Translated[],
  places: Place[],
  settings: LocaleSettings,
): string[] | undefined {
  const texts = translations.flatMap(({ text }) => text || [])
  if (texts.length === 0) return places.map(() => '')
  const text = joinParts(texts)
  // The share of a cue that a person removed is zero, and its place stays empty.
  const shares = places.map((place) => shareOf(place, translations))
  const slots = places.flatMap((place, index) =>
    shares[index] ? { ...place, durationMs: shares[index] } : [],
  )
  const pieces = spread(text, slots, settings)
  if (pieces) return shares.map((share) => (share > 0 ? (pieces.shift() ?? '') : ''))
  return text === stripTags(text) ? shareWords(text, shares, settings.locale) : undefined
}

/**
 * Returns a piece for each of `places`, which cover the same range as `translations`. Returns undefined if tags
 * stand in the way.
 */
export function respread(
  translations: Translated[],
  places: Place[],
  settings: LocaleSettings,
): string[] | undefined {
  const pieces: string[] = []
  let left = translations
  for (let first = 0; first < places.length; first += PLACES_AT_ONCE) {
    const group = places.slice(first, first + PLACES_AT_ONCE)
    const end = group.at(-1)?.to ?? 0
    const taken = left.filter(({ from }) => from < end)
    const to = taken.at(-1)?.to ?? end
    // The last translation may reach past the group. What is left of it goes to the next.
    const later = places.slice(first + PLACES_AT_ONCE).filter(({ from }) => from < to)
    const rest =
      later.length > 0 ? [{ from: end, to, source: later.map(({ source }) => source).join(' ') }] : []
    const cut = spreadOnce(taken, [...group, ...rest], settings)
    if (!cut) return undefined
    pieces.push(...cut.slice(0, group.length))
    left = [...rest.map((range) => ({ ...range, text: cut.at(-1) ?? '' })), ...left.slice(taken.length)]
  }
  return pieces
}
