/** The text's character bigrams. Unlike words, they also work for languages that have no spaces. */
export function letterPairs(text: string): Set<string> {
  const lower = text.toLowerCase()
  return new Set(Array.from({ length: lower.length - 1 }, (_, index) => lower.slice(index, index + 2)))
}

/** The Dice coefficient of two sets of bigrams, from 0 to 1. */
export function diceSimilarity(a: Set<string> | undefined, b: Set<string> | undefined): number {
  if (!a?.size || !b?.size) return 0
  let shared = 0
  for (const pair of a) if (b.has(pair)) shared++
  return (2 * shared) / (a.size + b.size)
}
