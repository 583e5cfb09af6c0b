// Finds the sentences that span several cues. A model may move words between the cues of one, so the checks
// compare such a sentence with its translation as a whole.
import { stripBidi } from '../../text/bidi.ts'
import { endsSentence } from '../../text/sentences.ts'

export type Ending = 'question' | 'stop' | 'open'

export function endingOf(text: string): Ending {
  const last = text.replace(/[\p{Pe}\p{Pf}\p{Cf}"'\s]+$/u, '').slice(-1)
  if (/[?？؟]/.test(last)) return 'question'
  return /[.!。！।]/.test(last) ? 'stop' : 'open'
}

/** For a text whose language is not known, and whatever follows it. Dots that trail off end no sentence. */
export const isSentenceEnd = (text: string): boolean => endsSentence(stripBidi(text), '…', 'und')

/**
 * Groups the indexes of `sources`, up to each that ends a sentence. `isAdjacent` says whether the text at an
 * index directly follows the one before it in its file.
 */
export function groupSentences(sources: string[], isAdjacent: (index: number) => boolean): number[][] {
  const sentences: number[][] = []
  for (const index of sources.keys()) {
    const last = sentences.at(-1)
    if (last && isAdjacent(index) && !isSentenceEnd(sources[index - 1] ?? '')) last.push(index)
    else sentences.push([index])
  }
  return sentences
}
