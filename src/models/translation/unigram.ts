// SentencePiece's unigram model. The runtime has one too, but its trie is so many objects that marking them in
// garbage collections took a fifth of a translation's time.

/** As in SentencePiece, an unknown character scores this much less than the rarest piece. */
const UNKNOWN_PENALTY = 10

/** `idOf` has the pieces that text may be split into. Returns a function that gives a word's most likely ids. */
export function createUnigram(
  idOf: Map<string, number>,
  scores: Float64Array,
  unknownId: number,
): (word: string) => number[] {
  const unknownScore = scores.reduce((least, score) => Math.min(least, score), 0) - UNKNOWN_PENALTY
  let longest = 2
  for (const piece of idOf.keys()) longest = Math.max(longest, piece.length)

  return (word) => {
    // For each offset: the score and the last piece of the best split of what comes before it.
    const best = [{ score: 0, start: 0, id: unknownId }]
    for (let end = 1; end <= word.length; end++) {
      let winner = { score: (best[end - 1]?.score ?? 0) + unknownScore, start: end - 1, id: unknownId }
      for (let start = Math.max(0, end - longest); start < end; start++) {
        const id = idOf.get(word.slice(start, end))
        if (id === undefined) continue
        const score = (best[start]?.score ?? 0) + (scores[id] ?? 0)
        if (score > winner.score) winner = { score, start, id }
      }
      best.push(winner)
    }
    const ids: number[] = []
    for (let end = word.length; end > 0; end = best[end]?.start ?? 0) ids.push(best[end]?.id ?? unknownId)
    return ids.reverse()
  }
}
