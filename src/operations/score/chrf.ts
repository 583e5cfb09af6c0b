// chrF (Popović 2015), with sacreBLEU's defaults: runs of up to six characters, no word n-grams, case kept,
// white space left out, and recall weighted twice as much as precision.

const MAX_ORDER = 6
const BETA = 2

/** The n-grams of one length: how many each text has, and how many they share. */
interface OrderCounts {
  translation: number
  reference: number
  shared: number
}

/** By length, from 1. The counts of several texts add up to those of their corpus. */
export type NgramCounts = OrderCounts[]

const toCharacters = (text: string): string[] => Array.from(text.replace(/\p{White_Space}/gu, ''))

function* ngramsOf(characters: string[], order: number): Generator<string> {
  for (let end = order; end <= characters.length; end++) yield characters.slice(end - order, end).join('')
}

function countOrder(translation: string[], reference: string[], order: number): OrderCounts {
  const counts = { translation: 0, reference: 0, shared: 0 }
  const unmatched = new Map<string, number>()
  for (const ngram of ngramsOf(reference, order)) {
    unmatched.set(ngram, (unmatched.get(ngram) ?? 0) + 1)
    counts.reference++
  }
  // As in sacreBLEU, a reference that is too short to have any does not count against precision.
  if (counts.reference === 0) return counts
  for (const ngram of ngramsOf(translation, order)) {
    counts.translation++
    const left = unmatched.get(ngram) ?? 0
    if (left === 0) continue
    unmatched.set(ngram, left - 1)
    counts.shared++
  }
  return counts
}

export function countNgrams(translation: string, reference: string): NgramCounts {
  const ours = toCharacters(translation)
  const theirs = toCharacters(reference)
  return Array.from({ length: MAX_ORDER }, (_, index) => countOrder(ours, theirs, index + 1))
}

/** From 0 to 100, for all the texts as one corpus. */
export function chrfOf(texts: NgramCounts[]): number {
  const orders = Array.from({ length: MAX_ORDER }, (_, index): OrderCounts => {
    const sum = (field: keyof OrderCounts): number =>
      texts.reduce((total, counts) => total + (counts[index]?.[field] ?? 0), 0)
    return { translation: sum('translation'), reference: sum('reference'), shared: sum('shared') }
  }).filter(({ translation, reference }) => translation > 0 && reference > 0)
  if (orders.every(({ shared }) => shared === 0)) return 0
  const meanShareOf = (side: 'translation' | 'reference'): number =>
    orders.reduce((total, counts) => total + counts.shared / counts[side], 0) / orders.length
  const precision = meanShareOf('translation')
  const recall = meanShareOf('reference')
  return (100 * (1 + BETA ** 2) * precision * recall) / (BETA ** 2 * precision + recall)
}
