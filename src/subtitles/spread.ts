// Spreads a sentence's translation over the cues that the sentence was spoken in.
import { needsTranslation, NUMBERED_TAGS, stripTags } from '../text/numbered-tags.ts'
import { weightedLength } from '../text/scripts.ts'
import { diceSimilarity, letterPairs } from '../text/similarity.ts'
import { BREAK_CONTEXT, BREAK_COST, breakCost, findBreaks, joinLines, visibleText } from './break-points.ts'
import { lineWidth } from './readability.ts'

/** One cue's part of the sentence. */
export interface Slot {
  /** Its words in the source. Its piece of the translation must have the same numbered tags. */
  source: string
  durationMs: number
  /** Words that it shows whatever its piece is. The pieces around it are cut so as not to repeat or lose them. */
  fixed?: string
}

interface Options {
  locale: string
  lineLength: number
}

/** How much of a slot's share follows its time. The rest follows its source, since a cue may linger on screen. */
const TIME_WEIGHT = 0.75
/** The cost of a cut that is a whole average piece from its place. It grows with the square of the distance. */
const DISTANCE_COST = 2
/** Pieces count as at least this wide, so that a good break within a word or two always wins. */
const LEAST_PIECE_WIDTH = 24
/** Where the source has a comma between two cues, one in the translation is very likely the same place. */
const SAME_MARK_GAIN = 0.3
/** The cost of a piece that does not fit on two lines, and again for each further line. */
const OVERFLOW_COST = 2
/** A piece under this share of its due costs more the smaller it is, up to `cost`. */
const SCRAP = { share: 0.6, cost: 1.5 }
/** The cost of a piece that has nothing in common with its slot's fixed words. It outweighs any other. */
const FIXED_COST = 40

const CLAUSE_MARK = /[,;:、，；：،؛—–]$/

/** A place to cut. */
interface Cut {
  at: number
  /** Of the text before it. */
  width: number
  cost: number
  isAtMark: boolean
  /** The last slot that has a tag before it, and the first that has one after it. */
  lastOwner: number
  nextOwner: number
}

function findCuts(text: string, slots: Slot[], locale: string): Cut[] {
  const ownerOf = (tag: string): number => slots.findIndex(({ source }) => source.includes(tag))
  const tags = Array.from(text.matchAll(NUMBERED_TAGS), ({ 0: tag, index }) => ({
    index,
    owner: ownerOf(tag),
  }))
  const places = [...new Set(findBreaks(text, locale))].sort((a, b) => a - b)
  const cuts = [0, ...places, text.length].map((at): Cut => {
    const before = visibleText(text.slice(0, at))
    const after = visibleText(text.slice(at))
    const isAtSpace = /\s/.test(text[at - 1] ?? '')
    const isEnd = at === 0 || at === text.length
    return {
      at,
      width: lineWidth(before, locale),
      cost: isEnd
        ? 0
        : breakCost(before.slice(-BREAK_CONTEXT), after.slice(0, BREAK_CONTEXT), isAtSpace, locale),
      isAtMark: CLAUSE_MARK.test(before),
      lastOwner: Math.max(-1, ...tags.filter(({ index }) => index < at).map(({ owner }) => owner)),
      nextOwner: Math.min(Infinity, ...tags.filter(({ index }) => index >= at).map(({ owner }) => owner)),
    }
  })
  return cuts.filter(({ cost }) => cost < BREAK_COST.forbidden)
}

/** The share of the whole that should stand before the end of each slot. */
function findTargets(slots: Slot[]): number[] {
  const cumulativeShares = (sizes: number[]): number[] => {
    const total = sizes.reduce((sum, size) => sum + size, 0)
    let sum = 0
    return sizes.map((size) => (sum += size) / total)
  }
  const byTime = cumulativeShares(slots.map(({ durationMs }) => Math.max(1, durationMs)))
  const byText = cumulativeShares(slots.map(({ source }) => Math.max(1, weightedLength(stripTags(source)))))
  return byTime.map((share, index) => TIME_WEIGHT * share + (1 - TIME_WEIGHT) * (byText[index] ?? 0))
}

/** The cost of a piece that is too wide for two lines, or a mere scrap of what its cue has time for. */
function sizeCost(width: number, wanted: number, lineLength: number): number {
  if (width > 2 * lineLength) return OVERFLOW_COST * (width / lineLength - 1)
  return SCRAP.cost * Math.max(0, 1 - width / (SCRAP.share * wanted))
}

/**
 * Returns a piece with words in it for each slot. Returns undefined if there is no such way to cut: the
 * translation has too few words, or has moved tags out of their order.
 */
export function spread(
  translation: string,
  slots: Slot[],
  { locale, lineLength }: Options,
): string[] | undefined {
  const text = joinLines(translation.split('\n'))
  if (slots.length === 1) return [text]
  const cuts = findCuts(text, slots, locale)
  const width = cuts.at(-1)?.width ?? 0
  const pieceWidth = Math.max(width / slots.length, Math.min(LEAST_PIECE_WIDTH, lineLength))
  const targets = findTargets(slots)

  /** The cheapest way to fill the slots so far, for each cut that the last of them may end at. */
  let ways = cuts.slice(0, 1).map((cut) => ({ cut, cost: 0, pieces: [] as string[] }))
  for (const [index, { source, fixed }] of slots.entries()) {
    const fixedPairs = fixed === undefined ? undefined : letterPairs(visibleText(fixed))
    const endsAtMark = CLAUSE_MARK.test(visibleText(source))
    const ends = index === slots.length - 1 ? cuts.slice(-1) : cuts.slice(1, -1)
    const share = (targets[index] ?? 0) - (targets[index - 1] ?? 0)
    const earlier = ways
    ways = ends.flatMap((cut) => {
      if (cut.lastOwner > index || cut.nextOwner <= index) return []
      const distance = (cut.width - (targets[index] ?? 0) * width) / pieceWidth
      const cutCost =
        cut.cost + DISTANCE_COST * distance ** 2 - (endsAtMark && cut.isAtMark ? SAME_MARK_GAIN : 0)
      let best: (typeof ways)[number] | undefined
      for (const way of earlier) {
        if (way.cut.at >= cut.at) break
        let cost = way.cost + cutCost + sizeCost(cut.width - way.cut.width, share * width, lineLength)
        if (best && cost >= best.cost) continue
        const piece = text.slice(way.cut.at, cut.at).trim()
        if (!needsTranslation(piece)) continue
        if (fixedPairs) cost += FIXED_COST * (1 - diceSimilarity(fixedPairs, letterPairs(stripTags(piece))))
        if (!best || cost < best.cost) best = { cut, cost, pieces: [...way.pieces, piece] }
      }
      return best ?? []
    })
  }
  return ways[0]?.pieces
}
